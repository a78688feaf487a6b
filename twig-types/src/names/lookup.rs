//! What a path means: a scope's items and imports, then its globs, then the crates and the prelude.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::scope::Binding;
use super::{Definition, Scope, World};
use crate::text::{Import, ItemKind};
use crate::ty::Primitive;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Types,
    Values,
}

#[derive(Clone)]
pub enum Meaning {
    Module(Arc<Scope>),
    /// Any item with a name, also an alias or a function.
    Item(Definition),
    Variant(Definition, String),
    /// A primitive type, or `str`.
    Primitive(String),
    /// A path under `std` that its outline does not have.
    Std(String),
}

impl PartialEq for Meaning {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Module(a), Self::Module(b)) => a.id == b.id,
            (Self::Item(a), Self::Item(b)) => a == b,
            (Self::Variant(a, x), Self::Variant(b, y)) => a == b && x == y,
            (Self::Primitive(a), Self::Primitive(b)) | (Self::Std(a), Self::Std(b)) => a == b,
            _ => false,
        }
    }
}

#[derive(Clone, PartialEq)]
pub enum Answer {
    Found(Meaning),
    /// Under an undecided `#[cfg]`. Code that compiles means it, unless the name has another meaning to fall back on.
    Conditional(Meaning),
    Missing,
    /// Not seen, but there is source that was not read. Nothing suggests that it has this name.
    Unseen,
    /// Something that was not read has, or is likely to have, this name.
    Unknown,
}

impl Answer {
    pub fn meaning(self) -> Option<Meaning> {
        match self {
            Self::Found(meaning) | Self::Conditional(meaning) => Some(meaning),
            Self::Missing | Self::Unseen | Self::Unknown => None,
        }
    }

    /// This answer, or that of what it would shadow.
    fn or_else(self, shadowed: impl FnOnce() -> Self) -> Self {
        match self {
            Self::Found(_) | Self::Unknown => self,
            Self::Missing => shadowed(),
            Self::Unseen => match shadowed() {
                Self::Missing => Self::Unseen,
                other => other,
            },
            Self::Conditional(meaning) => match shadowed() {
                Self::Missing | Self::Unseen => Self::Conditional(meaning),
                Self::Found(other) if other == meaning => Self::Found(meaning),
                Self::Conditional(other) if other == meaning => Self::Conditional(meaning),
                _ => Self::Unknown,
            },
        }
    }

    /// Of two answers that would clash if both were there, so that a sure one rules the other out.
    fn beside(self, other: impl FnOnce() -> Self) -> Self {
        if matches!(self, Self::Found(_)) {
            return self;
        }
        match other() {
            found @ Self::Found(_) => found,
            other => self.or_else(|| other),
        }
    }

    fn only_if(self, is_sure: bool) -> Self {
        match self {
            Self::Found(meaning) if !is_sure => Self::Conditional(meaning),
            other => other,
        }
    }
}

type ImportKey = (usize, Namespace);

/// What lookups have found, and which are under way.
#[derive(Default)]
pub(super) struct Lookups {
    imports: RefCell<HashMap<ImportKey, Answer>>,
    /// Imports under way, and those that failed for meeting one. They hold only until the outermost is done.
    provisional: RefCell<HashMap<ImportKey, Answer>>,
    bare: RefCell<HashMap<(usize, String, Namespace), Answer>>,
    /// How often a search was cut short. An answer is final only if this did not change meanwhile.
    cuts: Cell<usize>,
}

impl Lookups {
    pub fn note_cut(&self) {
        self.cuts.set(self.cuts.get() + 1);
    }
}

/// One name, looked for through a web of globs.
struct Search<'a> {
    name: &'a str,
    namespace: Namespace,
    visited: HashSet<(usize, Option<usize>)>,
}

impl World {
    /// What `segments` mean in `scope`, and how many of them that took: a path can go on into a type.
    pub fn resolve(
        &self,
        scope: &Arc<Scope>,
        rooted: bool,
        segments: &[String],
        namespace: Namespace,
    ) -> (Answer, usize) {
        self.walk(scope, segments, namespace, |name, namespace| match rooted {
            true if scope.krate.package.is_2015 => self.at_root(scope, name, namespace),
            true => self.extern_name(scope, name),
            false => self.bare(scope, name, namespace),
        })
    }

