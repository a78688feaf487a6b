//! Turns the paths on the command line into a list of template files.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use clap::ValueHint;

use crate::failure::{Failure, Outcome};

/// The files that a subcommand works on.
#[derive(clap::Args)]
pub struct Inputs {
    /// Template files, and folders to search for them
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Which files in a folder are templates; may be repeated
    #[arg(long = "extension", value_name = "EXT", default_value = "twig")]
    pub extensions: Vec<String>,
}

impl Inputs {
    /// Each file once, in the order of the paths and then by name.
    pub fn files(&self) -> Outcome<Vec<PathBuf>> {
        let mut search = Search { extensions: &self.extensions, files: Vec::new(), folders: HashSet::new() };
        for path in &self.paths {
            if path.metadata().map_err(|cause| unreadable(path, &cause))?.is_dir() {
                search.folder(path)?;
            } else {
                search.files.push(path.clone());
            }
        }
        let mut seen = HashSet::new();
        search.files.retain(|file| seen.insert(file.clone()));
        if search.files.is_empty() {
            let extensions = self.extensions.join("` or `.");
            return Err(Failure::misuse(format!("found no `.{extensions}` files; `--extension` names other kinds")));
        }
        Ok(search.files)
    }
}

struct Search<'a> {
    extensions: &'a [String],
    files: Vec<PathBuf>,
    /// The folders seen, so that a link back to one is not followed.
    folders: HashSet<PathBuf>,
}

impl Search<'_> {
    fn folder(&mut self, folder: &Path) -> Outcome {
        let fail = |cause| unreadable(folder, &cause);
        if !self.folders.insert(folder.canonicalize().map_err(fail)?) {
            return Ok(());
        }
        let mut entries = folder.read_dir().and_then(Iterator::collect::<Result<Vec<_>, _>>).map_err(fail)?;
        entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
        entries.sort_by_cached_key(|entry| entry.file_name());
        for entry in entries {
            let (path, kind) = (entry.path(), entry.file_type().map_err(fail)?);
            if kind.is_dir() || kind.is_symlink() && path.is_dir() {
                self.folder(&path)?;
            } else if self.is_template(&path) && (kind.is_file() || path.is_file()) {
                self.files.push(path);
            }
        }
        Ok(())
    }

    fn is_template(&self, path: &Path) -> bool {
        let wanted = |found| self.extensions.iter().any(|wanted| found == wanted.trim_start_matches('.'));
        path.extension().is_some_and(wanted)
    }
}

fn unreadable(path: &Path, cause: &std::io::Error) -> Failure {
    Failure::misuse(format!("cannot read `{}`: {cause}", path.display()))
}

/// How messages name the file at `path`.
pub fn shown(path: &Path) -> String {
    path.strip_prefix(".").unwrap_or(path).display().to_string()
}
