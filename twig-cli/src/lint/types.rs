//! `--types`: what the derive would say of the templates.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::PathBuf;

use twig_core::Error;
use twig_core::config::Config;
use twig_core::load::Files;

use super::problem::{Problem, Rule};
use super::{Memo, all_problems, loosen_tags};
use crate::inputs;
use crate::pages::{Page, canonical, packages_for};
use crate::repair::placed;
use crate::report::Level;

/// What `--types` has come across so far.
#[derive(Default)]
pub(super) struct Seen {
    pub pages: usize,
    /// How many of the named files a page reaches.
    pub reached: usize,
}

/// The linter's problems in the files at `paths`, with the errors and warnings of the pages that reach them.
pub(super) fn problems(paths: &[PathBuf], config: &Config, seen: &mut Seen) -> Vec<Problem> {
    let named: BTreeMap<_, _> = paths.iter().map(|path| (canonical(path), path)).collect();
    let one_per_folder: BTreeMap<_, _> = named.keys().map(|file| (file.parent(), file)).collect();
    let packages: BTreeSet<_> = one_per_folder.values().flat_map(|file| packages_for(file)).collect();
    let (mut problems, mut faults, mut unlinted, mut reached) = (Vec::new(), Vec::new(), named.clone(), HashSet::new());
    for page in packages.iter().flat_map(|root| Page::all_in(root)) {
        seen.pages += 1;
        let found = page.inspect(&config.unsaved, None);
        let its: Vec<_> = found.files.iter().filter(|file| named.contains_key(*file)).cloned().collect();
        if its.is_empty() {
            continue;
        }
        // Its attribute may declare a filter, or name other folders.
        if let Some(mut own) = found.config.filter(|_| page.has_settings) {
            loosen_tags(&mut own.options.vocabulary);
            let paths: Vec<_> = its.iter().filter_map(|file| unlinted.remove(file).cloned()).collect();
            problems.extend(all_problems(&paths, &own, &Memo::default()));
        }
        reached.extend(its);
        let errors = found.errors.into_iter().map(|fault| (Rule::Type, fault));
        let warnings = found.warnings.into_iter().filter(|(file, _)| named.contains_key(file));
        let all = errors.chain(warnings.map(|fault| (Rule::Build, fault)));
        faults.extend(all.map(|(rule, (file, error))| (rule, file, page.named_in(error))));
    }
    seen.reached += reached.len();
    problems.extend(all_problems(&unlinted.into_values().cloned().collect::<Vec<_>>(), config, &Memo::default()));

    let place = |Problem { rule, error }: &Problem| {
        (error.name().map(|name| canonical(name.as_ref())), error.line(), error.column(), rule.level() == Level::Error)
    };
    let known: HashSet<_> = problems.iter().map(place).collect();
    let (files, here) = (Files::new(config), canonical(".".as_ref()));
    let by_path = |(rule, file, error): (Rule, PathBuf, Error)| {
        let name = inputs::shown(named.get(&file).map_or(file.strip_prefix(&here).unwrap_or(&file), |path| path));
        rule.problem(match (files.read(&name, &file), error.span()) {
            (Ok(source), Some(span)) => placed(&error, &source, span),
            _ => error,
        })
    };
    problems.extend(faults.into_iter().map(by_path).filter(|problem| !known.contains(&place(problem))));
    problems
}
