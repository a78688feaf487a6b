//! Lowers the `trans` tag.

use std::collections::BTreeMap;

use super::{Lowered, Lowerer, Names, build};
use crate::analyze::ir::{Call, Callee, Entry, Expr, ExprKind};
use crate::syntax::ast::{self, Node, NodeKind};
use crate::syntax::{message_id, placeholder};
use crate::vocabulary::Builtin;
use crate::{Error, Span};

impl Lowerer<'_> {
    pub(super) fn trans(&mut self, trans: &ast::Trans, span: Span) -> Lowered {
        // Symfony has a tag of the same name, with other rules.
        if self.names == Names::Trusted {
            return build::null(span).into();
        }
        if let Some((option, _)) = trans.options.first() {
            let help = match &*option.text {
                "from" => "all messages are in the domain that the configuration names",
                "into" => "the locale is chosen for each render",
                "count" => "give the count in a `plural` tag",
                _ => "print variables in the text, as `{{ name }}`",
            };
            return self
                .fail(Error::syntax(format!("`trans` has no option `{}`", option.text)).with_help(help), option.span);
        }
        let mut variables = BTreeMap::new();
        let message = match &trans.message {
            Some(message) => self.lower(message),
            None => Lowered::trusted(self.message(&trans.body, &mut variables, span)),
        };
        let (count, plural) = match &trans.plural {
            Some((count, body)) => (self.expr(count), self.message(body, &mut variables, span)),
            None => (build::null(span), build::null(span)),
        };
        let context = trans.context.clone().map_or_else(|| build::null(span), |context| build::text(context, span));
        let mut rest = Vec::new();
        // With a plural, `%count%` stands for the count, which the translation fills in itself.
        for (name, printed) in variables.into_iter().filter(|(name, _)| *name != "count" || trans.plural.is_none()) {
            let value = self.lower(printed);
            let value = self.printed(value);
            rest.extend([Entry::Item(build::text(format!("%{name}%"), span)), Entry::Item(value)]);
        }
        let arguments = vec![message.expr, plural, count, context];
        let call = Call { callee: Callee::Builtin(Builtin::Translate), arguments, rest };
        // A message that comes from the data is printed as it is when it has no translation, so it is no safer.
        Lowered { expr: Expr { kind: ExprKind::Call(Box::new(call)), span }, safety: message.safety }
    }

    /// The message that `body` spells. What it prints is added to `variables`.
    fn message<'t>(&mut self, body: &'t [Node], variables: &mut BTreeMap<&'t str, &'t ast::Expr>, span: Span) -> Expr {
        for node in body {
            match (&node.kind, placeholder(node)) {
                (NodeKind::Text(_), _) => {}
                (NodeKind::Print(value), Some(name)) => {
                    let is_raw = |printed: &ast::Expr| matches!(printed.kind, ast::ExprKind::Filter(..));
                    let earlier = variables.insert(name, value);
                    // A translation may move and repeat `%name%`, so nothing tells which print it stands for.
                    if self.place.escaper.is_some() && earlier.is_some_and(|earlier| is_raw(earlier) != is_raw(value)) {
                        let error = Error::syntax(format!("`trans` prints `{name}` both escaped and raw"));
                        let help = format!("give one of them a name of its own: `{{% set {name}_raw = {name} %}}`");
                        self.report(error.with_help(help), node.span);
                    }
                }
                _ => {
                    let error = Error::syntax("the text of `trans` can hold only plain variables");
                    self.report(error.with_help("compute the value first, with `set`"), node.span);
                }
            }
        }
        build::text(message_id(body), span)
    }
}
