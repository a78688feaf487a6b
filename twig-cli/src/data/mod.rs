//! A template's variables, from a JSON, YAML or TOML file. Keys keep the file's order.

mod yaml;

use std::io::{self, Read};
use std::path::Path;

use twig_core::runtime::Value;
use twig_core::{Error, ErrorKind, Result, Source, Span, load};

/// The formats of data files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Json,
    Yaml,
    Toml,
}

/// The variables in the file at `path`, or on standard input for `-`.
pub fn read(path: &Path, format: Option<Format>, charset: &str) -> Result<Value> {
    let is_stdin = path == Path::new("-");
    let name = if is_stdin { "<stdin>".to_owned() } else { path.display().to_string() };
    let mut bytes = Vec::new();
    if is_stdin { io::stdin().read_to_end(&mut bytes).map(|_| bytes) } else { std::fs::read(path) }
        .map_err(|cause| invalid(format!("cannot read `{name}`: {cause}")))
        .and_then(|bytes| load::decode_data(&bytes, charset, &name))
        .and_then(|text| parse(&Source::new(&name, text), format.or_else(|| Format::of_file(path))))
}

fn parse(source: &Source, format: Option<Format>) -> Result<Value> {
    let value = match format.unwrap_or_else(|| Format::of_text(source.text())) {
        Format::Json => json(source),
        Format::Yaml => yaml::read(source),
        Format::Toml => toml(source),
    }?;
    match value.as_array() {
        Some(array) if array.is_empty() || !array.is_list() => Ok(value),
        None if value.as_scalar().is_null() => Ok(no_variables()),
        _ => {
            let found = value.as_scalar().described();
            let start = source.text().len() - source.text().trim_start().len();
            Err(fault(source, start, format!("the data must map the names of variables to values, but it is {found}")))
        }
    }
}

/// The data of a render that has none.
pub fn no_variables() -> Value {
    Vec::<Value>::new().into()
}

impl Format {
    fn of_file(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "json" => Some(Self::Json),
            "yaml" | "yml" => Some(Self::Yaml),
            "toml" => Some(Self::Toml),
            _ => None,
        }
    }

    /// Judges by the first line that says anything: `{`, `[table]`, `key = ` or `key: `.
    fn of_text(text: &str) -> Self {
        let line = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
        let line = line.unwrap_or_default();
        let is_header = line.starts_with('[') && line.parse::<toml::Table>().is_ok();
        match line.chars().find(|c| matches!(c, '=' | ':')) {
            _ if is_header => Self::Toml,
            _ if line.starts_with(['{', '[']) => Self::Json,
            Some('=') => Self::Toml,
            _ => Self::Yaml,
        }
    }
}

fn json(source: &Source) -> Result<Value> {
    serde_json::from_str(source.text()).map_err(|error| {
        let message = error.to_string();
        let message = message.rsplit_once(" at line ").map_or(message.as_str(), |(message, _)| message);
        let offset = line_start(source, error.line()) + error.column().saturating_sub(1);
        let error = fault(source, offset, format!("this is not valid JSON: {message}"));
        json_help(source.text(), offset).into_iter().fold(error, Error::with_help)
    })
}

/// Names what other programs write into JSON, though it has no place there.
fn json_help(text: &str, offset: usize) -> Option<&'static str> {
    match text.as_bytes().get(offset..)? {
        _ if text.trim().is_empty() => Some("the file is empty; `{}` means no variables"),
        [b'/', b'/' | b'*', ..] | [b'#', ..] => Some("JSON has no comments; YAML and TOML do"),
        [b'N', b'a', b'N', ..] | [b'I', b'n', b'f', ..] => {
            Some("JSON has no NaN or Infinity; write `null` or a string")
        }
        [b'\'', ..] => Some("JSON's strings need double quotes"),
        _ => None,
    }
}

fn toml(source: &Source) -> Result<Value> {
    toml::from_str(source.text()).map_err(|error: toml::de::Error| {
        fault(source, error.span().unwrap_or_default().start, format!("this is not valid TOML: {}", error.message()))
    })
}

fn line_start(source: &Source, line: usize) -> usize {
    source.text().split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum()
}

fn invalid(message: String) -> Error {
    Error::new(ErrorKind::Config, message)
}

fn fault(source: &Source, offset: usize, message: String) -> Error {
    let start = u32::try_from(offset).unwrap_or(u32::MAX);
    load::explain_slip(invalid(message), source, offset).at(source, Span { start, end: start })
}
