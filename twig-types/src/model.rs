//! What types and modules have, as plain data.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use crate::text::{Attribute, Item};
use crate::{Definition, Receiver, Type};

/// A `#[cfg]` that could not be decided.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    /// What stands in its parentheses.
    pub predicate: String,
    /// Whether it means the same in the page's crate. A feature of another crate does not.
    pub is_portable: bool,
}

/// A place in a Rust file.
#[derive(Clone, Debug, PartialEq)]
pub struct Location {
    /// The file.
    pub file: PathBuf,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
}

/// The source of a type, field, variant or function.
#[derive(Clone)]
pub struct Declared(pub(crate) Arc<Item>);

impl Declared {
    /// Its doc comment, as Markdown.
    pub fn docs(&self) -> String {
        self.0.doc()
    }

    /// Where its name is. Items of the standard library have no place.
    pub fn location(&self) -> Option<Location> {
        let (file, offset) = (&self.0.file, self.0.offset);
        let column = file.text.get(..offset)?.chars().rev().take_while(|&letter| letter != '\n').count() + 1;
        file.path.is_absolute().then(|| Location { file: file.path.clone(), line: file.line(offset), column })
    }

    /// Whether it has `#[attribute(key)]`.
    pub fn has_key(&self, attribute: &str, key: &str) -> bool {
        self.0.attributes().iter().filter(|one| one.is(attribute)).flat_map(Attribute::nested).any(|one| one.is(key))
    }

    /// The keys of its `#[serde(..)]`, also under `cfg_attr`, each with its text if it has one.
    pub fn serde(&self) -> Vec<(String, Option<String>)> {
        let attributes = self.0.attributes();
        let keys = attributes.iter().filter(|attribute| attribute.is("serde")).flat_map(Attribute::nested);
        let text =
            |key: &Attribute| key.string().or_else(|| key.nested().iter().find(|way| way.is("serialize"))?.string());
        keys.map(|key| (key.path.join("::"), text(&key))).collect()
    }
}

impl PartialEq for Declared {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Declared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.name)
    }
}

impl Definition {
    /// Its source.
    pub fn declared(&self) -> Declared {
        Declared(Arc::clone(&self.item))
    }
}

/// A field of a struct, tuple or variant.
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    /// Without `r#`. In a tuple, its position.
    pub name: String,
    /// With the owner's generic arguments put in.
    pub ty: Type,
    /// Whether the page may read it.
    pub is_visible: bool,
    /// Whether it has no `pub` of any kind. It may still be visible.
    pub is_private: bool,
    /// It exists only if all of these hold.
    pub conditions: Vec<Condition>,
    /// A plain tuple's field has none.
    pub declared: Option<Declared>,
}

/// How a variant holds its fields.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    /// `A`.
    Unit,
    /// `A(..)`.
    Tuple,
    /// `A { .. }`.
    Named,
}

/// A variant of an enum.
#[derive(Clone, Debug, PartialEq)]
pub struct Variant {
    /// Without `r#`.
    pub name: String,
    /// How it holds its fields.
    pub style: Style,
    /// With the enum's generic arguments put in.
    pub fields: Vec<Field>,
    /// It exists only if all of these hold.
    pub conditions: Vec<Condition>,
    /// Its source.
    pub declared: Declared,
}

/// A parameter other than `self`.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// Its name, or `_`.
    pub name: String,
    /// A type parameter of the function itself is given as `impl Trait`.
    pub ty: Type,
}

/// The trait that a method comes from.
#[derive(Clone, Debug, PartialEq)]
pub struct Via {
    /// The trait. [`Resolver::path_to`](crate::Resolver::path_to) names it.
    pub definition: Definition,
    /// Whether `value.method()` finds the method at the page with no further `use`.
    pub is_in_scope: bool,
}

/// A function or a method.
#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    /// Without `r#`.
    pub name: String,
    /// How it takes `self`. The `self` of an `impl` for `&T` counts as shared.
    pub receiver: Receiver,
    /// Its other parameters.
    pub parameters: Vec<Parameter>,
    /// Unknown as far as it depends on the function's own type parameters, and if it is `async`.
    pub returns: Type,
    /// Whether it is `async`.
    pub is_async: bool,
    /// Whether the page may call it.
    pub is_visible: bool,
    /// Whether it has no `pub` of any kind, and is not a trait's.
    pub is_private: bool,
    /// `None` if it is inherent or free.
    pub via: Option<Via>,
    /// It exists only if all of these hold.
    pub conditions: Vec<Condition>,
    /// Its source.
    pub declared: Declared,
    pub(crate) generic: Option<Box<crate::infer::Signature>>,
}

impl Function {
    /// How many arguments a call must have, besides `self`. The `Option`s after them may be left out.
    pub fn required_arguments(&self) -> usize {
        self.parameters.iter().rposition(|parameter| !parameter.ty.is("std", "Option")).map_or(0, |last| last + 1)
    }
}

/// As its signature, without `fn`.
impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let receiver = match self.receiver {
            Receiver::None => None,
            Receiver::Shared => Some("&self".to_owned()),
            Receiver::Mutable => Some("&mut self".to_owned()),
            Receiver::Owned | Receiver::Pointer => Some("self".to_owned()),
        };
        let others = self.parameters.iter().map(|Parameter { name, ty }| format!("{name}: {ty}"));
        write!(f, "{}({})", self.name, receiver.into_iter().chain(others).collect::<Vec<_>>().join(", "))?;
        if *self.returns.kind() == crate::Kind::Tuple(Vec::new()) { Ok(()) } else { write!(f, " -> {}", self.returns) }
    }
}

/// What a `for` loop in Rust makes of a type.
#[derive(Clone, Debug, PartialEq)]
pub struct Iteration {
    /// Whether `&T` can be looped over. If not, the loop uses the value up.
    pub is_by_reference: bool,
    /// What it gives, as in Rust: `&T` for a `Vec<T>`, and `(&K, &V)` for a map.
    pub item: Type,
}

/// What a path means where a value is expected.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A function, free or associated.
    Function(Function),
    /// A constant or a static, of this type.
    Constant(Type, Declared),
    /// A variant of this enum.
    Variant(Type, Variant),
}

/// The outcome of looking a path up.
#[derive(Clone, Debug, PartialEq)]
pub enum Lookup<T> {
    /// It is this.
    Found(T),
    /// It surely does not exist, or the page may not use it.
    Missing {
        /// The segment that was not found.
        name: String,
        /// The names that there are in its place.
        known: Vec<String>,
    },
    /// Only rustc can tell.
    Unknown,
}

impl<T> Lookup<T> {
    /// What was found.
    pub fn found(self) -> Option<T> {
        if let Self::Found(found) = self { Some(found) } else { None }
    }
}
