//! Turns `=` inside an expression into statements that run before it, so that no expression of a back end assigns.
//!
//! `{{ a ~ (a = 2) }}` becomes `t = a`, `a = 2` and a print of `t ~ a`, where `t` is a hidden variable.

use std::collections::HashSet;
use std::mem;
use std::sync::Arc;

use super::access::accessed;
use super::operators::fallback;
use super::{Lowered, Lowerer, build};
use crate::analyze::ir::{Access, Attribute, Call, Callee, Entry, Expr, ExprKind, Literal, Name, Stmt, When};
use crate::analyze::scope;
use crate::syntax::ast::{self, Target};
use crate::vocabulary::Builtin;
use crate::{Error, Span};

/// How many steps the arrow functions of one expression may have. Each makes the tree deeper.
const MAX_STEPS_IN_ARROWS: usize = 40;

/// Something that must happen before the expression at hand is evaluated.
pub(super) enum Step {
    Set(Vec<(Name, Expr)>),
    /// A hidden variable that holds a boolean, with the steps for true and for false.
    If(Name, Span, Vec<Step>, Vec<Step>),
}

/// The assignments met in the statement at hand.
#[derive(Default)]
pub(super) struct Assignments {
    steps: Vec<Step>,
    /// The operands whose value a later assignment could change.
    early: HashSet<Span>,
    /// The assignments and early operands that have their steps, as some forms lower an operand twice.
    done: HashSet<(Span, bool)>,
    variables: usize,
    /// Inside an arrow function, how many steps it and those around it have had.
    steps_in_arrows: Option<usize>,
}

impl Assignments {
    pub fn of(template: &ast::Template) -> Self {
        Self { early: super::order::early_operands(template), ..Self::default() }
    }
}

