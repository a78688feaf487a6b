//! The bytes behind an output, and what happens when they run out of room.

use std::io::{self, Write};
use std::mem;
use std::ptr::{self, NonNull};

use crate::runtime::escape::Attribute;
use crate::runtime::escape::html;
use crate::{Error, ErrorKind, Result};

/// The most that one render may write to memory. A stream has no limit.
pub const MAX_LENGTH: usize = if cfg!(test) { 1 << 22 } else { (1 << 31) - 1 };

/// How much a stream holds back before it writes.
const STREAM_CAPACITY: usize = 32 * 1024;

/// Room past the expected size, so that the fast paths, which ask for their worst case, last to the end of the page.
pub(super) const SLACK: usize = 256;

/// The free part of a buffer. It is two pointers, so it is passed and returned in registers.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub next: *mut u8,
    pub end: *mut u8,
}

impl Window {
    /// No room, and no position: the buffer's own length is up to date.
    pub const CLOSED: Self = Self { next: ptr::null_mut(), end: ptr::null_mut() };

    #[inline(always)]
    pub fn room(self) -> usize {
        self.end.addr() - self.next.addr()
    }
}

enum Failure {
    TooLarge,
    OutOfMemory,
    Io(io::Error),
}

/// Text on its way to a string or a writer. Only whole strings go in, so it always holds UTF-8.
pub(super) struct Buffer {
    bytes: Vec<u8>,
    /// The length of the caller's own text, before this render's.
    start: usize,
    /// What to grow to the first time that room runs out.
    expected: usize,
    sent: usize,
    /// Set only by `streaming`, which outlives the buffer.
    writer: Option<NonNull<dyn Write>>,
    failure: Option<Box<Failure>>,
    pub attribute: Attribute,
}

impl Buffer {
    /// Continues `text` with about `expected` more bytes.
    #[inline]
    pub fn new(text: String, expected: usize) -> Self {
        Self {
            start: text.len(),
            bytes: text.into_bytes(),
            expected,
            sent: 0,
            writer: None,
            failure: None,
            attribute: Attribute::default(),
        }
    }

