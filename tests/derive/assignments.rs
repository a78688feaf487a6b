//! Assignments inside expressions, and the other newer forms, on types that cannot be serialized.

use twig::{Markup, Template};

use crate::{User, renders, users};

pub enum Suit {
    Clubs,
    Hearts,
}

impl Suit {
    fn label(&self) -> &str {
        match self {
            Self::Clubs => "clubs",
            Self::Hearts => "hearts",
        }
    }
}

#[derive(Template)]
#[template(
    source = "{% do [user, score] = best %}{% do [first, , third, fourth] = all %}{% do {name, age: years} = first %}\
    {{ user.name }} {{ score + 1 }} {{ name }}{{ years }} {{ third.name }} {{ fourth.name ?? '-' }} \
    {% for pair in pairs %}{% do [label, count] = pair %}{{ label }}{{ count }}{% endfor %}"
)]
struct Unpacked {
    best: (User, u32),
    all: Vec<User>,
    pairs: Vec<(String, i64)>,
}

#[test]
fn destructuring_keeps_the_types_of_the_parts() {
    let page = Unpacked { best: (users().remove(1), 9), all: users(), pairs: vec![("a".into(), 1), ("b".into(), 2)] };
    assert_eq!(page.render().unwrap(), "A&amp;a 10 Cy41 Bo - a1b2");
}

#[test]
fn destructuring_works_on_types_that_were_not_read() {
    renders!("{% do [a, b] = all %}{% do {name} = b %}{{ a.age }}{{ name }}", "41A&amp;a", all: Vec<User> = users());
    renders!("{% do [a, b] = pair %}{{ a }}{{ b }}", "1x", pair: (i64, &'static str) = (1, "x"));
}

#[derive(Template)]
#[template(source = "{% if (minor = all|find(u => u.age < 18)) %}{{ minor.name }}{% endif %} \
    {% if (old = all|find(u => u.age > 99)) %}{% elseif (old = all|first) and (years = old.age) %}{{ old.name }}{{ years }}{% endif %} \
    {% set label = u => u.nick ?? u.name %}{% for u in all %}{{ label|invoke(u) }}{% endfor %}")]
struct Found {
    all: Vec<User>,
}

#[test]
fn an_assigned_value_and_an_argument_of_invoke_keep_their_type() {
    assert_eq!(Found { all: users() }.render().unwrap(), "A&amp;a Cy41 CyaceBo");
}

#[derive(Template)]
#[template(source = "{{ [zero is true, some is true, user is true, nobody is true, all is true]|json_encode }}")]
struct Truths {
    zero: Markup<&'static str>,
    some: Markup<String>,
    user: User,
    nobody: Option<User>,
    all: Vec<User>,
}

#[test]
fn the_true_test_reads_markup_as_text() {
    let page =
        Truths { zero: Markup("0"), some: Markup("1".into()), user: users().remove(0), nobody: None, all: vec![] };
    assert_eq!(page.render().unwrap(), "[false,true,true,false,false]");
}

#[derive(Template)]
#[template(source = "{% for suit in enum_cases('crate::assignments::Suit') %}{{ suit.label }} {% endfor %}")]
struct Suits;

#[test]
fn enum_cases_lists_the_variants() {
    assert_eq!(Suits.render().unwrap(), "clubs hearts ");
}
