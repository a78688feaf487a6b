//! Lowers `extends`, `block`, `use` and `parent()`, and checks what a child template may hold.

use super::statements::is_blank;
use super::{Lowered, Lowerer, Surroundings, build};
use crate::analyze::ir::{Block, Expr, ExprKind, Stmt, Use};
use crate::syntax::ast::{self, Node, NodeKind};
use crate::syntax::{Role, visit};
use crate::{Error, Span};

impl Lowerer<'_> {
    pub(super) fn extends(&mut self, parent: &ast::Expr, span: Span) {
        let fault = if self.place.block.is_some() {
            "`extends` cannot stand inside a block"
        } else if self.place.in_macro {
            "`extends` cannot stand inside a macro"
        } else if self.unit.parent.is_some() {
            "a template can extend only one other"
        } else {
            self.unit.parent = Some(self.expr(parent));
            return;
        };
        self.report(Error::syntax(fault), span);
    }

    pub(super) fn block(&mut self, name: &ast::Name, nodes: &[Node]) -> Stmt {
        if let Some(first) = self.unit.block_places.insert(name.text.clone(), name.span) {
            let error = Error::syntax(format!("the block `{}` is defined twice", name.text))
                .with_note(format!("it is first defined at {}", self.source.place(first)))
                .with_help(format!("to print it again, write `{{{{ block('{}') }}}}`", name.text));
            self.report(error, name.span);
        }
        let index = self.unit.blocks.len();
        let nested = self.place.nested;
        self.unit.blocks.push(Block { name: name.text.clone(), span: name.span, nested, body: Vec::new() });
        let place = Surroundings { block: Some(name.text.clone()), nested: true, ..self.place.clone() };
        self.unit.blocks[index].body = self.within(place, |this| this.scoped_body(nodes));
        let kind = ExprKind::Block { name: Box::new(build::text(name.text.clone(), name.span)), template: None };
        Stmt::Print(Expr { kind, span: name.span })
    }

    pub(super) fn use_blocks(&mut self, template: &ast::Name, aliases: &[(ast::Name, ast::Name)]) {
        let aliases = aliases.iter().map(|(own, alias)| (own.text.clone(), alias.text.clone())).collect();
        self.unit.uses.push(Use { template: template.text.clone(), span: template.span, aliases });
    }

    pub(super) fn parent_block(&mut self, span: Span) -> Lowered {
        let Some(block) = self.place.block.clone() else {
            return self.fail(Error::syntax("`parent()` can only stand inside a block"), span);
        };
        self.unit.parent_calls.push(span);
        Lowered::trusted(Expr { kind: ExprKind::Parent(block), span })
    }

    /// Runs the checks that need the whole template, and leaves a child's top level printing nothing.
    pub(super) fn check_inheritance(&mut self, nodes: &[Node], body: &mut Vec<Stmt>) {
        if self.unit.parent.is_some() {
            self.check_child(nodes, false);
            silence(body);
        } else if self.unit.uses.is_empty() {
            for span in std::mem::take(&mut self.unit.parent_calls) {
                self.report(Error::syntax("`parent()` needs a template that has `extends` or `use`"), span);
            }
        }
    }

    fn check_child(&mut self, nodes: &[Node], nested: bool) {
        // A stretch of stray content is one mistake.
        let mut reported = false;
        for node in nodes {
            if matches!(&node.kind, NodeKind::Text(text) if is_blank(text)) {
                continue;
            }
            let prints = self.check_child_node(node, nested);
            if prints && !reported {
                let error = Error::syntax("a template that extends another cannot print outside its blocks");
                self.report_content(error.with_help("move this into a `block`"), node);
            }
            reported = prints;
        }
    }

    /// Checks what is inside `node`, and says whether it prints itself.
    fn check_child_node(&mut self, node: &Node, nested: bool) -> bool {
        match &node.kind {
            NodeKind::Block(name, _) if nested => {
                let error = Error::syntax("in a template that extends another, a block cannot stand inside this tag");
                self.report(error.with_help("put the tag inside the block"), name.span);
            }
            NodeKind::Group(body) => self.check_child(body, nested),
            NodeKind::Guard(guard) => self.check_child(self.guarded(guard), nested),
            kind if kind.role() == Role::Encloses => {
                visit::bodies(node).into_iter().for_each(|body| self.check_child(body, true));
            }
            kind => return kind.role() == Role::Prints,
        }
        false
    }
}

/// Drops blank text and the places of blocks. One of the user's tags still runs, for its effects.
fn silence(body: &mut Vec<Stmt>) {
    for mut statement in std::mem::take(body) {
        statement.bodies_mut().into_iter().for_each(silence);
        body.push(match statement {
            Stmt::Text(_) | Stmt::Print(Expr { kind: ExprKind::Block { .. }, .. }) => continue,
            Stmt::Print(value) => Stmt::Do(value),
            Stmt::If { .. } | Stmt::Match(_) | Stmt::For(_) | Stmt::With { .. } | Stmt::Set(_) => statement,
            Stmt::Do(_) | Stmt::Import(_) | Stmt::Flush | Stmt::Deprecated(_) => statement,
        });
    }
}
