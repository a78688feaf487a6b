//! What the name under the cursor is, as far as the template's text tells.

use twig_core::Span;
use twig_core::syntax::ast::{Call, Expr, ExprKind, Name, Node, NodeKind, Pattern, PatternKind, Template};
use twig_core::syntax::visit::{Visit, walk_expr, walk_node};
use twig_core::vocabulary::{Builtin, Kind};

use super::contents::{Contents, literal};

pub(super) enum Subject {
    Variable(String),
    /// With how many arguments it is called.
    Attribute(String, Option<usize>),
    /// In a pattern.
    Variant(String),
    /// A tag, filter, function, test or operator.
    Named(Kind, String),
    /// A string, which may name a template.
    Text(String),
    /// With whether a definition above this template's own is meant.
    Block(String, bool),
    /// With its template, where `None` is this one.
    Macro(Option<String>, String),
}

/// What stands at `cursor`, and where.
pub(super) fn at(template: &Template, contents: &Contents, cursor: u32) -> Option<(Subject, Span)> {
    let mut finder = Finder { contents, cursor, block: None, found: None };
    finder.body(&template.body);
    finder.found
}

pub(super) fn touches(span: Span, cursor: u32) -> bool {
    (span.start..=span.end).contains(&cursor)
}

struct Finder<'a> {
    contents: &'a Contents,
    cursor: u32,
    /// The block that the cursor is in.
    block: Option<String>,
    found: Option<(Subject, Span)>,
}

impl Finder<'_> {
    /// The first offer stands, unless the cursor is only at its end.
    fn offer(&mut self, span: Span, subject: Subject) {
        let is_better = self.found.as_ref().is_none_or(|(_, old)| old.end == self.cursor && span.end > old.end);
        if touches(span, self.cursor) && is_better {
            self.found = Some((subject, span));
        }
    }

    fn named(&mut self, kind: Kind, name: &Name) {
        self.offer(name.span, Subject::Named(kind, name.text.to_string()));
    }

    fn pattern(&mut self, pattern: &Pattern) {
        if let PatternKind::Variant(path)
        | PatternKind::TupleVariant(path, _)
        | PatternKind::StructVariant { path, .. } = &pattern.kind
        {
            path.last().into_iter().for_each(|name| self.offer(name.span, Subject::Variant(name.text.to_string())));
        }
        pattern.parts().into_iter().for_each(|part| self.pattern(part));
    }

    fn function(&mut self, Call { name, arguments }: &Call) {
        let import = self.contents.imports.iter().find(|import| *import.alias == *name.text);
        match (
            Builtin::in_language(Kind::Function, &name.text),
            import.and_then(|import| Some((import.template.clone(), import.name.clone()?))),
            &arguments[..],
        ) {
            (_, Some((template, own)), _) => self.offer(name.span, Subject::Macro(template, own)),
            (Some(Builtin::Parent), ..) if self.block.is_some() => {
                self.offer(name.span, Subject::Block(self.block.clone().unwrap_or_default(), true))
            }
            (Some(Builtin::Block), _, [twig_core::syntax::ast::Entry::Item(block)]) => {
                literal(block).into_iter().for_each(|text| self.offer(block.span, Subject::Block(text, false)));
            }
            _ => {}
        }
        self.named(Kind::Function, name);
    }
}

