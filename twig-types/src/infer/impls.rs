//! The `impl`s that fit a type.

use std::sync::Arc;

use super::{Env, Wanted};
use crate::names::{Impl, Scope, World};
use crate::{Bound, Bounded, Kind, Opaque, Type};

/// Traits that are often implemented where their source cannot be followed, and that give a template nothing to call.
const PLAIN_TRAITS: [&str; 6] = ["Deserialize", "Drop", "Error", "FromStr", "IntoResponse", "Serialize"];

/// An `impl`, applied to one type.
pub struct Fit {
    pub block: Arc<Impl>,
    pub env: Env,
    /// Whether it is for `&T`.
    pub is_for_reference: bool,
    /// Whether it fits without assuming anything about a type that is unknown. Its bounds are another matter.
    pub is_sure: bool,
}

impl Fit {
    pub fn is_inherent(&self) -> bool {
        self.block.trait_name.is_none()
    }

    pub fn is_of_plain_trait(&self) -> bool {
        self.block.trait_name.as_deref().is_some_and(|name| PLAIN_TRAITS.contains(&name))
    }
}

impl World {
    /// The crates and blocks whose `impl`s may be for `ty`: its own, then `nearby`.
    pub(super) fn homes(&self, ty: &Type, nearby: &[Arc<Scope>]) -> Vec<Arc<Scope>> {
        let own: Vec<_> = match ty.kind() {
            Kind::Defined(definition, _) => vec![&definition.scope],
            Kind::Bounded(bounded) => bounded.bounds.iter().map(|bound| &bound.definition.scope).collect(),
            _ => vec![&self.std],
        };
        let mut homes: Vec<Arc<Scope>> = Vec::new();
        for top in own.into_iter().flat_map(Scope::outwards).filter(|scope| scope.name.is_none()).chain(nearby) {
            if homes.iter().all(|known| known.id != top.id) {
                homes.push(Arc::clone(top));
            }
        }
        homes
    }

    /// The `impl`s for `ty` and `&ty`, without the blanket ones.
    pub fn impls(&self, ty: &Type, nearby: &[Arc<Scope>]) -> Vec<Fit> {
        let mut names = match ty.kind() {
            Kind::Defined(definition, _) => vec![definition.name().to_owned()],
            Kind::Primitive(_) | Kind::Str => vec![ty.to_string()],
            Kind::Slice(_) | Kind::Array(..) => vec!["[".to_owned()],
            Kind::Tuple(_) => vec!["(".to_owned()],
            Kind::Bounded(Bounded { opaque: Opaque::Dyn, bounds, .. }) => {
                bounds.iter().map(|bound| bound.definition.name().to_owned()).collect()
            }
            _ => return Vec::new(),
        };
        let indexes: Vec<_> = self.homes(ty, nearby).iter().map(|home| self.index(home)).collect();
        indexes.iter().for_each(|index| index.add_other_names(&mut names));
        let blocks = indexes.iter().flat_map(|index| names.iter().flat_map(|name| index.impls_named(name)));
        blocks.filter_map(|block| self.fit(block, ty)).collect()
    }

    /// Those of [`Self::impls`] that stand in the module of `ty`, under its own name.
    pub fn impls_beside(&self, ty: &Type) -> Vec<Fit> {
        let Some(definition) = ty.definition() else { return Vec::new() };
        let beside = self.impls_in(&definition.scope);
        let blocks = beside.iter().filter(|block| block.type_name == definition.name() && !block.is_blanket);
        blocks.filter_map(|block| self.fit(block, ty)).collect()
    }

    /// The `impl`s for any type, in the user's own crates. Their bounds are not checked.
    pub fn blanket_impls(&self, ty: &Type, nearby: &[Arc<Scope>]) -> Vec<Fit> {
        let homes = self.homes(ty, nearby);
        let indexes: Vec<_> =
            homes.iter().filter(|home| home.krate.package.is_local).map(|home| self.index(home)).collect();
        indexes.iter().flat_map(|index| &index.blanket).filter_map(|block| self.fit(block, ty)).collect()
    }

