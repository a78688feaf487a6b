//! Functions, constants and types by their paths.

use std::sync::Arc;

use super::Resolver;
use crate::infer::Env;
use crate::names::{Answer, Meaning, Namespace, Scope};
use crate::text::{Item, ItemKind, Tokens, Written, WrittenPath};
use crate::{Declared, Definition, Lookup, Type, Value};

impl Resolver {
    /// The function, constant, static or variant that `path` means at the page, such as `crate::filters::money`.
    pub fn value(&self, path: &str) -> Lookup<Value> {
        let Written::Path(path) = Written::parse(Tokens::of(path)) else { return Lookup::Unknown };
        let (answer, taken) = self.world().resolve(&self.env.scope, path.rooted, &path.segments, Namespace::Values);
        let owner = || self.world().lower(&Written::Path(path.parent()), &self.env);
        let is_generic = self.env.parameter(&path.segments[0]).is_some();
        match answer {
            Answer::Missing if !is_generic => self.missing(&path, taken, Namespace::Values),
            _ if is_generic && path.segments.len() == 1 => Lookup::Unknown,
            _ if is_generic || taken < path.segments.len() => self.associated_value(&owner(), path.name()),
            answer => match answer.meaning() {
                Some(Meaning::Variant(definition, name)) => {
                    self.associated_value(&self.world().instance(&definition), &name)
                }
                Some(Meaning::Item(Definition { scope, item })) => self.item_value(&item, &Env::of(&scope)),
                _ => Lookup::Unknown,
            },
        }
    }

    /// The type that `path` means at the page. Unlike [`Self::resolve_text`], it tells a typo from what was not read.
    pub fn type_named(&self, path: &str) -> Lookup<Type> {
        let Written::Path(path) = Written::parse(Tokens::of(path)) else { return Lookup::Unknown };
        let ty = self.world().lower(&Written::Path(path.clone()), &self.env);
        match self.world().resolve(&self.env.scope, path.rooted, &path.segments, Namespace::Types) {
            _ if !ty.is_unknown() => Lookup::Found(ty),
            (Answer::Missing, taken) if self.env.parameter(&path.segments[0]).is_none() => {
                self.missing(&path, taken, Namespace::Types)
            }
            _ => Lookup::Unknown,
        }
    }

    fn item_value(&self, item: &Arc<Item>, env: &Env) -> Lookup<Value> {
        match (item.kind, &item.declaration().ty) {
            (ItemKind::Function, _) if !item.has_strange_attribute() => {
                Lookup::Found(Value::Function(self.function(item, env)))
            }
            (ItemKind::Const | ItemKind::Static, Some(written)) => {
                Lookup::Found(Value::Constant(self.world().lower(written, env), Declared(Arc::clone(item))))
            }
            _ => Lookup::Unknown,
        }
    }

    fn associated_value(&self, owner: &Type, name: &str) -> Lookup<Value> {
        let variants = self.variants(owner).unwrap_or_default();
        if let Some(variant) = variants.iter().find(|variant| variant.name == name) {
            return Lookup::Found(Value::Variant(owner.clone(), variant.clone()));
        }
        let mut functions = self.find_methods(owner, name);
        if functions.sure.len() == 1 {
            return Lookup::Found(Value::Function(functions.sure.remove(0)));
        }
        let (mut known, mut found): (Vec<_>, _) =
            (variants.into_iter().map(|variant| variant.name).collect(), Vec::new());
        let mut has_traits = false;
        for fit in self.world().impls(owner, self.nearby()) {
            has_traits |= !fit.is_inherent() && !fit.is_of_plain_trait();
            for item in fit.block.item.children().iter().filter(|item| fit.block.scope.krate.guard(item).is_some()) {
                found.extend((item.name == name).then(|| self.item_value(item, &fit.env)));
                known.extend(fit.is_inherent().then(|| item.name.clone()));
            }
        }
        // A derive, or a trait of the prelude, gives functions such as `default` and `from`.
        let is_sure = !name.starts_with(char::is_lowercase)
            || twig_core::suggest::nearest(name, known.iter().map(String::as_str)).is_some();
        match found.len() {
            1 => found.remove(0),
            0 if is_sure
                && !has_traits
                && functions.sure.is_empty()
                && !functions.is_suspected
                && self.is_local(owner)
                && self.knows_methods(owner) =>
            {
                Lookup::Missing { name: name.to_owned(), known }
            }
            _ => Lookup::Unknown,
        }
    }

    /// The outcome for a `path` whose segment number `taken` is not there.
    fn missing<T>(&self, path: &WrittenPath, taken: usize, namespace: Namespace) -> Lookup<T> {
        let world = self.world();
        let scopes: Vec<Arc<Scope>> = match world
            .resolve(&self.env.scope, path.rooted, &path.segments[..taken - 1], Namespace::Types)
            .0
            .meaning()
        {
            Some(Meaning::Module(module)) => vec![module],
            _ if taken == 1 => self.env.scope.lexical().cloned().collect(),
            _ => return Lookup::Unknown,
        };
        let name = &path.segments[taken - 1];
        let namespace = if taken < path.segments.len() { Namespace::Types } else { namespace };
        // Derives write types, such as a builder, far more often than functions.
        if namespace == Namespace::Types && scopes.iter().any(Scope::may_have_derived_items) {
            return Lookup::Unknown;
        }
        let mut known = Vec::new();
        for scope in &scopes {
            for (other, bindings) in &scope.bindings().named {
                let is_near = twig_core::suggest::nearest(name, [other.as_str()]).is_some();
                // An import is only followed if it would be suggested.
                let fits = |binding: &crate::names::Binding| {
                    (is_near || binding.import.is_none() && binding.entry.item.kind != ItemKind::Module)
                        && scope.shows(&binding.entry.item, Some(&self.env.scope))
                        && world.bound(scope, binding, namespace) != Answer::Missing
                };
                known.extend(bindings.iter().any(fits).then(|| other.clone()));
            }
        }
        known.sort();
        Lookup::Missing { name: name.clone(), known }
    }
}