impl Visit<'_> for Finder<'_> {
    fn node(&mut self, node: &Node) {
        if !touches(node.span, self.cursor) {
            return;
        }
        node.tag.iter().for_each(|tag| self.named(Kind::Tag, tag));
        match &node.kind {
            NodeKind::Block(name, _) => {
                self.block = Some(name.text.to_string());
                self.offer(name.span, Subject::Block(name.text.to_string(), true));
            }
            NodeKind::Use(name, _) => self.offer(name.span, Subject::Text(name.text.to_string())),
            NodeKind::From(from, names) => {
                names.iter().for_each(|(name, alias)| {
                    self.offer(name.span.to(alias.span), Subject::Macro(literal(from), name.text.to_string()))
                });
            }
            NodeKind::Match(it) => it.arms.iter().for_each(|arm| self.pattern(&arm.pattern)),
            NodeKind::Apply(filters, _) => filters.iter().for_each(|filter| self.named(Kind::Filter, &filter.name)),
            _ => {}
        }
        walk_node(self, node);
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Variable(name) => match self.contents.imported_as(name).flatten() {
                Some(template) => self.offer(expr.span, Subject::Text(template.to_owned())),
                None => self.offer(expr.span, Subject::Variable(name.to_string())),
            },
            ExprKind::Text(text) => self.offer(expr.span, Subject::Text(text.to_string())),
            ExprKind::Attribute(attribute) => {
                let owner = if let ExprKind::Variable(owner) = &attribute.object.kind {
                    self.contents.imported_as(owner)
                } else {
                    None
                };
                match (literal(&attribute.key), owner) {
                    (Some(name), Some(template)) => {
                        self.offer(attribute.key.span, Subject::Macro(template.map(str::to_owned), name))
                    }
                    (Some(name), None) => self.offer(
                        attribute.key.span,
                        Subject::Attribute(name, attribute.arguments.as_ref().map(Vec::len)),
                    ),
                    (None, _) => {}
                }
            }
            ExprKind::Function(call) => self.function(call),
            ExprKind::Filter(_, call) => self.named(Kind::Filter, &call.name),
            ExprKind::Test { test, .. } => self.named(Kind::Test, &test.name),
            ExprKind::Unary(operator, _) | ExprKind::Binary(_, operator, _) => self.named(Kind::Operator, operator),
            _ => {}
        }
        walk_expr(self, expr);
    }
}

/// The names that `template` itself has given a value at `cursor`, the latest first.
pub(super) fn bindings(template: &Template, cursor: u32) -> Vec<Name> {
    let mut bindings = Bindings { cursor, names: Vec::new() };
    bindings.body(&template.body);
    bindings.names.reverse();
    bindings.names
}

struct Bindings {
    cursor: u32,
    names: Vec<Name>,
}

impl Bindings {
    fn pattern(&mut self, pattern: &Pattern) {
        if let PatternKind::Binding(name) = &pattern.kind {
            self.names.push(name.clone());
        }
        pattern.parts().into_iter().for_each(|part| self.pattern(part));
    }
}

impl Visit<'_> for Bindings {
    fn node(&mut self, node: &Node) {
        let is_inside = self.cursor < node.span.end;
        match &node.kind {
            _ if self.cursor < node.span.start => return,
            kind if !is_inside && !kind.assigned().is_empty() => {
                self.names.extend(kind.assigned().into_iter().cloned())
            }
            NodeKind::For(_) | NodeKind::Macro(_) | NodeKind::Block(..) | NodeKind::With { .. } if !is_inside => return,
            NodeKind::For(each) if self.cursor > each.iterable.span.end => {
                self.names.extend(each.key.iter().chain([&each.value]).cloned())
            }
            NodeKind::Macro(definition) => {
                let variable = |(name, _): &(Name, _)| Name::new(name.text.trim_start_matches('.'), name.span);
                self.names = definition.parameters.iter().map(variable).collect();
            }
            NodeKind::Match(it) if is_inside => {
                let cursor = self.cursor;
                it.arms
                    .iter()
                    .rfind(|arm| arm.pattern.span.end <= cursor)
                    .into_iter()
                    .for_each(|arm| self.pattern(&arm.pattern));
            }
            _ => {}
        }
        walk_node(self, node);
    }

    fn expr(&mut self, expr: &Expr) {
        let is_inside = touches(expr.span, self.cursor);
        match &expr.kind {
            _ if self.cursor < expr.span.start => return,
            ExprKind::Arrow(..) if !is_inside => return,
            ExprKind::Arrow(parameters, _) => self.names.extend_from_slice(parameters),
            ExprKind::Assign(assignment) if !is_inside => {
                self.names.extend(assignment.target.names().into_iter().cloned())
            }
            _ => {}
        }
        walk_expr(self, expr);
    }
}
