//! A setting's value, read with the path that leads to it so that a fault can be placed.

use crate::{Error, ErrorKind};

/// The value of a key, from `twig.toml` or from the derive's attribute.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Setting {
    /// `true` or `false`.
    Bool(bool),
    /// A whole number.
    Int(i64),
    /// A string.
    Text(String),
    /// Values in order.
    List(Vec<Setting>),
    /// Keys and their values, in order.
    Table(Vec<(String, Setting)>),
}

/// An error, and the keys and list positions that lead to its cause.
pub(super) struct Fault {
    pub error: Error,
    pub path: Vec<String>,
    /// Whether the last key is at fault, rather than its value.
    pub in_key: bool,
}

pub(super) type Read<T = ()> = Result<T, Fault>;

#[derive(Clone)]
pub(super) struct Entry<'a> {
    pub key: &'a str,
    pub value: &'a Setting,
    path: Vec<String>,
    /// How messages call it, such as `sandbox.tags`.
    label: String,
}

impl<'a> Entry<'a> {
    pub fn new(key: &'a str, value: &'a Setting) -> Self {
        Self { key, value, path: vec![key.to_owned()], label: key.to_owned() }
    }

    fn child(&self, step: String, key: &'a str, label: String, value: &'a Setting) -> Self {
        Self { key, value, path: self.path.iter().cloned().chain([step]).collect(), label }
    }

    pub fn fault(&self, error: Error) -> Fault {
        Fault { error, path: self.path.clone(), in_key: false }
    }

    pub fn key_fault(&self, error: Error) -> Fault {
        Fault { in_key: true, ..self.fault(error) }
    }

    pub fn expected(&self, what: &str) -> Fault {
        let found = match self.value {
            Setting::Bool(value) => format!("`{value}`"),
            Setting::Int(value) => format!("`{value}`"),
            Setting::Text(text) => format!("`{text:?}`"),
            Setting::List(items) => format!("a list of {}", items.len()),
            Setting::Table(_) => "a table".to_owned(),
        };
        self.fault(invalid(format!("`{}` must be {what}, not {found}", self.label)))
    }

    pub fn unknown_key(&self, known: &[&str]) -> Fault {
        self.key_fault(choose(invalid(format!("unknown key `{}`", self.label)), self.key, known))
    }

    pub fn bool(&self) -> Read<bool> {
        match self.value {
            Setting::Bool(value) => Ok(*value),
            _ => Err(self.expected("`true` or `false`")),
        }
    }

    /// A whole number from 0 to what `T` holds.
    pub fn count<T: TryFrom<u64>>(&self) -> Read<T> {
        match self.value {
            Setting::Int(value @ 0..) => T::try_from(*value as u64).map_err(|_| self.expected("a smaller number")),
            _ => Err(self.expected("a whole number, 0 or more")),
        }
    }

    pub fn text(&self) -> Read<&'a str> {
        match self.value {
            Setting::Text(text) => Ok(text),
            _ => Err(self.expected("a string")),
        }
    }

    /// The items of a list. A lone string is a list of one.
    pub fn items(&self) -> Read<Vec<Self>> {
        let item = |(index, value)| self.child(format!("{index}"), self.key, format!("{}[{index}]", self.label), value);
        match self.value {
            Setting::List(items) => Ok(items.iter().enumerate().map(item).collect()),
            Setting::Text(_) => Ok(vec![self.clone()]),
            _ => Err(self.expected("a list")),
        }
    }

    pub fn texts(&self) -> Read<Vec<String>> {
        self.items()?.iter().map(|item| item.text().map(str::to_owned)).collect()
    }

    pub fn entries(&self) -> Read<Vec<Self>> {
        let Setting::Table(entries) = self.value else { return Err(self.expected("a table")) };
        let entry =
            |(key, value): &'a (String, _)| self.child(key.clone(), key, format!("{}.{key}", self.label), value);
        Ok(entries.iter().map(entry).collect())
    }

    /// The entries of a table with these keys, or of a list that gives them by position.
    pub fn record(&self, keys: &[&'a str]) -> Read<Vec<Self>> {
        if let Setting::Table(_) = self.value {
            return self.entries();
        }
        let expected = || self.expected(&format!("a table or a list of {}", listed(keys)));
        let items = self.items().ok().filter(|items| items.len() <= keys.len()).ok_or_else(expected)?;
        Ok(items.into_iter().zip(keys).map(|(item, key)| Self { key, ..item }).collect())
    }
}

pub(super) fn invalid(message: String) -> Error {
    Error::new(ErrorKind::Config, message)
}

/// Suggests the nearest of `known`, or else lists them all.
pub(super) fn choose(error: Error, name: &str, known: &[&str]) -> Error {
    match crate::suggest::nearest(name, known.iter().copied()) {
        Some(_) => error.suggesting(name, known.iter().copied()),
        None => error.with_help(format!("the choices are {}", listed(known))),
    }
}

fn listed(names: &[&str]) -> String {
    format!("`{}`", names.join("`, `"))
}

/// Adds an entry, in place of one with the same name.
pub(super) fn replace<T>(entries: &mut Vec<(String, T)>, name: &str, value: T) {
    entries.retain(|(other, _)| other != name);
    entries.push((name.to_owned(), value));
}
