//! The syntax tree: a template as it is written, older spellings included.

use std::sync::Arc;

use super::visit::{Visit, walk_expr};
use crate::Span;
use crate::vocabulary::{Kind, Prefix};

/// A parsed template.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Template {
    /// Its top level.
    pub body: Vec<Node>,
}

/// A word or operator, with its place. The words of a longer one, such as `same as`, are joined by one space.
#[derive(Clone, Debug)]
pub struct Name {
    /// Its text.
    pub text: Arc<str>,
    /// Where it stands.
    pub span: Span,
}

impl Name {
    /// A name at a place.
    pub fn new(text: impl Into<Arc<str>>, span: Span) -> Self {
        Self { text: text.into(), span }
    }
}

/// Text, a print or a tag.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// What it is.
    pub kind: NodeKind,
    /// All of it, from its first delimiter to its last.
    pub span: Span,
    /// For a tag, its name as written.
    pub tag: Option<Name>,
}

impl Node {
    /// A node that no tag of the template stands for, as a visitor or a tag's parser makes.
    pub fn new(kind: NodeKind, span: Span) -> Self {
        Self { kind, span, tag: None }
    }
}

/// The kinds of [`Node`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum NodeKind {
    /// Template text, or the inside of `verbatim`.
    Text(Arc<str>),
    /// `{{ value }}`.
    Print(Expr),
    /// Nodes that run one after another.
    Group(Vec<Node>),
    /// `if`.
    If {
        /// The condition and body of `if` and of each `elseif`.
        branches: Vec<(Expr, Vec<Node>)>,
        /// The `else` body.
        otherwise: Vec<Node>,
    },
    /// `match`.
    Match(Box<Match>),
    /// `for`.
    For(Box<For>),
    /// `set a, b = 1, 2`.
    Set(Vec<(Name, Expr)>),
    /// `set a` with a body.
    Capture(Name, Vec<Node>),
    /// `with`.
    With {
        /// A mapping of more variables.
        variables: Option<Expr>,
        /// Whether the outer variables are hidden.
        only: bool,
        /// The body.
        body: Vec<Node>,
    },
    /// `do`.
    Do(Expr),
    /// `flush`.
    Flush,
    /// `apply`, and the older `filter` and `spaceless`: the filters, and the body.
    Apply(Vec<Call>, Vec<Node>),
    /// `autoescape`: the strategy, or none for `false`, and the body.
    Autoescape(Option<Name>, Vec<Node>),
    /// `extends`.
    Extends(Expr),
    /// `block`. The body of the short form is one print.
    Block(Name, Vec<Node>),
    /// `use`: the template, and pairs of a block's own name and its name here.
    Use(Name, Vec<(Name, Name)>),
    /// `include`.
    Include(Box<Include>),
    /// `embed`.
    Embed(Box<Include>, Vec<Node>),
    /// `sandbox`.
    Sandbox(Vec<Node>),
    /// `macro`.
    Macro(Box<Macro>),
    /// `import template as name`.
    Import(Expr, Name),
    /// `from template import`, with pairs of a macro's own name and its name here.
    From(Expr, Vec<(Name, Name)>),
    /// `deprecated`: the message, and the `package` and `version` options.
    Deprecated(Expr, Vec<(Name, Expr)>),
    /// `guard`.
    Guard(Box<Guard>),
    /// `types`.
    Types(Vec<Declaration>),
    /// `trans`.
    Trans(Box<Trans>),
    /// One of the user's tags: its name and arguments, and its body if it takes one.
    Custom(Call, Option<Vec<Node>>),
    /// A tag that nothing declares, where those are let through.
    Unknown,
}

/// A `match` tag.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Match {
    /// What is matched. `(a, b)` is an [`ExprKind::List`].
    pub value: Expr,
    /// Each `when`.
    pub arms: Vec<Arm>,
    /// The `else` body, if there is an `else`.
    pub otherwise: Option<Vec<Node>>,
}

/// One `when` of a `match`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Arm {
    /// What the value must fit.
    pub pattern: Pattern,
    /// What follows `if`.
    pub guard: Option<Expr>,
    /// The body.
    pub body: Vec<Node>,
}

/// A pattern of `when`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pattern {
    /// What it is.
    pub kind: PatternKind,
    /// All of it.
    pub span: Span,
}

