//! The built-in ways to escape.

/// A built-in escaping strategy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Strategy {
    /// Text between HTML tags, or in a quoted attribute.
    Html,
    /// A JavaScript string.
    Js,
    /// A CSS value.
    Css,
    /// One component of a URL.
    Url,
    /// An HTML attribute's name, or its unquoted value.
    HtmlAttr,
    /// The same, but `:`, `@`, `[` and `]` stay, as front-end frameworks have them in names.
    HtmlAttrRelaxed,
}

impl Strategy {
    /// Every strategy.
    pub const ALL: [Self; 6] = [Self::Html, Self::Js, Self::Css, Self::Url, Self::HtmlAttr, Self::HtmlAttrRelaxed];

    /// The name that templates use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Html => "html",
            Self::Js => "js",
            Self::Css => "css",
            Self::Url => "url",
            Self::HtmlAttr => "html_attr",
            Self::HtmlAttrRelaxed => "html_attr_relaxed",
        }
    }

    /// Whether it came after 3.15, so that a strategy of the user's may have had its name first.
    pub fn is_newer(self) -> bool {
        self == Self::HtmlAttrRelaxed
    }

    /// Whether what it has escaped needs no escaping for `other`.
    pub fn implies(self, other: Self) -> bool {
        self == other
            || matches!((self, other), (Self::HtmlAttr, Self::HtmlAttrRelaxed))
            || matches!((self, other), (Self::HtmlAttr | Self::HtmlAttrRelaxed, Self::Html))
    }

    /// The strategy that templates call `name`.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|strategy| strategy.name() == name)
    }
}
