//! The environment's catalogs. `no_translation.rs` stands in without the `i18n` feature.

use super::Environment;
use crate::Result;
use crate::config::I18n;
pub(super) use crate::i18n::Translations;
use crate::runtime::Context;

/// Reads the catalogs that `[i18n]` names.
pub(super) fn load(config: &I18n) -> Result<Translations> {
    config.dir.as_ref().map_or_else(|| Ok(Translations::new()), |dir| Translations::from_dir(dir, &config.domain))
}

impl Environment {
    /// Sets the catalogs that [`Render::locale`](super::Render::locale) chooses from, in place of those in `[i18n]`.
    pub fn set_translations(&mut self, translations: Translations) {
        self.translations = translations;
    }

    /// The context of a render in `locale`.
    pub(super) fn context<'a>(&'a self, locale: Option<&'a str>) -> Context<'a> {
        let catalog = locale.and_then(|locale| self.translations.get(locale));
        Context { catalog, locale, ..Context::new(&self.config.settings) }
    }
}
