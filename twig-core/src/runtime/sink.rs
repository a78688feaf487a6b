//! Where a built-in writes its text: straight to the page when it is printed, or else to a new string.

use arrayvec::ArrayString;

use super::Context;
use super::context::out_of_memory;
use crate::Result;

/// A destination for text.
pub trait Sink {
    /// Appends `text`.
    fn push(&mut self, text: &str) -> Result<()>;
}

/// A string that asks the render's limits before it grows.
pub struct Collector<'a> {
    text: String,
    cx: Context<'a>,
}

impl<'a> Collector<'a> {
    /// Continues `text`.
    #[inline]
    pub fn new(cx: &Context<'a>, text: String) -> Self {
        Self { text, cx: *cx }
    }

    /// All the text.
    #[inline]
    pub fn finish(self) -> String {
        self.text
    }
}

impl Sink for Collector<'_> {
    #[inline]
    fn push(&mut self, text: &str) -> Result<()> {
        if text.len() > self.text.capacity() - self.text.len() {
            let capacity = (self.text.len() + text.len()).max(self.text.capacity() * 2).max(24);
            self.cx.permit(capacity, 1)?;
            self.text.try_reserve_exact(capacity - self.text.len()).map_err(|_| out_of_memory())?;
        }
        self.text.push_str(text);
        Ok(())
    }
}

/// Gathers small pieces on the stack, so that the sink behind it gets few, large ones.
pub(crate) struct Chunks<'a> {
    pending: ArrayString<128>,
    out: &'a mut dyn Sink,
}

impl<'a> Chunks<'a> {
    #[inline]
    pub fn new(out: &'a mut dyn Sink) -> Self {
        Self { pending: ArrayString::new(), out }
    }

    #[inline]
    pub fn push_char(&mut self, c: char) -> Result<()> {
        if self.pending.remaining_capacity() < 4 {
            self.flush()?;
        }
        self.pending.push(c);
        Ok(())
    }

    #[inline]
    pub fn push_ascii(&mut self, byte: u8) -> Result<()> {
        // The mask tells the compiler that the character is one byte long.
        self.push_char(char::from(byte & 0x7f))
    }

    pub fn repeat(&mut self, c: char, count: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.push_char(c))
    }

    /// Hands on what is gathered. It must be called last.
    #[inline]
    pub fn flush(&mut self) -> Result<()> {
        let result = self.out.push(&self.pending);
        self.pending.clear();
        result
    }
}

impl Sink for Chunks<'_> {
    #[inline]
    fn push(&mut self, text: &str) -> Result<()> {
        if self.pending.try_push_str(text).is_err() {
            self.flush()?;
            self.out.push(text)?;
        }
        Ok(())
    }
}
