//! Which traits a type has, and what their associated types are.

use std::sync::Arc;

use super::{Env, Fit};
use crate::names::{Scope, World, all};
use crate::text::ItemKind;
use crate::{Bound, Bounded, Definition, Family, Iteration, Kind, Type};

/// More supertraits than this are a circle.
const MOST_TRAITS: usize = 64;

/// The traits that a tuple, an array or a slice has if its parts do, and that every primitive type has.
const STRUCTURAL: [&str; 9] = ["Clone", "Copy", "Debug", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd", "Serialize"];

/// A trait that is asked for.
#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    /// One of the standard library's or serde's, by its name.
    Named(&'a str),
    Exact(&'a Definition),
}

impl<'a> Wanted<'a> {
    fn name(self) -> &'a str {
        match self {
            Self::Named(name) => name,
            Self::Exact(definition) => definition.name(),
        }
    }

    fn is_local(self) -> bool {
        matches!(self, Self::Exact(definition) if definition.is_local())
    }

    fn is(self, other: &Definition) -> bool {
        match self {
            Self::Named(name) => other.name() == name && !other.is_local(),
            Self::Exact(definition) => definition == other,
        }
    }
}

impl World {
    pub fn implements(&self, ty: &Type, wanted: Wanted, nearby: &[Arc<Scope>]) -> Option<bool> {
        self.deeper(|| {
            if let Some(answer) = self.by_construction(ty, wanted, nearby).filter(Option::is_some) {
                return answer;
            }
            if self.by_impl(self.impls_beside(ty), wanted, nearby) == Some(true) {
                return Some(true);
            }
            let mut nearby = nearby.to_vec();
            if let Wanted::Exact(definition) = wanted {
                nearby.extend(definition.is_local().then(|| Arc::clone(definition.scope.crate_root())));
            }
            let mut fits = self.impls(ty, &nearby);
            fits.extend(self.blanket_impls(ty, &nearby).into_iter().filter(|_| wanted.is_local()));
            let by_impl = self.by_impl(fits, wanted, &nearby);
            by_impl.filter(|&has_it| {
                has_it || self.by_construction(ty, wanted, &nearby).is_none() && self.sees_all_impls(ty, wanted)
            })
        })?
    }

    /// Whether an `impl` of `wanted` is written for `&target`.
    pub fn is_written_for_reference(&self, target: &Type, wanted: Wanted, nearby: &[Arc<Scope>]) -> bool {
        self.impls(target, nearby).iter().any(|fit| fit.is_for_reference && fit.is_sure && self.is_of(fit, wanted))
    }

    /// What a derive, a bound or the language says, if one of them speaks of the trait.
    fn by_construction(&self, ty: &Type, wanted: Wanted, nearby: &[Arc<Scope>]) -> Option<Option<bool>> {
        let name = wanted.name();
        let of_parts = || all(&mut ty.arguments().iter().map(|part| self.implements(part, wanted, nearby)));
        let is_structural = STRUCTURAL.contains(&name) && !wanted.is_local();
        Some(match (ty.kind(), name) {
            (Kind::Bounded(bounded), _) => {
                let is_bound = self.with_supertraits(ty, bounded).iter().any(|bound| wanted.is(&bound.definition));
                return (is_bound || !wanted.is_local() && bounded.unread.iter().any(|unread| unread == name))
                    .then_some(Some(true));
            }
            (Kind::Defined(definition, _), _) => {
                let gives_it =
                    |derive: &str| derive == name || name == "Display" && matches!(derive, "Error" | "Template");
                let (_, applies) = definition
                    .derives()
                    .into_iter()
                    .find(|&(derive, applies)| gives_it(derive) && applies != Some(false))?;
                // Only the compiler's own derives are sure to ask the same of each argument.
                applies.and(of_parts().filter(|&holds| holds || is_structural && name != "Serialize"))
            }
            _ if wanted.is_local() => return None,
            (Kind::Constant(_), _) => Some(true),
            (Kind::Primitive(primitive), "Eq" | "Ord" | "Hash") => Some(!primitive.is_float()),
            (Kind::Str | Kind::Slice(_), "Clone" | "Copy") => Some(false),
            (Kind::Reference { mutable, .. }, "Clone" | "Copy") => Some(!mutable),
            (Kind::Primitive(_) | Kind::Str | Kind::Reference { .. }, "Display") => of_parts(),
            (Kind::Slice(_) | Kind::Array(..) | Kind::Tuple(_), "Display") => Some(false),
            (Kind::Array(..), "Serialize") | (Kind::Unknown, _) => None,
            (Kind::Tuple(members), _) if members.len() > 12 => None,
            _ if is_structural => of_parts(),
            _ => return None,
        })
    }

    fn by_impl(&self, fits: Vec<Fit>, wanted: Wanted, nearby: &[Arc<Scope>]) -> Option<bool> {
        let mut lacks = fits.iter().filter(|fit| !fit.is_for_reference && self.is_of(fit, wanted)).map(|fit| {
            let is_certain = fit.is_sure && self.exists_with_its_type(fit);
            self.bounds_hold(fit, nearby).filter(|&holds| is_certain || !holds).map(|holds| !holds)
        });
        all(&mut lacks).map(|lacks| !lacks)
    }

    fn exists_with_its_type(&self, fit: &Fit) -> bool {
        let owner = fit.env.self_type.as_ref().and_then(Type::definition);
        fit.block.guard.is_sure() || owner.is_some_and(|owner| fit.block.guard.clone().given(&owner.guard()).is_sure())
    }

    fn is_of(&self, fit: &Fit, wanted: Wanted) -> bool {
        let Some(written) = fit.block.trait_name.as_deref() else { return false };
        // Following a name may read a crate, so only one that can be the wanted trait is followed.
        if written != wanted.name() && !wanted.is_local() && !fit.env.scope.renames(wanted.name(), written) {
            return false;
        }
        match self.trait_of(fit) {
            Some(bound) => {
                let is_with_other =
                    bound.arguments.first().is_some_and(|other| Some(other) != fit.env.self_type.as_ref());
                wanted.is(&bound.definition) && !(is_with_other && wanted.name().starts_with("Partial"))
            }
            None => !wanted.is_local(),
        }
    }

    /// Whether an `impl` of `wanted` for `ty` would have been seen.
    fn sees_all_impls(&self, ty: &Type, wanted: Wanted) -> bool {
        let has_no_blanket = STRUCTURAL.contains(&wanted.name())
            || matches!(wanted.name(), "Default" | "Deref" | "Display" | "Iterator");
        let is_in_macro =
            |definition: &Definition| self.index(definition.scope.crate_root()).macros_mention(definition.name());
        match (ty.kind(), wanted) {
            (Kind::Unknown, _) => false,
            (_, Wanted::Exact(definition)) if definition.is_local() => {
                !is_in_macro(definition) && ty.definition().is_none_or(|owner| !self.macros_touch(owner))
            }
            (Kind::Defined(definition, _), _) if definition.scope.krate.is_std() => {
                matches!(wanted.name(), "Copy" | "Display" | "Iterator")
            }
            (Kind::Defined(definition, _), _) => has_no_blanket && !self.macros_touch(definition),
            _ => false,
        }
    }

    /// The traits of `ty`, each followed by those that it needs.
    pub fn with_supertraits(&self, ty: &Type, bounded: &Bounded) -> Vec<Bound> {
        let (mut traits, mut next) = (bounded.bounds.clone(), 0);
        while let Some(bound) = traits.get(next).filter(|_| next < MOST_TRAITS).cloned() {
            let (env, declaration) = (Env::of_trait(&bound, ty), bound.definition.item.declaration());
            for path in declaration.traits.iter().chain(declaration.generics.bounds_of("Self")) {
                let needed = self.deeper(|| self.bound_of(path, &env)).flatten();
                traits.extend(needed.filter(|needed| !traits.contains(needed)));
            }
            next += 1;
        }
        traits
    }

    /// `<ty as through>::name`, if one trait of `ty` has it.
    pub(super) fn associated(&self, ty: &Type, through: Option<&str>, name: &str) -> Option<Type> {
        if let Kind::Bounded(bounded) = ty.kind() {
            let binding = |bounds: &[Bound]| {
                bounds
                    .iter()
                    .flat_map(|bound| &bound.bindings)
                    .find(|(bound, _)| bound == name)
                    .map(|(_, ty)| ty.clone())
            };
            return binding(&bounded.bounds).or_else(|| binding(&self.with_supertraits(ty, bounded)));
        }
        let (target, is_reference) = match ty.kind() {
            Kind::Reference { mutable: false, target } => (target, true),
            _ => (ty, false),
        };
        let is_through = |fit: &Fit| {
            through.is_none_or(|name| {
                fit.block.trait_name.as_deref() == Some(name) || self.is_of(fit, Wanted::Named(name))
            })
        };
        let among = |fits: Vec<Fit>| {
            let fits = fits.iter().filter(|fit| fit.is_for_reference == is_reference && is_through(fit));
            let mut found = fits.filter_map(|fit| self.alias_in(&fit.block.item, name, &fit.env));
            let first = found.next()?;
            Some(if found.all(|other| other == first) { first } else { Type::unknown() })
        };
        through.and_then(|_| among(self.impls_beside(target))).or_else(|| among(self.impls(target, &[])))
    }

    pub fn deref(&self, ty: &Type) -> Option<Type> {
        match (ty.family(), ty.kind()) {
            (Family::Pointer(target), _) => Some(target.clone()),
            (_, Kind::Bounded(bounded)) => {
                let derefs =
                    self.with_supertraits(ty, bounded).iter().any(|bound| Wanted::Named("Deref").is(&bound.definition));
                derefs.then(|| self.associated(ty, Some("Deref"), "Target").unwrap_or_else(Type::unknown))
            }
            (_, Kind::Defined(definition, _)) => {
                self.derived_deref(ty, definition).or_else(|| self.associated(ty, Some("Deref"), "Target"))
            }
            _ => None,
        }
    }

    /// The target of a `#[derive(Deref)]`. Its crates agree on a struct with one field and no settings.
    fn derived_deref(&self, ty: &Type, definition: &Definition) -> Option<Type> {
        let (_, applies) =
            definition.derives().into_iter().find(|&(name, applies)| name == "Deref" && applies != Some(false))?;
        let has_settings = |item: &crate::text::Item| {
            item.attributes().iter().any(|attribute| attribute.is("deref") || attribute.is("target"))
        };
        let written = match definition.item.children() {
            [field] if applies.is_some() && !has_settings(&definition.item) && !has_settings(field) => {
                field.declaration().ty.as_ref()
            }
            _ => None,
        };
        let target = written
            .filter(|_| definition.item.kind == ItemKind::Struct)
            .map(|written| self.lower(written, &Env::inside(definition, ty)));
        Some(target.filter(|target| !matches!(target.kind(), Kind::Reference { .. })).unwrap_or_else(Type::unknown))
    }

    pub fn iteration(&self, ty: &Type) -> Option<Iteration> {
        let by_reference = |item| Some(Iteration { is_by_reference: true, item });
        match (ty.family(), ty.kind()) {
            (Family::Sequence(item) | Family::Set(item), _) => by_reference(item.by_reference()),
            (Family::Map(key, value), _) => {
                by_reference(Kind::Tuple(vec![key.by_reference(), value.by_reference()]).into())
            }
            (Family::Range(item), _) => Some(Iteration { is_by_reference: false, item: item.clone() }),
            (_, Kind::Bounded(_)) => {
                let iterates = ["Iterator", "IntoIterator"]
                    .iter()
                    .any(|name| self.implements(ty, Wanted::Named(name), &[]) == Some(true));
                iterates.then(|| Iteration {
                    is_by_reference: false,
                    item: self.associated(ty, None, "Item").unwrap_or_else(Type::unknown),
                })
            }
            (_, Kind::Defined(..)) => {
                self.associated(&ty.by_reference(), Some("IntoIterator"), "Item").and_then(by_reference).or_else(|| {
                    let item =
                        ["Iterator", "IntoIterator"].iter().find_map(|name| self.associated(ty, Some(name), "Item"))?;
                    Some(Iteration { is_by_reference: false, item })
                })
            }
            _ => None,
        }
    }
}
