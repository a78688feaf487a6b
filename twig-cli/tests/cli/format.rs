use std::fs;

use twig_cli::format::{formatted, upgraded};
use twig_core::analyze::Options;
use twig_core::load::Encoding;

use crate::workspace::Workspace;

fn format(text: &str) -> String {
    formatted("a.twig", text, &Options::default()).unwrap()
}

#[test]
fn spacing_follows_the_coding_standards() {
    let cases = [
        ("a  {{b}}  {%-if  c~%}{#d#}{#-e  -#}{%endif%}", "a  {{ b }}  {%- if c ~%}{# d #}{#- e -#}{% endif %}"),
        ("{{1+2*- 3~a??b<=c}}", "{{ 1 + 2 * -3 ~ a ?? b <= c }}"),
        ("{{not(a)and(b)  not   in[1 ,2 , ]}}", "{{ not (a) and (b) not in [1, 2,] }}"),
        ("{{ a | f ( 1,2 ) . b [ 0 ] ?. c ( ) }}", "{{ a|f(1, 2).b[0]?.c() }}"),
        ("{{ { 'a' :1,b:{ },( c ):d?e:f , ... g} }}", "{{ {'a': 1, b: {}, (c): d ? e : f, ...g} }}"),
        ("{{ a[ 1 : 2 ]~a[ : b?c:d ]~a[b?:c]~(a ? : b) }}", "{{ a[1:2] ~ a[:b ? c : d] ~ a[b ?: c] ~ (a ?: b) }}"),
        ("{%for k,v in 1 .. n|f(( a,b )=>a)%}{%endfor%}", "{% for k, v in 1..n|f((a, b) => a) %}{% endfor %}"),
        ("{%set a=f(b=1,c  =2,d:3)%}", "{% set a = f(b=1, c = 2, d: 3) %}"),
        ("{{ a is  divisible  by (3) }}{%if(a)%}{%endif%}", "{{ a is divisible by(3) }}{% if (a) %}{% endif %}"),
        ("{%macro m (a,b = - 1)%}{%endmacro%}", "{% macro m(a, b = -1) %}{% endmacro %}"),
        ("{%do[a,,b]=c=f(d=1)%}{{({a,b:c}=d)}}", "{% do [a, , b] = c = f(d=1) %}{{ ({a, b: c} = d) }}"),
        (
            "{%macro m(a,... b)%}{{_self . (a) (b is odd | f)}}{%endmacro%}",
            "{% macro m(a, ...b) %}{{ _self.(a)(b is odd|f) }}{% endmacro %}",
        ),
        ("{##a##}{##-b-##}", "{##a##}{##-b-##}"),
        ("{%types{a ? :'b'}%}{%block c -1%}", "{% types {a?: 'b'} %}{% block c -1 %}"),
        ("{{\" a  #{ b+1 } \"~' c,d '}}", "{{ \" a  #{b + 1} \" ~ ' c,d ' }}"),
        ("{{ 1 . 5 }}{{ a . 1 . 5 }}", "{{ 1 .5 }}{{ a.1.5 }}"),
        (
            "{%match(a,b)%}{%when(E :: A( x ,..)|B{x,y:( - 1|2),..},[ ])if x|f>1%}{%else%}{%endmatch%}",
            "{% match (a, b) %}{% when (E::A(x, ..) | B { x, y: (-1 | 2), .. }, []) if x|f > 1 %}{% else %}{% endmatch %}",
        ),
        ("{%verbatim%}{{a}}{%endverbatim%}", "{% verbatim %}{{a}}{% endverbatim %}"),
        ("{%form_theme a  ( b )%}", "{% form_theme a  ( b ) %}"),
    ];
    for (before, after) in cases {
        assert_eq!(format(before), after);
        assert_eq!(format(after), after);
    }
}

#[test]
fn line_breaks_and_drawn_comments_stay() {
    let text = "{% set a = {\n    b: 1,   # one\n\tc: 2\n} %}{##}{### a ###}{#\n a\n#}{#---- b ----#}";
    assert_eq!(format(text), text);
}

