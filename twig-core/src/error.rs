//! The one error type, for compile time and run time alike.

use std::fmt;

use crate::{Source, Span};

/// The result of anything that a template can make fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, in the broad.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The template is not valid Twig, or uses a name that does not exist.
    Syntax,
    /// A template could not be found or read.
    Loader,
    /// The data did not suit the template.
    Runtime,
    /// The sandbox refused something, or one of its limits was reached.
    Security,
    /// A setting is not valid.
    Config,
    /// The output could not be written.
    Io,
}

/// A fault in a template or in rendering it. It prints as `name:line:column: message`, then any excerpt and help.
#[derive(thiserror::Error)]
#[error(transparent)]
pub struct Error(Box<Report>);

#[derive(Debug, thiserror::Error)]
struct Report {
    kind: ErrorKind,
    message: String,
    place: Option<Location>,
    excerpt: Option<(String, Span)>,
    remarks: Vec<(&'static str, String)>,
    #[source]
    cause: Option<Box<dyn std::error::Error + Send + Sync>>,
}

#[derive(Debug)]
struct Location {
    name: String,
    line: u32,
    column: u32,
}

impl Error {
    /// An error with no place yet: the engine adds the place of the call that returned it.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Report { kind, message, place: None, excerpt: None, remarks: Vec::new(), cause: None }))
    }

    /// An error of the kind [`ErrorKind::Runtime`].
    #[cold]
    pub fn runtime(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Runtime, message)
    }

    /// An error of the kind [`ErrorKind::Syntax`].
    #[cold]
    pub fn syntax(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message)
    }

    /// Adds a line that says how to fix the fault.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.remarks.push(("help", help.into()));
        self
    }

    /// Records the error that led to this one.
    #[must_use]
    pub fn with_cause(mut self, cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        self.0.cause = Some(cause.into());
        self
    }

    /// Adds a line of background, such as how the page got here.
    #[doc(hidden)]
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.0.remarks.push(("note", note.into()));
        self
    }

    /// Adds "did you mean" if one of `known` is near `name`.
    #[doc(hidden)]
    #[must_use]
    pub fn suggesting<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        match crate::suggest::nearest(name, known) {
            Some(near) => self.with_help(format!("did you mean `{near}`?")),
            None => self,
        }
    }

    /// Places the error, with an excerpt. The first place given stays, as it is the innermost.
    #[doc(hidden)]
    #[cold]
    #[must_use]
    pub fn at(mut self, source: &Source, span: Span) -> Self {
        if self.0.place.is_some() {
            return self;
        }
        let (line, column) = source.position(span.start);
        self.0.excerpt = Some((source.excerpt(span), span));
        self.at_position(source.name(), line, column)
    }

    /// Places the error where the template's text is not at hand.
    #[doc(hidden)]
    #[cold]
    #[must_use]
    pub fn at_position(mut self, name: &str, line: u32, column: u32) -> Self {
        self.0.place.get_or_insert_with(|| Location { name: name.to_owned(), line, column });
        self
    }

    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The name of the template at fault.
    pub fn name(&self) -> Option<&str> {
        self.0.place.as_ref().map(|place| place.name.as_str())
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<u32> {
        self.0.place.as_ref().map(|place| place.line)
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> Option<u32> {
        self.0.place.as_ref().map(|place| place.column)
    }

    /// The line at fault with carets under it.
    #[doc(hidden)]
    pub fn excerpt(&self) -> Option<&str> {
        self.0.excerpt.as_ref().map(|(text, _)| text.as_str())
    }

    /// What the excerpt's carets stand under.
    #[doc(hidden)]
    pub fn span(&self) -> Option<Span> {
        self.0.excerpt.as_ref().map(|(_, span)| *span)
    }

    /// The lines under the excerpt, each with its label: `help` or `note`.
    #[doc(hidden)]
    pub fn remarks(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.0.remarks.iter().map(|(label, text)| (*label, text.as_str()))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Location { name, line, column }) = &self.place {
            write!(f, "{name}:{line}:{column}: ")?;
        }
        f.write_str(&self.message)?;
        if let Some((excerpt, _)) = &self.excerpt {
            write!(f, "\n{excerpt}")?;
        }
        self.remarks.iter().try_for_each(|(label, text)| write!(f, "\n{label}: {text}"))
    }
}

// `unwrap` and a `main` that returns the error print this, so it reads the same as `Display`.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<std::io::Error> for Error {
    fn from(cause: std::io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("cannot write the output: {cause}")).with_cause(cause)
    }
}
