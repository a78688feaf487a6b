//! Parameters that are generic, trait objects or optional, which the derive has to read to fill.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt::{self, Debug, Display};
use std::ops::Deref;
use std::path::Path;
use std::sync::Arc;

use twig::{Template, Value};

/// It reads differently under each trait.
#[derive(Clone)]
struct Mail;

impl Display for Mail {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad("shown")
    }
}

impl AsRef<str> for Mail {
    fn as_ref(&self) -> &str {
        "lent"
    }
}

impl From<Mail> for String {
    fn from(_: Mail) -> Self {
        "given".into()
    }
}

trait Subject {
    fn kind(&self) -> String;
}

impl Subject for Mail {
    fn kind(&self) -> String {
        "mail".into()
    }
}

impl Subject for String {
    fn kind(&self) -> String {
        format!("text {self}")
    }
}

impl Subject for Vec<Mail> {
    fn kind(&self) -> String {
        format!("{} mails", self.len())
    }
}

struct Calls;

impl Calls {
    fn owned(&self, text: impl Into<String>) -> String {
        text.into()
    }

    fn forever<T: Into<Cow<'static, str>>>(&self, text: T) -> String {
        text.into().into()
    }

    fn lent(&self, text: impl AsRef<str>) -> String {
        text.as_ref().into()
    }

    fn maybe(&self, text: Option<impl AsRef<str>>) -> String {
        text.map_or("none".into(), |text| text.as_ref().into())
    }

    fn joined(&self, texts: &[impl AsRef<str>]) -> String {
        texts.iter().map(AsRef::as_ref).collect()
    }

    fn stem(&self, path: impl AsRef<Path>) -> String {
        path.as_ref().file_stem().unwrap().to_string_lossy().into()
    }

    fn shown(&self, value: impl Display) -> String {
        format!("[{value}]")
    }

    fn borrowed(&self, value: &impl Display) -> String {
        format!("[{value}]")
    }

    fn rounded(&self, value: impl Display) -> String {
        format!("{value:.1}")
    }

    fn half(&self, number: impl Into<f64>) -> f64 {
        number.into() / 2.0
    }

    fn kind(&self, subject: &dyn Subject) -> String {
        subject.kind()
    }

    fn vote(&self, right: &str, subject: Option<&dyn Subject>) -> String {
        format!("{right}:{}", subject.map_or("none".into(), Subject::kind))
    }

    fn debug(&self, value: &dyn Debug) -> String {
        format!("{value:?}")
    }

    fn is_set(&self, value: Option<&Value>) -> bool {
        value.is_some()
    }

    fn greeting(&self, name: Option<&str>, times: Option<usize>) -> String {
        name.unwrap_or("you").repeat(times.unwrap_or(1))
    }
}

#[test]
fn text_goes_to_any_generic_parameter_that_takes_text() {
    #[derive(Template)]
    #[template(
        ext = "txt",
        source = "\
        {{ c.owned(name|upper) }} {{ c.owned(nick ?? 7) }} {{ c.owned(n + 1) }} {{ c.owned(mail) }} {{ c.forever(name) }}
        {{- ' ' ~ c.lent(name|upper) }} {{ c.lent(n) }} {{ c.lent(mail) }} {{ c.lent(no_mail ?? 'else') }}
        {{- ' ' ~ c.maybe }} {{ c.maybe(nick) }} {{ c.maybe(name|upper) }} {{ c.maybe(no_mail) }} {{ c.maybe(mail) }}
        {{- ' ' ~ c.joined([name, 1]) }} {{ c.joined(names) }} {{ c.stem(name|upper ~ '.txt') }} {{ c.stem(nick ?? 'a.b') }}"
    )]
    struct Page {
        c: Calls,
        name: String,
        nick: Option<String>,
        names: Vec<String>,
        n: u8,
        mail: Mail,
        no_mail: Option<Mail>,
    }
    let page =
        Page { c: Calls, name: "a".into(), nick: None, names: vec!["x".into()], n: 2, mail: Mail, no_mail: None };
    assert_eq!(page.render().unwrap(), "A 7 3 given a A 2 lent else none none A none lent a1 x A a");
}

#[test]
fn whatever_prints_goes_to_display_and_numbers_stay_numbers() {
    #[derive(Template)]
    #[template(
        ext = "txt",
        source = "\
        {{ c.shown(name|upper) }}{{ c.shown(mail) }}{{ c.shown(no_mail) }}{{ c.shown(no_mail ?? 'else') }}\
        {{ c.borrowed('a') }}{{ c.borrowed(name) }}{{ c.borrowed(price) }} \
        {{ c.rounded(price) }} {{ c.rounded(no_price ?? 'free') }} {{ c.half(3) }} {{ c.half(price * 2) }} {{ c.half(price) }}"
    )]
    struct Page {
        c: Calls,
        name: String,
        mail: Mail,
        no_mail: Option<Mail>,
        price: Option<f64>,
        no_price: Option<Mail>,
    }
    let page = Page { c: Calls, name: "a".into(), mail: Mail, no_mail: None, price: Some(1.5), no_price: None };
    assert_eq!(page.render().unwrap(), "[A][shown][][else][a][a][1.5] 1.5 free 1.5 1.5 0.75");
}

