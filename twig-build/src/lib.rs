//! Makes Cargo rebuild the pages of [twig-rs](https://docs.rs/twig-rs) when a file is added.
//!
//! Cargo notices an edit to a file that a page uses. It notices a new catalog, a first `twig.toml` or a new template
//! only if a build script watches for it. Add this crate to `[build-dependencies]`, and call this in `build.rs`:
//!
//! ```no_run
//! twig_build::watch();
//! ```

use std::path::{Path, PathBuf};

use twig_core::config::{Config, FILE_NAME};

/// Watches the package's `twig.toml`, and its folders of templates and catalogs.
pub fn watch() {
    watch_also::<&str>([]);
}

/// Like [`watch`], with what `#[template(config = .., dirs = ..)]` names: more configuration files and folders,
/// relative to `Cargo.toml`.
pub fn watch_also<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>) {
    let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    for path in watched(&root, paths.into_iter().map(|path| root.join(path))) {
        println!("cargo::rerun-if-changed={}", path.display());
    }
}

/// What to tell Cargo about. If that is nothing, it watches the whole package.
fn watched(root: &Path, more: impl Iterator<Item = PathBuf>) -> Vec<PathBuf> {
    let mut paths = vec![root.join(FILE_NAME)];
    paths.extend(more);
    // The derive reports a faulty file, and correcting it runs this again.
    let others = paths[1..].iter().filter(|path| path.is_file()).map(Config::load);
    let configs: Vec<_> = others.chain([Config::load_in(root)]).flatten().collect();
    for config in configs {
        paths
            .extend(config.namespaces.into_iter().flat_map(|(_, dirs)| dirs).chain(config.dirs).chain(config.i18n.dir));
    }
    // A path that does not exist would rebuild the package every time.
    let is_inside = |path: &PathBuf| path.strip_prefix(root).is_ok_and(|rest| rest.iter().all(|step| step != ".."));
    if paths.iter().any(|path| !path.exists()) && paths.iter().all(is_inside) {
        return Vec::new();
    }
    paths.retain(|path| path.exists());
    paths
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_what_exists_or_leaves_the_whole_package_to_cargo() {
        let scratch = std::env::temp_dir().join(format!("twig-build-{}", std::process::id()));
        let root = scratch.join("app");
        for folder in ["app/templates", "app/po", "theme"] {
            std::fs::create_dir_all(scratch.join(folder)).unwrap();
        }
        let after = |config: Option<&str>| {
            config.inspect(|text| std::fs::write(root.join(FILE_NAME), text).unwrap());
            let paths = watched(&root, std::iter::empty());
            paths
                .iter()
                .map(|path| path.strip_prefix(&root).unwrap().display().to_string())
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(after(None), "");
        assert_eq!(after(Some("[i18n]\ndir = 'po'")), "twig.toml templates po");
        assert_eq!(after(Some("dirs = ['later', 'templates']")), "");
        assert_eq!(after(Some("dirs = ['later']\n[namespaces]\nt = '../theme'")), "twig.toml ../theme");
        assert_eq!(after(Some("dirs = [")), "twig.toml");
        std::fs::remove_dir_all(scratch).unwrap();
    }
}
