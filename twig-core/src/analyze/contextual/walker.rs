//! Follows the place through the statements of one body.

use std::collections::BTreeMap;

use super::place::{Followed, MAX_STATES, Place, States, Waiting};
use super::plan::Given;
use super::state::{Follow, Hazard, Printed};
use super::{site, steps};
use crate::analyze::ir::{Call, Callee, Covered, Entry, Escaper, Expr, ExprKind, For, Literal, Stmt};
use crate::analyze::walk::{Walk, walk_expr, walk_stmt};
use crate::contextual::Step;
use crate::vocabulary::Builtin;
use crate::{Error, Span, Strategy};

/// How much work each byte of a template may take, and how much any template may. Each loop may read its body again.
const WORK: (usize, usize) = (256, 1 << 16);

/// What is found out about one print.
#[derive(Debug)]
pub(super) struct Site {
    pub span: Span,
    pub what: What,
    /// Whether no fault comes before it.
    pub is_sound: bool,
}

#[derive(Debug)]
pub(super) enum What {
    /// A value, with its steps.
    Value(Vec<Step>),
    /// A block, macro or include, with where it lands and where it is taken to end.
    Call(Place, Place),
    /// A value whose escaping the template or another mode has chosen.
    Chosen,
}

/// A [`Site`] that a loop may come back to.
pub(super) struct Draft {
    pub site: Site,
    pub hazard: Option<Hazard>,
    pub follows: Vec<Follow>,
    /// Everywhere that it has landed.
    landed: States,
}

pub(super) fn key(span: Span) -> (u32, u32) {
    (span.start, span.end)
}

pub(super) struct Walker<'a> {
    given: &'a Given,
    pub here: States,
    pub drafts: BTreeMap<(u32, u32), Draft>,
    /// One with no span belongs to whatever prints this body.
    pub faults: Vec<(Error, Option<Span>)>,
    /// The last print, which stands in for the text after it, as that keeps no span.
    last: Option<Span>,
    /// How many values and calls have been given a place.
    placed: usize,
    pub work: usize,
    budget: usize,
}

impl<'a> Walker<'a> {
    pub fn new(given: &'a Given, template_length: usize) -> Self {
        let (here, budget) = (given.entry.states(), template_length * WORK.0 + WORK.1);
        Self { given, here, drafts: BTreeMap::new(), faults: Vec::new(), last: None, placed: 0, work: 0, budget }
    }

    fn fail(&mut self, error: Error, span: Option<Span>) {
        if !self.faults.iter().any(|(_, known)| *known == span) {
            self.faults.push((error, span));
        }
    }

    /// Counts `work` for each state, and tells whether the analysis may go on.
    fn spend(&mut self, work: usize) -> bool {
        let states = self.here.as_slice().len();
        self.work += work * states;
        let is_within = self.work <= self.budget && states <= MAX_STATES;
        if !is_within {
            self.budget = 0;
            let error = Error::syntax("there are too many ways to read the page from here");
            self.fail(
                error.with_help("have each branch and loop close the tags and brackets that it opens"),
                self.last,
            );
        }
        is_within
    }

    fn note(&mut self, followed: Followed) {
        for (waiting, follow) in followed {
            let draft = if let Waiting::Here(span) = waiting { self.drafts.get_mut(&key(span)) } else { None };
            match draft {
                Some(draft) if draft.follows.contains(&follow) => {}
                Some(draft) => draft.follows.push(follow),
                None => self.fail(steps::unforeseen(&follow), self.last),
            }
        }
    }

    fn text(&mut self, text: &str) {
        if self.spend(text.len()) {
            let mut followed = Vec::new();
            self.here.read(text, &mut followed);
            self.note(followed);
        }
    }

    /// Records a print at the current place. `decide` is given everywhere that it has landed so far.
    fn record(&mut self, span: Span, decide: impl FnOnce(&States) -> crate::Result<What>) {
        self.spend(16);
        self.last = Some(span);
        let earlier = self.drafts.remove(&key(span));
        let (mut landed, follows) = earlier.map(|draft| (draft.landed, draft.follows)).unwrap_or_default();
        landed.add(&self.here);
        let what = decide(&landed).unwrap_or_else(|error| {
            self.fail(error, Some(span));
            What::Value(Vec::new())
        });
        self.placed += usize::from(!matches!(what, What::Chosen));
        let site = Site { span, what, is_sound: self.faults.is_empty() };
        self.drafts.insert(key(span), Draft { site, hazard: landed.hazard(), follows, landed });
    }

