//! A resolved type.

use std::fmt;
use std::sync::Arc;

use crate::Definition;

/// A type, with aliases replaced and without lifetimes. It is cheap to clone, and prints as a user would write it.
///
/// Equal values stand for the same Rust type only if they [are exact](Self::is_exact).
#[derive(Clone, PartialEq)]
pub struct Type(Arc<Kind>);

/// How a [`Type`] is built. [`Type::family`] says what it is to a template.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// It was not read.
    Unknown,
    /// A number, `bool` or `char`.
    Primitive(Primitive),
    /// `str`.
    Str,
    /// `&T` or `&mut T`.
    Reference {
        /// Whether it is `&mut`.
        mutable: bool,
        /// What it refers to.
        target: Type,
    },
    /// `[T]`.
    Slice(Type),
    /// `[T; N]`, with its item and its length.
    Array(Type, Type),
    /// A tuple, or `()`.
    Tuple(Vec<Type>),
    /// A struct, enum or union, also of the standard library, with all its type and const arguments.
    Defined(Definition, Vec<Type>),
    /// Known only by its traits.
    Bounded(Bounded),
    /// The value of a const argument.
    Constant(String),
    /// The parameter of an `impl` at this position. No answer has one.
    #[doc(hidden)]
    Placeholder(usize),
}

/// A number, `bool` or `char`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Primitive(&'static str);

impl Primitive {
    const ALL: [&str; 16] = [
        "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128",
        "usize",
    ];

    /// The one that is written `name`.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|known| *known == name).map(Self)
    }

    /// How it is written.
    pub fn name(self) -> &'static str {
        self.0
    }

    /// Whether it is an integer of any width.
    pub fn is_integer(self) -> bool {
        self.0.starts_with(['i', 'u'])
    }

    /// Whether it is `f32` or `f64`.
    pub fn is_float(self) -> bool {
        self.0.starts_with('f')
    }
}

/// A type that is known only by its traits. It has no fields.
#[derive(Clone, Debug)]
pub struct Bounded {
    /// Why no more is known.
    pub opaque: Opaque,
    /// The traits that were read, without their supertraits.
    pub bounds: Vec<Bound>,
    /// The names of the others.
    pub unread: Vec<String>,
}

/// The kinds of [`Bounded`] type.
#[derive(Clone, Debug, PartialEq)]
pub enum Opaque {
    /// The page's type parameter of this name.
    Parameter(String),
    /// `dyn Trait`.
    Dyn,
    /// `impl Trait`, or a function's own type parameter.
    Impl,
}

/// A trait with its arguments, such as `Into<String>` or `Iterator<Item = u8>`.
#[derive(Clone, Debug, PartialEq)]
pub struct Bound {
    /// The trait.
    pub definition: Definition,
    /// The arguments that are written.
    pub arguments: Vec<Type>,
    /// The associated types that are written.
    pub bindings: Vec<(String, Type)>,
}

impl PartialEq for Bounded {
    fn eq(&self, other: &Self) -> bool {
        // A parameter's bounds may mention the parameter, and are then cut off at some depth.
        self.opaque == other.opaque
            && (matches!(self.opaque, Opaque::Parameter(_))
                || self.bounds == other.bounds && self.unread == other.unread)
    }
}

impl From<Kind> for Type {
    fn from(kind: Kind) -> Self {
        Self(Arc::new(kind))
    }
}

impl Type {
    /// A type that was not read.
    pub fn unknown() -> Self {
        Kind::Unknown.into()
    }

    /// The primitive type or `str` that is written `name`, or else unknown.
    pub fn primitive(name: &str) -> Self {
        if name == "str" { Kind::Str } else { Primitive::named(name).map_or(Kind::Unknown, Kind::Primitive) }.into()
    }

    /// `&Self`.
    #[must_use]
    pub fn by_reference(&self) -> Self {
        Kind::Reference { mutable: false, target: self.clone() }.into()
    }

    /// How it is built.
    pub fn kind(&self) -> &Kind {
        &self.0
    }

