//! Writes the Rust for one page, inlining every template that it reaches.
//!
//! Each expression becomes a few `let`s and a `Val` that says what the macro knows of the result. A variable is just a
//! name for a `Val`, so assignment costs nothing until control flow joins.
//!
//! A folder imports only from those before it in this list, except that the last three call each other: `writer`,
//! `report`, `value`, `access`, `builtins`, `handoff`, then `expr`, `flow` and `compose`.

mod access;
mod builtins;
mod compose;
mod expr;
mod flow;
mod handoff;
mod page;
mod report;
mod sight;
mod value;
mod writer;

use twig_core::Span;

use self::compose::{Placing, PrintedBlocks, Recursion, Sharing};
use self::handoff::Handoff;
pub use self::page::{Emitted, Job, binding, page};
use self::report::{Budget, Location};
pub use self::value::Assumption;
use self::value::{Builder, Builds, Val};
pub use self::writer::optional_strategy;
use crate::link::Templates;

/// All the parts. Only `expr`, `flow` and `compose` take the whole, since any template may be inlined anywhere.
struct Emitter<'a> {
    cx: Builder,
    budget: Budget,
    templates: &'a mut Templates,
    handoff: Handoff,
    recursion: Recursion,
    /// Only for a page that is too large to inline.
    sharing: Option<Sharing>,
    blocks: PrintedBlocks,
    /// Only under contextual escaping.
    placing: Option<&'a mut Placing>,
}

impl Builds for Emitter<'_> {
    fn builder(&mut self) -> &mut Builder {
        &mut self.cx
    }
}

impl Emitter<'_> {
    fn location(&self) -> &Location {
        self.cx.diagnostics.location()
    }

    /// Runs `emit` as one more step of work, one level deeper, unless that passes a limit.
    fn step(&mut self, span: Span, emit: impl FnOnce(&mut Self) -> Val) -> Val {
        if let Err(error) = self.budget.enter() {
            self.cx.diagnostics.fatal(error, span);
            return Val::Faulty;
        }
        let value = emit(self);
        self.budget.leave();
        value
    }
}
