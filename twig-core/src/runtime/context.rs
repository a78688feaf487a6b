//! What a built-in may know of the render that called it.

use super::Object;
use crate::{Error, Result, Settings};

/// The most that one value may take, sandbox or not, so that an absurd size is an error rather than an abort.
const MAX_ALLOCATION: usize = 1 << 30;

/// From this size on, the allocator is asked whether it has the memory for a value, so that a refusal is an error.
pub(crate) const LARGE: usize = 256 << 10;

/// How much text counts as one step of work.
const BYTES_PER_STEP: usize = 16;

/// The sandbox, as built-ins see it.
pub trait Guard {
    /// Accounts for `bytes` that are about to be allocated.
    fn charge(&self, bytes: usize) -> Result<()>;
    /// Accounts for `steps` of work that are about to be done.
    fn work(&self, steps: usize) -> Result<()>;
    /// Whether `object` may be turned into text.
    fn allow_text(&self, object: &dyn Object) -> Result<()>;
    /// Whether the property `name` of `object` may be read.
    fn allow_property(&self, object: &dyn Object, name: &str) -> Result<()>;
    /// Whether the method `name` of `object` may be called.
    fn allow_method(&self, object: &dyn Object, name: &str) -> Result<()>;
}

/// The settings and limits of one render.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// Defaults for dates and numbers.
    pub settings: &'a Settings,
    /// The sandbox, while it is on.
    pub guard: Option<&'a dyn Guard>,
    /// The render's locale, if it has one.
    pub locale: Option<&'a str>,
    /// In the sandbox, whose entries the `cache` tag reads and writes.
    #[cfg(feature = "cache")]
    pub(crate) cache_owner: u64,
    /// The translations of the render's language.
    #[cfg(feature = "i18n")]
    pub catalog: Option<&'a crate::i18n::Catalog>,
}

impl<'a> Context<'a> {
    /// Twig's defaults, with no sandbox.
    pub const DEFAULT: Context<'static> = Context::new(&Settings::DEFAULT);

    /// A render with no sandbox.
    #[inline]
    pub const fn new(settings: &'a Settings) -> Self {
        Self {
            settings,
            guard: None,
            locale: None,
            #[cfg(feature = "cache")]
            cache_owner: 0,
            #[cfg(feature = "i18n")]
            catalog: None,
        }
    }

    /// The same render, in `locale`.
    #[inline]
    #[must_use]
    pub const fn with_locale(self, locale: Option<&'a str>) -> Self {
        Self { locale, ..self }
    }

    /// The same render, translated by `catalog`.
    #[cfg(feature = "i18n")]
    #[inline]
    #[must_use]
    pub const fn with_catalog(self, catalog: Option<&'a crate::i18n::Catalog>) -> Self {
        Self { catalog, ..self }
    }

    /// Asks before allocating `count` items of `size` bytes each.
    pub fn charge(&self, count: usize, size: usize) -> Result<()> {
        self.permit(count, size)?;
        Self::check_memory(count * size)
    }

    /// Like [`charge`](Self::charge), for a caller that notices itself when the allocation fails.
    pub(crate) fn permit(&self, count: usize, size: usize) -> Result<()> {
        if let Some(guard) = self.guard {
            guard.charge(count.saturating_mul(size))?;
        }
        Self::check_size(count, size)
    }

    /// Refuses a value of `count` items of `size` bytes each if that is absurdly large.
    pub(crate) fn check_size(count: usize, size: usize) -> Result<()> {
        if count.saturating_mul(size) > MAX_ALLOCATION {
            return Err(Error::runtime("this value would take more than 1 GiB of memory"));
        }
        Ok(())
    }

    /// Tries to allocate what making a value of `bytes` may take, since std's collections would abort if that failed.
    /// A vector that grows holds up to twice its items, and the value may be a copy of it.
    #[inline]
    pub(crate) fn check_memory(bytes: usize) -> Result<()> {
        if bytes < LARGE {
            return Ok(());
        }
        let mut trial = Vec::<u8>::new();
        let outcome = trial.try_reserve_exact(bytes.saturating_mul(3).saturating_add(4 * LARGE));
        // An allocation that is never used would be optimised away.
        std::hint::black_box(&mut trial);
        outcome.map_err(|_| out_of_memory())
    }

    /// Asks before doing work that grows with the data.
    #[inline]
    pub fn work(&self, steps: usize) -> Result<()> {
        self.guard.map_or(Ok(()), |guard| guard.work(steps))
    }

    /// Asks before reading `bytes` of text, of which many make one step.
    #[inline]
    pub fn scan(&self, bytes: usize) -> Result<()> {
        if bytes < BYTES_PER_STEP { Ok(()) } else { self.work(bytes / BYTES_PER_STEP) }
    }
}

#[cold]
pub(crate) fn out_of_memory() -> Error {
    Error::runtime("there is not enough memory for this value")
}
