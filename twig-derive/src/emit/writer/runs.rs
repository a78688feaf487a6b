//! Cutting a long body into closures, since the time of rustc's borrow check grows much faster than a function does.
//!
//! A function's weight is how many steps of work went into it.

use std::mem::take;

use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;

/// The weight that makes a run long enough for a closure of its own.
const LONG: usize = 200;
/// The weight that does so in a function that is long already.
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
    pins: usize,
}

impl Run {
    pub fn start(writer: &mut Writer, weight: usize) -> Self {
        let (placed, pins) = (take(&mut writer.buffer.statements), writer.pins);
        Self { placed, movable: TokenStream::new(), weight_before: weight, weight_at_start: weight, pins }
    }

    /// Takes the statement that was just written. Gives the function's `weight` less what moved to a closure.
    pub fn add(&mut self, writer: &mut Writer, weight: usize) -> usize {
        if std::mem::replace(&mut self.pins, writer.pins) != writer.pins {
            self.placed.extend([take(&mut self.movable), take(&mut writer.buffer.statements)]);
            self.weight_before = weight;
            return weight;
        }
        let is_full = weight - self.weight_before >= if self.weight_before > 4 * LONG { SHORT } else { LONG };
        if is_full {
            writer.flush();
        }
        self.movable.extend([take(&mut writer.buffer.statements)]);
        if !is_full {
            return weight;
        }
        self.placed.extend(in_closure(&take(&mut self.movable)));
        self.weight_before
    }

    /// Whether assignments have kept so much of the body in place that its rest is better off in a closure.
    pub fn is_overlong(&self) -> bool {
        self.weight_before - self.weight_at_start > 2 * LONG
    }

    pub fn end(self, writer: &mut Writer) {
        let last = take(&mut writer.buffer.statements);
        writer.buffer.statements.extend([self.placed, self.movable, last]);
    }
}

/// `statements` in a closure that is called at once.
pub fn in_closure(statements: &TokenStream) -> TokenStream {
    quote! {
        if let __rt::Err(__error) = (|| -> __rt::Result<()> { #statements __rt::Ok(()) })() {
            return __rt::Err(__error);
        }
    }
}