#[test]
fn random_expressions_settle_in_one_pass() {
    let words = "a 1 2.5 'b' ( ) [ ] { } - + not in . ?. .. ... , : ? ?? | = => is odd b-or \"#{ }\" %";
    let words: Vec<&str> = words.split(' ').collect();
    let mut random = fastrand::Rng::with_seed(3);
    let mut accepted = 0;
    for _ in 0..60_000 {
        let count = random.usize(1..7);
        let mut piece = || [words[random.usize(..words.len())], ["", " ", "  "][random.usize(..3)]].concat();
        let text = format!("{{{{ a {}}}}}", (0..count).map(|_| piece()).collect::<String>());
        match formatted("a.twig", &text, &Options::default()) {
            Ok(once) => {
                assert_eq!(format(&once), once, "{text}");
                accepted += 1;
            }
            Err(error) => assert!(!error.message().contains("formatting"), "{error}"),
        }
    }
    assert!(accepted > 500, "{accepted}");
}

#[test]
fn the_encoding_and_line_ends_are_kept() {
    let workspace = Workspace::new(&[("twig.toml", "charset = 'windows-1252'")]);
    let marked = [Encoding::Utf8WithMark, Encoding::Utf16Le, Encoding::Utf16Be];
    for encoding in marked.into_iter().chain([Encoding::named("windows-1252").unwrap()]) {
        workspace.write("a.twig", encoding.encode("é\r\n{{[1,\r\n2]}}\r{{a}}\n\r\n{{b}}"));
        assert_eq!(workspace.run("fmt a.twig").output(), "");
        assert_eq!(
            fs::read(workspace.path("a.twig")).unwrap(),
            encoding.encode("é\r\n{{ [1,\r\n2] }}\r{{ a }}\n\r\n{{ b }}")
        );
    }
}

#[test]
fn check_prints_a_diff_and_a_broken_file_is_left_alone() {
    let workspace = Workspace::new(&[("t/a.twig", "{{a}}{% if"), ("t/b.twig", "x\n{{b}}\n"), ("t/c.txt", "{{c}}")]);
    let read = |name| fs::read_to_string(workspace.path(name)).unwrap();
    let run = workspace.run("fmt --check t/b.twig");
    assert_eq!((run.status, &*run.stdout), (1, "--- t/b.twig\n+++ t/b.twig\n@@ -1,2 +1,2 @@\n x\n-{{b}}\n+{{ b }}\n"));
    assert_eq!(read("t/b.twig"), "x\n{{b}}\n");
    workspace.run("fmt t").fails(1, "t/a.twig:1:6");
    assert_eq!(["t/a.twig", "t/b.twig", "t/c.txt"].map(read), ["{{a}}{% if", "x\n{{ b }}\n", "{{c}}"]);
    assert_eq!(workspace.run("fmt --check t/b.twig").output(), "");
    assert_eq!(workspace.path("t").read_dir().unwrap().count(), 3);
}

#[test]
fn standard_input_goes_to_standard_output() {
    let workspace = Workspace::new(&[]);
    for text in ["{{a}}\r\n", "{{ a }}\r\n"] {
        assert_eq!(workspace.run_with("fmt -", text).output(), "{{ a }}\r\n");
    }
    assert_eq!(workspace.run_with("fmt --check -", "{{ a }}").output(), "");
    workspace.run_with("fmt -", "{{").fails(1, "<stdin>:1:1");
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let workspace = Workspace::new(&[("real", "{{a}}")]);
    fs::set_permissions(workspace.path("real"), fs::Permissions::from_mode(0o751)).unwrap();
    symlink("real", workspace.path("a.twig")).unwrap();
    workspace.run("fmt .").output();
    assert!(workspace.path("a.twig").is_symlink());
    assert_eq!(fs::read_to_string(workspace.path("real")).unwrap(), "{{ a }}");
    assert_eq!(workspace.path("real").metadata().unwrap().permissions().mode() & 0o777, 0o751);
}

