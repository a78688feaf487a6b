//! Reads the binary catalogs that `msgfmt` writes.

use super::catalog::fault;
use super::{Catalog, charset};
use crate::Result;

const SIGNATURE: u32 = 0x9504_12de;

// Where the fields of the file's header are.
const REVISION: usize = 4;
const COUNT: usize = 8;
const ORIGINALS: usize = 12;
const TRANSLATIONS: usize = 16;

/// Entries may share their bytes, so a small file could otherwise fill the memory.
const MAX_EXPANSION: usize = 4;

pub fn has_signature(bytes: &[u8]) -> bool {
    bytes.starts_with(&SIGNATURE.to_le_bytes()) || bytes.starts_with(&SIGNATURE.to_be_bytes())
}

pub fn read(name: &str, bytes: &[u8]) -> Result<Catalog> {
    File(bytes).catalog().map_err(|error| {
        let named = fault(format!("cannot read the catalog `{name}`: {}", error.message()));
        error.remarks().fold(named, |named, (_, help)| named.with_help(help))
    })
}

struct File<'a>(&'a [u8]);

impl<'a> File<'a> {
    fn catalog(&self) -> Result<Catalog> {
        if !has_signature(self.0) {
            return Err(fault("it is not a `.mo` file"));
        }
        if self.number(REVISION)? >> 16 > 1 {
            return Err(fault("it is in an unknown revision of the `.mo` format"));
        }
        let entry = |index| Ok((self.string(ORIGINALS, index)?, self.string(TRANSLATIONS, index)?));
        let entries = (0..self.number(COUNT)?).map(entry).collect::<Result<Vec<_>>>()?;
        let size = entries.iter().fold(0, |size, (key, forms)| (key.len() + forms.len()).saturating_add(size));
        if size / MAX_EXPANSION > self.0.len() {
            return Err(fault("its entries overlap"));
        }
        let header = entries.iter().find(|(key, _)| key.is_empty()).map(|(_, text)| String::from_utf8_lossy(text));
        let charset = charset::named_in(header.as_deref().unwrap_or_default());
        let mut catalog = Catalog::default();
        for (original, forms) in entries.into_iter().filter(|(key, _)| !key.is_empty()) {
            let singular = original.split(|&byte| byte == 0).next().unwrap_or_default();
            catalog.insert(&charset::decode(singular, charset)?, &charset::decode(forms, charset)?);
        }
        catalog.read_rule(header.as_deref().unwrap_or_default())?;
        Ok(catalog)
    }

    /// A string from the table whose place is in the header's field `table`.
    fn string(&self, table: usize, index: usize) -> Result<&'a [u8]> {
        let row = self.number(table)?.saturating_add(index.saturating_mul(8));
        self.slice(self.number(row.saturating_add(4))?, self.number(row)?)
    }

    fn number(&self, at: usize) -> Result<usize> {
        let bytes = self.slice(at, 4)?.try_into().unwrap_or_default();
        let is_little_endian = self.0.starts_with(&SIGNATURE.to_le_bytes());
        Ok(if is_little_endian { u32::from_le_bytes(bytes) } else { u32::from_be_bytes(bytes) } as usize)
    }

    fn slice(&self, at: usize, length: usize) -> Result<&'a [u8]> {
        self.0.get(at..at.saturating_add(length)).ok_or_else(|| fault("it is cut short"))
    }
}
