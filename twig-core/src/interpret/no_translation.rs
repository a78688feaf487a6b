//! Stands in for `translation.rs` without the `i18n` feature, when no template can ask for a translation.

use super::Environment;
use crate::Result;
use crate::config::I18n;
use crate::runtime::Context;

#[derive(Default)]
pub(super) struct Translations {}

pub(super) fn load(_: &I18n) -> Result<Translations> {
    Ok(Translations {})
}

impl Environment {
    pub(super) fn context<'a>(&'a self, locale: Option<&'a str>) -> Context<'a> {
        Context::new(&self.config.settings).with_locale(locale)
    }
}