    fn walk(
        &self,
        scope: &Arc<Scope>,
        segments: &[String],
        namespace: Namespace,
        first: impl FnOnce(&str, Namespace) -> Answer,
    ) -> (Answer, usize) {
        let namespace_at = |position: usize| if position + 1 == segments.len() { namespace } else { Namespace::Types };
        let module = |scope: &Arc<Scope>| Answer::Found(Meaning::Module(Arc::clone(scope)));
        let parent =
            |scope: &Arc<Scope>| scope.parent.as_ref().map_or(Answer::Unknown, |parent| module(parent.module()));
        let mut answer = match segments.first().map(String::as_str) {
            None => return (Answer::Unknown, 0),
            Some("crate") => module(scope.crate_root()),
            Some("self") => module(scope.module()),
            Some("super") => parent(scope.module()),
            Some(name) => first(name, namespace_at(0)),
        };
        for (position, name) in segments.iter().enumerate().skip(1) {
            answer = match answer.clone().meaning() {
                None => return (answer, position),
                Some(Meaning::Module(inner)) if name == "super" => parent(&inner),
                Some(owner) => match self.inside(&owner, name, namespace_at(position), Some(scope)) {
                    Some(inner) => inner,
                    None => return (answer, position),
                },
            };
        }
        (answer, segments.len())
    }

    /// What `owner::name` means for `viewer`, or `None` if it can only be an associated item.
    pub fn inside(
        &self,
        owner: &Meaning,
        name: &str,
        namespace: Namespace,
        viewer: Option<&Arc<Scope>>,
    ) -> Option<Answer> {
        match owner {
            Meaning::Module(module) => Some(match self.in_scope(module, name, namespace, viewer) {
                Answer::Missing | Answer::Unseen if module.krate.is_std() => {
                    Answer::Found(Meaning::Std([&["std"], &module.path()[..], &[name]].concat().join("::")))
                }
                answer => answer,
            }),
            Meaning::Std(path) => Some(Answer::Found(Meaning::Std(format!("{path}::{name}")))),
            Meaning::Item(definition) => variant(definition, name),
            Meaning::Variant(..) | Meaning::Primitive(_) => None,
        }
    }

    /// What `name` alone means in `scope`.
    pub fn bare(&self, scope: &Arc<Scope>, name: &str, namespace: Namespace) -> Answer {
        let key = (scope.id, name.to_owned(), namespace);
        if let Some(known) = self.lookups.bare.borrow().get(&key) {
            return known.clone();
        }
        let cuts = self.lookups.cuts.get();
        let look = |answer: Answer, outer| answer.or_else(|| self.in_scope(outer, name, namespace, Some(scope)));
        let answer = match scope.lexical().fold(Answer::Missing, look) {
            // Of the prelude's names, this is the one that unread code often has too.
            Answer::Unseen if name == "Result" && self.has_unread_source(scope) => Answer::Unknown,
            answer => answer.or_else(|| self.ambient(scope, name, namespace)),
        };
        if cuts == self.lookups.cuts.get()
            || self.lookups.provisional.borrow().is_empty() && matches!(answer, Answer::Found(_))
        {
            self.lookups.bare.borrow_mut().insert(key, answer.clone());
        }
        answer
    }

    /// Whether a part of `scope`, or a module that it takes a glob of, could not be read at all.
    fn has_unread_source(&self, scope: &Arc<Scope>) -> bool {
        let is_unread = |scope: &Arc<Scope>, glob| match self.glob_source(scope, glob) {
            Some(Meaning::Module(module)) => module.is_incomplete,
            source => source.is_none(),
        };
        // A page that was not found has only the prelude to go by.
        let was_found = !scope.crate_root().files.is_empty();
        was_found
            && scope
                .lexical()
                .any(|scope| scope.is_incomplete || scope.bindings().globs.iter().any(|glob| is_unread(scope, glob)))
    }

    /// A primitive type, a name of the prelude, or a crate.
    fn ambient(&self, scope: &Arc<Scope>, name: &str, namespace: Namespace) -> Answer {
        if namespace == Namespace::Types && is_primitive(name) {
            return Answer::Found(Meaning::Primitive(name.to_owned()));
        }
        let in_crates = || if namespace == Namespace::Types { self.extern_name(scope, name) } else { Answer::Missing };
        self.in_prelude(name, namespace).or_else(in_crates)
    }

