//! Lists that keep their items' Rust type. The algorithms are `Array`'s, which the interpreter uses too.

use std::rc::Rc;

use super::{Collection, Held, Keep, Listed, Ref, Witness, entries};
use crate::runtime::builtins::arithmetic;
use crate::runtime::{Array, Context, Scalar, Value};
use crate::{Error, Result};

/// Whether `items` is a collection, typed or dynamic.
#[inline]
pub fn is_collection<C: ?Sized>(items: Ref<'_, C>) -> bool {
    matches!(items, Ref::To(_) | Ref::Other(Scalar::Array(_)))
}

/// Fails unless `items` is a collection. `what` names the filter or operator.
#[inline]
pub fn expect_collection<C: ?Sized>(items: Ref<'_, C>, what: &str) -> Result<()> {
    match items {
        Ref::Other(other) if !is_collection(items) => Err(not_a_collection(other, what)),
        _ => Ok(()),
    }
}

#[cold]
fn not_a_collection(value: Scalar, what: &str) -> Error {
    Error::runtime(format!("`{what}` needs a sequence or a mapping, not {}", value.type_name()))
}

/// The item at a position, or `false` as PHP gives for the first or last of nothing.
#[inline]
pub fn item_at<C: Collection + ?Sized>(items: &C, position: usize) -> Ref<'_, C::Item> {
    items.entries().nth(position).map_or(Ref::Other(Scalar::Bool(false)), |(_, item)| item)
}

/// How many items a collection has.
#[inline]
pub fn count<C: Collection + ?Sized>(items: &C) -> usize {
    items.entries().len()
}

/// Adds an item under its key.
#[inline]
pub fn insert<T>(list: &mut Array<T>, key: Scalar, item: T) -> Result<()> {
    list.insert(key.key()?, item);
    Ok(())
}

/// Adds an item as `...` does: integer keys are counted anew.
pub fn spread<T>(list: &mut Array<T>, key: Scalar, item: T) -> Result<()> {
    match key.key()? {
        crate::runtime::Key::Int(_) => list.push(item),
        key => list.insert(key, item),
    };
    Ok(())
}

/// The rows of `batch` as a list of lists.
pub fn rows<'a, T: ?Sized>(rows: &'a [Listed<'a, T>]) -> Listed<'a, Listed<'a, T>> {
    Array::from(rows.iter().map(Ref::To).collect::<Vec<_>>())
}

/// A list variable that a loop assigns. It owns its items, so that `merge` can append in place.
pub enum List<'a, T: ?Sized> {
    /// Typed items.
    Typed(Rc<Listed<'a, T>>),
    /// Any other value.
    Other(Value),
}

impl<T: ?Sized> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        match self {
            Self::Typed(items) => Self::Typed(Rc::clone(items)),
            Self::Other(value) => Self::Other(value.clone()),
        }
    }
}

impl<'a, T: ?Sized> List<'a, T> {
    /// A variable that holds `value`.
    pub fn new(value: Ref<'_, Listed<'a, T>>) -> Self {
        match value {
            Ref::To(items) => Self::Typed(Rc::new(items.clone())),
            Ref::Other(other) => Self::Other(other.to_value()),
        }
    }

    /// The type of its value.
    pub fn witness(&self) -> Witness<Listed<'a, T>> {
        Witness::NEW
    }

    /// Its value.
    pub fn get(&self) -> Ref<'_, Listed<'a, T>> {
        match self {
            Self::Typed(items) => Ref::To(items),
            Self::Other(value) => Ref::Other(value.as_scalar()),
        }
    }

    /// Merges `more` into it. A dynamic array that it held moves to `home`, for its items to borrow from.
    pub fn merge(&mut self, more: Ref<'a, Listed<'a, T>>, home: &'a impl Keep<Held>, cx: &Context) -> Result<()> {
        if let Self::Other(value) = self {
            let earlier = Ref::Other(Held::Value(value.clone()).kept(home));
            *self = Self::Typed(Rc::new(merged(cx, &[earlier])?));
        }
        match self {
            Self::Typed(items) => merge_into(cx, Rc::make_mut(items), more),
            Self::Other(_) => Ok(()),
        }
    }
}

fn merge_into<'a, T: ?Sized>(cx: &Context, list: &mut Listed<'a, T>, more: Ref<'a, Listed<'a, T>>) -> Result<()> {
    match more {
        Ref::To(items) => {
            cx.permit(list.len() + items.len(), size_of::<Ref<T>>())?;
            list.check_room(items.len())?;
            list.merge(items);
        }
        Ref::Other(Scalar::Array(items)) => {
            cx.permit(list.len() + items.len(), size_of::<Ref<T>>())?;
            list.check_room(items.len())?;
            items.iter().try_for_each(|(key, item)| spread(list, key, Ref::Other(item.as_scalar())))?;
        }
        Ref::Other(other) => return Err(not_a_collection(other, "merge")),
    }
    Ok(())
}

/// The `merge` filter.
pub fn merged<'a, T: ?Sized>(cx: &Context, lists: &[Ref<'a, Listed<'a, T>>]) -> Result<Listed<'a, T>> {
    let mut all = Array::new();
    lists.iter().try_for_each(|list| merge_into(cx, &mut all, *list))?;
    Ok(all)
}

/// The first of the greatest or of the least of `items`, by `order`.
pub fn extreme<'a, T: ?Sized>(
    items: &Listed<'a, T>,
    is_max: bool,
    mut order: impl FnMut(Ref<'a, T>, Ref<'a, T>) -> Result<std::cmp::Ordering>,
) -> Result<Ref<'a, T>> {
    let Some((first, rest)) = items.values().split_first() else {
        return Err(Error::runtime(format!("`{}` needs at least one value", if is_max { "max" } else { "min" })));
    };
    rest.iter().try_fold(*first, |best, &item| {
        let order = order(item, best)?;
        Ok(if order.is_ne() && order.is_gt() == is_max { item } else { best })
    })
}

/// An array literal.
pub fn array(entries: &[(Scalar, Scalar)]) -> Result<Value> {
    let entries = entries.iter().map(|(key, item)| Ok((key.key()?, item.to_value())));
    entries.collect::<Result<Array<Value>>>().map(Value::from)
}

/// An array literal of constants, which is made once.
pub struct Constant(once_cell::sync::OnceCell<Value>);

impl Constant {
    /// One that is not made yet.
    #[allow(clippy::declare_interior_mutable_const, reason = "it is only there to start a static")]
    pub const NEW: Self = Self(once_cell::sync::OnceCell::new());

    /// The array.
    #[inline]
    pub fn get(&self, make: fn() -> Result<Value>) -> Result<Scalar<'_>> {
        self.0.get_or_try_init(make).map(Value::as_scalar)
    }
}

/// `left + right`, where both may be arrays.
#[inline]
pub fn sum<'a>(cx: &Context, left: Scalar, right: Scalar, home: &'a impl Keep<Held>) -> Result<Scalar<'a>> {
    match (left, right) {
        (Scalar::Array(left), Scalar::Array(right)) => Ok(Held::Value(arithmetic::union(cx, left, right)?).kept(home)),
        _ => arithmetic::add(cx, left, right),
    }
}

/// The items of an array, as the further arguments of a built-in.
pub fn scalars(array: Scalar<'_>) -> Vec<Scalar<'_>> {
    entries(super::dynamic(array)).map(|(_, item)| super::scalar(item)).collect()
}

/// The items of an array, as the arguments of an object's method.
pub fn values(array: Scalar<'_>) -> &[Value] {
    if let Scalar::Array(array) = array { array.values() } else { &[] }
}
