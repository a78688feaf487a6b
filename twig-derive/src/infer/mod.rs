//! What the macro can tell of Rust types by reading how they are written.
//!
//! Generated code works without any of this, by having rustc probe each type. Where a type is known, though, the code
//! is a fraction of the size, a field wins over a method as it does in Twig, and a typo gets a full message.

mod index;
mod lex;
mod outline;
mod sources;

use std::rc::Rc;

pub use outline::Body;
use outline::Type;
pub use sources::{Defined, Sources};

/// A type, with the place where it is written.
#[derive(Clone, Debug, PartialEq)]
pub struct Written {
    written: Type,
    within: Option<Defined>,
    generics: Rc<[String]>,
}

/// What is under a value's references, pointers and `Option`s.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// Only rustc knows.
    Unknown,
    /// Only rustc knows, and the template may have put a value of any other kind in its place.
    Mixed,
    /// What `constant` or `enum` names, which is compared by its variant if it has no `PartialEq`.
    Named,
    /// `Never`: the handle always holds a dynamic value.
    Dynamic,
    /// `str`.
    Text,
    /// A primitive integer or float of up to 64 bits.
    Number,
    /// `bool`.
    Bool,
    /// A slice.
    Sequence(Rc<Written>),
    /// A struct of this crate with named fields.
    Struct(Defined),
    /// The runtime's `Listed`, which collection filters make.
    Listed(Rc<Shape>),
    /// A tuple of handles, made from a mapping literal with these keys.
    Record(Rc<[(Rc<str>, Shape)]>),
}

impl Shape {
    /// Whether a handle of this shape becomes a scalar for free.
    pub fn is_plain(&self) -> bool {
        matches!(self, Self::Dynamic | Self::Text | Self::Number | Self::Bool)
    }

    /// Whether only rustc knows the type.
    pub fn is_unseen(&self) -> bool {
        matches!(self, Self::Unknown | Self::Mixed | Self::Named)
    }

    /// Whether the type may be one of the user's, with traits of its own.
    pub fn may_be_users(&self) -> bool {
        self.is_unseen() || matches!(self, Self::Struct(_))
    }

    /// What an item or member of unknown type is: as mixed as what holds it.
    pub fn unseen_part(&self) -> Self {
        if *self == Self::Mixed { Self::Mixed } else { Self::Unknown }
    }

    /// Whether the type is one that generated code made, and so has none of the user's traits.
    pub fn is_made(&self) -> bool {
        matches!(self, Self::Listed(_) | Self::Record(_))
    }

    /// Whether handles of this shape all have one Rust type.
    pub fn is_exact(&self) -> bool {
        match self {
            Self::Dynamic | Self::Text | Self::Bool => true,
            Self::Struct(defined) => defined.get().generics.is_empty(),
            Self::Listed(item) => item.is_exact(),
            Self::Record(fields) => fields.iter().all(|(_, field)| field.is_exact()),
            _ => false,
        }
    }

    /// Whether equal Rust types would mean the same. The keys of a record are not part of its type.
    pub fn may_agree(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Listed(a), Self::Listed(b)) => a.may_agree(b),
            (Self::Record(a), Self::Record(b)) => {
                a.len() == b.len() && a.iter().zip(&**b).all(|(a, b)| a.0 == b.0 && a.1.may_agree(&b.1))
            }
            (Self::Listed(_) | Self::Record(_), _) | (_, Self::Listed(_) | Self::Record(_)) => false,
            _ => true,
        }
    }
}

/// One of the layers around a [`Shape`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layer {
    /// `*` takes it off.
    Pointer,
    /// `[..]` takes it off.
    Array,
    /// `Option`.
    Optional,
}

/// How `a.name` reads a known struct.
pub enum Member {
    /// Straight from the field of this name and type.
    Field(String, Written),
    /// By a method, as there is no such field.
    Method,
    /// By a method if there is one, or else by the field of this name.
    Either(String),
}

const NUMBERS: [&str; 12] = ["i8", "i16", "i32", "i64", "isize", "u8", "u16", "u32", "u64", "usize", "f32", "f64"];

/// The methods that `a.name` may mean, in Twig's order.
pub fn getters(name: &str) -> [String; 4] {
    twig_core::spelling::GETTER_PREFIXES.map(|prefix| format!("{prefix}{name}"))
}

