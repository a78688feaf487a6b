//! Building the body of the generated function: statements, the homes of temporaries, and merged writes.

use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;

/// A Rust expression that is free to repeat: a local's name, or a path of fields. Two are equal if one is a clone of
/// the other.
#[derive(Clone, Debug)]
pub struct Code(Rc<TokenStream>);

impl Code {
    pub fn new(tokens: TokenStream) -> Self {
        Self(Rc::new(tokens))
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}

/// Prints one value, given the text before and after it.
type Fused = Box<dyn FnOnce(&str, &str) -> TokenStream>;

/// Statements so far, and the output that is held back in case more text follows.
#[derive(Default)]
pub struct Buffer {
    statements: TokenStream,
    value: Option<(String, Fused)>,
    text: String,
}

/// A Rust block that declares the homes of temporaries at its top.
#[derive(Default)]
pub struct Frame {
    pub homes: Vec<TokenStream>,
    /// Whether it is the body of a loop.
    pub repeats: bool,
}

impl Emitter<'_> {
    /// A name that nothing else has.
    pub(super) fn fresh(&mut self, prefix: &str) -> Ident {
        self.counter += 1;
        Ident::new(&format!("__{prefix}{}", self.counter), Span::call_site())
    }

    /// Adds statements that print nothing, so that held-back text can wait. A value cannot, as they might change it.
    pub(super) fn silent(&mut self, statements: TokenStream) {
        if !statements.is_empty() {
            self.flush_value();
        }
        self.buffer.statements.extend(statements);
    }

    /// Takes out the statements so far. Held-back output stays.
    pub(super) fn take_statements(&mut self) -> TokenStream {
        std::mem::take(&mut self.buffer.statements)
    }

    /// Puts back what was [taken](Self::take_statements).
    pub(super) fn put_statements(&mut self, statements: impl IntoIterator<Item = TokenStream>) {
        self.buffer.statements.extend(statements);
    }

    /// Adds statements that may print.
    pub(super) fn push(&mut self, statements: TokenStream) {
        self.flush();
        self.silent(statements);
    }

