//! Values from a YAML parser's events, by the core schema of YAML 1.2.
//!
//! The crates that go through serde resolve scalars by rules of their own, and hand over a key without its spelling.

use std::collections::HashMap;

use base64::Engine;
use granit_parser::{Event, Marker, Parser, ScalarStyle, StrInput, Tag};
use twig_core::runtime::{Array, Key, Scalar, Value};
use twig_core::{Error, Result, Source};

/// How much the aliases of a file may add to its data, in bytes, with each value counted as `VALUE_SIZE` and its text.
const MAX_EXPANSION: usize = 256 << 20;
const VALUE_SIZE: usize = 24;

/// How deeply values may nest, as in JSON.
const MAX_DEPTH: usize = 128;

pub fn read(source: &Source) -> Result<Value> {
    let events = Parser::new_from_str(source.text());
    let mut reader = Reader { source, events, anchors: HashMap::new(), size: 0, expansion: 0, depth: 0 };
    let mut document = None;
    loop {
        match reader.next()? {
            (Event::StreamEnd { .. }, _) => return Ok(document.unwrap_or_default()),
            (Event::DocumentStart { .. }, at) if document.is_some() => {
                return Err(reader.invalid(at, "the file has a second document"));
            }
            (event, at) if event.is_node() => document = Some(reader.node(event, at)?.value),
            _ => {}
        }
    }
}

#[derive(Clone)]
struct Node {
    value: Value,
    /// How a float is written. As a key it stays so, since `1.1` and `1.10` are two versions.
    spelling: Option<Box<str>>,
}

struct Reader<'a> {
    source: &'a Source,
    events: Parser<'a, StrInput<'a>>,
    /// Each finished node that has an anchor, with its size.
    anchors: HashMap<usize, (Node, usize)>,
    /// The size of the data so far, and how much of that came from aliases.
    size: usize,
    expansion: usize,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Result<(Event<'a>, Marker)> {
        match self.events.next_event() {
            Some(Ok((event, span))) => Ok((event, span.start)),
            Some(Err(error)) => Err(self.invalid(*error.marker(), &error.info())),
            None => Err(super::fault(self.source, self.source.text().len(), "the YAML ends too soon".to_owned())),
        }
    }

    /// The node that starts with `event`.
    fn node(&mut self, event: Event<'a>, at: Marker) -> Result<Node> {
        let before = self.size;
        let (value, text) = match &event {
            Event::Alias { anchor_id, .. } => return self.alias(*anchor_id, at),
            Event::SequenceStart { .. } => (self.inside(at, Self::sequence)?, ""),
            Event::MappingStart { .. } => (self.inside(at, Self::mapping)?, ""),
            Event::Scalar { value, style, tag, .. } => {
                let found = scalar(value, matches!(style, ScalarStyle::Plain { .. }), tag.as_deref());
                (found.ok_or_else(|| self.invalid(at, "the value does not fit its tag"))?, &**value)
            }
            _ => return Err(self.invalid(at, "expected a value")),
        };
        self.size += VALUE_SIZE + text.len();
        let node = Node { spelling: matches!(value.as_scalar(), Scalar::Float(_)).then(|| text.into()), value };
        if let Some(anchor) = event.anchor_id() {
            self.anchors.insert(anchor, (node.clone(), self.size - before));
        }
        Ok(node)
    }

    fn inside(&mut self, at: Marker, read: fn(&mut Self) -> Result<Value>) -> Result<Value> {
        if self.depth == MAX_DEPTH {
            return Err(self.fault(at, format!("the data nests more than {MAX_DEPTH} levels deep")));
        }
        self.depth += 1;
        read(self).inspect(|_| self.depth -= 1)
    }

    fn alias(&mut self, anchor: usize, at: Marker) -> Result<Node> {
        let known = self.anchors.get(&anchor).cloned();
        let (node, size) = known.ok_or_else(|| self.fault(at, "this alias is inside its own anchor".to_owned()))?;
        (self.size, self.expansion) = (self.size + size, self.expansion + size);
        if self.expansion > MAX_EXPANSION {
            return Err(self.fault(at, format!("the aliases expand to more than {} MiB", MAX_EXPANSION >> 20)));
        }
        Ok(node)
    }

    fn sequence(&mut self) -> Result<Value> {
        let mut items = Array::new();
        loop {
            match self.next()? {
                (Event::SequenceEnd { .. }, _) => return Ok(items.into()),
                (event, at) => items.push(self.node(event, at)?.value),
            }
        }
    }

    fn mapping(&mut self) -> Result<Value> {
        let (mut entries, mut merged) = (Array::new(), Vec::new());
        loop {
            let (event, key_at) = self.next()?;
            if matches!(event, Event::MappingEnd { .. }) {
                break;
            }
            let is_merge = match event.tag() {
                Some(tag) => standard_name(tag) == Some("merge"),
                None => matches!(event.scalar(), Some(("<<", ScalarStyle::Plain { .. }))),
            };
            let key = self.node(event, key_at)?;
            let (event, at) = self.next()?;
            let is_mapping = matches!(event, Event::MappingStart { .. });
            let value = self.node(event, at)?.value;
            if is_merge {
                let found = if is_mapping { Some(vec![value]) } else { mappings(value) };
                merged.extend(found.ok_or_else(|| self.invalid(at, "`<<` takes a mapping, or a sequence of them"))?);
            } else {
                entries.insert(self.new_key(&key, &entries, key_at)?, value);
            }
        }
        for mapping in merged.iter().filter_map(Value::as_array) {
            for (index, value) in mapping.values().iter().enumerate() {
                let key = mapping.owned_key_at(index);
                if entries.get(&key).is_none() {
                    entries.insert(key, value.clone());
                }
            }
        }
        Ok(entries.into())
    }

    fn new_key(&self, node: &Node, entries: &Array<Value>, at: Marker) -> Result<Key> {
        let key = node.spelling.as_deref().map_or_else(|| node.value.as_scalar().key(), |text| Ok(text.into()));
        match key.map_err(|error| self.fault(at, error.message().to_owned()))? {
            key if entries.get(&key).is_none() => Ok(key),
            Key::Int(key) => Err(self.fault(at, format!("duplicate key `{key}`"))),
            Key::Text(key) => Err(self.fault(at, format!("duplicate key `{}`", &*key))),
        }
    }

    fn invalid(&self, at: Marker, reason: &str) -> Error {
        self.fault(at, format!("this is not valid YAML: {reason}"))
    }

    fn fault(&self, at: Marker, message: String) -> Error {
        let offset = self.source.text().char_indices().nth(at.index()).map(|(offset, _)| offset);
        super::fault(self.source, offset.unwrap_or(self.source.text().len()), message)
    }
}

