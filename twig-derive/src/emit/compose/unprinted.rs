//! The warning for a block that no parent prints.

use std::collections::{BTreeMap, BTreeSet};

use twig_core::Error;
use twig_core::analyze::ir::{Expr, ExprKind, Literal, Name};
use twig_core::analyze::walk::{Walk, walk_expr};

use crate::emit::report::Chain;

#[derive(Default)]
pub struct PrintedBlocks {
    /// The names that some template prints, or would under another condition.
    wanted: BTreeSet<Name>,
    /// The warning for each block that only counts if its name is wanted, by its position.
    offered: BTreeMap<String, (Name, Error)>,
}

impl PrintedBlocks {
    pub(super) fn note_printed(&mut self, name: &Name) {
        self.wanted.insert(Name::clone(name));
    }

    /// Notes the blocks of a whole chain of templates, which ends in one that extends nothing.
    pub(super) fn note_chain(&mut self, chain: &Chain, may_warn: bool) {
        let Some((_, children)) = chain.split_last().filter(|(_, children)| !children.is_empty()) else { return };
        let mut printed = Printed::default();
        for module in chain.iter().map(|template| &template.module) {
            printed.body(&module.body);
            module.blocks.iter().for_each(|block| printed.body(&block.body));
        }
        for module in children.iter().map(|template| &template.module).filter(|_| may_warn) {
            for block in module.blocks.iter().filter(|block| !block.nested && !printed.0.contains(&block.name)) {
                let warning = Error::syntax(format!("no parent prints the block `{}`", block.name))
                    .suggesting(&block.name, printed.0.iter().map(|name| &**name))
                    .at(&module.source, block.span);
                self.offered.insert(module.source.place(block.span), (Name::clone(&block.name), warning));
            }
        }
        self.wanted.extend(printed.0);
    }

    pub fn warnings(self) -> Vec<Error> {
        self.offered.into_values().filter(|(name, _)| !self.wanted.contains(name)).map(|(_, warning)| warning).collect()
    }
}

/// The blocks that some code prints by name.
#[derive(Default)]
struct Printed(BTreeSet<Name>);

impl Walk<'_> for Printed {
    fn expr(&mut self, expression: &Expr) {
        if let ExprKind::Block { name, .. } = &expression.kind
            && let ExprKind::Literal(Literal::Text(name)) = &name.kind
        {
            self.0.insert(Name::clone(name));
        }
        walk_expr(self, expression);
    }
}
