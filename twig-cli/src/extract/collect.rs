//! Finds the messages in a syntax tree.

use twig_core::Span;
use twig_core::syntax::ast::{Expr, ExprKind, Node, NodeKind, Template};
use twig_core::syntax::message_id;
use twig_core::syntax::visit::{Visit, walk_expr, walk_node};
use twig_core::vocabulary::{Builtin, Infix, Kind};

use super::pot::Message;

/// Each use of a message, with its place.
pub fn messages(template: &Template) -> Vec<(Message, Span)> {
    let mut collector = Collector(Vec::new());
    collector.body(&template.body);
    collector.0.sort_by_key(|(_, span)| span.start);
    collector.0
}

struct Collector(Vec<(Message, Span)>);

impl Collector {
    /// Adds the strings that `value` may turn out to be.
    fn strings(&mut self, value: &Expr) {
        match &value.ungrouped().kind {
            ExprKind::Text(text) => self.0.push((Message { text: text.to_string(), ..Message::default() }, value.span)),
            ExprKind::Conditional(_, then, otherwise) => {
                self.strings(then);
                otherwise.iter().for_each(|otherwise| self.strings(otherwise));
            }
            ExprKind::Binary(left, operator, right)
                if matches!(Infix::spelt(&operator.text), Some(Infix::Elvis | Infix::Coalesce)) =>
            {
                self.strings(left);
                self.strings(right);
            }
            _ => {}
        }
    }
}

impl Visit<'_> for Collector {
    fn node(&mut self, node: &Node) {
        if let NodeKind::Trans(trans) = &node.kind {
            if let Some(message) = &trans.message {
                self.strings(message);
            } else {
                let message = Message {
                    context: trans.context.as_deref().map(str::to_owned),
                    text: message_id(&trans.body),
                    plural: trans.plural.as_ref().map(|(_, body)| message_id(body)),
                    notes: trans.notes.as_deref().map(str::to_owned),
                };
                self.0.push((message, node.span));
            }
        }
        walk_node(self, node);
    }

    fn expr(&mut self, expr: &Expr) {
        if let ExprKind::Filter(value, filter) = &expr.kind
            && Builtin::in_language(Kind::Filter, &filter.name.text) == Some(Builtin::Trans)
        {
            self.strings(value);
        }
        walk_expr(self, expr);
    }
}