    fn pass(&mut self, printed: Printed, site: Option<Span>) {
        let mut followed = Vec::new();
        self.here = self.here.after(printed, site, &mut followed);
        self.note(followed);
    }

    fn print(&mut self, value: &Expr) {
        match &value.kind {
            ExprKind::Literal(Literal::Text(text)) => self.text(text),
            ExprKind::Literal(Literal::Null) => {}
            ExprKind::Capture(body) => self.body(body),
            ExprKind::Conditional(_, then, otherwise) => {
                self.either([then, otherwise], value.span, |this, branch| this.print(branch));
            }
            ExprKind::Fallback(fallback) => {
                let branches = [(&fallback.value, fallback.escape.as_ref()), (&fallback.otherwise, None)];
                self.either(branches, value.span, |this, (branch, escaper)| match escaper {
                    Some(Escaper::Contextual(covered)) => this.value(branch, *covered),
                    Some(_) => this.chosen(branch),
                    None => this.print(branch),
                });
            }
            _ if value.runs_other_body() => self.call(value.span),
            _ => match contextual(value) {
                Some((value, covered)) => self.value(value, covered),
                None => self.chosen(value),
            },
        }
    }

    fn chosen(&mut self, value: &Expr) {
        // What is kept may come from another render, so it has to be markup that stands on its own.
        if site::builtin_of(value) == Some(Builtin::CacheKeep) && !self.here.place().is_text() {
            let error = Error::syntax(format!("`cache` has to stand between tags, not in {}", self.here.describe()));
            self.fail(error.with_help("put it around the whole element"), Some(value.span));
        }
        let earlier = self.placed;
        self.expr(value);
        // The body of a user's tag is captured, so its values were escaped for the text between tags.
        let has_body = self.placed > earlier
            && matches!(&value.kind, ExprKind::Call(call) if matches!(call.callee, Callee::Custom(_)));
        self.record(value.span, |landed| {
            if has_body && !landed.place().is_text() {
                let message = format!("this tag's body is escaped as markup, but lands in {}", landed.describe());
                return Err(Error::syntax(message).with_help("put the tag around the whole element"));
            }
            Ok(What::Chosen)
        });
        self.pass(Printed::Trusted, None);
    }

    fn value(&mut self, value: &Expr, covered: Covered) {
        if let ExprKind::Call(call) = &value.kind
            && site::builtin_of(value) == Some(Builtin::Translate)
            && covered.has(Strategy::Html)
        {
            return self.message(call, value.span);
        }
        self.expr(value);
        self.record(value.span, |landed| site::steps(value, covered, landed).map(What::Value));
        if site::is_explicit(value) {
            self.pass(Printed::Trusted, None);
        } else {
            self.pass(Printed::Value, Some(value.span));
        }
    }

    fn call(&mut self, span: Span) {
        let known = self.given.exits.iter().find(|(call, _)| *call == span).map(|(_, exit)| exit.clone());
        self.record(span, |landed| Ok(What::Call(landed.place(), known.unwrap_or_else(|| landed.place()))));
        if let What::Call(_, exit) = &self.drafts[&key(span)].site.what {
            self.here = exit.states();
        }
    }

    /// A `trans` tag. Between tags its message is read as the template's text. Elsewhere the whole is one value.
    fn message(&mut self, call: &Call, span: Span) {
        let placeholders: Vec<_> = call.rest.chunks(2).filter_map(placeholder).collect();
        if self.here.place().is_text() {
            let forms = call.arguments.iter().take(2).filter_map(text_of);
            self.either(forms, span, |this, form| this.filled(form, &placeholders));
            return self.record(span, |_| Ok(What::Value(Vec::new())));
        }
        let mut is_markup = true;
        self.record(span, |landed| {
            let mut steps = steps::for_place(landed)?;
            is_markup = !matches!(steps[..], [Step::Json | Step::Css | Step::Escape(Strategy::Js | Strategy::Css), ..]);
            steps.splice(..0, is_markup.then_some(Step::Markup));
            Ok(What::Value(steps))
        });
        for (_, value) in placeholders {
            self.record(value.span, |_| Ok(What::Value(Vec::from_iter(is_markup.then_some(Step::Html)))));
        }
        self.pass(Printed::Value, Some(span));
    }

    /// Reads a message, with a print for each placeholder.
    fn filled(&mut self, mut message: &str, placeholders: &[(&str, &Expr)]) {
        while let Some(at) = message.find('%').filter(|_| self.spend(placeholders.len())) {
            let found = placeholders.iter().find(|(name, _)| message[at..].starts_with(name));
            self.text(&message[..at + usize::from(found.is_none())]);
            found.inspect(|(_, value)| self.print(value));
            message = &message[at + found.map_or(1, |(name, _)| name.len())..];
        }
        self.text(message);
    }

