//! Global fields, and functions that need fields.

use std::collections::BTreeMap;
use std::sync::Arc;

use twig::{Markup, Template};

#[derive(Clone)]
struct App {
    user: &'static str,
    rights: &'static [&'static str],
}

const ADA: App = App { user: "Ada", rights: &["edit"] };

trait Session {
    fn user(&self) -> &str;
}

impl Session for App {
    fn user(&self) -> &str {
        self.user
    }
}

fn may(app: &App, right: &str) -> bool {
    app.rights.contains(&right)
}

fn sign(app: &App, locale: &str, text: &str, mark: Option<char>) -> String {
    format!("{locale}:{text}{}{}", mark.unwrap_or('/'), app.user)
}

fn boxed(app: &App, body: &str) -> Markup<String> {
    Markup(format!("<{}>{body}", app.user))
}

fn route(app: &App, name: &str, id: u8) -> String {
    format!("/{}/{name}/{id}", app.user)
}

#[test]
fn a_global_field_is_seen_in_macros_and_under_only() {
    #[derive(Template)]
    #[template(
        source = "{% macro m(n) %}{{ app.user }}{{ siteName }}{{ other ?? '-' }}{{ n ? _self.m(n - 1) }}{% endmacro %}\
                         {% set app = 'local' %}{{ app }} {{ _self.m(2) }} \
                         {% with {a: 1} only %}{{ app.user }}{% endwith %} \
                         {% with extra only %}{{ site_name }}{% endwith %}\
                         {% with extra|merge({site_name: 'own'}) only %}{{ site_name }}{% endwith %}"
    )]
    struct Page<'a> {
        #[template(global)]
        app: &'a App,
        #[template(global)]
        site_name: String,
        other: u8,
        extra: BTreeMap<String, String>,
    }
    let page = Page { app: &ADA, site_name: "S".into(), other: 1, extra: BTreeMap::new() };
    assert_eq!(page.render().unwrap(), "local AdaS-AdaS-AdaS- Ada Sown");
}

#[test]
fn a_flattened_global_gives_its_fields_and_yields_to_variables() {
    struct Frame {
        app: App,
        title: &'static str,
    }

    #[derive(Template)]
    #[template(source = "{% macro m(app) %}{{ app }} {{ title }} {{ frame.title }} {{ may('edit') }}{% endmacro %}\
                         {{ title }} {{ _self.m('argument') }}")]
    #[template(functions(may(path = may, needs = ["app"])))]
    struct Page {
        #[template(global, flatten)]
        frame: Frame,
        title: &'static str,
    }
    let page = Page { frame: Frame { app: ADA, title: "site" }, title: "page" };
    assert_eq!(page.render().unwrap(), "page argument site site 1");
}

#[test]
fn a_declared_global_is_the_field_of_its_name() {
    #[derive(Template)]
    #[template(source = "{% macro m() %}{{ app.user }}{{ absent ?? '-' }}{% endmacro %}{{ _self.m() }}")]
    #[template(globals(app = {}, absent = {}))]
    enum Page {
        Plain { app: App },
    }
    assert_eq!(Page::Plain { app: ADA }.render().unwrap(), "Ada-");
}

#[test]
fn every_kind_of_callable_gets_what_it_needs_first() {
    #[derive(Template)]
    #[template(source = "{% set app = 0 %}{{ 'a'|sign }} {{ 'b'|sign(mark = '!') }} {{ 'edit' is allowed }}|\
                         {{ 'drop' is allowed }}|{% box %}x{% endbox %} {{ post_path(7) }} {{ ['c']|map(t => t|sign)|join }}")]
    #[template(
        filters(sign(path = sign, needs = ["app", "locale"], args = ["mark = null"])),
        tests(allowed(path = may, needs = "app")),
        tags(box(path = boxed, needs = "app", body)),
        functions("*_path"(path = route, needs = "app"))
    )]
    struct Page {
        app: Arc<App>,
        locale: String,
    }
    let page = Page { app: Arc::new(ADA), locale: "fr".into() };
    assert_eq!(page.render().unwrap(), "fr:a/Ada fr:b!Ada 1||<Ada>x /Ada/post/7 fr:c/Ada");
}

