//! Where the `cache` tag keeps what it has rendered.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use quick_cache::Weighter;
use quick_cache::sync::Cache;

/// What a `cache` tag has rendered.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fragment {
    /// The output, already escaped.
    pub text: Arc<str>,
    /// The tag's `ttl`. Without one, the fragment may be kept for ever.
    pub lifetime: Option<Duration>,
    /// The tag's `tags`.
    pub tags: Vec<String>,
}

impl Fragment {
    /// A fragment with no lifetime and no tags.
    pub fn new(text: impl Into<Arc<str>>) -> Self {
        Self { text: text.into(), lifetime: None, tags: Vec::new() }
    }
}

/// Keeps fragments by key. A store may forget any of them, so one that fails should act as if it were empty.
///
/// What it gives back is printed as it is.
pub trait Store: Send + Sync {
    /// The text under `key`, unless its lifetime has passed.
    fn get(&self, key: &str) -> Option<Arc<str>>;
    /// Keeps `fragment` under `key`.
    fn set(&self, key: &str, fragment: Fragment);
    /// Forgets the fragment under `key`.
    fn remove(&self, key: &str);
    /// Forgets every fragment that has `tag`.
    fn remove_tagged(&self, tag: &str);
}

/// A store in memory. When it is full, the fragments that are used least make room.
pub struct MemoryStore(Cache<String, Entry, Bytes>);

#[derive(Clone)]
struct Entry {
    text: Arc<str>,
    expires: Option<Instant>,
    tags: Arc<[String]>,
}

#[derive(Clone)]
struct Bytes;

impl Weighter<String, Entry> for Bytes {
    fn weight(&self, key: &String, entry: &Entry) -> u64 {
        const BOOKKEEPING: usize = 160;
        let tags: usize = entry.tags.iter().map(|tag| size_of::<String>() + tag.len()).sum();
        (BOOKKEEPING + key.len() + entry.text.len() + tags) as u64
    }
}

impl MemoryStore {
    /// A store of about `bytes` at most, keys and tags included.
    pub fn new(bytes: usize) -> Self {
        // The number of shards follows the expected items, and a fragment has to fit in one shard.
        let expected_items = (bytes >> 16).clamp(16, 1 << 16);
        Self(Cache::with_weighter(expected_items, bytes as u64, Bytes))
    }
}

/// A store of 64 MiB.
impl Default for MemoryStore {
    fn default() -> Self {
        Self::new(64 << 20)
    }
}

impl fmt::Debug for MemoryStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MemoryStore").field("fragments", &self.0.len()).field("bytes", &self.0.weight()).finish()
    }
}

impl Store for MemoryStore {
    fn get(&self, key: &str) -> Option<Arc<str>> {
        let entry = self.0.get(key)?;
        entry.expires.is_none_or(|end| Instant::now() < end).then_some(entry.text)
    }

    fn set(&self, key: &str, fragment: Fragment) {
        let expires = fragment.lifetime.and_then(|lifetime| Instant::now().checked_add(lifetime));
        self.0.insert(key.to_owned(), Entry { text: fragment.text, expires, tags: fragment.tags.into() });
    }

    fn remove(&self, key: &str) {
        self.0.remove(key);
    }

    fn remove_tagged(&self, tag: &str) {
        self.0.retain(|_, entry| entry.tags.iter().all(|other| other != tag));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forgets_by_lifetime_key_and_tag() {
        let store = MemoryStore::default();
        store.set("past", Fragment { lifetime: Some(Duration::ZERO), ..Fragment::new("a") });
        store.set("far", Fragment { lifetime: Some(Duration::MAX), ..Fragment::new("b") });
        store.set("tagged", Fragment { tags: vec!["blog".into(), "menu".into()], ..Fragment::new("c") });
        let kept = || {
            ["past", "far", "tagged"]
                .into_iter()
                .filter_map(|key| store.get(key))
                .fold(String::new(), |all, text| all + &text)
        };
        assert_eq!(kept(), "bc");
        store.remove_tagged("menu");
        assert_eq!(kept(), "b");
        store.remove("far");
        assert_eq!(kept(), "");
    }

    #[test]
    fn stays_within_its_size() {
        let store = MemoryStore::new(100_000);
        (0..1000).for_each(|key| store.set(&key.to_string(), Fragment::new("x".repeat(1000))));
        assert!((50..100).contains(&store.0.len()), "{store:?}");
    }
}
