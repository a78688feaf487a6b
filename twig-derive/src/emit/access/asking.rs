//! How an attribute is asked for, and what comes of that.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::{Error, Span};

use crate::emit::report::Mode;
use crate::emit::value::{Builder, Val};
use crate::emit::writer::Code;

/// What it means if a variable or an attribute does not exist.
#[derive(Clone, Copy, PartialEq)]
pub enum Absence {
    Error,
    /// Null, as under `??`. A name that a Rust type lacks is still a typo.
    Null,
    /// Null, even where a struct lacks the name.
    Expected,
    /// The same because `strict_variables` is off, so a name that is nearly right gets a warning.
    Lenient,
}

#[derive(Clone, Copy)]
pub struct Asking {
    /// Whether it is written `a[b]`, which never calls a method.
    pub is_index: bool,
    pub absence: Absence,
    pub null_safe: bool,
    /// Whether the result is looped over, is filtered or has an attribute read.
    pub is_container: bool,
}

impl Asking {
    pub const STRICT: Self = Self { is_index: false, absence: Absence::Error, null_safe: false, is_container: false };
    pub const STRICT_KEY: Self = Self { is_index: true, ..Self::STRICT };
    pub const OPTIONAL: Self = Self { absence: Absence::Null, ..Self::STRICT };
    pub const EXPECTED: Self = Self { absence: Absence::Expected, ..Self::STRICT };
    pub const OPTIONAL_KEY: Self = Self { is_index: true, ..Self::OPTIONAL };

    pub fn is_strict(self) -> bool {
        self.absence == Absence::Error
    }

    /// The runtime's `Asked`, for a lookup in `object` if that is dynamic.
    pub fn asked(self, how: Option<&TokenStream>, object: Option<&TokenStream>) -> TokenStream {
        let how = how.cloned().unwrap_or_else(|| if self.is_index { quote!(Index) } else { quote!(Any) });
        let strict = self.is_strict();
        let unless_null = object.filter(|_| self.null_safe).map(|object| quote!(&& !__rt::Scalar::is_null(#object)));
        quote!(__rt::Asked { how: __rt::How::#how, strict: #strict #unless_null })
    }

    /// The outcome of a lookup that is sure to find nothing.
    pub fn absent(self, cx: &mut Builder, error: Error, span: Span) -> Outcome {
        let value = if self.is_strict() { cx.error_unless(Mode::Guarded, error, span) } else { Val::NULL };
        if value == Val::Faulty { Outcome::Sure(value) } else { Outcome::Absent }
    }
}

/// What a lookup gives.
pub enum Outcome {
    /// A value that is always there.
    Sure(Val),
    /// A value, which is null unless a `bool` says that it is there.
    Maybe(Val, Code),
    Absent,
}

impl Outcome {
    /// From a value, and whether it exists.
    pub fn of((value, defined): (Val, Val)) -> Self {
        match defined {
            Val::Bool(defined) => Self::Maybe(value, defined),
            _ if value != Val::Faulty && defined == Val::truth(false) => Self::Absent,
            _ => Self::Sure(value),
        }
    }

    /// The value, and whether it exists.
    pub fn into_pair(self) -> (Val, Val) {
        match self {
            Self::Sure(value) => (value, Val::truth(true)),
            Self::Maybe(value, defined) => (value, Val::Bool(defined)),
            Self::Absent => (Val::NULL, Val::truth(false)),
        }
    }
}