    fn fit(&self, block: &Arc<Impl>, ty: &Type) -> Option<Fit> {
        let declaration = block.item.declaration();
        let names = || declaration.generics.parameters.iter().map(|(name, _)| name.clone());
        let env = |parameters| Env { parameters, ..Env::of(&block.scope) };
        // Not `get_or_init`: the type may lead back to this `impl`.
        let pattern = block.pattern.get().cloned().or_else(|| {
            let placeholders = names().zip((0..).map(|position| Kind::Placeholder(position).into())).collect();
            let pattern = self.lower(declaration.ty.as_ref()?, &env(placeholders));
            Some(block.pattern.get_or_init(|| pattern).clone())
        })?;
        let is_for_reference =
            matches!(pattern.kind(), Kind::Reference { .. }) && !matches!(ty.kind(), Kind::Reference { .. });
        let ty = if is_for_reference { ty.by_reference() } else { ty.clone() };
        let mut unifier = Unifier::new(declaration.generics.parameters.len());
        if !unifier.unify(&pattern, &ty) {
            return None;
        }
        let (is_sure, values) = (unifier.is_sure, unifier.into_values());
        let env =
            Env { self_type: Some(ty), block: Some(Arc::clone(&block.item)), ..env(names().zip(values).collect()) };
        Some(Fit { block: Arc::clone(block), env, is_for_reference, is_sure })
    }

    /// The trait of an `impl`, if it has one that was read.
    pub fn trait_of(&self, fit: &Fit) -> Option<Bound> {
        self.bound_of(fit.block.item.declaration().traits.first()?, &fit.env)
    }

    /// Whether the bounds of an `impl` hold for the type that it was fitted to.
    pub fn bounds_hold(&self, fit: &Fit, nearby: &[Arc<Scope>]) -> Option<bool> {
        let predicates = fit.block.item.declaration().generics.predicates.iter();
        let mut each = predicates.flat_map(|(subject, traits)| traits.iter().map(move |path| (subject, path))).map(
            |(subject, path)| {
                let subject = self.lower(subject, &fit.env);
                match self.bound_of(path, &fit.env) {
                    Some(bound) => {
                        let is_plain = bound.arguments.is_empty() && bound.bindings.is_empty();
                        self.implements(&subject, Wanted::Exact(&bound.definition), nearby)
                            .filter(|&holds| is_plain || !holds)
                    }
                    None if path.name() == "Serialize" => self.implements(&subject, Wanted::Named("Serialize"), nearby),
                    None => None,
                }
            },
        );
        crate::names::all(&mut each)
    }
}

pub(super) struct Unifier {
    values: Vec<Option<Type>>,
    is_sure: bool,
}

impl Unifier {
    pub fn new(placeholders: usize) -> Self {
        Self { values: vec![None; placeholders], is_sure: true }
    }

    /// What each placeholder has turned out to be.
    pub fn into_values(self) -> Vec<Type> {
        self.values.into_iter().map(|value| value.unwrap_or_else(Type::unknown)).collect()
    }

    /// Whether `ty` can be an instance of `pattern`.
    pub fn unify(&mut self, pattern: &Type, ty: &Type) -> bool {
        match (pattern.kind(), ty.kind()) {
            (Kind::Placeholder(position), _) => match self.values[*position].clone() {
                Some(earlier) => self.unify(&earlier, ty),
                None => {
                    self.values[*position] = Some(ty.clone()).filter(|ty| !matches!(ty.kind(), Kind::Placeholder(_)));
                    true
                }
            },
            (Kind::Unknown, _) | (_, Kind::Unknown) => {
                self.is_sure = false;
                true
            }
            (Kind::Defined(a, _), Kind::Defined(b, _)) => a == b && self.unify_all(pattern.arguments(), ty.arguments()),
            (Kind::Reference { mutable: a, .. }, Kind::Reference { mutable: b, .. }) if a != b => false,
            (Kind::Reference { .. }, Kind::Reference { .. })
            | (Kind::Slice(_), Kind::Slice(_))
            | (Kind::Tuple(_), Kind::Tuple(_)) => self.unify_all(pattern.arguments(), ty.arguments()),
            (Kind::Array(a, x), Kind::Array(b, y)) => self.unify(a, b) && self.unify(x, y),
            (Kind::Bounded(a), Kind::Bounded(b)) if a.opaque == Opaque::Dyn && b.opaque == Opaque::Dyn => {
                a.bounds.len() == b.bounds.len()
                    && a.bounds
                        .iter()
                        .zip(&b.bounds)
                        .all(|(a, b)| a.definition == b.definition && self.unify_all(&a.arguments, &b.arguments))
            }
            _ => pattern == ty,
        }
    }

    fn unify_all(&mut self, patterns: &[Type], types: &[Type]) -> bool {
        patterns.len() == types.len() && patterns.iter().zip(types).all(|(pattern, ty)| self.unify(pattern, ty))
    }
}
