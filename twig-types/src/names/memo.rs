//! Answers that every page of a module asks for again.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::Scope;
use crate::{Definition, Field, Type};

/// The address of the definition's item, its scope, the page's scope, and the name of a member or none.
type Key = (usize, usize, usize, String);

/// Answers about definitions, as each scope sees it. The definition is held, so that its address stays its own.
pub struct Memo<T>(RefCell<BTreeMap<Key, (Definition, T)>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T: Clone> Memo<T> {
    /// The answer, which `find` gives the first time.
    pub fn get(&self, page: &Scope, definition: &Definition, member: &str, find: impl FnOnce() -> T) -> T {
        let key = (Arc::as_ptr(&definition.item).addr(), definition.scope.id, page.id, member.to_owned());
        if let Some((_, known)) = self.0.borrow().get(&key) {
            return known.clone();
        }
        let found = find();
        self.0.borrow_mut().insert(key, (definition.clone(), found.clone()));
        found
    }
}

#[derive(Default)]
pub struct Memos {
    pub paths: Memo<Option<String>>,
    pub derefs: Memo<Option<Type>>,
    /// The field that `a.b` means, if it is one, and how many `*`s lead to it.
    pub fields: Memo<Option<(usize, Field)>>,
}
