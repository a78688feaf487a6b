//! Comparisons in which a Rust type or a constant takes part.

use quote::{format_ident, quote};
use twig_core::analyze::ir::Literal;
use twig_core::vocabulary::Builtin;
use twig_core::{Error, Span};

use super::code::Code;
use super::convert::Purpose;
use super::value::Handle;
use super::{Emitter, Val};
use crate::infer::Shape;

/// How many items of a literal `in` compares one by one.
const MAX_UNROLLED: usize = 16;

/// The method of `Ordering` that a comparison stands for.
fn verdict(builtin: Builtin) -> Option<&'static str> {
    Some(match builtin {
        Builtin::Equal | Builtin::IsSameAs => "is_eq",
        Builtin::NotEqual => "is_ne",
        Builtin::Less => "is_lt",
        Builtin::LessOrEqual => "is_le",
        Builtin::Greater => "is_gt",
        Builtin::GreaterOrEqual => "is_ge",
        Builtin::Spaceship => "",
        _ => return None,
    })
}

/// The outcome for two constants, where none of PHP's conversions comes into it.
fn folded(builtin: Builtin, left: &Literal, right: &Literal) -> Option<Val> {
    let is_word = |text: &str| text.is_empty() || text.starts_with(char::is_alphabetic);
    let order = match (left, right) {
        (Literal::Float(_), _) | (_, Literal::Float(_)) => return None,
        _ if builtin == Builtin::IsSameAs => return Some(Val::truth(left == right)),
        (Literal::Int(left), Literal::Int(right)) => left.cmp(right),
        (Literal::Bool(left), Literal::Bool(right)) => left.cmp(right),
        (Literal::Null, Literal::Null) => std::cmp::Ordering::Equal,
        (Literal::Text(left), Literal::Text(right)) if is_word(left) || is_word(right) => left.cmp(right),
        _ => return None,
    };
    Some(match verdict(builtin)? {
        "is_eq" => Val::truth(order.is_eq()),
        "is_ne" => Val::truth(order.is_ne()),
        "is_lt" => Val::truth(order.is_lt()),
        "is_le" => Val::truth(order.is_le()),
        "is_gt" => Val::truth(order.is_gt()),
        "is_ge" => Val::truth(order.is_ge()),
        _ => Val::int(order as i64),
    })
}

/// The handle of a value that may have comparisons of its own.
fn own_type(value: &Val) -> Option<&Handle> {
    value.typed().filter(|handle| handle.shape.may_be_users())
}

impl Emitter<'_> {
    /// Carries out `builtin` if it is a comparison.
    pub(super) fn comparison(&mut self, builtin: Builtin, arguments: &[Val], span: Span) -> Option<Val> {
        let (method, [left, right]) = (verdict(builtin)?, arguments) else { return None };
        if let (Val::Const(left), Val::Const(right)) = (left, right)
            && let Some(outcome) = folded(builtin, left, right)
        {
            return Some(outcome);
        }
        let (Some(a), Some(b)) = (own_type(left), own_type(right)) else {
            let operands = vec![self.operand(left, right, span), self.operand(right, left, span)];
            return Some(self.native(builtin, operands, &[], span));
        };
        let ladder = match method {
            "is_eq" | "is_ne" if a.shape == Shape::Named || b.shape == Shape::Named => "matching",
            "is_eq" | "is_ne" => "equating",
            _ => "ordering",
        };
        let (first, second) = (a.reference(), b.reference());
        let way = self.way(ladder, quote!(#first, #second));
        let order = self.bind(quote!(__rt::Relate::relate(#way, #first, #second)));
        let is_settled = Val::Bool(self.bind(quote!(#order.is_some())));
        let settled = |this: &mut Self| match method {
            "" => Val::Int(this.bind(quote!(#order.map_or(0, |__order| __order as __rt::Int)))),
            _ => {
                let method = format_ident!("{method}");
                Val::Bool(this.bind(quote!(#order.is_some_and(::core::cmp::Ordering::#method))))
            }
        };
        Some(self.select(&is_settled, span, settled, |this| {
            let operands = [a, b].map(|handle| this.unrelated(handle, &way, span));
            this.native(builtin, operands.to_vec(), &[], span)
        }))
    }

    /// A side that has to be converted, unless the way `relation` compares it as it is.
    fn unrelated(&mut self, handle: &Handle, relation: &Code, span: Span) -> Val {
        let way = self.way(Purpose::Comparison.ladder(), handle.reference());
        if handle.shape != Shape::Mixed {
            let (needed, (message, help)) =
                (self.bind(quote!(__rt::Excuse::needed(#relation, #way))), Purpose::Comparison.lack());
            self.require(&needed, &handle.reference(), Error::syntax(message).with_help(help), span);
        }
        Val::Dynamic(Code::new(self.convert_by(&way, handle, span)))
    }

    /// One side as a scalar, made as cheaply as the `other` side allows.
    fn operand(&mut self, value: &Val, other: &Val, span: Span) -> Val {
        let scalar = match value.typed() {
            Some(handle) if *other == Val::NULL || other.as_bool().is_some() => {
                let (reference, home) = (handle.reference(), self.home());
                return Val::Dynamic(
                    self.bind(quote!(__rt::Judge::stand_in(__rt::judging(#reference).twig_way(), #reference, #home))),
                );
            }
            _ if other.as_str().is_some() => self.scalar(value.clone(), Purpose::Spelling, span),
            _ => self.scalar(value.clone(), Purpose::Comparison, span),
        };
        Val::Dynamic(Code::new(scalar))
    }

    /// `needle in haystack`.
    pub(super) fn contained(&mut self, needle: &Val, haystack: &Val, span: Span) -> Val {
        if let Some(entries) = self.unpacked(haystack).filter(|entries| entries.len() <= MAX_UNROLLED) {
            return entries.iter().fold(Val::truth(false), |found, (_, item)| {
                self.select(&found, span, |_| Val::truth(true), |this| this.is_found(needle, item, span))
            });
        }
        let dynamic = |this: &mut Self, haystack: Val| {
            let needle = this.operand(needle, &haystack, span);
            this.native(Builtin::In, vec![needle, haystack], &[], span)
        };
        if haystack.typed().is_none() && !haystack.holds_types() {
            return dynamic(self, haystack.clone());
        }
        let items = self.items(haystack.clone(), span);
        let typed = |this: &mut Self, items: &_| {
            let answer = this.bind_mut(quote!(false));
            this.each(items, false, |this, _, item| {
                let found = this.is_found(needle, &item, span).to_bool();
                this.silent(quote!(if #found { #answer = true; break; }));
            });
            Val::Bool(answer)
        };
        self.if_present(&items, span, typed, |this, other| this.quietly(|this| dynamic(this, other)))
    }

    fn is_found(&mut self, needle: &Val, item: &Val, span: Span) -> Val {
        // Only markup and objects are found by other rules than `==`, and only a dynamic needle can be one.
        let Val::Dynamic(scalar) = needle else {
            return self.applied(Builtin::Equal, vec![needle.clone(), item.clone()], Vec::new(), span);
        };
        let item = self.scalar(item.clone(), Purpose::Comparison, span);
        Val::Bool(self.attempt(quote!(__rt::builtins::predicates::is_found(__cx, #scalar, #item)), span))
    }
}
