//! Rust blocks, and the homes in which owned temporaries last for one of them.

use std::mem::{replace, take};

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Code, Writer, Writes};

/// A Rust block that declares the homes of temporaries at its top.
#[derive(Default)]
struct Frame {
    homes: Vec<TokenStream>,
    /// Whether it is the body of a loop.
    repeats: bool,
}

/// The blocks around the code being written.
pub(super) struct Frames {
    stack: Vec<Frame>,
    /// The frame that new temporaries last for.
    temporaries_at: usize,
    /// The frame that assigned values have to last for.
    variables_at: usize,
}

impl Frames {
    pub(super) fn new() -> Self {
        Self { stack: vec![Frame::default()], temporaries_at: 0, variables_at: 0 }
    }
}

/// How long the temporaries of a loop's body last.
#[derive(Clone, Copy)]
pub enum Lasting {
    OneTurn,
    PastTheLoop,
}

/// Enough of the writer's state to undo an attempt whose statements were kept [`apart`].
pub struct Mark {
    homes: Vec<usize>,
    static_length: usize,
}

impl Writer {
    /// A reference to a new home for one owned value. If a loop lies between here and the block that the value has to
    /// last for, the home takes one value for each turn.
    pub fn home(&mut self) -> TokenStream {
        let (name, at) = (self.fresh("h"), self.frames.temporaries_at);
        let kind = if self.repeats_within(at + 1) { quote!(Arena) } else { quote!(Slot) };
        self.frames.stack[at].homes.push(quote!(let #name = __rt::#kind::NEW;));
        quote!(&#name)
    }

    /// Moves an owned value to a home, and names a reference to it.
    pub fn keep(&mut self, owned: TokenStream) -> Code {
        let home = self.home();
        self.bind(quote!(__rt::Keep::keep(#home, #owned)))
    }

    /// How many blocks are open.
    pub fn depth(&self) -> usize {
        self.frames.stack.len()
    }

    /// Whether a loop has been opened since the [depth](Self::depth) was `depth`.
    pub fn repeats_within(&self, depth: usize) -> bool {
        self.frames.stack[depth..].iter().any(|frame| frame.repeats)
    }

    pub fn mark(&self) -> Mark {
        let homes = self.frames.stack.iter().map(|frame| frame.homes.len()).collect();
        Mark { homes, static_length: self.static_length }
    }

    /// Drops the homes that were made since `mark`.
    pub fn drop_homes(&mut self, mark: &Mark) {
        self.frames.stack.iter_mut().zip(&mark.homes).for_each(|(frame, &count)| frame.homes.truncate(count));
    }

    /// Leaves the text that was written since `mark` out of the page's expected size.
    pub fn discount_text(&mut self, mark: &Mark) {
        self.static_length = mark.static_length;
    }
}

/// The statements that `emit` adds, kept apart for the caller to place.
pub fn apart<C: Writes, T>(cx: &mut C, emit: impl FnOnce(&mut C) -> T) -> (TokenStream, T) {
    let outer = take(&mut cx.writer().buffer);
    let result = emit(cx);
    let writer = cx.writer();
    writer.flush();
    (replace(&mut writer.buffer, outer).statements, result)
}

/// The contents of a block in which `emit`'s temporaries and variables live and die.
pub fn block<C: Writes, T>(cx: &mut C, emit: impl FnOnce(&mut C) -> T) -> (TokenStream, T) {
    let depth = cx.writer().depth();
    lasting_for(cx, (depth, depth), |cx| framed(cx, false, emit))
}

/// The contents of a loop's body.
pub fn loop_body<C: Writes, T>(cx: &mut C, lasting: Lasting, emit: impl FnOnce(&mut C) -> T) -> (TokenStream, T) {
    let depth = cx.writer().depth();
    match lasting {
        Lasting::OneTurn => lasting_for(cx, (depth, depth), |cx| framed(cx, true, emit)),
        Lasting::PastTheLoop => framed(cx, true, emit),
    }
}

fn framed<C: Writes, T>(cx: &mut C, repeats: bool, emit: impl FnOnce(&mut C) -> T) -> (TokenStream, T) {
    cx.writer().frames.stack.push(Frame { homes: Vec::new(), repeats });
    let (statements, result) = apart(cx, emit);
    let homes = cx.writer().frames.stack.pop().unwrap_or_default().homes;
    (quote!(#(#homes)* #statements), result)
}

/// Runs `emit` with the frames that its temporaries and its variables last for.
fn lasting_for<C: Writes, T>(cx: &mut C, at: (usize, usize), emit: impl FnOnce(&mut C) -> T) -> T {
    let frames = &mut cx.writer().frames;
    let outer = (replace(&mut frames.temporaries_at, at.0), replace(&mut frames.variables_at, at.1));
    let result = emit(cx);
    let frames = &mut cx.writer().frames;
    (frames.temporaries_at, frames.variables_at) = outer;
    result
}

/// Runs `emit`, whose temporaries may be assigned, and so last as long as the variables around it.
pub fn as_long_as_variables<C: Writes, T>(cx: &mut C, emit: impl FnOnce(&mut C) -> T) -> T {
    let at = cx.writer().frames.variables_at;
    lasting_for(cx, (at, at), emit)
}

/// Runs `emit`, whose variables end with the temporaries around it.
pub fn as_long_as_temporaries<C: Writes, T>(cx: &mut C, emit: impl FnOnce(&mut C) -> T) -> T {
    let at = cx.writer().frames.temporaries_at;
    lasting_for(cx, (at, at), emit)
}

/// Runs `emit`, whose temporaries are dropped at its end. Held-back text carries on across it.
pub fn briefly<C: Writes>(cx: &mut C, emit: impl FnOnce(&mut C)) {
    let writer = cx.writer();
    let (before, pins) = (take(&mut writer.buffer.statements), writer.pins);
    let at = (writer.depth(), writer.frames.variables_at);
    writer.frames.stack.push(Frame::default());
    lasting_for(cx, at, emit);
    let writer = cx.writer();
    let homes = writer.frames.stack.pop().unwrap_or_default().homes;
    // A capture may have assigned variables, whose locals must stay in reach.
    let is_braced = !homes.is_empty() && pins == writer.pins;
    if is_braced {
        writer.flush_value();
    }
    let inner = replace(&mut writer.buffer.statements, before);
    writer.buffer.statements.extend([match (is_braced, homes.is_empty()) {
        (true, _) => quote!({ #(#homes)* #inner }),
        (false, true) => inner,
        (false, false) => quote!(#(#homes)* #inner),
    }]);
}

/// As [`briefly`], for code whose variables end with it too.
pub fn self_contained<C: Writes>(cx: &mut C, emit: impl FnOnce(&mut C)) {
    briefly(cx, |cx| {
        let pins = cx.writer().pins;
        as_long_as_temporaries(cx, emit);
        cx.writer().pins = pins;
    });
}

/// Runs `emit` with its prints going to `cursor`.
pub fn printing_to<C: Writes, T>(cx: &mut C, cursor: &Ident, emit: impl FnOnce(&mut C) -> T) -> T {
    let outer = replace(&mut cx.writer().cursor, cursor.clone());
    let result = emit(cx);
    cx.writer().cursor = outer;
    result
}
