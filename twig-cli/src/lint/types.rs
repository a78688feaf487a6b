//! `--types`: what the derive would say of the templates.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::PathBuf;

use twig_core::config::Config;
use twig_core::load::Files;

use super::problem::{Problem, Rule};
use crate::inputs;
use crate::pages::{Page, canonical, packages_for};
use crate::repair::placed;

/// Adds the errors and warnings of the pages that reach any of `paths`, and says whether there is such a page.
pub(super) fn check(paths: &[PathBuf], config: &Config, problems: &mut Vec<Problem>) -> bool {
    let named: HashMap<_, _> = paths.iter().map(|path| (canonical(path), path)).collect();
    let one_per_folder: HashMap<_, _> = named.keys().map(|file| (file.parent(), file)).collect();
    let packages: BTreeSet<_> = one_per_folder.values().flat_map(|file| packages_for(file)).collect();
    let place =
        |error: &twig_core::Error| (error.name().map(|name| canonical(name.as_ref())), error.line(), error.column());
    let known: HashSet<_> = problems.iter().map(|problem| place(&problem.error)).collect();
    let (files, here, mut has_page) = (Files::new(config), canonical(".".as_ref()), false);
    for page in packages.iter().flat_map(|root| Page::all_in(root)) {
        let found = page.inspect(&config.unsaved, None);
        if !found.files.iter().any(|file| named.contains_key(file)) {
            continue;
        }
        has_page = true;
        let errors = found.errors.into_iter().map(|fault| (Rule::Type, fault));
        let warnings = found.warnings.into_iter().filter(|(file, _)| named.contains_key(file));
        for (rule, (file, error)) in errors.chain(warnings.map(|fault| (Rule::Build, fault))) {
            let name = inputs::shown(named.get(&file).map_or(file.strip_prefix(&here).unwrap_or(&file), |path| path));
            let error = match (files.read(&name, &file), error.span()) {
                (Ok(source), Some(span)) => placed(&error, &source, span),
                _ => error,
            };
            if !known.contains(&place(&error)) {
                problems.push(rule.problem(error.with_note(format!("in the page `{}`", page.source.name))));
            }
        }
    }
    has_page
}
