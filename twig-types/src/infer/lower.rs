//! From a type as it is written to the type that it means.

use std::sync::Arc;

use crate::names::{Meaning, Namespace, Scope, World};
use crate::text::{Generics, Item, ItemKind, Written, WrittenPath};
use crate::{Bound, Bounded, Definition, Kind, Opaque, Type};

/// How deep a parameter's bounds are followed into the bounds of other parameters.
const BOUND_DEPTH: usize = 3;

/// What the names mean at a place in the source.
#[derive(Clone)]
pub struct Env {
    pub scope: Arc<Scope>,
    pub self_type: Option<Type>,
    pub parameters: Vec<(String, Type)>,
    /// The `impl` that the place is in.
    pub block: Option<Arc<Item>>,
}

impl Env {
    pub fn of(scope: &Arc<Scope>) -> Self {
        Self { scope: Arc::clone(scope), self_type: None, parameters: Vec::new(), block: None }
    }

    /// In the source of `definition`, for its instance `ty`.
    pub fn inside(definition: &Definition, ty: &Type) -> Self {
        Self::given(definition, ty.arguments(), ty)
    }

    /// In the source of a trait that `ty` has.
    pub fn of_trait(bound: &Bound, ty: &Type) -> Self {
        Self::given(&bound.definition, &bound.arguments, ty)
    }

    fn given(definition: &Definition, arguments: &[Type], ty: &Type) -> Self {
        let names = definition.item.declaration().generics.parameters.iter().map(|(name, _)| name.clone());
        let parameters = names.zip(arguments.iter().cloned().chain(std::iter::repeat_with(Type::unknown))).collect();
        Self { self_type: Some(ty.clone()), parameters, ..Self::of(&definition.scope) }
    }

    /// With the parameters of `generics`, of which nothing is known.
    pub fn with_unknown(mut self, generics: &Generics) -> Self {
        self.parameters.extend(generics.parameters.iter().map(|(name, _)| (name.clone(), Type::unknown())));
        self
    }

    /// The type that `name` stands for, if it is `Self` or a parameter.
    pub fn parameter(&self, name: &str) -> Option<Type> {
        if name == "Self" {
            return Some(self.self_type.clone().unwrap_or_else(Type::unknown));
        }
        self.parameters.iter().rev().find(|(known, _)| known == name).map(|(_, ty)| ty.clone())
    }
}

impl World {
    pub fn lower(&self, written: &Written, env: &Env) -> Type {
        let kind = match written {
            Written::Path(path) => {
                return self.deeper(|| self.lower_path(path, env)).flatten().unwrap_or_else(Type::unknown);
            }
            Written::Associated(owner, through, name) => {
                let through = through.as_ref().map(WrittenPath::name);
                return self.projected(&self.lower(owner, env), through, name, env).unwrap_or_else(Type::unknown);
            }
            Written::Reference { mutable, target } => {
                Kind::Reference { mutable: *mutable, target: self.lower(target, env) }
            }
            Written::Slice(item) => Kind::Slice(self.lower(item, env)),
            Written::Array(item, length) => Kind::Array(self.lower(item, env), self.lower(length, env)),
            Written::Tuple(members) => Kind::Tuple(members.iter().map(|member| self.lower(member, env)).collect()),
            Written::Dyn(traits) => self.bounded(Opaque::Dyn, traits.iter(), env),
            Written::Impl(traits) => self.bounded(Opaque::Impl, traits.iter(), env),
            Written::Literal(value) => Kind::Constant(value.clone()),
            Written::Other => Kind::Unknown,
        };
        kind.into()
    }

