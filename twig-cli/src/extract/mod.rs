//! `twig extract`: gathers the text to translate into a `.pot` file.

mod collect;
mod pot;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use twig_core::config::Config;
use twig_core::load::Files;
use twig_core::syntax;

use crate::failure::{Failure, Outcome};
use crate::project::Project;
use crate::report;
use pot::Pot;

#[derive(clap::Args)]
pub struct Arguments {
    /// Templates, or folders of them [default: all the project's templates]
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    #[command(flatten)]
    project: Project,
}

pub fn run(arguments: Arguments) -> Outcome {
    let config = arguments.project.load()?;
    let files = Files::new(&config);
    let mut pot = Pot::default();
    let mut failed = false;
    for path in templates(&config, &arguments.paths)? {
        let Err(fault) = add_file(&mut pot, &config, &files, &path) else { continue };
        // A folder of templates may also hold images and scripts.
        if path.extension().is_some_and(|extension| extension == "twig") || arguments.paths.contains(&path) {
            report::error(&fault);
            failed = true;
        } else if std::fs::read_to_string(&path).is_ok_and(|text| text.contains("trans")) {
            report::warning(&fault.with_note("this file is left out, as it may not be a template"));
        }
    }
    if failed {
        return Err(Failure::Reported);
    }
    match arguments.output.filter(|path| path != Path::new("-")) {
        Some(path) => write(&path, &pot.to_string())
            .map_err(|cause| Failure::misuse(format!("cannot write `{}`: {cause}", path.display()))),
        None => report::print(pot),
    }
}

fn add_file(pot: &mut Pot, config: &Config, files: &Files, path: &Path) -> twig_core::Result<()> {
    let source = files.read(&reference(path), path)?;
    let template = syntax::parse_with_unknown_tags(&source, &config.options.syntax, &config.options.vocabulary)?;
    for (message, span) in collect::messages(&template) {
        if let Err(problem) = pot.add(message, format!("{}:{}", source.name(), source.position(span.start).0)) {
            report::warning(&problem.at(&source, span));
        }
    }
    Ok(())
}

/// The files at `paths`, or else in the project's folders, each once.
fn templates(config: &Config, paths: &[PathBuf]) -> Outcome<Vec<PathBuf>> {
    if let Some(missing) = paths.iter().find(|path| !path.exists()) {
        return Err(Failure::misuse(format!("`{}` does not exist", missing.display())));
    }
    let folders = config.dirs.iter().chain(config.namespaces.iter().flat_map(|(_, dirs)| dirs));
    let roots: Vec<_> = if paths.is_empty() { folders.collect() } else { paths.iter().collect() };
    let mut found = Vec::new();
    for root in roots {
        if root.is_file() {
            found.push(root.clone());
        } else {
            let mut folder = Config::default_in("");
            folder.dirs = vec![root.clone()];
            found.extend(Files::new(&folder).names().iter().map(|name| root.join(name)));
        }
    }
    if found.is_empty() {
        return Err(Failure::misuse("there are no templates to read; name a file or a folder"));
    }
    let mut seen = HashSet::new();
    found.retain(|path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
    Ok(found)
}

/// How the catalog names a file: the same on every machine, where the file is under the working directory.
fn reference(path: &Path) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    let relative = path.strip_prefix(here).or_else(|_| path.strip_prefix(".")).unwrap_or(path);
    relative.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

fn write(path: &Path, text: &str) -> std::io::Result<()> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    std::fs::write(path, text)
}
