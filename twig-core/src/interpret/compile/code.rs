//! What the interpreter runs: the analysed tree with variables as slots, constants as values and callees as pointers.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::matching::Match;
use super::natives::{BoolNative, Native, TextNative, ValueNative};
use crate::analyze::NameTable;
use crate::analyze::ir::{Escaper, ImportId, Name, When};
use crate::interpret::extension::Implementation;
use crate::interpret::template::Template;
use crate::runtime::{Array, Key, Value};
use crate::vocabulary::Builtin;
use crate::{Span, Strategy};

/// An index into a frame's variables.
pub(crate) type SlotId = usize;

/// Code with variables of its own: a template's top level, a block, a macro, a `with` body or an arrow function.
pub(crate) struct Unit<T> {
    pub layout: Layout,
    pub code: T,
}

pub(crate) type Body = Unit<Vec<Stmt>>;

/// The variables of a [`Unit`].
pub(crate) struct Layout {
    /// For each slot, the variable that it is filled from on entry. Parameters, temporaries and the variables
    /// that only loops use have none.
    pub inherited: Vec<Option<Name>>,
    pub slots: NameTable<SlotId>,
    /// The variables that the unit may assign, in the order that `_context` lists them.
    pub assigned: Vec<(Name, SlotId)>,
    /// The work of looking for the inherited variables in one scope.
    pub lookup_cost: usize,
    /// The work that the sandbox charges for one run.
    pub cost: usize,
}

pub(crate) struct Macro {
    /// Its first slots are the parameters, then the further arguments.
    pub body: Body,
    pub defaults: Vec<Unit<Expr>>,
    pub reads_varargs: bool,
}

pub(crate) struct Arrow {
    /// How many there are. They take the first slots.
    pub parameters: usize,
    pub body: Unit<Expr>,
}

#[repr(u8)]
pub(crate) enum Stmt {
    Text(Arc<str>),
    /// A value, and the strategy that autoescaping applies to it.
    Print(Expr, Option<Strategy>),
    If(Vec<(Expr, Vec<Stmt>)>, Vec<Stmt>),
    Match(Box<Match>),
    For(Box<For>),
    Set(SlotId, Expr),
    SetAll(Vec<(SlotId, Expr)>),
    /// `set s = s ~ x` and `set l = l|merge(x)`, done in place.
    Grow(Box<Grow>),
    /// Assigns what the statements print. Expressions never assign, so their captures are hoisted into these.
    Capture(SlotId, Vec<Stmt>),
    With(Box<With>),
    Do(Expr),
    Import(Import),
    Flush,
    Deprecated(Expr),
    /// Deeply nested statements, before which the stack is checked.
    Deep(Vec<Stmt>),
}

pub(crate) struct Grow {
    pub slot: SlotId,
    pub variable: Expr,
    pub merges: bool,
    pub additions: Vec<Expr>,
    pub span: Span,
}

pub(crate) struct With {
    pub variables: Option<Expr>,
    pub only: bool,
    pub body: Body,
}

pub(crate) struct For {
    pub key: Option<SlotId>,
    pub value: SlotId,
    /// The slot of `loop`, if anything may read it.
    pub counter: Option<SlotId>,
    /// Whether anything may read `loop.parent`.
    pub keeps_parent: bool,
    /// What the body assigns. Those that did not exist before the loop end with it.
    pub assigned: Vec<SlotId>,
    pub iterable: Expr,
    pub condition: Option<Expr>,
    pub body: Vec<Stmt>,
    pub otherwise: Vec<Stmt>,
    /// The work that the sandbox charges for each item.
    pub cost: usize,
}

pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

// An explicit tag is quicker to branch on than one packed into a value's niche.
#[repr(u8)]
pub(crate) enum ExprKind {
    Constant(Value),
    Variable(SlotId, Name),
    Attribute(Box<Attribute>),
    /// `loop.index` and the like, with the plain attribute for when `loop` is something else.
    LoopField(SlotId, LoopField, Box<Expr>),
    Context,
    Array(Vec<Entry>),
    /// An array whose keys are known, so that all its values share them.
    Shaped(Array<Expr>),
    Defined(Box<Expr>),
    Not(Box<Expr>),
    And(Box<[Expr; 2]>),
    Or(Box<[Expr; 2]>),
    Conditional(Box<[Expr; 3]>),
    Fallback(Box<Fallback>),
    Concat(Vec<Expr>),
    Native(Box<Call<ValueNative>>),
    BoolNative(Box<Call<BoolNative>>),
    TextNative(Box<Call<TextNative>>),
    /// `range`, which a loop walks without building.
    Range(Box<Call<ValueNative>>),
    Special(Box<Call<Builtin>>),
    Custom(Box<Call<Implementation>>),
    Arrow(Arc<Arrow>),
    Escape(Box<Escape>),
    Printer(Box<Printer>),
    /// A deeply nested expression, before which the stack is checked.
    Deep(Box<Expr>),
}

