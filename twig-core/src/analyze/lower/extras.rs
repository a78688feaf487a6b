//! Lowers what the extra packages have besides plain calls: the `cache` tag, and the methods of `u`.

use super::access::accessed;
use super::arguments::Signature;
use super::{Lowered, Lowerer, build};
use crate::analyze::ir::{Access, Attribute, Call, Callee, Entry, Expr, ExprKind, Name, Stmt};
use crate::syntax::ast;
use crate::unicode_methods::{self, METHODS};
use crate::vocabulary::{Builtin, Kind};
use crate::{Error, Span};

impl Lowerer<'_> {
    /// Whether `tag` is the package's `cache`, rather than one of the user's.
    pub(super) fn is_cache(&self, tag: &ast::Call) -> bool {
        let (vocabulary, name) = (&self.options.vocabulary, &*tag.name.text);
        vocabulary.custom(Kind::Tag, name).is_none() && vocabulary.packaged(Kind::Tag, name) == Some(Builtin::CacheKeep)
    }

    /// In a scope of its own: prints `find(key)`, or if that is null, `keep(key, ttl, tags, body)`.
    pub(super) fn cache(&mut self, tag: &ast::Call, body: &[ast::Node]) -> Option<Stmt> {
        let span = tag.name.span;
        let parameters = Some(&Builtin::CacheKeep.spec().parameters[..3]);
        let signature = Signature { kind: Kind::Tag, parameters, variadic: false, named_rest: false };
        let mut keep = Call { callee: Callee::Builtin(Builtin::CacheKeep), arguments: Vec::new(), rest: Vec::new() };
        if !self.bind(&signature, &tag.name, &tag.arguments, &mut keep) {
            return None;
        }
        let [key, found] = ["key", "found"].map(|role| Name::from(format!("cache {role} {}", span.start)));
        let read = |name: &Name| Expr { kind: ExprKind::Variable(name.clone()), span };
        let written_key = std::mem::replace(&mut keep.arguments[0], read(&key));
        let scoped = Stmt::With { variables: None, only: false, body: self.nested_body(body) };
        keep.arguments.push(Expr { kind: ExprKind::Capture(vec![scoped]), span });
        let keep = Stmt::Print(Expr { kind: ExprKind::Call(Box::new(keep)), span });
        let is_missing = build::call(Builtin::IsNull, vec![read(&found)], span);
        let choice = Stmt::If { branches: vec![(is_missing, vec![keep])], otherwise: vec![Stmt::Print(read(&found))] };
        let find = build::call(Builtin::CacheFind, vec![read(&key)], span);
        let body = vec![Stmt::Set(vec![(key, written_key)]), Stmt::Set(vec![(found, find)]), choice];
        Some(Stmt::With { variables: None, only: false, body })
    }

    /// A method of `object`, for which [`is_unicode`] holds, with its arguments checked and in order.
    pub(super) fn unicode_method(&mut self, object: Expr, name: ast::Name, arguments: &[ast::Entry]) -> Lowered {
        let Some(method) = unicode_methods::find(&name.text) else {
            let error = Error::syntax(format!("the result of `u` or `slug` has no method `{}`", name.text));
            return self.fail(error.suggesting(&name.text, METHODS.iter().map(|method| method.name)), name.span);
        };
        let (parameters, variadic) = (Some(method.parameters), method.variadic);
        let signature = Signature { kind: Kind::Function, parameters, variadic, named_rest: false };
        let mut bound = Call { callee: Callee::Builtin(Builtin::Unicode), arguments: Vec::new(), rest: Vec::new() };
        if !self.bind(&signature, &name, arguments, &mut bound) {
            return Lowered::trusted(build::null(name.span));
        }
        let access = Access::Call(bound.arguments.into_iter().map(Entry::Item).chain(bound.rest).collect());
        accessed(name.span, Attribute { object, key: build::text(method.name, name.span), access, null_safe: false })
    }
}

/// Whether `value` is sure to have the methods of `u`.
pub(super) fn is_unicode(mut value: &Expr) -> bool {
    loop {
        match &value.kind {
            ExprKind::Call(call) => return matches!(call.callee, Callee::Builtin(Builtin::Unicode | Builtin::Slug)),
            ExprKind::Attribute(attribute) if matches!(attribute.access, Access::Call(_)) => {
                let method = attribute.key.as_text().and_then(|name| unicode_methods::find(name));
                if !method.is_some_and(|method| method.chains) {
                    return false;
                }
                value = &attribute.object;
            }
            _ => return false,
        }
    }
}

/// An argument of `html_classes`. Only the truth of a condition counts, so the derive need not store its value.
pub(super) fn with_plain_conditions(argument: Entry, span: Span) -> Entry {
    let Entry::Item(Expr { kind: ExprKind::Array(entries), span: whole }) = argument else { return argument };
    let plain = entries.into_iter().map(|entry| match entry {
        Entry::Pair(class, condition) => Entry::Pair(class, build::not(build::not(condition, span), span)),
        other => other,
    });
    Entry::Item(Expr { kind: ExprKind::Array(plain.collect()), span: whole })
}
