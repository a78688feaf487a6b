//! The text of a `trans` tag as a catalog knows it.

use super::ast::{ExprKind, Node, NodeKind};
use crate::vocabulary::Builtin;

/// The message that the body of a `trans` tag spells: its text, trimmed, with `%name%` for each printed variable.
pub fn message_id(body: &[Node]) -> String {
    let mut message = String::new();
    for node in body {
        if let NodeKind::Text(text) = &node.kind {
            message.push_str(text);
        } else if let Some(name) = placeholder(node) {
            message.extend(["%", name, "%"]);
        }
    }
    message.trim_matches([' ', '\t', '\n', '\r', '\0', '\x0b']).to_owned()
}

/// The variable that a node prints, if it prints one alone or through `raw`.
pub(crate) fn placeholder(node: &Node) -> Option<&str> {
    let NodeKind::Print(value) = &node.kind else { return None };
    let value = match &value.kind {
        ExprKind::Filter(value, filter) if *filter.name.text == *Builtin::Raw.spec().name => value,
        _ => value,
    };
    match &value.kind {
        ExprKind::Variable(name) => Some(name),
        _ => None,
    }
}
