use crate::workspace::Workspace;

const LAYOUT: &str = "{% block title %}{% endblock %}{{ block('aside') is defined ? block('aside') }}";
const FORMS: &str = "{% macro input(name, value) %}{{ name }}{% endmacro %}";

/// Each problem as `file:line rule`.
fn problems(workspace: &Workspace, arguments: &str) -> Vec<String> {
    let run = workspace.run(&format!("lint --format json {arguments}"));
    let found: Vec<serde_json::Value> = serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{run:?}"));
    assert_eq!(run.status, i32::from(found.iter().any(|problem| problem["level"] == "error")));
    let shown = |p: &serde_json::Value| format!("{}:{} {}", p["file"], p["line"], p["rule"]).replace('"', "");
    found.iter().map(|problem| shown(problem).replace("templates/", "")).collect()
}

/// The rules that a page breaks, with a layout and some macros beside it.
fn rules(page: &str) -> String {
    let files = [("templates/page.twig", page), ("templates/layout.twig", LAYOUT), ("templates/forms.twig", FORMS)];
    let found = problems(&Workspace::new(&files), "templates");
    found.iter().map(|problem| problem.split_once(' ').unwrap().1).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (page, expected) in cases {
        assert_eq!(rules(page), *expected, "{page}");
    }
}

#[test]
fn templates_must_exist() {
    check(&[
        ("{% extends 'a' %}{% use 'b' %}{% import 'c' as c %}", "template template template"),
        (
            "{{ include(a ? 'layout.twig' : 'b') }}{{ source('c') }}{% embed 'd' %}{% endembed %}",
            "template template template",
        ),
        ("{% include ['a', 'layout.twig'] %}{% include a %}{% include 'a' ignore missing %}", ""),
        ("{% embed 'a' ignore missing %}{% endembed %}{{ block('b', _self) }}{% block b 1 %}", ""),
        ("{% include '../secret' %}", "template"),
    ]);
}

#[test]
fn blocks_must_exist_and_be_printed() {
    check(&[
        (
            "{% extends 'layout.twig' %}{% block title parent() ~ block('part') %}{% block aside 1 %}{% block part 1 %}",
            "",
        ),
        ("{% extends 'layout.twig' %}{% block titel 1 %}", "unprinted-block"),
        ("{% extends 'layout.twig' %}{% block aside parent() %}", "block"),
        ("{% embed 'layout.twig' %}{% block other 1 %}{% endembed %}", "unprinted-block"),
        ("{% extends a %}{% block any parent() ~ block('more') %}", ""),
        ("{{ block('a') }}{{ block('a', 'layout.twig') }}", "block block"),
        ("{% use 'forms.twig' %}", "block"),
    ]);
    let files = [("t/base.twig", "{{ block('a') }}"), ("t/child.twig", "{% extends 'base.twig' %}{% block a 1 %}")];
    assert_eq!(problems(&Workspace::new(&files), "t/base.twig"), [""; 0]);
}

#[test]
fn macros_must_exist_and_fit() {
    check(&[
        ("{% import 'forms.twig' as f %}{{ f.input(1, value = 2) }}{{ f.other is defined ? f.other() }}", ""),
        ("{% from 'forms.twig' import inptu %}{{ inptu() }}{{ _self.a() }}", "macro macro"),
        ("{% import 'forms.twig' as f %}{{ f.input(1, name = 2) }}{{ f.input(nmae = 1) }}", "macro unused-argument"),
        (
            "{% macro a(b) %}{% for c in varargs %}{{ b ~ c ~ loop.index ~ d|default }}{% endfor %}{% endmacro %}{{ _self.a(1, 2) }}",
            "",
        ),
        ("{% macro a(name) %}{{ nmae }}{% endmacro %}", "variable"),
    ]);
}

#[test]
fn assignments_and_the_newer_forms_of_macros() {
    check(&[
        ("{% if a = 1 %}{% elseif (b = 1) %}{% endif %}", "assignment"),
        ("{% macro a(b) %}{% do [c, d] = b %}{% do {e} = b %}{{ c ~ d ~ e ~ (f = 1) ~ f }}{% endmacro %}", ""),
        ("{% macro a(...b) %}{{ varargs }}{% endmacro %}{{ _self.a(1, c: 2) }}{{ _self.(d)() }}", "variable"),
        ("{% macro a() %}{{ _self.(b)() }}{% endmacro %}{{ include_only('gone.twig') }}", "variable template"),
    ]);
}

#[test]
fn cycles_and_the_errors_of_needed_templates() {
    let workspace = Workspace::new(&[
        ("templates/a.twig", "{% extends 'b.twig' %}"),
        ("templates/b.twig", "\n{% extends 'a.twig' %}"),
        ("templates/c.twig", "{% use 'c.twig' %}{% include 'd.html' %}"),
        ("templates/d.html", "{% set a as 1 %}\n\n{{ a|uper }}"),
    ]);
    assert_eq!(
        problems(&workspace, "templates"),
        ["a.twig:1 cycle", "b.twig:2 cycle", "c.twig:1 cycle", "d.html:3 syntax"]
    );
}

