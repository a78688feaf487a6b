//! Which variables a loop carries from one turn to the next, and in what. Nothing here writes code.

use std::rc::Rc;
use twig_core::analyze::scope::LOOP;

use twig_core::analyze::ir::{For, Name, Stmt};
use twig_core::analyze::walk::{Walk, walk_stmt};

use crate::emit::value::{Common, Handle, Shape, Val, alternatives, shapes_of};
use crate::emit::writer::Code;

/// The variables that a loop sets for itself.
pub(super) fn own_variables(each: &For) -> Vec<Name> {
    [Some(each.value.clone()), each.key.clone(), Some(LOOP.into())].into_iter().flatten().collect()
}

/// The other variables that a loop may assign.
pub(super) fn assigned_variables(each: &For) -> Vec<Name> {
    let (mut assigned, own) = (Assigned::default(), own_variables(each));
    assigned.body(&each.body);
    assigned.body(&each.otherwise);
    assigned.0.retain(|name| !own.contains(name));
    assigned.0
}

#[derive(Default)]
struct Assigned(Vec<Name>);

impl Walk<'_> for Assigned {
    fn stmt(&mut self, statement: &Stmt) {
        if let Stmt::Set(pairs) = statement {
            for (name, _) in pairs {
                if !self.0.contains(name) {
                    self.0.push(Name::clone(name));
                }
            }
        }
        if !matches!(statement, Stmt::With { .. }) {
            walk_stmt(self, statement);
        }
    }
}

/// How a variable gets from the end of one turn to the start of the next.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Plan {
    /// It does not: the loop creates it, and no turn is known to read what an earlier one left.
    Stale,
    /// No turn is known to change it.
    Same,
    /// In a local of this type.
    Copied(Common),
    /// In a `Value`.
    Value,
    /// In a `List`, whose value has this type.
    List(Common),
}

/// What a variable needs that has outgrown its plan.
pub(super) enum Wider<'v> {
    Plan(Plan),
    /// A local of this handle's type.
    Like(&'v Handle),
    /// A local with a handle for each of these shapes.
    Either(Vec<Shape>),
}

impl Plan {
    /// Whether the local borrows from the turn that assigned it.
    pub fn borrows(&self) -> bool {
        matches!(self, Self::Copied(Common::Rust { .. } | Common::Either(_)) | Self::List(_))
    }

    pub fn item(&self) -> Option<Rc<Shape>> {
        if let Self::List(Common::Rust { shape: Shape::Listed(item), .. }) = self {
            Some(Rc::clone(item))
        } else {
            None
        }
    }

    /// The witness of each Rust type that its local can hold.
    pub fn witnesses(&self) -> Vec<(Code, Shape)> {
        match self {
            Self::Copied(Common::Rust { witness, shape, .. }) => vec![(witness.clone(), shape.clone().bare())],
            Self::Copied(Common::Either(types)) => types.clone(),
            Self::Stale | Self::Same | Self::Copied(_) | Self::Value | Self::List(_) => Vec::new(),
        }
    }

    /// What `end`, the value at the end of a turn, needs if it does not fit. `before` is the value before the loop.
    pub fn widened<'v>(&self, before: &'v Val, end: &'v Val) -> Option<Wider<'v>> {
        let held = self.witnesses().into_iter().map(|(_, shape)| shape);
        let shapes: Vec<_> = held.chain(shapes_of(before)).chain(shapes_of(end)).collect();
        match alternatives(shapes).filter(|shapes| shapes.iter().all(Shape::is_defined)) {
            Some(shapes) if shapes.len() > self.witnesses().len() && *self != Self::Value => {
                return Some(Wider::Either(shapes));
            }
            _ if matches!(self, Self::Copied(Common::Either(_))) => return None,
            _ => {}
        }
        // A Rust value that is only ever cleared keeps its type.
        let latest = if matches!(end, Val::Const(_)) { before } else { end };
        match (self, latest.typed().filter(|_| latest.holds_types())) {
            (Self::List(_), _) => None,
            (Self::Copied(Common::Rust { .. }), typed) if typed.is_none() || !latest.is_listed() => None,
            (_, Some(typed)) => Some(Wider::Like(typed)),
            (Self::Value, None) => None,
            (Self::Copied(Common::Bool), None) if end.as_bool().is_some() => None,
            (Self::Copied(Common::Number), None) if end.is_number() => None,
            (Self::Same, None) if before.is_number() && end.is_number() => {
                Some(Wider::Plan(Self::Copied(Common::Number)))
            }
            _ => Some(Wider::Plan(Self::Value)),
        }
    }
}

#[cfg(test)]
mod tests {
    use twig_core::analyze::{self, Options};
    use twig_core::{Source, syntax};

    use super::*;

    #[test]
    fn a_loop_carries_what_it_sets_outside_with() {
        let text = "{% for k, v in x %}{% set a, v = 1, 2 %}{% if k %}{% set b, a = 1, 2 %}{% endif %}\
            {% with %}{% set c = 1 %}{% endwith %}{% else %}{% set d = 1 %}{% endfor %}";
        let (source, options) = (Source::new("page", text), Options::default());
        let tree = syntax::parse(&source, &options.syntax, &options.vocabulary).unwrap();
        let (module, _) = analyze::recovering(source.into(), &tree, &options);
        let [Stmt::For(each)] = &module.body[..] else { panic!("not one loop") };
        assert_eq!(assigned_variables(each), ["a", "b", "d"].map(Name::from));
    }

    #[test]
    fn a_plan_widens_only_as_far_as_the_value_needs() {
        let (number, null) = (Plan::Copied(Common::Number), Val::NULL);
        assert!(number.widened(&null, &Val::int(2)).is_none());
        assert!(matches!(number.widened(&null, &Val::text("a")), Some(Wider::Plan(Plan::Value))));
        let typed = Val::direct(Code::new(Default::default()), Shape::Unknown);
        assert!(matches!(Plan::Same.widened(&null, &typed), Some(Wider::Like(_))));
        assert!(matches!(Plan::Same.widened(&typed, &null), Some(Wider::Like(_))));
    }
}
