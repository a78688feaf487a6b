//! Reads the name of a locale, and loads its data.

use icu_experimental::displaynames::provider::LocaleNamesRegionV0;
use icu_experimental::provider::Baked;
use icu_locale::subtags::Region;
use icu_locale::{LocaleExpander, locale};
use icu_provider::prelude::*;

/// A locale that CLDR has data for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Locale(pub(super) icu_locale::Locale);

/// American English.
impl Default for Locale {
    fn default() -> Self {
        Self(locale!("en-US"))
    }
}

impl Locale {
    /// Reads `pt-BR`, `pt_BR.UTF-8`, `th-u-nu-thai` or `th@numbers=thai`. An unknown language gives nothing.
    pub fn find(name: &str) -> Option<Self> {
        if name.len() > 100 {
            return None;
        }
        let (name, keywords) = name.split_once('@').unwrap_or((name, ""));
        let mut tag = name.split('.').next()?.replace('_', "-");
        let keywords: String = keywords.split(';').filter_map(extension).collect();
        if !keywords.is_empty() {
            tag = format!("{tag}-u{keywords}");
        }
        let locale = Self(tag.parse().ok()?);
        let has_names = !locale.load::<LocaleNamesRegionV0>(&Baked, "")?.get().names.is_empty();
        has_names.then_some(locale)
    }

    pub(super) fn language(&self) -> &str {
        self.0.id.language.as_str()
    }

    /// Its region, or else the one where its language is spoken most.
    pub(super) fn likely_region(&self) -> Option<Region> {
        let mut id = self.0.id.clone();
        LocaleExpander::new_common().maximize(&mut id);
        id.region
    }

    /// Its data of one kind. ICU4X's formatters lack most of ICU's options, so some of them are written on this.
    pub(super) fn load<M: DataMarker>(&self, data: &impl DataProvider<M>, attributes: &str) -> Option<DataPayload<M>> {
        let (locale, attributes) = (DataLocale::from(&self.0.id), DataMarkerAttributes::try_from_str(attributes).ok()?);
        let id = DataIdentifierBorrowed::for_marker_attributes_and_locale(attributes, &locale);
        let mut request = DataRequest { id, ..DataRequest::default() };
        request.metadata.silent = true;
        Some(data.load(request).ok()?.payload)
    }
}

/// One of ICU's keywords, as BCP 47 writes it.
fn extension(keyword: &str) -> Option<String> {
    Some(match keyword.split_once('=')? {
        ("calendar", "gregorian") => "-ca-gregory".to_owned(),
        ("calendar", calendar) => format!("-ca-{calendar}"),
        ("numbers", system) => format!("-nu-{system}"),
        ("hours", cycle) => format!("-hc-{cycle}"),
        ("currency", code) => format!("-cu-{code}"),
        _ => return None,
    })
}
