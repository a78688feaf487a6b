//! What a generic function gives, for the types of its arguments.

use super::impls::Unifier;
use crate::{Bound, Bounded, Family, Function, Kind, Type};

/// The signature of a function, with a placeholder for each of its own type parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct Signature {
    pub count: usize,
    pub parameters: Vec<Type>,
    pub returns: Type,
}

impl Function {
    /// Whether its parameter at `position` has a type parameter that another, or the result, has too.
    pub fn is_tied(&self, position: usize) -> bool {
        self.generic.as_deref().is_some_and(|Signature { count, parameters, returns }| {
            let users = |at| parameters.iter().chain([returns]).filter(|ty| has_placeholder(ty, at)).count();
            (0..*count).any(|at| parameters.get(position).is_some_and(|ty| has_placeholder(ty, at)) && users(at) > 1)
        })
    }

    /// Its result if it is lent values of these types, any of which may be unknown. Only a parameter that is a
    /// reference tells anything, as an argument may be converted for another.
    pub fn returns_for(&self, lent: &[Type]) -> Type {
        let Some(signature) = self.generic.as_ref().filter(|generic| generic.parameters.len() == lent.len()) else {
            return self.returns.clone();
        };
        let mut unifier = Unifier::new(signature.count);
        for (parameter, ty) in signature.parameters.iter().zip(lent) {
            let Kind::Reference { mutable: false, target } = parameter.kind() else { continue };
            let is_as_lent = !matches!(target.kind(), Kind::Placeholder(_)) || ty.family() == Family::Other;
            if is_as_lent && !unifier.unify(target, ty) {
                return self.returns.clone();
            }
        }
        filled(&signature.returns, &unifier.into_values())
    }
}

fn has_placeholder(ty: &Type, position: usize) -> bool {
    *ty.kind() == Kind::Placeholder(position) || ty.arguments().iter().any(|part| has_placeholder(part, position))
}

fn filled(pattern: &Type, values: &[Type]) -> Type {
    let one = |ty: &Type| filled(ty, values);
    let all = |types: &[Type]| types.iter().map(one).collect();
    let bound = |bound: &Bound| Bound {
        definition: bound.definition.clone(),
        arguments: all(&bound.arguments),
        bindings: bound.bindings.iter().map(|(name, ty)| (name.clone(), one(ty))).collect(),
    };
    Type::from(match pattern.kind() {
        Kind::Placeholder(position) => return values[*position].clone(),
        Kind::Unknown | Kind::Primitive(_) | Kind::Str | Kind::Constant(_) => return pattern.clone(),
        Kind::Reference { mutable, target } => Kind::Reference { mutable: *mutable, target: one(target) },
        Kind::Slice(item) => Kind::Slice(one(item)),
        Kind::Array(item, length) => Kind::Array(one(item), one(length)),
        Kind::Tuple(members) => Kind::Tuple(all(members)),
        Kind::Defined(definition, arguments) => Kind::Defined(definition.clone(), all(arguments)),
        Kind::Bounded(bounded) => {
            Kind::Bounded(Bounded { bounds: bounded.bounds.iter().map(bound).collect(), ..bounded.clone() })
        }
    })
}
