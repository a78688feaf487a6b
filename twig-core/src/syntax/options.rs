//! The settings that change how a template is read.

/// How templates are read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    /// Which rules apply where versions of Twig contradict each other.
    pub dialect: Dialect,
    /// Whether the newline after a `{% %}` tag or a comment is dropped. It is by default.
    pub trim_blocks: bool,
    /// The marks around tags.
    pub delimiters: Delimiters,
}

impl Default for Options {
    fn default() -> Self {
        Self { dialect: Dialect::default(), trim_blocks: true, delimiters: Delimiters::default() }
    }
}

/// A version of the language. Older spellings that contradict nothing are accepted in all, and so is newer syntax.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Twig 3, as it was in 3.15.
    #[default]
    V3,
    /// Twig 3.30, where that prints something else for a template that 3.15 accepts.
    V330,
    /// Twig 0.9: comparisons chain, as in `1 < x < 4`, and `not a in b` means `not (a in b)`.
    V09,
}

/// The opening and closing mark of each kind of tag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Delimiters {
    /// `{%` and `%}`.
    pub block: (String, String),
    /// `{{` and `}}`.
    pub variable: (String, String),
    /// `{#` and `#}`.
    pub comment: (String, String),
    /// `#{` and `}`, inside double-quoted strings.
    pub interpolation: (String, String),
}

impl Default for Delimiters {
    fn default() -> Self {
        let pair = |open: &str, close: &str| (open.to_owned(), close.to_owned());
        Self {
            block: pair("{%", "%}"),
            variable: pair("{{", "}}"),
            comment: pair("{#", "#}"),
            interpolation: pair("#{", "}"),
        }
    }
}
