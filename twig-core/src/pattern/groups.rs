//! Where a pattern matches, and what its groups capture.

use std::ops::Range;

use fancy_regex::RuntimeError;

use super::{BACKTRACK_LIMITS, cached, too_much_backtracking};
use crate::Result;

/// What each match costs besides its groups, and for how many bytes that it may read again it costs one more step.
const STEPS_PER_MATCH: usize = 8;
const BYTES_PER_STEP: usize = 512;

/// The matches of a pattern.
#[derive(Debug)]
pub struct Matches {
    /// The name of each group, if it has one. The first group is the whole match.
    pub names: Vec<Option<String>>,
    /// For each match, the bytes of each group that took part.
    pub found: Vec<Vec<Option<Range<usize>>>>,
}

/// The first `most` matches of `source` in `subject`, from the byte `start` on. `work` is asked before each costly step.
pub fn find(
    source: &str,
    subject: &str,
    start: usize,
    most: usize,
    work: &dyn Fn(usize) -> Result<()>,
) -> Result<Matches> {
    let pattern = cached(source)?;
    let (mut found, mut at, mut tier) = (Vec::new(), start, 0);
    work(pattern.cost.of_match(subject.len(), BACKTRACK_LIMITS[tier]))?;
    while at <= subject.len() && found.len() < most {
        let groups: Vec<_> = match pattern.regex(tier, work)?.captures_from_pos(subject, at) {
            Ok(Some(groups)) => groups.iter().map(|group| group.map(|group| group.range())).collect(),
            Ok(None) => break,
            Err(fancy_regex::Error::RuntimeError(RuntimeError::BacktrackLimitExceeded)) => {
                tier += 1;
                work(
                    pattern
                        .cost
                        .of_match(subject.len(), *BACKTRACK_LIMITS.get(tier).ok_or_else(too_much_backtracking)?),
                )?;
                continue;
            }
            Err(_) => return Err(too_much_backtracking()),
        };
        let again = pattern.cost.of_match(subject.len() - at, 0) / BYTES_PER_STEP + BACKTRACK_LIMITS[tier] / 64;
        work(STEPS_PER_MATCH * groups.len() + again)?;
        let Some(Some(whole)) = groups.first().cloned() else { break };
        let next = subject[whole.end..].chars().next().map_or(1, char::len_utf8);
        at = if whole.end > whole.start.max(at) { whole.end } else { whole.end + next };
        found.push(groups);
    }
    let names = pattern.regex(tier, work)?.capture_names().map(|name| name.map(str::to_owned)).collect();
    Ok(Matches { names, found })
}
