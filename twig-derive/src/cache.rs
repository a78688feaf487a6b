//! Work on files that outlives one expansion.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

type Entry<T> = (Vec<u8>, Arc<T>);

/// What was made of each file. An entry is reused only while the file's bytes are the same, so a process that lives
/// long, such as rust-analyzer, is never served a stale one.
pub struct FileCache<T>(Mutex<BTreeMap<PathBuf, Entry<T>>>);

impl<T> FileCache<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(BTreeMap::new()))
    }

    /// What `make` gives for the file at `path`, or `None` if it cannot be read.
    pub fn get(&self, path: &Path, make: impl FnOnce(&[u8]) -> T) -> Option<Arc<T>> {
        self.try_get(path, "", |bytes| Ok::<_, ()>(make(bytes)))?.ok()
    }

    /// As [`Self::get`], where the result also depends on `variant`, and making it can fail.
    pub fn try_get<E>(
        &self,
        path: &Path,
        variant: &str,
        make: impl FnOnce(&[u8]) -> Result<T, E>,
    ) -> Option<Result<Arc<T>, E>> {
        let mut key = std::fs::read(path).ok()?;
        let length = key.len();
        key.extend_from_slice(variant.as_bytes());
        let path = std::path::absolute(path).ok()?;
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, made)) = entries.get(&path).filter(|(known, _)| *known == key) {
            return Some(Ok(Arc::clone(made)));
        }
        let made = make(&key[..length]).map(Arc::new);
        Some(made.inspect(|made| drop(entries.insert(path, (key, Arc::clone(made))))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reuses_work_until_the_bytes_change() {
        let path = std::env::temp_dir().join(format!("twig-cache-{}", std::process::id()));
        let cache = FileCache::new();
        std::fs::write(&path, "one").unwrap();
        let first = cache.get(&path, <[u8]>::to_vec).unwrap();
        assert!(Arc::ptr_eq(&first, &cache.get(&path, <[u8]>::to_vec).unwrap()));
        std::fs::write(&path, "two").unwrap();
        assert_eq!(*cache.get(&path, <[u8]>::to_vec).unwrap(), b"two");
        std::fs::remove_file(path).unwrap();
    }
}
