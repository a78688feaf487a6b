//! Compiles `match`.

use super::code::{Expr, SlotId, Stmt};
use super::{BYTES_PER_STEP, Compiler};
use crate::Result;
use crate::analyze::ir::{self, Fields, Literal, Name, Pattern, PatternKind};

pub(crate) struct Match {
    pub value: Expr,
    pub arms: Vec<Arm>,
    /// Whether a pattern asks for an `Option` inside `Some`. serde writes `Some(None)` as it writes `None`.
    pub nests_options: bool,
}

pub(crate) struct Arm {
    pub pattern: Pattern,
    /// The slot of each name that the pattern binds, sorted by name.
    pub bindings: Vec<(Name, SlotId)>,
    pub guard: Option<Expr>,
    pub body: Vec<Stmt>,
}

impl Compiler<'_> {
    pub(super) fn matching(&mut self, tag: &ir::Match) -> Result<Match> {
        Ok(Match {
            value: self.expression(&tag.value)?,
            arms: tag.arms.iter().map(|arm| self.arm(arm)).collect::<Result<_>>()?,
            nests_options: tag.arms.iter().any(|arm| nests_options(&arm.pattern, false)),
        })
    }

    fn arm(&mut self, arm: &ir::Arm) -> Result<Arm> {
        self.nodes += cost(&arm.pattern);
        let mut names: Vec<_> = arm.pattern.bindings().into_iter().map(|(name, _)| name).collect();
        names.sort_unstable();
        let outer_names = self.unit.locals.len();
        self.unit.locals.extend(names.iter().copied().cloned());
        let bindings = names.into_iter().map(|name| (name.clone(), self.unit.assigned(name))).collect();
        let (guard, body) = (self.optional(arm.guard.as_ref())?, self.statements(&arm.body)?);
        self.unit.locals.truncate(outer_names);
        Ok(Arm { pattern: arm.pattern.clone(), bindings, guard, body })
    }
}

/// The work that the sandbox charges for trying `pattern`.
fn cost(pattern: &Pattern) -> usize {
    let text = match &pattern.kind {
        PatternKind::Binding(text) | PatternKind::Literal(Literal::Text(text)) => text.len(),
        PatternKind::Variant(variant) => match &variant.fields {
            Fields::Named { fields, .. } => fields.iter().map(|(name, _)| name.text.len()).sum(),
            Fields::Unit | Fields::Tuple(_) => 0,
        }
        .saturating_add(16 * variant.name.text.len()),
        PatternKind::Any | PatternKind::Literal(_) | PatternKind::Sequence(_) | PatternKind::Alternatives(_) => 0,
    };
    1 + text / BYTES_PER_STEP + pattern.children().into_iter().map(cost).sum::<usize>()
}

fn nests_options(pattern: &Pattern, is_in_some: bool) -> bool {
    let is_option = matches!(&pattern.kind, PatternKind::Variant(variant) if variant.is_of_option());
    let passes_on = is_option || is_in_some && matches!(pattern.kind, PatternKind::Alternatives(_));
    is_option && is_in_some || pattern.children().into_iter().any(|child| nests_options(child, passes_on))
}
