//! The buffer that pages are rendered into.
//!
//! A driver such as [`render`] makes an [`Output`], and a template writes to it through a [`Cursor`]. Writing cannot
//! fail: a broken writer or an absurd size is remembered, later writes are dropped, and the driver reports it.

#[allow(unsafe_code)]
mod buffer;
#[allow(unsafe_code)]
mod chunks;
#[allow(unsafe_code)]
mod cursor;
#[allow(unsafe_code)]
mod digits;
mod drivers;
mod hint;
#[allow(unsafe_code)]
mod room;
#[cfg(test)]
mod tests;
mod writer;

use buffer::Buffer;
pub use buffer::MAX_LENGTH;
pub(crate) use chunks::Chunks;
pub use cursor::Cursor;
pub use drivers::{display, render, render_into, write_into};
pub use hint::SizeHint;
pub use room::Room;
pub use writer::Writer;

use super::Sink;
use crate::{Result, Strategy};

/// Where a template writes: a string in the making, or a stream.
pub struct Output<'a> {
    target: Target<'a>,
}

enum Target<'a> {
    Borrowed(&'a mut Buffer),
    Captured(Buffer),
}

impl<'a> Output<'a> {
    /// An output that collects a new string.
    #[inline]
    pub fn capture() -> Self {
        Self { target: Target::Captured(Buffer::new(String::new(), 0)) }
    }

    #[inline]
    fn borrowing(buffer: &'a mut Buffer) -> Self {
        Self { target: Target::Borrowed(buffer) }
    }

    #[inline]
    fn buffer(&mut self) -> &mut Buffer {
        match &mut self.target {
            Target::Borrowed(buffer) => buffer,
            Target::Captured(buffer) => buffer,
        }
    }

    #[inline]
    fn state(&self) -> &Buffer {
        match &self.target {
            Target::Borrowed(buffer) => buffer,
            Target::Captured(buffer) => buffer,
        }
    }

    /// Starts a run of writes.
    #[inline]
    pub fn cursor(&mut self) -> Cursor<'_> {
        Cursor::new(self.buffer())
    }

    /// A sink that escapes with `strategy` as it writes here.
    #[inline]
    pub fn sink(&mut self, strategy: Option<Strategy>) -> Writer<'_> {
        Writer::new(self.buffer(), strategy)
    }

    /// What contextual escaping remembers from one value to the next.
    #[inline]
    pub(crate) fn attribute(&mut self) -> &mut super::escape::Attribute {
        &mut self.buffer().attribute
    }

    /// Whether the writer broke or the output grew too large. Rendering may as well stop.
    #[inline]
    pub fn failed(&self) -> bool {
        self.state().failed()
    }

    /// How many bytes this render has written, sent on or not.
    #[inline]
    pub fn written(&self) -> usize {
        self.state().written()
    }

    /// The text that a [`capture`](Self::capture) collected. Any other output leaves its text to its driver.
    pub fn into_string(self) -> Result<String> {
        match self.target {
            Target::Captured(mut buffer) => buffer.outcome(Ok(())).map(|()| buffer.take_string()),
            Target::Borrowed(_) => Ok(String::new()),
        }
    }
}

impl Sink for Output<'_> {
    #[inline]
    fn push(&mut self, text: &str) -> Result<()> {
        self.sink(None).push(text)
    }
}
