//! Values with behaviour of their own.

use super::Value;
use crate::runtime::Context;
use crate::{Error, Result};

/// A value whose attributes and methods are computed by Rust code. Wrap one with [`Value::from_object`].
///
/// `object.name` tries the attribute `name`, then the methods `name`, `get_name`, `is_name` and `has_name`. A name in
/// `camelCase` is also tried in `snake_case`. Every method of this trait has a default.
pub trait Object: std::any::Any + std::fmt::Debug + Send + Sync {
    /// The name that messages and the sandbox's lists use. By default it is the Rust type's, without its path.
    fn type_name(&self) -> &str {
        let full = std::any::type_name::<Self>();
        let path = full.split('<').next().unwrap_or(full);
        path.rsplit("::").next().unwrap_or(path)
    }

    /// The attribute `name`, or `None` if there is none.
    ///
    /// It is also called to find out whether the attribute exists, so it should have no side effects. In the sandbox it
    /// is called only with the names that the policy lists.
    fn attribute(&self, name: &str) -> Result<Option<Value>> {
        let _ = name;
        Ok(None)
    }

    /// Whether [`call`](Self::call) knows the method `name`.
    fn has_method(&self, name: &str) -> bool {
        let _ = name;
        false
    }

    /// Calls a method for which [`has_method`](Self::has_method) is true.
    fn call(&self, name: &str, arguments: &[Value]) -> Result<Value> {
        let _ = arguments;
        Err(Error::runtime(format!("`{}` has no method `{name}`", self.type_name())))
    }

    /// [`call`](Self::call), for the library's own objects, which keep to the render's settings and sandbox.
    #[doc(hidden)]
    fn call_within(&self, cx: &Context, name: &str, arguments: &[Value]) -> Result<Value> {
        let _ = cx;
        self.call(name, arguments)
    }

    /// Whether a built-in made it. A sandbox that allows the built-in allows the methods of its result.
    #[doc(hidden)]
    fn is_built_in(&self) -> bool {
        false
    }

    /// The text that the object prints as. Without one, printing it is an error.
    ///
    /// It is also called to find out whether there is a text, so it should have no side effects. What it gives reaches a
    /// sandboxed template only if the policy lists the method `to_string`.
    fn text(&self) -> Option<String> {
        None
    }

    /// A sequence or mapping for loops, filters and `object[key]` to work on.
    fn items(&self) -> Option<Value> {
        None
    }

    /// What `length` and `empty` see. Without it they count the items, or else the characters of the text.
    fn length(&self) -> Option<usize> {
        None
    }
}
