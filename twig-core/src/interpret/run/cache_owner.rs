//! Keeps the entries that the `cache` tags of sandboxed templates make apart.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use super::Run;
use crate::interpret::template::Template;

/// Random for each process, so that no template can be written to have another's hash.
static SECRET: LazyLock<RandomState> = LazyLock::new(RandomState::new);

impl Run<'_> {
    /// The same run, as it goes on into `templates`. In the sandbox, an entry belongs to the whole way that led to its
    /// tag, so a layout or a partial that two tenants share has entries for each of them.
    #[inline]
    pub(super) fn owning_cache<'t>(mut self, templates: impl Iterator<Item = &'t Template>) -> Self {
        for template in templates.take_while(|_| self.meter.is_some()) {
            let own = template.fingerprint.get_or_init(|| SECRET.hash_one((template.name(), template.source().text())));
            self.cx.cache_owner = SECRET.hash_one((self.cx.cache_owner, own));
        }
        self
    }
}
