//! The methods that take a regular expression.

use std::ops::Range;

use super::methods::Call;
use crate::Result;
use crate::pattern::groups::{self, Matches};
use crate::runtime::{Array, Collector, Key, Sink, Value};

/// The values of PHP's `PREG_` constants.
const PATTERN_ORDER: i64 = 1;
const SET_ORDER: i64 = 2;
const SPLIT_NO_EMPTY: i64 = 1;
const SPLIT_DELIM_CAPTURE: i64 = 2;

type Groups = [Option<Range<usize>>];

impl Call<'_> {
    fn find(&self, start: usize, most: usize) -> Result<Matches> {
        let source = self.argument(0).text(self.cx)?.into_owned() + if self.ignores_case { "iu" } else { "u" };
        self.cx.scan(source.len())?;
        groups::find(&source, self.text, start, most, &|steps| self.cx.work(steps))
    }

    fn group(&self, groups: &Groups, index: usize) -> Option<&str> {
        self.text.get(groups.get(index)?.clone()?)
    }

    pub(super) fn matches(&self) -> Result<Value> {
        let (order, start) = (self.int(1)?, self.count(2, 0)?);
        if !(0..=SET_ORDER).contains(&order) {
            return Err(self.invalid(1, "0, 1 (`PREG_PATTERN_ORDER`) or 2 (`PREG_SET_ORDER`)"));
        }
        if !self.text.is_char_boundary(start) {
            return Err(self.invalid(2, "the first byte of a character"));
        }
        let Matches { names, found } = self.find(start, if order == 0 { 1 } else { usize::MAX })?;
        let captured = |groups: &Groups, index| {
            let text = self.group(groups, index);
            self.cx.charge(text.map_or(0, str::len) + 2 * size_of::<Value>(), 1).map(|()| Value::from(text))
        };
        // A group that has a name is there twice, as in PHP.
        let by_group = |value_of: &dyn Fn(usize) -> Result<Value>| {
            let mut groups = Array::new();
            for (index, name) in names.iter().enumerate() {
                let value = value_of(index)?;
                name.iter().for_each(|name| groups.insert(name.as_str().into(), value.clone()));
                groups.insert(Key::Int(index as i64), value);
            }
            Ok(Value::from(groups))
        };
        match (order, found.first()) {
            (PATTERN_ORDER, _) => by_group(&|index| found.iter().map(|groups| captured(groups, index)).collect()),
            (0, Some(groups)) => by_group(&|index| captured(groups, index)),
            _ => found.iter().map(|groups| by_group(&|index| captured(groups, index))).collect(),
        }
    }

    pub(super) fn replace_matches(&self) -> Result<String> {
        let (replacement, mut out, mut done) = (self.string(1)?, Collector::new(self.cx, String::new()), 0);
        for groups in self.find(0, usize::MAX)?.found {
            let whole = groups[0].clone().unwrap_or_default();
            out.push(self.text.get(done..whole.start).unwrap_or_default())?;
            self.cx.work(replacement.len())?;
            let mut rest = &*replacement;
            while let Some(at) = rest.find(['\\', '$']) {
                out.push(&rest[..at])?;
                let (piece, length) = match (reference(&rest[at..]), &rest.as_bytes()[at..]) {
                    (Some((index, length)), _) => (self.group(&groups, index).unwrap_or_default(), length),
                    (None, [b'\\', b'\\' | b'$', ..]) => (&rest[at + 1..at + 2], 2),
                    (None, _) => (&rest[at..=at], 1),
                };
                out.push(piece)?;
                rest = &rest[at + length..];
            }
            out.push(rest)?;
            done = whole.end;
        }
        out.push(&self.text[done..])?;
        Ok(out.finish())
    }

    pub(super) fn split_at_matches(&self) -> Result<Value> {
        let (flags, mut left) = (self.int(2)?, self.limit()?);
        if !(0..=SPLIT_NO_EMPTY | SPLIT_DELIM_CAPTURE).contains(&flags) {
            return Err(self.invalid(2, "made of 1 (`PREG_SPLIT_NO_EMPTY`) and 2 (`PREG_SPLIT_DELIM_CAPTURE`)"));
        }
        let is_kept = |part: &&str| !part.is_empty() || flags & SPLIT_NO_EMPTY == 0;
        let (mut parts, mut done) = (Vec::new(), 0);
        for groups in self.find(0, usize::MAX)?.found {
            if left == 1 {
                break;
            }
            let whole = groups[0].clone().unwrap_or_default();
            let part = self.text.get(done..whole.start).filter(is_kept);
            left -= usize::from(part.is_some());
            parts.extend(part);
            if flags & SPLIT_DELIM_CAPTURE != 0 {
                parts.extend((1..groups.len()).filter_map(|index| self.group(&groups, index)).filter(is_kept));
            }
            done = whole.end;
        }
        self.list(parts.into_iter().chain(Some(&self.text[done..]).filter(is_kept)))
    }
}

/// The group that `text` starts by naming, as `$1`, `\1` or `${1}`, and the length of that name.
fn reference(text: &str) -> Option<(usize, usize)> {
    let (rest, marks) = text.strip_prefix("${").map_or((&text[1..], 1), |rest| (rest, 3));
    let digits = rest.bytes().take(2).take_while(u8::is_ascii_digit).count();
    let index = rest[..digits].parse().ok()?;
    (marks == 1 || rest[digits..].starts_with('}')).then_some((index, marks + digits))
}
