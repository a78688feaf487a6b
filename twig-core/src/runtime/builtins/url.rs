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

/// How each byte is written, and in how many bytes.
static SPELLINGS: [[u8; 4]; 256] = {
    let (mut table, mut byte, hex) = ([[0; 4]; 256], 0, b"0123456789ABCDEF");
    while byte < 256 {
        table[byte] = match byte as u8 {
            kept @ (b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'-' | b'.' | b'_' | b'~') => [kept, 0, 0, 1],
            _ => [b'%', hex[byte >> 4], hex[byte & 15], 3],
        };
        byte += 1;
    }
    table
};

fn percent_encode(out: &mut Chunks, cx: &Context, value: Scalar) -> Result<()> {
    value.read(cx, |text| {
        cx.work(text.len() / 4)?;
        if text.is_ascii() {
            return out.push_spelled(text.as_bytes(), &SPELLINGS);
        }
        raw_bytes(text).try_for_each(|byte| out.push_spelled(&[byte], &SPELLINGS))
    })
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
