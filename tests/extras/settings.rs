//! The locale, untrusted Markdown, and the user's own names.

use twig::{Environment, Template};

use crate::render;

fn configured(toml: &str) -> Result<Environment, twig::Error> {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join(format!("extras-{}.toml", toml.replace(|c: char| !c.is_alphanumeric(), "")));
    std::fs::write(&path, toml).unwrap();
    Environment::from_config(path)
}

#[test]
fn the_locale_is_the_argument_the_field_or_the_setting() {
    #[derive(Template)]
    #[template(source = "{{ 'CH'|country_name }} {{ 'CH'|country_name('it') }}", locale = "de")]
    struct Page<'a> {
        #[template(locale)]
        language: Option<&'a str>,
    }

    let shown = [Some("fr-CA"), Some("no such locale"), None].map(|language| Page { language }.render().unwrap());
    assert_eq!(shown, ["Suisse Svizzera", "Schweiz Svizzera", "Schweiz Svizzera"]);

    let env = configured("locale = 'de'").unwrap();
    let page = || env.inline("page.twig", "{{ 'CH'|country_name }}");
    assert_eq!([page().render(&()).unwrap(), page().locale("es").render(&()).unwrap()], ["Schweiz", "Suiza"]);
    assert_eq!(configured("\nlocale = 'German'").unwrap_err().line(), Some(2));
}

#[test]
fn the_setting_disarms_markdown_and_the_sandbox_cannot_undo_it() {
    #[derive(Template)]
    #[template(source = "{{ text|markdown_to_html }}{{ text|markdown_to_html(false) }}", markdown(untrusted = true))]
    struct Page<'a> {
        text: &'a str,
    }

    assert_eq!(Page { text: "a<i>" }.render().unwrap(), "<p>a&lt;i&gt;</p>\n<p>a<i></p>\n");
    let env = configured("markdown.untrusted = true\nsandbox.filters = ['markdown_to_html']").unwrap();
    let page = env.inline("page.twig", "{{ 'a<i>'|markdown_to_html(false) }}");
    assert_eq!(page.sandboxed().render(&()).unwrap(), "<p>a&lt;i&gt;</p>\n");
}

fn own(text: &str) -> String {
    format!("own {text}")
}

fn own_kind(kind: &str, text: &str) -> String {
    format!("{kind} {text}")
}

#[test]
fn the_users_names_win() {
    #[derive(Template)]
    #[template(source = "{{ 'a'|slug }}, {{ 'b'|u }}, {% cache 'c' %}", filters(slug = own, u = own), tags(cache = own))]
    struct Page;

    assert_eq!(Page.render().unwrap(), "own a, own b, own c");
    let mut env = Environment::new();
    env.add_filter("format_*", own_kind);
    assert_eq!(render(&env, "{{ 'a'|format_date }}").unwrap(), "date a");
}

#[test]
fn contextual_escaping_refuses_what_it_cannot_follow() {
    let env = configured("autoescape = 'contextual'").unwrap();
    let whole =
        "{% cache 'contextual' %}<script>f({{ 'a' ~ 1 }})</script>{% endcache %}<i {{ html_attr({id: 1})|raw }}>";
    for _ in ["miss", "hit"] {
        assert_eq!(render(&env, whole).unwrap(), r#"<script>f("a1")</script><i id="1">"#);
    }
    for (page, message) in [
        ("<script>{% cache 'contextual' %}{{ 'a' ~ 1 }}{% endcache %}</script>", "between tags"),
        ("<a {{ html_attr({href: 'a'}) }}>", "for HTML alone"),
    ] {
        assert!(render(&env, page).unwrap_err().message().contains(message), "{page}");
    }
}