    pub(super) fn in_prelude(&self, name: &str, namespace: Namespace) -> Answer {
        let prelude =
            self.std.bindings().named.get("prelude").map(|bindings| self.module(&self.std, &bindings[0].entry));
        prelude.map_or(Answer::Missing, |prelude| self.in_scope(&prelude, name, namespace, None))
    }

    /// A dependency, or what an `extern crate` at the root calls one.
    fn extern_name(&self, scope: &Arc<Scope>, name: &str) -> Answer {
        let root = scope.crate_root();
        let mut declared = root.bindings().named.get(name).into_iter().flatten();
        match declared.find(|binding| binding.entry.item.kind == ItemKind::ExternCrate) {
            Some(binding) => self.bound(root, binding, Namespace::Types),
            None => self.extern_crate(&scope.krate, name),
        }
    }

    /// Where the edition of 2015 starts an import.
    fn at_root(&self, scope: &Arc<Scope>, name: &str, namespace: Namespace) -> Answer {
        self.in_scope(scope.crate_root(), name, namespace, Some(scope)).or_else(|| self.extern_name(scope, name))
    }

    fn in_scope(&self, scope: &Arc<Scope>, name: &str, namespace: Namespace, viewer: Option<&Arc<Scope>>) -> Answer {
        self.search(scope, viewer, &mut Search { name, namespace, visited: HashSet::new() })
    }

    fn search(&self, scope: &Arc<Scope>, viewer: Option<&Arc<Scope>>, search: &mut Search) -> Answer {
        let (name, namespace) = (search.name, search.namespace);
        let mut own = Answer::Missing;
        for binding in scope.bindings().named.get(name).into_iter().flatten() {
            let answer = self.bound(scope, binding, namespace).only_if(binding.entry.guard.is_sure());
            if scope.shows(&binding.entry.item, viewer) {
                own = own.beside(|| answer);
            } else if matches!(answer, Answer::Found(_)) {
                // It is private, and still shadows the globs.
                return Answer::Missing;
            }
        }
        // A macro cannot define a name again, but it can shadow a glob.
        own.or_else(|| self.written_by_macro(scope, name, namespace)).or_else(|| {
            match self.deeper(|| self.in_globs(scope, viewer, search)).unwrap_or(Answer::Unknown) {
                Answer::Found(_) | Answer::Conditional(_) if scope.is_incomplete => Answer::Unknown,
                Answer::Missing if scope.is_incomplete => Answer::Unseen,
                answer => answer,
            }
        })
    }

    fn in_globs(&self, scope: &Arc<Scope>, viewer: Option<&Arc<Scope>>, search: &mut Search) -> Answer {
        let globs = &scope.bindings().globs;
        if globs.is_empty() || !search.visited.insert((scope.id, viewer.map(|viewer| viewer.id))) {
            return Answer::Missing;
        }
        // A glob passes on only what both its own module and the viewer may see.
        let both = viewer.and_then(|viewer| scope.outwards().find(|outer| viewer.is_within(outer)));
        let mut answer = Answer::Missing;
        for glob in globs.iter().filter(|glob| scope.shows(&glob.entry.item, viewer)) {
            answer = answer.beside(|| {
                let through = match self.bound(scope, glob, Namespace::Types) {
                    Answer::Missing if self.is_under_way(glob) => Answer::Missing,
                    source => match source.meaning() {
                        Some(Meaning::Module(module)) => match self.search(&module, both, search) {
                            Answer::Missing if module.krate.is_std() => Answer::Unseen,
                            answer => answer,
                        },
                        Some(Meaning::Item(definition)) => variant(&definition, search.name).unwrap_or(Answer::Missing),
                        _ => Answer::Unseen,
                    },
                };
                through.only_if(glob.entry.guard.is_sure())
            });
        }
        answer
    }

    fn is_under_way(&self, glob: &Binding) -> bool {
        self.lookups.provisional.borrow().contains_key(&(std::ptr::from_ref(glob).addr(), Namespace::Types))
    }

    /// The module or enum that a glob takes from.
    pub fn glob_source(&self, scope: &Arc<Scope>, glob: &Binding) -> Option<Meaning> {
        self.bound(scope, glob, Namespace::Types).meaning()
    }

