//! What a type stands for, such as the text in a newtype or the number in an atomic. Nothing here writes code.

use twig_types::{Family, Resolver, Type};

use super::{ForeignDate, Purpose, Shape, layout};

/// More `Deref`s than this are a circle.
const LONGEST_CHAIN: usize = 8;

/// The kind of value that a type stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    Text,
    /// A number or a boolean.
    Number,
    Date,
    /// A collection, JSON, or anything else that a cell holds.
    Data,
}

/// The first step from a type to what it stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Deref(Type),
    /// Of an atomic.
    Load(Type),
    /// Of a `Cell`.
    Get(Type),
    /// Of a `RefCell`.
    Borrow(Type),
    Decimal,
    Date(ForeignDate),
}

/// What `ty` stands for, and how that is reached.
pub fn meaning(types: &Resolver, ty: &Type) -> Option<(Meaning, Step)> {
    meaning_within(types, ty, LONGEST_CHAIN)
}

fn meaning_within(types: &Resolver, ty: &Type, steps: usize) -> Option<(Meaning, Step)> {
    let of_inner = |inner: &Type| match layout(types, inner).1 {
        Shape::Text => Some(Meaning::Text),
        Shape::Number | Shape::Bool => Some(Meaning::Number),
        Shape::Read(core) if matches!(core.family(), Family::Primitive(_) | Family::Number(_)) => Some(Meaning::Number),
        Shape::Read(core) if is_own_date(&core) => Some(Meaning::Date),
        shape if shape == Shape::Dynamic || shape.item(types).is_some() => Some(Meaning::Data),
        shape => Some(meaning_within(types, &shape.ty(), steps.checked_sub(1)?)?.0),
    };
    let in_cell = |inner: &Type| of_inner(inner).unwrap_or(Meaning::Data);
    match ty.family() {
        Family::Atomic(primitive) => Some((Meaning::Number, Step::Load(Type::primitive(primitive.name())))),
        Family::Cell(inner) if ty.is("std", "RefCell") => Some((in_cell(inner), Step::Borrow(inner.clone()))),
        Family::Cell(inner) => (types.implements(inner, "Copy")?).then(|| (in_cell(inner), Step::Get(inner.clone()))),
        Family::Other if ty.is("rust_decimal", "Decimal") || ty.is("bigdecimal", "BigDecimal") => {
            Some((Meaning::Number, Step::Decimal))
        }
        // Finding that a type has no `Deref` reads its whole crate.
        Family::Other if matches!(package(ty), "chrono" | "time" | "jiff" | "twig-rs-core") => {
            ForeignDate::of(ty).map(|date| (Meaning::Date, Step::Date(date)))
        }
        Family::Other => {
            let target = types.deref(ty)?;
            Some((of_inner(&target)?, Step::Deref(target)))
        }
        _ => None,
    }
}

/// Whether `ty` is a lock around what may be false or empty. Only its `Serialize` reads that, as a guard that the page
/// held could block the page's next use of the lock.
pub fn locks_a_value(types: &Resolver, ty: &Type) -> bool {
    let is_lock = ["Mutex", "RwLock"].iter().any(|name| ty.is("std", name));
    is_lock
        && ty
            .arguments()
            .first()
            .map(|inner| layout(types, inner).1)
            .is_some_and(|inner| inner.is_plain() || inner.item(types).is_some())
}

/// Whether the runtime itself takes a `ty` for a date or a duration.
pub fn is_own_date(ty: &Type) -> bool {
    package(ty) == "chrono" || ty.is("std", "SystemTime") || ty.is("std", "Duration")
}

fn package(ty: &Type) -> &str {
    ty.definition().map_or("", |definition| definition.package())
}

/// Whether a type's own conversion is used, or what it stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Supplier {
    Own,
    Meant,
    /// Its own if rustc finds one.
    OwnIfAble,
}

impl Meaning {
    /// Where a value for `purpose` comes from. A type's own `Display` gives its text, as it may mask or format what is
    /// inside, and its own `Serialize` gives its data.
    pub fn supplier(self, purpose: Purpose, has_display: impl FnOnce() -> Option<bool>) -> Supplier {
        match (purpose, self) {
            (Purpose::Date | Purpose::Comparison, _)
            | (Purpose::Label, Self::Text)
            | (Purpose::Storage, Self::Date) => Supplier::Meant,
            (Purpose::Text | Purpose::Label, _) => match has_display() {
                Some(true) => Supplier::Own,
                Some(false) => Supplier::Meant,
                None => Supplier::OwnIfAble,
            },
            (Purpose::Storage | Purpose::Serialization, _) => Supplier::OwnIfAble,
        }
    }
}
