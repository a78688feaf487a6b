//! Maps the arguments of a macro's call to its parameters.

use super::ir::{Macro, Name};
use crate::{Error, Result};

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
    let mut positions = 0..parameters.len();
    for (name, value) in arguments {
        let index = match &name {
            Some(name) => definition.parameters.iter().position(|(parameter, _)| parameter == name),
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
