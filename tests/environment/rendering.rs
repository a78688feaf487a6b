//! The ways to render, the options, and the profiler.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use serde::Serialize;
use serde_json::json;
use twig::environment::{Profile, ProfileKind};
use twig::{Environment, ErrorKind};

use crate::{folder, headline, render, save, with_templates};

#[test]
fn renders_a_struct_from_several_threads() {
    #[derive(Serialize)]
    struct Page<'a> {
        name: &'a str,
        count: usize,
    }
    let env = with_templates(&[("page", "{{ name }}{{ count }}")]);
    std::thread::scope(|scope| {
        for count in 0..4 {
            let env = &env;
            scope.spawn(move || {
                assert_eq!(env.render("page", &Page { name: "<", count }).unwrap(), format!("&lt;{count}"))
            });
        }
    });
}

#[test]
fn renders_one_block() {
    let env = with_templates(&[
        ("base", "top {% block row %}<{% block cell %}{% endblock %}>{% endblock %}"),
        ("page", "{% extends 'base' %}{% block cell %}{{ n }}{% endblock %}"),
    ]);
    assert_eq!(env.template("page").block("row").render(&json!({"n": 1})).unwrap(), "<1>");
    let error = env.template("page").block("rwo").render(&()).unwrap_err();
    assert_eq!(headline(&error), "page:1:1: `page` has no block `rwo`");
}

#[test]
fn streams_flushes_and_stops_at_a_broken_writer() {
    struct Pipe(Vec<u8>);
    impl Write for Pipe {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            if self.0.len() > 100 { Err(io::ErrorKind::BrokenPipe.into()) } else { self.0.write(bytes) }
        }
        fn flush(&mut self) -> io::Result<()> {
            self.0.write_all(b"|")
        }
    }
    let (env, mut pipe) = (Environment::new(), Pipe(Vec::new()));
    env.inline("page", "a{% flush %}b").write(&(), &mut pipe).unwrap();
    assert!(pipe.0.starts_with(b"a|b"));
    let endless = env.inline("page", "{% for i in 1..999999999999 %}{{ i }}{% endfor %}");
    assert_eq!(endless.write(&(), &mut pipe).unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn options_come_from_a_file_or_from_text() {
    let dir = folder("options");
    save(dir.join("twig.toml"), "dirs = ['views']\nautoescape = false\ndate_format = 'Y'");
    save(dir.join("views/page.twig"), "{{ '<' ~ 0|date }}");
    let mut env = Environment::from_config(dir.join("twig.toml")).unwrap();
    assert_eq!(env.render("page.twig", &()).unwrap(), "<1970");

    env.configure("autoescape = 'html'").unwrap();
    assert_eq!(env.render("page.twig", &()).unwrap(), "&lt;1970");
    assert_eq!(env.configure("autoescape = false\ndebgu = true").unwrap_err().kind(), ErrorKind::Config);
    assert_eq!(env.render("page.twig", &()).unwrap(), "&lt;1970");
}

#[test]
#[cfg(feature = "i18n")]
fn each_render_has_its_own_locale() {
    let dir = folder("locale");
    save(dir.join("twig.toml"), "[i18n]\ndir = 'locale'");
    save(dir.join("locale/de.po"), "msgid \"Hello, %name%\"\nmsgstr \"Hallo, %name%\"\n");
    save(dir.join("templates/page"), "{% include 'greeting' %}");
    save(dir.join("templates/greeting"), "{% trans %}Hello, {{ name }}{% endtrans %}");
    let (env, data) = (Environment::from_config(dir.join("twig.toml")).unwrap(), json!({"name": "<"}));
    assert_eq!(env.template("page").locale("de_AT").render(&data).unwrap(), "Hallo, &lt;");
    assert_eq!(env.template("page").locale("fr").render(&data).unwrap(), "Hello, &lt;");
    assert_eq!(env.render("page", &data).unwrap(), "Hello, &lt;");
}

#[test]
fn deprecations_reach_the_handler() {
    let (mut env, seen) = (Environment::new(), Arc::new(Mutex::new(Vec::new())));
    let log = Arc::clone(&seen);
    env.set_deprecation_handler(move |notice| log.lock().unwrap().push((notice.line(), notice.message().to_owned())));
    assert_eq!(render(&env, "a\n{% deprecated 'use ' ~ 'b' %}"), "a\n");
    assert_eq!(*seen.lock().unwrap(), [(Some(2), "use b".to_owned())]);
}

#[test]
fn the_profile_is_a_tree_that_adds_up_renders() {
    let env = with_templates(&[
        ("<page>", "{% block list %}{% for i in 1..3 %}{% include 'row' %}{% endfor %}{% endblock %}"),
        ("row", "{% macro cell() %}x{% endmacro %}{{ _self.cell() }}{{ _self.cell() }}"),
    ]);
    let mut profile = Profile::new();
    for _ in 0..2 {
        assert_eq!(env.template("<page>").profile(&mut profile).render(&()).unwrap(), "xxxxxx");
    }
    let rows: Vec<_> =
        profile.entries().map(|entry| (entry.depth(), entry.kind(), entry.name(), entry.calls())).collect();
    let expected = [
        (0, ProfileKind::Template, "<page>", 2),
        (1, ProfileKind::Block, "list", 2),
        (2, ProfileKind::Template, "row", 6),
        (3, ProfileKind::Macro, "cell", 12),
    ];
    assert_eq!(rows, expected);
    assert_eq!(profile.entries().map(|entry| entry.own_time()).sum::<std::time::Duration>(), profile.total_time());
    assert!(profile.to_string().ends_with("12        row::macro(cell)\n"), "{profile}");
    assert!(profile.to_html().contains("&lt;page&gt;::block(list)"));
}
