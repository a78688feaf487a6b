use crate::workspace::Workspace;

const PAGE: &str = "{% cache 'card' ttl(60) tags(['a']) %}\n\
                    <p {{ html_attr({id: 'A b'|slug.lower}) }}>{{ 1234.5|format_number }}</p>\n\
                    {{ '*a*'|markdown_to_html }}{% endcache %}\n";

#[test]
fn the_command_has_every_package() {
    let workspace = Workspace::new(&[("templates/a.twig", PAGE), ("twig.toml", "locale = 'de'")]);
    assert_eq!(workspace.run("render a.twig").output(), "<p id=\"a-b\">1.234,5</p>\n<p><em>a</em></p>\n");
    assert!(workspace.run("render a.twig --locale en").stdout.contains("1,234.5"));
    assert_eq!(workspace.run("lint --format json templates").stdout.trim(), "[]");
    assert_eq!(workspace.run("fmt --check templates").status, 0);
}

#[test]
fn a_configured_locale_has_to_exist() {
    let workspace = Workspace::new(&[("templates/a.twig", PAGE), ("twig.toml", "locale = 'qq'")]);
    workspace.run("render a.twig").fails(1, "the configured locale `qq` is unknown");
}

#[test]
fn the_linter_checks_methods_and_arguments() {
    for (page, message) in [
        ("{{ 'a'|u.truncat(3) }}", "did you mean `truncate`?"),
        ("{{ 1|format_currency }}", "needs the argument `currency`"),
        ("{% cache 'a' %}{{ 1|slugg }}{% endcache %}", "did you mean `slug`?"),
    ] {
        let run = Workspace::new(&[("templates/a.twig", page)]).run("lint templates");
        assert!(run.status == 1 && (run.stdout + &run.stderr).contains(message), "{page}");
    }
}