    /// Whether nothing at all is known of it.
    pub fn is_unknown(&self) -> bool {
        matches!(self.kind(), Kind::Unknown)
    }

    /// Whether it stands for one Rust type: no part of it is unknown or an `impl Trait`.
    pub fn is_exact(&self) -> bool {
        match self.kind() {
            Kind::Unknown | Kind::Bounded(Bounded { opaque: Opaque::Impl, .. }) => false,
            Kind::Bounded(Bounded { opaque: Opaque::Dyn, bounds, unread }) => {
                let mut parts =
                    bounds.iter().flat_map(|one| one.arguments.iter().chain(one.bindings.iter().map(|(_, ty)| ty)));
                unread.is_empty() && parts.all(Self::is_exact)
            }
            Kind::Array(item, length) => item.is_exact() && length.is_exact(),
            _ => self.arguments().iter().all(Self::is_exact),
        }
    }

    /// Its struct, enum or union.
    pub fn definition(&self) -> Option<&Definition> {
        if let Kind::Defined(definition, _) = self.kind() { Some(definition) } else { None }
    }

    /// Whether it is the type `name` of the package `package`, which may be `std`.
    pub fn is(&self, package: &str, name: &str) -> bool {
        self.definition().is_some_and(|definition| definition.name() == name && definition.package() == package)
    }

    /// Its generic arguments, a tuple's members, or the one type in a reference, slice or array.
    pub fn arguments(&self) -> &[Self] {
        match self.kind() {
            Kind::Defined(_, all) | Kind::Tuple(all) => all,
            Kind::Reference { target: one, .. } | Kind::Slice(one) | Kind::Array(one, _) => std::slice::from_ref(one),
            _ => &[],
        }
    }
}

fn list<T: fmt::Display>(parts: impl IntoIterator<Item = T>, separator: &str) -> String {
    parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>().join(separator)
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            Kind::Unknown | Kind::Placeholder(_) => f.write_str("_"),
            Kind::Primitive(primitive) => f.write_str(primitive.name()),
            Kind::Str => f.write_str("str"),
            Kind::Reference { mutable, target } => write!(f, "&{}{target}", if *mutable { "mut " } else { "" }),
            Kind::Slice(item) => write!(f, "[{item}]"),
            Kind::Array(item, length) => write!(f, "[{item}; {length}]"),
            Kind::Tuple(members) => write!(f, "({}{})", list(members, ", "), if members.len() == 1 { "," } else { "" }),
            Kind::Defined(definition, arguments) => {
                let parameters = &definition.item.declaration().generics.parameters;
                let is_default =
                    |(argument, (_, default)): &(&Self, &(String, Option<crate::text::Written>))| match default {
                        Some(crate::text::Written::Path(path))
                            if argument.definition().is_some_and(|its| its.name() == path.name()) =>
                        {
                            true
                        }
                        default => default.is_some() && argument.is_unknown(),
                    };
                match arguments.len() - arguments.iter().zip(parameters).rev().take_while(is_default).count() {
                    0 => f.write_str(definition.name()),
                    shown => write!(f, "{}<{}>", definition.name(), list(&arguments[..shown], ", ")),
                }
            }
            Kind::Bounded(Bounded { opaque: Opaque::Parameter(name), .. }) | Kind::Constant(name) => f.write_str(name),
            Kind::Bounded(Bounded { opaque, bounds, unread }) => {
                let traits = list(bounds.iter().map(Bound::to_string).chain(unread.iter().cloned()), " + ");
                let keyword = if *opaque == Opaque::Dyn { "dyn" } else { "impl" };
                write!(f, "{keyword} {}", if traits.is_empty() { "Sized" } else { &traits })
            }
        }
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bindings = self.bindings.iter().map(|(name, ty)| format!("{name} = {ty}"));
        match &*list(self.arguments.iter().map(Type::to_string).chain(bindings), ", ") {
            "" => f.write_str(self.definition.name()),
            arguments => write!(f, "{}<{arguments}>", self.definition.name()),
        }
    }
}
