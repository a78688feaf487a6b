//! A body, statement by statement.

use quote::quote;
use twig_core::Error;
use twig_core::analyze::ir::{Expr, Stmt};

use super::{for_loop, matching, set};
use crate::emit::Emitter;
use crate::emit::access::extended;
use crate::emit::compose::import;
use crate::emit::expr::{Escaping, branch, evaluate, print};
use crate::emit::handoff::Gap;
use crate::emit::value::{Val, enclosed, in_scope};
use crate::emit::writer::{Run, apart, as_long_as_variables, briefly, in_closure};

/// Runs a body. It is a `Vec`, as reloading tells even empty ones apart by their address.
pub fn statements(page: &mut Emitter, body: &Vec<Stmt>) {
    run_body(page, body, false);
}

/// Runs a body after which nothing reads its variables.
pub fn last_statements(page: &mut Emitter, body: &Vec<Stmt>) {
    run_body(page, body, true);
}

/// Runs a body as one branch of several.
pub(super) fn branch_body(page: &mut Emitter, body: &Vec<Stmt>) -> Val {
    statements(page, body);
    Val::NULL
}

fn run_body(page: &mut Emitter, body: &Vec<Stmt>, is_last: bool) {
    as_long_as_variables(page, |page| {
        let mut gap = page.handoff.slots().and_then(|slots| slots.first_gap(page.templates, body));
        gap.iter_mut().for_each(|gap| gap.fill(&mut page.cx.writer));
        sequence(page, body, &mut gap, is_last);
    });
}

fn sequence(page: &mut Emitter, statements: &[Stmt], gap: &mut Option<Gap>, is_last: bool) {
    let (mut run, mut rest) = (Run::start(&mut page.cx.writer, page.budget.weight()), statements.iter());
    while !(is_last && run.is_overlong() && !page.budget.is_exhausted())
        && let Some(next) = rest.next()
    {
        if !matches!(next, Stmt::Text(_)) {
            statement(page, next);
            gap.iter_mut().for_each(|gap| gap.fill(&mut page.cx.writer));
            page.budget.replace_weight(run.add(&mut page.cx.writer, page.budget.weight()));
        } else if gap.is_none() {
            statement(page, next);
        }
    }
    run.end(&mut page.cx.writer);
    if rest.len() > 0 {
        let weight = page.budget.replace_weight(0);
        let (statements, ()) = apart(page, |page| enclosed(page, |page| sequence(page, rest.as_slice(), gap, true)));
        page.budget.replace_weight(weight);
        page.cx.writer.push(in_closure(&statements));
    }
}

fn statement(page: &mut Emitter, statement: &Stmt) {
    match statement {
        Stmt::Text(text) => page.cx.writer.write_text(text),
        Stmt::Print(value) => briefly(page, |page| drop(print(page, value, Escaping::Raw))),
        Stmt::Do(value) => briefly(page, |page| drop(evaluate(page, value))),
        Stmt::Deprecated(message) => briefly(page, |page| {
            let value = evaluate(page, message);
            page.cx.diagnostics.warn(Error::syntax(value.as_literal().unwrap_or("this is deprecated")), message.span);
        }),
        Stmt::If { branches, otherwise } => drop(choice(page, branches, otherwise)),
        Stmt::Match(tag) => drop(page.step(tag.span, |page| matching(page, tag))),
        Stmt::For(each) => drop(page.step(each.iterable.span, |page| {
            for_loop(page, each);
            Val::NULL
        })),
        Stmt::Set(pairs) => set(page, pairs),
        Stmt::With { variables, only, body } => enclosed(page, |page| {
            let outer = page.cx.variables.scope();
            let mut scope = if *only { outer.hidden_only() } else { outer };
            if let Some(variables) = variables {
                let value = evaluate(page, variables);
                scope = extended(&mut page.cx, scope, value, variables.span);
            }
            in_scope(page, scope, |page| last_statements(page, body));
        }),
        Stmt::Import(id) => import(page, *id),
        Stmt::Flush => {
            let w = page.cx.writer.cursor();
            page.cx.writer.push(quote!(#w.flush();));
        }
    }
}

fn choice(page: &mut Emitter, branches: &[(Expr, Vec<Stmt>)], otherwise: &Vec<Stmt>) -> Val {
    let Some(((test, body), later)) = branches.split_first() else { return branch_body(page, otherwise) };
    page.step(test.span, |page| {
        branch(page, test, |page| branch_body(page, body), |page| choice(page, later, otherwise))
    })
}
