//! Each short cut of a filter on text, against its general path or a plain version, on random input.

use fastrand::Rng;

use super::{case, json, lists, sprintf, text, url};
use crate::runtime::{Array, Collector, Context, Scalar, Sink, Value, escape};
use crate::{Result, Strategy};

const CX: &Context = &Context::DEFAULT;

fn written(write: impl FnOnce(&mut dyn Sink) -> Result<()>) -> String {
    let mut out = Collector::new(CX, String::new());
    write(&mut out).unwrap();
    out.finish()
}

fn any_text(random: &mut Rng, longest: usize) -> String {
    let letters = ['a', 'b', 'Z', '7', ' ', '\t', '\0', '\x1b', '!', '~', '/', '<', '"', '\\', 'é', 'ß', 'İ', '😀'];
    let variety = [2, 14, letters.len()][random.usize(..3)];
    (0..random.usize(..=longest)).map(|_| letters[random.usize(..variety)]).collect()
}

fn for_texts(check: impl Fn(&str, &mut Rng)) {
    let random = &mut Rng::with_seed(1);
    (0..3000).for_each(|turn| check(&any_text(random, [4, 30, 30, 700][turn % 4]), random));
}

#[test]
fn upper_and_lower() {
    for_texts(|text, _| {
        let upper: String = text.chars().flat_map(char::to_uppercase).collect();
        let lower: String = text.chars().flat_map(char::to_lowercase).collect();
        assert_eq!(written(|out| case::upper(out, CX, Scalar::Text(text))), upper);
        assert_eq!(written(|out| case::lower(out, CX, Scalar::Text(text))), lower);
    });
}

#[test]
fn trim_and_slice() {
    for_texts(|text, random| {
        let (both, [start, count]) = (Scalar::Text("both"), [random.i64(0..2), random.i64(-3..40)].map(Scalar::Int));
        let general = text::trimmed_by_any(CX, text, Scalar::Null, both).unwrap();
        assert_eq!(text::trimmed(CX, text, Scalar::Null, both).unwrap(), general);
        let general = lists::slice_anywhere(text, start, count, CX).unwrap();
        assert_eq!(lists::slice_text(text, start, count, CX).unwrap(), general);
    });
}

#[test]
fn replace() {
    for_texts(|text, random| {
        let mut pairs = Array::new();
        for _ in 0..random.u8(..6) {
            let key = any_text(random, 3) + ["a", "é"][random.usize(..2)];
            pairs.insert(key.as_str().into(), Value::from(any_text(random, 3)));
        }
        let general = written(|out| text::replace_many(out, CX, Scalar::Text(text), &pairs));
        assert_eq!(written(|out| text::replace(out, CX, Scalar::Text(text), Value::from(pairs).as_scalar())), general);
    });
}

#[test]
fn format() {
    for_texts(|text, random| {
        let (whole, places) = (random.i64(..) >> random.u32(..64), random.u8(..5));
        let float = (whole >> 20) as f64 / [1.0, 8.0, 1000.0, 1e4, 777.0][random.usize(..5)];
        let values = [Scalar::Text(text), Scalar::Int(whole), Scalar::Float(float)];
        let formatted = |format: &str| written(|out| sprintf::format(out, CX, Scalar::Text(format), &values));
        assert_eq!(formatted(&format!("%s é %d%%%.{places}f")), formatted(&format!("%1$s é %2$d%%%3$.{places}f")));
    });
}

#[test]
fn url_encode() {
    for_texts(|text, _| {
        let escaped = written(|out| escape::write(out, text, Strategy::Url));
        assert_eq!(written(|out| url::url_encode(out, CX, Scalar::Text(text))), escaped);
    });
}

#[test]
fn json_encode() {
    for_texts(|text, _| {
        let spelled = |c: char| match c {
            '"' | '\\' | '/' => format!("\\{c}"),
            '\t' => r"\t".to_owned(),
            '<' => r"\u003C".to_owned(),
            ' '..='~' => c.to_string(),
            _ => c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect(),
        };
        let encoded = json::json_encode(CX, Scalar::Text(text), Scalar::Int(1), Scalar::Int(512)).unwrap();
        assert_eq!(encoded.as_str().unwrap(), format!("\"{}\"", text.chars().map(spelled).collect::<String>()));
    });
}
