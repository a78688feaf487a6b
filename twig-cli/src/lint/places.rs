//! Follows the analysis of places from each template into the blocks, macros and templates that it prints.

use std::collections::HashMap;
use std::sync::Arc;

use twig_core::Span;
use twig_core::analyze::contextual::{Part, Place, Plan};
use twig_core::analyze::ir::{Expr, ExprKind, MacroCall, Module, Stmt, Target};
use twig_core::analyze::link::{Linked, MAX_ANCESTORS};
use twig_core::analyze::walk::{Walk, walk_expr};

use super::library::Library;

/// How many calls deep the analysis is followed.
const MAX_DEPTH: usize = 64;

/// A template's top level, a block or a macro.
#[derive(Clone)]
pub(super) struct Body {
    pub module: Arc<Module>,
    part: Part,
    /// The templates whose blocks it prints, the most derived first.
    chain: Vec<Arc<Linked>>,
}

impl Body {
    pub fn statements(&self) -> &Vec<Stmt> {
        self.part.of(&self.module)
    }

    fn address(&self) -> usize {
        std::ptr::from_ref(self.statements()).addr()
    }

    fn key(&self) -> (usize, Option<*const Module>) {
        (self.address(), self.chain.first().map(|first| Arc::as_ptr(&first.module)))
    }
}

/// One body in one place.
pub(super) struct Visit {
    pub body: Body,
    pub plan: Plan,
    /// The template and the span of the first call that printed it here.
    pub caller: Option<(Arc<Module>, Span)>,
    /// The calls that are used as values and do not end between tags.
    pub unclosed: Vec<twig_core::Error>,
    callees: Vec<usize>,
}

/// Every body of `modules`, and every one that they print, in each place where it lands. One that nothing is seen to
/// print is taken to start between tags.
pub(super) fn visits(library: &Library, modules: &[Arc<Module>]) -> Vec<Visit> {
    let mut survey = Survey { library, visits: Vec::new(), known: HashMap::new(), in_text: HashMap::new(), depth: 0 };
    let bodies: Vec<_> = modules.iter().flat_map(|module| survey.bodies_of(module)).collect();
    let roots: Vec<_> = bodies.into_iter().map(|body| survey.visit(body, Place::default(), None)).collect();
    let Survey { visits, in_text, .. } = survey;
    let may_start_in_text = |root: &usize| in_text.get(&visits[*root].body.address()) != Some(&false);
    let mut waiting: Vec<_> = roots.into_iter().filter(may_start_in_text).collect();
    let (mut left, mut reached): (Vec<_>, _) = (visits.into_iter().map(Some).collect(), Vec::new());
    while let Some(next) = waiting.pop() {
        reached.extend(left[next].take().inspect(|visit: &Visit| waiting.extend(&visit.callees)));
    }
    reached
}

struct Survey<'a> {
    library: &'a Library<'a>,
    visits: Vec<Visit>,
    known: HashMap<(usize, Option<*const Module>), Vec<usize>>,
    /// For each body that something prints, whether that is ever between tags.
    in_text: HashMap<usize, bool>,
    depth: usize,
}

