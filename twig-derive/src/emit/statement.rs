//! Statements.

use quote::quote;
use twig_core::Error;
use twig_core::analyze::ir::{Callee, Entry, Expr, ExprKind, Name, Stmt};
use twig_core::vocabulary::Builtin;

use super::convert::Purpose;
use super::join::Kind;
use super::print::Escaping;
use super::reload::Gaps;
use super::scope::Variable;
use super::{Emitter, Val};
use crate::infer::Shape;

impl Emitter<'_> {
    /// Runs a body. It is a `Vec`, as reloading tells even empty ones apart by their address.
    pub(super) fn statements(&mut self, body: &Vec<Stmt>) {
        self.body(body, false);
    }

    /// Runs a body after which nothing reads its variables.
    pub(super) fn last_statements(&mut self, body: &Vec<Stmt>) {
        self.body(body, true);
    }

    fn body(&mut self, body: &Vec<Stmt>, is_last: bool) {
        let keep_at = std::mem::replace(&mut self.keep_at, self.variables_at);
        let mut gaps = self.gaps(body);
        self.fill_gap(&mut gaps);
        self.sequence(body, &mut gaps, is_last);
        self.keep_at = keep_at;
    }

    fn sequence(&mut self, statements: &[Stmt], gaps: &mut Gaps, is_last: bool) {
        let (mut run, mut rest) = (self.start_run(), statements.iter());
        while !(is_last && self.is_overlong(&run))
            && let Some(statement) = rest.next()
        {
            match statement {
                Stmt::Text(text) if gaps.is_none() => self.write_text(text),
                Stmt::Text(_) => {}
                _ => self.add_to_run(&mut run, |this| {
                    this.statement(statement);
                    this.fill_gap(gaps);
                }),
            }
        }
        self.end_run(run);
        if rest.len() > 0 {
            self.in_closure(|this| this.sequence(rest.as_slice(), gaps, true));
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Text(text) => self.write_text(text),
            Stmt::Print(value) => self.briefly(|this| drop(this.print(value, Escaping::Raw))),
            Stmt::Do(value) => self.briefly(|this| drop(this.expression(value))),
            Stmt::Deprecated(message) => self.briefly(|this| {
                let value = this.expression(message);
                this.warn(Error::syntax(value.as_literal().unwrap_or("this is deprecated")), message.span);
            }),
            Stmt::If { branches, otherwise } => drop(self.choice(branches, otherwise)),
            Stmt::For(each) => drop(self.step(each.iterable.span, |this| {
                this.for_loop(each);
                Val::NULL
            })),
            Stmt::Set(pairs) => self.set(pairs),
            Stmt::With { variables, only, body } => self.enclosed(|this| {
                let mut scope = if *only { this.scope.hidden_only() } else { this.scope.clone() };
                if let Some(variables) = variables {
                    let value = this.expression(variables);
                    scope = this.extended(scope, value, variables.span);
                }
                this.scope = scope;
                this.last_statements(body);
            }),
            Stmt::Import(import) => self.import(*import),
            Stmt::Flush => {
                let w = &self.cursor;
                self.push(quote!(#w.flush();));
            }
        }
    }

    fn choice(&mut self, branches: &[(Expr, Vec<Stmt>)], otherwise: &Vec<Stmt>) -> Val {
        let run = |this: &mut Self, body| {
            this.statements(body);
            Val::NULL
        };
        let Some(((test, body), later)) = branches.split_first() else { return run(self, otherwise) };
        self.step(test.span, |this| this.branch(test, |this| run(this, body), |this| this.choice(later, otherwise)))
    }

    fn set(&mut self, pairs: &[(Name, Expr)]) {
        if let [(name, value)] = pairs
            && self.extend_in_place(name, value)
        {
            return;
        }
        let values: Vec<_> = pairs.iter().map(|(_, value)| self.expression(value)).collect();
        pairs.iter().zip(values).for_each(|((name, _), value)| self.assign(name, value));
    }

    /// Carries out `set s = s ~ x` or `set list = list|merge(x)` without a copy, if this scope owns the variable.
    fn extend_in_place(&mut self, name: &Name, value: &Expr) -> bool {
        let Some(Variable { value: Val::Owned(local, generation, item), defined, .. }) =
            self.scope.variables.get(name).cloned()
        else {
            return false;
        };
        let is_itself = |expression: &Expr| matches!(&expression.kind, ExprKind::Variable(read) if read == name);
        if generation != self.generation || defined != Val::truth(true) {
            return false;
        }
        let span = value.span;
        match &value.kind {
            ExprKind::Concat(parts) if item.is_none() && is_itself(&parts[0]) => {
                self.briefly(|this| {
                    let tails: Vec<_> = parts[1..].iter().map(|part| (this.expression(part), part.span)).collect();
                    for (tail, span) in tails {
                        let tail = this.scalar(tail, Purpose::Text, span);
                        this.attempt(quote!(__rt::Value::append(&mut #local, #tail, __cx)), span);
                    }
                });
            }
            ExprKind::Call(call)
                if matches!(call.callee, Callee::Builtin(Builtin::Merge)) && is_itself(&call.arguments[0]) =>
            {
                let [Entry::Item(more)] = &call.rest[..] else { return false };
                let more = self.expression(more);
                match item {
                    None if more.holds_types() => {
                        let list = self.opened(Val::Owned(local, generation, None));
                        let merged =
                            self.applied(Builtin::Merge, vec![list], vec![super::array::Part::Item(more)], span);
                        self.assign(name, merged);
                    }
                    None => {
                        let more = self.stored(more, span);
                        self.attempt(quote!(__rt::Value::merge(&mut #local, #more, __cx)), span);
                    }
                    Some(item) => {
                        let witness = self.bind(quote!(__rt::List::witness(&#local)));
                        let mut kind = Kind::Rust { witness, shape: Shape::Listed(item), typed: true };
                        let more = self.listed(more, span);
                        let (more, home) = (self.coerce(more, &mut kind, span), self.home());
                        self.attempt(quote!(__rt::List::merge(&mut #local, #more, #home, __cx)), span);
                    }
                }
            }
            _ => return false,
        }
        true
    }
}
