//! What a pattern can cost. The engine bounds each of its automata and its backtracking, but not their sum.

use std::collections::HashSet;

use fancy_regex::{Assertion, Expr};

/// About how many states a class such as `\w` has in Unicode mode.
const UNICODE_CLASS_STATES: usize = 1000;

/// How many times the engine copies a group that calls itself.
const RECURSION_COPIES: usize = 20;

/// The most choices and places of a narrow pattern. Each choice can double the combinations.
const NARROW_CHOICES: usize = 12;
const NARROW_PLACES: usize = 2000;

/// For how many places of a wide pattern one byte of text counts as a step of work.
const PLACES_PER_STEP: usize = 4;

/// What counts as one step where the text is read again: bytes for a narrow pattern, and places for a wide one. They
/// are high, since a match seldom reads as much again as it could.
const RESCANNED_PER_STEP: usize = 512;
const RESCANNED_PLACES_PER_STEP: usize = 32;

/// An estimate for one pattern.
#[derive(Clone, Copy)]
pub(super) struct Cost {
    /// The states of all its automata.
    pub states: usize,
    /// How deep its tree can be, once calls to groups are expanded.
    pub depth: usize,
    /// How far one step of the backtracking engine can read. It is 0 where that is too little to count.
    reach: usize,
    /// In how many places of the pattern a match can stand at once. It is 0 for a pattern that is narrow enough for
    /// the engine to remember each combination of them, which makes a byte cost one look-up.
    width: usize,
}

impl Cost {
    pub fn of(pattern: &Expr, unicode: bool) -> Self {
        let mut called = HashSet::new();
        let depth = depth(pattern, &mut called) * (1 + called.len() * RECURSION_COPIES);
        let is_unbounded = |expr: &Expr| matches!(expr, Expr::Repeat { hi: 1000.., .. });
        let copies = 1 + called.len() * RECURSION_COPIES;
        let places =
            written_out(pattern, &|expr| usize::from(expr.children_iter().next().is_none())).saturating_mul(copies);
        let choices = written_out(pattern, &|expr| usize::from(is_choice(expr))).saturating_mul(copies);
        let width = if choices > NARROW_CHOICES || places > NARROW_PLACES { places.min(1 << 24) } else { 0 };
        let reach = match (pattern.has_descendant_or_self(backtracks), pattern.has_descendant_or_self(is_unbounded)) {
            (false, _) => 0,
            (true, false) => width,
            (true, true) => usize::MAX,
        };
        Self { states: written_out(pattern, &|expr| states(expr, unicode)), depth, reach, width }
    }

    /// The most steps of work that a match on `length` bytes can take, if it may backtrack `limit` times.
    pub fn of_match(&self, length: usize, limit: usize) -> usize {
        let once = length.saturating_mul(1 + self.width / PLACES_PER_STEP);
        let read_again = (limit + length).saturating_mul(length.min(self.reach));
        let again = read_again.saturating_mul(1 + self.width * (RESCANNED_PER_STEP / RESCANNED_PLACES_PER_STEP));
        once.saturating_add(limit / 4).saturating_add(again / RESCANNED_PER_STEP)
    }
}

/// The sum of `weight` over the tree, with each repeat written out.
fn written_out(expr: &Expr, weight: &dyn Fn(&Expr) -> usize) -> usize {
    let sum = expr.children_iter().map(|child| written_out(child, weight)).fold(weight(expr), usize::saturating_add);
    match expr {
        Expr::Repeat { lo, hi: usize::MAX, .. } => sum.saturating_mul((*lo).max(1)),
        Expr::Repeat { hi, .. } => sum.saturating_mul(*hi),
        _ => sum,
    }
}

/// Whether `expr` can go on in more than one way.
fn is_choice(expr: &Expr) -> bool {
    matches!(expr, Expr::Any { .. } | Expr::Delegate { .. } | Expr::Alt(_) | Expr::Repeat { lo: 0, hi: 1, .. })
}

fn states(expr: &Expr, unicode: bool) -> usize {
    match expr {
        Expr::Delegate { inner, .. } if unicode && is_wide(inner) => UNICODE_CLASS_STATES,
        Expr::Delegate { inner, .. } => 1 + inner.len() / 4,
        _ => 1,
    }
}

fn is_wide(class: &str) -> bool {
    [r"\w", r"\W", r"\p", r"\P"].iter().any(|name| class.contains(name))
}

fn depth(expr: &Expr, called: &mut HashSet<usize>) -> usize {
    if let Expr::SubroutineCall(group) = expr {
        called.insert(*group);
    }
    1 + expr.children_iter().map(|child| depth(child, called)).max().unwrap_or(0)
}

/// Whether `expr` is beyond a plain automaton.
fn backtracks(expr: &Expr) -> bool {
    use Expr::{Alt, Any, Concat, Delegate, Empty, Group, Literal, LiteralBytes, Repeat};
    match expr {
        Expr::Assertion(assertion) => matches!(assertion, Assertion::WordBoundary | Assertion::NotWordBoundary),
        Empty | Any { .. } | Literal { .. } | LiteralBytes { .. } | Delegate { .. } => false,
        Concat(_) | Alt(_) | Group(_) | Repeat { .. } => false,
        _ => true,
    }
}
