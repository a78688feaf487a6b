//! Writes the Rust for one page, inlining every template that it reaches.
//!
//! Each expression becomes a few `let`s and a [`Val`] that says what the macro knows of the result. A variable is just
//! a name for a `Val`, so assignment costs nothing until control flow joins (`join`, `carry`, `recursion`).

mod array;
mod arrow;
mod attribute;
mod bridge;
mod builtin;
mod carry;
mod code;
mod collection;
mod compare;
mod constant;
mod context;
mod convert;
mod custom;
mod expression;
mod include;
mod inherit;
mod items;
mod iterate;
mod join;
mod language;
mod macros;
mod member;
mod names;
mod page;
mod print;
mod recursion;
mod reload;
mod report;
mod runs;
mod scope;
mod statement;
mod truth;
mod unprinted;
mod value;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use twig_core::Error;
use twig_core::analyze::ir::Name;

use self::code::{Buffer, Frame};
use self::inherit::Place;
pub use self::page::{Job, binding, page};
pub use self::print::optional;
use self::scope::{Scope, Variable};
use self::value::Val;
use crate::infer::Sources;
use crate::link::Templates;

struct Emitter<'a> {
    templates: &'a mut Templates,
    sources: &'a Sources,
    features: &'a [&'a str],
    /// Where rustc's own errors point: the attribute that names the template.
    span: proc_macro2::Span,

    buffer: Buffer,
    frames: Vec<Frame>,
    /// The frame that new temporaries last for.
    keep_at: usize,
    /// The frame that assigned values have to last for.
    variables_at: usize,
    /// The `Cursor` that prints go to.
    cursor: Ident,
    /// The `Depth` of the recursion that this code is in, and the first frame of its closure.
    depth: Option<(Ident, usize)>,
    counter: usize,
    /// Items for the top of the function, each under a key that keeps it from being made twice.
    items: BTreeMap<String, (Ident, TokenStream)>,
    /// The methods that need a fallback.
    probed_methods: BTreeSet<String>,
    static_length: usize,

    place: Place,
    scope: Scope,
    /// Names the current scope, since only the scope that owns a local may change it in place.
    generation: usize,
    /// Goes up with every assignment.
    assignments: usize,
    this: Val,
    /// Every lookup of a variable, with what it found.
    reads: Vec<(Name, Option<Variable>)>,
    /// The loops, by number, that have to carry a variable which they create.
    stale_reads: BTreeSet<(usize, Name)>,
    /// The variables that have ended with the loop that created them.
    ended: BTreeSet<Name>,
    active: Vec<recursion::Active>,
    blocks: unprinted::Blocks,
    bridge: bridge::Needs,
    /// Where text comes from in a build that reloads it.
    slots: Option<reload::Slots>,
    /// How many loops have been written.
    loops: usize,
    /// How many times over the loops around this code are unrolled.
    unrolled: usize,
    /// How many tests of a Rust type, such as `is iterable`, were left to rustc.
    type_tests: usize,

    errors: Vec<Error>,
    warnings: Vec<Error>,
    /// Whether a type that cannot do what is asked is an error only at run time, and only if the code is reached.
    quiet: bool,
    /// Whether this is one of several templates that a computed name may mean.
    speculative: bool,
    /// Whether this is in a branch that only the data decides on.
    guarded: bool,
    work_left: usize,
    /// How many steps of work went into the current Rust function.
    weight: usize,
    nesting: usize,
    /// Whether a limit was reached, after which nothing more is emitted.
    exhausted: bool,
}