#[test]
fn a_type_parameter_in_several_places_is_one_type() {
    fn both<T: Display>(first: T, second: T) -> String {
        format!("{first}{second}")
    }
    fn same<T: Display>(value: &T) -> &T {
        value
    }
    fn joined<T: Into<String>>(first: T, second: T) -> String {
        first.into() + &second.into()
    }

    #[derive(Template)]
    #[template(
        source = "{{ both(name|upper, 'b') }} {{ both(n, 2) }} {{ same(mail).kind }} {{ joined(name|upper, n) }}"
    )]
    #[template(functions(both = both, same = same, joined = joined))]
    struct Page {
        name: String,
        n: Option<u8>,
        mail: Option<Mail>,
    }
    assert_eq!(Page { name: "a".into(), n: Some(1), mail: Some(Mail) }.render().unwrap(), "Ab 12 mail A1");
}

#[test]
fn a_value_becomes_a_trait_object() {
    #[derive(Template)]
    #[template(
        ext = "txt",
        source = "\
        {{ c.kind(mail) }}, {{ c.kind(boxed) }}, {{ c.kind(mails) }}, {{ c.kind(mails|first) }}, {{ c.kind('a') }}, \
        {{ c.vote('r') }} {{ c.vote('r', null) }} {{ c.vote('r', no_mail) }} {{ c.vote('r', mail) }} \
        {{ c.debug(1) }} {{ c.debug(numbers) }}"
    )]
    struct Page {
        c: Calls,
        mail: Mail,
        boxed: Box<dyn Subject>,
        mails: Vec<Mail>,
        no_mail: Option<Mail>,
        numbers: Vec<u8>,
    }
    let page = Page { c: Calls, mail: Mail, boxed: Box::new(Mail), mails: vec![Mail], no_mail: None, numbers: vec![2] };
    assert_eq!(page.render().unwrap(), "mail, mail, 1 mails, mail, text a, r:none r:none r:none r:mail 1 [2]");
}

#[test]
fn last_arguments_that_are_optional_may_be_left_out() {
    struct Inbox {
        notes: u8,
    }

    impl Inbox {
        fn notes(&self, more: Option<u8>) -> u8 {
            self.notes + more.unwrap_or(10)
        }
    }

    fn greet(name: &str, title: Option<&str>) -> String {
        format!("{}{name}", title.unwrap_or("-"))
    }

    #[derive(Template)]
    #[template(filters(greet = greet), source = "\
        {{ c.greeting }} {{ c.greeting('a') }} {{ c.greeting('a', 2) }} {{ 'b'|greet }} {{ 'b'|greet('Dr') }} \
        {{ inbox.notes }} {{ inbox.notes() }} {{ c.is_set(data.a ?? null) ? 'set' : 'unset' }}")]
    struct Page {
        c: Calls,
        inbox: Inbox,
        data: Value,
    }
    let page = Page { c: Calls, inbox: Inbox { notes: 1 }, data: Value::NULL };
    assert_eq!(page.render().unwrap(), "you a aa -b Drb 1 11 unset");
}

#[test]
fn a_parameter_takes_a_value_as_it_is_held_or_as_what_it_stands_for() {
    struct Admin(Mail);

    impl Deref for Admin {
        type Target = Mail;

        fn deref(&self) -> &Mail {
            &self.0
        }
    }

    struct Slug(String);

    impl Deref for Slug {
        type Target = str;

        fn deref(&self) -> &str {
            &self.0
        }
    }

    fn held(shared: &Arc<Mail>, optional: &Option<Mail>, inner: &Mail, cell: &Cell<u8>) -> String {
        format!("{} {} {inner} {}", Arc::strong_count(shared), optional.is_some(), cell.get())
    }

    fn repeated(text: &str, times: usize) -> String {
        text.repeat(times)
    }

    #[derive(Template)]
    #[template(source = "{{ held(shared, none_yet, admin, count) }} {{ repeated(slug, count) }} {{ c.lent(slug) }}")]
    #[template(functions(held = held, repeated = repeated))]
    struct Page {
        c: Calls,
        shared: Arc<Mail>,
        none_yet: Option<Mail>,
        admin: Admin,
        slug: Slug,
        count: Cell<u8>,
    }
    let (admin, slug) = (Admin(Mail), Slug("s".into()));
    let page = Page { c: Calls, shared: Arc::new(Mail), none_yet: None, admin, slug, count: Cell::new(2) };
    assert_eq!(page.render().unwrap(), "1 false shown 2 ss s");
}

#[cfg(feature = "interpreter")]
#[test]
#[allow(dead_code, reason = "nothing can call some of the functions")]
fn the_interpreter_fills_generic_parameters_or_says_that_it_cannot() {
    fn owned(text: impl Into<String>, more: Option<&impl Display>) -> String {
        text.into() + &more.map_or(String::new(), ToString::to_string)
    }
    fn json(data: &impl serde::Serialize, scale: impl Into<f64>) -> String {
        format!("{} {}", serde_json::to_string(data).unwrap(), scale.into())
    }
    fn kind(subject: &impl Subject) -> String {
        subject.kind()
    }
    fn count(items: impl IntoIterator<Item = u8>) -> usize {
        items.into_iter().count()
    }
    trait Named {}
    impl Named for &str {}
    fn named(_: impl Named) -> u8 {
        1
    }

    #[derive(Template)]
    #[template(source = "{{ include(template_from_string(text)) }}")]
    #[template(functions(owned = owned, json = json, kind = kind, count = count, named = named, unused = crate::nowhere))]
    struct Page<'a> {
        text: &'a str,
    }
    let render = |text| Page { text }.render().unwrap_or_else(|error| error.message().into());
    assert_eq!(render("{{ owned(1) }} {{ owned('a', 2) }} {{ json([1], 2) }} {{ named('a') }}"), "1 a2 [1] 2 1");
    assert_eq!(render("{{ kind('a') }}"), "the interpreter cannot make a `&impl Subject` for this function");
    assert!(render("{{ count([1]) }}").starts_with("the interpreter cannot make a `impl IntoIterator"));
}
