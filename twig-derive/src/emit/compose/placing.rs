//! Carries out `autoescape = "contextual"`: keeps the plan of the body that is being written, and hands the place on to
//! what that inlines.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use twig_core::analyze::contextual::{self, Given, Part, Place, Plan};
use twig_core::analyze::ir::{Module, Stmt};
use twig_core::contextual::Step;
use twig_core::{Error, Result, Span};

use crate::emit::Emitter;
use crate::emit::report::Mode;
use crate::emit::value::{Val, select};
use crate::emit::writer::Code;

/// Where the code being written stands in its page.
#[derive(Default)]
pub struct Placing {
    /// Where the current call lands.
    entry: Place,
    /// Where the bodies that it may mean have ended.
    exit: Option<Place>,
    running: Vec<Running>,
    /// Every plan that was made, with the address of its body.
    plans: Vec<(usize, Rc<Plan>)>,
    learnt: BTreeMap<(usize, Vec<usize>), Vec<Given>>,
    /// Where each body has ended, or is taken to while it calls itself.
    endings: Vec<(Key, Place)>,
    /// Whether something was learnt too late for code that is already written.
    is_stale: bool,
}

/// The addresses of a body and of the templates that may override blocks in it, and where it lands.
pub(super) type Key = (Vec<usize>, Place);

struct Running {
    key: Key,
    /// None in a template that is not HTML.
    plan: Option<Rc<Plan>>,
    body: (Arc<Module>, Part),
    /// The prints that have been written.
    written: Vec<Span>,
    /// Where each call has ended, over all the times that it was written.
    exits: Vec<(Span, Place)>,
}

impl Placing {
    /// Whether the page has to be written again with what is now known. Each time, a place has gained a state.
    pub fn take_stale(&mut self) -> bool {
        self.exit = None;
        std::mem::take(&mut self.is_stale)
    }

    pub(super) fn entry(&self) -> &Place {
        &self.entry
    }

    pub fn plans(&self) -> &[(usize, Rc<Plan>)] {
        &self.plans
    }

    /// Notes that the current call may end in `exit`.
    fn end_in(&mut self, exit: Place) {
        self.exit = Some(self.exit.take().map_or_else(|| exit.clone(), |known| known.or(&exit)));
    }

    /// What is known of the calls of `body`, from this attempt at the page and the earlier ones.
    fn given(&mut self, (module, part): &(Arc<Module>, Part), key: &Key) -> &mut Given {
        let learnt = self.learnt.entry((std::ptr::from_ref(part.of(module)).addr(), key.0.clone())).or_default();
        let known = learnt.iter().position(|given| given.entry == key.1).unwrap_or_else(|| {
            learnt.push(key.1.clone().into());
            learnt.len() - 1
        });
        &mut learnt[known]
    }

    /// Where the body with `key` is known to end. If nothing is known yet, that becomes `first`.
    fn ending(&mut self, key: &Key, first: &Place) -> &mut Place {
        let known = self.endings.iter().position(|(known, _)| known == key).unwrap_or_else(|| {
            self.endings.push((key.clone(), first.clone()));
            self.endings.len() - 1
        });
        &mut self.endings[known].1
    }

    fn plan(&mut self, (module, part): &(Arc<Module>, Part), given: Given) -> Rc<Plan> {
        let address = std::ptr::from_ref(part.of(module)).addr();
        if let Some((_, plan)) = self.plans.iter().find(|(known, plan)| *known == address && *plan.given() == given) {
            return Rc::clone(plan);
        }
        let plan = Rc::new(Plan::new(part.of(module), &module.source, given));
        self.plans.push((address, Rc::clone(&plan)));
        plan
    }

    /// The body that code of `module` stands in. An arrow function from another template is in none.
    fn running(&mut self, module: &Arc<Module>) -> Option<&mut Running> {
        self.running.last_mut().filter(|running| Arc::ptr_eq(&running.body.0, module))
    }

    /// The plan for the print at `span` in `module`, which is being written.
    fn plan_at(&mut self, module: &Arc<Module>, span: Span) -> Option<Rc<Plan>> {
        let running = self.running(module)?;
        running.written.push(span);
        running.plan.clone()
    }

    /// Takes note that the call at `span` may end in `exit`.
    fn after_call(&mut self, module: &Arc<Module>, span: Span, exit: Place) -> Result<()> {
        let Some(running) = self.running(module) else { return Ok(()) };
        let earlier = running.exits.iter().rfind(|(call, _)| *call == span);
        let exit = earlier.map_or_else(|| exit.clone(), |(_, earlier)| earlier.or(&exit));
        running.exits.push((span, exit.clone()));
        let Some(old) = running.plan.clone() else { return Ok(()) };
        let Some(given) = old.after_call(span, &exit)? else { return Ok(()) };
        let (key, body) = (running.key.clone(), running.body.clone());
        *self.given(&body, &key) = given.clone();
        let new = self.plan(&body, given);
        if let Some(running) = self.running.last_mut() {
            self.is_stale |= !running.written.iter().all(|span| old.agrees_at(&new, *span));
            running.plan = Some(new);
        }
        Ok(())
    }
}

