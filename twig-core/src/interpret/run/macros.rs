//! Imports and calls macros.

use super::variables::entries;
use super::{Entrance, Frame, Run, Scope, Slot};
use crate::analyze::contextual::Part;
use crate::analyze::ir::{ImportId, Name};
use crate::analyze::{bind, link};
use crate::interpret::ProfileKind;
use crate::interpret::compile::code::{Entry, ExprKind, Import, MacroCall};
use crate::interpret::template::Template;
use crate::runtime::output::Output;
use crate::runtime::{Array, Key, Value};
use crate::{Result, Span};

impl Frame<'_> {
    pub(super) fn run_import(&mut self, import: Import) -> Result<()> {
        let imported = self.import(import.id)?;
        if let Some(slot) = import.slot {
            self.assign(slot, Value::from_object(imported));
        }
        Ok(())
    }

    /// Loads what an import names, and remembers it for the macros that are called through it.
    fn import(&self, id: ImportId) -> Result<Template> {
        let name = &self.template.imports[id.0];
        if let ExprKind::Constant(_) = name.code.kind
            && let Some(known) = self.run.session.imported(self.template, id)
        {
            return Ok(known);
        }
        let imported = self.run.evaluate_name(self.template, name, self.scope())?;
        self.run.session.imports.borrow_mut().insert((self.template.id, id.0), imported.clone());
        Ok(imported)
    }

    /// The template that `call` looks in first. An import whose tag never ran, as in a file of macros, runs now.
    fn macro_source(&self, call: &MacroCall) -> Result<Template> {
        let Some(Import { id, slot }) = call.import else { return Ok(self.template.clone()) };
        let held = slot.and_then(|slot| self.variables.slots[slot].get()?.as_object::<Template>().cloned());
        held.or_else(|| self.run.session.imported(self.template, id)).map_or_else(|| self.import(id), Ok)
    }

    /// The template that defines the macro, which may be an ancestor of `source`, and the macro's index there.
    fn find_macro(&self, source: &Template, name: &str) -> Result<Option<(Template, usize)>> {
        self.run.search_ancestors(source, self.scope(), |template| {
            template.module().macro_indices.get(name).map(|index| (template.clone(), *index))
        })
    }

    pub(super) fn is_macro_defined(&self, call: &MacroCall) -> Result<bool> {
        Ok(self.find_macro(&self.macro_source(call)?, &self.text(&call.name)?)?.is_some())
    }

    pub(super) fn call_macro(&self, run: &Run, call: &MacroCall, span: Span, out: &mut Output) -> Result<()> {
        let (source, name) = (self.macro_source(call)?, self.text(&call.name)?);
        let Some((template, index)) = self.at(span, self.find_macro(&source, &name))? else {
            let error = link::no_macro(source.name(), &name, source.module().macro_indices.names());
            return Err(self.place(error, span));
        };
        let arguments = self.at(span, self.macro_arguments(&template, index, &call.arguments))?;
        let body = &template.macros[index].body;
        let entrance = Entrance { template: &template, overriding: &[], layout: &body.layout, scope: Scope::Empty };
        run.start(&template, ProfileKind::Macro, &name, || {
            run.enter(entrance, arguments, |frame| frame.run_part(Part::Macro(index), &body.code, out))
        })
        .map_err(|error| self.called_from(error, span, &format!("in the macro `{name}`, called at")))
    }

    /// The values of the macro's parameters, then its further arguments.
    fn macro_arguments<'v>(
        &'v self,
        template: &'v Template,
        index: usize,
        arguments: &'v [Entry],
    ) -> Result<Vec<Slot<'v>>> {
        let definition = &template.macros[index];
        let count = definition.defaults.len();
        let mut slots = Vec::with_capacity(definition.body.layout.inherited.len());
        let mut varargs = Array::new();
        if arguments.len() <= count && arguments.iter().all(|argument| matches!(argument, Entry::Item(_))) {
            for argument in arguments {
                let (Entry::Item(value) | Entry::Pair(_, value) | Entry::Spread(value)) = argument;
                slots.push(self.eval(value)?.into());
            }
        } else {
            let given = self.array(arguments)?;
            let named = entries(&given).map(|(key, value)| match key {
                Key::Int(_) => (None, value.clone()),
                Key::Text(name) => (Some(Name::from(&*name)), value.clone()),
            });
            self.run.work((given.len() + given.key_bytes() / 16) * (1 + count / 8))?;
            let bound = bind::macro_arguments(&template.module().macros[index], named)?;
            slots.extend(bound.parameters.into_iter().map(|value| value.map_or(Slot::Undefined, Slot::Value)));
            for (name, value) in bound.varargs {
                match name {
                    Some(name) => varargs.insert(Key::from(&*name), value),
                    None => varargs.push(value),
                }
            }
        }
        slots.resize(count, Slot::Undefined);
        for (slot, default) in slots.iter_mut().zip(&definition.defaults) {
            if let Slot::Undefined = slot {
                *slot = match &default.code.kind {
                    ExprKind::Constant(value) => Slot::Borrowed(value),
                    _ => {
                        let entrance =
                            Entrance { template, overriding: &[], layout: &default.layout, scope: Scope::Empty };
                        Slot::Value(self.run.enter(entrance, Vec::new(), |frame| frame.owned(&default.code))?)
                    }
                };
            }
        }
        slots.push(if definition.reads_varargs { Slot::Value(Value::from(varargs)) } else { Slot::Undefined });
        Ok(slots)
    }
}
