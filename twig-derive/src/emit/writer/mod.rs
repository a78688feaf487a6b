//! The text of the generated function: statements, names, merged writes and the homes of temporaries.
//!
//! It knows nothing of templates or of their values.

mod blocks;
mod code;
mod prints;
mod runs;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

use self::blocks::Frames;
pub use self::blocks::*;
pub use self::code::*;
pub use self::prints::escaped_constant;
pub use self::runs::{Run, in_closure};

/// Prints one value, given the text before and after it.
type Fused = Box<dyn FnOnce(&str, &str) -> TokenStream>;

/// Statements so far, and the output that is held back in case more text follows.
#[derive(Default)]
struct Buffer {
    statements: TokenStream,
    value: Option<(String, Fused)>,
    text: String,
}

/// What goes at the top of the function.
#[derive(Default)]
struct Header {
    /// Each under a key that keeps it from being made twice.
    items: BTreeMap<String, (Ident, TokenStream)>,
    /// How many items have wanted each name.
    shown_names: BTreeMap<String, usize>,
    probed_methods: BTreeSet<String>,
}

/// The code being written.
pub struct Writer {
    buffer: Buffer,
    frames: Frames,
    header: Header,
    /// The `Cursor` that prints go to.
    cursor: Ident,
    last_id: usize,
    static_length: usize,
    /// Whether the page is so small that the time of a call would show.
    is_fragment: bool,
    /// Goes up whenever a local is declared that later statements may read.
    pins: usize,
}

/// Whatever holds the [`Writer`]. It lets a function here hand its caller's whole context to a closure.
pub trait Writes {
    fn writer(&mut self) -> &mut Writer;
}

impl Writer {
    pub fn new(is_fragment: bool) -> Self {
        Self {
            buffer: Buffer::default(),
            frames: Frames::new(),
            header: Header::default(),
            cursor: format_ident!("__w"),
            last_id: 0,
            static_length: 0,
            is_fragment,
            pins: 0,
        }
    }

    /// A number that nothing else has.
    pub fn new_id(&mut self) -> usize {
        self.last_id += 1;
        self.last_id
    }

    /// A name that nothing else has.
    pub fn fresh(&mut self, prefix: &str) -> Ident {
        Ident::new(&format!("__{prefix}{}", self.new_id()), Span::call_site())
    }

    /// A [fresh](Self::fresh) name for a local that the caller declares.
    pub fn local(&mut self, prefix: &str) -> Code {
        Code::new(self.fresh(prefix).into_token_stream())
    }

    pub fn cursor(&self) -> Ident {
        self.cursor.clone()
    }

    /// How many bytes of template text have been written.
    pub fn static_length(&self) -> usize {
        self.static_length
    }

    /// Keeps the locals so far in reach of later statements, so that they are put in no block or closure.
    pub fn pin(&mut self) {
        self.pins += 1;
    }

    /// Adds statements that print nothing, so that held-back text can wait. A value cannot, as they might change it.
    pub fn silent(&mut self, statements: TokenStream) {
        if !statements.is_empty() {
            self.flush_value();
        }
        // A stream in an array is joined whole. A bare one is taken apart, token by token.
        self.buffer.statements.extend([statements]);
    }

    /// Adds statements that may print.
    pub fn push(&mut self, statements: TokenStream) {
        self.flush();
        self.silent(statements);
    }

    /// Evaluates `expression` here, and names the result.
    pub fn bind(&mut self, expression: TokenStream) -> Code {
        let name = self.local("v");
        self.silent(quote!(let #name = #expression;));
        name
    }

    /// As [`Self::bind`], for a local that changes.
    pub fn bind_mut(&mut self, expression: TokenStream) -> Code {
        let name = self.local("m");
        self.silent(quote!(let mut #name = #expression;));
        name
    }

    /// Has rustc choose a way from the runtime's ladder that `question` calls, as in `printing(x)`.
    pub fn way(&mut self, question: TokenStream) -> Code {
        self.bind(quote!(__rt::#question.twig_way()))
    }

    /// Prints template text.
    pub fn write_text(&mut self, text: &str) {
        self.static_length += text.len();
        self.buffer.text.push_str(text);
    }

    /// Prints a value in one call with the text around it.
    pub fn write_fused(&mut self, write: impl FnOnce(&str, &str) -> TokenStream + 'static) {
        self.flush_value();
        self.buffer.value = Some((std::mem::take(&mut self.buffer.text), Box::new(write)));
    }

    fn flush_value(&mut self) {
        if self.buffer.value.is_some() {
            self.flush();
        }
    }

    /// Writes out what is held back.
    pub fn flush(&mut self) {
        let text = std::mem::take(&mut self.buffer.text);
        match self.buffer.value.take() {
            Some((before, write)) => self.silent(write(&before, &text)),
            None => self.silent(self.printing(&text)),
        }
    }

    /// The name of the item for `key`, which is made only the first time.
    pub fn item(&mut self, key: String, prefix: &str, make: impl FnOnce(&Ident) -> TokenStream) -> Ident {
        let name = self.fresh(prefix);
        self.header.items.entry(key).or_insert_with(|| (name.clone(), make(&name))).0.clone()
    }

    /// The same for an item that rustc's messages show. It is called `name`, with a number only if that is taken.
    pub fn shown_item(&mut self, key: String, name: &str, make: impl FnOnce(&Ident) -> TokenStream) -> Ident {
        if let Some((known, _)) = self.header.items.get(&key) {
            return known.clone();
        }
        let earlier = self.header.shown_names.entry(name.to_owned()).or_default();
        *earlier += 1;
        let name = if *earlier == 1 { format_ident!("{name}") } else { format_ident!("{name}_{earlier}") };
        self.header.items.insert(key, (name.clone(), make(&name)));
        name
    }

    pub fn items(&self) -> impl Iterator<Item = &TokenStream> {
        self.header.items.values().map(|(_, item)| item)
    }

    /// Notes that a probe calls `method`, which therefore needs a fallback.
    pub fn note_probe(&mut self, method: &str) {
        self.header.probed_methods.insert(method.to_owned());
    }

    pub fn probed_methods(&self) -> impl Iterator<Item = &str> {
        self.header.probed_methods.iter().map(String::as_str)
    }
}
