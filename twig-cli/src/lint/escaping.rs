//! Warns where a value is escaped for HTML, in a place that needs another kind of care.

use std::collections::HashMap;

use twig_core::analyze::ir::{Block, Escaper, Expr, ExprKind, Module, Stmt};
use twig_core::analyze::walk::Walk;
use twig_core::{Error, Strategy};

use super::harmless::Harmless;
use super::html::{Hazard, Scanner};
use super::library::literal_text;
use super::problem::{Problem, Rule};

pub(super) fn check(module: &Module) -> Vec<Problem> {
    let unread = module.blocks.iter().map(|block| (&*block.name, block)).collect();
    let mut check =
        Check { module, html: Scanner::default(), harmless: Harmless::default(), unread, problems: Vec::new() };
    check.body(&module.body);
    // Nothing here says where these are printed, so they are taken to start between tags.
    for block in &module.blocks {
        (check.html, check.harmless) = Default::default();
        check.block(&block.name);
    }
    for definition in module.macros.iter() {
        (check.html, check.harmless) = Default::default();
        check.body(&definition.body);
    }
    check.problems
}

struct Check<'m> {
    module: &'m Module,
    html: Scanner,
    harmless: Harmless<'m>,
    unread: HashMap<&'m str, &'m Block>,
    problems: Vec<Problem>,
}

// Walking an expression finds the bodies that it captures.
impl<'m> Walk<'m> for Check<'m> {
    fn body(&mut self, body: &'m [Stmt]) {
        for (index, statement) in body.iter().enumerate() {
            match statement {
                Stmt::Text(text) => self.html.text(text),
                Stmt::Print(value) => self.print(value, body.get(index + 1)),
                Stmt::With { body, .. } => {
                    let outside = std::mem::take(&mut self.harmless);
                    self.body(body);
                    self.harmless = outside;
                }
                Stmt::Set(pairs) => {
                    let outside = std::mem::take(&mut self.html);
                    pairs.iter().for_each(|(_, value)| self.expr(value));
                    self.html = outside;
                    self.harmless.assign(pairs);
                }
                other => {
                    other.variables().into_iter().for_each(|name| self.harmless.forget(name));
                    self.alternatives(other.bodies().into_iter());
                }
            }
        }
    }
}

impl<'m> Check<'m> {
    /// Reads each body from the same place, and goes on from the end of the first.
    fn alternatives(&mut self, bodies: impl Iterator<Item = &'m Vec<Stmt>>) {
        let (start, mut end) = (self.html.clone(), None);
        for body in bodies {
            let branch = self.harmless.enter_branch();
            self.body(body);
            self.harmless.leave_branch(branch);
            end.get_or_insert(std::mem::replace(&mut self.html, start.clone()));
        }
        self.html = end.unwrap_or(start);
    }

    fn block(&mut self, name: &str) {
        if let Some(block) = self.unread.remove(name) {
            self.body(&block.body);
        }
    }

    fn print(&mut self, value: &'m Expr, next: Option<&Stmt>) {
        if let ExprKind::Block { name, template: None } = &value.kind
            && let Some(name) = literal_text(name)
            // Only where it is defined: following calls could nest as deep as there are blocks.
            && self.unread.get(&**name).is_some_and(|block| block.span == value.span)
        {
            return self.block(name);
        }
        let ends_link = |quote| matches!(next, Some(Stmt::Text(text)) if text.trim_start().starts_with(quote));
        if let Some(place) =
            self.html.place().filter(|place| !matches!(place, Hazard::LinkStart(quote) if !ends_link(*quote)))
            && let Some(data) = html_escaped(value).into_iter().find(|data| !self.harmless.suits(data, &place))
        {
            self.problems.push(Rule::Escaping.problem(warning(&place).at(&self.module.source, data.span)));
        }
        self.expr(value);
        self.html.value();
    }
}

/// The values that a print escapes for HTML.
fn html_escaped(printed: &Expr) -> Vec<&Expr> {
    const HTML: Escaper = Escaper::Builtin(Strategy::Html);
    match &printed.kind {
        ExprKind::Escape(escape) if escape.escaper == HTML => vec![&escape.value],
        ExprKind::Conditional(_, then, otherwise) => [html_escaped(then), html_escaped(otherwise)].concat(),
        ExprKind::Fallback(fallback) => {
            let value =
                if fallback.escape == Some(HTML) { vec![&fallback.value] } else { html_escaped(&fallback.value) };
            [value, html_escaped(&fallback.otherwise)].concat()
        }
        _ => Vec::new(),
    }
}

fn warning(place: &Hazard) -> Error {
    let (place, help) = match place {
        Hazard::Script => (
            "inside a `script` element".to_owned(),
            "inside a quoted string, add `|e('js')`; or pass the value in a `data-` attribute",
        ),
        Hazard::Style => ("inside a `style` element".to_owned(), "add `|e('css')`"),
        Hazard::EventHandler(name) => (
            format!("in the event handler `{name}`"),
            "the browser undoes that before it runs the code; inside a quoted string, add `|e('js')`",
        ),
        Hazard::UnquotedValue(name) => (
            format!("in the unquoted attribute `{name}`"),
            "a space would start another attribute; add quotes, or `|e('html_attr')`",
        ),
        Hazard::LinkStart(_) => (
            "as a whole `href`".to_owned(),
            "escaping lets a `javascript:` link through; start the link with fixed text, or check its scheme",
        ),
    };
    Error::syntax(format!("this value is only escaped for HTML, but is printed {place}")).with_help(help)
}
