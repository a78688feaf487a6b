//! The methods that look for text. Only they heed `ignoreCase`, along with those that take a pattern.

use std::borrow::Cow;
use std::ops::Range;

use twig_extras::string::{Graphemes, Search};

use super::joined;
use super::methods::Call;
use crate::Result;
use crate::runtime::Value;

impl<'a> Call<'a> {
    /// The first argument, once the limits allow for looking for each string in it.
    fn needles(&self) -> Result<Vec<Cow<'a, str>>> {
        let needles = self.strings(0)?;
        needles.iter().try_for_each(|needle| self.cx.scan(self.text.len().saturating_mul(1 + needle.len() / 8)))?;
        Ok(needles)
    }

    /// The first or last of any needle, given the `offset` at `index`.
    fn locate(&self, clusters: &Graphemes, search: &Search, index: usize) -> Result<Option<Range<usize>>> {
        let (needles, offset) = (self.needles()?, self.int(index)?);
        let at = clusters.position(offset);
        Ok(if self.method.name.ends_with("Last") {
            let starts = if offset < 0 { 0..at + 1 } else { at..clusters.count() };
            needles.iter().filter_map(|needle| search.last(needle, starts.clone())).max_by_key(|found| found.start)
        } else {
            needles.iter().filter_map(|needle| search.first(needle, at)).min_by_key(|found| found.start)
        })
    }

    pub(super) fn changed_by_search(&self) -> Result<String> {
        let clusters = Graphemes::new(self.text);
        let (search, end) = (clusters.search(self.ignores_case), clusters.count());
        let kept = match self.method.name {
            name @ ("after" | "afterLast" | "before" | "beforeLast") => {
                match (self.locate(&clusters, &search, 2)?, name.starts_with("after"), self.flag(1)?) {
                    (None, ..) => 0..end,
                    (Some(found), true, with_needle) => (if with_needle { found.start } else { found.end })..end,
                    (Some(found), false, with_needle) => 0..if with_needle { found.end } else { found.start },
                }
            }
            "trimPrefix" => {
                self.needles()?.iter().find_map(|prefix| search.at(prefix, 0)).map_or(0, |found| found.end)..end
            }
            "trimSuffix" => {
                0..self.needles()?.iter().find_map(|suffix| search.before(suffix, end)).map_or(end, |found| found.start)
            }
            // Both keep one where there are several in a row.
            "ensureStart" => {
                let prefix = self.string(0)?;
                match std::iter::successors(search.at(&prefix, 0), |found| search.at(&prefix, found.end)).last() {
                    Some(found) => found.start..end,
                    None => return Ok([&prefix, self.text].concat()),
                }
            }
            "ensureEnd" => {
                let suffix = self.string(0)?;
                match std::iter::successors(search.before(&suffix, end), |found| search.before(&suffix, found.start))
                    .last()
                {
                    Some(found) => 0..found.end,
                    None => return Ok([self.text, &suffix].concat()),
                }
            }
            _ => {
                let parts = search.split(&self.string(0)?, usize::MAX);
                return joined(self.cx, parts.into_iter().map(|part| clusters.get(part)), &self.string(1)?);
            }
        };
        Ok(clusters.get(kept).to_owned())
    }

    pub(super) fn answer_by_search(&self, clusters: &Graphemes) -> Result<Value> {
        let (search, end) = (clusters.search(self.ignores_case), clusters.count());
        let any = |holds: &dyn Fn(&str) -> bool| Ok(self.needles()?.iter().any(|needle| holds(needle)).into());
        match self.method.name {
            "containsAny" => any(&|needle| search.first(needle, 0).is_some()),
            "startsWith" => any(&|prefix| search.at(prefix, 0).is_some()),
            "endsWith" => any(&|suffix| search.before(suffix, end).is_some()),
            "equalsTo" => any(&|other| other == self.text || search.at(other, 0) == Some(0..end)),
            "indexOf" | "indexOfLast" => Ok(self.locate(clusters, &search, 1)?.map(|found| found.start).into()),
            _ => {
                let delimiter = Some(self.string(0)?).filter(|text| !text.is_empty());
                let parts = search.split(&delimiter.ok_or_else(|| self.invalid(0, "some text"))?, self.limit()?);
                self.list(parts.into_iter().map(|part| clusters.get(part)))
            }
        }
    }

    /// The most parts that `split` gives.
    pub(super) fn limit(&self) -> Result<usize> {
        if self.argument(1).is_null() { Ok(usize::MAX) } else { self.count(1, 1) }
    }
}
