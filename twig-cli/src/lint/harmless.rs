//! Tells the values that need no more than HTML escaping, wherever they are printed.

use std::collections::HashMap;

use twig_core::Strategy;
use twig_core::analyze::contextual::Hazard;
use twig_core::analyze::ir::{Call, Callee, Entry, Escaper, Expr, ExprKind, Name};
use twig_core::analyze::scope::LOOP;
use twig_core::vocabulary::{Builtin, Returns};

/// Where a variable's value is known to be harmless.
#[derive(Clone, Copy, Default)]
struct Fit {
    as_link: bool,
    as_code: bool,
}

/// What the `set` tags read so far say about variables.
#[derive(Default)]
pub(super) struct Harmless<'m> {
    variables: HashMap<&'m str, Fit>,
    /// Each assignment, with what was known before it.
    history: Vec<(&'m str, Fit)>,
}

impl<'m> Harmless<'m> {
    pub fn assign(&mut self, pairs: &'m [(Name, Expr)]) {
        let fit = |value| Fit {
            as_link: self.suits(value, &Hazard::LinkStart('"')),
            as_code: self.suits(value, &Hazard::Script),
        };
        let fits: Vec<Fit> = pairs.iter().map(|(_, value)| fit(value)).collect();
        for ((name, _), fit) in pairs.iter().zip(fits) {
            self.history.push((name, self.variables.insert(name, fit).unwrap_or_default()));
        }
    }

    pub fn forget(&mut self, name: &str) {
        self.variables.remove(name);
    }

    /// Starts a body that may not run. The result is for [`leave_branch`](Self::leave_branch).
    pub fn enter_branch(&self) -> usize {
        self.history.len()
    }

    /// What the body assigned stays harmless only if it also was before.
    pub fn leave_branch(&mut self, entered: usize) {
        for (name, before) in &self.history[entered..] {
            if let Some(now) = self.variables.get_mut(name) {
                *now = Fit { as_link: now.as_link && before.as_link, as_code: now.as_code && before.as_code };
            }
        }
    }

    /// Whether `value` is harmless in `place`: a number, the template's own text, or already made fit.
    pub fn suits(&self, value: &Expr, place: &Hazard) -> bool {
        let (is_link, suits) = (matches!(place, Hazard::LinkStart(_)), |value| self.suits(value, place));
        match &value.kind {
            ExprKind::Variable(name) => {
                self.variables.get(&**name).is_some_and(|fit| if is_link { fit.as_link } else { fit.as_code })
            }
            ExprKind::Context => false,
            ExprKind::Attribute(attribute) => {
                matches!(&attribute.object.kind, ExprKind::Variable(name) if &**name == LOOP)
            }
            ExprKind::Conditional(_, then, otherwise) => suits(then) && suits(otherwise),
            ExprKind::Fallback(fallback) => suits(&fallback.value) && suits(&fallback.otherwise),
            // The start of a link fixes its scheme.
            ExprKind::Concat(parts) if is_link => parts.first().is_none_or(suits),
            ExprKind::Concat(parts) => parts.iter().all(suits),
            ExprKind::Array(entries) => entries.iter().all(|entry| match entry {
                Entry::Item(value) | Entry::Spread(value) => suits(value),
                Entry::Pair(key, value) => suits(key) && suits(value),
            }),
            ExprKind::Arrow(_, body) => suits(body),
            ExprKind::Escape(escape) => escape.escaper != Escaper::Builtin(Strategy::Html) || suits(&escape.value),
            ExprKind::Call(call) => self.call_suits(call, place),
            ExprKind::Literal(_) | ExprKind::Defined(_) | ExprKind::Not(_) | ExprKind::And(..) | ExprKind::Or(..) => {
                true
            }
            // What these print is checked where it is written.
            ExprKind::Capture(_) | ExprKind::Block { .. } | ExprKind::Parent(_) => true,
            ExprKind::Macro(_) | ExprKind::Include(_) => true,
        }
    }

    fn call_suits(&self, call: &Call, place: &Hazard) -> bool {
        let is_link = matches!(place, Hazard::LinkStart(_));
        let is_fit = match &call.callee {
            // One of the user's that gives a link has built it, and one named like `escape_js` is made for code.
            Callee::Custom(custom) => is_link || custom.name.split('_').any(|word| matches!(word, "js" | "css")),
            Callee::Builtin(Builtin::JsonEncode) => matches!(place, Hazard::EventHandler),
            Callee::Builtin(Builtin::UrlEncode | Builtin::NumberFormat | Builtin::Date | Builtin::Constant) => true,
            Callee::Builtin(Builtin::Format) if is_link => return self.suits(&call.arguments[0], place),
            Callee::Builtin(builtin) => {
                matches!(builtin.spec().returns, Returns::Bool | Returns::Int | Returns::Number)
            }
        };
        is_fit || call.rest.is_empty() && call.arguments.iter().all(|argument| self.suits(argument, place))
    }
}
