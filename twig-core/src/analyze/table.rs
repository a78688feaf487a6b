//! A small, fixed table of names.

use super::ir::Name;

/// Names with a value each. Sorted by length first, so that a search compares few bytes and hashes nothing.
#[derive(Debug)]
pub struct NameTable<T>(Box<[(Name, T)]>);

impl<T> NameTable<T> {
    /// The value of `name`.
    #[inline]
    pub fn get(&self, name: &str) -> Option<&T> {
        let found =
            self.0.binary_search_by(|(known, _)| known.len().cmp(&name.len()).then_with(|| (**known).cmp(name)));
        found.ok().map(|index| &self.0[index].1)
    }

    /// Every value.
    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.0.iter().map(|(_, value)| value)
    }

    /// Every name.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(name, _)| &**name)
    }
}

impl<T> FromIterator<(Name, T)> for NameTable<T> {
    fn from_iter<I: IntoIterator<Item = (Name, T)>>(entries: I) -> Self {
        let mut entries: Box<[_]> = entries.into_iter().collect();
        entries.sort_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
        Self(entries)
    }
}
