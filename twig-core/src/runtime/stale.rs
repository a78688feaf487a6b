//! Notices files that a build would have used, had they been there.
//!
//! On stable Rust a macro can make Cargo watch only files that exist. So a debug build looks for the others itself.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use super::Scalar;
use crate::{Error, ErrorKind, Result};

/// Miri stops a program that reads the disk.
const MAY_LOOK: bool = !cfg!(miri);

/// The files that a page's build looked for in vain.
pub struct Absent {
    paths: &'static [&'static str],
    is_checked: AtomicBool,
}

impl Absent {
    /// Files that have not been looked for again yet.
    pub const fn new(paths: &'static [&'static str]) -> Self {
        Self { paths, is_checked: AtomicBool::new(false) }
    }

    /// Fails if one of them is there now. Once it has passed, it looks no more.
    pub fn check(&self) -> Result<()> {
        if MAY_LOOK && !self.is_checked.load(Ordering::Relaxed) {
            refuse(self.paths.iter().map(Path::new).find(|path| path.is_file()))?;
            self.is_checked.store(true, Ordering::Relaxed);
        }
        Ok(())
    }
}

/// Fails if a computed name, or a list of them, would mean a template that is not among the `known` ones. Each of
/// `folders` has what its names start with: `@namespace/`, or nothing.
pub fn check_name(name: Scalar, folders: &[(&str, &str)], known: &[&str]) -> Result<()> {
    let check = |name: Scalar| match name {
        // The file system may ignore case.
        Scalar::Text(name) if known.iter().any(|known| known.eq_ignore_ascii_case(name)) => Some(Ok(())),
        Scalar::Text(name) if MAY_LOOK => file_of(name, folders).map(|file| refuse(Some(file))),
        _ => None,
    };
    let outcome = match name {
        Scalar::Array(names) => names.values().iter().find_map(|name| check(name.as_scalar())),
        name => check(name),
    };
    outcome.unwrap_or(Ok(()))
}

/// The file that a listing of `folders` would call `name`.
fn file_of(name: &str, folders: &[(&str, &str)]) -> Option<PathBuf> {
    let is_listed =
        |step: &str| !(step.is_empty() || step.starts_with('.') || step.ends_with('~') || step.contains(['\\', ':']));
    let paths = folders.iter().filter_map(|(prefix, folder)| {
        let rest = name.strip_prefix(prefix)?;
        rest.split('/').all(is_listed).then(|| Path::new(folder).join(rest))
    });
    paths.into_iter().find(|path| path.is_file())
}

/// Fails if `dir` has a catalog that is not among the `known` files.
#[cfg(feature = "i18n")]
pub fn check_catalogs(dir: &str, domain: &str, known: &[&str]) -> Result<()> {
    let files = MAY_LOOK.then(|| crate::i18n::Translations::files(dir.as_ref(), domain).ok()).flatten();
    let mut paths = files.into_iter().flatten().map(|(_, path)| path);
    refuse(paths.find(|path| !known.iter().any(|known| path == Path::new(known))))
}

fn refuse(newcomer: Option<impl AsRef<Path>>) -> Result<()> {
    let Some(file) = newcomer else { return Ok(()) };
    Err(Error::new(ErrorKind::Loader, format!("`{}` was added after this program was built", file.as_ref().display()))
        .with_note("Cargo notices a new file only if a build script watches for it")
        .with_help("save one of the crate's Rust files and rebuild, or call `twig_build::watch()` in build.rs"))
}
