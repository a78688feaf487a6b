//! The packages and the settings that an open template goes by.

use std::path::{Path, PathBuf};

use twig_core::Error;
use twig_core::config::{Config, FILE_NAME};

use crate::lint;
use crate::project::template_name;

/// It lasts from one edit to the next, until something else is saved.
pub(super) struct Setup {
    /// The packages whose pages may reach the template.
    pub packages: Vec<PathBuf>,
    pub config: Config,
    /// Why `config` is only the defaults.
    pub error: Option<Error>,
    /// Some checks read every template.
    pub memo: lint::Memo,
}

impl Setup {
    /// For the template at `path`. `of_page` are the settings of a page that reaches it and has its own.
    pub fn new(path: &Path, packages: Vec<PathBuf>, of_page: Option<Config>) -> Self {
        let (mut config, error) = of_page.map_or_else(|| config_for(path, &packages), |config| (config, None));
        lint::loosen_tags(&mut config.options.vocabulary);
        Self { packages, config, error, memo: lint::Memo::default() }
    }
}

/// The settings that have the template in their search path. Failing that, the nearest, with its folder added.
fn config_for(path: &Path, packages: &[PathBuf]) -> (Config, Option<Error>) {
    let folders = || path.ancestors().skip(1);
    let nearest =
        folders().find(|folder| [FILE_NAME, "Cargo.toml", ".git"].iter().any(|sign| folder.join(sign).exists()));
    let nearest =
        nearest.or_else(|| folders().find(|folder| folder.ends_with("templates"))?.parent()).or(path.parent());
    let (mut own, error) = match Config::load_in(nearest.unwrap_or(path)) {
        Ok(config) => (config, None),
        Err(error) => (Config::default_in(nearest.unwrap_or(path)), Some(error)),
    };
    let has_it = |config: &Config| template_name(config, path).is_some();
    if !has_it(&own) {
        match packages.iter().filter_map(|root| Config::load_in(root).ok()).find(has_it) {
            Some(other) => own = other,
            None => own.dirs.extend(path.parent().filter(|folder| folder.is_absolute()).map(Path::to_owned)),
        }
    }
    (own, error)
}
