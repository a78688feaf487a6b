//! Decides how each value is escaped from where in the page it lands, for `autoescape = "contextual"`.
//!
//! A [`Place`] is every state that a browser may be in at one point of a page. A [`Plan`] follows it through one body:
//! a template's top level, a block or a macro. It never looks into a block, macro or include that the body prints.
//! It says where that lands, and takes it to end there too. A back end makes a plan for it in turn, and tells
//! [`Plan::after_call`] where it did end. If that is news, the body goes on under a new plan. So a computed name needs
//! nothing special, and a body that is printed in two places is escaped for each.

mod content;
mod css;
mod html;
mod journal;
mod js;
mod place;
mod plan;
mod raw;
mod site;
mod state;
mod steps;
mod tag;
mod url;
mod walker;

pub use journal::Journal;
pub use place::Place;
pub use plan::{Given, Plan};
pub(super) use site::builtin_of;
pub use state::Hazard;

use super::ir::{Escaper, Module, Stmt};

/// The value of `autoescape` that turns this on.
pub const NAME: &str = "contextual";

/// Whether the values of `module` are escaped for their places. What any other template prints is taken on trust.
pub fn applies_to(module: &Module) -> bool {
    matches!(module.escaper, Some(Escaper::Contextual(_)))
}

/// One of the bodies of a template that can be printed on its own, and so gets a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    /// The top level.
    Top,
    /// One of [`Module::blocks`].
    Block(usize),
    /// One of [`Module::macros`].
    Macro(usize),
}

impl Part {
    /// Each that `module` has.
    pub fn all(module: &Module) -> impl Iterator<Item = Self> {
        let (blocks, macros) = (0..module.blocks.len(), 0..module.macros.len());
        [Self::Top].into_iter().chain(blocks.map(Self::Block)).chain(macros.map(Self::Macro))
    }

    /// Where its name stands, or else the start of the template.
    pub fn span(self, module: &Module) -> crate::Span {
        match self {
            Self::Top => crate::Span::default(),
            Self::Block(index) => module.blocks[index].span,
            Self::Macro(index) => module.macros[index].span,
        }
    }

    /// Its statements.
    pub fn of(self, module: &Module) -> &Vec<Stmt> {
        match self {
            Self::Top => &module.body,
            Self::Block(index) => &module.blocks[index].body,
            Self::Macro(index) => &module.macros[index].body,
        }
    }
}
