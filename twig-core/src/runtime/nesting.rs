//! Keeps derived templates, and the macros in them, within the thread's stack.

use std::cell::Cell;

use crate::{Error, Result};

/// How much stack a render may take before it is worth asking how much is left.
const UNCHECKED: usize = 16 << 10;
/// The most that is kept free for what the deepest level calls, such as `json_encode` in a debug build.
const RESERVE: usize = 256 << 10;
/// What is taken to be free at the start of a render where nothing tells: all of the main thread's stack on Windows.
const ASSUMED_STACK: usize = 1 << 20;

/// Places on the stack. Both are 0 between renders.
#[derive(Clone, Copy)]
struct Marks {
    /// Where the outermost render began.
    first: usize,
    /// Where the innermost one did.
    last: usize,
}

thread_local! {
    static MARKS: Cell<Marks> = const { Cell::new(Marks { first: 0, last: 0 }) };
}

/// One derived template that is being rendered, until it is dropped. It may be inside another, as a field or through
/// the user's own code.
pub(crate) struct Nested(Marks);

impl Nested {
    #[inline]
    pub fn enter() -> Result<Self> {
        let (outer, here) = (MARKS.get(), position());
        if outer.first != 0 && !has_room(outer.last, here) {
            return Err(too_deep());
        }
        MARKS.set(Marks { first: if outer.first == 0 { here } else { outer.first }, last: here });
        Ok(Self(outer))
    }
}

impl Drop for Nested {
    #[inline]
    fn drop(&mut self) {
        MARKS.set(self.0);
        #[cfg(feature = "interpret")]
        if self.0.first == 0 {
            crate::interpret::bridge::end_render();
        }
    }
}

/// How far the stack reaches now.
#[inline(always)]
pub(crate) fn position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

/// Whether there is room for another level of a recursion that has just gone from `previous` to `here`.
#[inline]
pub(crate) fn has_room(previous: usize, here: usize) -> bool {
    let first = MARKS.get().first;
    let used = if first == 0 { 0 } else { first.abs_diff(here) };
    // The interpreter may have moved to a new segment of stack in between, which is no measure of a level.
    let step = previous.abs_diff(here).min(RESERVE);
    used <= UNCHECKED || remaining(used) > used.min(RESERVE) + step
}

fn remaining(used: usize) -> usize {
    #[cfg(any(feature = "interpret", feature = "regex"))]
    if let Some(known) = stacker::remaining_stack() {
        return known;
    }
    ASSUMED_STACK.saturating_sub(used)
}

#[cold]
fn too_deep() -> Error {
    Error::runtime("templates are nested too deeply in one another for this thread's stack")
        .with_help("limit the depth of the data, or check that it has no cycle")
}
