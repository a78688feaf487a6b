//! Decides what is escaped, as PHP Twig does: from the form of an expression, and for each strategy.

use super::{Lowerer, Names};
use crate::analyze::contextual::{self, builtin_of};
use crate::analyze::ir::{Escape, Escaper, Expr, ExprKind, Literal, Name};
use crate::vocabulary::Returns;
use crate::{Error, Span, Strategy};

/// An expression, and what it needs no escaping for.
pub(super) struct Lowered {
    pub expr: Expr,
    pub safety: Safety,
}

/// The strategies that an expression needs no escaping for.
pub(super) enum Safety {
    Nothing,
    All,
    For(Vec<Name>),
    /// That of the two outcomes of `?:` or `??`.
    Branches(Box<(Safety, Safety)>),
}

impl Safety {
    /// The safety that a declaration lists.
    pub fn listed<S: AsRef<str>>(strategies: &[S]) -> Self {
        if strategies.iter().any(|strategy| strategy.as_ref() == "all") {
            return Self::All;
        }
        Self::For(strategies.iter().map(|strategy| strategy.as_ref().into()).collect())
    }

    /// What is left of it after a filter that preserves the safety for `strategies`.
    pub fn preserved(self, strategies: &[String]) -> Self {
        if strategies.iter().any(|strategy| strategy == "all") {
            return self;
        }
        Self::For(strategies.iter().filter(|strategy| self.covers(strategy)).map(|kept| kept.as_str().into()).collect())
    }

    pub fn covers(&self, strategy: &str) -> bool {
        match self {
            Self::Nothing => false,
            Self::All => true,
            Self::For(names) => names.iter().any(|name| {
                let builtins = || Strategy::named(name).zip(Strategy::named(strategy));
                **name == *strategy || builtins().is_some_and(|(own, wanted)| own.implies(wanted))
            }),
            Self::Branches(both) => both.0.covers(strategy) && both.1.covers(strategy),
        }
    }

    /// Whether some outcome, however deeply it is nested, needs no escaping for `strategy`.
    fn partly_covers(&self, strategy: &str) -> bool {
        let Self::Branches(both) = self else { return self.covers(strategy) };
        both.0.partly_covers(strategy) || both.1.partly_covers(strategy)
    }

    fn is_mixed(&self, strategy: &str) -> bool {
        self.partly_covers(strategy) && !self.covers(strategy)
    }
}

impl From<Expr> for Lowered {
    fn from(expr: Expr) -> Self {
        Self { expr, safety: Safety::Nothing }
    }
}

impl Lowered {
    pub fn trusted(expr: Expr) -> Self {
        Self { expr, safety: Safety::All }
    }

    /// The expression as it is printed. Where only some outcomes of a choice are safe, each is treated on its own.
    /// Unless `at_any_depth`, an inner choice counts as unsafe if any of its outcomes is.
    fn printed(self, escaper: Option<&Escaper>, at_any_depth: bool) -> Expr {
        let Some(escaper) = escaper else { return self.expr };
        if let Escaper::Contextual(_) = escaper {
            return self.placed();
        }
        let strategy = name_of(escaper);
        let is_mixed = self.safety.is_mixed(strategy);
        let (first, second) = match self.safety {
            Safety::Branches(both)
                if is_mixed && (at_any_depth || both.0.covers(strategy) || both.1.covers(strategy)) =>
            {
                *both
            }
            _ => return self.escaped(escaper),
        };
        let branch = |expr, safety| Self { expr, safety }.printed(Some(escaper), at_any_depth);
        let kind = match self.expr.kind {
            ExprKind::Conditional(condition, then, otherwise) => {
                ExprKind::Conditional(condition, Box::new(branch(*then, first)), Box::new(branch(*otherwise, second)))
            }
            ExprKind::Fallback(mut fallback) => {
                // Escaping keeps a value true, false or null, so an inner choice may do it before the test.
                if first.is_mixed(strategy) {
                    fallback.value = branch(fallback.value, first);
                } else {
                    fallback.escape = (!first.covers(strategy)).then(|| escaper.clone());
                }
                fallback.otherwise = branch(fallback.otherwise, second);
                ExprKind::Fallback(fallback)
            }
            _ => return Self::from(self.expr).escaped(escaper),
        };
        Expr { kind, span: self.expr.span }
    }

    /// The expression escaped as a whole, unless it is safe.
    pub fn escaped(self, escaper: &Escaper) -> Expr {
        if self.safety.covers(name_of(escaper)) || self.expr.is_never_text() {
            return self.expr;
        }
        let span = self.expr.span;
        let escape = Escape { value: self.expr, escaper: escaper.clone(), forced: false };
        Expr { kind: ExprKind::Escape(Box::new(escape)), span }
    }
}

/// Whether `value` is a nest of `a ? b : c` alone, none of whose outcomes is escaped already.
fn is_plain_choice(value: &Expr, safety: &Safety) -> bool {
    match (&value.kind, safety) {
        (ExprKind::Conditional(_, then, otherwise), Safety::Branches(both)) => {
            is_plain_choice(then, &both.0) && is_plain_choice(otherwise, &both.1)
        }
        (_, Safety::Branches(_)) => false,
        (_, Safety::For(strategies)) => strategies.is_empty(),
        (_, Safety::Nothing | Safety::All) => true,
    }
}

fn name_of(escaper: &Escaper) -> &str {
    match escaper {
        Escaper::Builtin(strategy) => strategy.name(),
        Escaper::Custom(name) => name,
        Escaper::Contextual(_) => contextual::NAME,
    }
}

impl Expr {
    /// Escaping leaves numbers and booleans alone, so it can be left out.
    pub(in crate::analyze) fn is_never_text(&self) -> bool {
        match &self.kind {
            ExprKind::Literal(literal) => !matches!(literal, Literal::Text(_)),
            ExprKind::Defined(_) | ExprKind::Not(_) | ExprKind::And(..) | ExprKind::Or(..) => true,
            _ => builtin_of(self).is_some_and(|builtin| {
                matches!(builtin.spec().returns, Returns::Bool | Returns::Int | Returns::Number)
            }),
        }
    }
}

impl Lowerer<'_> {
    /// `value` as it is printed here. Twig 3.15 looks only so far into nested choices. That stays where it escapes
    /// nothing twice and no `?:` or `??` takes part.
    pub(super) fn printed(&self, value: Lowered) -> Expr {
        let at_any_depth = self.has_newest_rules() || !is_plain_choice(&value.expr, &value.safety);
        value.printed(self.place.escaper.as_ref(), at_any_depth)
    }

    /// The escaper that templates call `name`.
    pub(super) fn escaper(&mut self, name: &str, span: Span) -> Escaper {
        if let Some(strategy) = self.options.vocabulary.strategy(name) {
            return Escaper::Builtin(strategy);
        }
        let customs = || self.options.vocabulary.escapers();
        if self.names == Names::LookedUp && !customs().any(|custom| custom == name) {
            let known: Vec<&str> =
                Strategy::ALL.into_iter().map(|known| -> &str { known.name() }).chain(customs()).collect();
            let error = Error::syntax(format!("unknown escaping strategy `{name}`"))
                .suggesting(name, known.iter().copied())
                .with_note(format!("the strategies are `{}`", known.join("`, `")));
            self.report(error, span);
        }
        Escaper::Custom(name.into())
    }
}
