//! A small, fixed table of names.

use crate::analyze::ir::Name;

/// Names with a value each. Sorted by length first, so that a search compares few bytes and hashes nothing.
pub(crate) struct Names<T>(Box<[(Name, T)]>);

impl<T> Names<T> {
    #[inline]
    pub fn get(&self, name: &str) -> Option<&T> {
        let found =
            self.0.binary_search_by(|(known, _)| known.len().cmp(&name.len()).then_with(|| (**known).cmp(name)));
        found.ok().map(|index| &self.0[index].1)
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.0.iter().map(|(_, value)| value)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(name, _)| &**name)
    }
}

impl<T> FromIterator<(Name, T)> for Names<T> {
    fn from_iter<I: IntoIterator<Item = (Name, T)>>(entries: I) -> Self {
        let mut entries: Box<[_]> = entries.into_iter().collect();
        entries.sort_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
        Self(entries)
    }
}
