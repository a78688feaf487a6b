//! The questions that can be asked, as seen from one page.

mod imported;
mod members;
mod methods;
mod naming;
mod pages;
mod values;

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use pages::PageSource;
use quote::ToTokens;
use syn::ext::IdentExt;

use crate::infer::{Env, Wanted};
use crate::names::{Guard, Memo, Scope, World};
use crate::text::{Generics, Tokens, Written};
use crate::{Condition, Definition, Iteration, Kind, Type};

/// Answers for one type that derives `Template`.
///
/// What it reads is kept for the next resolver of the package, which outside the compiler first checks that no file
/// has changed. Drop one before making the next, and do not mix their answers.
pub struct Resolver {
    /// Only `drop` takes it.
    world: Option<World>,
    env: Env,
    /// What holds wherever the page is compiled.
    given: Guard,
    /// The crates and blocks, besides a type's own, whose `impl`s count.
    nearby: OnceCell<Vec<Arc<Scope>>>,
    imported_methods: OnceCell<std::collections::HashSet<String>>,
}

impl Resolver {
    /// For the type `page` in the package at `root`. `place` is the file and the line of its name.
    ///
    /// If no module of the package has such a type, as when a macro writes it, only the prelude and paths into
    /// dependencies are resolved.
    pub fn new(root: &Path, page: &syn::DeriveInput, place: Option<(&Path, usize)>) -> Self {
        let world = World::take(root);
        let definition = world.find_page(&page.ident.unraw().to_string(), place);
        let scope = definition.as_ref().map_or_else(|| world.own_root(None), |page| Arc::clone(&page.scope));
        let parameters = page.generics.params.to_token_stream().to_string();
        let clause = page.generics.where_clause.as_ref().map(|clause| clause.predicates.to_token_stream().to_string());
        let generics = Generics::parse(Tokens::of(&parameters), Tokens::of(&clause.unwrap_or_default()));
        let mut env = world.with_opaque(Env::of(&scope), &generics, true);
        let arguments = env.parameters.iter().map(|(_, ty)| ty.clone()).collect();
        let given = definition.as_ref().map(|page| page.guard()).unwrap_or_default();
        env.self_type = Some(definition.map_or(Kind::Unknown, |page| Kind::Defined(page, arguments)).into());
        Self { world: Some(world), env, given, nearby: OnceCell::new(), imported_methods: OnceCell::new() }
    }

    pub(crate) fn world(&self) -> &World {
        self.world.as_ref().expect("it is there until the resolver is dropped")
    }

    /// What `find` gives, or gave to another page of this scope. Parameters and a `#[cfg]` make a page's answers its own.
    pub(crate) fn remembered<T: Clone>(
        &self,
        memo: &Memo<T>,
        about: &Definition,
        member: &str,
        find: impl FnOnce() -> T,
    ) -> T {
        let is_plain = self.env.parameters.is_empty() && self.given.is_sure();
        if is_plain { memo.get(&self.env.scope, about, member, find) } else { find() }
    }

    /// The page's own type, with its parameters as its arguments. Unknown if it was not found.
    pub fn page(&self) -> Type {
        self.env.self_type.clone().unwrap_or_else(Type::unknown)
    }

    /// The type that is written `ty` in the page's definition.
    pub fn resolve(&self, ty: &syn::Type) -> Type {
        self.world().lower(&Written::from_syn(ty), &self.env)
    }

    /// The same for a type or a path as text, such as `Vec<crate::Post>`. Arguments that are left out are unknown.
    pub fn resolve_text(&self, ty: &str) -> Type {
        self.world().lower(&Written::parse(Tokens::of(ty)), &self.env)
    }

    /// What `*value` is. `None` if no `Deref` was seen, and an unknown type if only its target was not.
    pub fn deref(&self, ty: &Type) -> Option<Type> {
        let find = || self.world().deref(ty);
        match ty.definition().filter(|_| ty.arguments().is_empty()) {
            Some(definition) => self.remembered(&self.world().memos.derefs, definition, "", find),
            None => find(),
        }
    }

    /// Whether `ty` has the trait whose own name is `name`, such as `Copy`, `Display`, `Ord` or `Serialize`. `None`
    /// if only rustc can tell. `PartialEq` and `PartialOrd` mean those with the type itself.
    pub fn implements(&self, ty: &Type, name: &str) -> Option<bool> {
        self.world().implements(ty, Wanted::Named(name), &[])
    }

    /// The same for the trait of `bound`, whatever its arguments are.
    pub fn meets(&self, ty: &Type, bound: &crate::Bound) -> Option<bool> {
        let (world, wanted) = (self.world(), Wanted::Exact(&bound.definition));
        match ty.kind() {
            Kind::Reference { target, .. } if world.is_written_for_reference(target, wanted, self.nearby()) => {
                Some(true)
            }
            _ => world.implements(ty, wanted, self.nearby()),
        }
    }

    /// How `ty` itself is looped over, without looking through `Deref`. `None` if no way was seen.
    pub fn iteration(&self, ty: &Type) -> Option<Iteration> {
        self.world().iteration(ty)
    }

    /// The Rust files that this process has read for the package.
    ///
    /// Each is a source of the crate or of a dependency, so cargo builds the crate again when one changes.
    pub fn files_read(&self) -> Vec<PathBuf> {
        self.world().disk.sources()
    }

    /// Whether `ty` is defined in one of the user's own packages.
    pub(crate) fn is_local(&self, ty: &Type) -> bool {
        ty.definition().is_some_and(|definition| definition.is_local())
    }

    /// What is left of `guard` on a member of `owner`.
    fn conditions(&self, guard: Guard, owner: Option<&Type>) -> Vec<Condition> {
        if guard.is_sure() {
            return Vec::new();
        }
        let exists = owner.and_then(Type::definition).map(|owner| owner.guard()).unwrap_or_default();
        let is_shared = |predicate: &str| {
            let mut words = Tokens::of(predicate).flattened().filter(|token| token.is_word()).map(|word| word.text);
            words.all(|word| {
                word.starts_with("target_")
                    || matches!(word, "all" | "any" | "not" | "unix" | "windows" | "debug_assertions")
            })
        };
        let condition = |(krate, predicate): (usize, String)| Condition {
            is_portable: krate == self.env.scope.krate.id || is_shared(&predicate),
            predicate,
        };
        guard.given(&self.given).given(&exists).0.into_iter().map(condition).collect()
    }
}

impl Drop for Resolver {
    fn drop(&mut self) {
        if let Some(world) = self.world.take().filter(|_| !std::thread::panicking()) {
            world.keep();
        }
    }
}
