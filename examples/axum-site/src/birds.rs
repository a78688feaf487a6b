//! The checklist, which is kept in memory.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

#[derive(Clone)]
pub struct Bird {
    pub id: usize,
    pub name: &'static str,
    pub latin: &'static str,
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

#[derive(Clone)]
pub struct Checklist(Arc<Mutex<[Bird; SPECIES.len()]>>);

impl Checklist {
    pub fn new() -> Self {
        let bird = |id: usize| Bird { id, name: SPECIES[id].0, latin: SPECIES[id].1, seen: false };
        Self(Arc::new(Mutex::new(std::array::from_fn(bird))))
    }

    pub fn search(&self, query: &str) -> Vec<Bird> {
        let query = query.trim().to_lowercase();
        let matches = |bird: &&Bird| [bird.name, bird.latin].iter().any(|name| name.to_lowercase().contains(&query));
        self.birds().iter().filter(matches).cloned().collect()
    }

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
