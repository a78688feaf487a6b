//! The built-ins that take an arrow function, which is inlined into a loop.

use std::rc::Rc;

use quote::{ToTokens, quote};
use twig_core::vocabulary::Builtin;
use twig_core::{Error, Span};

use super::code::Code;
use super::items::Items;
use super::scope::{self, Variable};
use super::value::{Arrow, Shared};
use super::{Emitter, Val};

impl Emitter<'_> {
    /// Carries out `filter`, `find`, `map`, `reduce`, `sort`, `has some` or `has every`.
    pub(super) fn over_items(&mut self, builtin: Builtin, arguments: Vec<Val>, span: Span) -> Val {
        let name = builtin.spec().name;
        let arrow = match &arguments[1] {
            Val::Arrow(Shared(arrow)) => Some(Rc::clone(arrow)),
            none if *none == Val::NULL && builtin == Builtin::Sort => None,
            _ => {
                let error = Error::runtime(format!("`{name}` needs an arrow function"));
                return self.error_unless_guarded(error.with_help("write one as `item => item.name`"), span);
            }
        };
        let items = self.iterable(arguments[0].clone(), span);
        if !items.handle.direct {
            let all = &items.handle.code;
            self.attempt(quote!(__rt::expect_collection(#all, #name)), span);
        }
        let Some(arrow) = arrow.as_deref() else { return self.sorted(&items, None, span) };
        let wants_key = arrow.parameters.len() > 1;
        let test = |this: &mut Self, key: &Val, item: &Val| {
            let verdict = this.invoke(arrow, &[item.clone(), key.clone()], span);
            this.truth(verdict, span).to_bool()
        };
        match builtin {
            Builtin::Sort => self.sorted(&items, Some(arrow), span),
            Builtin::Reduce => self.reduced(&items, arrow, arguments[2].clone(), span),
            Builtin::Map => {
                let list = self.bind_mut(quote!(__rt::Array::new()));
                let shape = self.each_lasting(&items, |this, key, item| {
                    let mapped = this.invoke(arrow, &[item, key.clone()], span);
                    this.add_to(&list, key, mapped, span)
                });
                self.finished_list(quote!(#list), shape)
            }
            Builtin::Filter => {
                let list = self.bind_mut(quote!(__rt::Array::new()));
                let shape = self.each(&items, true, |this, key, item| {
                    let passes = test(this, &key, &item);
                    this.silent(quote!(if !#passes { continue; }));
                    this.add_to(&list, key, item, span)
                });
                self.finished_list(quote!(#list), shape)
            }
            Builtin::Find => {
                let found = self.bind_mut(quote!(__rt::Ref::NULL));
                let shape = self.each(&items, wants_key, |this, key, item| {
                    let (passes, item) = (test(this, &key, &item), this.as_handle(item, span));
                    let reference = item.reference();
                    this.silent(quote!(if #passes { #found = #reference; break; }));
                    item.shape
                });
                Val::handle(found, shape)
            }
            _ => {
                let wanted = builtin == Builtin::HasSome;
                let answer = self.bind_mut(quote!(!#wanted));
                self.each(&items, wants_key, |this, key, item| {
                    let passes = test(this, &key, &item);
                    this.silent(quote!(if #passes == #wanted { #answer = #wanted; break; }));
                });
                Val::Bool(answer)
            }
        }
    }

    /// Inlines a call of `arrow` with as many of the arguments as it has parameters.
    fn invoke(&mut self, arrow: &Arrow, arguments: &[Val], span: Span) -> Val {
        let (wanted, given) = (arrow.parameters.len(), arguments.len());
        if wanted > given {
            let error = Error::runtime(format!("the arrow function has {wanted} parameters, but is given {given}"));
            return self.error(error, span);
        }
        let mut scope = arrow.scope.clone();
        arrow.parameters.iter().zip(arguments).for_each(|(name, value)| scope.set(name, Variable::new(value.clone())));
        let outer =
            (std::mem::replace(&mut self.scope, scope), std::mem::replace(&mut self.place, arrow.place.clone()));
        let value = self.expression(&arrow.body);
        (self.scope, self.place) = outer;
        value
    }

    fn sorted(&mut self, items: &Items, arrow: Option<&Arrow>, span: Span) -> Val {
        let (list, shape) = self.list_of(items, span);
        let [left, right] = ["a", "b"].map(|prefix| Code::new(self.fresh(prefix).into_token_stream()));
        let pair = [&left, &right].map(|code| Val::handle(code.clone(), shape.clone()));
        let (statements, order) = self.block(false, |this| {
            let order = match arrow {
                Some(arrow) => this.invoke(arrow, &pair, span),
                None => this.applied(Builtin::Spaceship, pair.to_vec(), Vec::new(), span),
            };
            this.stored(order, span)
        });
        let order = quote!(__rt::builtins::compare::arrow_order(#order));
        let sorted = quote!(__rt::Array::sorted_by(#list, |&#left, &#right| {
            #statements
            let __order = #order;
            __rt::Ok(__order)
        }));
        let sorted = self.attempt(sorted, span);
        self.finished_list(quote!(#sorted), shape)
    }

    /// `reduce` is a loop that assigns one variable.
    fn reduced(&mut self, items: &Items, arrow: &Arrow, initial: Val, span: Span) -> Val {
        let (outer, name) = (self.scope.clone(), scope::hidden(self.fresh("carry")));
        let variables_at = std::mem::replace(&mut self.variables_at, self.keep_at);
        self.scope.set(&name, Variable::new(initial));
        let walk = self.walk(items);
        let (iterator, key, item) = (&walk.iterator, &walk.key, &walk.item);
        let turn = |this: &mut Self| {
            let (key, item) = this.turn(items, &walk, arrow.parameters.len() > 2);
            let carry = this.variable(&this.scope.clone(), &name, false, span).0;
            let next = this.invoke(arrow, &[carry, item, key], span);
            this.scope.set(&name, Variable::new(next));
        };
        self.repeat(std::slice::from_ref(&name), span, turn, |body| quote!(for (#key, #item) in #iterator { #body }));
        let value = self.variable(&self.scope.clone(), &name, false, span).0;
        (self.scope, self.variables_at) = (outer, variables_at);
        value
    }
}
