//! What is known of the Rust type behind a handle. Nothing here writes code.

use std::rc::Rc;

use twig_types::{Family, Kind, Resolver, Type};

/// What is under a value's references, pointers and `Option`s.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// Only rustc knows.
    Unknown,
    /// A type that the resolver has read, and that has no shape of its own below.
    Read(Type),
    /// The template may have put a value of any other kind in the place of this type, which may be unknown.
    Mixed(Type),
    /// What `constant` or `enum` names, which is compared by its variant if it has no `PartialEq`.
    Named(Type),
    /// `Never`: the handle always holds a dynamic value.
    Dynamic,
    /// `str`.
    Text,
    /// A primitive integer or float of up to 64 bits.
    Number,
    /// `bool`.
    Bool,
    /// A slice of such items.
    Sequence(Type),
    /// The runtime's `Listed`, which collection filters make.
    Listed(Rc<Shape>),
    /// A tuple of handles, made from a mapping literal with these keys.
    Record(Rc<[(Rc<str>, Shape)]>),
}

/// One of the layers around a [`Shape`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layer {
    /// `*` takes it off.
    Pointer,
    /// `[..]` takes it off.
    Array,
    /// The runtime takes it off, and may find another value there, as in an `Option`.
    Wrapper,
}

/// The layers of `ty` from the outside in, and what is under them. They are those of the runtime's `Wrapper`, so that
/// a value has one Rust type whether its type was read or not.
pub fn layout(types: &Resolver, ty: &Type) -> (Vec<Layer>, Shape) {
    let around = |layer, (mut layers, shape): (Vec<Layer>, Shape)| {
        layers.insert(0, layer);
        (layers, shape)
    };
    let is_std = |names: &[&str]| names.iter().any(|name| ty.is("std", name));
    let shape = match (ty.kind(), ty.family()) {
        (Kind::Unknown, _) => Shape::Unknown,
        (Kind::Str, _) => Shape::Text,
        (Kind::Slice(item), _) => Shape::Sequence(item.clone()),
        (Kind::Array(item, _), _) => return (vec![Layer::Array], Shape::Sequence(item.clone())),
        (_, Family::Primitive(primitive)) => match primitive.name() {
            "bool" => Shape::Bool,
            "char" | "i128" | "u128" => Shape::Read(ty.clone()),
            _ => Shape::Number,
        },
        (_, Family::Number(number)) if is_std(&["NonZero"]) => match layout(types, number).1 {
            Shape::Number => Shape::Number,
            _ => Shape::Read(ty.clone()),
        },
        (_, Family::Number(inner) | Family::Optional(inner)) => return around(Layer::Wrapper, layout(types, inner)),
        (_, Family::Pointer(inner)) => return around(Layer::Pointer, layout(types, inner)),
        _ if is_std(&["String", "Vec", "Pin", "PathBuf", "OsString"]) => {
            return around(Layer::Pointer, layout(types, &types.deref(ty).unwrap_or_else(Type::unknown)));
        }
        // Under these is the runtime's `dyn Json`.
        (_, Family::Json) => return (vec![Layer::Wrapper], Shape::Read(ty.clone())),
        (_, Family::Map(_, value)) if ty.is("serde_json", "Map") => {
            return (vec![Layer::Wrapper], Shape::Read(value.clone()));
        }
        (_, Family::Tuple([])) => return (vec![Layer::Wrapper], Shape::Dynamic),
        _ if ty.is("twig-rs-core", "Value") || ty.is("serde_json", "Number") => {
            return (vec![Layer::Wrapper], Shape::Dynamic);
        }
        _ => Shape::Read(ty.clone()),
    };
    (Vec::new(), shape)
}

impl Shape {
    /// The Rust type, as far as it is known and is the user's to name.
    pub fn ty(&self) -> Type {
        match self {
            Self::Read(ty) | Self::Mixed(ty) | Self::Named(ty) => ty.clone(),
            Self::Text => Type::primitive("str"),
            Self::Bool => Type::primitive("bool"),
            Self::Sequence(item) => Kind::Slice(item.clone()).into(),
            Self::Unknown | Self::Dynamic | Self::Number | Self::Listed(_) | Self::Record(_) => Type::unknown(),
        }
    }

    /// Whether a handle of this shape becomes a scalar for free.
    pub fn is_plain(&self) -> bool {
        matches!(self, Self::Dynamic | Self::Text | Self::Number | Self::Bool)
    }

    /// Whether the type may be one of the user's, with traits of its own.
    pub fn may_be_users(&self) -> bool {
        matches!(self, Self::Unknown | Self::Read(_) | Self::Mixed(_) | Self::Named(_))
    }

    /// Whether only rustc knows the type.
    pub fn is_unread(&self) -> bool {
        self.may_be_users() && self.ty().is_unknown()
    }

    /// Whether it is a struct or an enum that was read, and none of the well-known ones.
    pub fn is_defined(&self) -> bool {
        matches!(self, Self::Read(ty) if ty.definition().is_some() && ty.family() == Family::Other)
    }

    pub fn is_mixed(&self) -> bool {
        matches!(self, Self::Mixed(_))
    }

    /// The same, where a value of any other kind may stand in its place.
    pub fn mixed(self) -> Self {
        if self.may_be_users() || matches!(self, Self::Sequence(_)) { Self::Mixed(self.ty()) } else { self }
    }

    /// The same, without what `Mixed` and `Named` add.
    pub fn bare(self) -> Self {
        let (Self::Mixed(ty) | Self::Named(ty)) = &self else { return self };
        match ty.kind() {
            Kind::Unknown => Self::Unknown,
            Kind::Slice(item) => Self::Sequence(item.clone()),
            _ => Self::Read(ty.clone()),
        }
    }

    /// What an item or member is before it is opened: as mixed as what holds it.
    pub fn unopened_part(&self) -> Self {
        if self.is_mixed() { Self::Unknown.mixed() } else { Self::Unknown }
    }

    /// Whether the type is one that generated code made, and so has none of the user's traits.
    pub fn is_made(&self) -> bool {
        matches!(self, Self::Listed(_) | Self::Record(_))
    }

    /// Whether handles of this shape all have one Rust type.
    pub fn is_exact(&self) -> bool {
        match self {
            Self::Dynamic | Self::Text | Self::Bool => true,
            Self::Read(ty) | Self::Named(ty) | Self::Sequence(ty) => ty.is_exact(),
            Self::Listed(item) => item.is_exact(),
            Self::Record(fields) => fields.iter().all(|(_, field)| field.is_exact()),
            Self::Unknown | Self::Mixed(_) | Self::Number => false,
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

    /// The shape of its items, if it is sure to be a collection.
    pub fn item(&self, types: &Resolver) -> Option<Self> {
        match (self, self.ty().family()) {
            (Self::Listed(item), _) => Some((**item).clone()),
            (_, Family::Sequence(item) | Family::Set(item) | Family::Map(_, item)) => Some(layout(types, item).1),
            (_, Family::Json) => Some(self.clone()),
            _ => None,
        }
    }
}