impl Lowerer<'_> {
    /// Runs `lower`, and gives the steps that it needs instead of keeping them.
    pub(super) fn apart<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> (Vec<Step>, T) {
        let outer = mem::take(&mut self.assignments.steps);
        let lowered = lower(self);
        (mem::replace(&mut self.assignments.steps, outer), lowered)
    }

    /// Runs `lower`, which completes an expression whose first operand may decide that the others are not evaluated.
    pub(super) fn last_operands(&mut self, lower: impl FnOnce(&mut Self) -> Lowered) -> Lowered {
        let (steps, mut whole) = self.apart(lower);
        self.schedule(&mut whole.expr, Vec::new(), steps);
        whole
    }

    pub(super) fn keep_steps(&mut self, steps: Vec<Step>) {
        self.assignments.steps.extend(steps);
    }

    /// Whether the steps for this assignment or early operand are still to be made.
    fn is_due(&mut self, written: Span, is_assignment: bool) -> bool {
        self.assignments.done.insert((written, is_assignment)) || !self.copies.active
    }

    /// `operand`, evaluated now if a later assignment could change its value.
    pub(super) fn in_order(&mut self, written: Span, operand: Lowered) -> Lowered {
        if self.assignments.early.is_empty() || !self.assignments.early.contains(&written) {
            return operand;
        }
        let (name, span) =
            (scope::hidden(format_args!("operand {} {}", written.start, written.end)), operand.expr.span);
        if self.is_due(written, false) {
            self.assignments.steps.push(Step::Set(vec![(name.clone(), operand.expr)]));
        }
        Lowered { expr: variable(&name, span), safety: operand.safety }
    }

    /// A new hidden variable that holds `value`.
    fn hold(&mut self, value: Expr) -> Name {
        self.assignments.variables += 1;
        let name = scope::hidden(format_args!("value {}", self.assignments.variables));
        self.assignments.steps.push(Step::Set(vec![(name.clone(), value)]));
        name
    }

    /// Adds the steps of the operands of `whole` that come after its first: those of `first` if that decides for true,
    /// and those of `second` if for false. `a or b` and `a ?? b` count as choices between `a` and `b`.
    pub(super) fn schedule(&mut self, whole: &mut Expr, first: Vec<Step>, second: Vec<Step>) {
        if first.is_empty() && second.is_empty() {
            return;
        }
        let span = whole.span;
        let take = |operand: &mut Expr| mem::replace(operand, build::null(span));
        let (is_and, truth) =
            (matches!(whole.kind, ExprKind::And(..)), |test| build::not(build::not(test, span), span));
        let test = match &mut whole.kind {
            ExprKind::And(test, _) | ExprKind::Or(test, _) | ExprKind::Conditional(test, ..) => {
                let name = self.hold(truth(take(test)));
                **test = variable(&name, span);
                name
            }
            ExprKind::Fallback(choice) => {
                let value = take(&mut choice.value);
                let name = self.hold(if choice.when.allows_undefined() { or_null(value) } else { value });
                let held = variable(&name, span);
                choice.value = variable(&name, span);
                self.hold(match choice.when {
                    When::False => truth(held),
                    When::NotTrue => build::call(Builtin::IsTrue, vec![held], span),
                    When::Null => build::not(build::call(Builtin::IsNull, vec![held], span), span),
                    When::Empty => build::not(build::call(Builtin::IsEmpty, vec![held], span), span),
                })
            }
            ExprKind::Attribute(attribute) if attribute.null_safe => {
                let name = self.hold(take(&mut attribute.object));
                attribute.object = variable(&name, span);
                self.hold(build::call(Builtin::IsNull, vec![variable(&name, span)], span))
            }
            // These evaluate all their operands.
            ExprKind::Literal(_)
            | ExprKind::Variable(_)
            | ExprKind::Context
            | ExprKind::Array(_)
            | ExprKind::Attribute(_)
            | ExprKind::Defined(_)
            | ExprKind::Not(_)
            | ExprKind::Concat(_)
            | ExprKind::Call(_)
            | ExprKind::Arrow(..)
            | ExprKind::Escape(_)
            | ExprKind::Capture(_)
            | ExprKind::Block { .. }
            | ExprKind::Parent(_)
            | ExprKind::Macro(_)
            | ExprKind::Include(_) => return self.assignments.steps.extend(first.into_iter().chain(second)),
        };
        let (then, otherwise) = if is_and { (second, first) } else { (first, second) };
        self.assignments.steps.push(Step::If(test, span, then, otherwise));
    }

    /// Lowers `do`. What an assignment there gives is not worked out.
    pub(super) fn discarded(&mut self, value: &ast::Expr) -> Option<Stmt> {
        let lowered = self.expr(value);
        (!matches!(value.ungrouped().kind, ast::ExprKind::Assign(_))).then_some(Stmt::Do(lowered))
    }

    pub(super) fn assign(&mut self, assignment: &ast::Assignment) -> Lowered {
        let span = assignment.operator;
        let whole = scope::hidden(format_args!("whole {}", span.start));
        if self.is_due(span, true) {
            let value = self.expr(&assignment.value);
            self.unpack(&assignment.target, value, &whole, span);
        }
        Lowered::from(match &assignment.target {
            Target::Variable(name) => variable(&name.text, span),
            Target::Mapping(pairs) => list(pairs.iter().map(|(_, name)| Entry::Item(variable(&name.text, span))), span),
            // Its value is the sequence, padded with null.
            Target::Sequence(names) => {
                let padded = list((0..names.len()).map(|at| Entry::Item(item_or_null(&whole, at, span))), span);
                conditional(has_item(&whole, names.len().saturating_sub(1), span), variable(&whole, span), padded)
            }
        })
    }

    /// Gives the names of `target` their parts of `value`, which a pattern first puts in the variable `whole`.
    fn unpack(&mut self, target: &Target, value: Expr, whole: &Name, span: Span) {
        let (value, parts) = match target {
            Target::Variable(name) => return self.assignments.steps.push(Step::Set(vec![(name.text.clone(), value)])),
            Target::Mapping(pairs) => {
                let read = |(key, name): &(ast::Expr, ast::Name)| {
                    let (object, key) = (variable(whole, span), self.expr(key));
                    let attribute = Attribute { object, key, access: Access::Any, null_safe: false };
                    (name.text.clone(), accessed(attribute.key.span, attribute).expr)
                };
                (value, pairs.iter().map(read).collect())
            }
            Target::Sequence(names) => {
                let named = names.iter().enumerate().filter_map(|(at, name)| Some((at, name.as_ref()?)));
                let parts = named.map(|(at, name)| (name.text.clone(), item_or_null(whole, at, name.span)));
                // Spreading closes the gaps that `filter` leaves, and refuses what has no items.
                (list([Entry::Spread(value)], span), parts.collect())
            }
        };
        self.assignments.steps.extend([Step::Set(vec![(whole.clone(), value)]), Step::Set(parts)]);
    }

    /// Lowers the body of an arrow function. What it assigns is its own, so each step becomes the call of another.
    pub(super) fn arrow_body(&mut self, body: &ast::Expr) -> Expr {
        let is_outermost = self.assignments.steps_in_arrows.is_none();
        self.assignments.steps_in_arrows.get_or_insert(0);
        let (steps, lowered) = self.apart(|this| this.expr(body));
        let mut flat = Vec::new();
        flatten(steps, &[], &mut flat);
        let count = self.assignments.steps_in_arrows.unwrap_or(0) + flat.len();
        self.assignments.steps_in_arrows = (!is_outermost).then_some(count);
        if count > MAX_STEPS_IN_ARROWS {
            let error = Error::syntax("this arrow function has too many assignments");
            return self.fail(error.with_help("move some of them into a macro"), body.span).expr;
        }
        flat.into_iter().rfold(lowered, |rest, pairs| {
            let (span, (names, values)): (_, (Vec<_>, Vec<_>)) = (rest.span, pairs.into_iter().unzip());
            let arguments = vec![Expr { kind: ExprKind::Arrow(names, Arc::new(rest)), span }];
            let rest = values.into_iter().map(Entry::Item).collect();
            Expr {
                kind: ExprKind::Call(Box::new(Call { callee: Callee::Builtin(Builtin::Invoke), arguments, rest })),
                span,
            }
        })
    }
}

