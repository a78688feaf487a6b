//! What belongs to the page of one render: its own globals, and the data that functions `needs`.

use std::borrow::Cow;

use super::{Environment, State};
use crate::Result;
use crate::runtime::{Array, Context, Key, Value};
use crate::vocabulary::Custom;

/// Calls the user's function of a kind and a name, with the fields that it needs before these arguments.
pub type CallWithFields<'a> = &'a dyn Fn(&str, &str, &[Value], &Context) -> Result<Value>;

/// The page of one render.
#[derive(Clone, Copy)]
pub(crate) enum Page<'a> {
    /// The data that an [`Environment`] was given.
    Data(&'a Value),
    /// A derived page, whose fields only its own code can pass.
    Derived(&'a Array<Value>, CallWithFields<'a>),
}

impl<'a> Page<'a> {
    /// Its globals, over those of `env`.
    pub fn globals(self, env: &'a Environment) -> Cow<'a, Array<Value>> {
        let mut globals = Cow::Borrowed(&env.globals);
        match self {
            Self::Data(data) => {
                for name in &env.config.page_globals {
                    if let Some(value) = item(data, name) {
                        globals.to_mut().insert(Key::from(name.as_str()), value);
                    }
                }
            }
            Self::Derived(own, _) if own.is_empty() => {}
            Self::Derived(own, _) => globals.to_mut().merge(own),
        }
        globals
    }

    /// Calls `custom`, with what it needs before `arguments`. `closure` is its code in the environment.
    pub fn call(
        self,
        custom: &Custom,
        closure: &dyn Fn(&State, &[Value]) -> Result<Value>,
        state: &State,
        arguments: &[Value],
    ) -> Result<Value> {
        let data = match self {
            Self::Derived(_, call) => return call(custom.kind.noun(), &custom.name, arguments, state.context()),
            Self::Data(data) => data,
        };
        let needed = custom.needs.iter().map(|name| {
            let global = || state.environment().globals.get_str(name).cloned();
            item(data, name).or_else(global).ok_or_else(|| custom.lacking(name))
        });
        closure(state, &needed.chain(arguments.iter().cloned().map(Ok)).collect::<Result<Vec<_>>>()?)
    }
}

fn item(data: &Value, name: &str) -> Option<Value> {
    data.as_scalar().items()?.get_str(name).cloned()
}
