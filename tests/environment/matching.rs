//! The `match` tag, on enums as serde gives them.

use serde::Serialize;
use serde_json::json;
use twig::environment::Policy;
use twig::environment::syntax::ast::NodeKind;
use twig::{Environment, Value};
use twig_core::interpret::bridge::Bridge;
use twig_core::runtime::output::Output;
use twig_core::runtime::{Context, Key};

use crate::{failure, folder, headline, render, save};

#[derive(Serialize)]
enum Entry {
    Note(&'static str),
    Link { url: &'static str, title: &'static str },
    Moved(u8, u8, u8),
    Pinned(Box<Entry>),
    Draft,
}

fn page(arms: &str) -> String {
    format!("{{% for e in all %}}[{{% match e %}}{arms}{{% endmatch %}}]{{% endfor %}}")
}

fn matched(arms: &str, all: impl Serialize) -> String {
    let data = std::collections::HashMap::from([("all", all)]);
    Environment::new().inline("page.twig", &page(arms)).render(&data).unwrap_or_else(|error| headline(&error))
}

/// What a page prints once its logic has been edited.
fn reloaded(test: &str, arms: &str, all: impl Serialize) -> String {
    let dir = folder(test);
    save(dir.join("templates/page"), &page(arms));
    let bridge = Bridge::reloading(dir.to_str().unwrap(), "", "", &[], &[], &[], |_| {}).unwrap();
    let variables = [(Key::from("all"), Value::from_serialize(&all).unwrap())].into_iter().collect();
    let variables = crate::bridge::handover(variables);
    let mut out = Output::capture();
    match bridge.include("page".into(), variables, false, false, &Context::DEFAULT, &mut out) {
        Ok(()) => out.into_string().unwrap(),
        Err(error) => error.message().to_owned(),
    }
}

#[test]
fn each_kind_of_variant_gives_its_fields() {
    let all = [
        Entry::Note("<long>"),
        Entry::Note("a"),
        Entry::Link { url: "/", title: "Home" },
        Entry::Moved(1, 2, 3),
        Entry::Pinned(Box::new(Entry::Draft)),
        Entry::Pinned(Box::new(Entry::Note("b"))),
        Entry::Draft,
    ];
    let arms = "{% when Note(t) if t|length > 3 %}{{ t }}…{% when Note(t) | Pinned(Note(t)) %}{{ t }}\
                {% when Link { url: href, .. } %}{{ href }}{% when Moved(a, .., c) %}{{ a + c }}\
                {% when Entry::Draft %}draft{% else %}other";
    let expected = "[&lt;long&gt;…][a][/][4][other][b][draft]";
    assert_eq!(matched(arms, &all), expected);
    assert_eq!(matched(arms, serde_json::to_value(&all).unwrap()), expected);
    assert_eq!(reloaded("match-kinds", arms, &all), expected);
}

#[test]
fn options_results_tuples_and_literals() {
    assert_eq!(
        matched("{% when Some(0) %}zero{% when Some(n) %}{{ n }}{% when None %}-", [Some(0), Some(2), None]),
        "[zero][2][-]"
    );
    assert_eq!(matched("{% when Ok(n) %}{{ n + 1 }}{% when Err(e) %}{{ e }}", [Ok(1), Err("no")]), "[2][no]");
    assert_eq!(
        matched("{% when (-1 | 1, true) %}a{% when (_, b) %}{{ b ? 'b' : 'c' }}", [(-1, true), (2, true), (1, false)]),
        "[a][b][c]"
    );
    assert_eq!(
        matched("{% when [] %}-{% when [a] %}{{ a }}{% when [.., z] %}{{ z }}", json!([[], [1], [1, 2, 3]])),
        "[-][1][3]"
    );
    let loose = json!([1, "1", 1.0, true, null, "", 0.5]);
    let arms = "{% when 1 %}n{% when '1' %}s{% when true %}b{% when null %}-{% when 0.5 %}f{% else %}?";
    assert_eq!(matched(arms, loose), "[n][s][n][b][-][?][f]");
    assert_eq!(render(&Environment::new(), "{% match (1, 'a') %}{% when (n, 'a') %}{{ n }}{% endmatch %}"), "1");
}

#[test]
fn a_binding_lasts_for_its_arm_and_an_assignment_goes_on() {
    let text = "{% set a = 'outer' %}{% match [1, 2] %}{% when [a, b] if a > b %}{% when [a, _] %}\
                {% set c = a %}{{ include(template_from_string('{{ a }}{{ b ?? 0 }}')) }}{% endmatch %} {{ a }} {{ c }} {{ b ?? 0 }}";
    assert_eq!(render(&Environment::new(), text), "10 outer 1 0");
}

#[test]
fn data_that_cannot_fit_is_an_error() {
    assert_eq!(matched("{% when Note(_) %}", [Entry::Draft]), "page.twig:1:29: no arm of this `match` fits `Draft`");
    let link = [Entry::Link { url: "/", title: "" }];
    assert_eq!(matched("{% when Link { titel } %}", link), "page.twig:1:48: the variant `Link` has no field `titel`");
    assert!(matched("{% when Draft(a) %}", [Entry::Draft]).ends_with("the variant `Draft` holds no data"));
    assert!(matched("{% when Moved(a, b) %}", [Entry::Moved(1, 2, 3)]).ends_with("the variant `Moved` has 3"));
    for tagged in [json!([{"type": "Draft"}]), json!([{"is": "draft", "id": 1}])] {
        assert!(matched("{% when Draft %}{% else %}", tagged).ends_with("whether a mapping is the variant `Draft`"));
    }
}

#[test]
fn reloading_matches_as_the_build_does_or_says_why_not() {
    #[derive(Serialize)]
    #[serde(rename_all = "kebab-case", rename_all_fields = "camelCase")]
    enum Renamed {
        InReview { due_on: u8 },
    }
    #[derive(Serialize)]
    #[serde(tag = "state")]
    enum Inside {
        Draft,
    }
    #[derive(Serialize)]
    #[serde(untagged)]
    enum Bare {
        Note(&'static str),
    }
    #[derive(Serialize)]
    enum Border {
        None,
    }
    let arms = "{% when InReview { due_on } %}{{ due_on }}{% when Draft %}{% else %}";
    assert_eq!(reloaded("match-renamed", arms, [Renamed::InReview { due_on: 3 }]), "[3]");
    assert_eq!(
        reloaded("match-inside", arms, [Inside::Draft]),
        "cannot tell whether a mapping is the variant `InReview`"
    );
    assert_eq!(
        reloaded("match-bare", arms, [Bare::Note("Draft")]),
        "cannot tell whether a string is the variant `InReview`"
    );
    assert_eq!(reloaded("match-own-none", "{% when Border::None %}-", [Border::None]), "[-]");
    assert!(reloaded("match-none", "{% when None %}{% else %}", [Border::None]).contains("this enum's own `None`"));
    let nested = reloaded("match-nested", "{% when None %}{% when Some(None) %}{% else %}", [Some(None::<u8>)]);
    assert_eq!(nested, "serde writes `None` and `Some(None)` alike");
}

#[test]
fn the_sandbox_asks_for_the_tag() {
    let text = "{% match 1 %}{% when n %}{{ n }}{% endmatch %}";
    let mut env = Environment::new();
    env.set_sandboxed(true);
    assert_eq!(failure(&env, text), "page.twig:1:4: the sandbox does not allow the tag `match`");
    env.set_policy(Policy::new().tags(["match"]));
    assert_eq!(render(&env, text), "1");
}

#[test]
fn the_users_own_match_and_when_win() {
    let mut env = Environment::new();
    env.add_tag_parser("when", |parser, _| parser.body_until("endwhen").map(NodeKind::Group));
    assert_eq!(render(&env, "{% when %}a{% endwhen %}{% match 1 %}{% when 1 %}b{% endmatch %}"), "ab");
    env.add_tag_parser("match", |parser, _| parser.body_until("endmatch").map(NodeKind::Group));
    assert_eq!(render(&env, "{% match %}a{% when %}b{% endwhen %}{% endmatch %}"), "ab");
}
