//! The rules of `extends` and `use`, for the derive, the interpreter and the linter: which blocks a template has, how
//! long a chain of templates may be, and the errors for what it lacks.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::ir::{Block, Expr, ExprKind, Module, Name, Stmt, Use};
use crate::{Error, ErrorKind, Result};

/// How many `use` tags may lead from one template to another. Loading and dropping a template recurse this deep.
pub const MAX_USE_DEPTH: usize = 100;

/// How many templates a chain of `extends` may have.
pub const MAX_ANCESTORS: usize = 256;

/// A module with the blocks that it takes from others.
#[derive(Debug)]
pub struct Linked {
    /// The template.
    pub module: Arc<Module>,
    own: BTreeMap<Name, usize>,
    used: BTreeMap<Name, BlockRef>,
    /// The length of the longest chain of `use` tags that starts here.
    depth: usize,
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

/// Gives the template that a `use` tag of a module names. Before it loads one, it asks [`check_use`].
pub type Load<'a> = dyn FnMut(&Use, &Module) -> Result<Arc<Linked>> + 'a;

impl Linked {
    /// Loads what `module` uses. A later `use` wins over an earlier one.
    pub fn new(module: Arc<Module>, load: &mut Load<'_>) -> Result<Self> {
        let (mut used, mut depth) = (BTreeMap::new(), 0);
        for tag in &module.uses {
            let blocks = load(tag, &module).and_then(|other| {
                depth = depth.max(other.depth + 1);
                if depth > MAX_USE_DEPTH { Err(uses_too_deep()) } else { blocks_taken(&other, tag) }
            });
            used.extend(blocks.map_err(|error| error.at(&module.source, tag.span))?);
        }
        let own = module.blocks.iter().enumerate().map(|(index, block)| (block.name.clone(), index)).collect();
        Ok(Self { module, own, used, depth })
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

/// Whether the template `name` may be loaded for `users`, whose `use` tags are being resolved, the outermost first.
pub fn check_use(users: &[impl AsRef<str>], name: &str) -> Result<()> {
    let users = || users.iter().map(AsRef::as_ref);
    if users().any(|user| user == name) {
        return Err(endless(users().chain([name])));
    }
    if users().count() > MAX_USE_DEPTH { Err(uses_too_deep()) } else { Ok(()) }
}

#[cold]
fn uses_too_deep() -> Error {
    Error::new(ErrorKind::Loader, format!("`use` tags nest more than {MAX_USE_DEPTH} templates deep"))
}

/// The error for a chain of templates, each of which extends or uses the next, that meets one of them again or is
/// longer than [`MAX_ANCESTORS`].
#[cold]
pub fn endless<'a>(chain: impl IntoIterator<Item = &'a str>) -> Error {
    let (chain, mut seen) = (Vec::from_iter(chain), HashMap::new());
    let cycle = chain.iter().enumerate().find_map(|(last, name)| Some(&chain[seen.insert(name, last)?..=last]));
    let message = match cycle {
        Some(cycle) => format!("the templates inherit from each other in a cycle: {}", cycle.join(" -> ")),
        None => format!("more than {MAX_ANCESTORS} templates extend one another"),
    };
    Error::new(ErrorKind::Loader, message)
}

/// The error for a block that `template` neither has nor inherits. `known` are those that it does.
#[cold]
pub fn no_block<'a>(template: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Error {
    Error::runtime(format!("`{template}` has no block `{name}`")).suggesting(name, known)
}

/// The error for `parent()` in a block that replaces none. `known` are the blocks of the templates above.
#[cold]
pub fn no_parent_block<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Error {
    Error::runtime(format!("no parent or used template has the block `{name}`")).suggesting(name, known)
}

/// The error for a macro that `template` neither has nor inherits. `known` are those that it does.
#[cold]
pub fn no_macro<'a>(template: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Error {
    Error::runtime(format!("`{template}` has no macro `{name}`")).suggesting(name, known)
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
            return Err(no_block(&tag.template, name, blocks.keys().map(|known| &**known)));
        };
        // PHP Twig drops a block that is renamed to its own name.
        if alias != name {
            blocks.insert(alias.clone(), block);
        }
    }
    Ok(blocks)
}

fn why_unusable(module: &Module) -> Option<&'static str> {
    let is_inert = |statement: &Stmt| {
        matches!(statement, Stmt::Text(_) | Stmt::Flush | Stmt::Print(Expr { kind: ExprKind::Block { .. }, .. }))
    };
    if module.parent.is_some() {
        Some("extends another template")
    } else if !module.macros.is_empty() {
        Some("defines macros")
    } else {
        (!module.body.iter().all(is_inert)).then_some("has code outside its blocks")
    }
}

/// Whether the template in which `block(name, template)` or `parent()` finds a block overrides the blocks that are
/// printed from there on. Before 3.30, only the templates passed on the way to it do.
pub fn holder_overrides(options: &super::Options) -> bool {
    options.syntax.dialect == crate::syntax::Dialect::V330
}
