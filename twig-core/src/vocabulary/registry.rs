//! The names that a user adds to the language.

use std::fmt;
use std::sync::Arc;

use super::packages::Packages;
use super::{Custom, Kind};
use crate::syntax::Parser;
use crate::syntax::ast::{Name, NodeKind, Template};
use crate::{Result, Source, Strategy};

type UndefinedCallback = dyn Fn(Kind, &str) -> Option<Custom> + Send + Sync;
type TagParser = dyn Fn(&mut Parser<'_>, &Name) -> Result<NodeKind> + Send + Sync;
type Visitor = dyn Fn(&mut Template, &Source) -> Result<()> + Send + Sync;

/// The user's own filters, functions, tests, operators, tags and escaping strategies.
#[derive(Clone, Default)]
pub struct Vocabulary {
    customs: Vec<Arc<Custom>>,
    escapers: Vec<String>,
    pub(super) undefined: Vec<Arc<UndefinedCallback>>,
    pub(super) tag_parsers: Vec<(String, Arc<TagParser>)>,
    visitors: Vec<Arc<Visitor>>,
    pub(super) packages: Packages,
}

impl Vocabulary {
    /// Adds a callable. It replaces a built-in or an earlier one of the same kind and name.
    pub fn add(&mut self, custom: Custom) {
        self.customs.retain(|old| (old.kind, &old.name, old.unary) != (custom.kind, &custom.name, custom.unary));
        self.customs.push(Arc::new(custom));
    }

    /// Adds the name of an escaping strategy.
    pub fn add_escaper(&mut self, name: impl Into<String>) {
        self.escapers.push(name.into());
    }

    /// Adds a callback that is asked about each filter, function or test that is otherwise unknown.
    pub fn on_undefined(&mut self, callback: impl Fn(Kind, &str) -> Option<Custom> + Send + Sync + 'static) {
        self.undefined.push(Arc::new(callback));
    }

    /// Adds a tag with its own syntax. `parse` gets the parser just after the tag's name, reads through the tag's
    /// last `%}`, and says in terms of other nodes what the tag does.
    pub fn add_tag_parser(
        &mut self,
        name: impl Into<String>,
        parse: impl Fn(&mut Parser<'_>, &Name) -> Result<NodeKind> + Send + Sync + 'static,
    ) {
        self.tag_parsers.push((name.into(), Arc::new(parse)));
    }

    /// Adds a function that may change or refuse each syntax tree before it is analysed.
    pub fn add_visitor(&mut self, visit: impl Fn(&mut Template, &Source) -> Result<()> + Send + Sync + 'static) {
        self.visitors.push(Arc::new(visit));
    }

    pub(crate) fn tag_parser(&self, name: &str) -> Option<&TagParser> {
        self.tag_parsers.iter().rfind(|(tag, _)| tag == name).map(|(_, parse)| &**parse)
    }

    pub(crate) fn run_visitors(&self, template: &mut Template, source: &Source) -> Result<()> {
        self.visitors.iter().try_for_each(|visit| visit(template, source))
    }

    /// Every callable, in the order added.
    pub fn customs(&self) -> &[Arc<Custom>] {
        &self.customs
    }

    /// The built-in strategy that `name` means.
    pub fn strategy(&self, name: &str) -> Option<Strategy> {
        Strategy::named(name).filter(|strategy| !strategy.is_newer() || self.escapers().all(|own| own != name))
    }

    /// The names of the user's escaping strategies.
    pub fn escapers(&self) -> impl Iterator<Item = &str> {
        self.escapers.iter().map(String::as_str)
    }
}

impl fmt::Debug for Vocabulary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Vocabulary")
            .field("customs", &self.customs)
            .field("escapers", &self.escapers)
            .finish_non_exhaustive()
    }
}
