//! Makes one list of steps for a value out of those that each state of its place asks for.

use super::place::States;
use super::state::Follow;
use crate::contextual::{Prior, Step};
use crate::{Error, Result, Strategy};

/// The steps for a value of which nothing is known.
pub(super) fn for_place(place: &States) -> Result<Vec<Step>> {
    let mut merged: Option<Vec<Step>> = None;
    for state in place.as_slice() {
        let steps = state.html.steps().map_err(|refusal| {
            Error::syntax(format!("a value cannot be printed {}", refusal.place)).with_help(refusal.help)
        })?;
        merged = Some(match merged {
            Some(merged) => merge(&merged, &steps).ok_or_else(|| uncertain(place))?,
            None => steps,
        });
    }
    Ok(merged.unwrap_or_default())
}

fn uncertain(place: &States) -> Error {
    Error::syntax("how this value has to be escaped depends on what was printed before it")
        .with_note(format!("it lands in {}", place.describe()))
        .with_help("print it inside each branch, or end the branches before the attribute or statement that it is in")
}

/// Steps that are right wherever one of the two lists is.
fn merge(mut first: &[Step], mut second: &[Step]) -> Option<Vec<Step>> {
    const URL: Step = Step::Escape(Strategy::Url);
    let mut merged = Vec::new();
    loop {
        let step = match (first.first(), second.first()) {
            (None, None) => return Some(merged),
            // A whole link would not survive the escaping for a query.
            (Some(Step::Link { .. }), Some(&URL)) | (Some(&URL), Some(Step::Link { .. })) => return None,
            (Some(one), Some(other)) => both(one, other),
            _ => None,
        };
        if let Some(step) = step {
            merged.push(step);
            (first, second) = (&first[1..], &second[1..]);
        } else {
            let alone = |steps: &mut &[Step]| {
                let step = needless_elsewhere(steps.first()?)?;
                *steps = &steps[1..];
                Some(step)
            };
            merged.push(alone(&mut first).or_else(|| alone(&mut second))?);
        }
    }
}

/// A step that does the work of two.
fn both(one: &Step, other: &Step) -> Option<Step> {
    Some(match (one, other) {
        _ if one == other => one.clone(),
        (Step::Html, Step::Inert) | (Step::Inert, Step::Html) => Step::Inert,
        (Step::Link { .. }, Step::Link { .. }) => {
            Step::Link { prior: Prior::Unknown, before: "".into(), until_colon: None }
        }
        (Step::Quotes { .. }, Step::Quotes { .. }) => Step::Quotes { prior: Prior::Unknown, last: false },
        _ => return None,
    })
}

/// `step` as it is done where only some states ask for it, if it does no harm in the others.
fn needless_elsewhere(step: &Step) -> Option<Step> {
    match step {
        Step::Quotes { .. } => Some(Step::Quotes { prior: Prior::Unknown, last: false }),
        Step::Link { .. } | Step::Links | Step::Name { .. } | Step::Escape(Strategy::Url) => Some(step.clone()),
        Step::Pattern | Step::AfterAmpersand => Some(step.clone()),
        _ => None,
    }
}

/// Fits `steps` to what may follow the value.
pub(super) fn before(steps: &mut [Step], follows: &[Follow]) -> Result<()> {
    let has = |follow| follows.contains(&follow);
    let colons: Vec<_> =
        follows.iter().filter_map(|follow| if let Follow::Colon(text) = follow { Some(text) } else { None }).collect();
    for step in steps {
        match (step, &colons[..]) {
            (Step::Name { continued, required, .. }, _) => {
                *continued = has(Follow::More);
                *required |= has(Follow::Equals);
            }
            (Step::Link { until_colon, .. }, [text]) => *until_colon = Some(String::clone(text).into()),
            (Step::Link { .. } | Step::Links, [text, ..]) => {
                return Err(unforeseen(&Follow::Colon(String::clone(text))));
            }
            (Step::Quotes { .. }, _) if has(Follow::Quote) => return Err(unforeseen(&Follow::Quote)),
            (Step::Quotes { prior, last }, _) if has(Follow::Space) => {
                if has(Follow::More) || *prior == Prior::Unknown {
                    return Err(unforeseen(&Follow::Space));
                }
                *last = true;
            }
            _ => {}
        }
    }
    Ok(())
}

/// The error for a value that cannot be fitted to what follows it.
pub(super) fn unforeseen(follow: &Follow) -> Error {
    let (message, help) = match follow {
        Follow::Colon(_) => (
            "a value here may become the scheme of a URL, and cannot be checked as one",
            "print the start of the URL as one value, as in `{{ scheme ~ '://' ~ host }}`",
        ),
        Follow::Space | Follow::Quote => {
            ("an attribute here may be left empty, and has no quotes", "put quotes around its value")
        }
        Follow::More | Follow::Equals => (
            "a computed name or an unquoted attribute here goes on in another block, macro or template",
            "keep the whole attribute in one of them, or put a space between the two",
        ),
    };
    Error::syntax(message).with_help(help)
}

/// Drops the steps that would change nothing.
pub(super) fn shorten(steps: &mut Vec<Step>) {
    steps.dedup_by(|step, earlier| {
        *step == Step::Inert
            && matches!(earlier, Step::Css | Step::Escape(Strategy::Js | Strategy::Css | Strategy::Url))
    });
    if let [.., Step::Quotes { prior: Prior::Unknown, .. }] = steps[..] {
        steps.pop();
    }
}
