//! The traits of downloaded packages that are in scope at the page. A blanket `impl` may give them to any type.

use std::collections::HashSet;
use std::sync::Arc;

use super::Resolver;
use crate::names::{Meaning, Namespace, Scope};
use crate::text::ItemKind;

impl Resolver {
    /// Whether such a trait has a method called `name`.
    pub(crate) fn is_imported_method(&self, name: &str) -> bool {
        let names = self.imported_methods.get_or_init(|| {
            let (mut names, mut visited) = (HashSet::new(), HashSet::new());
            self.env.scope.lexical().for_each(|scope| self.add_imported_methods(scope, &mut names, &mut visited));
            names
        });
        names.contains(name)
    }

    fn add_imported_methods(&self, scope: &Arc<Scope>, names: &mut HashSet<String>, visited: &mut HashSet<usize>) {
        if scope.krate.is_std() || !visited.insert(scope.id) {
            return;
        }
        let (world, bindings) = (self.world(), scope.bindings());
        let shown = bindings.named.values().flatten().chain(&bindings.globs);
        for binding in shown.filter(|binding| scope.shows(&binding.entry.item, Some(&self.env.scope))) {
            let is_glob = binding.import.as_ref().is_some_and(|import| import.name.is_none());
            let may_be_trait = match &binding.import {
                Some(import) => import.path.last().is_some_and(|last| last.starts_with(char::is_uppercase)),
                None => binding.entry.item.kind == ItemKind::Trait,
            };
            match (is_glob || may_be_trait).then(|| world.bound(scope, binding, Namespace::Types).meaning()).flatten() {
                Some(Meaning::Module(module)) if is_glob => self.add_imported_methods(&module, names, visited),
                Some(Meaning::Item(found)) if found.item.kind == ItemKind::Trait && !found.is_local() => {
                    names.extend(
                        found.item.children().iter().filter(|item| item.takes_self()).map(|item| item.name.clone()),
                    );
                }
                _ => {}
            }
        }
    }
}
