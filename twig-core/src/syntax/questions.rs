//! What the analysis and the tools ask of each kind of node. The tree's enums are open to other crates, so only here
//! can the compiler tell that a new kind lacks an answer.

use super::ast::{ExprKind, Name, NodeKind, Pattern, PatternKind};

/// What a node does at the top level of a template that extends another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// It prints, which is a mistake there.
    Prints,
    /// It runs its bodies in its own place.
    Encloses,
    /// It prints nothing, or keeps its body for later.
    Silent,
}

impl NodeKind {
    pub(crate) fn role(&self) -> Role {
        match self {
            Self::Text(_) | Self::Print(_) | Self::Apply(..) | Self::Trans(_) => Role::Prints,
            Self::Include(_) | Self::Embed(..) => Role::Prints,
            Self::If { .. } | Self::Match(_) | Self::For(_) | Self::With { .. } => Role::Encloses,
            Self::Autoescape(..) | Self::Sandbox(_) | Self::Group(_) | Self::Guard(_) => Role::Encloses,
            Self::Block(..) | Self::Macro(_) | Self::Set(_) | Self::Capture(..) | Self::Do(_) => Role::Silent,
            Self::Extends(_) | Self::Use(..) | Self::Import(..) | Self::From(..) | Self::Flush => Role::Silent,
            Self::Deprecated(..) | Self::Types(_) | Self::Custom(..) | Self::Unknown => Role::Silent,
        }
    }

    /// The variables that it sets for what follows it.
    #[doc(hidden)]
    pub fn assigned(&self) -> Vec<&Name> {
        match self {
            Self::Set(pairs) => pairs.iter().map(|(name, _)| name).collect(),
            Self::Capture(name, _) => vec![name],
            Self::Text(_) | Self::Print(_) | Self::Group(_) | Self::If { .. } | Self::Match(_) => Vec::new(),
            Self::For(_) | Self::With { .. } | Self::Do(_) | Self::Flush | Self::Apply(..) => Vec::new(),
            Self::Autoescape(..) | Self::Extends(_) | Self::Block(..) | Self::Use(..) | Self::Include(_) => Vec::new(),
            Self::Embed(..) | Self::Sandbox(_) | Self::Macro(_) | Self::Import(..) | Self::From(..) => Vec::new(),
            Self::Deprecated(..) | Self::Guard(_) | Self::Types(_) | Self::Trans(_) => Vec::new(),
            Self::Custom(..) | Self::Unknown => Vec::new(),
        }
    }

    /// Whether it may show all the variables around it to code that stands elsewhere.
    #[doc(hidden)]
    pub fn passes_variables(&self) -> bool {
        match self {
            Self::Block(..) | Self::Include(_) | Self::Embed(..) | Self::Unknown => true,
            Self::Text(_) | Self::Print(_) | Self::Group(_) | Self::If { .. } | Self::Match(_) | Self::For(_) => false,
            Self::Set(_) | Self::Capture(..) | Self::With { .. } | Self::Do(_) | Self::Flush | Self::Apply(..) => false,
            Self::Autoescape(..) | Self::Extends(_) | Self::Use(..) | Self::Sandbox(_) | Self::Macro(_) => false,
            Self::Import(..) | Self::From(..) | Self::Deprecated(..) | Self::Guard(_) | Self::Types(_) => false,
            Self::Trans(_) | Self::Custom(..) => false,
        }
    }
}

impl ExprKind {
    /// Whether a filter or any operator could take it without parentheses.
    #[doc(hidden)]
    pub fn is_operand(&self) -> bool {
        match self {
            Self::Null | Self::Bool(_) | Self::Int(_) | Self::Float(_) | Self::Text(_) | Self::Interpolation(_) => true,
            Self::Variable(_) | Self::Group(_) | Self::List(_) | Self::Mapping(_) | Self::Attribute(_) => true,
            Self::Index(..) | Self::Slice(..) | Self::Function(_) | Self::Filter(..) => true,
            Self::Test { .. } | Self::Unary(..) | Self::Binary(..) | Self::Concat(_) | Self::Conditional(..) => false,
            Self::Arrow(..) | Self::Assign(_) => false,
        }
    }
}

impl Pattern {
    /// The patterns directly inside it.
    #[doc(hidden)]
    pub fn parts(&self) -> Vec<&Self> {
        use PatternKind::*;
        match &self.kind {
            Sequence(parts) | TupleVariant(_, parts) | Alternatives(parts) => parts.iter().collect(),
            StructVariant { fields, .. } => fields.iter().map(|(_, part)| part).collect(),
            Wildcard | Rest | Binding(_) | Literal(_) | Variant(_) => Vec::new(),
        }
    }
}
