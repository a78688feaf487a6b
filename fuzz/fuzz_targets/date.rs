//! Reads `date|change|format|zone`. Nothing panics, and a date that was read is read back from its own text.
#![no_main]

use twig_core::runtime::builtins::dates;
use twig_core::runtime::value::access::{How, attribute};
use twig_core::runtime::{Collector, Context, Scalar};

const CX: &Context = &Context::DEFAULT;

fn print(value: Scalar, format: &str, zone: Scalar) -> Option<String> {
    let mut out = Collector::new(CX, String::new());
    dates::format(&mut out, CX, value, Scalar::Text(format), zone).ok().map(|()| out.finish())
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut parts = text.split('|');
    let [date, change, format] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let zone = parts.next().map_or(Scalar::Bool(false), Scalar::Text);
    let Ok(date) = dates::date(CX, Scalar::Text(date), zone) else { return };
    print(date.as_scalar(), format, zone);

    let in_utc = print(date.as_scalar(), r"x-m-d\TH:i:s.uP", Scalar::Null).unwrap();
    assert_eq!(print(Scalar::Text(&in_utc), "U u", Scalar::Null), print(date.as_scalar(), "U u", Scalar::Null));

    let Ok(changed) = dates::modify(CX, date.as_scalar(), Scalar::Text(change)) else { return };
    print(changed.as_scalar(), format, zone);
    if let Ok(Some(difference)) = attribute(CX, date.as_scalar(), Scalar::Text("diff"), How::Call(&[changed])) {
        print(difference.as_scalar(), format, Scalar::Null);
    }
});
