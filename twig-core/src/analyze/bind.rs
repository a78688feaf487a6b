//! Maps the arguments of a macro's call to its parameters.

use std::collections::HashMap;

use super::ir::{Macro, Name};
use crate::{Error, Result};

/// Up to this many parameters, looking at each is faster than hashing.
const SCAN_LIMIT: usize = 32;

/// A call's arguments, sorted for the macro.
#[derive(Debug)]
pub struct MacroArguments<T> {
    /// One for each parameter. Where the call gives none, the parameter's default applies.
    pub parameters: Vec<Option<T>>,
    /// The items of `varargs`: further arguments by position, and those whose name no parameter has.
    pub varargs: Vec<(Option<Name>, T)>,
}

/// Sorts `arguments`, each with its name if it has one. The error has no place yet.
pub fn macro_arguments<T>(
    definition: &Macro,
    arguments: impl IntoIterator<Item = (Option<Name>, T)>,
) -> Result<MacroArguments<T>> {
    let mut parameters: Vec<Option<T>> = definition.parameters.iter().map(|_| None).collect();
    let mut varargs = Vec::new();
    let names = || definition.parameters.iter().map(|(parameter, _)| parameter);
    let mut indices: Option<HashMap<&Name, usize>> = None;
    let mut positions = 0..parameters.len();
    for (name, value) in arguments {
        let index = match &name {
            Some(name) if parameters.len() <= SCAN_LIMIT => names().position(|parameter| parameter == name),
            Some(name) => indices.get_or_insert_with(|| names().zip(0..).collect()).get(name).copied(),
            None => positions.next(),
        };
        let Some(index) = index else {
            varargs.push((name, value));
            continue;
        };
        if parameters[index].replace(value).is_some() {
            let (parameter, called) = (&definition.parameters[index].0, &definition.name);
            return Err(Error::runtime(format!("the argument `{parameter}` of the macro `{called}` is given twice")));
        }
    }
    Ok(MacroArguments { parameters, varargs })
}