#[test]
fn a_needed_field_keeps_as_much_of_its_type_as_the_function_asks() {
    fn shared(app: &Arc<App>, copy: Arc<App>) -> bool {
        Arc::ptr_eq(app, &copy)
    }
    fn guest(whole: &Option<App>, inner: Option<&App>) -> bool {
        whole.is_none() && inner.is_none()
    }
    fn names(object: &dyn Session, generic: &impl Session) -> String {
        [object.user(), generic.user()].concat()
    }
    fn sure(visitor: &App) -> &str {
        visitor.user
    }

    #[derive(Template)]
    #[template(functions(
        shared(path = shared, needs = ["app", "app"]),
        guest(path = guest, needs = ["visitor", "visitor"]),
        names(path = names, needs = ["app", "app"]),
        sure(path = sure, needs = "visitor")
    ))]
    enum Page {
        #[template(source = "{{ shared() }} {{ guest() }} {{ names() }}")]
        All { app: Arc<App>, visitor: Option<App> },
        #[template(source = "{{ sure() }}")]
        Sure { visitor: Option<App> },
    }
    assert_eq!(Page::All { app: Arc::new(ADA), visitor: None }.render().unwrap(), "1 1 AdaAda");
    assert_eq!(Page::Sure { visitor: Some(ADA) }.render().unwrap(), "Ada");
    let error = Page::Sure { visitor: None }.render().unwrap_err();
    assert_eq!(error.to_string(), "Page::Sure:1:4: this argument must be a `App`, and null is not one");
}

#[test]
fn a_page_that_a_macro_writes_has_globals_and_needs_too() {
    macro_rules! page {
        ($ty:ty = $app:expr) => {{
            #[derive(Template)]
            #[template(source = "{% macro m() %}{{ app.user }} {{ may('edit') }}{% endmacro %}{{ _self.m() }}")]
            #[template(functions(may(path = may, needs = "app")))]
            struct Page {
                #[template(global)]
                app: $ty,
            }
            Page { app: $app }.render().unwrap()
        }};
    }
    assert_eq!([page!(App = ADA), page!(&'static App = &ADA), page!(Arc<App> = Arc::new(ADA))], ["Ada 1"; 3]);
}

#[cfg(feature = "interpreter")]
#[test]
fn the_interpreter_gets_the_globals_and_calls_with_the_fields() {
    #[allow(dead_code, reason = "no page has what it needs")]
    fn lost(_: &u8) -> u8 {
        0
    }

    #[allow(dead_code, reason = "the page's field is of another type")]
    fn who(session: &impl Session) -> &str {
        session.user()
    }

    #[derive(Template)]
    #[template(source = "{{ include(template_from_string(text), with_context = false) }}")]
    #[template(
        filters(sign(path = sign, needs = ["app", "locale"])),
        functions("*_path"(path = route, needs = "app"), lost(path = lost, needs = "absent"), who(path = who, needs = "text"))
    )]
    struct Page<'a> {
        app: &'a App,
        #[template(global)]
        locale: &'a str,
        text: &'a str,
    }
    let render = |text| Page { app: &ADA, locale: "fr", text }.render().unwrap_or_else(|error| error.message().into());
    assert_eq!(render("{% macro m() %}{{ locale }}{% endmacro %}{{ _self.m() }} {{ text ?? '-' }}"), "fr -");
    assert_eq!(render("{% set locale = 'x' %}{{ 'a'|sign }} {{ post_path(7) }}"), "fr:a/Ada /Ada/post/7");
    assert_eq!(render("{{ lost() }}"), "the function `lost` needs `absent`, which this page does not have");
    assert_eq!(render("{{ who() }}"), "`who` cannot take a value without `Session` as the `text` that it needs");
    assert_eq!(render("{{ post_path(7, 8) }}"), "this call has too many arguments");
}
