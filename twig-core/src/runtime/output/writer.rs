//! An output as built-ins and `Display` see it.

use std::fmt;

use super::{Buffer, Cursor};
use crate::runtime::Sink;
use crate::{Result, Strategy};

/// A [`Sink`] that writes straight to an output, escaping as it goes.
pub struct Writer<'a> {
    buffer: &'a mut Buffer,
    strategy: Option<Strategy>,
}

impl<'a> Writer<'a> {
    #[inline]
    pub(super) fn new(buffer: &'a mut Buffer, strategy: Option<Strategy>) -> Self {
        Self { buffer, strategy }
    }

    /// Writes what `value` displays. A failure of the output itself is left to the driver.
    pub fn display(&mut self, value: &dyn fmt::Display) -> fmt::Result {
        let result = fmt::write(self, format_args!("{value}"));
        if self.buffer.failed() { Ok(()) } else { result }
    }

    #[inline]
    fn write(&mut self, text: &str) {
        match self.strategy {
            None => self.buffer.append(text),
            Some(strategy) => Cursor::new(self.buffer).escaped(text, strategy),
        }
    }
}

impl Sink for Writer<'_> {
    fn push(&mut self, text: &str) -> Result<()> {
        self.write(text);
        self.buffer.status()
    }
}

impl fmt::Write for Writer<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.write(text);
        if self.buffer.failed() { Err(fmt::Error) } else { Ok(()) }
    }
}
