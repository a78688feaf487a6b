//! Tracks what `import` and `from` bring into scope.

use std::collections::HashMap;

use super::Lowerer;
use crate::analyze::ir::{ImportId, Name, Stmt};
use crate::analyze::scope::SELF;
use crate::syntax::ast;

/// The imports of the top level, and of the innermost block or macro. Those of a block in between are not seen.
#[derive(Default)]
pub(super) struct Scopes {
    top: Scope,
    local: Option<Scope>,
}

/// `None` in place of an import stands for `_self`.
#[derive(Default)]
struct Scope {
    templates: HashMap<Name, Option<ImportId>>,
    macros: HashMap<Name, (Option<ImportId>, Name)>,
}

impl Scopes {
    /// The import that `import ... as name` made.
    pub fn template(&self, name: &str) -> Option<Option<ImportId>> {
        self.visible().find_map(|scope| scope.templates.get(name)).copied()
    }

    /// The import and the macro's own name, for a name that `from` made.
    pub fn imported_macro(&self, name: &str) -> Option<(Option<ImportId>, Name)> {
        self.visible().find_map(|scope| scope.macros.get(name)).cloned()
    }

    pub fn macro_names(&self) -> impl Iterator<Item = &str> {
        self.visible().flat_map(|scope| scope.macros.keys()).map(|name| &**name)
    }

    fn visible(&self) -> impl Iterator<Item = &Scope> {
        self.local.iter().chain([&self.top])
    }

    fn current(&mut self) -> &mut Scope {
        self.local.as_mut().unwrap_or(&mut self.top)
    }
}

impl Lowerer<'_> {
    /// Lowers the body of a block or macro, whose imports end with it.
    pub(super) fn scoped_body(&mut self, nodes: &[ast::Node]) -> Vec<Stmt> {
        let outer = self.unit.scopes.local.replace(Scope::default());
        let body = self.body(nodes);
        self.unit.scopes.local = outer;
        body
    }

    pub(super) fn import(&mut self, template: &ast::Expr, name: &ast::Name) -> Option<Stmt> {
        let import = self.add_import(template);
        self.unit.scopes.current().templates.insert(name.text.clone(), import);
        import.map(Stmt::Import)
    }

    pub(super) fn import_macros(&mut self, template: &ast::Expr, names: &[(ast::Name, ast::Name)]) -> Option<Stmt> {
        let import = self.add_import(template);
        let macros = names.iter().map(|(own, alias)| (alias.text.clone(), (import, own.text.clone())));
        self.unit.scopes.current().macros.extend(macros);
        import.map(Stmt::Import)
    }

    fn add_import(&mut self, template: &ast::Expr) -> Option<ImportId> {
        if matches!(&template.ungrouped().kind, ast::ExprKind::Variable(name) if &**name == SELF) {
            return None;
        }
        let name = self.expr(template);
        self.unit.imports.push(name);
        Some(ImportId(self.unit.imports.len() - 1))
    }
}
