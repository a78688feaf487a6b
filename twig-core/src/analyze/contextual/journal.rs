//! Tells whether code that was compiled for one text of a page still escapes rightly for another.
//!
//! The derive writes down each plan that it makes, as numbers. A state is written as its position among those that
//! the earlier plans gave, so reloading can make the same plans from the new text, and compare them.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::Part;
use super::place::{Place, State, States};
use super::plan::{Given, Plan};
use super::walker::What;
use crate::analyze::ir::{Expr, ExprKind, Module, Stmt, Target};
use crate::analyze::walk::{Walk, walk_expr};

/// The plans of one page.
#[derive(Debug)]
pub struct Journal {
    seen: Vec<State>,
    numbers: Vec<u64>,
}

impl Journal {
    /// Writes down `plans`, each with the address of its body. One that is in none of `files` cannot be edited.
    pub fn of<'p>(files: &[Option<&Module>], plans: impl Iterator<Item = (usize, &'p Plan)>) -> Vec<u64> {
        let mut positions = HashMap::new();
        for (file, module) in files.iter().enumerate() {
            let addresses = module.iter().flat_map(|module| bodies(module)).map(|body| std::ptr::from_ref(body).addr());
            positions.extend(addresses.enumerate().map(|(body, address)| (address, (file, body))));
        }
        let mut journal = Self::new();
        journal.numbers.push(version(files));
        for (address, plan) in plans {
            positions.get(&address).inspect(|(file, body)| journal.add(*file, *body, plan));
        }
        journal.numbers
    }

    /// Whether each plan that [`of`](Self::of) wrote down comes out the same for these versions of its files.
    pub fn still_holds(numbers: &[u64], files: &[Option<&Module>]) -> bool {
        let (mut journal, mut numbers) = (Self::new(), numbers.iter());
        if numbers.next() == Some(&version(files)) {
            return true;
        }
        while numbers.len() > 0 {
            if journal.replay(&mut numbers, files).is_none() {
                return false;
            }
        }
        true
    }

    fn new() -> Self {
        Self { seen: vec![State::default()], numbers: Vec::new() }
    }

    /// Writes down `plan`, which is for this one of the [`bodies`] of this file.
    fn add(&mut self, file: usize, body: usize, plan: &Plan) {
        self.numbers.extend([file as u64, body as u64]);
        self.write(&plan.given().entry);
        self.numbers.push(plan.given().exits.len() as u64);
        for (span, exit) in &plan.given().exits {
            let position = plan.sites.iter().position(|(site, _)| site.span == *span);
            self.numbers.push(position.map_or(u64::MAX, |position| position as u64));
            self.write(exit);
        }
        let digest = self.digest(plan);
        self.numbers.push(digest);
    }

    fn see(&mut self, place: &Place) {
        for place in [place, &place.after_trusted()] {
            for state in place.states().as_slice() {
                if !self.seen.contains(state) {
                    self.seen.push(state.clone());
                }
            }
        }
    }

    /// A state that no plan here gave is written as one that cannot be read, so that no edit passes.
    fn write(&mut self, place: &Place) {
        let states = place.states();
        self.numbers.push(states.as_slice().len() as u64);
        let positions = states.as_slice().iter().map(|state| self.seen.iter().position(|seen| seen == state));
        self.numbers.extend(positions.map(|position| position.map_or(u64::MAX, |position| position as u64)));
    }

    fn read(&self, next: &mut impl FnMut() -> Option<usize>) -> Option<Place> {
        let states: Option<States> = (0..next()?).map(|_| self.seen.get(next()?).cloned()).collect();
        Some(states?.place())
    }

    /// Sums up all that a back end takes from `plan`.
    fn digest(&mut self, plan: &Plan) -> u64 {
        let mut hasher = DefaultHasher::new();
        let mut places = vec![&plan.exit];
        for (site, _) in &plan.sites {
            match &site.what {
                What::Value(steps) => steps.hash(&mut hasher),
                What::Call(entry, exit) => places.extend([entry, exit]),
                What::Chosen => {}
            }
        }
        for place in places {
            place.states().as_slice().hash(&mut hasher);
            self.see(place);
        }
        plan.faults.len().hash(&mut hasher);
        hasher.finish()
    }

    fn replay(&mut self, numbers: &mut std::slice::Iter<u64>, files: &[Option<&Module>]) -> Option<()> {
        let next = &mut || usize::try_from(*numbers.next()?).ok();
        let module = (*files.get(next()?)?)?;
        let (body, source) = (*bodies(module).get(next()?)?, &module.source);
        let mut given = Given::from(self.read(next)?);
        let mut plan = Plan::new(body, source, given.clone());
        for _ in 0..next()? {
            given.exits.push((plan.sites.get(next()?)?.0.span, self.read(next)?));
        }
        if !given.exits.is_empty() {
            plan = Plan::new(body, source, given);
        }
        (self.digest(&plan) == *numbers.next()?).then_some(())
    }
}

/// Sums up the text of `files`.
fn version(files: &[Option<&Module>]) -> u64 {
    let mut hasher = DefaultHasher::new();
    files.iter().flatten().for_each(|module| module.source.text().hash(&mut hasher));
    hasher.finish()
}

/// Each body of `module` and of its `embed`s that gets a plan of its own.
fn bodies(module: &Module) -> Vec<&Vec<Stmt>> {
    struct Bodies<'m>(Vec<&'m Vec<Stmt>>);
    impl<'m> Walk<'m> for Bodies<'m> {
        fn expr(&mut self, expr: &'m Expr) {
            if let ExprKind::Include(include) = &expr.kind
                && let Target::Embedded(embedded) = &include.target
            {
                self.0.extend(bodies(embedded));
            }
            walk_expr(self, expr);
        }
    }
    let mut embedded = Bodies(Vec::new());
    let own: Vec<_> = Part::all(module).map(|part| part.of(module)).collect();
    own.iter().for_each(|body| embedded.body(body));
    [own, embedded.0].concat()
}
