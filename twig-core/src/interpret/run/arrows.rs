//! Arrow functions, and the built-ins that take them.

use std::sync::Arc;
use std::{fmt, mem};

use super::variables::entries;
use super::{Entrance, Frame, Run, Scope, Slot};
use crate::analyze::ir::INVOKE;
use crate::interpret::compile::code::{Arrow, Entry, Expr, ExprKind};
use crate::interpret::stack;
use crate::interpret::template::Template;
use crate::runtime::builtins::compare;
use crate::runtime::{Array, Object, Value};
use crate::vocabulary::Builtin;
use crate::{Error, Result};

/// Calls an arrow function with as many of the arguments as it has parameters.
type Invoke<'a> = dyn FnMut(&[&Value]) -> Result<Value> + 'a;

/// An arrow function kept as a value, with the variables as they were when it was made.
struct Closure {
    arrow: Arc<Arrow>,
    template: Template,
    overriding: Vec<Template>,
    variables: Array<Value>,
    /// One that was made in the sandbox stays there, whoever calls it.
    sandboxed: bool,
}

impl Object for Closure {}

/// Whether this is `object.__invoke(...)` on an arrow function, the older way to call one.
pub(super) fn is_invocation(object: &Value, method: &Value) -> bool {
    object.as_object::<Closure>().is_some() && method.as_str() == Some(INVOKE)
}

impl fmt::Debug for Closure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Closure").finish_non_exhaustive()
    }
}

impl Drop for Closure {
    fn drop(&mut self) {
        // A loop can make a chain of any length, in which each holds the one before.
        stack::with_room(|| drop(mem::take(&mut self.variables)));
    }
}

impl Run<'_> {
    /// Calls an arrow function that was kept as a value.
    pub fn call(&self, function: &Value, arguments: &[Value]) -> Result<Value> {
        self.with_closure(function, "this call", &mut |invoke| invoke(&arguments.iter().collect::<Vec<_>>()))
    }

    fn with_closure(
        &self,
        value: &Value,
        user: &str,
        work: &mut dyn FnMut(&mut Invoke) -> Result<Value>,
    ) -> Result<Value> {
        let Some(closure) = value.as_object::<Closure>() else {
            return Err(Error::runtime(format!(
                "{user} needs an arrow function, found {}",
                value.as_scalar().described()
            )));
        };
        let entrance = Entrance {
            template: &closure.template,
            overriding: &closure.overriding,
            layout: &closure.arrow.body.layout,
            scope: Scope::Mapping(&closure.variables, &Scope::Empty),
        };
        self.sandboxed_if(closure.sandboxed).with_arrow(&closure.arrow, entrance, work)
    }

    /// Lends `work` a way to call `arrow`. All its calls share one frame.
    fn with_arrow(
        &self,
        arrow: &Arrow,
        entrance: Entrance,
        work: &mut dyn FnMut(&mut Invoke) -> Result<Value>,
    ) -> Result<Value> {
        self.enter(entrance, Vec::new(), |frame| {
            let next_turn = self.session.fan_out.start_loop();
            work(&mut |arguments| {
                next_turn();
                let Some(arguments) = arguments.get(..arrow.parameters) else {
                    let (wanted, given) = (arrow.parameters, arguments.len());
                    return Err(Error::runtime(format!(
                        "the arrow function has {wanted} parameters, but is given {given}"
                    )));
                };
                frame.run.work(arrow.body.layout.cost + 2)?;
                for (slot, argument) in frame.variables.slots.iter_mut().zip(arguments) {
                    *slot = Slot::Value((*argument).clone());
                }
                frame.owned(&arrow.body.code)
            })
        })
    }
}

