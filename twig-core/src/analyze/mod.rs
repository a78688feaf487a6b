//! Resolves a syntax tree into the form that both back ends read.

pub mod bind;
mod constants;
pub mod contextual;
pub mod ir;
pub mod link;
mod lower;
mod options;
pub mod scope;
pub mod skeleton;
mod table;
pub mod walk;

use std::sync::Arc;

pub use constants::php_constant;
pub use options::{Autoescape, Options};
pub use table::NameTable;

use self::lower::Names;
use crate::syntax::{self, ast};
use crate::{Error, Source};

/// Parses and analyses a template. A failure gives at least one error, and all are in the order of the text.
pub fn module(source: Arc<Source>, options: &Options) -> Result<ir::Module, Vec<Error>> {
    module_within(source, options, FREE)
}

/// Is asked before steps of work that do not grow with the length of the text alone. It may refuse them, or
/// answer `false` to skip those that only check ahead.
pub(crate) type Work<'a> = &'a dyn Fn(usize) -> crate::Result<bool>;

pub(crate) const FREE: Work = &|_| Ok(true);

/// Like [`module`], within what `work` allows.
pub(crate) fn module_within(source: Arc<Source>, options: &Options, work: Work) -> Result<ir::Module, Vec<Error>> {
    let mut template = syntax::parse(&source, &options.syntax, &options.vocabulary).map_err(|error| vec![error])?;
    let visited = options.vocabulary.run_visitors(&mut template, &source);
    visited.map_err(|error| vec![error.at_position(source.name(), 1, 1)])?;
    let (module, errors) = lower::template(source, &template, options, Names::LookedUp, work);
    if errors.is_empty() { Ok(module) } else { Err(errors) }
}

/// Analyses a tree, with null in the place of each expression at fault, so that further checks can read the rest.
pub fn recovering(source: Arc<Source>, template: &ast::Template, options: &Options) -> (ir::Module, Vec<Error>) {
    lower::template(source, template, options, Names::LookedUp, FREE)
}

/// The faults that show without looking up any name, such as a block that is defined twice.
pub fn structure(source: Arc<Source>, template: &ast::Template, options: &Options) -> Vec<Error> {
    lower::template(source, template, options, Names::Trusted, FREE).1
}
