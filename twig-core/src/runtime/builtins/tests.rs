//! What `tests/cases` cannot show: the limits, objects, and the few answers that are not PHP's.

use std::cell::Cell;

use super::*;
use crate::runtime::{Collector, Context, Guard, Object, SafeFor, Scalar, Sink, Value};
use crate::{Error, Result};

const NULL: Scalar = Scalar::Null;

/// Allows a little memory and work, and nothing of any object.
struct Strict {
    budget: Cell<usize>,
}

impl Guard for Strict {
    fn charge(&self, bytes: usize) -> Result<()> {
        self.budget.set(self.budget.get().checked_sub(bytes).ok_or_else(|| Error::runtime("limit"))?);
        Ok(())
    }

    fn work(&self, steps: usize) -> Result<()> {
        self.charge(steps)
    }

    fn allow_text(&self, _: &dyn Object) -> Result<()> {
        Err(Error::runtime("text"))
    }

    fn allow_property(&self, _: &dyn Object, _: &str) -> Result<()> {
        Err(Error::runtime("property"))
    }

    fn allow_method(&self, _: &dyn Object, _: &str) -> Result<()> {
        Err(Error::runtime("method"))
    }
}

/// The message that `run` fails with in a sandbox.
fn refusal<T>(run: impl FnOnce(&mut dyn Sink, &Context) -> Result<T>) -> String {
    let guard = Strict { budget: Cell::new(100_000) };
    let cx = Context { guard: Some(&guard), ..Context::DEFAULT };
    run(&mut Collector::new(&cx, String::new()), &cx)
        .map_or_else(|error| error.message().to_owned(), |_| "allowed".into())
}

fn printed(run: impl FnOnce(&mut dyn Sink, &Context) -> Result<()>) -> String {
    let mut out = Collector::new(&Context::DEFAULT, String::new());
    run(&mut out, &Context::DEFAULT).unwrap();
    out.finish()
}

#[derive(Debug)]
struct Secret;

impl Object for Secret {
    fn attribute(&self, _: &str) -> Result<Option<Value>> {
        Ok(Some("secret".into()))
    }

    fn text(&self) -> Option<String> {
        Some("secret".into())
    }
}

#[test]
fn sizes_from_arguments_are_charged_first() {
    let (list, huge) = (Value::from(vec![1]), Scalar::Int(900_000_000));
    assert_eq!(refusal(|_, cx| range::range(cx, 1.into(), huge, 1.into())), "limit");
    assert_eq!(refusal(|_, cx| lists::batch(cx, list.as_scalar(), huge, 0.into(), true.into())), "limit");
    assert_eq!(refusal(|out, cx| sprintf::format(out, cx, "%*d".into(), &[huge, huge])), "limit");
    assert_eq!(refusal(|out, cx| numbers::number_format(out, cx, 1.into(), huge, NULL, NULL)), "limit");
    assert!(range::range(&Context::DEFAULT, 1.into(), huge, 1.into()).unwrap_err().message().contains("1 GiB"));
}

#[test]
fn long_keys_are_charged_to_each_new_array() {
    let mapping = Value::mapping([("k".repeat(200_000), 1)]);
    let mapping = mapping.as_scalar();
    assert_eq!(refusal(|_, cx| lists::reverse(cx, mapping, false.into())), "limit");
    assert_eq!(refusal(|_, cx| lists::slice(cx, mapping, 0.into(), NULL, false.into())), "limit");
    assert_eq!(refusal(|_, cx| lists::merge(cx, mapping, &[mapping])), "limit");
}

#[test]
fn walking_a_doubled_array_is_charged() {
    let doubled = || (0..60).fold(Value::NULL, |inner, _| vec![inner.clone(), inner].into());
    let (a, b) = (doubled(), doubled());
    let (a, b) = (a.as_scalar(), b.as_scalar());
    assert_eq!(refusal(|_, cx| compare::equal(cx, a, b)), "limit");
    assert_eq!(refusal(|_, cx| compare::identical(cx, a, b)), "limit");
    assert_eq!(refusal(|_, cx| json::json_encode(cx, a, 0.into(), 512.into())), "limit");
    assert_eq!(refusal(|out, cx| url::url_encode(out, cx, a)), "limit");
}