const UPGRADES: &[(&str, &str)] = &[
    ("{% filter upper|safe %}<{%- endfilter %}", "{% apply upper|raw %}<{%- endapply %}"),
    ("{% spaceless %}<a> <b>{% endspaceless %}", "{% apply spaceless %}<a> <b>{% endapply %}"),
    ("{% raw %}{{a}}{% endraw %}", "{% verbatim %}{{a}}{% endverbatim %}"),
    ("{% block a %}{% parent %}\nb{% endblock %}", "{% block a %}{{ parent() -}}\nb{% endblock %}"),
    ("x {%- display a %}\n b", "x {{- block('a') }} b"),
    ("{% set a, b as 1, 2 %}{{ a ~ b }}", "{% set a, b = 1, 2 %}{{ a ~ b }}"),
    ("{% autoescape on js %}{{ s }}{% endautoescape %}", "{% autoescape 'js' %}{{ s }}{% endautoescape %}"),
    ("{{ ['a': 1, 2, s: ['b': 3]]|json_encode }}", "{{ {'a': 1, 0: 2, (s): {'b': 3}}|json_encode }}"),
    ("{{ 0|range(4)|cycle(2)|in(1..3) }}{{ 3|odd }}", "{{ (cycle(range(0, 4), 2) in (1..3)) }}{{ (3 is odd) }}"),
    (
        "{{ s|urlencode is sameas(1) or 4 is divisibleby(2) }}",
        "{{ s|url_encode is same as(1) or 4 is divisible by(2) }}",
    ),
    ("{% for k, v in n|items without loop %}{{ v }}{% endfor %}", "{% for k, v in n %}{{ v }}{% endfor %}"),
    (
        "{% for v in n if v > 1 -%} {{ v }} {%- endfor %}",
        "{% for v in n %}{% if v > 1 -%} {{ v }} {%- endif %}{% endfor %}",
    ),
    (
        "{% for k, v in null if k %}{{ loop.index }}{% else %}-{% endfor %}",
        "{% for k, v in (null ?: [])|filter((v, k) => k) %}{{ loop.index }}{% else %}-{% endfor %}",
    ),
    (
        "{{ 1 < 2 < 3 < 2 ? 'y' : 'n' }}{{ not 5 in n }}",
        "{{ 1 < 2 and 2 < 3 and 3 < 2 ? 'y' : 'n' }}{{ not (5 in n) }}",
    ),
    ("{{ 1 < 3 < 3 < 4 < 5 }}", "{{ 1 < 3 and 3 < 3 and 3 < 4 and 4 < 5 }}"),
    ("{% include 'b.twig' sandboxed only %}", "{% sandbox %}{% include 'b.twig' only %}{% endsandbox %}"),
];

#[test]
fn an_upgrade_renders_the_same() {
    let data = r#"{"s": "<a b>", "n": [1, 2, 3]}"#;
    let files = [
        ("twig.toml", "dialect = '0.9'\ndirs = ['.']\nsandbox.tags = ['block']"),
        ("b.twig", "{% block a 'A' %}"),
        ("d.json", data),
    ];
    let workspace = Workspace::new(&files);
    for (old, new) in UPGRADES {
        workspace.write("a.twig", format!("{{% use 'b.twig' %}}{old}"));
        let before = workspace.run("render a.twig --data d.json").output();
        workspace.run("fmt --upgrade a.twig").output();
        assert_eq!(fs::read_to_string(workspace.path("a.twig")).unwrap(), format!("{{% use 'b.twig' %}}{new}"));
        assert_eq!(workspace.run("render a.twig --data d.json").output(), before, "{old}");
    }
}

#[test]
fn what_could_change_its_meaning_is_left_to_a_person() {
    let cases = [
        "{% for v in n if v > top %}{% set top = v %}{{ loop.index }}{% endfor %}",
        "{% raw %}{% endverbatim %}{% endraw %}",
        "{{ [a: 1, 2] }}",
        "{{ s|raw|items }}",
        "{% for v in n if v > 9 %}{% else %}{{ v }}{% endfor %}",
    ];
    for text in cases {
        let (new, warnings) = upgraded("a.twig", text, &Options::default()).unwrap();
        assert!(new == text && warnings[0].to_string().contains("by hand"), "{new}");
    }
}

#[test]
fn an_upgrade_that_would_pass_a_limit_says_so() {
    let text = format!("{{% for v in 1..3 if {}v %}}{{{{ loop.index }}}}{{% endfor %}}", "-".repeat(98));
    let error = upgraded("a.twig", &text, &Options::default()).unwrap_err();
    assert!(error.to_string().contains("the file is left alone"), "{error}");
}
