//! Questions about a value that need no conversion: whether it is true, null, empty or a collection.

use quote::{format_ident, quote};
use twig_core::Span;
use twig_core::analyze::ir::{Expr, Literal};
use twig_core::vocabulary::Builtin;

use super::value::Handle;
use super::{Emitter, Val};
use crate::infer::Shape;

impl Emitter<'_> {
    /// Evaluates a condition. What it borrows is let go before either branch runs.
    pub(super) fn condition(&mut self, expression: &Expr) -> Val {
        let (statements, truth) = self.block(false, |this| {
            let value = this.expression(expression);
            this.truth(value, expression.span)
        });
        match &truth {
            Val::Bool(code) if !statements.is_empty() => Val::Bool(self.bind(quote!({ #statements #code }))),
            _ if statements.is_empty() => truth,
            _ => {
                self.silent(quote!({ #statements }));
                truth
            }
        }
    }

    /// Runs `then` or `otherwise` as `test` decides. Where it asks about a Rust type, as `is iterable` does, each
    /// branch need only work for the types that take it.
    pub(super) fn branch(
        &mut self,
        test: &Expr,
        then: impl FnOnce(&mut Self) -> Val,
        otherwise: impl FnOnce(&mut Self) -> Val,
    ) -> Val {
        let type_tests = self.type_tests;
        let condition = self.condition(test);
        let quiet = self.quiet;
        self.quiet |= self.type_tests != type_tests;
        let value = self.select(&condition, test.span, then, otherwise);
        self.quiet = quiet;
        value
    }

    /// Whether `if` takes `value` as true.
    pub(super) fn truth(&mut self, value: Val, span: Span) -> Val {
        match &value {
            Val::Faulty | Val::Bool(_) => value,
            Val::Const(constant) => Val::truth(match constant {
                Literal::Null => false,
                Literal::Bool(truth) => *truth,
                Literal::Int(number) => *number != 0,
                Literal::Float(number) => *number != 0.0,
                Literal::Text(text) => !matches!(&**text, "" | "0"),
            }),
            Val::Array(entries) => Val::truth(!entries.is_empty()),
            Val::Arrow(_) | Val::Loop(_) | Val::Enum(_) => Val::truth(true),
            Val::Rust(Handle { code, shape: Shape::Bool, direct: true }) => Val::Bool(self.bind(quote!(*#code))),
            Val::Rust(handle) if !handle.shape.is_plain() => {
                let reference = handle.reference();
                Val::Bool(self.bind(quote!(__rt::Judge::truth_of(__rt::judging(#reference).twig_way(), #reference))))
            }
            _ => {
                let scalar = self.stored(value, span);
                Val::Bool(self.bind(quote!(__rt::Scalar::is_true(#scalar))))
            }
        }
    }

    /// The opposite of a [truth](Self::truth).
    pub(super) fn not(&mut self, truth: Val) -> Val {
        match truth {
            Val::Const(Literal::Bool(truth)) => Val::truth(!truth),
            Val::Bool(code) => Val::Bool(self.bind(quote!(!#code))),
            other => other,
        }
    }

    pub(super) fn is_null(&mut self, value: &Val) -> Val {
        match value {
            Val::Faulty => Val::Faulty,
            Val::Dynamic(code) | Val::Loaded(code) => Val::Bool(self.bind(quote!(__rt::Scalar::is_null(#code)))),
            Val::Rust(Handle { code, direct: false, .. }) => Val::Bool(self.bind(quote!(__rt::Ref::is_null(#code)))),
            _ => Val::truth(*value == Val::NULL),
        }
    }

    pub(super) fn is_empty(&mut self, value: Val, span: Span) -> Val {
        let result = match &value {
            Val::Faulty => return value,
            Val::Const(Literal::Text(text)) => return Val::truth(text.is_empty()),
            Val::Const(constant) => return Val::truth(matches!(constant, Literal::Null | Literal::Bool(false))),
            Val::Array(entries) => return Val::truth(entries.is_empty()),
            Val::Arrow(_) | Val::Loop(_) | Val::Enum(_) => return Val::truth(false),
            Val::Rust(handle) if !handle.shape.is_plain() => {
                let reference = handle.reference();
                quote!(__rt::Judge::emptiness_of(__rt::judging(#reference).twig_way(), #reference, __cx))
            }
            _ => {
                let scalar = self.stored(value, span);
                quote!(__rt::Scalar::is_empty(#scalar, __cx))
            }
        };
        Val::Bool(self.attempt(result, span))
    }

    /// The tests `iterable`, `sequence` and `mapping`, on all but a dynamic value.
    pub(super) fn is_collection(&mut self, test: Builtin, value: &Val, span: Span) -> Option<Val> {
        let known = |is_list: bool| Val::truth(test == Builtin::IsIterable || is_list == (test == Builtin::IsSequence));
        match value {
            Val::Array(entries) => Some(known(super::array::is_list(entries))),
            Val::Rust(Handle { shape: Shape::Sequence(_), direct: true, .. }) => Some(known(true)),
            Val::Rust(handle @ Handle { shape: Shape::Record(_), .. }) => {
                let other = |this: &mut Self, other| this.native(test, vec![Val::Dynamic(other)], &[], span);
                Some(self.split(handle, span, |_, _| known(false), other))
            }
            _ if value.is_simple() || *value == Val::NULL => Some(Val::truth(false)),
            Val::Rust(handle) if !handle.shape.is_plain() => {
                self.type_tests += 1;
                let (reference, test) = (handle.reference(), format_ident!("{}", test.spec().name));
                let outline = quote!(__rt::Judge::to_outline(__rt::judging(#reference).twig_way(), #reference));
                let outline = self.attempt(outline, span);
                Some(Val::Bool(
                    self.attempt(quote!(__rt::builtins::predicates::#test(__cx, #outline.as_scalar())), span),
                ))
            }
            _ => None,
        }
    }
}
