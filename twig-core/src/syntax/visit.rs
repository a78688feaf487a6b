//! Walks a syntax tree in the order of its text.

use super::ast::{Entry, Expr, ExprKind, Node, NodeKind};

/// Reads a tree. A method that is overridden calls [`walk_node`] or [`walk_expr`] to go on into the children.
pub trait Visit<'t> {
    /// Called for each node.
    fn node(&mut self, node: &'t Node) {
        walk_node(self, node);
    }

    /// Called for each expression.
    fn expr(&mut self, expr: &'t Expr) {
        walk_expr(self, expr);
    }

    /// Called for each list of nodes.
    fn body(&mut self, body: &'t [Node]) {
        body.iter().for_each(|node| self.node(node));
    }
}

/// Changes a tree. A method that is overridden calls [`walk_node_mut`] or [`walk_expr_mut`] to go on.
pub trait VisitMut {
    /// Called for each node.
    fn node(&mut self, node: &mut Node) {
        walk_node_mut(self, node);
    }

    /// Called for each expression.
    fn expr(&mut self, expr: &mut Expr) {
        walk_expr_mut(self, expr);
    }

    /// Called for each list of nodes.
    fn body(&mut self, body: &mut Vec<Node>) {
        body.iter_mut().for_each(|node| self.node(node));
    }
}

/// The bodies directly inside `node`.
pub(crate) fn bodies(node: &Node) -> Vec<&[Node]> {
    struct Bodies<'t>(Vec<&'t [Node]>);
    impl<'t> Visit<'t> for Bodies<'t> {
        fn expr(&mut self, _: &'t Expr) {}

        fn body(&mut self, body: &'t [Node]) {
            self.0.push(body);
        }
    }
    let mut bodies = Bodies(Vec::new());
    walk_node(&mut bodies, node);
    bodies.0
}

