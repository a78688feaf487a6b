//! Carries out `autoescape = "contextual"`: keeps the plan of the running body, and hands the place on to its calls.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::{Arc, PoisonError, RwLock};

use super::{Frame, Run};
use crate::analyze::contextual::{self, Given, Part, Place, Plan};
use crate::contextual::Step;
use crate::interpret::compile::code::{self, Expr};
use crate::interpret::stack;
use crate::interpret::template::Template;
use crate::runtime::Value;
use crate::runtime::escape::{self, Attribute};
use crate::runtime::output::Output;
use crate::{Result, Span, Strategy};

/// How many plans are kept for one body.
const KEPT_PLANS: usize = 32;

/// The plans that have been made for each body of a template.
#[derive(Default)]
pub(crate) struct Plans(RwLock<BTreeMap<Part, Vec<Arc<Plan>>>>);

/// Where one render stands in its page.
#[derive(Default)]
pub(super) struct Placing {
    /// Where the next body starts, or where the last one ended.
    place: RefCell<Place>,
    running: RefCell<Option<Running>>,
}

struct Running {
    template: u64,
    part: Part,
    plan: Arc<Plan>,
}

impl Run<'_> {
    fn plan(&self, template: &Template, part: Part, given: Given) -> Result<Arc<Plan>> {
        let module = template.module();
        // Whether it was kept must not decide whether a limit is reached. Only the usual plan is sure to be.
        let is_usual = given == Given::default();
        let find = |kept: &Vec<Arc<Plan>>| kept.iter().find(|plan| *plan.given() == given).cloned();
        let known = template.plans.0.read().unwrap_or_else(PoisonError::into_inner).get(&part).and_then(find);
        let plan = known.unwrap_or_else(|| {
            let plan = Arc::new(stack::with_room_to_parse(|| Plan::new(part.of(module), &module.source, given)));
            let mut all = template.plans.0.write().unwrap_or_else(PoisonError::into_inner);
            let kept = all.entry(part).or_default();
            if is_usual || kept.len() < KEPT_PLANS {
                kept.push(Arc::clone(&plan));
            }
            plan
        });
        self.work(if is_usual { 0 } else { plan.work() }).map(|()| plan)
    }

    /// Runs `print` from `place`, and tells where it ended.
    pub(super) fn starting_at(&self, place: Place, print: impl FnOnce() -> Result<()>) -> Result<Place> {
        let Some(placing) = &self.session.placing else { return print().map(|()| place) };
        let outer = placing.place.replace(place);
        let printed = print();
        let exit = placing.place.replace(outer);
        printed.map(|()| exit)
    }

    /// Runs `print` for generated code, which has taken it to start and end between tags.
    pub fn between_tags(&self, print: impl FnOnce() -> Result<()>) -> Result<()> {
        self.starting_at(Place::default(), print)?.expect_closed("a template that is left to the interpreter")
    }
}

impl Frame<'_> {
    /// Runs `code`, which is `part` of this frame's template.
    #[inline]
    pub(super) fn run_part(&mut self, part: Part, code: &[code::Stmt], out: &mut Output) -> Result<()> {
        match &self.run.session.placing {
            None => self.run(code, out),
            Some(placing) => self.run_planned(placing, part, code, out),
        }
    }

    fn run_planned(&mut self, placing: &Placing, part: Part, code: &[code::Stmt], out: &mut Output) -> Result<()> {
        let (template, entry) = (self.template, placing.place.take());
        let plan =
            contextual::applies_to(template.module()).then(|| self.run.plan(template, part, entry.clone().into()));
        let outer =
            placing.running.replace(plan.transpose()?.map(|plan| Running { template: template.id, part, plan }));
        let ran = self.run(code, out);
        let running = placing.running.replace(outer);
        ran?;
        placing.place.replace(running.map_or_else(|| Ok(entry.after_trusted()), |running| running.plan.exit())?);
        Ok(())
    }

    /// The plan of this frame's body. An arrow function from another template has none.
    fn running(&self) -> Option<(Part, Arc<Plan>)> {
        let running = self.run.session.placing.as_ref()?.running.borrow();
        let running = running.as_ref().filter(|running| running.template == self.template.id)?;
        Some((running.part, Arc::clone(&running.plan)))
    }

    /// Runs `print`, the block, macro or include at `span`, from where that lands.
    #[inline]
    pub(super) fn landing(&self, span: Span, print: impl FnOnce() -> Result<()>) -> Result<()> {
        let Some(placing) = &self.run.session.placing else { return print() };
        let Some((part, plan)) = self.running() else {
            return self.run.starting_at(Place::default(), print).map(drop);
        };
        let exit = self.run.starting_at(plan.landing(span)?, print)?;
        if let Some(given) = plan.after_call(span, &exit)? {
            let plan = self.at(span, self.run.plan(self.template, part, given))?;
            placing.running.replace(Some(Running { template: self.template.id, part, plan }));
        }
        Ok(())
    }

    fn with_steps<T>(&self, span: Span, use_steps: impl FnOnce(&[Step]) -> Result<T>) -> Result<T> {
        let used = match self.running() {
            Some((_, plan)) => use_steps(plan.steps(span)?),
            None => use_steps(&[Step::Html]),
        };
        self.at(span, used)
    }

    /// Prints `expression`, escaped for its place.
    pub(super) fn print_placed(&self, expression: &Expr, out: &mut Output) -> Result<()> {
        self.with_steps(expression.span, |steps| match steps {
            [] => self.print(expression, None, out),
            [Step::Html] => self.print(expression, Some(Strategy::Html), out),
            _ => self.print_fitted(&*self.eval(expression)?, expression.span, out),
        })
    }

    /// Prints `value`, which the expression at `span` gave, escaped for its place.
    pub(super) fn print_fitted(&self, value: &Value, span: Span, out: &mut Output) -> Result<()> {
        let text = self.fitted(value, span, out.attribute())?;
        self.at(span, self.run.write(out, None, |sink| sink.push(&text)))
    }

    /// The text that stands for `value` in its place.
    pub(super) fn fitted<'v>(&self, value: &'v Value, span: Span, attribute: &mut Attribute) -> Result<Cow<'v, str>> {
        let schemes = &self.run.env().config.url_schemes;
        self.with_steps(span, |steps| escape::fitted(&self.run.cx, value.as_scalar(), steps, schemes, attribute))
    }
}
