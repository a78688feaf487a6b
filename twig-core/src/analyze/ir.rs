//! The analysed form of a template. Names are resolved, arguments are bound, escaping is explicit and older spellings
//! are gone, so a back end only has to carry it out.

mod pattern;

use std::sync::Arc;

pub use self::pattern::{Arm, Fields, Items, Match, Pattern, PatternKind, Variant};
use super::NameTable;
use crate::vocabulary::{Builtin, Custom};
use crate::{Source, Span, Strategy};

/// A name from a template.
pub type Name = Arc<str>;

/// The one method of an arrow function, which calls it.
pub const INVOKE: &str = "__invoke";

/// One template, or the body of one `embed`.
#[derive(Debug)]
pub struct Module {
    /// The text that the spans refer to.
    pub source: Arc<Source>,
    /// What `extends` or `embed` names. It is evaluated after `body` has run.
    pub parent: Option<Expr>,
    /// The top level. With a parent it prints nothing.
    pub body: Vec<Stmt>,
    /// Every block, nested ones too. Where one stands, the body prints an [`ExprKind::Block`].
    pub blocks: Vec<Block>,
    /// Every macro. As in PHP Twig, the module of an `embed` has only its own.
    pub macros: Arc<[Macro]>,
    /// The index of each macro.
    pub macro_indices: NameTable<usize>,
    /// The `use` tags, in order.
    pub uses: Vec<Use>,
    /// What each `import` and `from` tag names, by [`ImportId`]. An import of `_self` needs no entry.
    pub imports: Arc<[Expr]>,
    /// How the template escapes by default.
    pub escaper: Option<Escaper>,
    /// The tags, filters and functions that the text uses, as it spells them, for the sandbox to check.
    pub mentions: Vec<Mention>,
}

impl Module {
    /// The template's own macro of this name. A call that finds none goes on to the parent template.
    pub fn macro_named(&self, name: &str) -> Option<&Macro> {
        self.macro_indices.get(name).map(|&index| &self.macros[index])
    }
}

/// A block's definition.
#[derive(Debug)]
pub struct Block {
    /// Its name.
    pub name: Name,
    /// Where the name stands.
    pub span: Span,
    /// Whether it stands inside another block, a capture or a condition, rather than at the top level.
    pub nested: bool,
    /// What it prints.
    pub body: Vec<Stmt>,
}

/// A macro's definition.
#[derive(Debug)]
pub struct Macro {
    /// Its name.
    pub name: Name,
    /// Where the name stands.
    pub span: Span,
    /// Each parameter with its constant default, which is null where the template gives none.
    pub parameters: Vec<(Name, Expr)>,
    /// The variable for the further arguments: its `...name`, or else `varargs`.
    pub rest: Name,
    /// What it prints.
    pub body: Vec<Stmt>,
}

/// A `use` tag.
#[derive(Debug)]
pub struct Use {
    /// The template whose blocks are taken.
    pub template: Name,
    /// Where that name stands.
    pub span: Span,
    /// Pairs of a block's own name and its name here.
    pub aliases: Vec<(Name, Name)>,
}

/// One use of a tag, filter or function.
#[derive(Debug)]
pub struct Mention {
    /// Which of the three it is.
    pub kind: MentionKind,
    /// The name as written.
    pub name: Name,
    /// Where it first stands.
    pub span: Span,
}

/// What a [`Mention`] is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MentionKind {
    /// A tag.
    Tag,
    /// A filter.
    Filter,
    /// A function. The `..` operator counts as `range`.
    Function,
}

/// An index into [`Module::imports`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ImportId(pub usize);