macro_rules! walkers {
    ($visit:path, $walk_node:ident, $walk_expr:ident, $walk_entries:ident, $iter:ident, [$($life:lifetime)?] $($mut:tt)?) => {
        /// Visits the expressions and bodies directly inside `node`.
        pub fn $walk_node<$($life,)? V: $visit + ?Sized>(visitor: &mut V, node: &$($life)? $($mut)? Node) {
            match &$($mut)? node.kind {
                NodeKind::Text(_) | NodeKind::Flush | NodeKind::Use(..) | NodeKind::Types(_) | NodeKind::Unknown => {}
                NodeKind::Print(value)
                | NodeKind::Do(value)
                | NodeKind::Extends(value)
                | NodeKind::Import(value, _)
                | NodeKind::From(value, _) => visitor.expr(value),
                NodeKind::Group(body)
                | NodeKind::Capture(_, body)
                | NodeKind::Autoescape(_, body)
                | NodeKind::Block(_, body)
                | NodeKind::Sandbox(body) => visitor.body(body),
                NodeKind::If { branches, otherwise } => {
                    for (condition, body) in branches {
                        visitor.expr(condition);
                        visitor.body(body);
                    }
                    visitor.body(otherwise);
                }
                NodeKind::Match(tag) => {
                    visitor.expr(&$($mut)? tag.value);
                    for arm in &$($mut)? tag.arms {
                        arm.guard.$iter().for_each(|guard| visitor.expr(guard));
                        visitor.body(&$($mut)? arm.body);
                    }
                    tag.otherwise.$iter().for_each(|body| visitor.body(body));
                }
                NodeKind::For(each) => {
                    visitor.expr(&$($mut)? each.iterable);
                    each.condition.$iter().for_each(|condition| visitor.expr(condition));
                    visitor.body(&$($mut)? each.body);
                    visitor.body(&$($mut)? each.otherwise);
                }
                NodeKind::Set(pairs) => pairs.$iter().for_each(|(_, value)| visitor.expr(value)),
                NodeKind::With { variables, body, .. } => {
                    variables.$iter().for_each(|variables| visitor.expr(variables));
                    visitor.body(body);
                }
                NodeKind::Apply(filters, body) => {
                    filters.$iter().for_each(|filter| $walk_entries(visitor, &$($mut)? filter.arguments));
                    visitor.body(body);
                }
                NodeKind::Include(include) => {
                    visitor.expr(&$($mut)? include.template);
                    include.variables.$iter().for_each(|variables| visitor.expr(variables));
                }
                NodeKind::Embed(include, body) => {
                    visitor.expr(&$($mut)? include.template);
                    include.variables.$iter().for_each(|variables| visitor.expr(variables));
                    visitor.body(body);
                }
                NodeKind::Macro(definition) => {
                    definition.parameters.$iter().flat_map(|(_, default)| default).for_each(|value| visitor.expr(value));
                    visitor.body(&$($mut)? definition.body);
                }
                NodeKind::Deprecated(message, options) => {
                    visitor.expr(message);
                    options.$iter().for_each(|(_, value)| visitor.expr(value));
                }
                NodeKind::Guard(guard) => {
                    visitor.body(&$($mut)? guard.body);
                    visitor.body(&$($mut)? guard.otherwise);
                }
                NodeKind::Trans(trans) => {
                    trans.options.$iter().for_each(|(_, value)| visitor.expr(value));
                    trans.message.$iter().for_each(|message| visitor.expr(message));
                    visitor.body(&$($mut)? trans.body);
                    if let Some((count, body)) = &$($mut)? trans.plural {
                        visitor.expr(count);
                        visitor.body(body);
                    }
                }
                NodeKind::Custom(call, body) => {
                    $walk_entries(visitor, &$($mut)? call.arguments);
                    body.$iter().for_each(|body| visitor.body(body));
                }
            }
        }

        /// Visits the expressions directly inside `expr`.
        pub fn $walk_expr<$($life,)? V: $visit + ?Sized>(visitor: &mut V, expr: &$($life)? $($mut)? Expr) {
            match &$($mut)? expr.kind {
                ExprKind::Null | ExprKind::Bool(_) | ExprKind::Int(_) | ExprKind::Float(_) => {}
                ExprKind::Text(_) | ExprKind::Variable(_) => {}
                ExprKind::Interpolation(parts) | ExprKind::Concat(parts) => {
                    parts.$iter().for_each(|part| visitor.expr(part));
                }
                ExprKind::Group(inner) | ExprKind::Unary(_, inner) | ExprKind::Arrow(_, inner) => visitor.expr(inner),
                ExprKind::Assign(assignment) => visitor.expr(&$($mut)? assignment.value),
                ExprKind::List(entries) | ExprKind::Mapping(entries) => $walk_entries(visitor, entries),
                ExprKind::Attribute(attribute) => {
                    visitor.expr(&$($mut)? attribute.object);
                    visitor.expr(&$($mut)? attribute.key);
                    attribute.arguments.$iter().for_each(|arguments| $walk_entries(visitor, arguments));
                }
                ExprKind::Index(left, right) | ExprKind::Binary(left, _, right) => {
                    visitor.expr(left);
                    visitor.expr(right);
                }
                ExprKind::Slice(value, start, length) => {
                    visitor.expr(value);
                    start.$iter().chain(length).for_each(|bound| visitor.expr(bound));
                }
                ExprKind::Function(call) => $walk_entries(visitor, &$($mut)? call.arguments),
                ExprKind::Filter(value, call) | ExprKind::Test { value, test: call, .. } => {
                    visitor.expr(value);
                    $walk_entries(visitor, &$($mut)? call.arguments);
                }
                ExprKind::Conditional(condition, then, otherwise) => {
                    visitor.expr(condition);
                    visitor.expr(then);
                    otherwise.$iter().for_each(|otherwise| visitor.expr(otherwise));
                }
            }
        }

        fn $walk_entries<$($life,)? V: $visit + ?Sized>(visitor: &mut V, entries: &$($life)? $($mut)? [Entry]) {
            for entry in entries {
                match entry {
                    Entry::Item(value) | Entry::Named(_, value) | Entry::Spread(value) => visitor.expr(value),
                    Entry::Pair(key, value) => {
                        visitor.expr(key);
                        visitor.expr(value);
                    }
                }
            }
        }
    };
}

walkers!(Visit<'t>, walk_node, walk_expr, walk_entries, iter, ['t]);
walkers!(VisitMut, walk_node_mut, walk_expr_mut, walk_entries_mut, iter_mut, [] mut);
