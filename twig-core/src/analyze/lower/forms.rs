//! Gives the built-ins that are more than a call their own form.

use super::access::{accessed, defined};
use super::escaping::Safety;
use super::extras::with_plain_conditions;
use super::operators::fallback;
use super::{Lowered, Lowerer, build};
use crate::analyze::ir::{Access, Attribute, Call, Entry, Escape, Expr, ExprKind, Include, Target, When};
use crate::analyze::php_constant;
use crate::vocabulary::Builtin;
use crate::{Error, Span};

impl Lowerer<'_> {
    /// The form of a call whose arguments are bound, one for each parameter.
    pub(super) fn builtin_form(&mut self, builtin: Builtin, call: Call, span: Span) -> Lowered {
        let Call { callee, arguments, rest } = call;
        let mut arguments = arguments.into_iter();
        let mut next = || arguments.next().unwrap_or_else(|| build::null(span));
        let kind = match builtin {
            Builtin::Raw => return Lowered::trusted(next()),
            // PHP Twig escapes the result of `default` as a whole, whichever side it came from.
            Builtin::Default => return fallback(When::Empty, next().into(), next().into(), span).expr.into(),
            Builtin::Escape => return self.forced_escape(next(), next(), next(), span),
            Builtin::Attribute => return attribute(next(), next(), next(), span),
            Builtin::Parent => return self.parent_block(span),
            Builtin::IsDefined => return defined(next(), span).into(),
            Builtin::Constant => return constant(next(), next(), span).into(),
            Builtin::IsConstant => {
                return build::call(Builtin::IsSameAs, vec![next(), constant(next(), next(), span)], span).into();
            }
            Builtin::Dump if !self.options.debug => return Lowered::trusted(build::null(span)),
            Builtin::Dump if rest.is_empty() => {
                let rest = vec![Entry::Item(Expr { kind: ExprKind::Context, span })];
                ExprKind::Call(Box::new(Call { callee, arguments: Vec::new(), rest }))
            }
            Builtin::HtmlClasses => {
                let rest = rest.into_iter().map(|argument| with_plain_conditions(argument, span)).collect();
                ExprKind::Call(Box::new(Call { callee, arguments: Vec::new(), rest }))
            }
            Builtin::Block => ExprKind::Block { name: Box::new(next()), template: unless_null(next()).map(Box::new) },
            Builtin::Include => ExprKind::Include(Box::new(Include {
                target: Target::Named(next()),
                variables: unless_null(next()),
                with_context: next(),
                ignore_missing: next(),
                sandboxed: next(),
                gives_markup: self.has_newest_rules(),
            })),
            Builtin::IncludeOnly => {
                let closed = closed_include(next(), next(), span);
                ExprKind::Include(Box::new(Include { ignore_missing: next(), gives_markup: true, ..closed }))
            }
            Builtin::RenderSandboxed => return self.sandboxed(closed_include(next(), next(), span), &next(), span),
            Builtin::EnumCases => {
                let enumeration = build::call(Builtin::Enum, vec![next()], span);
                return attribute(enumeration, build::text("cases", span), build::null(span), span);
            }
            _ => ExprKind::Call(Box::new(Call { callee, arguments: arguments.collect(), rest })),
        };
        Lowered { expr: Expr { kind, span }, safety: Safety::listed(builtin.spec().safe) }
    }

    /// `render_sandboxed`, whose result is safe for `strategy` alone.
    fn sandboxed(&mut self, include: Include, strategy: &Expr, span: Span) -> Lowered {
        let Some(name) = strategy.as_text() else {
            return self
                .fail(Error::syntax("the strategy of `render_sandboxed` must be a plain string"), strategy.span);
        };
        self.escaper(name, strategy.span);
        let kind = ExprKind::Include(Box::new(Include { sandboxed: build::flag(true, span), ..include }));
        Lowered { expr: Expr { kind, span }, safety: Safety::For(vec![name.clone()]) }
    }

    fn forced_escape(&mut self, value: Expr, strategy: Expr, charset: Expr, span: Span) -> Lowered {
        let Some(name) = strategy.as_text().cloned() else {
            return build::call(Builtin::Escape, vec![value, strategy, charset], span).into();
        };
        let escaper = self.escaper(&name, strategy.span);
        // Text is always UTF-8 here, so a charset that is spelt out changes nothing.
        let expr = if matches!(charset.kind, ExprKind::Literal(_)) {
            Expr { kind: ExprKind::Escape(Box::new(Escape { value, escaper, forced: true })), span }
        } else {
            build::call(Builtin::Escape, vec![value, strategy, charset], span)
        };
        Lowered { expr, safety: Safety::For(vec![name]) }
    }
}

/// An include that sees `variables` alone.
fn closed_include(template: Expr, variables: Expr, span: Span) -> Include {
    let [with_context, ignore_missing, sandboxed] = [false; 3].map(|flag| build::flag(flag, span));
    let (target, variables) = (Target::Named(template), unless_null(variables));
    Include { target, variables, with_context, ignore_missing, sandboxed, gives_markup: false }
}

fn unless_null(value: Expr) -> Option<Expr> {
    (!build::is_null(&value)).then_some(value)
}

fn attribute(object: Expr, key: Expr, arguments: Expr, span: Span) -> Lowered {
    let access = match unless_null(arguments) {
        None => Access::Any,
        Some(Expr { kind: ExprKind::Array(entries), .. }) if entries.is_empty() => Access::Any,
        Some(Expr { kind: ExprKind::Array(entries), .. }) => Access::Call(entries),
        Some(list) => Access::Call(vec![Entry::Spread(list)]),
    };
    accessed(span, Attribute { object, key, access, null_safe: false })
}

fn constant(name: Expr, object: Expr, span: Span) -> Expr {
    match name.as_text().filter(|_| build::is_null(&object)).and_then(|name| php_constant(name)) {
        Some(value) => build::literal(value, span),
        None => build::call(Builtin::Constant, vec![name, object], span),
    }
}
