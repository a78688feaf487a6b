//! Counts, cuts and searches text by what a reader sees as one character.

use std::borrow::Cow;
use std::ops::Range;

use icu_casemap::CaseMapper;
use unicode_segmentation::UnicodeSegmentation;

/// Text whose positions count grapheme clusters.
#[derive(Debug)]
pub struct Graphemes<'a> {
    text: Cow<'a, str>,
    /// Where each one starts, and then where the last ends.
    bounds: Vec<usize>,
}

impl<'a> Graphemes<'a> {
    /// Finds the clusters of `text`.
    pub fn new(text: &'a str) -> Self {
        let bounds = text.grapheme_indices(true).map(|(at, _)| at).chain([text.len()]).collect();
        Self { text: text.into(), bounds }
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The text of `range`, as far as there is any.
    pub fn get(&self, range: Range<usize>) -> &str {
        let end = range.end.min(self.count());
        &self.text[self.bounds[range.start.min(end)]..self.bounds[end]]
    }

    /// The text from `start` on.
    pub fn from(&self, start: usize) -> &str {
        self.get(start..self.count())
    }

    /// Each cluster.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.bounds.windows(2).map(|pair| &self.text[pair[0]..pair[1]])
    }

    /// The position for `offset`, which counts from the end if it is negative.
    pub fn position(&self, offset: i64) -> usize {
        let distance = usize::try_from(offset.unsigned_abs()).unwrap_or(usize::MAX).min(self.count());
        if offset < 0 { self.count() - distance } else { distance }
    }

    /// The range that PHP's `substr` would take.
    pub fn window(&self, start: i64, length: Option<i64>) -> Range<usize> {
        let start = self.position(start);
        let end = match length {
            None => self.count(),
            Some(length @ ..0) => self.position(length).max(start),
            Some(length) => (start + self.position(length)).min(self.count()),
        };
        start..end
    }

    /// Prepares to search it.
    pub fn search(&self, ignore_case: bool) -> Search<'_> {
        if !ignore_case {
            return Search {
                within: Graphemes { text: (*self.text).into(), bounds: self.bounds.clone() },
                ignore_case,
            };
        }
        let (mut text, mut bounds) = (String::with_capacity(self.text.len()), vec![0]);
        for cluster in self.iter() {
            text.extend(folded(cluster));
            bounds.push(text.len());
        }
        Search { within: Graphemes { text: text.into(), bounds }, ignore_case }
    }
}

fn folded(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(|c| CaseMapper::new().simple_fold(c))
}

/// Finds text that starts and ends with whole clusters. Empty text is never found.
#[derive(Debug)]
pub struct Search<'a> {
    within: Graphemes<'a>,
    ignore_case: bool,
}

impl Search<'_> {
    /// The first `needle` that starts at `start` or later.
    pub fn first(&self, needle: &str, mut start: usize) -> Option<Range<usize>> {
        let (needle, Graphemes { text, bounds }) = (self.comparable(needle)?, &self.within);
        loop {
            let from = *bounds.get(start)?;
            let at = from + text[from..].find(&*needle)?;
            match self.whole(at, needle.len()) {
                Some(found) => return Some(found),
                None => start = bounds.partition_point(|bound| *bound <= at),
            }
        }
    }

    /// The last `needle` that starts within `starts`.
    pub fn last(&self, needle: &str, starts: Range<usize>) -> Option<Range<usize>> {
        let needle = self.comparable(needle)?;
        (starts.start..starts.end.min(self.within.count())).rev().find_map(|start| self.exactly_at(&needle, start))
    }

    /// `needle`, if it starts at `start`.
    pub fn at(&self, needle: &str, start: usize) -> Option<Range<usize>> {
        self.exactly_at(&self.comparable(needle)?, start)
    }

    /// `needle`, if it ends at `end`.
    pub fn before(&self, needle: &str, end: usize) -> Option<Range<usize>> {
        let needle = self.comparable(needle)?;
        let rest = self.within.get(0..end).strip_suffix(&*needle)?;
        self.whole(rest.len(), needle.len())
    }

    /// The ranges around each `delimiter`. There are `limit` at most, and the last has the rest.
    pub fn split(&self, delimiter: &str, limit: usize) -> Vec<Range<usize>> {
        let (mut parts, mut start) = (Vec::new(), 0);
        while parts.len() + 1 < limit
            && let Some(found) = self.first(delimiter, start)
        {
            parts.push(start..found.start);
            start = found.end;
        }
        parts.push(start..self.within.count());
        parts
    }

    fn comparable<'n>(&self, needle: &'n str) -> Option<Cow<'n, str>> {
        (!needle.is_empty()).then(|| if self.ignore_case { folded(needle).collect() } else { needle.into() })
    }

    fn exactly_at(&self, needle: &str, start: usize) -> Option<Range<usize>> {
        self.within.from(start).starts_with(needle).then(|| self.whole(self.within.bounds[start], needle.len()))?
    }

    /// The clusters that make up these bytes, unless the bytes cut one.
    fn whole(&self, at: usize, length: usize) -> Option<Range<usize>> {
        let position = |byte| self.within.bounds.binary_search(&byte).ok();
        Some(position(at)?..position(at + length)?)
    }
}