/// What `<<` merges, the one that wins first.
fn mappings(value: Value) -> Option<Vec<Value>> {
    match value.as_array() {
        Some(items) if items.is_list() => {
            items.values().iter().all(|item| item.as_array().is_some()).then(|| items.values().to_vec())
        }
        Some(_) => Some(vec![value]),
        None => value.is_null().then(Vec::new),
    }
}

/// The `str` of `!!str`.
fn standard_name(tag: &Tag) -> Option<&str> {
    tag.core_suffix().or_else(|| (tag.handle() == "tag:yaml.org,2002:").then(|| tag.suffix()))
}

/// `None` if `text` does not fit its tag. An application's own tags mean nothing here.
fn scalar(text: &str, is_plain: bool, tag: Option<&Tag>) -> Option<Value> {
    match tag.and_then(standard_name) {
        Some("null") => null(text),
        Some("bool") => boolean(text),
        Some("int") => integer(text),
        Some("float") => float(text),
        Some("binary") => {
            let bytes = base64::prelude::BASE64_STANDARD.decode(text.split_whitespace().collect::<String>()).ok()?;
            String::from_utf8(bytes).ok().map(Value::from)
        }
        Some(_) => Some(text.into()),
        None if !is_plain || tag.is_some_and(|tag| tag.original() == "!") || is_padded(text) => Some(text.into()),
        None => null(text)
            .or_else(|| boolean(text))
            .or_else(|| integer(text))
            .or_else(|| float(text))
            .or_else(|| Some(text.into())),
    }
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['-', '+']).unwrap_or(text)
}

fn is_digits(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|digit| digit.is_digit(radix))
}

/// A postcode such as `01234` is decimal in YAML 1.2 and octal in 1.1. As text it loses nothing.
fn is_padded(text: &str) -> bool {
    unsigned(text).strip_prefix('0').is_some_and(|rest| is_digits(rest, 10))
}

fn null(text: &str) -> Option<Value> {
    matches!(text, "" | "~" | "null" | "Null" | "NULL").then_some(Value::NULL)
}

fn boolean(text: &str) -> Option<Value> {
    match text {
        "true" | "True" | "TRUE" => Some(true.into()),
        "false" | "False" | "FALSE" => Some(false.into()),
        _ => None,
    }
}

/// One that is too large stays as its digits.
fn integer(text: &str) -> Option<Value> {
    let number = match text.split_at_checked(2) {
        Some(("0x", digits)) if is_digits(digits, 16) => i128::from_str_radix(digits, 16),
        Some(("0o", digits)) if is_digits(digits, 8) => i128::from_str_radix(digits, 8),
        _ if is_digits(unsigned(text), 10) => text.parse(),
        _ => return None,
    };
    Some(number.map_or_else(|_| text.into(), Value::from))
}

fn float(text: &str) -> Option<Value> {
    let number: f64 = match unsigned(text) {
        ".inf" | ".Inf" | ".INF" => text.replace('.', "").parse().ok()?,
        ".nan" | ".NaN" | ".NAN" if text.starts_with('.') => f64::NAN,
        // Rust's syntax is YAML's, but for the words `inf` and `nan`.
        digits if digits.starts_with(|first: char| first.is_ascii_digit() || first == '.') => text.parse().ok()?,
        _ => return None,
    };
    Some(number.into())
}