pub(super) fn statements(steps: Vec<Step>) -> Vec<Stmt> {
    let statement = |step| match step {
        Step::Set(pairs) => Stmt::Set(pairs),
        Step::If(test, span, then, otherwise) => {
            Stmt::If { branches: vec![(variable(&test, span), statements(then))], otherwise: statements(otherwise) }
        }
    };
    steps.into_iter().map(statement).collect()
}

/// Makes `steps` a row of assignments. Under a test that fails, one gives a variable the value that it has.
fn flatten(steps: Vec<Step>, tests: &[(&Name, bool)], flat: &mut Vec<Vec<(Name, Expr)>>) {
    for step in steps {
        match step {
            Step::Set(pairs) => {
                let guarded = |(name, value): (Name, Expr)| {
                    let value = tests.iter().rfold(value, |value, &(test, wanted)| {
                        let (test, kept) = (variable(test, value.span), or_null(variable(&name, value.span)));
                        if wanted { conditional(test, value, kept) } else { conditional(test, kept, value) }
                    });
                    (name, value)
                };
                flat.push(pairs.into_iter().map(guarded).collect());
            }
            Step::If(test, _, then, otherwise) => {
                flatten(then, &[tests, &[(&test, true)]].concat(), flat);
                flatten(otherwise, &[tests, &[(&test, false)]].concat(), flat);
            }
        }
    }
}

fn variable(name: &Name, span: Span) -> Expr {
    Expr { kind: ExprKind::Variable(name.clone()), span }
}

fn or_null(value: Expr) -> Expr {
    let span = value.span;
    fallback(When::Null, value.into(), build::null(span).into(), span).expr
}

fn conditional(test: Expr, then: Expr, otherwise: Expr) -> Expr {
    Expr { span: test.span, kind: ExprKind::Conditional(Box::new(test), Box::new(then), Box::new(otherwise)) }
}

fn list(entries: impl IntoIterator<Item = Entry>, span: Span) -> Expr {
    Expr { kind: ExprKind::Array(entries.into_iter().collect()), span }
}

/// Null past the end, and an error if the keys are not positions.
fn item_or_null(list: &Name, position: usize, span: Span) -> Expr {
    let (object, key) = (variable(list, span), build::literal(Literal::Int(position as i64), span));
    let item = accessed(span, Attribute { object, key, access: Access::Index, null_safe: false }).expr;
    conditional(has_item(list, position, span), item, build::null(span))
}

fn has_item(list: &Name, position: usize, span: Span) -> Expr {
    let length = build::call(Builtin::Length, vec![variable(list, span)], span);
    build::call(Builtin::Greater, vec![length, build::literal(Literal::Int(position as i64), span)], span)
}
