//! The problems of the open templates, and their quick fixes.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use twig_core::{Error, Span};

use super::document::Document;
use super::workspace::{Tracked, Workspace};
use crate::lint::{self, Problem, Rule};
use crate::repair::{is_word_letter, placed, suggestion};
use crate::report::Level;

/// How long pages are checked before the editor gets what there is. A layout may be reached by hundreds.
const PATIENCE: Duration = Duration::from_millis(10);

/// How many pages that were never checked are, however long it takes, before a document's first diagnostics. Reading
/// the Rust source alone may take longer than that.
const FIRST_PAGES: usize = 16;

/// The check of one document.
struct Check {
    document: Rc<Document>,
    problems: Vec<Problem>,
    /// The pages that are still to be asked.
    pages: VecDeque<Rc<Tracked>>,
}

#[derive(Default)]
pub(super) struct Checks {
    /// The documents whose check has not begun.
    waiting: VecDeque<String>,
    begun: BTreeMap<String, Check>,
}

impl Checks {
    pub fn is_idle(&self) -> bool {
        self.waiting.is_empty() && self.begun.values().all(|check| check.pages.is_empty())
    }

    /// Begins again with every open document, as any may depend on what has changed.
    pub fn restart(&mut self, workspace: &Workspace, first: Option<&str>) {
        let mut uris: Vec<_> = workspace.documents().map(|document| document.uri.clone()).collect();
        uris.sort_by_key(|uri| Some(uri.as_str()) != first);
        *self = Self { waiting: uris.into(), begun: BTreeMap::new() };
    }

    /// Does a little of the work, and gives a document's diagnostics if there is news of them.
    pub fn step(&mut self, workspace: &mut Workspace) -> Option<Value> {
        let (uri, mut has_news) = match self.waiting.pop_front() {
            Some(uri) => {
                self.begun.insert(uri.clone(), Check::begin(workspace.document(&uri)?, workspace));
                (uri, true)
            }
            None => (self.begun.iter().find(|(_, check)| !check.pages.is_empty())?.0.clone(), false),
        };
        let (check, started) = (self.begun.get_mut(&uri)?, Instant::now());
        let (known, mut has_moved) = (check.problems.len(), false);
        let (patience, least) = match has_news {
            true => (PATIENCE, check.pages.iter().take(FIRST_PAGES).take_while(|page| page.is_new()).count()),
            false => (Duration::ZERO, 1),
        };
        let left = check.pages.len() - least;
        while check.pages.len() > left || started.elapsed() < patience && !check.pages.is_empty() {
            has_moved |= check.ask_next(workspace);
        }
        has_news |= check.problems.len() > known;
        let Check { document, problems, .. } = &self.begun[&uri];
        if has_moved {
            let others = self.begun.keys().filter(|other| **other != uri && !self.waiting.contains(other));
            self.waiting.extend(others.cloned().collect::<Vec<_>>());
        }
        let diagnostics: Vec<_> = problems.iter().map(|problem| diagnostic(document, problem)).collect();
        has_news.then(|| json!({ "uri": uri, "version": document.version, "diagnostics": diagnostics }))
    }

    /// The quick fixes for the lines of `range`.
    pub fn fixes(&mut self, workspace: &mut Workspace, document: &Rc<Document>, range: &Value) -> Value {
        let mut fresh;
        let check = match self.begun.get(&document.uri) {
            Some(check) => check,
            None => {
                fresh = Check::begin(Rc::clone(document), workspace);
                fresh.ask_next(workspace);
                &fresh
            }
        };
        let lines = range["start"]["line"].as_u64()..=range["end"]["line"].as_u64();
        let here = check
            .problems
            .iter()
            .filter(|problem| lines.contains(&problem.error.line().map(|line| u64::from(line) - 1)));
        let fix = |problem: &Problem| {
            let (new, span) = (suggestion(&problem.error)?, misspelt(document, &problem.error)?);
            Some(json!({
                "title": format!("Change to `{new}`"),
                "kind": "quickfix",
                "isPreferred": true,
                "diagnostics": [diagnostic(document, problem)],
                "edit": { "changes": { &document.uri: [{ "range": document.range(span), "newText": new }] } },
            }))
        };
        here.filter_map(fix).collect()
    }
}

impl Check {
    fn begin(document: Rc<Document>, workspace: &mut Workspace) -> Self {
        let top = Span::default();
        let syntax = |error: &Error| Rule::Syntax.problem(placed(error, &document.source, error.span().unwrap_or(top)));
        // With the wrong settings, or with a tag left out, other problems could be false.
        let (problems, pages) = if let Some(error) = &document.setup.error {
            (vec![Rule::Syntax.problem(Error::syntax(error.to_string()).at(&document.source, top))], Vec::new())
        } else if document.repaired.errors.is_empty() {
            let mut config = document.config().clone();
            config.unsaved = workspace.unsaved();
            let mut problems = lint::all_problems(std::slice::from_ref(&document.path), &config, &document.setup.memo);
            problems.retain(|problem| problem.error.name() == Some(document.source.name()));
            (problems, workspace.pages_for(&document.path, &document.setup.packages))
        } else {
            (document.repaired.errors.iter().map(syntax).collect(), Vec::new())
        };
        Self { document, problems, pages: pages.into() }
    }

    /// Adds what the next page has to say, and tells whether it reaches other files than it did.
    fn ask_next(&mut self, workspace: &Workspace) -> bool {
        let Some(page) = self.pages.pop_front() else { return false };
        let (found, has_moved) = page.inspect(&workspace.unsaved(), None);
        let errors = found.errors.into_iter().map(|fault| (Rule::Type, fault));
        for (rule, (file, error)) in errors.chain(found.warnings.into_iter().map(|fault| (Rule::Build, fault))) {
            let is_known = |known: &Problem| {
                (known.error.line(), known.error.column(), known.rule.level())
                    == (error.line(), error.column(), rule.level())
            };
            if file == self.document.path && !self.problems.iter().any(is_known) {
                self.problems.push(rule.problem(page.page.named_in(error)));
            }
        }
        has_moved
    }
}

fn diagnostic(document: &Document, Problem { rule, error }: &Problem) -> Value {
    let remarks: String = error.remarks().map(|(label, text)| format!("\n{label}: {text}")).collect();
    json!({
        "range": document.range(error.span().unwrap_or_default()),
        "severity": if rule.level() == Level::Error { 1 } else { 2 },
        "code": rule.name(),
        "source": "twig",
        "message": format!("{}{remarks}", error.message()),
    })
}

/// The name that an error's suggestion is for: one that its message quotes, and that stands under its carets.
fn misspelt(document: &Document, error: &Error) -> Option<Span> {
    let span = error.span()?;
    // An argument's name stands after the name of what is called.
    let rest = document.source.slice(Span { end: u32::MAX, ..span }).lines().next()?;
    let new = suggestion(error)?;
    let quoted = || error.message().split('`').skip(1).step_by(2).filter(|name| !name.is_empty());
    let name = quoted().find(|name| twig_core::suggest::nearest(name, [new]).is_some()).or_else(|| quoted().last())?;
    let is_whole = |&(at, _): &(usize, &str)| {
        !rest[..at].ends_with(is_word_letter) && !rest[at + name.len()..].starts_with(is_word_letter)
    };
    let start = span.start + rest.match_indices(name).find(is_whole)?.0 as u32;
    Some(Span { start, end: start + name.len() as u32 })
}
