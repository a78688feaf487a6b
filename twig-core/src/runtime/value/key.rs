//! The keys of an array.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::{Repr, Scalar, Text, Value};

/// Up to this many keys, a scan beats hashing.
const SCAN_LIMIT: usize = 24;

/// An array's key. A string that spells an integer is that integer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    /// An integer.
    Int(i64),
    /// Any other string.
    Text(Text),
}

impl Key {
    /// The key as a template sees it.
    #[inline]
    pub fn as_scalar(&self) -> Scalar<'_> {
        match self {
            Self::Int(number) => Scalar::Int(*number),
            Self::Text(text) => Scalar::Text(text),
        }
    }

    /// Whether it is the string `text`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_text(&self, text: &str) -> bool {
        match self {
            Self::Text(Text::Static(own)) => same_bytes(own.as_bytes(), text.as_bytes()),
            Self::Text(own) => same_bytes(own.as_bytes(), text.as_bytes()),
            Self::Int(_) => false,
        }
    }
}

/// Most keys are so short that comparing both their ends is quicker than a call to `memcmp`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn same_bytes(a: &[u8], b: &[u8]) -> bool {
    #[inline]
    fn same_ends<const N: usize>(a: &[u8], b: &[u8]) -> bool {
        a.first_chunk::<N>() == b.first_chunk() && a.last_chunk::<N>() == b.last_chunk()
    }
    a.len() == b.len()
        && match a.len() {
            4..8 => same_ends::<4>(a, b),
            8..=16 => same_ends::<8>(a, b),
            2..4 => same_ends::<2>(a, b),
            _ => a == b,
        }
}

/// The integer that prints as exactly `text`.
#[inline]
pub(super) fn spelled_integer(text: &str) -> Option<i64> {
    match text.as_bytes() {
        [b'0'] => Some(0),
        [b'1'..=b'9', ..] | [b'-', b'1'..=b'9', ..] => text.parse().ok(),
        _ => None,
    }
}

impl From<i64> for Key {
    #[inline]
    fn from(number: i64) -> Self {
        Self::Int(number)
    }
}

impl From<&str> for Key {
    #[inline]
    fn from(text: &str) -> Self {
        spelled_integer(text).map_or_else(|| Self::Text(text.into()), Self::Int)
    }
}

impl From<String> for Key {
    fn from(text: String) -> Self {
        Text::from(text).into()
    }
}

impl From<Text> for Key {
    #[inline]
    fn from(text: Text) -> Self {
        spelled_integer(&text).map_or(Self::Text(text), Self::Int)
    }
}

impl From<Key> for Value {
    #[inline]
    fn from(key: Key) -> Self {
        Self(match key {
            Key::Int(number) => Repr::Int(number),
            Key::Text(text) => Repr::Text(text),
        })
    }
}

/// The distinct keys of a mapping, in order.
#[derive(Clone, Default)]
pub(super) struct Keys {
    list: Vec<Key>,
    highest: Option<i64>,
    /// Whether the integer keys are other than 0, 1, 2 and so on.
    scattered: bool,
    /// The length of all the string keys together.
    bytes: usize,
    /// Built by the first look-up in a long list.
    index: OnceLock<Box<Index>>,
}

#[derive(Clone, Default)]
struct Index {
    numbers: HashMap<i64, usize>,
    texts: HashMap<Text, usize>,
}

impl Index {
    fn insert(&mut self, key: &Key, position: usize) {
        match key {
            Key::Int(number) => self.numbers.insert(*number, position),
            Key::Text(text) => self.texts.insert(text.clone(), position),
        };
    }
}

impl Keys {
    /// Takes keys that are known to be distinct.
    pub fn new(list: Vec<Key>) -> Self {
        let mut keys = Self::default();
        list.iter().for_each(|key| keys.note(key));
        Self { list, ..keys }
    }

    fn note(&mut self, key: &Key) {
        match key {
            Key::Int(number) => {
                self.scattered |= *number != self.next();
                self.highest = self.highest.max(Some(*number));
            }
            Key::Text(text) => self.bytes += text.len(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn is_numbered_in_order(&self) -> bool {
        !self.scattered
    }

    #[inline]
    pub fn list(&self) -> &[Key] {
        &self.list
    }

    /// The key that an item without one gets.
    pub fn next(&self) -> i64 {
        self.highest.map_or(0, |highest| highest.saturating_add(1))
    }

    /// Adds a key that is known to be new.
    pub fn push(&mut self, key: Key) {
        self.note(&key);
        if let Some(index) = self.index.get_mut() {
            index.insert(&key, self.list.len());
        }
        self.list.push(key);
    }

    pub fn find_number(&self, number: i64) -> Option<usize> {
        if Some(number) > self.highest {
            None
        } else if self.list.len() > SCAN_LIMIT {
            self.index().numbers.get(&number).copied()
        } else {
            self.list.iter().position(|key| matches!(key, Key::Int(other) if *other == number))
        }
    }

    #[inline]
    pub fn find_text(&self, text: &str) -> Option<usize> {
        if self.list.len() > SCAN_LIMIT {
            return self.index().texts.get(text).copied();
        }
        self.list.iter().position(|key| key.is_text(text))
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let mut index = Box::<Index>::default();
            self.list.iter().enumerate().for_each(|(position, key)| index.insert(key, position));
            index
        })
    }
}
