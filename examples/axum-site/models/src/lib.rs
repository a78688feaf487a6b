//! The checklist, which is kept in memory. Templates read these types as they are, with no derive on them.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// One species on the checklist.
#[derive(Clone)]
pub struct Bird {
    /// Its place in the list.
    pub id: usize,
    /// Its English name.
    pub name: &'static str,
    /// Its scientific name.
    pub latin: &'static str,
    /// Whether it is ticked.
    pub seen: bool,
}

const SPECIES: [(&str, &str); 8] = [
    ("Blackbird", "Turdus merula"),
    ("Blue tit", "Cyanistes caeruleus"),
    ("Chaffinch", "Fringilla coelebs"),
    ("Goldfinch", "Carduelis carduelis"),
    ("Great tit", "Parus major"),
    ("House sparrow", "Passer domesticus"),
    ("Robin", "Erithacus rubecula"),
    ("Wren", "Troglodytes troglodytes"),
];

/// The birds. Clones share them.
#[derive(Clone)]
pub struct Checklist(Arc<Mutex<[Bird; SPECIES.len()]>>);

impl Default for Checklist {
    fn default() -> Self {
        let bird = |id: usize| Bird { id, name: SPECIES[id].0, latin: SPECIES[id].1, seen: false };
        Self(Arc::new(Mutex::new(std::array::from_fn(bird))))
    }
}

impl Checklist {
    /// The birds with `query` in one of their names.
    pub fn search(&self, query: &str) -> Vec<Bird> {
        let query = query.trim().to_lowercase();
        let matches = |bird: &&Bird| [bird.name, bird.latin].iter().any(|name| name.to_lowercase().contains(&query));
        self.birds().iter().filter(matches).cloned().collect()
    }

    /// Ticks or unticks a bird, if there is one with this `id`.
    pub fn mark(&self, id: usize, seen: bool) -> Option<Bird> {
        let mut birds = self.birds();
        let bird = birds.get_mut(id)?;
        bird.seen = seen;
        Some(bird.clone())
    }

    fn birds(&self) -> MutexGuard<'_, [Bird; SPECIES.len()]> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