/// The kinds of [`Pattern`]. A variant has a path, which ends in its own name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum PatternKind {
    /// `_`.
    Wildcard,
    /// `..`.
    Rest,
    /// A name that does not start with a capital.
    Binding(Name),
    /// A number, a string, a boolean or `null`.
    Literal(Expr),
    /// `(a, b)` or `[a, b]`.
    Sequence(Vec<Pattern>),
    /// `Draft` or `Entry::Draft`.
    Variant(Vec<Name>),
    /// `Note(a)`.
    TupleVariant(Vec<Name>, Vec<Pattern>),
    /// `Link { a, b: c, .. }`.
    StructVariant {
        /// The variant.
        path: Vec<Name>,
        /// Each field, with its pattern.
        fields: Vec<(Name, Pattern)>,
        /// Whether it ends in `..`.
        rest: bool,
    },
    /// `a | b`.
    Alternatives(Vec<Pattern>),
}

/// A `for` loop.
#[derive(Clone, Debug)]
pub struct For {
    /// The variable for the key.
    pub key: Option<Name>,
    /// The variable for the value.
    pub value: Name,
    /// What is iterated.
    pub iterable: Expr,
    /// The `if` of older Twig.
    pub condition: Option<Expr>,
    /// Runs for each item.
    pub body: Vec<Node>,
    /// The `else` body.
    pub otherwise: Vec<Node>,
}

/// The opening tag of `include` or `embed`.
#[derive(Clone, Debug)]
pub struct Include {
    /// The template.
    pub template: Expr,
    /// What follows `with`.
    pub variables: Option<Expr>,
    /// Whether it says `only`.
    pub only: bool,
    /// Whether it says `ignore missing`.
    pub ignore_missing: bool,
    /// Whether it says `sandboxed`, as older Twig could.
    pub sandboxed: bool,
}

/// A macro's definition.
#[derive(Clone, Debug)]
pub struct Macro {
    /// Its name.
    pub name: Name,
    /// Each parameter, with its default. The name of one that takes the further arguments starts with `...`.
    pub parameters: Vec<(Name, Option<Expr>)>,
    /// What it prints.
    pub body: Vec<Node>,
}

impl Macro {
    /// The variable of its `...name`, if it has one.
    pub fn rest(&self) -> Option<&str> {
        self.parameters.last()?.0.text.strip_prefix("...")
    }
}

/// A `guard` tag.
#[derive(Clone, Debug)]
pub struct Guard {
    /// Whether it asks for a filter, a function or a test.
    pub kind: Kind,
    /// The name that is looked for.
    pub name: Name,
    /// Used if the name exists.
    pub body: Vec<Node>,
    /// Used if it does not.
    pub otherwise: Vec<Node>,
}

/// One variable of a `types` tag.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// The variable.
    pub name: Name,
    /// Whether it is marked with `?`.
    pub optional: bool,
    /// Its type, which only documents it.
    pub description: Arc<str>,
}

/// A `trans` tag.
#[derive(Clone, Debug)]
pub struct Trans {
    /// The expression of the short form, which has no body.
    pub message: Option<Expr>,
    /// The text of the long form.
    pub body: Vec<Node>,
    /// The count and the text after `plural`.
    pub plural: Option<(Expr, Vec<Node>)>,
    /// The text after `context`, trimmed.
    pub context: Option<Arc<str>>,
    /// The text after `notes`, trimmed.
    pub notes: Option<Arc<str>>,
    /// The `from`, `with`, `into` and `count` options that other libraries' `trans` tags take.
    pub options: Vec<(Name, Expr)>,
}

/// An expression.
#[derive(Clone, Debug)]
pub struct Expr {
    /// What it is.
    pub kind: ExprKind,
    /// All of it.
    pub span: Span,
    height: u16,
}

impl Expr {
    /// An expression at a place.
    pub fn new(kind: ExprKind, span: Span) -> Self {
        struct Tallest(u16);
        impl Visit<'_> for Tallest {
            fn expr(&mut self, child: &Expr) {
                self.0 = self.0.max(child.height);
            }
        }
        let (mut expr, mut tallest) = (Self { kind, span, height: 0 }, Tallest(0));
        walk_expr(&mut tallest, &expr);
        expr.height = tallest.0.saturating_add(1);
        expr
    }

    /// The expression inside any parentheses.
    pub fn ungrouped(&self) -> &Self {
        let mut expr = self;
        while let ExprKind::Group(inner) = &expr.kind {
            expr = inner;
        }
        expr
    }

    /// How many levels the tree had when it was made.
    pub(super) fn height(&self) -> usize {
        usize::from(self.height)
    }

    /// Whether it is made of literals alone.
    pub(crate) fn is_constant(&self) -> bool {
        match &self.kind {
            ExprKind::Null | ExprKind::Bool(_) | ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::Text(_) => true,
            ExprKind::Group(inner) => inner.is_constant(),
            ExprKind::Unary(operator, operand) => {
                matches!(Prefix::spelt(&operator.text), Some(Prefix::Minus | Prefix::Plus)) && operand.is_constant()
            }
            ExprKind::List(entries) | ExprKind::Mapping(entries) => entries.iter().all(|entry| match entry {
                Entry::Item(value) | Entry::Named(_, value) | Entry::Spread(value) => value.is_constant(),
                Entry::Pair(key, value) => key.is_constant() && value.is_constant(),
            }),
            ExprKind::Interpolation(_) | ExprKind::Variable(_) | ExprKind::Attribute(_) | ExprKind::Index(..) => false,
            ExprKind::Slice(..) | ExprKind::Function(_) | ExprKind::Filter(..) | ExprKind::Test { .. } => false,
            ExprKind::Binary(..) | ExprKind::Concat(_) | ExprKind::Conditional(..) | ExprKind::Arrow(..) => false,
            ExprKind::Assign(_) => false,
        }
    }
}

