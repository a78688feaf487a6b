//! Cutting a long body into closures, since the time of rustc's borrow check grows much faster than a function does.

use std::mem::take;

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;

/// How many steps of work make a run long enough for a closure of its own.
const LONG: usize = 200;
/// How many do so in a function that is long already.
const SHORT: usize = 10;

/// A body's statements so far.
pub struct Run {
    placed: TokenStream,
    /// The latest that assign no variable, and so declare nothing that later code needs.
    movable: TokenStream,
    /// The weight of the function without those.
    weight_before: usize,
    /// Its weight without any of the body.
    weight_at_start: usize,
}

impl Emitter<'_> {
    pub(super) fn start_run(&mut self) -> Run {
        Run {
            placed: self.take_statements(),
            movable: TokenStream::new(),
            weight_before: self.weight,
            weight_at_start: self.weight,
        }
    }

    /// Adds the statement that `emit` writes.
    pub(super) fn add_to_run(&mut self, run: &mut Run, emit: impl FnOnce(&mut Self)) {
        let assignments = self.assignments;
        emit(self);
        if assignments != self.assignments {
            run.placed.extend([take(&mut run.movable), self.take_statements()]);
            run.weight_before = self.weight;
            return;
        }
        let is_full = self.weight - run.weight_before >= if run.weight_before > 4 * LONG { SHORT } else { LONG };
        if is_full {
            self.flush();
        }
        run.movable.extend(self.take_statements());
        if is_full {
            run.placed.extend(called(&take(&mut run.movable)));
            self.weight = run.weight_before;
        }
    }

    /// Whether assignments have kept so much of a body in place that its rest is better off in a closure.
    pub(super) fn is_overlong(&self, run: &Run) -> bool {
        run.weight_before - run.weight_at_start > 2 * LONG && !self.exhausted
    }

    /// Puts what `emit` writes in a closure, with which its variables end.
    pub(super) fn in_closure(&mut self, emit: impl FnOnce(&mut Self)) {
        let weight = take(&mut self.weight);
        let (statements, ()) = self.apart(|this| this.enclosed(emit));
        self.weight = weight;
        self.push(called(&statements));
    }

    pub(super) fn end_run(&mut self, run: Run) {
        let last = self.take_statements();
        self.put_statements([run.placed, run.movable, last]);
    }
}

fn called(statements: &TokenStream) -> TokenStream {
    quote! {
        if let __rt::Err(__error) = (|| -> __rt::Result<()> { #statements __rt::Ok(()) })() {
            return __rt::Err(__error);
        }
    }
}
