//! Methods, and the traits that they come from.

use std::collections::HashSet;
use std::sync::Arc;

use super::Resolver;
use crate::infer::{Env, Fit};
use crate::names::{Binding, Guard, Meaning, Namespace, Scope};
use crate::text::{Item, ItemKind, Written};
use crate::{Declared, Definition, Function, Kind, Opaque, Parameter, Receiver, Type, Via};

/// The functions of one name that a type has.
#[derive(Default)]
pub(crate) struct Methods {
    /// Inherent ones first.
    pub sure: Vec<Function>,
    /// Whether there are signs of one that could not be read.
    pub is_suspected: bool,
}

/// An `impl` or a trait whose items a type has.
struct Holder {
    item: Arc<Item>,
    env: Env,
    guard: Guard,
    via: Option<Definition>,
    /// Whether its trait needs no import.
    is_inherent: bool,
    is_for_reference: bool,
    /// Whether it surely applies, and its trait was read.
    is_sure: bool,
}

impl Holder {
    fn functions(&self) -> impl Iterator<Item = &Arc<Item>> {
        self.item.children().iter().filter(|item| item.kind == ItemKind::Function)
    }
}

impl Resolver {
    /// The methods and associated functions of `ty` that were read, without looking through `Deref`.
    pub fn methods(&self, ty: &Type) -> Vec<Function> {
        let mut all: Vec<Function> = Vec::new();
        for holder in self.holders(ty).iter().filter(|holder| holder.is_sure) {
            for method in holder.functions().filter_map(|item| self.method(ty, holder, item)) {
                add_unless_overridden(&mut all, method);
            }
        }
        all
    }

    /// Those that are called `name`, inherent ones first.
    pub fn methods_named(&self, ty: &Type, name: &str) -> Vec<Function> {
        self.find_methods(ty, name).sure
    }

    pub(crate) fn find_methods(&self, ty: &Type, name: &str) -> Methods {
        // Nothing goes before an inherent method, and one beside its type is found without reading the crate.
        let beside = self.world().impls_beside(ty).into_iter().filter(Fit::is_inherent);
        let found = self.search(ty, beside.flat_map(|fit| self.holders_of(fit)).collect(), name);
        let is_final =
            |method: &Function| method.is_visible && method.conditions.is_empty() && method.receiver != Receiver::None;
        if found.sure.iter().any(is_final) {
            return found;
        }
        let mut found = self.search(ty, self.holders(ty), name);
        found.is_suspected |= ty.definition().is_some_and(|owner| self.world().macro_may_write(owner, name));
        found
    }

    fn search(&self, ty: &Type, holders: Vec<Holder>, name: &str) -> Methods {
        let mut found = Methods::default();
        for holder in &holders {
            for item in holder.item.children() {
                match item.kind {
                    ItemKind::Function if item.name == name && holder.is_sure => {
                        self.method(ty, holder, item)
                            .into_iter()
                            .for_each(|method| add_unless_overridden(&mut found.sure, method));
                    }
                    ItemKind::Function if item.name == name => found.is_suspected = true,
                    ItemKind::MacroCall => {
                        found.is_suspected |= self.world().call_may_write(&holder.env.scope, item, name)
                    }
                    _ => {}
                }
            }
        }
        // `From<A>` and `From<B>`, or two traits with one name: rustc has to choose.
        let usable =
            |method: &&Function| method.conditions.is_empty() && method.via.as_ref().is_none_or(|via| via.is_in_scope);
        let traits = found.sure.iter().filter(usable).filter(|method| method.via.is_some()).count();
        if traits > 1 {
            found.sure.retain(|method| method.via.is_none());
            found.is_suspected = true;
        }
        found
    }

    /// The names of the methods that the page may call. No type is resolved for them.
    pub(crate) fn method_names(&self, ty: &Type) -> Vec<String> {
        let mut names = Vec::new();
        for holder in
            self.holders(ty).iter().filter(|holder| holder.via.as_ref().is_none_or(|via| !via.scope.krate.is_std()))
        {
            for item in
                holder.functions().filter(|item| item.takes_self() && !names.contains(&item.name)).collect::<Vec<_>>()
            {
                if holder.is_sure && (holder.via.is_some() || holder.env.scope.shows(item, Some(&self.env.scope))) {
                    names.push(item.name.clone());
                }
            }
        }
        names
    }

