//! `for`, and its `loop` variable.

use std::cell::Cell;
use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use twig_core::analyze::ir::{Callee, ExprKind, For, Literal, Name, Stmt};
use twig_core::analyze::walk::{Walk, walk_stmt};
use twig_core::vocabulary::Builtin;
use twig_core::{Error, Span};

use super::attribute::Asking;
use super::code::Code;
use super::convert::Purpose;
use super::scope::{Scope, Variable};
use super::value::{self, Handle, Loop, Shared};
use super::{Emitter, Val};

/// How many copies of a body may be made, so that each item of a literal keeps a type of its own.
const MAX_UNROLLED: usize = 16;
const ATTRIBUTES: [&str; 8] = ["parent", "index0", "index", "first", "revindex0", "revindex", "length", "last"];

/// The variables that some statements may assign.
#[derive(Default)]
struct Assigned(Vec<Name>);

impl Walk<'_> for Assigned {
    fn stmt(&mut self, statement: &Stmt) {
        if let Stmt::Set(pairs) = statement {
            for (name, _) in pairs {
                if !self.0.contains(name) {
                    self.0.push(Name::clone(name));
                }
            }
        }
        if !matches!(statement, Stmt::With { .. }) {
            walk_stmt(self, statement);
        }
    }
}

/// Gives the key and the item of a turn.
type Turn<'s, 'e> = Box<dyn Fn(&mut Emitter<'e>) -> (Val, Val) + 's>;

/// What a loop runs over.
struct Source<'s, 'e> {
    iterator: TokenStream,
    pattern: TokenStream,
    turn: Turn<'s, 'e>,
    /// Whether it may be far longer than any data.
    is_range: bool,
}

impl<'e> Emitter<'e> {
    pub(super) fn for_loop(&mut self, each: &For) {
        let own: Vec<_> =
            [Some(each.value.clone()), each.key.clone(), Some("loop".into())].into_iter().flatten().collect();
        let mut assigned = Assigned::default();
        assigned.body(&each.body);
        assigned.body(&each.otherwise);
        assigned.0.retain(|name| !own.contains(name));
        if assigned.0.is_empty() {
            self.enclosed(|this| this.run_loop(each, &own, &[]));
        } else {
            self.assignments += 1;
            self.run_loop(each, &own, &assigned.0);
        }
    }

    fn run_loop(&mut self, each: &For, own: &[Name], assigned: &[Name]) {
        let (outer, span) = (self.scope.clone(), each.iterable.span);
        let new: Vec<_> = assigned
            .iter()
            .filter(|name| {
                self.apart(|this| this.known(&outer, name, span)).1.is_none_or(|old| old.defined == Val::truth(false))
            })
            .collect();
        let has_run = match &each.iterable.kind {
            ExprKind::Call(call) if matches!(call.callee, Callee::Builtin(Builtin::Range)) => {
                let bounds = call.arguments.iter().map(|bound| self.expression(bound)).collect();
                let source = self.range(bounds, span);
                self.repeated(each, source, assigned)
            }
            _ => {
                let iterable = self.container(&each.iterable);
                self.over(each, iterable, assigned)
            }
        };
        own.iter().for_each(|name| self.scope.restore(name, &outer));
        self.select(
            &has_run,
            span,
            |_| Val::NULL,
            |this| {
                this.statements(&each.otherwise);
                Val::NULL
            },
        );
        self.ended.extend(new.iter().copied().cloned());
        own.iter().chain(new).for_each(|name| self.scope.restore(name, &outer));
    }

    /// Loops over a value, and tells whether there was any turn.
    fn over(&mut self, each: &For, iterable: Val, assigned: &[Name]) -> Val {
        let span = each.iterable.span;
        let entries = self.unpacked(&iterable).filter(|entries| entries.len() * self.unrolled <= MAX_UNROLLED);
        if let Some(entries) = entries.filter(|entries| each.condition.is_none() && is_varied(entries)) {
            return self.unroll(each, &entries);
        }
        if iterable == Val::NULL || matches!(&iterable, Val::Array(entries) if entries.is_empty()) {
            return Val::truth(false);
        }
        // The names in a list of names say which templates an include can mean.
        let are_names =
            matches!(&iterable, Val::Array(entries) if entries.iter().all(|(_, item)| item.as_str().is_some()));
        let (patterns, is_faulty) = (iterable.patterns(), iterable == Val::Faulty);
        let items = self.iterable(iterable, span);
        let (walk, wants_key) = (self.walk(&items), each.key.is_some());
        let (iterator, key, item) = (walk.iterator.clone(), walk.key.clone(), walk.item.clone());
        let turn = move |this: &mut Self| match this.turn(&items, &walk, wants_key) {
            _ if is_faulty => (Val::Faulty, Val::Faulty),
            (key, Val::Dynamic(item)) if are_names => {
                (key, Val::Text(this.bind(quote!(__rt::text(#item))), value::Patterns::clone(&patterns)))
            }
            turn => turn,
        };
        self.repeated(
            each,
            Source { iterator, pattern: quote!((#key, #item)), turn: Box::new(turn), is_range: false },
            assigned,
        )
    }

    fn range<'s>(&mut self, bounds: Vec<Val>, span: Span) -> Source<'s, 'e> {
        let are_numbers = bounds[..2].iter().any(Val::is_number);
        let bounds: Vec<_> = bounds.into_iter().map(|bound| self.scalar(bound, Purpose::Text, span)).collect();
        let steps = self.attempt(quote!(__rt::builtins::range::Steps::new(__cx, #(#bounds),*)), span);
        let (key, item) = (self.fresh("k"), self.fresh("i"));
        let (position, step) = (Val::Int(Code::new(quote!((#key as __rt::Int)))), Code::new(item.to_token_stream()));
        let step = if are_numbers { Val::Number(step) } else { Val::Dynamic(step) };
        Source {
            iterator: quote!(::core::iter::Iterator::enumerate(#steps)),
            pattern: quote!((#key, #item)),
            turn: Box::new(move |_| (position.clone(), step.clone())),
            is_range: true,
        }
    }

    fn unroll(&mut self, each: &For, entries: &[(Literal, Val)]) -> Val {
        let (parent, unrolled) = (Shared(Rc::new(self.scope.clone())), self.unrolled);
        self.unrolled *= entries.len();
        for ((key, item), index) in entries.iter().zip(0..) {
            let (index, length) = (Val::int(index), Some(Val::int(entries.len() as i64)));
            let state = Rc::new(Loop { index, length, parent: parent.clone(), read: Cell::new(false) });
            self.start_turn(each, (Val::Const(key.clone()), item.clone()), state);
            self.statements(&each.body);
        }
        self.unrolled = unrolled;
        Val::truth(true)
    }

    fn start_turn(&mut self, each: &For, (key, item): (Val, Val), state: Rc<Loop>) {
        each.key.iter().for_each(|name| self.scope.set(name, Variable::new(key.clone())));
        self.scope.set(&each.value, Variable::new(item));
        self.scope.set(&"loop".into(), Variable::new(Val::Loop(Shared(state))));
    }

    /// Writes the Rust loop, and tells whether it had any turn.
    fn repeated(&mut self, each: &For, source: Source<'_, 'e>, assigned: &[Name]) -> Val {
        let (count, index, length) = (self.bind_mut(quote!(0i64)), self.fresh("n"), self.fresh("l"));
        let state = Rc::new(Loop {
            index: Val::Int(Code::new(quote!(#index))),
            length: each.condition.is_none().then(|| Val::Int(Code::new(quote!(#length)))),
            parent: Shared(Rc::new(self.scope.clone())),
            read: Cell::new(!each.otherwise.is_empty() || self.slots.is_some()),
        });
        let (loops, w) = (self.loops, self.cursor.clone());
        let body = |this: &mut Self| {
            this.statements(&each.body);
            this.silent(quote!(#count += 1;));
            Val::NULL
        };
        let turn = |this: &mut Self| {
            let turn = (source.turn)(this);
            this.start_turn(each, turn, Rc::clone(&state));
            match &each.condition {
                Some(condition) => this.branch(condition, body, |_| Val::NULL),
                None => body(this),
            };
            // A loop that can outlast its data stops once nothing more can be written.
            if source.is_range || this.loops > loops {
                this.push(quote!(if #w.failed() { break; }));
            }
        };
        let (pattern, iterator) = (&source.pattern, &source.iterator);
        self.repeat(assigned, each.iterable.span, turn, |body| match state.read.get() {
            true => quote!({
                let __entries = #iterator;
                let #length = __rt::remaining(&__entries);
                for #pattern in __entries { let #index = #count; #body }
            }),
            false => quote!(for #pattern in #iterator { #body }),
        });
        self.loops += 1;
        if state.read.get() { Val::Bool(self.bind(quote!(#count > 0))) } else { Val::truth(true) }
    }

    /// `loop.name`, and whether there is such a thing.
    pub(super) fn loop_attribute(&mut self, state: &Loop, name: &str, asking: Asking, span: Span) -> (Val, Val) {
        let mut apply = |builtin, left: &Val, right: Val| match (left.as_i64(), right.as_i64(), left) {
            (Some(left), Some(right), Val::Int(_)) => match builtin {
                Builtin::Add => Val::Int(self.bind(quote!(#left + #right))),
                Builtin::Subtract => Val::Int(self.bind(quote!(#left - #right))),
                _ => Val::Bool(self.bind(quote!(#left == #right))),
            },
            _ => self.applied(builtin, vec![left.clone(), right], Vec::new(), span),
        };
        let value = match (name, &state.length) {
            ("parent", _) => return (Val::Context(state.parent.clone()), Val::truth(true)),
            ("index0", _) => state.index.clone(),
            ("index", _) => apply(Builtin::Add, &state.index, Val::int(1)),
            ("first", _) => apply(Builtin::Equal, &state.index, Val::int(0)),
            ("length", Some(length)) => length.clone(),
            ("revindex" | "revindex0" | "last", Some(length)) => {
                let left = apply(Builtin::Subtract, length, state.index.clone());
                match name {
                    "revindex" => left,
                    "revindex0" => apply(Builtin::Subtract, &left, Val::int(1)),
                    _ => apply(Builtin::Equal, &left, Val::int(1)),
                }
            }
            _ => {
                let error = match ATTRIBUTES.contains(&name) {
                    true => Error::runtime(format!("a loop with an `if` has no `loop.{name}`"))
                        .with_help("use `|filter(...)` instead"),
                    false => Error::runtime(format!("`loop` has no attribute `{name}`")).suggesting(name, ATTRIBUTES),
                };
                return (
                    if asking.is_strict() { self.error_if_reached(error, span) } else { Val::NULL },
                    Val::truth(false),
                );
            }
        };
        state.read.set(true);
        (value, Val::truth(true))
    }

    /// `loop` as a dynamic mapping.
    pub(super) fn loop_mapping(&mut self, state: &Loop, span: Span) -> TokenStream {
        let names = &ATTRIBUTES[..if state.length.is_some() { 8 } else { 4 }];
        let entries = names.iter().map(|name| {
            let value = match self.loop_attribute(state, name, Asking::STRICT, span).0 {
                Val::Context(Shared(parent)) => self.tolerant_context(&parent, span),
                value => value,
            };
            (Literal::Text((*name).into()), value)
        });
        let entries: Vec<_> = entries.collect();
        self.dynamic_array(&entries, Purpose::Storage, span)
    }

    fn tolerant_context(&mut self, scope: &Scope, span: Span) -> Val {
        let variables = self.variables(scope, true, span);
        Val::Dynamic(Code::new(self.kept_value(quote!(__rt::Value::from(#variables)))))
    }
}

/// Whether a literal holds Rust types that may differ.
fn is_varied(entries: &[(Literal, Val)]) -> bool {
    let shape = |(_, item): &(Literal, Val)| {
        item.typed().map(|Handle { shape, .. }| shape.clone()).filter(|shape| shape.is_exact())
    };
    let is_uniform = entries
        .first()
        .and_then(shape)
        .is_some_and(|first| entries.iter().all(|entry| shape(entry).as_ref() == Some(&first)));
    !is_uniform && entries.iter().any(|(_, item)| item.holds_types())
}
