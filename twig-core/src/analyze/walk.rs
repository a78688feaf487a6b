//! Walks the analysed form. Blocks, macros and the bodies of `embed`s are not entered from where they are used.

use super::ir::{Access, Entry, Expr, ExprKind, Stmt, Target};
use super::scope::LOOP;

/// Reads statements. A method that is overridden calls [`walk_stmt`] or [`walk_expr`] to go on into the children.
pub trait Walk<'m> {
    /// Called for each statement.
    fn stmt(&mut self, statement: &'m Stmt) {
        walk_stmt(self, statement);
    }

    /// Called for each expression.
    fn expr(&mut self, expr: &'m Expr) {
        walk_expr(self, expr);
    }

    /// Called for each list of statements.
    fn body(&mut self, body: &'m [Stmt]) {
        body.iter().for_each(|statement| self.stmt(statement));
    }
}

macro_rules! bodies {
    ($statement:expr, $iter:ident $(, $mut:tt)?) => {
        match $statement {
            Stmt::Text(_) | Stmt::Print(_) | Stmt::Set(_) | Stmt::Do(_) => Vec::new(),
            Stmt::Import(_) | Stmt::Flush | Stmt::Deprecated(_) => Vec::new(),
            Stmt::If { branches, otherwise } => branches.$iter().map(|(_, body)| body).chain([otherwise]).collect(),
            Stmt::Match(tag) => tag.arms.$iter().map(|arm| &$($mut)? arm.body).collect(),
            Stmt::For(each) => vec![&$($mut)? each.body, &$($mut)? each.otherwise],
            Stmt::With { body, .. } => vec![body],
        }
    };
}

impl Stmt {
    /// The bodies directly inside it, in the order of the text.
    pub fn bodies(&self) -> Vec<&Vec<Self>> {
        bodies!(self, iter)
    }

    pub(super) fn bodies_mut(&mut self) -> Vec<&mut Vec<Self>> {
        bodies!(self, iter_mut, mut)
    }

    /// The variables that it gives values to itself, for its bodies or for what follows.
    pub fn variables(&self) -> Vec<&str> {
        match self {
            Self::Text(_) | Self::Print(_) | Self::If { .. } | Self::With { .. } | Self::Do(_) => Vec::new(),
            Self::Import(_) | Self::Flush | Self::Deprecated(_) => Vec::new(),
            Self::Match(tag) => {
                tag.arms.iter().flat_map(|arm| arm.pattern.bindings()).map(|(name, _)| &**name).collect()
            }
            Self::For(each) => each.key.as_deref().into_iter().chain([&*each.value, LOOP]).collect(),
            Self::Set(pairs) => pairs.iter().map(|(name, _)| &**name).collect(),
        }
    }
}

impl Expr {
    /// Whether it runs a body that stands elsewhere: a block, a macro or another template.
    pub fn runs_other_body(&self) -> bool {
        match &self.kind {
            ExprKind::Block { .. } | ExprKind::Parent(_) | ExprKind::Macro(_) | ExprKind::Include(_) => true,
            ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Context | ExprKind::Array(_) => false,
            ExprKind::Attribute(_) | ExprKind::Defined(_) | ExprKind::Not(_) | ExprKind::And(..) => false,
            ExprKind::Or(..) | ExprKind::Conditional(..) | ExprKind::Fallback(_) | ExprKind::Concat(_) => false,
            ExprKind::Call(_) | ExprKind::Arrow(..) | ExprKind::Escape(_) | ExprKind::Capture(_) => false,
        }
    }
}

/// Visits the expressions and bodies directly inside `statement`.
pub fn walk_stmt<'m, W: Walk<'m> + ?Sized>(walker: &mut W, statement: &'m Stmt) {
    match statement {
        Stmt::Text(_) | Stmt::Import(_) | Stmt::Flush => {}
        Stmt::Print(value) | Stmt::Do(value) | Stmt::Deprecated(value) => walker.expr(value),
        Stmt::If { branches, otherwise } => {
            for (condition, body) in branches {
                walker.expr(condition);
                walker.body(body);
            }
            walker.body(otherwise);
        }
        Stmt::Match(tag) => {
            walker.expr(&tag.value);
            for arm in &tag.arms {
                arm.guard.iter().for_each(|guard| walker.expr(guard));
                walker.body(&arm.body);
            }
        }
        Stmt::For(each) => {
            walker.expr(&each.iterable);
            each.condition.iter().for_each(|condition| walker.expr(condition));
            walker.body(&each.body);
            walker.body(&each.otherwise);
        }
        Stmt::Set(pairs) => pairs.iter().for_each(|(_, value)| walker.expr(value)),
        Stmt::With { variables, body, .. } => {
            variables.iter().for_each(|variables| walker.expr(variables));
            walker.body(body);
        }
    }
}

/// Visits the expressions and bodies directly inside `expr`.
pub fn walk_expr<'m, W: Walk<'m> + ?Sized>(walker: &mut W, expr: &'m Expr) {
    match &expr.kind {
        ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Context | ExprKind::Parent(_) => {}
        ExprKind::Array(entries) => walk_entries(walker, entries),
        ExprKind::Attribute(attribute) => {
            walker.expr(&attribute.object);
            walker.expr(&attribute.key);
            if let Access::Call(arguments) = &attribute.access {
                walk_entries(walker, arguments);
            }
        }
        ExprKind::Defined(inner) | ExprKind::Not(inner) => walker.expr(inner),
        ExprKind::And(left, right) | ExprKind::Or(left, right) => {
            [left, right].into_iter().for_each(|e| walker.expr(e))
        }
        ExprKind::Conditional(test, then, otherwise) => {
            [test, then, otherwise].into_iter().for_each(|e| walker.expr(e))
        }
        ExprKind::Fallback(fallback) => [&fallback.value, &fallback.otherwise].into_iter().for_each(|e| walker.expr(e)),
        ExprKind::Concat(parts) => parts.iter().for_each(|part| walker.expr(part)),
        ExprKind::Call(call) => {
            call.arguments.iter().for_each(|argument| walker.expr(argument));
            walk_entries(walker, &call.rest);
        }
        ExprKind::Arrow(_, body) => walker.expr(body),
        ExprKind::Escape(escape) => walker.expr(&escape.value),
        ExprKind::Capture(body) => walker.body(body),
        ExprKind::Block { name, template } => std::iter::once(name).chain(template).for_each(|e| walker.expr(e)),
        ExprKind::Macro(call) => {
            walker.expr(&call.name);
            walk_entries(walker, &call.arguments);
        }
        ExprKind::Include(include) => {
            if let Target::Named(name) = &include.target {
                walker.expr(name);
            }
            let flags = [&include.with_context, &include.ignore_missing, &include.sandboxed];
            include.variables.iter().chain(flags).for_each(|argument| walker.expr(argument));
        }
    }
}

fn walk_entries<'m, W: Walk<'m> + ?Sized>(walker: &mut W, entries: &'m [Entry]) {
    for entry in entries {
        match entry {
            Entry::Item(value) | Entry::Spread(value) => walker.expr(value),
            Entry::Pair(key, value) => [key, value].into_iter().for_each(|e| walker.expr(e)),
        }
    }
}