/// The kinds of [`Expr`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ExprKind {
    /// `null` or `none`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// An integer.
    Int(i64),
    /// A float.
    Float(f64),
    /// A string, with its escapes resolved.
    Text(Arc<str>),
    /// The parts of `"a #{b}"`.
    Interpolation(Vec<Expr>),
    /// A variable.
    Variable(Arc<str>),
    /// `(a)`.
    Group(Box<Expr>),
    /// `[a, b]`, and the older `['a': b]`.
    List(Vec<Entry>),
    /// `{a: b}`.
    Mapping(Vec<Entry>),
    /// `a.b`, `a.(b)`, `a?.b` and `a.b(c)`.
    Attribute(Box<Attribute>),
    /// `a[b]`.
    Index(Box<Expr>, Box<Expr>),
    /// `a[start:length]`.
    Slice(Box<Expr>, Option<Box<Expr>>, Option<Box<Expr>>),
    /// `name(a)`.
    Function(Box<Call>),
    /// `a|name(b)`.
    Filter(Box<Expr>, Box<Call>),
    /// `a is name(b)`.
    Test {
        /// What is tested.
        value: Box<Expr>,
        /// Whether it says `is not`.
        negated: bool,
        /// The test.
        test: Box<Call>,
    },
    /// A prefix operator and its operand.
    Unary(Name, Box<Expr>),
    /// An operator between two operands, `?:` and `??` included.
    Binary(Box<Expr>, Name, Box<Expr>),
    /// `a ~ b ~ c`.
    Concat(Vec<Expr>),
    /// `a ? b : c`, or `a ? b`.
    Conditional(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    /// `(a, b) => c`.
    Arrow(Vec<Name>, Box<Expr>),
    /// `a = b`, `[a, b] = c` and `{a, b: c} = d`.
    Assign(Box<Assignment>),
}

/// An `=` inside an expression.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assignment {
    /// What is given a value.
    pub target: Target,
    /// Where the `=` stands.
    pub operator: Span,
    /// The right side.
    pub value: Expr,
}

/// The left side of an [`Assignment`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Target {
    /// `a`.
    Variable(Name),
    /// `[a, , b]`, with `None` for an item that is skipped.
    Sequence(Vec<Option<Name>>),
    /// `{a, b: c}`: each key, which is a literal, with its variable.
    Mapping(Vec<(Expr, Name)>),
}

impl Target {
    /// The variables that it assigns.
    pub fn names(&self) -> Vec<&Name> {
        match self {
            Self::Variable(name) => vec![name],
            Self::Sequence(names) => names.iter().flatten().collect(),
            Self::Mapping(pairs) => pairs.iter().map(|(_, name)| name).collect(),
        }
    }
}

/// An access with a dot.
#[derive(Clone, Debug)]
pub struct Attribute {
    /// What is accessed.
    pub object: Expr,
    /// The name as [`ExprKind::Text`], a number, or an [`ExprKind::Group`].
    pub key: Expr,
    /// The arguments, if parentheses follow.
    pub arguments: Option<Vec<Entry>>,
    /// Whether it is written `?.`.
    pub null_safe: bool,
}

/// The name and arguments of a filter, function, test or tag.
#[derive(Clone, Debug)]
pub struct Call {
    /// What is called.
    pub name: Name,
    /// The arguments.
    pub arguments: Vec<Entry>,
}

/// One item of a list, a mapping or an argument list.
#[derive(Clone, Debug)]
pub enum Entry {
    /// A value alone.
    Item(Expr),
    /// A value under a bare word: a named argument, or `{name: value}`.
    Named(Name, Expr),
    /// A value under any other key.
    Pair(Expr, Expr),
    /// `...items`.
    Spread(Expr),
}
