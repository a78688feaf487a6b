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
}

impl Strategy {
    /// Every strategy.
    pub const ALL: [Self; 5] = [Self::Html, Self::Js, Self::Css, Self::Url, Self::HtmlAttr];

    /// The name that templates use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Html => "html",
            Self::Js => "js",
            Self::Css => "css",
            Self::Url => "url",
            Self::HtmlAttr => "html_attr",
        }
    }

    /// The strategy that templates call `name`.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|strategy| strategy.name() == name)
    }
}
