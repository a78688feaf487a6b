//! The escaping of one body, from one place.

use std::sync::Arc;

use super::place::Place;
use super::state::Hazard;
use super::steps;
use super::walker::{Site, Walker, What, key};
use crate::analyze::ir::Stmt;
use crate::analyze::walk::Walk;
use crate::contextual::Step;
use crate::{Error, Result, Source, Span};

/// What a [`Plan`] starts from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Given {
    /// Where the body lands.
    pub entry: Place,
    /// The calls that are known to end somewhere else than they land, and where.
    pub(super) exits: Vec<(Span, Place)>,
}

impl From<Place> for Given {
    fn from(entry: Place) -> Self {
        Self { entry, exits: Vec::new() }
    }
}

/// How each value of a body is escaped, and where each of its calls lands. Prints go by the span of their expression.
///
/// A fault comes out only when something after it is asked for, since a call before it may yet end somewhere that
/// clears it up.
#[derive(Debug)]
pub struct Plan {
    given: Given,
    /// In the order of the text.
    pub(super) sites: Vec<(Site, Option<Hazard>)>,
    pub(super) exit: Place,
    source: Arc<Source>,
    pub(super) faults: Vec<(Error, Option<Span>)>,
    work: usize,
}

impl Plan {
    /// Analyses `body`, which is part of `source`.
    pub fn new(body: &[Stmt], source: &Arc<Source>, given: Given) -> Self {
        let mut walker = Walker::new(&given, source.text().len());
        walker.body(body);
        let Walker { here, drafts, mut faults, work, .. } = walker;
        let mut sites = Vec::with_capacity(drafts.len());
        for mut draft in drafts.into_values() {
            if let What::Value(steps) = &mut draft.site.what {
                if let Err(error) = steps::before(steps, &draft.follows) {
                    faults.push((error, Some(draft.site.span)));
                    draft.site.is_sound = false;
                }
                steps::shorten(steps);
            }
            sites.push((draft.site, draft.hazard));
        }
        Self { given, sites, exit: here.place(), source: Arc::clone(source), faults, work }
    }

    /// What it starts from.
    pub fn given(&self) -> &Given {
        &self.given
    }

    fn find(&self, span: Span) -> Option<&(Site, Option<Hazard>)> {
        self.sites.binary_search_by_key(&key(span), |(site, _)| key(site.span)).ok().map(|at| &self.sites[at])
    }

    /// What is known of the print at `span`, unless a fault comes first.
    fn sound(&self, span: Span) -> Result<Option<&What>> {
        match self.find(span) {
            Some((site, _)) if site.is_sound => Ok(Some(&site.what)),
            Some(_) => self.faults().next().map_or(Ok(None), Err),
            None => Ok(None),
        }
    }

    /// The steps for the value at `span`.
    pub fn steps(&self, span: Span) -> Result<&[Step]> {
        match self.sound(span)? {
            Some(What::Value(steps)) => Ok(steps),
            _ => Err(self.faults().next().unwrap_or_else(|| Error::syntax("where this value lands is not known"))),
        }
    }

    /// Where the block, macro or include at `span` starts. One that is not printed but used starts between tags.
    pub fn landing(&self, span: Span) -> Result<Place> {
        Ok(if let Some(What::Call(entry, _)) = self.sound(span)? { entry.clone() } else { Place::default() })
    }

    /// Takes note that the call at `span` ended in `exit`. If this plan did not reckon with that, it gives what the
    /// plan for the rest of the body starts from.
    pub fn after_call(&self, span: Span, exit: &Place) -> Result<Option<Given>> {
        let Some(What::Call(_, expected)) = self.sound(span)? else {
            let closed = exit.expect_closed("output that is used as a value");
            return closed.map(|()| None).map_err(|error| error.at(&self.source, span));
        };
        if expected.covers(exit) {
            return Ok(None);
        }
        let mut given = self.given.clone();
        match given.exits.iter_mut().find(|(call, _)| *call == span) {
            Some((_, known)) => *known = known.or(exit),
            None => given.exits.push((span, exit.clone())),
        }
        Ok(Some(given))
    }

    /// Where the body ends.
    pub fn exit(&self) -> Result<Place> {
        self.faults().next().map_or_else(|| Ok(self.exit.clone()), Err)
    }

    /// Whether the print at `span` is carried out the same under both plans.
    pub fn agrees_at(&self, other: &Self, span: Span) -> bool {
        match [self, other].map(|plan| plan.find(span).map(|(site, _)| &site.what)) {
            [Some(What::Value(one)), Some(What::Value(other))] => one == other,
            [Some(What::Call(one, _)), Some(What::Call(other, _))] => one == other,
            _ => true,
        }
    }

    /// Every fault. One that has no place belongs to whatever prints the body.
    pub fn faults(&self) -> impl Iterator<Item = Error> {
        self.faults.iter().map(|(fault, span)| {
            let error = fault.remarks().fold(Error::syntax(fault.message()), |error, (label, text)| {
                if label == "help" { error.with_help(text) } else { error.with_note(text) }
            });
            match span {
                Some(span) => error.at(&self.source, *span),
                None => error,
            }
        })
    }

    /// Why escaping for HTML would not do for the value at `span`.
    pub fn hazard(&self, span: Span) -> Option<Hazard> {
        self.find(span)?.1
    }

    /// What it took to make: about one step for each byte that was read.
    pub fn work(&self) -> usize {
        self.work
    }
}
