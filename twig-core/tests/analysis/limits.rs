use twig_core::analyze::Options;
use twig_core::syntax::{Dialect, MAX_DEPTH, MAX_NESTING};

use crate::analysed;

/// Each way to nest: what comes before the innermost value, and what comes after it.
const NESTINGS: [(&str, &str); 12] = [
    ("(", ")"),
    ("[", "]"),
    ("{a: ", "}"),
    ("max(", ")"),
    ("a|default(", ")"),
    ("a.b(", ")"),
    ("\"x#{", "}\""),
    ("not ", ""),
    ("a ** ", ""),
    ("a ? 1 : ", ""),
    ("a => ", ""),
    ("a is same as(", ")"),
];
const TAGS: [(&str, &str); 4] = [
    ("{% if a %}", "{% endif %}"),
    ("{% for a in b %}", "{% endfor %}"),
    ("{% apply nl2br %}", "{% endapply %}"),
    ("{% macro a() %}", "{% endmacro %}"),
];
const LINKS: [&str; 7] = [" + a", " or a", ".b", "[0]", "|nl2br", " is odd", " is same as a"];

/// The first error, on a stack of 1 MiB: half of what a thread gets by default.
fn fault(text: String) -> Option<String> {
    let mut options = Options::default();
    options.syntax.dialect = Dialect::V09;
    let run = move || analysed(&text, &options).err().map(|errors| errors[0].message().to_owned());
    std::thread::Builder::new().stack_size(1 << 20).spawn(run).unwrap().join().unwrap()
}

fn nested(depth: usize) -> impl Iterator<Item = String> {
    let wrap =
        move |(open, close): (&str, &str), inner: &str| [&open.repeat(depth), inner, &close.repeat(depth)].concat();
    let expressions = NESTINGS.into_iter().map(move |pair| format!("{{{{ {} }}}}", wrap(pair, "a")));
    expressions.chain(TAGS.into_iter().map(move |pair| wrap(pair, "a")))
}

fn chained(length: usize) -> impl Iterator<Item = String> {
    LINKS.into_iter().map(move |link| format!("{{{{ a{} }}}}", link.repeat(length)))
}

#[test]
fn all_up_to_the_limits_is_accepted() {
    for text in nested(MAX_NESTING - 1).chain(chained(MAX_DEPTH - 2)) {
        assert_eq!(fault(text.clone()), None, "{text}");
    }
}

#[test]
fn all_past_them_is_refused() {
    for text in nested(20_000) {
        assert_eq!(fault(text).unwrap(), "tags and brackets are nested more than 100 deep");
    }
    for text in chained(20_000) {
        assert!(fault(text).unwrap().contains("more than 250 operators"));
    }
    assert!(fault(format!("{{% apply e{} %}}{{% endapply %}}", "|e".repeat(20_000))).is_some());
}

#[test]
fn flat_forms_have_no_limit() {
    assert_eq!(fault(format!("{{{{ a{} }}}}", " ~ a".repeat(20_000))), None);
    assert_eq!(fault(format!("{{% if a %}}{}{{% endif %}}", "{% elseif a %}".repeat(20_000))), None);
}

#[test]
fn forms_that_copy_an_operand_cannot_double_for_ever() {
    for (open, close) in [("block(", ") ?? 1"), ("range(...", ")"), ("1 < (", ") < 2")] {
        let text = format!("{{{{ {}a{} }}}}", open.repeat(40), close.repeat(40));
        assert_eq!(fault(text).unwrap(), "this expression is too intricate");
        assert_eq!(fault(format!("{{{{ {open}{open}a{close}{close} }}}}").repeat(100)), None);
    }
}

#[test]
fn any_mix_of_pieces_is_accepted_or_placed() {
    let pieces = "{{ }} {% %} {# #} - ~ ' \" #{ } { ( ) [ ] \\ é a 1 . , : ? | = => ... if endif for in is not raw endraw \n block";
    let pieces: Vec<&str> = pieces.split(' ').chain([" ", "{{ a", "\u{a0}"]).collect();
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..20_000 {
        let text: String = (0..random.usize(1..12)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let errors = analysed(&text, &Options::default()).err().unwrap_or_default();
        assert!(errors.iter().all(|error| error.line().is_some()), "{text}");
    }
}
