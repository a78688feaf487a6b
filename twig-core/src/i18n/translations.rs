//! The catalogs of several languages.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::Catalog;
use super::catalog::fault;
use crate::Result;

/// A [`Catalog`] for each locale.
#[derive(Clone, Debug, Default)]
pub struct Translations {
    catalogs: Vec<(String, Catalog)>,
}

impl Translations {
    /// No catalogs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads every `dir/LOCALE.po` and `dir/LOCALE/LC_MESSAGES/domain.po`, or the `.mo` file where there is no `.po`.
    pub fn from_dir(dir: impl AsRef<Path>, domain: &str) -> Result<Self> {
        let mut translations = Self::new();
        for (locale, path) in Self::files(dir.as_ref(), domain)? {
            translations.insert(locale, Catalog::from_file(path)?);
        }
        Ok(translations)
    }

    /// The locales and files that [`from_dir`](Self::from_dir) reads, in order of name.
    #[doc(hidden)]
    pub fn files(dir: &Path, domain: &str) -> Result<Vec<(String, PathBuf)>> {
        let unreadable = |cause: std::io::Error| {
            fault(format!("cannot read the catalogs in `{}`: {cause}", dir.display())).with_cause(cause)
        };
        let mut files = BTreeMap::new();
        for entry in std::fs::read_dir(dir).map_err(unreadable)? {
            let name = entry.map_err(unreadable)?.file_name();
            let Some(name) = name.to_str().filter(|name| !name.starts_with('.')) else { continue };
            let locale = name.strip_suffix(".po").or(name.strip_suffix(".mo")).unwrap_or(name);
            // A `.po` comes first, as the `.mo` beside it may be stale.
            let mut places = ["po", "mo"].into_iter().flat_map(|extension| {
                let nested = dir.join(locale).join("LC_MESSAGES").join(format!("{domain}.{extension}"));
                [dir.join(format!("{locale}.{extension}")), nested]
            });
            if let Some(path) = places.find(|path| path.is_file()) {
                files.insert(locale.to_owned(), path);
            }
        }
        Ok(files.into_iter().collect())
    }

    /// Reads files that were embedded in the program: a locale, a file's name and its contents for each.
    #[doc(hidden)]
    pub fn from_embedded(files: &[(&str, &str, &[u8])]) -> Result<Self> {
        let mut translations = Self::new();
        for &(locale, name, bytes) in files {
            translations.insert(locale, Catalog::from_bytes(name, bytes)?);
        }
        Ok(translations)
    }

    /// Adds the catalog of `locale`, in place of any that it had.
    pub fn insert(&mut self, locale: impl Into<String>, catalog: Catalog) {
        let locale = locale.into();
        self.catalogs.retain(|(known, _)| !spelling(known).eq(spelling(&locale)));
        self.catalogs.push((locale, catalog));
    }

    /// The catalog that suits `locale` best: `pl_PL.UTF-8` and `pl-PL` both try `pl_PL`, then `pl`.
    pub fn get(&self, locale: &str) -> Option<&Catalog> {
        let (name, modifier) = locale.split_at(locale.find('@').unwrap_or(locale.len()));
        let name = name.split('.').next().unwrap_or(name);
        let shorter = || std::iter::once(name).chain(name.rmatch_indices(['_', '-']).map(|(at, _)| &name[..at]));
        // As in gettext, `sr@latin` suits `sr_RS@latin` better than `sr_RS` does.
        let tries = shorter().map(|name| (name, modifier)).chain(shorter().map(|name| (name, "")));
        std::iter::once((locale, "")).chain(tries).find_map(|(name, modifier)| {
            let wanted = || spelling(name).chain(spelling(modifier));
            self.catalogs.iter().find(|(known, _)| spelling(known).eq(wanted())).map(|(_, catalog)| catalog)
        })
    }

    /// The locales that have a catalog.
    pub fn locales(&self) -> impl Iterator<Item = &str> {
        self.catalogs.iter().map(|(locale, _)| locale.as_str())
    }
}

/// A locale's name with case and the choice of `-` or `_` evened out.
fn spelling(locale: &str) -> impl Iterator<Item = u8> {
    locale.bytes().map(|byte| if byte == b'-' { b'_' } else { byte.to_ascii_lowercase() })
}
