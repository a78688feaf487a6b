//! Where in a page the output stands.

use std::sync::Arc;

use super::html::{self, Html};
use super::state::{Follow, Hazard, Printed};
use crate::{Error, Result, Span};

/// How many states a place may have. Real pages need a handful.
pub(super) const MAX_STATES: usize = 128;

/// Every state that a browser may be in at one point of a page. The default is between tags.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place(Option<Arc<[State]>>);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub html: Html,
    /// The value for which it still matters what follows.
    waiting: Option<Waiting>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Waiting {
    Here(Span),
    /// In another body, or before a call, so that its escaping can no longer be changed.
    Elsewhere,
}

/// What has followed which value.
pub(super) type Followed = Vec<(Waiting, Follow)>;

/// A [`Place`] that is being moved on.
#[derive(Clone, Debug, Default)]
pub(super) struct States(Vec<State>);

impl Place {
    pub(super) fn states(&self) -> States {
        States(self.0.as_deref().map_or_else(|| vec![State::default()], <[State]>::to_vec))
    }

    /// Either of the two.
    #[must_use]
    pub fn or(&self, other: &Self) -> Self {
        let mut states = self.states();
        states.add(&other.states());
        states.place()
    }

    /// Whether `other` has no state that this lacks.
    pub fn covers(&self, other: &Self) -> bool {
        self == other || self.states().covers(&other.states())
    }

    /// The place after output that is not followed, such as that of a template which is not HTML.
    #[must_use]
    pub fn after_trusted(&self) -> Self {
        self.states().after(Printed::Trusted, None, &mut Vec::new()).place()
    }

    /// Whether it is between tags.
    pub fn is_text(&self) -> bool {
        self.0.as_deref().unwrap_or_default().iter().all(|state| state.html.is_text())
    }

    /// Checks that `what`, which was escaped for no other place, lands between tags.
    pub fn expect_text(&self, what: &str) -> Result<()> {
        if self.is_text() {
            return Ok(());
        }
        let error = Error::syntax(format!("{what} can only be printed between tags, but is in {}", self.describe()));
        Err(error.with_help("capture it with `set`, and print the variable"))
    }

    /// Checks that `what`, which will be trusted between tags, ends there.
    pub fn expect_closed(&self, what: &str) -> Result<()> {
        if self.is_text() {
            return Ok(());
        }
        let error = Error::syntax(format!("{what} has to end between tags, but ends in {}", self.describe()));
        Err(error.with_help("close what it opens, or write a `<` that is only text as `&lt;`"))
    }

    fn describe(&self) -> String {
        self.states().describe()
    }
}

impl FromIterator<State> for States {
    fn from_iter<I: IntoIterator<Item = State>>(all: I) -> Self {
        let mut states = Vec::new();
        for state in all {
            // One too many is kept, to tell that there were more.
            if states.len() <= MAX_STATES && !states.contains(&state) {
                states.push(state);
            }
        }
        Self(states)
    }
}

impl States {
    pub fn start() -> Self {
        Place::default().states()
    }

    pub fn as_slice(&self) -> &[State] {
        &self.0
    }

    /// The place as another body sees it.
    pub fn place(&self) -> Place {
        let forget = |state: &State| State { waiting: state.waiting.map(|_| Waiting::Elsewhere), ..state.clone() };
        let Self(states) = self.0.iter().map(forget).collect();
        Place((states != [State::default()]).then(|| states.into()))
    }

    pub fn add(&mut self, other: &Self) {
        *self = std::mem::take(&mut self.0).into_iter().chain(other.0.iter().cloned()).collect();
    }

    pub fn covers(&self, other: &Self) -> bool {
        other.0.iter().all(|state| self.0.contains(state))
    }

    pub fn read(&mut self, text: &str, followed: &mut Followed) {
        let mut follows = Vec::new();
        for state in &mut self.0 {
            for c in text.chars() {
                state.html.read(c, &mut follows);
                if let Some(waiting) = state.waiting {
                    followed.extend(follows.iter().map(|follow| (waiting, follow.clone())));
                    state.waiting = state.html.awaits().then_some(waiting);
                }
                follows.clear();
            }
        }
        *self = std::mem::take(&mut self.0).into_iter().collect();
    }

    /// The states after a print. `site` is where it stands, if its escaping may depend on what follows.
    pub fn after(&self, printed: Printed, site: Option<Span>, followed: &mut Followed) -> Self {
        let mut states = Vec::new();
        for state in &self.0 {
            let mut follows = Vec::new();
            let waiting = site.map(Waiting::Here).or(state.waiting);
            let next = state.html.after(printed, &mut follows).into_iter();
            states.extend(next.map(|html| State { waiting: waiting.filter(|_| html.awaits()), html }));
            followed.extend(follows.into_iter().filter_map(|follow| Some((state.waiting?, follow))));
        }
        states.into_iter().collect()
    }

    /// Whether two branches that end here and in `other` differ harmlessly, if at all.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let kinds = |states: &Self| {
            let lone_angle = states.0.iter().any(|state| state.html.is_after_angle()).then(|| html::TEXT.to_owned());
            states.0.iter().map(|state| state.html.describe()).chain(lone_angle).collect::<Vec<_>>()
        };
        self.covers(other) || {
            let own = kinds(self);
            kinds(other).iter().any(|kind| own.contains(kind))
        }
    }

    pub fn describe(&self) -> String {
        let mut kinds: Vec<_> = self.0.iter().map(|state| state.html.describe()).collect();
        kinds.sort();
        kinds.dedup();
        kinds.join(" or ")
    }

    pub fn hazard(&self) -> Option<Hazard> {
        self.0.iter().find_map(|state| state.html.hazard())
    }
}
