//! `dump`, in the format of PHP's `var_dump`.

use crate::Result;
use crate::runtime::value::{deeper, exact_float_text, int_text};
use crate::runtime::{Array, Context, Key, Scalar, Sink, Value};

/// The `dump` function. It prints nothing unless `debug` is on.
pub fn dump(out: &mut dyn Sink, cx: &Context, values: &[Scalar]) -> Result<()> {
    if !cx.settings.debug {
        return Ok(());
    }
    let mut dumper = Dumper { out, cx };
    values.iter().try_for_each(|&value| dumper.value(value, 0))
}

struct Dumper<'a> {
    out: &'a mut dyn Sink,
    cx: &'a Context<'a>,
}

impl Dumper<'_> {
    fn line(&mut self, depth: usize, parts: &[&str]) -> Result<()> {
        self.cx.work(1 + depth)?;
        (0..depth).try_for_each(|_| self.out.push("  "))?;
        parts.iter().try_for_each(|part| self.out.push(part))?;
        self.out.push("\n")
    }

    fn value(&mut self, value: Scalar, depth: usize) -> Result<()> {
        match value {
            Scalar::Null => self.line(depth, &["NULL"]),
            Scalar::Bool(value) => self.line(depth, &[if value { "bool(true)" } else { "bool(false)" }]),
            Scalar::Int(_) | Scalar::UInt(_) => self.line(depth, &["int(", &value.text(self.cx)?, ")"]),
            Scalar::Float(value) => self.line(depth, &["float(", &exact_float_text(value), ")"]),
            Scalar::Text(text) | Scalar::Markup(text, _) => {
                self.line(depth, &["string(", &int_text(text.len() as i64), ") \"", text, "\""])
            }
            Scalar::Array(array) => self.entries("array", array, depth),
            Scalar::Date(date) => {
                let properties = date.properties().into_iter().map(|(name, value)| (Key::from(name), value)).collect();
                self.entries("object(DateTime) ", &properties, depth)
            }
            // An object's `Debug` could show what the sandbox hides.
            Scalar::Object(object) => {
                self.entries(&format!("object({}) ", object.type_name()), &value.items().unwrap_or_default(), depth)
            }
        }
    }

    fn entries(&mut self, heading: &str, array: &Array<Value>, depth: usize) -> Result<()> {
        let inner = deeper(depth)?;
        self.line(depth, &[heading, "(", &int_text(array.len() as i64), ") {"])?;
        for (key, value) in array.iter() {
            let quote = if let Scalar::Text(_) = key { "\"" } else { "" };
            self.line(inner, &["[", quote, &key.text(self.cx)?, quote, "]=>"])?;
            self.value(value.as_scalar(), inner)?;
        }
        self.line(depth, &["}"])
    }
}
