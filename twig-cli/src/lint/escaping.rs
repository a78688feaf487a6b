//! Warns where a value is escaped for HTML, in a place that needs another kind of care. Under contextual escaping,
//! also reports what the analysis refuses.

use std::sync::Arc;

use twig_core::analyze::contextual::{self, Hazard, Plan};
use twig_core::analyze::ir::{Escaper, Expr, ExprKind, Module, Stmt};
use twig_core::analyze::walk::{Walk, walk_stmt};
use twig_core::contextual::names;
use twig_core::{Error, Source, Span, Strategy};

use super::harmless::Harmless;
use super::library::Library;
use super::places::{self, Visit};
use super::problem::{Problem, Rule};

/// The problems of `modules`, and of the templates that they print.
pub(super) fn check(library: &Library, modules: &[Arc<Module>]) -> Vec<Problem> {
    let mut problems = Vec::new();
    for Visit { body, plan, caller, unclosed, .. } in places::visits(library, modules) {
        let source = &*body.module.source;
        if contextual::applies_to(&body.module) {
            let (at, span) = caller.as_ref().map_or((source, Span::default()), |(by, span)| (&by.source, *span));
            problems.extend(plan.faults().chain(unclosed).map(|fault| Rule::Syntax.problem(fault.at(at, span))));
        }
        Check { source, plan: &plan, harmless: Harmless::default(), problems: &mut problems }.body(body.statements());
    }
    problems
}

struct Check<'m> {
    source: &'m Source,
    plan: &'m Plan,
    harmless: Harmless<'m>,
    problems: &'m mut Vec<Problem>,
}

// Walking an expression finds the bodies that it captures.
impl<'m> Walk<'m> for Check<'m> {
    fn body(&mut self, body: &'m [Stmt]) {
        for (index, statement) in body.iter().enumerate() {
            match statement {
                Stmt::Print(value) => self.print(value, body.get(index + 1)),
                Stmt::With { body, .. } => {
                    let outside = std::mem::take(&mut self.harmless);
                    self.body(body);
                    self.harmless = outside;
                }
                Stmt::Set(pairs) => {
                    walk_stmt(self, statement);
                    self.harmless.assign(pairs);
                }
                Stmt::If { .. } | Stmt::Match(_) | Stmt::For(_) => self.alternatives(statement),
                Stmt::Text(_) | Stmt::Do(_) | Stmt::Import(_) | Stmt::Flush | Stmt::Deprecated(_) => {}
            }
        }
    }
}

impl<'m> Check<'m> {
    fn alternatives(&mut self, statement: &'m Stmt) {
        statement.variables().into_iter().for_each(|name| self.harmless.forget(name));
        for body in statement.bodies() {
            let branch = self.harmless.enter_branch();
            self.body(body);
            self.harmless.leave_branch(branch);
        }
    }

    fn print(&mut self, value: &'m Expr, next: Option<&Stmt>) {
        let ends_link = |quote| matches!(next, Some(Stmt::Text(text)) if text.trim_start().starts_with(quote));
        let unfit = html_escaped(value).into_iter().find_map(|(span, data)| {
            let place = self.plan.hazard(span).filter(|place| !self.harmless.suits(data, place))?;
            let attribute = attribute_before(self.source, span, place);
            match place {
                Hazard::LinkStart(quote) if !ends_link(quote) || attribute.is_some_and(|name| !is_href(name)) => None,
                _ => Some(warning(place, attribute).at(self.source, data.span)),
            }
        });
        self.problems.extend(unfit.map(|warning| Rule::Escaping.problem(warning)));
        self.expr(value);
    }
}

/// The values that a print escapes for HTML, each with the span that the plan knows it by.
fn html_escaped(printed: &Expr) -> Vec<(Span, &Expr)> {
    const HTML: Escaper = Escaper::Builtin(Strategy::Html);
    match &printed.kind {
        ExprKind::Escape(escape) if escape.escaper == HTML => vec![(printed.span, &escape.value)],
        ExprKind::Escape(escape) if matches!(escape.escaper, Escaper::Contextual(_)) => html_escaped(&escape.value),
        ExprKind::Conditional(_, then, otherwise) => [html_escaped(then), html_escaped(otherwise)].concat(),
        ExprKind::Fallback(fallback) => {
            let value = &fallback.value;
            let value = if fallback.escape == Some(HTML) { vec![(value.span, value)] } else { html_escaped(value) };
            [value, html_escaped(&fallback.otherwise)].concat()
        }
        _ => Vec::new(),
    }
}

fn is_href(attribute: &str) -> bool {
    matches!(&*attribute.to_ascii_lowercase(), "href" | "xlink:href")
}

/// How the line spells the attribute that `span` is in. The analysis keeps only what an attribute means.
fn attribute_before(source: &Source, span: Span, place: Hazard) -> Option<&str> {
    let line = source.text()[..span.start as usize].rsplit('\n').next()?;
    let mut attributes =
        line.rsplit('=').skip(1).filter_map(|text| text.trim_end().rsplit(|c| !names::is_plain(c)).next());
    let is_handler = |name: &str| names::holds("", &name.to_ascii_lowercase()) == Some(names::Holds::Script);
    attributes.find(|name| !name.is_empty() && (place != Hazard::EventHandler || is_handler(name)))
}

fn warning(place: Hazard, attribute: Option<&str>) -> Error {
    let named = |noun| attribute.map_or_else(|| format!("in an {noun}"), |name| format!("in the {noun} `{name}`"));
    let (place, help) = match place {
        Hazard::Script => (
            "inside a `script` element".to_owned(),
            "inside a quoted string, add `|e('js')`; or pass the value in a `data-` attribute",
        ),
        Hazard::Style => ("inside a `style` element".to_owned(), "add `|e('css')`"),
        Hazard::EventHandler => (
            named("event handler"),
            "the browser undoes that before it runs the code; inside a quoted string, add `|e('js')`",
        ),
        Hazard::UnquotedValue => {
            (named("unquoted attribute"), "a space would start another attribute; add quotes, or `|e('html_attr')`")
        }
        Hazard::LinkStart(_) => (
            "as a whole `href`".to_owned(),
            "escaping lets a `javascript:` link through; start the link with fixed text, or check its scheme",
        ),
    };
    Error::syntax(format!("this value is only escaped for HTML, but is printed {place}")).with_help(help)
}
