//! From TOML to settings, and from a fault back to its place in the file.

use std::ops::Range;
use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::entry::{Entry, Fault, Setting, invalid};
use super::{Config, keys};
use crate::{Error, Result, Source, Span, load};

/// The file's text. One in a legacy code page is read with the `charset` that it names.
pub(super) fn read(path: &Path, name: &str) -> Result<String> {
    let bytes =
        std::fs::read(path).map_err(|cause| invalid(format!("cannot read `{name}`: {cause}")).with_cause(cause))?;
    let roughly = Source::new(name, String::from_utf8_lossy(&bytes));
    let (table, _) = DeTable::parse_recoverable(roughly.text());
    let charset = table.get_ref().get("charset").and_then(|value| value.get_ref().as_str());
    load::decode_data(&bytes, charset.unwrap_or("UTF-8"), name)
}

pub(super) fn apply(config: &mut Config, text: &str, name: &str, root: &Path) -> Result<()> {
    let source = Source::new(name, text.trim_start_matches('\u{feff}'));
    let table = DeTable::parse(source.text()).map_err(|error| {
        let range = error.span().unwrap_or_default();
        place(load::explain_slip(invalid(error.message().to_owned()), &source, range.start), &source, range)
    })?;
    let mut settings = settings(table.get_ref());
    // Other keys name the user's strategies, wherever in the file those are declared.
    settings.sort_by_key(|(key, _)| key != "escapers");
    for (key, value) in &settings {
        if let Err(fault) = keys::apply(config, &Entry::new(key, value), root) {
            let range = find(table.get_ref(), &fault).unwrap_or_default();
            return Err(place(fault.error, &source, range));
        }
    }
    Ok(())
}

impl Config {
    /// Where the configuration file names the Rust item at `path`, if it does.
    #[doc(hidden)]
    pub fn place_of(&self, path: &str) -> Option<(Source, Span)> {
        fn search(value: &Spanned<DeValue<'_>>, path: &str) -> Option<Range<usize>> {
            match value.get_ref() {
                DeValue::Table(table) => search(table.get("path")?, path),
                text => (text.as_str()?.trim() == path).then(|| value.span()),
            }
        }
        let source = Source::new(self.file.as_ref()?.display().to_string(), self.text.trim_start_matches('\u{feff}'));
        let top = DeTable::parse(source.text()).ok()?;
        let tables = keys::NAMING_RUST.iter().filter_map(|key| top.get_ref().get(*key)?.get_ref().as_table());
        let range = tables.flat_map(DeTable::values).find_map(|value| search(value, path))?;
        drop(top);
        Some((source, Span { start: range.start as u32, end: range.end as u32 }))
    }
}

fn settings(table: &DeTable<'_>) -> Vec<(String, Setting)> {
    let mut entries: Vec<_> = table.iter().collect();
    entries.sort_by_key(|(key, _)| key.span().start);
    entries.into_iter().map(|(key, value)| (key.get_ref().to_string(), setting(value.get_ref()))).collect()
}

fn setting(value: &DeValue<'_>) -> Setting {
    match value {
        DeValue::Boolean(value) => Setting::Bool(*value),
        DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
            .map_or_else(|_| Setting::Text(number.to_string()), Setting::Int),
        DeValue::String(text) => Setting::Text(text.to_string()),
        DeValue::Float(number) => Setting::Text(number.as_str().to_owned()),
        DeValue::Datetime(date) => Setting::Text(date.to_string()),
        DeValue::Array(items) => Setting::List(items.iter().map(|item| setting(item.get_ref())).collect()),
        DeValue::Table(table) => Setting::Table(settings(table)),
    }
}

fn find(table: &DeTable<'_>, fault: &Fault) -> Option<Range<usize>> {
    let (first, rest) = fault.path.split_first()?;
    let (mut key, mut value): (_, &Spanned<DeValue<'_>>) = table.get_key_value(first.as_str())?;
    for step in rest {
        match value.get_ref() {
            DeValue::Table(table) => (key, value) = table.get_key_value(step.as_str())?,
            list => value = list.get(step.parse::<usize>().ok()?)?,
        }
    }
    Some(if fault.in_key { key.span() } else { value.span() })
}

fn place(error: Error, source: &Source, range: Range<usize>) -> Error {
    error.at(source, Span { start: range.start as u32, end: range.end as u32 })
}