#[test]
fn a_cycle_is_shown_in_its_order() {
    let files = [
        ("t/a.twig", "{% extends 'b.twig' %}"),
        ("t/b.twig", "{% extends 'c.twig' %}"),
        ("t/c.twig", "{% use 'a.twig' %}"),
    ];
    let run = Workspace::new(&files).run("lint t");
    assert!(run.stdout.contains("in a cycle: t/b.twig -> t/c.twig -> t/a.twig -> t/b.twig"), "{run:?}");
}

#[test]
fn a_chain_of_use_has_the_limit_of_the_back_ends() {
    let file = |n: usize| {
        (format!("t/{n}.twig"), if n == 0 { String::new() } else { format!("{{% use '{}.twig' %}}", n - 1) })
    };
    let files: Vec<_> = (0..110).map(file).collect();
    let files: Vec<_> = files.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    assert_eq!(problems(&Workspace::new(&files), "t"), ["t/101.twig:1 block"]);
}

#[test]
fn a_macro_sees_this() {
    check(&[
        ("{% macro m() %}{{ this.total }}{% endmacro %}", ""),
        ("{% macro m() %}{{ that }}{% endmacro %}", "variable"),
    ]);
}

#[test]
fn an_include_with_only_must_pass_what_is_read() {
    let partials = [("t/card.twig", "{{ title }}\n{{ note ?? '' }}"), ("t/opt.twig", "{{ a is defined ? a ~ b }}")];
    let workspace = Workspace::new(&partials);
    for (page, expected) in [
        ("{% include 'card.twig' with {titel: 1} only %}", &["t/card.twig:1 variable"][..]),
        ("{{ include('card.twig', with_context = false) }}", &["t/card.twig:1 variable"]),
        ("{% include 'card.twig' with {title} only %}{% include 'card.twig' %}", &[]),
        ("{% include 'card.twig' with data only %}{% include 'opt.twig' only %}", &[]),
    ] {
        workspace.write("t/page.twig", page);
        assert_eq!(problems(&workspace, "t/page.twig"), expected, "{page}");
    }
}

#[test]
fn each_file_is_read_with_its_own_project() {
    let workspace = Workspace::new(&[
        ("shop/twig.toml", "dirs = 'views'\nfilters.money = {}"),
        ("shop/views/a.twig", "{{ 1|money }}"),
        ("blog/Cargo.toml", ""),
        ("blog/templates/base.twig", "{{ 1|money }}"),
        ("blog/templates/posts/a.twig", "{% extends 'base.twig' %}"),
    ]);
    assert_eq!(problems(&workspace, "."), ["blog/base.twig:1 syntax"]);
    assert_eq!(problems(&workspace, "blog/templates/posts/a.twig shop"), ["blog/base.twig:1 syntax"]);
}

#[test]
fn html_escaping_in_the_wrong_place() {
    let wrong = [
        "<script>var a = '{{ a }}';</script>",
        "<SCRIPT type=module>if (a<b) f({{ a|json_encode }})</script>",
        "<style>a { color: {{ a ?? 'red' }} }</style>",
        "<a title='>' onClick=\"f('{{ a|upper }}')\">",
        "<a class=x{{ a }}>",
        "<a {% if b %}id = {{ a }}{% endif %}>",
        "<a href=\"{{ a.url|default('#') }}\">",
        "<script>{% block a %}{{ a }}{% endblock %}</script>",
        "{% set b %}<style>{{ a }}</style>{% endset %}",
        "{% macro m(a) %}<b onload='{{ a|e }}'>{% endmacro %}",
        "<script>{{ [1, a]|join }}</script>",
        "{% set n = 1 %}{% if b %}{% set n = a %}{% endif %}<a id={{ n }}>",
        "{% if b %}{% set n = 1 %}{% endif %}<a id={{ n }}>",
        "{% set n = 1 %}{% for n in a %}<a id={{ n }}>{% endfor %}",
        "{% set link = '/' ~ a %}<script>{{ link }}</script>",
    ];
    check(&wrong.map(|page| (page, "escaping")));
    let right = [
        "<script>f('{{ a|e('js') }}', {{ a|json_encode|raw }}, {{ a|length }}, {{ a ? 1 : 'b' }})</script >{{ a }}",
        "<script type=\"text/template\"><b>{{ a }}</b></script><style>{{ a|e('css') }}</style>",
        "<!-- <script> -->{{ a }}<textarea><script>{{ a }}</textarea> a < b = {{ a }}",
        "<a href=\"/{{ a }}\" id=\"{{ a }}\" {{ a }} class={{ a|e('html_attr') }} onclick=\"f({{ a|json_encode }})\">",
        "<a href=\"{{ a }}/b\"><a href='{{ '/' ~ a }}'><{{ a }} one='{{ a }}'>",
        "{% autoescape 'js' %}<script>'{{ a }}'</script>{% endautoescape %}",
        "{% set n, link = a|length, '/' ~ a %}{% if b %}{% set n = n ~ 'px' %}{% endif %}<a id={{ n }} href='{{ link }}'>",
    ];
    check(&right.map(|page| (page, "")));
}

