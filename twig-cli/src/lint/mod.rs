//! `twig lint`.

mod conditions;
mod escaping;
mod foreign;
mod harmless;
mod library;
mod places;
mod problem;
mod references;
mod silence;
mod types;
mod variables;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use twig_core::config::Config;
use twig_core::load::Files;
use twig_core::{Error, Source, analyze, syntax};

pub(crate) use self::foreign::loosen_tags;
pub(crate) use self::library::Memo;
use self::library::{File, Library};
use self::problem::Format;
pub(crate) use self::problem::{Problem, Rule};
use crate::failure::{Failure, Outcome};
use crate::inputs::{self, Inputs};
use crate::older;
use crate::parsed::Parsed;
use crate::project::{Project, template_name};
use crate::repair::Repaired;
use crate::report::{self, Level};

const EXAMPLES: &str = "\
Examples:
  twig lint templates
  twig lint --types templates
  twig lint --format github --deny-warnings .

A comment silences a warning on its own line, or on the next if it stands alone:
  {# twig-lint: ignore escaping #}";

/// The arguments of `twig lint`.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Check each file alone, and take any tag, filter, function or test as known
    #[arg(long)]
    syntax_only: bool,
    /// Also check the templates against the Rust types that derive `Template`, with no build
    #[arg(long, conflicts_with = "syntax_only")]
    types: bool,
    /// How to print the problems
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Exit with 1 for warnings too
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    project: Project,
}

/// Checks the templates, and prints every problem.
pub fn run(arguments: Arguments) -> Outcome {
    let (mut problems, mut checked, mut seen) = (Vec::new(), 0, types::Seen::default());
    for (mut config, paths) in arguments.project.group(arguments.inputs.files()?)? {
        checked += paths.len();
        loosen_tags(&mut config.options.vocabulary);
        if arguments.syntax_only {
            let files = Files::new(&config);
            problems.extend(paths.iter().flat_map(|path| syntax_problems(path, &files, &config)));
        } else {
            search_beside(&mut config, &arguments.inputs.paths, &paths);
            problems.extend(match arguments.types {
                true => types::problems(&paths, &config, &mut seen),
                false => all_problems(&paths, &config, &Memo::default()),
            });
        }
    }
    problem::sort(&mut problems);
    problem::print(&problems, arguments.format, checked).or_else(Failure::unless_closed_pipe)?;
    if arguments.types && seen.pages == 0 {
        return Err(Failure::misuse("`--types` found no type that derives `Template` in these templates' workspace"));
    } else if arguments.types && seen.reached < checked {
        let unreached = checked - seen.reached;
        report::remark(format_args!(
            "note: no page reaches {unreached} of the {checked} files, so they have no types\n"
        ));
    }
    let fails = problems.iter().any(|problem| arguments.deny_warnings || problem.rule.level() == Level::Error);
    if fails { Err(Failure::Reported) } else { Ok(()) }
}

fn syntax_problems(path: &Path, files: &Files, config: &Config) -> Vec<Problem> {
    let (name, options) = (inputs::shown(path), &config.options);
    let errors = files.read(&name, path).map(|source| {
        let parse = |source: &Source| syntax::parse_with_unknown_tags(source, &options.syntax, &options.vocabulary);
        match Repaired::with(&source, options, parse) {
            Repaired { template: Some(template), errors, .. } if errors.is_empty() => {
                analyze::structure(Arc::new(source), &template, options)
            }
            faulty => faulty.errors,
        }
    });
    let errors = errors.unwrap_or_else(|error| vec![error.at_position(&name, 1, 1)]);
    errors.into_iter().map(|error| Rule::Syntax.problem(error)).collect()
}

/// Templates outside the search path look for each other in the folder that was named.
fn search_beside(config: &mut Config, named: &[PathBuf], files: &[PathBuf]) {
    for path in named {
        let folder = if path.is_dir() { path } else { path.parent().unwrap_or(path) };
        let mut inside = files.iter().filter(|file| file.starts_with(path)).peekable();
        if inside.peek().is_some() && inside.all(|file| template_name(config, file).is_none()) {
            config.dirs.push(folder.to_owned());
        }
    }
}

/// The problems of the files at `paths`, and the errors of the templates that they need.
pub(crate) fn all_problems(paths: &[PathBuf], config: &Config, memo: &Memo) -> Vec<Problem> {
    let library = Library::new(config, memo);
    let mut queue: Vec<_> = paths.iter().map(|path| library.file(path)).collect();
    let named = queue.len();
    let mut problems = Vec::new();
    let modules: Vec<_> = queue.iter().flat_map(|file| file.modules.clone()).collect();
    let (mut misplaced, mut next) = (escaping::check(&library, &modules), 0);
    while let Some(file) = queue.get(next).cloned() {
        next += 1;
        let Some(errors) = file.errors.take() else { continue };
        let mut found: Vec<Problem> = errors.into_iter().map(|error| Rule::Syntax.problem(error)).collect();
        let name = file.modules.first().map(|module| module.source.name());
        found.extend(misplaced.extract_if(.., |problem| problem.error.name() == name));
        for (index, module) in file.modules.iter().enumerate() {
            references::check(&library, module, index > 0, &mut found, &mut queue);
            if !file.has_unknown_tags {
                found.extend(variables::check(&library, module, config));
            }
        }
        if next <= named {
            add_warnings(&file, config, &mut found).unwrap_or_else(|error| found.push(Rule::Syntax.problem(error)));
        } else {
            found.retain(|problem| problem.rule.level() == Level::Error);
        }
        problems.extend(found);
    }
    problems
}

/// Adds the warnings that need only the file itself, and drops those that its comments silence.
fn add_warnings(file: &File, config: &Config, found: &mut Vec<Problem>) -> Result<(), Error> {
    let Some(module) = file.modules.first() else { return Ok(()) };
    let parsed = Parsed::new(&module.source, &config.options)?;
    found.extend(older::find(&parsed).iter().map(|older| Rule::OlderSpelling.problem(older.warning(&module.source))));
    found.extend(conditions::check(&parsed));
    silence::apply(&parsed, found);
    Ok(())
}