#[test]
fn walking_a_very_deep_array_is_an_error() {
    let nested = || (0..100_000).fold(Value::NULL, |inner, _| vec![inner].into());
    let (a, b) = (nested(), nested());
    let (a, b) = (a.as_scalar(), b.as_scalar());
    for message in [
        refusal(|_, cx| compare::less(cx, a, b)),
        refusal(|_, cx| compare::identical(cx, a, b)),
        refusal(|_, cx| json::json_encode(cx, a, 0.into(), i64::MAX.into())),
        refusal(|out, cx| url::url_encode(out, cx, a)),
    ] {
        assert!(message.contains("512 levels"), "{message}");
    }
}

#[test]
fn no_built_in_goes_round_the_sandbox() {
    let object = Value::from_object(Secret);
    let (list, pairs) = (Value::from(vec![object.clone()]), Value::mapping([("a", object.clone())]));
    let (object, list) = (object.as_scalar(), list.as_scalar());
    assert_eq!(refusal(|_, cx| lists::column(cx, list, "name".into(), NULL)), "property");
    assert_eq!(refusal(|out, cx| lists::join(out, cx, list, "".into(), NULL)), "text");
    assert_eq!(refusal(|out, cx| text::replace(out, cx, "a".into(), pairs.as_scalar())), "text");
    assert_eq!(refusal(|out, cx| sprintf::format(out, cx, "%s".into(), &[object])), "text");
    assert_eq!(refusal(|out, cx| url::url_encode(out, cx, list)), "text");
    assert_eq!(refusal(|_, cx| json::json_encode(cx, list, 0.into(), 512.into())), "text");
    assert_eq!(refusal(|_, cx| predicates::contained(cx, "secret".into(), list)), "text");
    assert_eq!(refusal(|_, cx| lists::length(cx, object)), "text");
}

#[test]
fn the_quick_number_format_agrees_with_rounding_first() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..5000 {
        let size = 10i64.pow(random.u32(1..15));
        let (value, places) = (random.i64(1000..1000 + size) as f64 / 1000.0, random.usize(..4));
        let text = printed(|out, cx| numbers::number_format(out, cx, value.into(), places.into(), NULL, "".into()));
        assert_eq!(text, format!("{:.places$}", numbers::round_half_up(value, places as i64)), "{value}");
    }
}

#[test]
fn a_large_unsigned_integer_stays_exact_outside_arithmetic() {
    let (max, cx) = (Scalar::from(u64::MAX), &Context::DEFAULT);
    assert_eq!(
        printed(|out, cx| sprintf::format(out, cx, "%d %1$x".into(), &[max])),
        "18446744073709551615 ffffffffffffffff"
    );
    assert!(compare::greater(cx, max, Scalar::from(u64::MAX - 1)).unwrap());
}

#[test]
fn characters_are_never_cut_in_two() {
    assert_eq!(text::trimmed(&Context::DEFAULT, "éàè", "é".into(), "both".into()).unwrap(), "àè");
    assert_eq!(printed(|out, cx| sprintf::format(out, cx, "%.2s".into(), &["aé".into()])), "a\u{fffd}");
}

#[test]
fn markup_stays_markup_only_if_white_space_is_trimmed() {
    let trim = |value, mask| text::trim(&Context::DEFAULT, value, mask, "both".into()).unwrap();
    assert_eq!(trim(Scalar::Markup(" <b> ", SafeFor::All), NULL), Value::markup("<b>"));
    assert_eq!(trim(Scalar::Markup("<b>", SafeFor::All), ">".into()), "<b".into());
    assert_eq!(trim(Scalar::Text(" <b> "), NULL), "<b>".into());
}
