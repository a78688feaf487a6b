//! What a pattern can cost. The engine bounds each of its automata and its backtracking, but not their sum.

use std::collections::HashSet;

use fancy_regex::{Assertion, Expr};

/// About how many states a class such as `\w` has in Unicode mode.
const UNICODE_CLASS_STATES: usize = 1000;

/// How many times the engine copies a group that calls itself.
const RECURSION_COPIES: usize = 20;

/// An estimate for one pattern.
#[derive(Clone, Copy)]
pub(super) struct Cost {
    /// The states of all its automata.
    pub states: usize,
    /// How deep its tree can be, once calls to groups are expanded.
    pub depth: usize,
    /// Whether one step of the backtracking engine can read all the rest of the text.
    pub rescans: bool,
}

impl Cost {
    pub fn of(pattern: &Expr, unicode: bool) -> Self {
        let mut called = HashSet::new();
        let depth = depth(pattern, &mut called) * (1 + called.len() * RECURSION_COPIES);
        let is_unbounded = |expr: &Expr| matches!(expr, Expr::Repeat { hi: 1000.., .. });
        let rescans = pattern.has_descendant_or_self(backtracks) && pattern.has_descendant_or_self(is_unbounded);
        Self { states: states(pattern, unicode), depth, rescans }
    }
}

fn states(expr: &Expr, unicode: bool) -> usize {
    let inside = expr.children_iter().map(|child| states(child, unicode)).fold(1, usize::saturating_add);
    match expr {
        Expr::Repeat { lo, hi: usize::MAX, .. } => inside.saturating_mul(lo.saturating_add(1)),
        Expr::Repeat { hi, .. } => inside.saturating_mul(*hi),
        Expr::Delegate { inner, .. } if unicode && is_wide(inner) => UNICODE_CLASS_STATES,
        Expr::Delegate { inner, .. } => 1 + inner.len() / 4,
        _ => inside,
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