    /// Runs `body` on a buffer that drains into `writer`. What an error leaves unsent is dropped.
    pub fn streaming(writer: &mut dyn Write, body: &mut dyn FnMut(&mut Self) -> Result<()>) -> Result<()> {
        let mut buffer = Self::new(String::with_capacity(STREAM_CAPACITY), 0);
        // SAFETY: only the lifetime changes. The buffer ends with this call, and this module never moves one that it
        // has borrowed.
        buffer.writer = Some(unsafe { mem::transmute::<NonNull<dyn Write + '_>, NonNull<dyn Write>>(writer.into()) });
        let result = body(&mut buffer);
        if result.is_ok() {
            buffer.drain();
        }
        buffer.outcome(result)
    }

    /// The free room. It is valid until the buffer is next used.
    #[inline(always)]
    pub fn open(&mut self) -> Window {
        let base = self.bytes.as_mut_ptr();
        Window { next: base.wrapping_add(self.bytes.len()), end: base.wrapping_add(self.bytes.capacity()) }
    }

    /// Takes in what was written to a window.
    ///
    /// # Safety
    /// `next` is null, or comes from the latest `open`, moved on over whole strings that have been written.
    #[inline(always)]
    pub unsafe fn close(&mut self, next: *mut u8) {
        if !next.is_null() {
            // SAFETY: by the caller's promise, the bytes up to `next` are initialised and within the capacity.
            unsafe { self.bytes.set_len(next.addr() - self.bytes.as_ptr().addr()) }
        }
    }

    /// Appends `text`, growing or draining only if it does not fit.
    pub fn append(&mut self, text: &str) {
        let window = self.open();
        if text.len() <= window.room() {
            // SAFETY: the window is new, and has room for the text.
            unsafe { self.close(html::copy(text, window.next)) }
        } else {
            self.overflow(text);
        }
    }

    #[cold]
    fn overflow(&mut self, text: &str) {
        if self.writer.is_none() {
            self.grow(text.len());
        } else {
            self.drain();
            if text.len() > self.bytes.capacity() {
                self.sent = self.sent.saturating_add(text.len());
                return self.with_writer(|writer, _| writer.write_all(text.as_bytes()));
            }
        }
        if !self.failed() {
            self.bytes.extend_from_slice(text.as_bytes());
        }
    }

    fn grow(&mut self, more: usize) {
        if self.failed() {
            return;
        }
        let (needed, limit) = (self.bytes.len().saturating_add(more), self.start.saturating_add(MAX_LENGTH));
        if needed > limit {
            return self.fail(Failure::TooLarge);
        }
        let wanted = (needed.max(self.start + self.expected) + SLACK).max(self.bytes.capacity() * 2).min(limit);
        if self.bytes.try_reserve_exact(wanted - self.bytes.len()).is_err() {
            self.fail(Failure::OutOfMemory);
        }
    }

    fn drain(&mut self) {
        self.with_writer(|writer, held| writer.write_all(held));
        self.sent = self.sent.saturating_add(self.bytes.len());
        self.bytes.clear();
    }

    /// Sends on what a stream holds, and flushes its writer.
    pub fn flush(&mut self) {
        if self.writer.is_some() {
            self.drain();
            self.with_writer(|writer, _| writer.flush());
        }
    }

    fn with_writer(&mut self, action: impl FnOnce(&mut dyn Write, &[u8]) -> io::Result<()>) {
        let (Some(mut writer), None) = (self.writer, &self.failure) else { return };
        // SAFETY: `streaming` holds the only other reference to the writer, unused, for as long as this buffer lives.
        if let Err(cause) = action(unsafe { writer.as_mut() }, &self.bytes) {
            self.fail(Failure::Io(cause));
        }
    }

    fn fail(&mut self, failure: Failure) {
        self.failure = Some(Box::new(failure));
    }

    #[inline(always)]
    pub fn failed(&self) -> bool {
        self.failure.is_some()
    }

    #[inline]
    pub fn written(&self) -> usize {
        self.sent.saturating_add(self.bytes.len() - self.start)
    }

    /// The failure so far, so that a built-in can stop early.
    #[inline]
    pub fn status(&self) -> Result<()> {
        self.failure.as_deref().map_or(Ok(()), |failure| Err(failure.describe()))
    }

    /// How the render ended, given what the template returned.
    #[inline]
    pub fn outcome(&mut self, result: Result<()>) -> Result<()> {
        match self.failure.take() {
            None => result,
            Some(failure) => Err(failure.into_error(result.err())),
        }
    }

    /// Forgets this render's text.
    #[inline]
    pub fn roll_back(&mut self) {
        self.bytes.truncate(self.start);
    }

    /// Gives back room that is far beyond the text.
    #[inline]
    pub fn trim(&mut self) {
        if self.bytes.capacity() / 4 > self.bytes.len() + SLACK {
            self.shrink();
        }
    }

    #[cold]
    #[inline(never)]
    fn shrink(&mut self) {
        self.bytes.shrink_to_fit();
    }

    /// Takes all the text.
    #[inline]
    pub fn take_string(&mut self) -> String {
        self.start = 0;
        let bytes = mem::take(&mut self.bytes);
        debug_assert!(str::from_utf8(&bytes).is_ok());
        // SAFETY: the bytes began as a string, only whole strings are added, and they are only cut back to `start`.
        unsafe { String::from_utf8_unchecked(bytes) }
    }
}

impl Failure {
    #[cold]
    fn describe(&self) -> Error {
        match self {
            Self::TooLarge => Error::runtime("the output is larger than 2 GiB")
                .with_help("look for an endless loop, or stream the page with `write_into`"),
            Self::OutOfMemory => Error::runtime("there is not enough memory for the output"),
            Self::Io(cause) => Error::new(ErrorKind::Io, format!("cannot write the output: {cause}")),
        }
    }

    /// The template's error has a place, so it is the better one, except that callers need a writer's own error.
    #[cold]
    #[allow(clippy::boxed_local, reason = "keeps the unboxing out of the inlined caller")]
    fn into_error(self: Box<Self>, returned: Option<Error>) -> Error {
        match *self {
            Self::Io(cause) => cause.into(),
            other => returned.unwrap_or_else(|| other.describe()),
        }
    }
}
