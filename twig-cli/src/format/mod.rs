//! `twig fmt`.

mod rewrite;
mod spacing;

use std::fs;
use std::io::{self, Read, Write};
use std::path::Path;
use std::time::Duration;

pub use rewrite::{formatted, upgraded};
use twig_core::analyze::Options;
use twig_core::{Error, ErrorKind, load};

use crate::failure::{Failure, Outcome};
use crate::inputs::{self, Inputs};
use crate::project::Project;
use crate::report;

const EXAMPLES: &str = "\
Examples:
  twig fmt templates
  twig fmt --check --upgrade templates
  twig fmt - < page.html.twig";

/// The arguments of `twig fmt`.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Change nothing: print a diff, and exit with 1 if there is one
    #[arg(long)]
    check: bool,
    /// Also rewrite older spellings to those of Twig 3
    #[arg(long)]
    upgrade: bool,
    #[command(flatten)]
    project: Project,
}

/// Formats each file. One that is at fault is reported and left alone, and the others are still done.
pub fn run(arguments: Arguments) -> Outcome {
    if arguments.inputs.paths == [Path::new("-")] {
        return arguments.standard_input(&arguments.project.load()?.options);
    }
    let mut outcome = Ok(());
    for (config, paths) in arguments.project.group(arguments.inputs.files()?)? {
        for path in paths {
            match arguments.file(&path, &config.options) {
                Ok(()) => {}
                Err(Failure::Template(error)) => {
                    report::error(&error);
                    outcome = Err(Failure::Reported);
                }
                Err(Failure::Reported) => outcome = Err(Failure::Reported),
                Err(other) => return Err(other),
            }
        }
    }
    outcome
}

impl Arguments {
    fn file(&self, path: &Path, options: &Options) -> Outcome {
        let name = inputs::shown(path);
        let old = fs::read(path).map_err(|cause| Failure::misuse(format!("cannot read `{name}`: {cause}")))?;
        let Some(new) = self.rewritten(&name, &old, options)? else { return Ok(()) };
        replace(path, &new).map_err(|cause| Failure::misuse(format!("cannot write `{name}`: {cause}")))
    }

    fn standard_input(&self, options: &Options) -> Outcome {
        let mut old = Vec::new();
        io::stdin()
            .read_to_end(&mut old)
            .map_err(|cause| Failure::misuse(format!("cannot read the input: {cause}")))?;
        let new = self.rewritten("<stdin>", &old, options)?;
        if !self.check {
            io::stdout().write_all(&new.unwrap_or(old))?;
        }
        Ok(io::stdout().flush()?)
    }

    /// What to save in place of `bytes`, if they are to change.
    fn rewritten(&self, name: &str, bytes: &[u8], options: &Options) -> Outcome<Option<Vec<u8>>> {
        let (old, encoding) = load::decode(bytes, &options.charset, name)?;
        let new = if self.upgrade {
            let (text, left) = upgraded(name, &old, options)?;
            left.iter().for_each(report::warning);
            formatted(name, &text, options)?
        } else {
            formatted(name, &old, options)?
        };
        if new == old {
            return Ok(None);
        }
        if self.check {
            report::print(diff(name, &old, &new)).or_else(Failure::unless_closed_pipe)?;
            return Err(Failure::Reported);
        }
        // Some code pages have two spellings of one character, and saving would pick one.
        if matches!(encoding, load::Encoding::Legacy(_)) && encoding.encode(&old) != bytes {
            let message = format!("the file cannot be saved in {} without changing other bytes", options.charset);
            return Err(Error::new(ErrorKind::Loader, message).at_position(name, 1, 1).into());
        }
        Ok(Some(encoding.encode(&new)))
    }
}

fn diff(name: &str, old: &str, new: &str) -> String {
    // Past the deadline the diff is still right, only longer than it need be.
    let diff = similar::TextDiff::configure().timeout(Duration::from_secs(1)).diff_lines(old, new);
    diff.unified_diff().header(name, name).to_string()
}

/// Replaces the file in one step, keeping its permissions and any link to it.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    let old = path.metadata()?;
    if !old.is_file() || old.permissions().readonly() {
        return Err(io::Error::other(if old.is_file() { "it is read-only" } else { "it is not a regular file" }));
    }
    let mut new = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    new.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and for anyone else their own is the right owner.
        let _ = fchown(new.as_file(), Some(old.uid()), Some(old.gid()));
    }
    new.as_file().set_permissions(old.permissions())?;
    new.as_file().sync_all()?;
    new.persist(path).map(drop).map_err(io::Error::from)
}