/// A statement.
#[derive(Debug)]
pub enum Stmt {
    /// Prints template text.
    Text(Arc<str>),
    /// Prints a value as it is: any escaping is inside the expression.
    Print(Expr),
    /// Runs the first branch whose condition holds, or else `otherwise`.
    If {
        /// Each condition with its body.
        branches: Vec<(Expr, Vec<Stmt>)>,
        /// The `else` body.
        otherwise: Vec<Stmt>,
    },
    /// Runs the first arm that a value fits.
    Match(Box<Match>),
    /// A loop.
    For(Box<For>),
    /// Evaluates all the values, then assigns them.
    Set(Vec<(Name, Expr)>),
    /// Runs `body` on a copy of the variables.
    With {
        /// A mapping of more variables.
        variables: Option<Expr>,
        /// Whether the outer variables are hidden.
        only: bool,
        /// The body.
        body: Vec<Stmt>,
    },
    /// Evaluates and discards.
    Do(Expr),
    /// Evaluates the name of an import and loads the template.
    Import(ImportId),
    /// Hands what is printed so far to the writer.
    Flush,
    /// Reports a deprecation, and prints nothing.
    Deprecated(Expr),
}

/// A `for` loop. Variables that exist before it keep what it assigns; new ones last until it ends.
#[derive(Debug)]
pub struct For {
    /// The variable for the key.
    pub key: Option<Name>,
    /// The variable for the value.
    pub value: Name,
    /// What is iterated.
    pub iterable: Expr,
    /// The `if` of older Twig. Skipped items do not count in `loop.index`, and the length is unknown.
    pub condition: Option<Expr>,
    /// Runs for each item.
    pub body: Vec<Stmt>,
    /// Runs if `body` never did.
    pub otherwise: Vec<Stmt>,
}

/// An expression.
#[derive(Debug)]
pub struct Expr {
    /// What it computes.
    pub kind: ExprKind,
    /// What an error in this step points at: a filter's or attribute's name, an operator, or else the whole.
    pub span: Span,
}

impl Expr {
    /// The string, if it is a literal one.
    pub fn as_text(&self) -> Option<&Name> {
        if let ExprKind::Literal(Literal::Text(text)) = &self.kind { Some(text) } else { None }
    }
}

/// A constant.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// An integer.
    Int(i64),
    /// A float.
    Float(f64),
    /// A string.
    Text(Arc<str>),
}

/// The kinds of expression.
#[derive(Debug)]
pub enum ExprKind {
    /// A constant. `_self`, `_charset` and PHP's built-in constants are folded to these.
    Literal(Literal),
    /// A variable, or else a global.
    Variable(Name),
    /// `_context`.
    Context,
    /// A list or mapping.
    Array(Vec<Entry>),
    /// `a.b`, `a[b]`, `a.b(c)`, `attribute(a, b)`.
    Attribute(Box<Attribute>),
    /// Whether a variable, attribute, block, macro or constant exists.
    Defined(Box<Expr>),
    /// `not a`.
    Not(Box<Expr>),
    /// `a and b`.
    And(Box<Expr>, Box<Expr>),
    /// `a or b`.
    Or(Box<Expr>, Box<Expr>),
    /// `a ? b : c`.
    Conditional(Box<Expr>, Box<Expr>, Box<Expr>),
    /// `a ?: b`, `a ?? b` and `a|default(b)`.
    Fallback(Box<Fallback>),
    /// `a ~ b ~ c`, and interpolation.
    Concat(Vec<Expr>),
    /// A filter, function, test, operator or user's tag.
    Call(Box<Call>),
    /// An arrow function: its parameters and its body.
    Arrow(Vec<Name>, Arc<Expr>),
    /// Escapes a value.
    Escape(Box<Escape>),
    /// What the statements print, as markup, or the empty string. They share the variables around them.
    Capture(Vec<Stmt>),
    /// What a block prints, as a string.
    Block {
        /// The block's name.
        name: Box<Expr>,
        /// The template to take it from, if not the current one.
        template: Option<Box<Expr>>,
    },
    /// What the parent's version of the named block prints, as a string.
    Parent(Name),
    /// What a macro prints, as markup, or the empty string.
    Macro(Box<MacroCall>),
    /// What another template prints.
    Include(Box<Include>),
}

/// One item of an array or of an argument list.
#[derive(Debug)]
pub enum Entry {
    /// A value under the next integer key.
    Item(Expr),
    /// A key and a value.
    Pair(Expr, Expr),
    /// `...items`.
    Spread(Expr),
}

/// An access to a key, field or method.
#[derive(Debug)]
pub struct Attribute {
    /// What is accessed.
    pub object: Expr,
    /// The key or name.
    pub key: Expr,
    /// How it is written.
    pub access: Access,
    /// Whether a null object gives null. Set on a `?.` and on the rest of its chain.
    pub null_safe: bool,
}