impl Written {
    /// The type of one of the deriving type's own fields.
    pub fn of_field(text: &str, generics: &Rc<[String]>, sources: &Sources) -> Self {
        Self { written: Type::parse(&lex::tokens(text)), within: sources.origin.clone(), generics: Rc::clone(generics) }
    }

    fn with(&self, written: &Type) -> Rc<Self> {
        Rc::new(Self { written: written.clone(), ..self.clone() })
    }

    /// Whether it is, or holds, a type of the crate `serde_json`.
    pub fn is_json(&self) -> bool {
        let mut written = &self.written;
        loop {
            written = match written {
                Type::Reference(inner) | Type::Slice(inner) | Type::Array(inner) | Type::Path(_, Some(inner)) => inner,
                Type::Path(path, None) => return Sources::root_of(path, self.within.as_ref()) == "serde_json",
                Type::Other => return false,
            };
        }
    }

    /// Its layers from the outside in, and what is under them.
    pub fn layout(&self, sources: &Sources) -> (Vec<Layer>, Shape) {
        let (mut layers, mut written) = (Vec::new(), &self.written);
        loop {
            let (layer, next) = match written {
                Type::Reference(inner) => (Some(Layer::Pointer), Ok(&**inner)),
                Type::Slice(item) => (None, Err(Shape::Sequence(self.with(item)))),
                Type::Array(item) => (Some(Layer::Array), Err(Shape::Sequence(self.with(item)))),
                Type::Path(path, argument) => self.unwrap(path, argument.as_deref(), sources),
                Type::Other => (None, Err(Shape::Unknown)),
            };
            layers.extend(layer);
            match next {
                Ok(inner) => written = inner,
                Err(shape) => return (layers, shape),
            }
        }
    }

    /// One step into a named type: the layer that it is, then either the type inside or the shape that ends it.
    fn unwrap<'t>(
        &self,
        path: &[String],
        argument: Option<&'t Type>,
        sources: &Sources,
    ) -> (Option<Layer>, Result<&'t Type, Shape>) {
        if self.generics.contains(&path[0]) {
            return (None, Err(Shape::Unknown));
        }
        let name = if Sources::is_standard(path, self.within.as_ref()) { &path[path.len() - 1] } else { "" };
        match (name, argument) {
            ("Box" | "Rc" | "Arc" | "Cow", Some(inner)) => (Some(Layer::Pointer), Ok(inner)),
            ("Option", Some(inner)) => (Some(Layer::Optional), Ok(inner)),
            ("Vec", Some(item)) => (Some(Layer::Pointer), Err(Shape::Sequence(self.with(item)))),
            ("String", None) => (Some(Layer::Pointer), Err(Shape::Text)),
            ("str", None) => (None, Err(Shape::Text)),
            ("bool", None) => (None, Err(Shape::Bool)),
            (name, None) if NUMBERS.contains(&name) => (None, Err(Shape::Number)),
            _ => {
                let defined = self.within.as_ref().and_then(|within| sources.resolve(path, within));
                (None, Err(defined.map_or(Shape::Unknown, Defined::shape)))
            }
        }
    }
}

impl Defined {
    /// The shape of its values.
    pub fn shape(self) -> Shape {
        if matches!(self.get().body, Body::Struct(_)) { Shape::Struct(self) } else { Shape::Unknown }
    }

    /// The names of its fields.
    pub fn field_names(&self) -> impl Iterator<Item = &str> {
        self.fields().iter().map(|field| field.name.as_str())
    }

    fn fields(&self) -> &[outline::Field] {
        if let Body::Struct(fields) = &self.get().body { fields } else { &[] }
    }

    /// How to read `name`, which is `snake` in snake case.
    pub fn member(&self, name: &str, snake: &str, sources: &Sources) -> Member {
        let named = |wanted: &str| self.fields().iter().find(|field| field.name == wanted);
        let Some(field) = named(name).or_else(|| named(snake)) else {
            return if sources.dereferences(self) { Member::Either(snake.to_owned()) } else { Member::Method };
        };
        // As in PHP, the getter of a private field goes before the field.
        let has_getter = || {
            let (owner, getters) = (Some(self.get().name.clone()), getters(snake));
            self.file.functions.iter().any(|(of, function)| *of == owner && getters[..2].contains(function))
        };
        if !field.public && (!sources.is_inside(self) || has_getter()) {
            return Member::Either(field.name.clone());
        }
        let generics = self.get().generics.as_slice().into();
        Member::Field(
            field.name.clone(),
            Written { written: field.written.clone(), within: Some(self.clone()), generics },
        )
    }
}