/// Runs `write` on the statements of `part` of the current template.
pub(super) fn planned(page: &mut Emitter, part: Part, write: fn(&mut Emitter, &Vec<Stmt>)) {
    let module = current_module(page);
    let statements = part.of(&module);
    let Some((placing, key)) = page.placing.as_mut().zip(page.recursion.innermost().cloned()) else {
        return write(page, statements);
    };
    // The top level of a template that extends another prints nothing, and is on the way to that of its parent.
    let prints = module.parent.is_none() || part != Part::Top;
    let body = (Arc::clone(&module), part);
    let given = placing.given(&body, &key).clone();
    let plan = contextual::applies_to(&module).then(|| placing.plan(&body, given));
    placing.running.push(Running { key, plan, body, written: Vec::new(), exits: Vec::new() });
    write(page, statements);

    let Some(placing) = &mut page.placing else { return };
    let Some(Running { key, plan, .. }) = placing.running.pop() else { return };
    let exit = plan.as_ref().map_or_else(|| Some(key.1.after_trusted()), |plan| plan.exit().ok());
    if let Some(exit) = exit.filter(|_| prints) {
        let assumed = placing.ending(&key, &exit);
        let widened = assumed.or(&exit);
        placing.is_stale |= std::mem::replace(assumed, widened.clone()) != widened;
        placing.end_in(exit);
    }
    let start = part.span(&module);
    plan.iter().flat_map(|plan| plan.faults()).for_each(|fault| report(page, fault, start));
}

/// Runs `write` on the block, macro or include at `span`, from where that lands.
pub fn landing(page: &mut Emitter, span: Span, write: impl FnOnce(&mut Emitter)) {
    let module = current_module(page);
    let Some(placing) = &mut page.placing else { return write(page) };
    let entry = match placing.plan_at(&module, span).map_or_else(|| Ok(Place::default()), |plan| plan.landing(span)) {
        Ok(entry) => entry,
        Err(error) => return report(page, error, span),
    };
    let outer = (std::mem::replace(&mut placing.entry, entry), placing.exit.take());
    write(page);
    let Some(placing) = &mut page.placing else { return };
    let (entry, exit) = (std::mem::replace(&mut placing.entry, outer.0), std::mem::replace(&mut placing.exit, outer.1));
    if let Err(error) = placing.after_call(&module, span, exit.unwrap_or(entry)) {
        report(page, error, span);
    }
}

/// The steps for the value at `span`, unless a fault comes first.
pub fn steps_at(page: &mut Emitter, span: Span) -> Option<Vec<Step>> {
    let module = current_module(page);
    let Some(plan) = page.placing.as_mut().and_then(|placing| placing.plan_at(&module, span)) else {
        return Some(vec![Step::Html]);
    };
    plan.steps(span).map(<[Step]>::to_vec).map_err(|error| report(page, error, span)).ok()
}

/// Notes that the current call runs the code for `key`, which is not written again.
pub(super) fn reusing(page: &mut Emitter, key: &Key) {
    if let Some(placing) = &mut page.placing {
        let exit = placing.ending(key, &key.1).clone();
        placing.end_in(exit);
    }
}

/// Notes that the current call may print nothing, or something that ends where it starts.
pub(super) fn may_stay(page: &mut Emitter) {
    page.placing.iter_mut().for_each(|placing| placing.end_in(placing.entry.clone()));
}

/// Notes that the current call is left to the interpreter, which starts and ends between tags.
pub(super) fn handing_over(page: &mut Emitter, span: Span) {
    match expect_text(page, "a template that is left to the interpreter") {
        Ok(()) => may_stay(page),
        Err(error) => report(page, error, span),
    }
}

/// Fails where an `include` has turned out to print a template struct, unless that is between tags.
pub(super) fn after_embedding(page: &mut Emitter, was_template: &Code, span: Span) {
    let Err(error) = expect_text(page, "a template struct") else { return may_stay(page) };
    let fail = |page: &mut Emitter| page.cx.error_unless(Mode::Certain, error, span);
    select(page, &Val::Bool(was_template.clone()), span, fail, |_| Val::NULL);
}

fn expect_text(page: &Emitter, what: &str) -> Result<()> {
    page.placing.iter().try_for_each(|placing| placing.entry.expect_text(what))
}

fn current_module(page: &Emitter) -> Arc<Module> {
    Arc::clone(&page.location().template.module)
}

/// A computed name may mean templates that are never meant for this place, so their faults wait for a render.
fn report(page: &mut Emitter, error: Error, span: Span) {
    page.cx.error_unless(Mode::Guessed, error, span);
}