/// The forms of [`Attribute`].
#[derive(Debug)]
pub enum Access {
    /// `a.b`: a key, field or method.
    Any,
    /// `a[b]`: a key.
    Index,
    /// `a.b(...)`: a method.
    Call(Vec<Entry>),
}

/// A value with a stand-in.
#[derive(Debug)]
pub struct Fallback {
    /// When the stand-in is used.
    pub when: When,
    /// The value.
    pub value: Expr,
    /// Escapes `value` after it has been tested, since each side is escaped on its own merits.
    pub escape: Option<Escaper>,
    /// The stand-in, evaluated only if needed.
    pub otherwise: Expr,
}

/// What makes a [`Fallback`] use its stand-in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    /// `?:`: the value is falsy.
    False,
    /// `?:` in 3.30: it fails the `true` test.
    NotTrue,
    /// `??`: it is null, or its chain of variable and attributes is undefined.
    Null,
    /// `default`: it is empty, or that chain is undefined.
    Empty,
}

impl When {
    /// Whether the value may be undefined.
    pub fn allows_undefined(self) -> bool {
        match self {
            Self::False | Self::NotTrue => false,
            Self::Null | Self::Empty => true,
        }
    }
}

/// A call with bound arguments.
#[derive(Debug)]
pub struct Call {
    /// What is called.
    pub callee: Callee,
    /// One for each parameter, defaults filled in. What a wildcard matched comes first, then the filtered value.
    pub arguments: Vec<Expr>,
    /// The further arguments of a variadic callee.
    pub rest: Vec<Entry>,
}

/// What a [`Call`] runs.
#[derive(Clone, Debug)]
pub enum Callee {
    /// Part of the language.
    Builtin(Builtin),
    /// Part of the user's vocabulary.
    Custom(Arc<Custom>),
}

/// Escaping of one value. Numbers, booleans, null and arrays pass unchanged.
#[derive(Debug)]
pub struct Escape {
    /// The value.
    pub value: Expr,
    /// How.
    pub escaper: Escaper,
    /// Whether the template asked with `|escape`, which escapes markup too.
    pub forced: bool,
}

/// A way to escape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Escaper {
    /// One of Twig's.
    Builtin(Strategy),
    /// One of the user's, by name.
    Custom(Name),
    /// Whatever the value's [plan](super::contextual::Plan) says for the span of its expression.
    Contextual(Covered),
}

/// The built-in strategies that a value needs no escaping for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Covered(u8);

impl Covered {
    pub(super) fn by(covers: impl Fn(Strategy) -> bool) -> Self {
        Self(Strategy::ALL.into_iter().filter(|known| covers(*known)).map(|known| 1 << known as u8).sum())
    }

    pub(super) fn has(self, strategy: Strategy) -> bool {
        self.0 & 1 << strategy as u8 != 0
    }
}

/// A call of a macro.
#[derive(Debug)]
pub struct MacroCall {
    /// The import that holds it, or `None` for `_self`.
    pub import: Option<ImportId>,
    /// Its name there, which may be computed.
    pub name: Expr,
    /// Its arguments. A named one is a [`Entry::Pair`] with a literal key.
    pub arguments: Vec<Entry>,
}

/// `include` as a tag or function, and `embed`.
#[derive(Debug)]
pub struct Include {
    /// What is rendered.
    pub target: Target,
    /// A mapping of more variables.
    pub variables: Option<Expr>,
    /// Whether the current variables are passed.
    pub with_context: Expr,
    /// Whether a missing template prints nothing.
    pub ignore_missing: Expr,
    /// Whether the sandbox is on for it.
    pub sandboxed: Expr,
    /// Whether its value is markup, or the empty string. Otherwise it is a string.
    pub gives_markup: bool,
}

/// What an [`Include`] renders.
#[derive(Debug)]
pub enum Target {
    /// A name, a list of names of which the first that exists is taken, or a template value.
    Named(Expr),
    /// The body of an `embed`, whose parent is the embedded template.
    Embedded(Arc<Module>),
}
