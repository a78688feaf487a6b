//! How large a template's next page is likely to be.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

/// A page larger than this is expected again only after two in a row.
pub(super) const ORDINARY: usize = 256 * 1024;

/// A size learnt from a template's past renders. Threads may race on it, as any value is only a guess.
#[derive(Debug, Default)]
pub struct SizeHint {
    expected: AtomicUsize,
    /// The size of the latest page if it was beyond both `expected` and [`ORDINARY`], or else 0.
    outlier: AtomicUsize,
}

impl SizeHint {
    /// A hint for a template with `static_bytes` of its own text.
    pub const fn new(static_bytes: usize) -> Self {
        Self { expected: AtomicUsize::new(static_bytes), outlier: AtomicUsize::new(0) }
    }

    #[inline]
    pub(super) fn expected(&self) -> usize {
        self.expected.load(Relaxed)
    }

    /// A good guess is left alone, so that threads do not fight over the cache line.
    #[inline]
    pub(super) fn learn(&self, size: usize) {
        let expected = self.expected();
        if size > expected || size < expected / 2 || self.outlier.load(Relaxed) != 0 {
            self.correct(expected, size);
        }
    }

    #[cold]
    fn correct(&self, expected: usize, size: usize) {
        let is_outlier = size > expected.max(ORDINARY);
        let previous = self.outlier.swap(if is_outlier { size } else { 0 }, Relaxed);
        let next = if is_outlier {
            expected.max(size.min(previous))
        } else {
            // Pages of mixed sizes keep a hint near the larger ones, but it never stays far above the latest.
            (expected - expected.saturating_sub(size) / 8).clamp(size, size.saturating_mul(4))
        };
        self.expected.store(next, Relaxed);
    }
}
