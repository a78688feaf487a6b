//! Where a built-in writes its text: straight to the page when it is printed, or else to a new string.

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
