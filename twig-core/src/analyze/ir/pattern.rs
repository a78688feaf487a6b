//! The analysed form of `match`.

use super::{Expr, Literal, Name, Stmt};
use crate::Span;
use crate::syntax::ast;

/// A `match` tag. It runs the first arm that fits. If none does, that is an error.
#[derive(Debug)]
pub struct Match {
    /// What is matched. `match (a, b)` gives an array of the two.
    pub value: Expr,
    /// The arms. An `else` is the last, with [`PatternKind::Any`].
    pub arms: Vec<Arm>,
    /// Where the tag's name stands.
    pub span: Span,
}

/// One `when`. Its bindings hide outer variables and end with it. What else it assigns lasts, as in an `if`.
#[derive(Debug)]
pub struct Arm {
    /// What the value must fit.
    pub pattern: Pattern,
    /// What must also hold. It sees the bindings.
    pub guard: Option<Expr>,
    /// What runs then.
    pub body: Vec<Stmt>,
}

/// What a value must look like. It binds no name twice.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// What it asks.
    pub kind: PatternKind,
    /// All of it.
    pub span: Span,
}

/// The kinds of [`Pattern`].
#[derive(Clone, Debug)]
pub enum PatternKind {
    /// `_`.
    Any,
    /// Any value, which the name then holds.
    Binding(Name),
    /// A number, a string or a boolean. `null` is the variant `None`.
    Literal(Literal),
    /// A variant of an enum, `Option` and `Result` included.
    Variant(Box<Variant>),
    /// `(a, b)` or `[a, b]`. Either fits a tuple and a sequence.
    Sequence(Items),
    /// `a | b`. All bind the same names, and the first that fits gives their values.
    Alternatives(Vec<Pattern>),
}

/// The pattern of a variant.
#[derive(Clone, Debug)]
pub struct Variant {
    /// The path of its enum, as far as it is written.
    pub owner: Vec<ast::Name>,
    /// Its name.
    pub name: ast::Name,
    /// What it holds.
    pub fields: Fields,
}

impl Variant {
    /// Whether it is written as a variant of `Option`.
    pub fn is_of_option(&self) -> bool {
        matches!(&*self.name.text, "Some" | "None") && self.owner.last().is_none_or(|owner| &*owner.text == "Option")
    }
}

/// What follows the name of a variant.
#[derive(Clone, Debug)]
pub enum Fields {
    /// Nothing.
    Unit,
    /// `(a, b)`.
    Tuple(Items),
    /// `{ a, b: c, .. }`.
    Named {
        /// Each field that is named, once, with its pattern.
        fields: Vec<(ast::Name, Pattern)>,
        /// Whether it ends in `..`.
        rest: bool,
    },
}

/// The patterns of a tuple or a sequence.
#[derive(Clone, Debug)]
pub struct Items {
    /// All but `..`.
    pub patterns: Vec<Pattern>,
    /// If there is a `..`, how many patterns stand before it.
    pub rest: Option<usize>,
}

impl Items {
    /// Each pattern with the position that it takes among `length` items, unless that many cannot fit.
    pub fn placed(&self, length: usize) -> Option<impl Iterator<Item = (usize, &Pattern)>> {
        let skipped = length.checked_sub(self.patterns.len()).filter(|&more| more == 0 || self.rest.is_some())?;
        let before = self.rest.unwrap_or(length);
        Some((0..before).chain(before + skipped..).zip(&self.patterns))
    }
}

impl Pattern {
    /// The patterns directly inside it.
    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            PatternKind::Any | PatternKind::Binding(_) | PatternKind::Literal(_) => Vec::new(),
            PatternKind::Sequence(Items { patterns, .. }) | PatternKind::Alternatives(patterns) => {
                patterns.iter().collect()
            }
            PatternKind::Variant(variant) => match &variant.fields {
                Fields::Unit => Vec::new(),
                Fields::Tuple(items) => items.patterns.iter().collect(),
                Fields::Named { fields, .. } => fields.iter().map(|(_, pattern)| pattern).collect(),
            },
        }
    }

    /// The names that it binds, each with its place.
    pub fn bindings(&self) -> Vec<(&Name, Span)> {
        if let PatternKind::Binding(name) = &self.kind {
            return vec![(name, self.span)];
        }
        let counted = if matches!(self.kind, PatternKind::Alternatives(_)) { 1 } else { usize::MAX };
        self.children().into_iter().take(counted).flat_map(Self::bindings).collect()
    }
}