    /// Whether there is no sign of a method that [`Self::methods`] lacks. A blanket `impl` in a package that was not
    /// read can always add one.
    pub fn knows_methods(&self, ty: &Type) -> bool {
        let is_read = match ty.kind() {
            Kind::Defined(definition, _) => !definition.scope.krate.is_std() && !self.world().macros_touch(definition),
            Kind::Bounded(bounded) => {
                bounded.unread.is_empty() && bounded.bounds.iter().all(|bound| !bound.definition.has_unlisted_methods())
            }
            Kind::Reference { .. } | Kind::Tuple(_) => true,
            _ => false,
        };
        let is_plain = |holder: &Holder| {
            let has_macros = holder.item.children().iter().any(|item| item.kind == ItemKind::MacroCall);
            let is_unread_trait = holder.item.kind == ItemKind::Impl && holder.via.is_none() && !holder.is_inherent;
            !has_macros && !is_unread_trait && holder.via.as_ref().is_none_or(|via| !via.has_unlisted_methods())
        };
        matches!(ty.family(), crate::Family::Pointer(_)) || is_read && self.holders(ty).iter().all(is_plain)
    }

    fn holders(&self, ty: &Type) -> Vec<Holder> {
        let mut holders = Vec::new();
        // What a pointer has, its target has too, and a template means the target's.
        if ty.is_unknown() || matches!(ty.kind(), Kind::Reference { .. }) {
            return holders;
        }
        if let Kind::Bounded(bounded) = ty.kind() {
            holders.extend(self.world().with_supertraits(ty, bounded).iter().map(|bound| Holder {
                item: Arc::clone(&bound.definition.item),
                env: Env::of_trait(bound, ty),
                guard: Guard::default(),
                via: Some(bound.definition.clone()),
                is_inherent: bounded.opaque != Opaque::Impl,
                is_for_reference: false,
                is_sure: true,
            }));
        }
        let mut fits = self.world().impls(ty, self.nearby());
        if !matches!(ty.family(), crate::Family::Pointer(_)) {
            fits.extend(self.world().blanket_impls(ty, self.nearby()));
        }
        fits.sort_by_key(|fit| !fit.is_inherent());
        holders.extend(fits.into_iter().flat_map(|fit| self.holders_of(fit)));
        holders
    }

    /// An `impl`, then its trait.
    fn holders_of(&self, fit: Fit) -> Vec<Holder> {
        let (bound, is_inherent) = (self.world().trait_of(&fit), fit.is_inherent());
        let applies = self.world().bounds_hold(&fit, self.nearby());
        if applies == Some(false) || bound.is_none() && fit.is_of_plain_trait() {
            return Vec::new();
        }
        // Where a type's own `impl` does not apply, the call is an error, so it is safe to assume that it does.
        let is_sure = (is_inherent || bound.is_some()) && fit.is_sure && (applies.is_some() || !fit.block.is_blanket);
        let holder = |item: &Arc<Item>, env| Holder {
            item: Arc::clone(item),
            env,
            guard: fit.block.guard.clone(),
            via: bound.as_ref().map(|bound| bound.definition.clone()),
            is_inherent,
            is_for_reference: fit.is_for_reference,
            is_sure,
        };
        let provided = bound
            .iter()
            .zip(&fit.env.self_type)
            .map(|(bound, ty)| holder(&bound.definition.item, Env::of_trait(bound, ty)));
        std::iter::once(holder(&fit.block.item, fit.env.clone())).chain(provided).collect()
    }

    fn method(&self, owner: &Type, holder: &Holder, item: &Arc<Item>) -> Option<Function> {
        let guard = holder.env.scope.krate.guard(item)?.and(&holder.guard);
        let mut method =
            Function { conditions: self.conditions(guard, Some(owner)), ..self.function(item, &holder.env) };
        if let Some(definition) = holder.via.clone() {
            (method.is_visible, method.is_private) = (true, false);
            method.via = Some(Via { is_in_scope: holder.is_inherent || self.is_in_scope(&definition), definition });
        }
        if holder.is_for_reference && method.receiver == Receiver::Owned {
            method.receiver = Receiver::Shared;
        }
        Some(method)
    }

