//! Calls built-ins and the user's own callables.

use std::borrow::Cow;
use std::cell::OnceCell;

use super::Frame;
use crate::analyze::ir::Escaper;
use crate::interpret::State;
use crate::interpret::compile::code::{Call, Expr};
use crate::interpret::extension::Implementation;
use crate::runtime::{Scalar, Value};
use crate::vocabulary::Builtin;
use crate::{Error, Result, Span};

/// How many arguments a built-in can be given without an allocation.
const FEW: usize = 4;

impl Frame<'_> {
    /// Evaluates the arguments of `call` and lends them to `callee`.
    #[inline]
    pub(super) fn with_arguments<F, T>(
        &self,
        call: &Call<F>,
        callee: impl FnOnce(&[Scalar]) -> Result<T>,
    ) -> Result<T> {
        let mut values = [Scalar::Null; FEW];
        let Some(values) = values.get_mut(..call.arguments.len()).filter(|_| call.rest.is_empty()) else {
            return self.with_many_arguments(call, callee);
        };
        for (argument, value) in call.arguments.iter().zip(&mut *values) {
            let Some(known) = self.peek_scalar(argument) else { return self.with_computed_arguments(call, callee) };
            *value = known;
        }
        callee(values)
    }

    #[inline(never)]
    fn with_computed_arguments<F, T>(&self, call: &Call<F>, callee: impl FnOnce(&[Scalar]) -> Result<T>) -> Result<T> {
        let computed = [const { OnceCell::new() }; FEW];
        let mut values = [Scalar::Null; FEW];
        for ((argument, value), computed) in call.arguments.iter().zip(&mut values).zip(&computed) {
            *value = match self.peek(argument) {
                Some(known) => known.as_scalar(),
                None => self.eval(argument).map(|new| computed.get_or_init(|| new))?.as_scalar(),
            };
        }
        callee(&values[..call.arguments.len()])
    }

    #[inline(never)]
    fn with_many_arguments<F, T>(&self, call: &Call<F>, callee: impl FnOnce(&[Scalar]) -> Result<T>) -> Result<T> {
        let values = call.arguments.iter().map(|argument| self.eval(argument)).collect::<Result<Vec<_>>>()?;
        let rest = self.array(&call.rest)?;
        callee(&values.iter().map(|value| &**value).chain(rest.values()).map(Value::as_scalar).collect::<Vec<_>>())
    }

    pub(super) fn custom(&self, call: &Call<Implementation>) -> Result<Value> {
        let mut arguments = call.arguments.iter().map(|argument| self.owned(argument)).collect::<Result<Vec<_>>>()?;
        if call.callee.variadic {
            arguments.push(self.array(&call.rest)?.into());
        } else if !call.rest.is_empty() {
            arguments.extend(self.array(&call.rest)?.into_values());
        }
        self.run.work(arguments.iter().map(size).sum::<usize>() / 16)?;
        let value = self.run.descend(|| (call.callee.function)(&State::new(self), &arguments))?;
        // The user's code cannot ask first, but what it makes still counts.
        self.run.cx.charge(size(&value), 1)?;
        Ok(value)
    }

    /// Carries out a built-in that needs arrow functions, templates or the environment.
    pub(super) fn special(&self, call: &Call<Builtin>, span: Span) -> Result<Value> {
        match (call.callee, call.arguments.as_slice()) {
            (Builtin::Escape, [value, strategy, _]) => {
                let value = self.eval(value)?;
                let name = self.text(strategy)?;
                let strategy = self.run.env().config.options.vocabulary.strategy(&name);
                let escaper = strategy.map_or_else(|| Escaper::Custom(name.into()), Escaper::Builtin);
                self.escaped(value, &escaper, true, span).map(Cow::into_owned)
            }
            (Builtin::Constant, [name, object]) => self.run.env().constant(&self.constant_name(name, object)?),
            (Builtin::Enum, [name]) => self.run.env().enumeration(&self.text(name)?),
            (Builtin::Invoke, [arrow]) => self.invoke(arrow, &call.rest),
            (Builtin::Source, [name, ignore_missing]) => {
                self.run.source(&self.text(name)?, self.is_true(ignore_missing)?)
            }
            (Builtin::TemplateFromString, [text, name]) => {
                let (text, name) = (self.text(text)?, self.text(name)?);
                let template = self.run.template_from_string(&text, &name);
                template.map_err(|error| self.called_from(error, call.arguments[0].span, "compiled at"))
            }
            (builtin, [items, arrow, rest @ ..]) => self.over_items(builtin, items, arrow, rest.first()),
            (builtin, _) => Err(unsupported(builtin)),
        }
    }

    /// The text of `expression`'s value.
    pub(super) fn text<'v>(&'v self, expression: &'v Expr) -> Result<Cow<'v, str>> {
        let text = match self.eval(expression)? {
            Cow::Borrowed(value) => value.as_scalar().text(&self.run.cx),
            Cow::Owned(value) => value.as_scalar().text(&self.run.cx).map(|text| Cow::Owned(text.into_owned())),
        };
        self.at(expression.span, text.and_then(|text| self.run.cx.scan(text.len()).map(|()| text)))
    }

    /// `name`, or with an object, the name of that type's constant.
    fn constant_name(&self, name: &Expr, object: &Expr) -> Result<String> {
        let name = self.text(name)?;
        Ok(match self.eval(object)?.as_scalar() {
            Scalar::Null => name.into_owned(),
            object => format!("{}::{name}", object.type_name()),
        })
    }

    pub(super) fn is_constant_defined(&self, call: &Call<Builtin>) -> Result<bool> {
        match (call.callee, call.arguments.as_slice()) {
            (Builtin::Constant, [name, object]) => {
                Ok(self.run.env().find_constant(&self.constant_name(name, object)?).is_some())
            }
            _ => Ok(true),
        }
    }
}

/// Roughly how many bytes `value` holds, without what is nested in it.
fn size(value: &Value) -> usize {
    value.as_str().map_or(0, str::len) + size_of_val(value.values())
}

#[cold]
pub(super) fn unsupported(builtin: Builtin) -> Error {
    let spec = builtin.spec();
    match spec.feature {
        Some(feature) => Error::runtime(format!("`{}` needs the `{feature}` feature of twig-rs", spec.name)),
        None => Error::runtime(format!("`{}` cannot be called here", spec.name)),
    }
}
