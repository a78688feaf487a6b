//! A loaded template.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use super::compile::code::{Body, Expr, Macro, Unit};
use crate::Source;
use crate::analyze::link::Linked;
use crate::analyze::{NameTable, ir};
use crate::runtime::Object;
use crate::runtime::output::SizeHint;

/// A handle on a template, or on the body of an `embed`. As an object, it is what `template_from_string` gives.
#[derive(Clone)]
pub(crate) struct Template(pub Arc<Compiled>);

/// The code of a [`Template`]. Its lists are in the order of those in its [`ir::Module`].
pub(crate) struct Compiled {
    /// Tells templates apart for as long as the process lives, which an address would not.
    pub id: u64,
    pub linked: Arc<Linked>,
    pub parent: Option<Unit<Expr>>,
    pub body: Body,
    pub block_bodies: Vec<Body>,
    /// Its own blocks, and those that it uses and does not replace.
    pub blocks: NameTable<BlockAt>,
    /// Every block that it uses.
    pub used_blocks: NameTable<BlockAt>,
    pub macros: Vec<Macro>,
    pub imports: Vec<Unit<Expr>>,
    /// What its `use` tags and those of its `embed`s name, since a change to one of them is a change to this.
    pub used: Vec<(ir::Name, Template)>,
    /// The first of the mentions that the sandbox refuses.
    pub forbidden: Option<usize>,
    pub size_hint: SizeHint,
    /// A hash of its name and text, made when a sandbox first needs it.
    #[cfg(feature = "cache")]
    pub fingerprint: std::sync::OnceLock<u64>,
    pub plans: super::run::Plans,
}

/// Where a block's code is.
pub(crate) struct BlockAt {
    /// The used template that defines it, or `None` for the template that was asked.
    pub owner: Option<Template>,
    pub index: usize,
}

impl Template {
    pub fn module(&self) -> &ir::Module {
        &self.linked.module
    }

    pub fn source(&self) -> &Source {
        &self.module().source
    }

    pub fn name(&self) -> &str {
        self.source().name()
    }
}

impl Deref for Template {
    type Target = Compiled;

    #[inline]
    fn deref(&self) -> &Compiled {
        &self.0
    }
}

impl fmt::Debug for Template {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Template").field(&self.name()).finish()
    }
}

impl Object for Template {}
