//! Keeps recursion within the thread's stack, however small that is.

use std::cell::Cell;

use crate::{Error, Result};

/// The most stack that runs between two checks, with a built-in at its end, in a debug build.
const RED_ZONE: usize = 512 << 10;
/// What the parser and the analysis may need for a template that nests as deeply as they allow.
const PARSER_ROOM: usize = 1536 << 10;
const SEGMENT: usize = 4 << 20;

/// How deeply blocks, macros, includes and arrow functions may nest, sandbox or not.
pub(crate) const MAX_DEPTH: usize = 2_000;

thread_local! {
    /// Kept for the thread, so that it also counts renders that a user's function starts.
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// Runs `work`, on a new segment of stack if little is left.
#[inline]
pub(crate) fn with_room<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, work)
}

/// Runs `work` with enough stack to parse a template.
pub(crate) fn with_room_to_parse<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(PARSER_ROOM, SEGMENT, work)
}

/// Whether [`with_room`] would have to allocate.
#[inline]
pub(crate) fn is_low() -> bool {
    stacker::remaining_stack().is_none_or(|left| left < RED_ZONE)
}

/// One level of recursion, until it is dropped.
pub(crate) struct Level(usize);

impl Level {
    #[inline]
    pub fn enter() -> Result<Self> {
        let depth = DEPTH.get();
        if depth >= MAX_DEPTH {
            return Err(too_deep());
        }
        DEPTH.set(depth + 1);
        Ok(Self(depth))
    }

    /// How many levels are open on this thread.
    #[inline]
    pub fn current() -> usize {
        DEPTH.get()
    }
}

impl Drop for Level {
    #[inline]
    fn drop(&mut self) {
        DEPTH.set(self.0);
    }
}

#[cold]
fn too_deep() -> Error {
    Error::runtime(format!("templates, blocks, macros and functions nest more than {MAX_DEPTH} levels deep"))
        .with_help("look for a recursion that never ends")
}
