use twig::Template;

use crate::{fails, renders};

struct Node {
    name: char,
    children: Vec<Node>,
}

impl Node {
    fn shown(&self) -> Vec<&Node> {
        self.children.iter().filter(|child| child.name != 'c').collect()
    }
}

fn tree() -> Node {
    let node = |name, children| Node { name, children };
    node(
        'a',
        vec![
            node('b', vec![node('c', vec![]), node('d', vec![node('e', vec![node('c', vec![])])])]),
            node('f', vec![]),
        ],
    )
}

#[test]
fn a_macro_recurses_over_rust_types() {
    #[derive(Template)]
    #[template(source = "{% macro walk(nodes, depth = 0) %}{% for n in nodes %}{{ depth }}{{ n.name }}\
                         {{ _self.walk(n.children|filter(c => c.name != 'f'), depth + 1) }}{% endfor %}{% endmacro %}{{ _self.walk([root]) }}")]
    struct Page {
        root: Node,
    }
    assert_eq!(Page { root: tree() }.to_string(), "0a1b2c2d3e4c");
    renders!(
        "{% macro walk(nodes) %}{% for n in nodes %}{{ n.name }}{{ _self.walk(n.shown) }}{% endfor %}{% endmacro %}{{ _self.walk(root.children) }}",
        "bdef",
        root: Node = tree(),
    );
}

#[test]
fn an_include_recurses_with_its_context() {
    renders!("{% include 'node.twig' %}", "a(b(c,d(e(c))),f)", node: Node = tree(), comma: char = ',');
}

#[test]
fn macros_call_each_other() {
    renders!(
        "{% macro even(n) %}{{ n == 0 ? 'even' : _self.odd(n - 1) }}{% endmacro %}{% macro odd(n) %}{{ n == 0 ? 'odd' : _self.even(n - 1) }}{% endmacro %}{{ _self.even(n) }}",
        "odd",
        n: u8 = 11,
    );
}

#[test]
fn endless_recursion_is_an_error() {
    fails!("{% macro m(n) %}{{ _self.m(n + 1) }}{% endmacro %}{{ _self.m(0) }}", ["Page:1:", "too deep"]);
    fails!("{% macro m(n) %}{% if n %}{{ _self.m(n - 1) }}{{ _self.m(n - 1) }}{% endif %}{% endmacro %}{{ _self.m(n) }}", ["Page:1:", "without a loop"], n: u8 = 40);
}

#[test]
fn a_computed_name_chooses_among_its_matches() {
    renders!("{% include 'parts/' ~ kind ~ '.twig' %}", "round 2", kind: &'static str = "round", size: u8 = 2);
    fails!("{% include 'parts/' ~ kind ~ '.twig' %}", ["Page:1:4", "parts/oval.twig"], kind: &'static str = "oval", size: u8 = 2);
    renders!("{% include 'parts/' ~ kind ~ '.twig' ignore missing %}", "", kind: &'static str = "../node", size: u8 = 2);
    renders!("{% extends bare ? 'parts/round.twig' : 'layout.twig' %}{% block body %}b{% endblock %}", "<t>b</t>", bare: bool = false, size: u8 = 2, title: char = 't');
    renders!("{% if false %}{% block a_1 %}one{% endblock %}{% block a_2 %}two{% endblock %}{% endif %}{{ block('a_' ~ n) }}", "two", n: u8 = 2);
}

#[test]
fn a_bare_name_chooses_among_dynamic() {
    #[derive(Template)]
    #[template(source = "{% include name %}", dirs = "tests/derive/templates", dynamic = ["parts/round.twig", "parts/square.twig"])]
    struct Page {
        name: &'static str,
        size: u8,
    }
    assert_eq!(Page { name: "parts/square.twig", size: 3 }.to_string(), "square 9");
    assert!(Page { name: "node.twig", size: 3 }.render().unwrap_err().to_string().contains("`dynamic`"));
}

#[derive(Template)]
#[template(source = "<b>{{ text }}</b>")]
struct Bold(#[template(flatten)] Words);

#[derive(Template)]
#[template(source = "<{{ text }}>", ext = "txt")]
struct Words {
    text: &'static str,
}

#[test]
fn a_template_in_a_field_prints_in_place() {
    renders!(
        "{{ a }}{% include a %}{{ b }}{{ c }}{{ a|length }}",
        "<b>&amp;</b><b>&amp;</b><b>x</b>&lt;&amp;&gt;12",
        a: Bold = Bold(Words { text: "&" }),
        b: Option<Box<dyn Template>> = Some(Box::new(Bold(Words { text: "x" }))),
        c: Words = Words { text: "&" },
    );
}

#[cfg(feature = "interpreter")]
#[test]
fn the_interpreter_takes_what_only_exists_at_run_time() {
    fn shout(text: &str, times: usize) -> String {
        text.to_uppercase().repeat(times)
    }
    #[derive(Template)]
    #[template(source = "{{ include(template_from_string(text), sandboxed = boxed) }}")]
    #[template(filters(shout = shout), sandbox(filters = ["escape"]))]
    struct Page {
        text: &'static str,
        boxed: bool,
        node: Node,
    }
    let render =
        |text, boxed| Page { text, boxed, node: tree() }.render().map_err(|error| (error.kind(), error.to_string()));
    assert_eq!(render("{{ '<a'|shout(2) }}{{ boxed }}", false).unwrap(), "&lt;A&lt;A");
    assert_eq!(render("{{ 'a'|shout(2) }}", true).unwrap_err().0, twig::ErrorKind::Security);
    assert!(render("{{ node.name }}", false).unwrap_err().1.contains("Serialize"));
}

#[cfg(feature = "interpreter")]
#[test]
fn the_sandbox_tag_holds_a_file_to_its_lists() {
    #[derive(Template)]
    #[template(source = "{% sandbox %}{% include 'parts/' ~ kind ~ '.twig' %}{% endsandbox %}")]
    #[template(dirs = "tests/derive/templates", sandbox(max_output = 7))]
    struct Page {
        kind: &'static str,
        size: u8,
    }
    assert_eq!(Page { kind: "round", size: 2 }.render().unwrap(), "round 2");
    let error = Page { kind: "square", size: 2 }.render().unwrap_err();
    assert_eq!((error.kind(), error.name()), (twig::ErrorKind::Security, Some("parts/square.twig")));
}