impl ExprKind {
    pub fn native(native: Native, arguments: Vec<Expr>, rest: Vec<Entry>) -> Self {
        match native {
            Native::Value(callee) => Self::Native(Box::new(Call { callee, arguments, rest })),
            Native::Bool(callee) => Self::BoolNative(Box::new(Call { callee, arguments, rest })),
            Native::Text(callee) => Self::TextNative(Box::new(Call { callee, arguments, rest })),
        }
    }
}

pub(crate) enum Entry {
    Item(Expr),
    Pair(Expr, Expr),
    Spread(Expr),
}

pub(crate) struct Attribute {
    pub object: Expr,
    pub key: Expr,
    /// The key, where it is a constant that an array can be asked for directly.
    pub known_key: Option<KnownKey>,
    pub access: Access,
    pub null_safe: bool,
}

/// A constant key, which remembers where it was last found, as the arrays that one expression sees tend to be alike.
pub(crate) struct KnownKey {
    key: Key,
    /// The key again, if it is text, in the form that is quickest to read.
    text: Option<Box<str>>,
    position: AtomicUsize,
}

impl KnownKey {
    pub fn new(key: impl Into<Key>) -> Self {
        let key = key.into();
        let text = if let Key::Text(text) = &key { Some((**text).into()) } else { None };
        Self { key, text, position: AtomicUsize::new(0) }
    }

    /// The item of `object` under this key, if `object` is an array that has one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find<'v>(&self, object: &'v Value) -> Option<&'v Value> {
        let array = object.as_array()?;
        self.text
            .as_ref()
            .and_then(|name| array.get_at(self.position.load(Relaxed), name))
            .or_else(|| self.search(array))
    }

    #[inline(never)]
    fn search<'v>(&self, array: &'v Array<Value>) -> Option<&'v Value> {
        let position = array.position(&self.key)?;
        // Threads share the template, so a needless store would make them fight over it.
        if position != self.position.load(Relaxed) {
            self.position.store(position, Relaxed);
        }
        array.values().get(position)
    }
}

pub(crate) enum Access {
    Any,
    Index,
    Call(Vec<Entry>),
}

#[derive(Clone, Copy)]
pub(crate) enum LoopField {
    Index0,
    Index,
    First,
    Revindex0,
    Revindex,
    Length,
    Last,
}

impl LoopField {
    /// In PHP Twig's order.
    pub const ALL: [(&str, Self); 7] = [
        ("index0", Self::Index0),
        ("index", Self::Index),
        ("first", Self::First),
        ("revindex0", Self::Revindex0),
        ("revindex", Self::Revindex),
        ("length", Self::Length),
        ("last", Self::Last),
    ];
}

pub(crate) struct Fallback {
    pub when: When,
    pub value: Expr,
    pub escape: Option<Escaper>,
    pub otherwise: Expr,
}

pub(crate) struct Call<F> {
    pub callee: F,
    pub arguments: Vec<Expr>,
    pub rest: Vec<Entry>,
}

pub(crate) struct Escape {
    pub value: Expr,
    pub escaper: Escaper,
    pub forced: bool,
}

impl Escape {
    /// The strategy, if this is autoescaping with a built-in one.
    pub fn automatic(&self) -> Option<Strategy> {
        match self.escaper {
            Escaper::Builtin(strategy) if !self.forced => Some(strategy),
            _ => None,
        }
    }
}

/// An expression that runs statements. Printed, it writes straight to the page.
pub(crate) enum Printer {
    Block { name: Expr, template: Option<Expr> },
    Parent(Name),
    Macro(MacroCall),
    Include(Box<Include>),
}

#[derive(Clone, Copy)]
pub(crate) struct Import {
    pub id: ImportId,
    /// If its name is computed, a hidden variable that holds the template, so that each level of a recursion keeps
    /// its own.
    pub slot: Option<SlotId>,
}

pub(crate) struct MacroCall {
    pub import: Option<Import>,
    pub name: Expr,
    pub arguments: Vec<Entry>,
}

pub(crate) struct Include {
    pub target: Target,
    pub variables: Option<Expr>,
    pub with_context: Expr,
    pub ignore_missing: Expr,
    pub sandboxed: Expr,
    pub gives_markup: bool,
}

pub(crate) enum Target {
    Named(Expr),
    Embedded(Template),
}
