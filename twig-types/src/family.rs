//! The table of well-known types.

use crate::{Kind, Primitive, Type};

/// What a type is among those that need no reading. [`Type::is`] tells the members of a family apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family<'a> {
    /// `str` and `String`.
    Text,
    /// A number, `bool` or `char`.
    Primitive(Primitive),
    /// `NonZero<T>`, `Wrapping<T>` and `Saturating<T>`.
    Number(&'a Type),
    /// An atomic integer or `bool`.
    Atomic(Primitive),
    /// What one `*` makes this type of: a reference, `Box`, `Rc`, `Arc`, `Cow`, a guard or a lazy value.
    Pointer(&'a Type),
    /// `Option`, and the cells that are set once.
    Optional(&'a Type),
    /// `Result`, with its value and its error.
    Result(&'a Type, &'a Type),
    /// `Cell` and `RefCell`.
    Cell(&'a Type),
    /// A slice, an array, `Vec` and `VecDeque`.
    Sequence(&'a Type),
    /// A collection with no positions: the sets, `LinkedList` and `BinaryHeap`.
    Set(&'a Type),
    /// `HashMap`, `BTreeMap`, `IndexMap` and serde_json's `Map`, with the key and the value.
    Map(&'a Type, &'a Type),
    /// `Range` and `RangeInclusive`.
    Range(&'a Type),
    /// A tuple, or `()`.
    Tuple(&'a [Type]),
    /// serde_json's `Value`.
    Json,
    /// Any other, or an unknown one.
    Other,
}

impl Type {
    /// Its place in the table of well-known types.
    pub fn family(&self) -> Family<'_> {
        let (definition, arguments) = match self.kind() {
            Kind::Str => return Family::Text,
            Kind::Primitive(primitive) => return Family::Primitive(*primitive),
            Kind::Reference { target, .. } => return Family::Pointer(target),
            Kind::Slice(item) | Kind::Array(item, _) => return Family::Sequence(item),
            Kind::Tuple(members) => return Family::Tuple(members),
            Kind::Defined(definition, arguments) => (definition, &arguments[..]),
            _ => return Family::Other,
        };
        match (definition.package(), definition.name(), arguments) {
            ("std", "String", _) => Family::Text,
            ("std", "NonZero" | "Wrapping" | "Saturating", [number]) => Family::Number(number),
            (
                "std",
                "Box" | "Rc" | "Arc" | "Cow" | "ManuallyDrop" | "Ref" | "RefMut" | "LazyCell" | "LazyLock",
                [target, ..],
            )
            | ("std", "MutexGuard" | "RwLockReadGuard" | "RwLockWriteGuard", [target])
            | ("once_cell", "Lazy", [target, ..]) => Family::Pointer(target),
            ("std", "Option" | "OnceCell" | "OnceLock", [value]) => Family::Optional(value),
            ("std", "Result", [value, error]) => Family::Result(value, error),
            ("std", "Cell" | "RefCell", [value]) => Family::Cell(value),
            ("std", "Vec" | "VecDeque", [item]) => Family::Sequence(item),
            ("std", "HashSet" | "BTreeSet" | "LinkedList" | "BinaryHeap", [item, ..])
            | ("indexmap", "IndexSet", [item, ..]) => Family::Set(item),
            ("std", "HashMap" | "BTreeMap", [key, value, ..])
            | ("indexmap", "IndexMap", [key, value, ..])
            | ("serde_json", "Map", [key, value]) => Family::Map(key, value),
            ("std", "Range" | "RangeInclusive", [end]) => Family::Range(end),
            ("serde_json", "Value", _) => Family::Json,
            ("std", name, []) => {
                let held = name.strip_prefix("Atomic").and_then(|held| Primitive::named(&held.to_ascii_lowercase()));
                held.map_or(Family::Other, Family::Atomic)
            }
            _ => Family::Other,
        }
    }

    /// What is under its pointers, cells, `Option`s and `Result`s.
    pub fn peeled(&self) -> &Self {
        match self.family() {
            Family::Pointer(inner) | Family::Optional(inner) | Family::Result(inner, _) | Family::Cell(inner) => {
                inner.peeled()
            }
            _ => self,
        }
    }
}
