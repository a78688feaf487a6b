//! Turns the syntax tree into the analysed form. A fault is recorded and the work goes on, so that independent faults
//! are reported together.

mod access;
mod arguments;
mod assignments;
mod build;
mod calls;
mod conditions;
mod escaping;
mod expressions;
mod extras;
mod forms;
mod imports;
mod inheritance;
mod matching;
mod operators;
mod order;
mod placing;
mod statements;
mod trans;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use self::assignments::Assignments;
use self::escaping::Lowered;
use self::imports::Scopes;
use super::ir::{Block, Escaper, Expr, Macro, Mention, MentionKind, Module, Name, Use};
use super::{Options, Work};
use crate::syntax::ast;
use crate::{Error, Source, Span};

/// How many faults are reported for one template.
const MAX_ERRORS: usize = 100;

/// How many expressions may be copied in a template, beyond one for each of its bytes.
const SPARE_COPIES: usize = 10_000;

/// Whether the names of filters, functions, tests, tags and strategies are resolved.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Names {
    LookedUp,
    Trusted,
}

pub(super) fn template(
    source: Arc<Source>,
    template: &ast::Template,
    options: &Options,
    names: Names,
    work: Work,
) -> (Module, Vec<Error>) {
    let mut lowerer = Lowerer {
        source: &source,
        options,
        names,
        work,
        has_unknown_body: false,
        default_escaper: options.escaper_for(source.name()),
        unit: Unit::default(),
        place: Surroundings::default(),
        errors: Vec::new(),
        assignments: Assignments::of(template),
        copies: Copies { left: SPARE_COPIES + source.text().len(), active: false, refused: false },
    };
    let module = lowerer.module(&template.body, None);
    let mut errors = if lowerer.has_unknown_body { Vec::new() } else { lowerer.errors };
    errors.sort_by_key(|error| (error.line(), error.column()));
    (module, errors)
}

struct Lowerer<'a> {
    source: &'a Arc<Source>,
    options: &'a Options,
    names: Names,
    work: Work<'a>,
    /// Whether an unknown tag has a body, whose rules for blocks and text cannot be known.
    has_unknown_body: bool,
    default_escaper: Option<Escaper>,
    unit: Unit,
    place: Surroundings,
    errors: Vec<Error>,
    assignments: Assignments,
    copies: Copies,
}

/// The budget for the forms that repeat an operand, counted in expressions.
struct Copies {
    left: usize,
    active: bool,
    refused: bool,
}

/// What is gathered for one template or `embed`.
#[derive(Default)]
struct Unit {
    parent: Option<Expr>,
    blocks: Vec<Block>,
    block_places: HashMap<Name, Span>,
    macros: Vec<Macro>,
    macro_indices: HashMap<Name, usize>,
    uses: Vec<Use>,
    imports: Vec<Expr>,
    scopes: Scopes,
    mentions: Vec<Mention>,
    mentioned: HashSet<(u8, Name)>,
    parent_calls: Vec<Span>,
}

/// What surrounds the node at hand.
#[derive(Clone, Default)]
struct Surroundings {
    escaper: Option<Escaper>,
    block: Option<Name>,
    in_macro: bool,
    nested: bool,
    /// How many `elseif`s that assign come before it, in the open `if` tags.
    assigning_branches: usize,
}

impl Lowerer<'_> {
    fn module(&mut self, nodes: &[ast::Node], embedded: Option<&ast::Expr>) -> Module {
        let outer = std::mem::take(&mut self.unit);
        let place = Surroundings { escaper: self.default_escaper.clone(), ..Surroundings::default() };
        let mut body = self.within(place, |this| {
            this.unit.parent = embedded.map(|parent| this.expr(parent));
            this.body(nodes)
        });
        self.check_inheritance(nodes, &mut body);
        let unit = std::mem::replace(&mut self.unit, outer);
        // The sandbox checks an `embed` with the template around it.
        unit.mentions.iter().for_each(|mention| self.mention(mention.kind, &mention.name, mention.span));
        Module {
            source: self.source.clone(),
            parent: unit.parent,
            body,
            blocks: unit.blocks,
            macros: unit.macros.into(),
            macro_indices: unit.macro_indices.into_iter().collect(),
            uses: unit.uses,
            imports: unit.imports.into(),
            escaper: self.default_escaper.clone(),
            mentions: unit.mentions,
        }
    }

    fn within<T>(&mut self, place: Surroundings, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.place, place);
        let lowered = lower(self);
        self.place = outer;
        lowered
    }

    /// Runs `lower`, which copies an expression. Nested, copies would multiply without end, so they have a budget.
    fn copying(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> Lowered) -> Lowered {
        if self.copies.left == 0 {
            if !std::mem::replace(&mut self.copies.refused, true) {
                self.report(Error::syntax("this expression is too intricate").with_help("split it with `set`"), span);
            }
            return Lowered::trusted(build::null(span));
        }
        let outer = std::mem::replace(&mut self.copies.active, true);
        let lowered = lower(self);
        self.copies.active = outer;
        lowered
    }

    fn mention(&mut self, kind: MentionKind, name: &Name, span: Span) {
        if self.names == Names::LookedUp && self.unit.mentioned.insert((kind as u8, name.clone())) {
            self.unit.mentions.push(Mention { kind, name: name.clone(), span });
        }
    }

    fn report(&mut self, error: Error, span: Span) {
        if self.errors.len() == MAX_ERRORS {
            return;
        }
        let error = error.at(self.source, span);
        let key = (error.line(), error.column(), error.message());
        if !self.errors.iter().any(|old| (old.line(), old.column(), old.message()) == key) {
            self.errors.push(error);
        }
    }

    /// Reports a fault, and gives a stand-in for the expression.
    fn fail(&mut self, error: Error, span: Span) -> Lowered {
        self.report(error, span);
        Lowered::trusted(build::null(span))
    }
}
