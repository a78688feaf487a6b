//! Errors, recursion and computed names in generated code.

use crate::runtime::output::Output;
use crate::runtime::{Array, Context, Scalar, Sink, Value, nesting};
use crate::{Error, ErrorKind, Result, Strategy};

/// A place in a template: its name, line and column.
pub type Site = (&'static str, u32, u32);

/// Fails with `error`, placed at `site` unless it has a place.
#[cold]
pub fn fail<T>(error: Error, site: &Site) -> Result<T> {
    Err(error.at_position(site.0, site.1, site.2))
}

/// Fails at `site` if nothing more can be written to `out`.
#[inline]
pub fn written(out: &mut Output, site: &Site) -> Result<()> {
    if out.failed() { out.push("").or_else(|error| fail(error, site)) } else { Ok(()) }
}

/// Starts code that is there for rustc to infer types from, and never runs.
pub fn never() -> ! {
    unreachable!("generated code only calls this under `if false`")
}

/// How deeply macros, blocks and includes may call themselves.
const MAX_DEPTH: u32 = 1000;

/// How many calls may be made with no loop to account for them. It ends calls that multiply at each level.
pub(crate) const MAX_CALLS: u32 = 3_000_000;

/// How many calls were made since the last turn of a loop.
pub type Calls = std::cell::Cell<u32>;

/// How deep a recursion is.
#[derive(Clone, Copy)]
pub struct Depth<'a> {
    levels: u32,
    /// Where on the stack the latest call was made.
    position: usize,
    calls: Option<&'a Calls>,
}

impl Depth<'_> {
    /// No recursion yet.
    pub const NONE: Self = Self { levels: 0, position: 0, calls: None };

    /// The same depth, with a count of its own.
    #[inline]
    pub fn counting(self, calls: &Calls) -> Depth<'_> {
        Depth { levels: self.levels, position: self.position, calls: Some(calls) }
    }

    /// One call deeper, or an error before the stack would overflow.
    #[inline]
    pub fn deeper(self) -> Result<Self> {
        let position = nesting::position();
        if self.levels >= MAX_DEPTH || self.levels > 0 && !nesting::has_room(self.position, position) {
            return Err(too_deep(self.levels));
        }
        if self.calls.is_some_and(|calls| calls.replace(calls.get() + 1) == MAX_CALLS) {
            return Err(too_many_calls(MAX_CALLS));
        }
        Ok(Self { levels: self.levels + 1, position, ..self })
    }
}

#[cold]
fn too_deep(levels: u32) -> Error {
    Error::runtime(format!("the recursion is too deep after {levels} calls")).with_help("check that it has an end")
}

#[cold]
pub(crate) fn too_many_calls(limit: u32) -> Error {
    Error::runtime(format!("macros, blocks and templates are called more than {limit} times without a loop"))
        .with_help("look for calls that multiply at each level")
}

fn names_in(name: Scalar<'_>) -> Vec<Scalar<'_>> {
    match name {
        Scalar::Array(names) => names.values().iter().map(|name| name.as_scalar()).collect(),
        name => vec![name],
    }
}

/// Which of the `compiled` templates a name, or a list of names, means. `barred` are the templates that exist but
/// that the name was not allowed to mean: skipping one as missing would hide the mistake.
pub fn select_template(name: Scalar, compiled: &[&str], barred: &[&str]) -> Result<Option<usize>> {
    for name in names_in(name) {
        let text = name.text(&Context::DEFAULT)?;
        if let Some(position) = compiled.iter().position(|known| *known == text) {
            return Ok(Some(position));
        }
        if barred.contains(&&*text) {
            return Err(Error::new(ErrorKind::Loader, format!("a computed name may not mean the template `{text}`"))
                .with_help("add it to `dynamic` in twig.toml"));
        }
    }
    Ok(None)
}

/// The error for a computed name that means none of the `compiled` templates.
#[cold]
pub fn no_template(name: Scalar, compiled: &[&str]) -> Error {
    let names: Vec<_> = names_in(name).iter().map(|name| name.text(&Context::DEFAULT).unwrap_or_default()).collect();
    Error::new(ErrorKind::Loader, format!("cannot find the template `{}`", names.join("` or `")))
        .suggesting(names.first().map_or("", |name| name), compiled.iter().copied())
}

/// Which of the `known` names a computed one is.
pub fn select_name(name: Scalar, known: &[&str]) -> Result<Option<usize>> {
    let text = name.text(&Context::DEFAULT)?;
    Ok(known.iter().position(|known| *known == text))
}

/// The error for a computed name that is none of the `known` ones. `what` says what it should have named.
#[cold]
pub fn no_such(what: &str, name: Scalar, known: &[&str]) -> Error {
    let name = name.text(&Context::DEFAULT).unwrap_or_default();
    Error::runtime(format!("unknown {what} `{name}`")).suggesting(&name, known.iter().copied())
}

/// The built-in strategy that a computed name means.
pub fn strategy(name: Scalar) -> Result<Strategy> {
    let known = Strategy::ALL.map(Strategy::name);
    let position = select_name(name, &known)?.ok_or_else(|| no_such("escaping strategy", name, &known))?;
    Ok(Strategy::ALL[position])
}

/// Fails unless the variables given to `with` or `include` are a mapping.
pub fn expect_variables(variables: Scalar) -> Result<()> {
    match variables {
        Scalar::Array(_) => Ok(()),
        other => Err(Error::runtime(format!("the variables must be a mapping, not {}", other.type_name()))),
    }
}

/// Adds the entries of `mapping` to the variables of `_context` or of the interpreter.
pub fn add_variables(variables: &mut Array<Value>, mapping: Scalar) -> Result<()> {
    let mut entries = super::entries(super::dynamic(mapping));
    entries.try_for_each(|(key, item)| super::insert(variables, super::scalar(key), super::scalar(item).to_value()))
}

/// Adds one variable, if it is set. With `tolerant`, a failed conversion is an error only if the variable is used.
pub fn add_variable(
    variables: &mut Array<Value>,
    name: &str,
    value: Result<Option<Value>>,
    tolerant: bool,
) -> Result<()> {
    let value = match value {
        #[cfg(feature = "interpret")]
        Err(_) if tolerant => Some(crate::interpret::bridge::unavailable(name)),
        #[cfg(not(feature = "interpret"))]
        Err(_) if tolerant => None,
        value => value?,
    };
    value.into_iter().for_each(|value| variables.insert(name.into(), value));
    Ok(())
}

/// The error for a block that `render_block` was not told of.
#[cold]
pub fn unlisted_block(name: &str, listed: &[&str]) -> Error {
    Error::runtime(format!("the block `{name}` is not listed in `#[template(blocks = [...])]`"))
        .suggesting(name, listed.iter().copied())
}

/// The error for a Rust value that no arm of a `match` fits.
#[cold]
pub fn no_typed_arm() -> Error {
    Error::runtime("no arm of this `match` fits the value").with_help("add a `when` for it, or an `else`")
}