#[test]
fn a_comment_silences_a_warning() {
    check(&[
        ("<a id={{ a }}> {# twig-lint: ignore #}\n{{ a|safe }}", "older-spelling"),
        (
            "  {#- twig-lint: ignore escaping -- a number -#}\n<a id={{ a }}>{{ a|safe }}\n<a id={{ a }}>",
            "older-spelling escaping",
        ),
        ("{{ a|safe }}{{ a|uper }}\n\n{# twig-lint: ignore-file #}", "syntax"),
        ("{# twig-lint: ignore escapign #}", "directive"),
    ]);
}

#[test]
fn syntax_only_takes_any_name() {
    let symfony = "{% form_theme a 'b' %}{% stopwatch 'c' %}{{ d(e|trans({}, 'f')) is g h }}{% endstopwatch %}
        {% trans with {'%a%': 1} from 'b' %}{{ c.d }}{% endtrans %}{% include 'missing' %}";
    let workspace = Workspace::new(&[
        ("t/a.twig", symfony),
        ("t/b.twig", "{% if a %}\n{% elif b %}{% endif %}"),
        ("t/c.twig", "{% block a f() %}\n{% block a 2 %}"),
        ("t/d.twig", "{% endstopwatch %}"),
    ]);
    workspace.write("t/e.twig", b"\n\n\xe9");
    let expected = ["t/b.twig:2 syntax", "t/c.twig:2 syntax", "t/d.twig:1 syntax", "t/e.twig:3 syntax"];
    assert_eq!(problems(&workspace, "--syntax-only t"), expected);
}

#[test]
fn output_and_exit_status() {
    let workspace = Workspace::new(&[("a,b.twig", "{{ a|uper }}"), ("old.twig", "{{ a|safe }}"), ("empty/a.txt", "")]);
    let run = workspace.run("lint a,b.twig");
    let text = "error: a,b.twig:1:6: unknown filter `uper`\n  |\n1 | {{ a|uper }}\n  |      ^^^^\nhelp: did you mean `upper`?\n\n";
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (1, text, "1 error and 0 warnings in 1 file\n"));
    let annotation =
        "::error file=a%2Cb.twig,line=1,col=6,title=syntax::unknown filter `uper`%0Ahelp: did you mean `upper`?\n";
    assert_eq!(workspace.run("lint --format github a,b.twig").stdout, annotation);
    assert_eq!(["lint old.twig", "lint --deny-warnings old.twig"].map(|line| workspace.run(line).status), [0, 1]);
    workspace.run("lint missing").fails(2, "cannot read `missing`");
    workspace.run("lint empty").fails(2, "--extension");
    assert_eq!(workspace.run("lint empty --extension txt").output(), "");
}

#[test]
fn the_check_goes_on_past_unknown_tags() {
    check(&[
        ("{% domain 'a' %}{% timed 1 %}{{ link() }}{% endtimed %}{% include 'b' %}", "syntax syntax syntax template"),
        ("{% macro m() %}{% paged as page %}{{ page }}{% endmacro %}", "syntax"),
        ("{% fro a in b %}{% endfor %}", "syntax"),
    ]);
    let run = Workspace::new(&[("templates/a.twig", "{% domain %}{% inclde 'a' %}")]).run("lint templates");
    assert!(run.stdout.contains("did you mean `include`?"), "{run:?}");
}

#[test]
fn the_words_of_a_foreign_tag_are_not_variables() {
    let found = |page| {
        let config = "[tags]\nskin = {}\nnav = { body = true }\n[globals]\napp = {}";
        let files = [("twig.toml", config), ("templates/layout.twig", LAYOUT), ("templates/page.twig", page)];
        problems(&Workspace::new(&files), "templates")
    };
    for clean in [
        "{% macro m(w) %}{% skin w with ['a'] only %}{{ app.user }}{% endmacro %}",
        "{% macro m(w) %}{% nav item in w.all() ttl(3, 4) %}{{ item }}{% endnav %}{% endmacro %}",
        "{% extends 'layout.twig' %}{% skin form 'a.twig' %}",
    ] {
        assert_eq!(found(clean), [""; 0], "{clean}");
    }
    let faulty = "{% macro m(w) %}{% skin w|uper with [other] %}\n{% nav %}{{ item }}{% endnav %}{% endmacro %}";
    assert_eq!(found(faulty), ["page.twig:1 syntax", "page.twig:1 variable", "page.twig:2 variable"]);
}