    /// Evaluates `expression` here, and names the result.
    pub(super) fn bind(&mut self, expression: TokenStream) -> Code {
        let name = self.fresh("v");
        self.silent(quote!(let #name = #expression;));
        Code::new(name.into_token_stream())
    }

    /// As [`Self::bind`], for a local that changes.
    pub(super) fn bind_mut(&mut self, expression: TokenStream) -> Code {
        let name = self.fresh("m");
        self.silent(quote!(let mut #name = #expression;));
        Code::new(name.into_token_stream())
    }

    /// Prints template text.
    pub(super) fn write_text(&mut self, text: &str) {
        self.static_length += text.len();
        self.buffer.text.push_str(text);
    }

    /// Prints a value in one call with the text around it.
    pub(super) fn write_fused(&mut self, write: impl FnOnce(&str, &str) -> TokenStream + 'static) {
        self.flush_value();
        self.buffer.value = Some((std::mem::take(&mut self.buffer.text), Box::new(write)));
    }

    fn flush_value(&mut self) {
        if self.buffer.value.is_some() {
            self.flush();
        }
    }

    pub(super) fn flush(&mut self) {
        let (text, w) = (std::mem::take(&mut self.buffer.text), &self.cursor);
        match self.buffer.value.take() {
            Some((before, write)) => self.silent(write(&before, &text)),
            None if text.is_empty() => {}
            None => self.silent(quote!(#w.text(#text);)),
        }
    }

    /// The statements that `emit` adds, kept apart for the caller to place.
    pub(super) fn apart<T>(&mut self, emit: impl FnOnce(&mut Self) -> T) -> (TokenStream, T) {
        let outer = std::mem::take(&mut self.buffer);
        let result = emit(self);
        self.flush();
        (std::mem::replace(&mut self.buffer, outer).statements, result)
    }

    /// A reference to a new home for one owned value. If a loop lies between here and the block that the value has to
    /// last for, the home takes one value for each turn.
    pub(super) fn home(&mut self) -> TokenStream {
        let name = self.fresh("h");
        let repeats = self.frames[self.keep_at + 1..].iter().any(|frame| frame.repeats);
        let home = if repeats { quote!(let #name = __rt::Arena::NEW;) } else { quote!(let #name = __rt::Slot::NEW;) };
        self.frames[self.keep_at].homes.push(home);
        quote!(&#name)
    }

    /// Moves an owned value to a home, and names a reference to it.
    pub(super) fn keep(&mut self, owned: TokenStream) -> Code {
        let home = self.home();
        self.bind(quote!(__rt::Keep::keep(#home, #owned)))
    }

    /// The contents of a block in which `emit`'s temporaries and variables live and die.
    pub(super) fn block<T>(&mut self, repeats: bool, emit: impl FnOnce(&mut Self) -> T) -> (TokenStream, T) {
        let outer = (self.keep_at, self.variables_at);
        (self.keep_at, self.variables_at) = (self.frames.len(), self.frames.len());
        let result = self.lasting_block(repeats, emit);
        (self.keep_at, self.variables_at) = outer;
        result
    }

    /// The contents of a block whose temporaries outlive it.
    pub(super) fn lasting_block<T>(&mut self, repeats: bool, emit: impl FnOnce(&mut Self) -> T) -> (TokenStream, T) {
        self.frames.push(Frame { homes: Vec::new(), repeats });
        let (statements, result) = self.apart(emit);
        let homes = self.frames.pop().unwrap_or_default().homes;
        (quote!(#(#homes)* #statements), result)
    }

    /// Runs `emit`, whose temporaries are dropped at its end. Held-back text carries on across it.
    pub(super) fn briefly(&mut self, emit: impl FnOnce(&mut Self)) {
        let (before, assignments) = (std::mem::take(&mut self.buffer.statements), self.assignments);
        let keep_at = std::mem::replace(&mut self.keep_at, self.frames.len());
        self.frames.push(Frame::default());
        emit(self);
        self.keep_at = keep_at;
        let homes = self.frames.pop().unwrap_or_default().homes;
        // A capture may have assigned variables, whose locals must stay in reach.
        let braced = !homes.is_empty() && assignments == self.assignments;
        if braced {
            self.flush_value();
        }
        let inner = std::mem::replace(&mut self.buffer.statements, before);
        self.buffer.statements.extend(match (braced, homes.is_empty()) {
            (true, _) => quote!({ #(#homes)* #inner }),
            (false, true) => inner,
            (false, false) => quote!(#(#homes)* #inner),
        });
    }

    /// Runs `emit` with variables of its own, which end with it.
    pub(super) fn enclosed(&mut self, emit: impl FnOnce(&mut Self)) {
        let (scope, variables_at) = (self.scope.clone(), self.variables_at);
        self.counter += 1;
        let generation = std::mem::replace(&mut self.generation, self.counter);
        self.briefly(|this| {
            let assignments = this.assignments;
            this.variables_at = this.keep_at;
            emit(this);
            this.assignments = assignments;
        });
        (self.scope, self.variables_at, self.generation) = (scope, variables_at, generation);
    }

    /// Enough of the state to undo an attempt whose statements were kept [apart](Self::apart).
    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            homes: self.frames.iter().map(|frame| frame.homes.len()).collect(),
            scope: self.scope.clone(),
            errors: self.errors.len(),
            static_length: self.static_length,
        }
    }

    pub(super) fn rewind(&mut self, checkpoint: &Checkpoint) {
        self.frames.iter_mut().zip(&checkpoint.homes).for_each(|(frame, &count)| frame.homes.truncate(count));
        self.forget(checkpoint);
    }

    /// As [`Self::rewind`], for an attempt whose statements stay as dead code.
    pub(super) fn forget(&mut self, checkpoint: &Checkpoint) {
        (self.scope, self.static_length) = (checkpoint.scope.clone(), checkpoint.static_length);
        if !self.exhausted {
            self.errors.truncate(checkpoint.errors);
        }
    }
}

pub struct Checkpoint {
    homes: Vec<usize>,
    scope: super::scope::Scope,
    errors: usize,
    static_length: usize,
}
