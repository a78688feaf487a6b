//! Lowers attributes, subscripts, macro calls and `is defined`.

use super::extras::is_unicode;
use super::{Lowered, Lowerer, build};
use crate::analyze::ir::{Access, Attribute, Callee, Expr, ExprKind, ImportId, Literal, MacroCall, MentionKind};
use crate::analyze::scope::SELF;
use crate::syntax::Dialect;
use crate::syntax::ast::{self, ExprKind as Ast};
use crate::vocabulary::{Builtin, Kind};
use crate::{Error, Span};

impl Lowerer<'_> {
    pub(super) fn attribute(&mut self, attribute: &ast::Attribute) -> Lowered {
        let ast::Attribute { object, key, arguments, null_safe } = attribute;
        if let Some(import) = self.import_named(attribute) {
            let name = self.expr(key);
            return self.macro_call(import, name, arguments.as_deref().unwrap_or_default(), key.span);
        }
        let lowered = self.expr(object);
        if let (true, Ast::Text(text)) = (is_unicode(&lowered), &key.kind) {
            let name = ast::Name { text: text.clone(), span: key.span };
            return self.unicode_method(lowered, name, arguments.as_deref().unwrap_or_default());
        }
        let null_safe = *null_safe || continues_null_safe(object, &lowered);
        self.last_operands(|this| {
            let key = this.expr(key);
            let access = arguments.as_ref().map_or(Access::Any, |arguments| Access::Call(this.entries(arguments)));
            accessed(key.span, Attribute { object: lowered, key, access, null_safe })
        })
    }

    /// The import that stands before the dot, if one does.
    fn import_named(&self, attribute: &ast::Attribute) -> Option<Option<ImportId>> {
        let Ast::Variable(name) = &attribute.object.ungrouped().kind else { return None };
        let is_older_self = self.options.syntax.dialect == Dialect::V09 && attribute.arguments.is_some();
        let is_self = &**name == SELF || &**name == "self" && is_older_self;
        self.unit.scopes.template(name).or(is_self.then_some(None))
    }

    pub(super) fn macro_call(
        &mut self,
        import: Option<ImportId>,
        name: Expr,
        arguments: &[ast::Entry],
        span: Span,
    ) -> Lowered {
        let call = MacroCall { import, name, arguments: self.entries(arguments) };
        Lowered::trusted(Expr { kind: ExprKind::Macro(Box::new(call)), span })
    }

    pub(super) fn index(&mut self, object: &ast::Expr, key: &ast::Expr) -> Lowered {
        let (lowered, span) = (self.expr(object), key.span);
        let null_safe = continues_null_safe(object, &lowered);
        self.last_operands(|this| {
            accessed(span, Attribute { object: lowered, key: this.expr(key), access: Access::Index, null_safe })
        })
    }

    pub(super) fn slice(
        &mut self,
        value: &ast::Expr,
        start: Option<&ast::Expr>,
        length: Option<&ast::Expr>,
        whole: Span,
    ) -> Lowered {
        let span = Span { start: value.span.end, end: whole.end };
        self.mention(MentionKind::Filter, &Builtin::Slice.spec().name.into(), span);
        let value = self.expr(value);
        let start = start.map_or_else(|| build::literal(Literal::Int(0), span), |start| self.expr(start));
        let length = length.map_or_else(|| build::null(span), |length| self.expr(length));
        build::call(Builtin::Slice, vec![value, start, length, build::flag(false, span)], span).into()
    }

    pub(super) fn test(&mut self, value: &ast::Expr, negated: bool, test: &ast::Call) -> Lowered {
        let span = test.name.span;
        let asks_defined = self.options.vocabulary.builtin(Kind::Test, &test.name.text) == Some(Builtin::IsDefined);
        let value = if asks_defined { self.definable(value) } else { self.lower(value) };
        let tested = self.call(Kind::Test, test, Some(value)).expr;
        Lowered::from(if negated { build::not(tested, span) } else { tested })
    }

    /// Lowers what stands before `is defined`.
    fn definable(&mut self, value: &ast::Expr) -> Lowered {
        let value = value.ungrouped();
        if let Ast::Variable(name) = &value.kind
            && let Some((import, own)) = self.unit.scopes.imported_macro(name)
        {
            return self.macro_call(import, build::text(own, value.span), &[], value.span);
        }
        let lowered = self.lower(value);
        let is_plain = matches!(lowered.expr.kind, ExprKind::Literal(_) | ExprKind::Array(_) | ExprKind::Context);
        if matches!(value.kind, Ast::Filter(..)) || !is_plain && !may_be_undefined(&lowered.expr) {
            let error = Error::syntax("`defined` tests a variable, an attribute, a block, a macro or a constant");
            return self.fail(error, value.span);
        }
        lowered
    }
}

pub(super) fn accessed(span: Span, attribute: Attribute) -> Lowered {
    Expr { kind: ExprKind::Attribute(Box::new(attribute)), span }.into()
}

/// A `?.` covers the rest of its chain, up to a closing parenthesis.
fn continues_null_safe(written: &ast::Expr, lowered: &Expr) -> bool {
    matches!(written.kind, Ast::Attribute(_) | Ast::Index(..))
        && matches!(&lowered.kind, ExprKind::Attribute(inner) if inner.null_safe)
}

pub(super) fn may_be_undefined(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Variable(_) | ExprKind::Attribute(_) | ExprKind::Block { .. } | ExprKind::Macro(_) => true,
        ExprKind::Call(call) => matches!(call.callee, Callee::Builtin(Builtin::Constant)),
        ExprKind::Literal(_) | ExprKind::Context | ExprKind::Array(_) | ExprKind::Defined(_) => false,
        ExprKind::Not(_) | ExprKind::And(..) | ExprKind::Or(..) | ExprKind::Conditional(..) => false,
        ExprKind::Fallback(_) | ExprKind::Concat(_) | ExprKind::Arrow(..) | ExprKind::Escape(_) => false,
        ExprKind::Capture(_) | ExprKind::Parent(_) | ExprKind::Include(_) => false,
    }
}

pub(super) fn defined(value: Expr, span: Span) -> Expr {
    if may_be_undefined(&value) {
        Expr { kind: ExprKind::Defined(Box::new(value)), span }
    } else {
        build::flag(true, span)
    }
}
