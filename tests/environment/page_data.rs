//! Globals and needs that come from the data of a render.

use std::collections::BTreeMap;

use chrono::{DateTime, NaiveDate, Utc};
use serde_json::json;
use twig::environment::{Callable, Date};
use twig::{Environment, Value};

use crate::{failure, folder, headline, render, save};

fn configured(test: &str, text: &str) -> Environment {
    let file = folder(test).join("twig.toml");
    save(file.clone(), text);
    Environment::from_config(file).unwrap()
}

#[test]
fn a_global_without_a_path_comes_from_each_render() {
    let env = configured("page_globals", "[globals]\napp = {}");
    let text = "{% macro m() %}{{ app ?? 'none' }} {{ other ?? 'hidden' }}{% endmacro %}{{ _self.m() }}";
    let with = |data| env.inline("page.twig", text).render(&data).unwrap();
    assert_eq!(with(json!({"app": "a", "other": 1})), "a hidden");
    assert_eq!(with(json!({})), "none hidden");
}

#[test]
fn a_closure_gets_what_it_needs_from_the_data() {
    let mut env = configured("needs", "functions.may.needs = ['app', 'site']\nfilters.say.needs = 'app'");
    env.add_global("site", "S");
    env.add_function("may", |app: &str, site: &str, right: &str| format!("{app}{site}{right}"));
    env.add_filter("say", Callable::new(|app: &str, text: &str| format!("<{app}{text}>")).safe("html"));
    let text = "{% set app = 'local' %}{{ may('r') }}{{ 't'|say }}";
    assert_eq!(env.inline("page.twig", text).render(&json!({"app": "a"})).unwrap(), "aSr<at>");
    assert_eq!(
        headline(&env.inline("page.twig", text).render(&()).unwrap_err()),
        "page.twig:1:27: the function `may` needs `app`, which this page does not have"
    );
}

#[test]
fn closures_take_maps_and_dates() {
    let mut env = Environment::new();
    env.add_function("query", |pairs: BTreeMap<String, u8>| format!("{pairs:?}").replace('"', ""));
    env.add_filter("next", |time: DateTime<Utc>| time + chrono::Days::new(1));
    env.add_filter("day", |day: NaiveDate| day.to_string());
    env.add_filter("stamp", |date: Date| date.timestamp());
    env.add_filter("zoned", |value: &Value| value.as_date().and_then(|date| Some(date.to_chrono()?.to_string())));
    assert_eq!(render(&env, "{{ query({b: 2, a: '1'}) }}"), "{a: 1, b: 2}");
    assert_eq!(render(&env, "{{ date(0)|next|stamp }} {{ '2020-01-01T23:30-02:00'|day }}"), "86400 2020-01-01");
    assert_eq!(render(&env, "{{ date(0, '+02:00')|zoned }}|{{ 'text'|zoned }}"), "1970-01-01 02:00:00 +02:00|");
    assert_eq!(failure(&env, "{{ null|day }}"), "page.twig:1:9: this argument must be a `Date`, and null is not one");
    assert!(failure(&env, "{{ date(9000000000000000)|day }}").contains("beyond the years that chrono holds"));
}
