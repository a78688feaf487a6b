//! A whole crate's `impl`s, by the name that each gives its type. It is made only when a member needs it.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, OnceLock};

use super::scope::Entry;
use super::{Guard, Scope, World};
use crate::text::{Item, ItemKind, Tokens};
use crate::ty::Type;

/// An `impl` block.
pub struct Impl {
    pub scope: Arc<Scope>,
    pub item: Arc<Item>,
    pub guard: Guard,
    /// The [`head_name`]s of its type and its trait.
    pub type_name: String,
    pub trait_name: Option<String>,
    /// Whether it is for a bare parameter.
    pub is_blanket: bool,
    /// Its `Self`, with placeholders for its parameters.
    pub pattern: OnceLock<Type>,
}

#[derive(Default)]
pub struct Index {
    /// By [`head_name`].
    impls: HashMap<String, Vec<Arc<Impl>>>,
    /// Those for a bare parameter.
    pub blanket: Vec<Arc<Impl>>,
    /// For a name, the others that a `use` or a `type` gives to something that has it.
    other_names: HashMap<String, Vec<String>>,
    pub macros: Vec<Arc<Item>>,
    pub macro_calls: Vec<(Arc<Scope>, Arc<Item>)>,
    /// The capitalized words in `macros` and `macro_calls`.
    macro_words: OnceLock<HashSet<String>>,
    /// Whether some of its source could not be read.
    pub is_incomplete: bool,
}

impl Index {
    /// Adds to `names` each name that this crate may have given to one of them.
    pub fn add_other_names(&self, names: &mut Vec<String>) {
        let mut next = 0;
        while let Some(name) = names.get(next) {
            for other in self.other_names.get(name).into_iter().flatten() {
                if !names.contains(other) {
                    names.push(other.clone());
                }
            }
            next += 1;
        }
    }

    pub fn impls_named(&self, name: &str) -> &[Arc<Impl>] {
        self.impls.get(name).map_or(&[], Vec::as_slice)
    }

    /// Whether a macro of this crate, or a call of any, has the word `name`.
    pub fn macros_mention(&self, name: &str) -> bool {
        self.macro_words().contains(name)
    }

    fn macro_words(&self) -> &HashSet<String> {
        self.macro_words.get_or_init(|| {
            let items = self.macros.iter().chain(self.macro_calls.iter().map(|(_, call)| call));
            let words = items.flat_map(|item| item.contents().flattened());
            words.filter(|token| token.first.is_ascii_uppercase()).map(|word| word.text.to_owned()).collect()
        })
    }

    fn add_name(&mut self, name: &str, other: &str) {
        if name != other {
            self.other_names.entry(name.to_owned()).or_default().push(other.to_owned());
        }
    }
}

/// The last name in a type's path, under any `&` or `dyn`. For a slice, an array or a tuple, its bracket.
pub fn head_name(ty: Tokens<'_>) -> &str {
    let mut name = "";
    for token in ty {
        match token.first {
            b'<' | b'+' => break,
            b'[' | b'(' => return &token.text[..1],
            b'&' | b'\'' | b':' => {}
            _ => name = token.name(),
        }
    }
    name
}

impl Impl {
    fn new(scope: &Arc<Scope>, entry: &Entry) -> Self {
        let (of_trait, ty) = entry.item.impl_sides();
        let (type_name, trait_name) = (head_name(ty).to_owned(), of_trait.map(|path| head_name(path).to_owned()));
        let parameters = entry.item.head().angled().list();
        let is_blanket =
            parameters.iter().any(|parameter| parameter.peek().is_some_and(|first| first.text == type_name));
        let (item, guard) = (Arc::clone(&entry.item), entry.guard.clone().and(&scope.guard));
        Self { scope: Arc::clone(scope), item, guard, type_name, trait_name, is_blanket, pattern: OnceLock::new() }
    }
}

impl World {
    /// The `impl`s that stand in `scope` itself.
    pub fn impls_in(&self, scope: &Arc<Scope>) -> Arc<[Arc<Impl>]> {
        let entries = scope.entries.iter().filter(|entry| entry.item.kind == ItemKind::Impl);
        let read = || entries.map(|entry| Arc::new(Impl::new(scope, entry))).collect();
        Arc::clone(self.impls.borrow_mut().entry(scope.id).or_insert_with(read))
    }

    /// The index of `top` and the modules in it.
    pub fn index(&self, top: &Arc<Scope>) -> Arc<Index> {
        if let Some(known) = self.indexes.borrow().get(&top.id) {
            return Arc::clone(known);
        }
        let (mut index, mut waiting) = (Index::default(), vec![Arc::clone(top)]);
        while let Some(scope) = waiting.pop() {
            index.is_incomplete |= scope.is_incomplete;
            for block in self.impls_in(&scope).iter() {
                let list = if block.is_blanket {
                    &mut index.blanket
                } else {
                    index.impls.entry(block.type_name.clone()).or_default()
                };
                list.push(Arc::clone(block));
            }
            for entry in &scope.entries {
                let item = &entry.item;
                match item.kind {
                    ItemKind::Module => waiting.push(self.module(&scope, entry)),
                    ItemKind::Alias => {
                        let mut ty = item.head();
                        ty.until("=");
                        index.add_name(head_name(ty), &item.name);
                    }
                    ItemKind::Use if item.head().text().split_ascii_whitespace().any(|word| word == "as") => {
                        for import in item.imports() {
                            index.add_name(
                                import.path.last().map_or("", |last| last),
                                import.name.as_deref().unwrap_or("_"),
                            );
                        }
                    }
                    ItemKind::Const if item.name == "_" => {
                        let block = item.head().find(|token| token.first == b'{');
                        waiting.extend(block.map(|block| self.block(&scope, entry, block.inside().extent())));
                    }
                    ItemKind::MacroRules => index.macros.push(Arc::clone(item)),
                    ItemKind::MacroCall if !item.is_statement_macro() => {
                        index.macro_calls.push((Arc::clone(&scope), Arc::clone(item)))
                    }
                    _ => {}
                }
            }
        }
        let index = Arc::new(index);
        self.indexes.borrow_mut().insert(top.id, Arc::clone(&index));
        index
    }
}