impl Survey<'_> {
    fn visit(&mut self, body: Body, entry: Place, caller: Option<(Arc<Module>, Span)>) -> usize {
        let known = self.known.entry(body.key()).or_default();
        if let Some(&index) = known.iter().find(|&&index| self.visits[index].plan.given().entry == entry) {
            return index;
        }
        let index = self.visits.len();
        known.push(index);
        let plan = Plan::new(body.statements(), &body.module.source, entry.into());
        self.visits.push(Visit { body: body.clone(), plan, caller, unclosed: Vec::new(), callees: Vec::new() });
        if self.depth < MAX_DEPTH {
            let mut calls = Calls::default();
            calls.body(body.statements());
            self.depth += 1;
            while !self.follow(index, &body, &calls.0) {}
            self.depth -= 1;
        }
        index
    }

    /// Visits what each call prints. Tells whether the plan held, or else replaces it.
    fn follow(&mut self, index: usize, body: &Body, calls: &[&Expr]) -> bool {
        let (mut callees, mut unclosed) = (Vec::new(), Vec::new());
        for call in calls {
            let Ok(entry) = self.visits[index].plan.landing(call.span) else { continue };
            for callee in self.callees(body, call).unwrap_or_default() {
                *self.in_text.entry(callee.address()).or_default() |= entry.is_text();
                let callee = self.visit(callee, entry.clone(), Some((Arc::clone(&body.module), call.span)));
                callees.push(callee);
                let Ok(exit) = self.visits[callee].plan.exit() else { continue };
                match self.visits[index].plan.after_call(call.span, &exit) {
                    Ok(None) => {}
                    Ok(Some(given)) => {
                        self.visits[index].plan = Plan::new(body.statements(), &body.module.source, given);
                        return false;
                    }
                    Err(error) => unclosed.push(error),
                }
            }
        }
        (self.visits[index].callees, self.visits[index].unclosed) = (callees, unclosed);
        true
    }

    fn bodies_of(&self, module: &Arc<Module>) -> Vec<Body> {
        let chain = self.chain(module);
        let own = Part::all(module).map(|part| {
            let chain = if let Part::Macro(_) = part { Vec::new() } else { chain.clone() };
            Body { module: Arc::clone(module), part, chain }
        });
        self.page(module).into_iter().chain(own).collect()
    }

    /// `module` and its ancestors, as far as they are known. Of several parents it takes the first.
    fn chain(&self, module: &Arc<Module>) -> Vec<Arc<Linked>> {
        let (mut chain, mut next) = (Vec::new(), Some(Arc::clone(module)));
        while let Some(module) = next.take().filter(|_| chain.len() < MAX_ANCESTORS) {
            let Some(Ok(linked)) = self.library.link(&module) else { break };
            chain.push(linked);
            next = module.parent.as_ref().and_then(|parent| self.library.choices(parent, &module)?.into_iter().next());
        }
        chain
    }

    /// What prints the page of `module`.
    fn page(&self, module: &Arc<Module>) -> Option<Body> {
        let chain = self.chain(module);
        let module = Arc::clone(&chain.last().filter(|last| last.module.parent.is_none())?.module);
        Some(Body { module, part: Part::Top, chain })
    }

    /// What `call` may print, as far as its names are spelt out.
    fn callees(&self, from: &Body, call: &Expr) -> Option<Vec<Body>> {
        let choices = |name| self.library.choices(name, &from.module);
        Some(match &call.kind {
            ExprKind::Block { name, template: None } => vec![block(&from.chain, 0, name.as_text()?)?],
            ExprKind::Block { name, template: Some(template) } => {
                let name = name.as_text()?;
                choices(template)?.iter().filter_map(|module| block(&self.chain(module), 0, name)).collect()
            }
            ExprKind::Parent(name) => vec![parent_block(from, name)?],
            ExprKind::Macro(call) => match call.import {
                Some(import) => self.macros(&choices(&from.module.imports[import.0])?, call),
                None => self.macros(std::slice::from_ref(&from.module), call),
            },
            ExprKind::Include(include) => match &include.target {
                Target::Named(name) => choices(name)?.iter().filter_map(|module| self.page(module)).collect(),
                Target::Embedded(module) => vec![self.page(module)?],
            },
            _ => return None,
        })
    }

    fn macros(&self, sources: &[Arc<Module>], call: &MacroCall) -> Vec<Body> {
        let defined_in = |template: &Arc<Linked>| {
            let part = Part::Macro(*template.module.macro_indices.get(call.name.as_text()?)?);
            Some(Body { module: Arc::clone(&template.module), part, chain: Vec::new() })
        };
        sources.iter().filter_map(|source| self.chain(source).iter().find_map(defined_in)).collect()
    }
}

/// The first block called `name` in `chain`, past so many of its templates.
fn block(chain: &[Arc<Linked>], skipped: usize, name: &str) -> Option<Body> {
    let (holder, block) = chain.iter().skip(skipped).find_map(|holder| Some((holder, holder.block(name)?)))?;
    let module = Arc::clone(&block.owner.as_ref().unwrap_or(holder).module);
    Some(Body { module, part: Part::Block(block.index), chain: chain.to_vec() })
}

fn parent_block(from: &Body, name: &str) -> Option<Body> {
    let position = from.chain.iter().position(|template| Arc::ptr_eq(&template.module, &from.module))?;
    let Some(used) = from.chain[position].used_block(name) else { return block(&from.chain, position + 1, name) };
    Some(Body { module: Arc::clone(&used.owner?.module), part: Part::Block(used.index), chain: from.chain.clone() })
}

#[derive(Default)]
struct Calls<'m>(Vec<&'m Expr>);

impl<'m> Walk<'m> for Calls<'m> {
    fn expr(&mut self, expr: &'m Expr) {
        // That asks for a block or macro without printing it.
        if let ExprKind::Defined(_) = expr.kind {
            return;
        }
        self.0.extend(expr.runs_other_body().then_some(expr));
        walk_expr(self, expr);
    }
}