    /// Reads each branch from the same place, and goes on from wherever any of them ends.
    fn either<T>(&mut self, branches: impl IntoIterator<Item = T>, span: Span, mut read: impl FnMut(&mut Self, T)) {
        let (start, mut end) = (self.here.clone(), None);
        for branch in branches {
            self.here = start.clone();
            read(self, branch);
            let here = std::mem::take(&mut self.here);
            end = Some(match end {
                Some(end) => self.join(end, &here, span),
                None => here,
            });
        }
        self.here = end.unwrap_or(start);
    }

    fn join(&mut self, mut first: States, second: &States, span: Span) -> States {
        if first.agrees_with(second) {
            first.add(second);
        } else {
            let (first, second) = (first.describe(), second.describe());
            let error = Error::syntax(format!("one branch ends in {first}, and another in {second}"))
                .with_help("have each branch close what it opens, even if that repeats some of the text");
            self.fail(error, Some(span));
        }
        first
    }

    fn repeat(&mut self, each: &For) {
        let (before, span, was_sound) = (self.here.clone(), each.iterable.span, self.faults.is_empty());
        let mut start = before.clone();
        self.last = self.last.or(Some(span));
        loop {
            self.body(&each.body);
            if !start.agrees_with(&self.here) {
                let (first, last) = (start.describe(), self.here.describe());
                let error = Error::syntax(format!("the body of this loop starts in {first}, but ends in {last}"));
                self.fail(error.with_help("close inside the loop what is opened inside it"), Some(span));
                self.here = start.clone();
            }
            if start.covers(&self.here) || !self.faults.is_empty() {
                break;
            }
            start.add(&self.here);
            self.here = start.clone();
        }
        let end = std::mem::replace(&mut self.here, before);
        if was_sound && !self.faults.is_empty() {
            // On a later turn, all of the body comes after the fault.
            let before = self.here.clone();
            self.body(&each.body);
            self.here = before;
        }
        self.body(&each.otherwise);
        let otherwise = std::mem::take(&mut self.here);
        self.here = self.join(end, &otherwise, span);
    }
}

impl Walk<'_> for Walker<'_> {
    fn stmt(&mut self, statement: &Stmt) {
        self.spend(1);
        match statement {
            Stmt::Text(text) => self.text(text),
            Stmt::Print(value) => self.print(value),
            Stmt::If { branches, .. } => {
                let span = branches.first().map(|(test, _)| test.span).unwrap_or_default();
                self.either(statement.bodies(), span, |this, body| this.body(body));
            }
            Stmt::Match(tag) => self.either(statement.bodies(), tag.value.span, |this, body| this.body(body)),
            Stmt::For(each) => self.repeat(each),
            Stmt::With { .. } | Stmt::Set(_) | Stmt::Do(_) => walk_stmt(self, statement),
            Stmt::Import(_) | Stmt::Flush | Stmt::Deprecated(_) => {}
        }
    }

    /// Finds the bodies that an expression captures. Each is markup, so it starts and ends between tags.
    fn expr(&mut self, value: &Expr) {
        self.spend(1);
        let outside = match &value.kind {
            ExprKind::Capture(_) => std::mem::replace(&mut self.here, States::start()),
            // The user's own tag in a template that extends another, whose result is dropped.
            _ if contextual(value).is_some() => {
                self.record(value.span, |_| Ok(What::Value(vec![Step::Html])));
                return walk_expr(self, value);
            }
            _ => return walk_expr(self, value),
        };
        walk_expr(self, value);
        if let Err(error) = std::mem::replace(&mut self.here, outside).place().expect_closed("captured text") {
            self.fail(error, Some(value.span));
        }
    }
}

/// The value that `printed` leaves to this analysis, if it does.
fn contextual(printed: &Expr) -> Option<(&Expr, Covered)> {
    let ExprKind::Escape(escape) = &printed.kind else { return None };
    if let Escaper::Contextual(covered) = escape.escaper { Some((&escape.value, covered)) } else { None }
}

fn text_of(value: &Expr) -> Option<&str> {
    if let ExprKind::Literal(Literal::Text(text)) = &value.kind { Some(text) } else { None }
}

fn placeholder(pair: &[Entry]) -> Option<(&str, &Expr)> {
    let [Entry::Item(name), Entry::Item(value)] = pair else { return None };
    Some((text_of(name)?, value))
}
