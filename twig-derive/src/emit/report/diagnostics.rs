//! Collecting a page's errors and warnings.

use twig_core::{Error, Span};

use super::Location;

/// How sure it is that the code being written is meant to run. The less sure, the more of its faults are left for a
/// render that gets there. Each mode forgives all that the one before it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    /// Every fault stops the build.
    Certain,
    /// In a branch that the data decides on. A missing key of a literal, and the like, is forgiven.
    Guarded,
    /// It may be meant for other types than these, as under `is iterable`. What a Rust type lacks is forgiven.
    Doubtful,
    /// In one of several templates that a computed name may mean. Unknown names are forgiven, and nothing warns.
    Guessed,
}

pub struct Diagnostics {
    errors: Vec<Error>,
    warnings: Vec<Error>,
    location: Location,
    mode: Mode,
    /// For each test of a Rust type that was left to rustc, such as `is iterable`: the mode of what depends on it.
    type_tests: Vec<Mode>,
    /// Where rustc's own errors point: the attribute that names the template.
    attribute: proc_macro2::Span,
    has_given_up: bool,
}

/// Whatever holds the [`Diagnostics`]. It lets a function here hand its caller's whole context to a closure.
pub trait Reports {
    fn diagnostics(&mut self) -> &mut Diagnostics;
}

impl Diagnostics {
    pub fn new(location: Location, attribute: proc_macro2::Span) -> Self {
        let (errors, warnings) = (Vec::new(), Vec::new());
        Self { errors, warnings, location, mode: Mode::Certain, type_tests: Vec::new(), attribute, has_given_up: false }
    }

    pub fn location(&self) -> &Location {
        &self.location
    }

    pub fn attribute(&self) -> proc_macro2::Span {
        self.attribute
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// Whether the code being written is in `mode`, or in one that forgives more.
    pub fn is(&self, mode: Mode) -> bool {
        self.mode >= mode
    }

    /// Reports a mistake, once for however many times its template is inlined.
    pub fn error(&mut self, error: Error, span: Span) {
        let error = self.location.locate(error, span);
        if !self.has_given_up && !self.errors.iter().any(|other| is_same(other, &error)) {
            self.errors.push(error);
        }
    }

    /// Reports a mistake outside the templates.
    #[cfg(feature = "i18n")]
    pub fn unlocated_error(&mut self, error: Error) {
        self.errors.push(error);
    }

    /// Reports a mistake after which no other is worth telling.
    pub fn fatal(&mut self, error: Error, span: Span) {
        self.error(error, span);
        self.has_given_up = true;
    }

    /// Warns of something that the page is sure to use, once for each position.
    pub fn warn(&mut self, warning: Error, span: Span) {
        let warning = self.location.locate(warning, span);
        if !self.is(Mode::Guessed) && !self.warnings.iter().any(|other| is_same(other, &warning)) {
            self.warnings.push(warning);
        }
    }

    pub fn note_type_test(&mut self, mode: Mode) {
        self.type_tests.push(mode);
    }

    pub fn type_tests(&self) -> &[Mode] {
        &self.type_tests
    }

    pub fn error_count(&self) -> usize {
        self.errors.len()
    }

    /// Takes back all errors but the first `count`, as the code that they were in is to be written again.
    pub fn retract(&mut self, count: usize) {
        if !self.has_given_up {
            self.errors.truncate(count);
        }
    }

    /// The errors and the warnings.
    pub fn finish(self) -> (Vec<Error>, Vec<Error>) {
        (self.errors, self.warnings)
    }
}

fn is_same(a: &Error, b: &Error) -> bool {
    (a.name(), a.line(), a.column(), a.message()) == (b.name(), b.line(), b.column(), b.message())
}

/// Runs `emit` in `mode`, unless the current one forgives more.
pub fn in_mode<C: Reports, T>(cx: &mut C, mode: Mode, emit: impl FnOnce(&mut C) -> T) -> T {
    let outer = cx.diagnostics().mode;
    cx.diagnostics().mode = outer.max(mode);
    let result = emit(cx);
    cx.diagnostics().mode = outer;
    result
}

/// Runs `emit` on code that stands at `location`.
pub fn at_location<C: Reports, T>(cx: &mut C, location: Location, emit: impl FnOnce(&mut C) -> T) -> T {
    let outer = std::mem::replace(&mut cx.diagnostics().location, location);
    let result = emit(cx);
    cx.diagnostics().location = outer;
    result
}
