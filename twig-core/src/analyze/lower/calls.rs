//! Resolves the name of a filter, function, test or tag, and lowers its call.

use std::sync::Arc;

use super::arguments::Signature;
use super::escaping::Safety;
use super::{Lowered, Lowerer, Names, build};
use crate::analyze::ir::{Call, Callee, Expr, ExprKind, MentionKind};
use crate::syntax::ast;
use crate::vocabulary::{Builtin, Custom, Kind, Meaning};
use crate::{Error, Span};

impl Lowerer<'_> {
    pub(super) fn meaning(&self, kind: Kind, name: &str) -> Option<Meaning> {
        self.options.vocabulary.resolve(kind, name)
    }

    pub(super) fn function(&mut self, call: &ast::Call) -> Lowered {
        match self.unit.scopes.imported_macro(&call.name.text) {
            Some((import, name)) => {
                self.macro_call(import, build::text(name, call.name.span), &call.arguments, call.name.span)
            }
            None => self.call(Kind::Function, call, None),
        }
    }

    pub(super) fn custom_tag(&mut self, call: &ast::Call, body: Option<&[ast::Node]>) -> Lowered {
        let body = body.map(|body| self.capture(body, call.name.span).into());
        self.call(Kind::Tag, call, body)
    }

    /// Lowers a call. `subject` is the filtered or tested value, or the body of a tag.
    pub(super) fn call(&mut self, kind: Kind, call: &ast::Call, subject: Option<Lowered>) -> Lowered {
        let ast::Name { text: name, span } = &call.name;
        if self.names == Names::Trusted && Builtin::in_language(kind, name) != Some(Builtin::Parent) {
            self.entries(&call.arguments);
            return build::null(*span).into();
        }
        match kind {
            Kind::Filter => self.mention(MentionKind::Filter, name, *span),
            Kind::Function => self.mention(MentionKind::Function, name, *span),
            Kind::Test | Kind::Operator | Kind::Tag => {}
        }
        match (self.meaning(kind, name), subject) {
            (Some(Meaning::Builtin(builtin)), subject) => self.builtin_call(builtin, kind, call, subject),
            (Some(Meaning::Custom(custom, matched)), subject) => self.custom_call(custom, &matched, call, subject),
            (Some(Meaning::Identity), Some(subject)) => subject.expr.into(),
            _ => self.unknown_call(kind, call),
        }
    }

    fn builtin_call(&mut self, builtin: Builtin, kind: Kind, call: &ast::Call, subject: Option<Lowered>) -> Lowered {
        let (spec, span) = (builtin.spec(), call.name.span);
        let parameters = &spec.parameters[usize::from(subject.is_some())..];
        let signature = Signature { kind, parameters: Some(parameters), variadic: spec.variadic, named_rest: false };
        let arguments =
            subject.map(|subject| self.pre_escaped(subject, spec.pre_escape, span).expr).into_iter().collect();
        let mut bound = Call { callee: Callee::Builtin(builtin), arguments, rest: Vec::new() };
        // In Twig 1, `url_encode(true)` chose the encoding that is now the only one.
        let given = match call.arguments.as_slice() {
            [ast::Entry::Item(ast::Expr { kind: ast::ExprKind::Bool(true), .. })] if builtin == Builtin::UrlEncode => {
                &[]
            }
            given => given,
        };
        if !self.bind(&signature, &call.name, given, &mut bound) {
            return Lowered::trusted(build::null(span));
        }
        self.builtin_form(builtin, bound, span)
    }

    fn custom_call(
        &mut self,
        custom: Arc<Custom>,
        matched: &[String],
        call: &ast::Call,
        subject: Option<Lowered>,
    ) -> Lowered {
        let span = call.name.span;
        let mut arguments: Vec<Expr> = matched.iter().map(|text| build::text(text.as_str(), span)).collect();
        let mut safety = Safety::listed(&custom.safe);
        if let Some(subject) = subject {
            let subject = self.pre_escaped(subject, custom.pre_escape.as_deref(), span);
            if custom.safe.is_empty() {
                safety = subject.safety.preserved(&custom.preserves_safety);
            }
            arguments.push(subject.expr);
        }
        let parameters: Option<Vec<_>> = (custom.parameters.as_ref())
            .map(|declared| declared.iter().map(|(name, default)| (name.as_str(), default.as_deref())).collect());
        let signature = Signature {
            kind: custom.kind,
            parameters: parameters.as_deref(),
            variadic: custom.variadic,
            named_rest: true,
        };
        let mut bound = Call { callee: Callee::Custom(custom.clone()), arguments, rest: Vec::new() };
        if !self.bind(&signature, &call.name, &call.arguments, &mut bound) {
            return Lowered::trusted(build::null(span));
        }
        Lowered { expr: Expr { kind: ExprKind::Call(Box::new(bound)), span }, safety }
    }

    fn pre_escaped(&mut self, subject: Lowered, strategy: Option<&str>, span: Span) -> Lowered {
        let Some(strategy) = strategy else { return subject };
        Lowered { expr: subject.escaped(&self.escaper(strategy, span)), safety: Safety::listed(&[strategy]) }
    }

    #[cold]
    fn unknown_call(&mut self, kind: Kind, call: &ast::Call) -> Lowered {
        self.entries(&call.arguments);
        let name = &*call.name.text;
        let error = Error::syntax(format!("unknown {} `{name}`", kind.noun()));
        // Looking for a near name is slow, and pointless once no more errors are kept.
        if self.errors.len() == super::MAX_ERRORS {
            return self.fail(error, call.name.span);
        }
        let error = match self.advice(kind, name).or_else(|| self.options.vocabulary.package_advice(kind, name)) {
            Some(help) => error.with_help(help),
            None => {
                let macros = self.unit.scopes.macro_names().filter(|_| kind == Kind::Function);
                error.suggesting(name, self.options.vocabulary.names(kind).chain(macros))
            }
        };
        self.fail(error, call.name.span)
    }

    fn advice(&self, kind: Kind, name: &str) -> Option<String> {
        let foreign = match (kind, name) {
            (Kind::Function, _) if self.unit.macro_indices.contains_key(name) => {
                return Some(format!("call the macro as `_self.{name}()`, or import it with `from`"));
            }
            (Kind::Function, "super") => Some("parent()"),
            (Kind::Function | Kind::Filter, "len" | "count" | "size") => Some("value|length"),
            (Kind::Function, "isset") => Some("value is defined"),
            (Kind::Filter, "tojson" | "json") => Some("value|json_encode"),
            (Kind::Filter, "d") => Some("value|default(other)"),
            (Kind::Filter, "lowercase" | "downcase") => Some("value|lower"),
            (Kind::Filter, "uppercase" | "upcase") => Some("value|upper"),
            (Kind::Filter, "strip") => Some("value|trim"),
            (Kind::Filter, "linebreaksbr") => Some("value|nl2br"),
            (Kind::Test, "undefined") => Some("value is not defined"),
            (Kind::Test, "false") => Some("value is same as(false)"),
            _ => None,
        };
        let other_kind = [(Kind::Filter, "value|"), (Kind::Function, ""), (Kind::Test, "value is ")]
            .into_iter()
            .find(|(other, _)| *other != kind && self.options.vocabulary.declares(*other, name));
        foreign.map(|spelling| format!("Twig writes `{spelling}`")).or(other_kind.map(|(other, before)| {
            let after = if other == Kind::Function { "(value)" } else { "" };
            format!("`{name}` is a {}: write `{before}{name}{after}`", other.noun())
        }))
    }
}