impl Frame<'_> {
    pub(super) fn closure(&self, arrow: &Arc<Arrow>) -> Result<Value> {
        self.run.allocate_array(self.overriding.len())?;
        Ok(Value::from_object(Closure {
            arrow: Arc::clone(arrow),
            template: self.template.clone(),
            overriding: self.overriding.to_vec(),
            variables: self.snapshot()?,
            sandboxed: self.run.meter.is_some(),
        }))
    }

    /// The `invoke` filter.
    pub(super) fn invoke(&self, arrow: &Expr, arguments: &[Entry]) -> Result<Value> {
        let arguments = self.array(arguments)?;
        self.with_function(arrow, "invoke", &mut |invoke| invoke(&arguments.values().iter().collect::<Vec<_>>()))
    }

    /// Lends `work` a way to call what `arrow` gives, for the built-in `user`.
    fn with_function(
        &self,
        arrow: &Expr,
        user: &str,
        work: &mut dyn FnMut(&mut Invoke) -> Result<Value>,
    ) -> Result<Value> {
        if let ExprKind::Arrow(arrow) = &arrow.kind {
            return self.run.with_arrow(arrow, self.entrance(&arrow.body.layout, self.scope()), work);
        }
        self.run.with_closure(&*self.eval(arrow)?, &format!("`{user}`"), work)
    }

    /// Carries out a built-in that calls `arrow` on `items`.
    pub(super) fn over_items(
        &self,
        builtin: Builtin,
        items: &Expr,
        arrow: &Expr,
        initial: Option<&Expr>,
    ) -> Result<Value> {
        let (name, subject) = (builtin.spec().name, self.eval(items)?);
        let items = subject.as_scalar().items_for(name)?;
        let mut initial = initial.map(|initial| self.owned(initial)).transpose()?;
        if matches!(builtin, Builtin::Filter | Builtin::Map | Builtin::Sort) {
            self.run.allocate_array(items.len())?;
            self.run.cx.charge(items.key_bytes(), 1)?;
        }
        let mut work = |invoke: &mut Invoke| apply(builtin, &items, initial.take().unwrap_or_default(), invoke);
        if builtin != Builtin::Sort || matches!(arrow.kind, ExprKind::Arrow(_)) {
            return self.with_function(arrow, name, &mut work);
        }
        match &*self.eval(arrow)? {
            function if function.is_null() => {
                let order = |a: &Value, b: &Value| {
                    self.run.work(2)?;
                    compare::order(&self.run.cx, a.as_scalar(), b.as_scalar())
                };
                items.sorted_by(order).map(Value::from)
            }
            function => self.run.with_closure(function, &format!("`{name}`"), &mut work),
        }
    }
}

fn apply(builtin: Builtin, items: &Array<Value>, initial: Value, invoke: &mut Invoke) -> Result<Value> {
    let mut call = |position: usize| invoke(&[&items.values()[position], &items.owned_key_at(position).into()]);
    let mut first = |wanted: bool| {
        let mut verdicts =
            (0..items.len()).map(|at| call(at).map(|verdict| (verdict.is_true() == wanted).then_some(at)));
        verdicts.find_map(Result::transpose).transpose()
    };
    Ok(match builtin {
        Builtin::Find => first(true)?.map(|position| items.values()[position].clone()).into(),
        Builtin::HasSome => first(true)?.is_some().into(),
        Builtin::HasEvery => first(false)?.is_none().into(),
        Builtin::Filter => {
            let kept =
                (0..items.len()).filter_map(|at| call(at).map(|verdict| verdict.is_true().then_some(at)).transpose());
            items.picked(kept.collect::<Result<Vec<_>>>()?.into_iter(), true).into()
        }
        Builtin::Map => {
            let mut positions = 0..;
            items.try_map(|_, _| call(positions.next().unwrap_or_default()))?.into()
        }
        Builtin::Reduce => {
            entries(items).try_fold(initial, |carry, (key, value)| invoke(&[&carry, value, &key.into()]))?
        }
        Builtin::Sort => {
            items.sorted_by(|a, b| invoke(&[a, b]).map(|order| compare::arrow_order(order.as_scalar())))?.into()
        }
        _ => return Err(super::calls::unsupported(builtin)),
    })
}