    pub(super) fn function(&self, item: &Arc<Item>, env: &Env) -> Function {
        let (declaration, world) = (item.declaration(), self.world());
        let is_async = item.qualifiers().any(|word| word.text == "async");
        let (taking, giving) = (
            world.with_opaque(env.clone(), &declaration.generics, false),
            env.clone().with_unknown(&declaration.generics),
        );
        let parameter =
            |(name, written): &(String, Written)| Parameter { name: name.clone(), ty: world.lower(written, &taking) };
        let returned = declaration.ty.as_ref().filter(|_| !is_async && !item.has_strange_attribute());
        let own = &declaration.generics.parameters;
        let generic = returned.filter(|_| !own.is_empty()).map(|written| {
            let mut env = env.clone();
            env.parameters
                .extend(own.iter().zip(0..).map(|((name, _), at)| (name.clone(), Kind::Placeholder(at).into())));
            let parameters = declaration.parameters.iter().map(|(_, written)| world.lower(written, &env)).collect();
            Box::new(crate::infer::Signature { count: own.len(), parameters, returns: world.lower(written, &env) })
        });
        Function {
            generic,
            name: item.name.clone(),
            receiver: declaration.receiver,
            parameters: declaration.parameters.iter().map(parameter).collect(),
            returns: returned.map_or_else(Type::unknown, |written| world.lower(written, &giving)),
            is_async,
            is_visible: env.scope.shows(item, Some(&self.env.scope)),
            is_private: item.is_private(),
            via: None,
            conditions: Vec::new(),
            declared: Declared(Arc::clone(item)),
        }
    }

    /// The page's crate and blocks, and the user's other crates that it imports a trait or a glob from.
    pub(super) fn nearby(&self) -> &[Arc<Scope>] {
        self.nearby.get_or_init(|| {
            let (page, world) = (&self.env.scope, self.world());
            let mut tops: Vec<_> = page.outwards().filter(|scope| scope.name.is_none()).cloned().collect();
            let is_downloaded = |name: &String| {
                page.krate
                    .package
                    .dependencies
                    .iter()
                    .any(|other| other.path.is_none() && other.key.replace('-', "_") == *name)
            };
            for scope in page.lexical() {
                let bindings = scope.bindings();
                for binding in bindings.named.values().flatten().chain(&bindings.globs) {
                    let Some(import) =
                        binding.import.as_ref().filter(|import| !import.path.first().is_some_and(is_downloaded))
                    else {
                        continue;
                    };
                    if import.name.is_some()
                        && import.path.last().is_none_or(|last| !last.starts_with(char::is_uppercase))
                    {
                        continue;
                    }
                    let source = match world.bound(scope, binding, Namespace::Types).meaning() {
                        Some(Meaning::Item(definition)) if definition.item.kind == ItemKind::Trait => definition.scope,
                        Some(Meaning::Module(module)) => module,
                        _ => continue,
                    };
                    tops.extend(source.krate.package.is_local.then(|| Arc::clone(source.crate_root())));
                }
            }
            tops.sort_by(|a, b| (&a.krate.package.name, a.id).cmp(&(&b.krate.package.name, b.id)));
            tops
        })
    }

    fn is_in_scope(&self, wanted: &Definition) -> bool {
        let meaning = Some(Meaning::Item(wanted.clone()));
        let mut visited = HashSet::new();
        self.world().bare(&self.env.scope, wanted.name(), Namespace::Types).meaning() == meaning
            || self.env.scope.lexical().any(|scope| self.imports_renamed(scope, wanted, &mut visited))
    }

    /// Whether `scope` has `wanted` under another name, or as `_`, also through its globs.
    fn imports_renamed(&self, scope: &Arc<Scope>, wanted: &Definition, visited: &mut HashSet<usize>) -> bool {
        let (world, bindings) = (self.world(), scope.bindings());
        let is_shown = |binding: &&Binding| {
            binding.entry.guard.is_sure() && scope.shows(&binding.entry.item, Some(&self.env.scope))
        };
        let is_it = |binding: &Binding| {
            binding.import.as_ref().is_some_and(|import| import.path.last().is_some_and(|last| last == wanted.name()))
                && world.bound(scope, binding, Namespace::Types).meaning() == Some(Meaning::Item(wanted.clone()))
        };
        visited.insert(scope.id)
            && (bindings.named.values().flatten().filter(is_shown).any(is_it)
                || bindings.globs.iter().filter(is_shown).any(|glob| match world.glob_source(scope, glob) {
                    Some(Meaning::Module(module)) => self.imports_renamed(&module, wanted, visited),
                    _ => false,
                }))
    }
}

/// A trait's own item counts only where the `impl` before it has none.
fn add_unless_overridden(all: &mut Vec<Function>, method: Function) {
    let is_traits_own = method
        .via
        .as_ref()
        .is_some_and(|via| via.definition.item.children().iter().any(|item| Arc::ptr_eq(item, &method.declared.0)));
    if !(is_traits_own && all.iter().any(|known| known.name == method.name && known.via == method.via)) {
        all.push(method);
    }
}
