//! `url_encode`.

use super::encoding::raw_bytes;
use crate::Result;
use crate::runtime::value::deeper;
use crate::runtime::{Array, Chunks, Context, Scalar, Sink, Value};

/// The `url_encode` filter: one component of a URL, or a query string for an array.
pub fn url_encode(out: &mut dyn Sink, cx: &Context, value: Scalar) -> Result<()> {
    let mut out = Chunks::new(out);
    match value {
        Scalar::Array(array) => Query { out: &mut out, cx, started: false }.write(array, None, 0)?,
        _ => percent_encode(&mut out, cx, value)?,
    }
    out.flush()
}

fn percent_encode(out: &mut Chunks, cx: &Context, value: Scalar) -> Result<()> {
    let hex = |digit: u8| b"0123456789ABCDEF"[usize::from(digit)];
    let encode = |byte: u8| match byte {
        b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'-' | b'.' | b'_' | b'~' => out.push_ascii(byte),
        _ => [b'%', hex(byte >> 4), hex(byte & 15)].into_iter().try_for_each(|byte| out.push_ascii(byte)),
    };
    value.read(cx, |text| cx.work(text.len() / 4).and_then(|()| raw_bytes(text).try_for_each(encode)))
}

/// The keys that lead to a value, last first.
struct Path<'a> {
    key: Scalar<'a>,
    parent: Option<&'a Path<'a>>,
}

struct Query<'a, 'o> {
    out: &'a mut Chunks<'o>,
    cx: &'a Context<'a>,
    started: bool,
}

impl Query<'_, '_> {
    fn write(&mut self, array: &Array<Value>, parent: Option<&Path>, depth: usize) -> Result<()> {
        let depth = deeper(depth)?;
        self.cx.work(array.len())?;
        for (key, value) in array.iter() {
            let path = Path { key, parent };
            let value = value.as_scalar();
            match (value, value.items()) {
                (_, Some(items)) => self.write(&items, Some(&path), depth)?,
                (Scalar::Null | Scalar::Date(_), _) => {}
                (Scalar::Bool(value), _) => self.write_pair(&path, Scalar::Int(value.into()))?,
                _ => self.write_pair(&path, value)?,
            }
        }
        Ok(())
    }

    fn write_pair(&mut self, path: &Path, value: Scalar) -> Result<()> {
        if std::mem::replace(&mut self.started, true) {
            self.out.push_char('&')?;
        }
        self.write_path(path)?;
        self.out.push_char('=')?;
        percent_encode(self.out, self.cx, value)
    }

    fn write_path(&mut self, path: &Path) -> Result<()> {
        let Some(parent) = path.parent else { return percent_encode(self.out, self.cx, path.key) };
        self.write_path(parent)?;
        self.out.push("%5B")?;
        percent_encode(self.out, self.cx, path.key)?;
        self.out.push("%5D")
    }
}
