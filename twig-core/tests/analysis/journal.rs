//! Which edits of text leave the compiled escaping right.

use twig_core::analyze::contextual::{Given, Journal, Plan};
use twig_core::analyze::{Autoescape, Options};

use crate::analysed;

fn survives(compiled: &str, edited: &str) -> bool {
    let options = Options { autoescape: Autoescape::Contextual, ..Options::default() };
    let [compiled, edited] = [compiled, edited].map(|text| analysed(text, &options).unwrap());
    let plan = Plan::new(&compiled.body, &compiled.source, Given::default());
    let plans = [(std::ptr::from_ref(&compiled.body).addr(), &plan)];
    Journal::still_holds(&Journal::of(&[Some(&compiled)], plans.into_iter()), &[Some(&edited)])
}

#[test]
fn an_edit_that_moves_no_value_survives() {
    assert!(survives("<p>{{ a }}", "<h1 class='x'>\n{{ a }}</h1>"));
    assert!(survives("<script>f({{ a }})</script>", "<script>let b = [{{ a }}];</script>"));
    assert!(survives("<a href='/a?b={{ a }}'>", "<img src='#{{ a }}'>"));
}

#[test]
fn an_edit_that_moves_a_value_or_a_call_does_not() {
    assert!(!survives("<p>{{ a }}</p>", "<script>{{ a }}</script>"));
    assert!(!survives("<script>'{{ a }}'</script>", "<script>{{ a }}</script>"));
    assert!(!survives("<a href='/{{ a }}'>", "<a href='{{ a }}'>"));
    assert!(!survives("<p>{% include 'a' %}</p>", "<style>{% include 'a' %}</style>"));
    assert!(!survives("<p>{% if a %}<b>{% endif %}", "<p>{% if a %}<b {% endif %}"));
    assert!(!survives("<p>", "<script>"));
}
