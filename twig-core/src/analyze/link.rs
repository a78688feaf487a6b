//! Resolves `use` tags: which blocks a template has, and where each is defined.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::ir::{Block, ExprKind, Module, Name, Stmt, Use};
use crate::{Error, Result};

/// A module with the blocks that it takes from others.
#[derive(Debug)]
pub struct Linked {
    /// The template.
    pub module: Arc<Module>,
    own: BTreeMap<Name, usize>,
    used: BTreeMap<Name, BlockRef>,
}

/// Where a block is defined.
#[derive(Clone, Debug)]
pub struct BlockRef {
    /// The template that defines it, or `None` for the one that was asked.
    pub owner: Option<Arc<Linked>>,
    /// Its index in the owner's [`Module::blocks`].
    pub index: usize,
}

impl BlockRef {
    /// The definition. `asked` is the template that gave this reference.
    pub fn get<'a>(&'a self, asked: &'a Linked) -> &'a Block {
        &self.owner.as_deref().unwrap_or(asked).module.blocks[self.index]
    }
}

/// Gives the template that a `use` tag of a module names. It must refuse a cycle.
pub type Load<'a> = dyn FnMut(&Use, &Module) -> Result<Arc<Linked>> + 'a;

impl Linked {
    /// Loads what `module` uses. A later `use` wins over an earlier one.
    pub fn new(module: Arc<Module>, load: &mut Load<'_>) -> Result<Self> {
        let mut used = BTreeMap::new();
        for tag in &module.uses {
            let blocks = load(tag, &module).and_then(|other| blocks_taken(&other, tag));
            used.extend(blocks.map_err(|error| error.at(&module.source, tag.span))?);
        }
        let own = module.blocks.iter().enumerate().map(|(index, block)| (block.name.clone(), index)).collect();
        Ok(Self { module, own, used })
    }

    /// The template's own block of this name, or else a used one.
    pub fn block(&self, name: &str) -> Option<BlockRef> {
        self.own.get(name).map(|&index| BlockRef { owner: None, index }).or_else(|| self.used_block(name))
    }

    /// The used block of this name, which `parent()` tries before the parent template.
    pub fn used_block(&self, name: &str) -> Option<BlockRef> {
        self.used.get(name).cloned()
    }

    /// The name of each block, own or used, once.
    pub fn block_names(&self) -> impl Iterator<Item = &Name> {
        self.own.keys().chain(self.used.keys().filter(|name| !self.own.contains_key(*name)))
    }
}

fn blocks_taken(other: &Arc<Linked>, tag: &Use) -> Result<BTreeMap<Name, BlockRef>> {
    if let Some(reason) = why_unusable(&other.module) {
        return Err(Error::runtime(format!("`use` cannot take blocks from `{}`, because it {reason}", tag.template)));
    }
    let mut blocks = other.used.clone();
    blocks
        .extend(other.own.iter().map(|(name, &index)| (name.clone(), BlockRef { owner: Some(other.clone()), index })));
    for (name, alias) in &tag.aliases {
        let Some(block) = blocks.remove(name) else {
            let error = Error::runtime(format!("`{}` has no block `{name}`", tag.template));
            return Err(error.suggesting(name, blocks.keys().map(|known| &**known)));
        };
        // PHP Twig drops a block that is renamed to its own name.
        if alias != name {
            blocks.insert(alias.clone(), block);
        }
    }
    Ok(blocks)
}

fn why_unusable(module: &Module) -> Option<&'static str> {
    let is_inert = |statement: &Stmt| match statement {
        Stmt::Print(value) => matches!(value.kind, ExprKind::Block { .. }),
        other => matches!(other, Stmt::Text(_) | Stmt::Flush),
    };
    if module.parent.is_some() {
        Some("extends another template")
    } else if !module.macros.is_empty() {
        Some("defines macros")
    } else {
        (!module.body.iter().all(is_inert)).then_some("has code outside its blocks")
    }
}