    /// What one binding of `scope` stands for.
    pub fn bound(&self, scope: &Arc<Scope>, binding: &Binding, namespace: Namespace) -> Answer {
        let item = &binding.entry.item;
        if let Some(import) = &binding.import {
            return self.remembered((std::ptr::from_ref(binding).addr(), namespace), || {
                self.imported(scope, import, namespace)
            });
        }
        let definition =
            || Answer::Found(Meaning::Item(Definition { scope: Arc::clone(scope), item: Arc::clone(item) }));
        match (item.kind, namespace) {
            (ItemKind::Module, Namespace::Types) => Answer::Found(Meaning::Module(self.module(scope, &binding.entry))),
            (ItemKind::ExternCrate, Namespace::Types) if item.name == "self" => {
                Answer::Found(Meaning::Module(Arc::clone(scope.crate_root())))
            }
            (ItemKind::ExternCrate, Namespace::Types) => {
                self.extern_crate(&scope.krate, &item.name).or_else(|| Answer::Unknown)
            }
            (
                ItemKind::Struct | ItemKind::Enum | ItemKind::Union | ItemKind::Trait | ItemKind::Alias,
                Namespace::Types,
            )
            | (ItemKind::Function | ItemKind::Const | ItemKind::Static, Namespace::Values) => definition(),
            (ItemKind::Struct, Namespace::Values) if item.body.is_none() => definition(),
            _ => Answer::Missing,
        }
    }

    fn imported(&self, scope: &Arc<Scope>, import: &Import, namespace: Namespace) -> Answer {
        if import.is_self && namespace == Namespace::Values {
            return Answer::Missing;
        }
        let walk = |namespace| {
            let (answer, taken) = self.walk(scope, &import.path, namespace, |name, namespace| {
                let is_bound = || scope.lexical().any(|scope| scope.bindings().named.contains_key(name));
                if scope.krate.package.is_2015 {
                    self.at_root(scope, name, namespace)
                } else if namespace == Namespace::Values {
                    self.bare(scope, name, namespace)
                } else if import.rooted {
                    self.extern_name(scope, name)
                } else if is_bound() {
                    self.bare(scope, name, namespace)
                } else {
                    // In an import, a glob or a macro that shadowed a crate would be an error.
                    self.extern_name(scope, name).or_else(|| self.bare(scope, name, namespace))
                }
            });
            if taken < import.path.len() { Answer::Unknown } else { answer }
        };
        let other = if namespace == Namespace::Types { Namespace::Values } else { Namespace::Types };
        let repeats_its_start = matches!(&import.path[..], [first, .., last] if first == last);
        match walk(namespace) {
            // `use uuid::uuid` is a macro, and leaves the crate its name.
            Answer::Missing | Answer::Unseen | Answer::Unknown
                if repeats_its_start && namespace == Namespace::Types =>
            {
                Answer::Missing
            }
            // An import names something. Unless that is seen in the other namespace, it is what was not read.
            Answer::Missing | Answer::Unseen if walk(other).meaning().is_some() => Answer::Missing,
            Answer::Missing | Answer::Unseen => Answer::Unknown,
            answer => answer,
        }
    }

    fn remembered(&self, key: ImportKey, resolve: impl FnOnce() -> Answer) -> Answer {
        let Lookups { imports, provisional, cuts, .. } = &self.lookups;
        if let Some(known) = imports.borrow().get(&key) {
            return known.clone();
        }
        if let Some(so_far) = provisional.borrow().get(&key) {
            self.lookups.note_cut();
            return so_far.clone();
        }
        let (is_outermost, cuts_before) = (provisional.borrow().is_empty(), cuts.get());
        provisional.borrow_mut().insert(key, Answer::Missing);
        let answer = self.deeper(resolve).unwrap_or(Answer::Unknown);
        if cuts.get() == cuts_before || matches!(answer, Answer::Found(_)) {
            imports.borrow_mut().insert(key, answer.clone());
            provisional.borrow_mut().remove(&key);
        } else {
            provisional.borrow_mut().insert(key, answer.clone());
        }
        if is_outermost {
            provisional.borrow_mut().clear();
        }
        answer
    }
}

pub(super) fn is_primitive(name: &str) -> bool {
    name == "str" || Primitive::named(name).is_some()
}

fn variant(definition: &Definition, name: &str) -> Option<Answer> {
    let has_it = definition.is_enum() && definition.item.children().iter().any(|variant| variant.name == name);
    has_it.then(|| Answer::Found(Meaning::Variant(definition.clone(), name.to_owned())))
}