    fn lower_path(&self, path: &WrittenPath, env: &Env) -> Option<Type> {
        if let Some(parameter) = env.parameter(path.segments.first()?).filter(|_| !path.rooted) {
            return path.segments[1..]
                .iter()
                .try_fold(parameter, |owner, name| self.projected(&owner, None, name, env));
        }
        let (answer, taken) = self.resolve(&env.scope, path.rooted, &path.segments, Namespace::Types);
        let definition = match answer.meaning().filter(|_| taken == path.segments.len())? {
            Meaning::Item(definition) => definition,
            Meaning::Primitive(name) => return Some(Type::primitive(&name)),
            // After `use std::str`, the name is still a type.
            Meaning::Module(_) | Meaning::Std(_) if path.segments.len() == 1 => {
                return Some(Type::primitive(path.name()));
            }
            Meaning::Std(path) => return path.strip_prefix("std::primitive::").map(Type::primitive),
            Meaning::Module(_) | Meaning::Variant(..) => return None,
        };
        let mut inside = Env::of(&definition.scope);
        let declaration = definition.item.declaration();
        for (position, (name, default)) in declaration.generics.parameters.iter().enumerate() {
            let argument = match (path.arguments.get(position), default) {
                (Some(written), _) => self.lower(written, env),
                (None, Some(default)) => self.lower(default, &inside),
                (None, None) => Type::unknown(),
            };
            inside.parameters.push((name.clone(), argument));
        }
        match definition.item.kind {
            ItemKind::Alias => Some(self.lower(declaration.ty.as_ref()?, &inside)),
            ItemKind::Trait => None,
            _ => Some(
                Kind::Defined(definition.clone(), inside.parameters.into_iter().map(|(_, ty)| ty).collect()).into(),
            ),
        }
    }

    /// `owner::name`, where the `impl` that it is written in goes first.
    fn projected(&self, owner: &Type, through: Option<&str>, name: &str, env: &Env) -> Option<Type> {
        let block = env.block.as_ref().filter(|_| through.is_none() && env.self_type.as_ref() == Some(owner));
        self.deeper(|| {
            block.and_then(|block| self.alias_in(block, name, env)).or_else(|| self.associated(owner, through, name))
        })?
    }

    /// The `type name = ..` of an `impl`.
    pub(super) fn alias_in(&self, block: &Item, name: &str, env: &Env) -> Option<Type> {
        let is_it = |item: &&Arc<Item>| {
            item.kind == ItemKind::Alias && item.name == name && env.scope.krate.guard(item).is_some()
        };
        let mut aliases = block.children().iter().filter(is_it);
        let declaration = aliases.next()?.declaration();
        let written = declaration.ty.as_ref().filter(|_| aliases.next().is_none());
        Some(written.map_or_else(Type::unknown, |written| {
            self.lower(written, &env.clone().with_unknown(&declaration.generics))
        }))
    }

    /// `definition` with unknown arguments.
    pub fn instance(&self, definition: &Definition) -> Type {
        let arguments = definition.item.declaration().generics.parameters.iter().map(|_| Type::unknown());
        Kind::Defined(definition.clone(), arguments.collect()).into()
    }

    /// The trait that `path` means, if it was read.
    pub(super) fn bound_of(&self, path: &WrittenPath, env: &Env) -> Option<Bound> {
        let (answer, taken) = self.resolve(&env.scope, path.rooted, &path.segments, Namespace::Types);
        let Some(Meaning::Item(definition)) = answer.meaning() else { return None };
        (definition.item.kind == ItemKind::Trait && taken == path.segments.len()).then(|| Bound {
            definition,
            arguments: path.arguments.iter().map(|argument| self.lower(argument, env)).collect(),
            bindings: path.bindings.iter().map(|(name, ty)| (name.clone(), self.lower(ty, env))).collect(),
        })
    }

    fn bounded<'a>(&self, opaque: Opaque, traits: impl Iterator<Item = &'a WrittenPath>, env: &Env) -> Kind {
        let mut bounded = Bounded { opaque, bounds: Vec::new(), unread: Vec::new() };
        for path in traits {
            match self.bound_of(path, env) {
                Some(bound) => bounded.bounds.push(bound),
                None => bounded.unread.push(path.name().to_owned()),
            }
        }
        Kind::Bounded(bounded)
    }

    /// `env` with the parameters of `generics`, each known by its bounds. Only a page's keep their names.
    pub fn with_opaque(&self, env: Env, generics: &Generics, are_named: bool) -> Env {
        let first = env.parameters.len();
        let mut env = env.with_unknown(generics);
        for _ in 0..BOUND_DEPTH {
            for (position, (name, _)) in generics.parameters.iter().enumerate() {
                let opaque = if are_named { Opaque::Parameter(name.clone()) } else { Opaque::Impl };
                env.parameters[first + position].1 = self.bounded(opaque, generics.bounds_of(name), &env).into();
            }
        }
        env
    }
}
