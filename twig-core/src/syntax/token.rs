//! The pieces that the lexer cuts a template into.

use crate::Span;

/// A piece of a template. Its text is `source.slice(token.span)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it stands. Whitespace that a tag trims belongs to no token.
    pub span: Span,
}

/// The kinds of [`Token`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// Text outside any tag.
    Text,
    /// `{# ... #}`, or `# ...` to the end of a line inside a tag.
    Comment,
    /// `{%`, with any `-` or `~`.
    TagStart,
    /// `%}`, with any `-` or `~`.
    TagEnd,
    /// `{{`, with any `-` or `~`.
    PrintStart,
    /// `}}`, with any `-` or `~`.
    PrintEnd,
    /// A word. Its place decides whether a word such as `in` is an operator.
    Name,
    /// A number.
    Number,
    /// A string with no interpolation, with its quotes.
    String,
    /// The opening quote of a string with interpolation.
    StringStart,
    /// Text in a string with interpolation.
    StringPart,
    /// The closing quote of a string with interpolation.
    StringEnd,
    /// `#{`.
    InterpolationStart,
    /// The `}` that closes `#{`.
    InterpolationEnd,
    /// Punctuation, or an operator that is not a plain word.
    Symbol,
    /// The end of the template.
    End,
}
