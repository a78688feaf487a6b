//! Lowers text, prints and tags.

use std::sync::Arc;

use super::{Lowered, Lowerer, Names, Surroundings, assignments, build};
use crate::analyze::contextual;
use crate::analyze::ir::{Entry, Escaper, Expr, ExprKind, For, Include, Macro, MentionKind, Stmt, Target};
use crate::analyze::scope::VARARGS;
use crate::syntax::ast::{self, Node, NodeKind};
use crate::vocabulary::Kind;
use crate::{Error, Span};

impl Lowerer<'_> {
    pub(super) fn body(&mut self, nodes: &[Node]) -> Vec<Stmt> {
        let mut body = Vec::with_capacity(nodes.len());
        self.extend(&mut body, nodes);
        merge_text(body)
    }

    pub(super) fn nested_body(&mut self, nodes: &[Node]) -> Vec<Stmt> {
        self.within(Surroundings { nested: true, ..self.place.clone() }, |this| this.body(nodes))
    }

    fn extend(&mut self, body: &mut Vec<Stmt>, nodes: &[Node]) {
        for node in nodes {
            self.mention_tag(node);
            let start = body.len();
            let (steps, ()) = self.apart(|this| this.node(body, node));
            body.splice(start..start, assignments::statements(steps));
        }
    }

    fn mention_tag(&mut self, node: &Node) {
        // `verbatim` only marks text, so a sandbox need not allow it.
        if let Some(tag) = node.tag.as_ref().filter(|_| !matches!(node.kind, NodeKind::Text(_))) {
            self.mention(MentionKind::Tag, &tag.text, tag.span);
        }
    }

    /// Adds the statements of `node` to `into`. A declaration has none.
    fn node(&mut self, into: &mut Vec<Stmt>, node: &Node) {
        let span = node.tag.as_ref().map_or(node.span, |tag| tag.span);
        let statement = match &node.kind {
            NodeKind::Text(text) => (!text.is_empty()).then(|| Stmt::Text(text.clone())),
            NodeKind::Print(value) => Some(self.print(|this| this.lower(value))),
            NodeKind::If { branches, otherwise } => Some(self.branches(branches, otherwise)),
            NodeKind::Match(tag) => Some(self.matching(tag, span)),
            NodeKind::For(each) => Some(self.each(each)),
            NodeKind::Set(pairs) => Some(self.set(pairs)),
            NodeKind::Capture(name, body) => Some(Stmt::Set(vec![(name.text.clone(), self.capture(body, span))])),
            NodeKind::With { variables, only, body } => Some(self.with(variables.as_ref(), *only, body)),
            NodeKind::Do(value) => self.discarded(value),
            NodeKind::Deprecated(message, _) => Some(Stmt::Deprecated(self.expr(message))),
            NodeKind::Flush => Some(Stmt::Flush),
            NodeKind::Apply(filters, body) => Some(self.print(|this| this.apply(filters, body, span))),
            NodeKind::Block(name, body) => Some(self.block(name, body)),
            NodeKind::Include(_) | NodeKind::Embed(..) => self.inclusion(node, false),
            NodeKind::Import(template, name) => self.import(template, name),
            NodeKind::From(template, names) => self.import_macros(template, names),
            NodeKind::Trans(trans) => Some(self.print(|this| this.trans(trans, span))),
            NodeKind::Custom(call, Some(body)) if self.is_cache(call) => self.cache(call, body),
            NodeKind::Custom(call, body) => Some(self.print(|this| this.custom_tag(call, body.as_deref()))),
            NodeKind::Group(nodes) => return self.extend(into, nodes),
            NodeKind::Guard(guard) => return self.extend(into, self.guarded(guard)),
            NodeKind::Sandbox(nodes) => return self.sandbox(into, nodes),
            NodeKind::Autoescape(strategy, nodes) => return self.autoescape(into, strategy.as_ref(), nodes),
            NodeKind::Extends(parent) => return self.extends(parent, span),
            NodeKind::Use(template, aliases) => return self.use_blocks(template, aliases),
            NodeKind::Macro(definition) => return self.define_macro(definition),
            NodeKind::Unknown => return self.unknown_tag(span),
            NodeKind::Types(_) => None,
        };
        into.extend(statement);
    }

    fn autoescape(&mut self, into: &mut Vec<Stmt>, strategy: Option<&ast::Name>, nodes: &[Node]) {
        let escaper = strategy.map(|name| match &self.default_escaper {
            Some(own @ Escaper::Contextual(_)) if &*name.text == contextual::NAME => own.clone(),
            _ => self.escaper(&name.text, name.span),
        });
        self.within(Surroundings { escaper, ..self.place.clone() }, |this| this.extend(into, nodes));
    }

    fn unknown_tag(&mut self, span: Span) {
        let name = self.source.slice(span);
        match self.names {
            Names::Trusted => self.has_unknown_body |= name.starts_with("end"),
            Names::LookedUp => self.report(Error::syntax(format!("unknown tag `{name}`")), span),
        }
    }

    fn print(&mut self, value: impl FnOnce(&mut Self) -> Lowered) -> Stmt {
        let value = value(self);
        Stmt::Print(self.printed(value))
    }

    fn each(&mut self, each: &ast::For) -> Stmt {
        Stmt::For(Box::new(For {
            key: each.key.as_ref().map(|key| key.text.clone()),
            value: each.value.text.clone(),
            iterable: with_parent_context(self.expr(&each.iterable)),
            condition: each.condition.as_ref().map(|condition| self.guard(condition)),
            body: self.nested_body(&each.body),
            otherwise: self.nested_body(&each.otherwise),
        }))
    }

    fn set(&mut self, pairs: &[(ast::Name, ast::Expr)]) -> Stmt {
        Stmt::Set(pairs.iter().map(|(name, value)| (name.text.clone(), self.expr(value))).collect())
    }

    fn with(&mut self, variables: Option<&ast::Expr>, only: bool, body: &[Node]) -> Stmt {
        Stmt::With { variables: variables.map(|variables| self.expr(variables)), only, body: self.nested_body(body) }
    }

    pub(super) fn capture(&mut self, body: &[Node], span: Span) -> Expr {
        Expr { kind: ExprKind::Capture(self.nested_body(body)), span }
    }

    fn apply(&mut self, filters: &[ast::Call], body: &[Node], span: Span) -> Lowered {
        let captured = Lowered::from(self.capture(body, span));
        filters.iter().fold(captured, |value, filter| self.call(Kind::Filter, filter, Some(value)))
    }

    /// The branch of a `guard` that applies. The other is never analysed.
    pub(super) fn guarded<'n>(&self, guard: &'n ast::Guard) -> &'n [Node] {
        if self.meaning(guard.kind, &guard.name.text).is_some() { &guard.body } else { &guard.otherwise }
    }

    fn define_macro(&mut self, definition: &ast::Macro) {
        let ast::Macro { name, parameters, body } = definition;
        let rest = definition.rest().unwrap_or(VARARGS).into();
        let parameters =
            parameters[..parameters.len() - usize::from(definition.rest().is_some())].iter().map(|(name, default)| {
                (name.text.clone(), default.as_ref().map_or_else(|| build::null(name.span), |value| self.expr(value)))
            });
        let parameters = parameters.collect();
        // An `autoescape` tag around the definition does not reach into it.
        let escaper = self.default_escaper.clone();
        let place = Surroundings { escaper, block: None, in_macro: true, nested: true, ..self.place };
        let body = self.within(place, |this| this.scoped_body(body));
        let lowered = Macro { name: name.text.clone(), span: name.span, parameters, rest, body };
        let index = *self.unit.macro_indices.entry(name.text.clone()).or_insert(self.unit.macros.len());
        match self.unit.macros.get_mut(index) {
            Some(earlier) => *earlier = lowered,
            None => self.unit.macros.push(lowered),
        }
    }

    fn sandbox(&mut self, body: &mut Vec<Stmt>, nodes: &[Node]) {
        for node in nodes {
            self.mention_tag(node);
            let statement = match &node.kind {
                NodeKind::Text(text) if is_blank(text) => Some(Stmt::Text(text.clone())),
                _ => self.inclusion(node, true),
            };
            if statement.is_none() {
                self.report_content(Error::syntax("only `include` tags can stand inside `sandbox`"), node);
            }
            body.extend(statement);
        }
    }

    /// Lowers `node` if it is an `include` or an `embed`.
    fn inclusion(&mut self, node: &Node, sandboxed: bool) -> Option<Stmt> {
        let (tag, target) = match &node.kind {
            NodeKind::Include(tag) => (tag, Target::Named(self.expr(&tag.template))),
            NodeKind::Embed(tag, body) => (tag, Target::Embedded(Arc::new(self.module(body, Some(&tag.template))))),
            _ => return None,
        };
        let span = node.tag.as_ref().map_or(node.span, |tag| tag.span);
        let include = Include {
            target,
            variables: tag.variables.as_ref().map(|variables| self.expr(variables)),
            with_context: build::flag(!tag.only, span),
            ignore_missing: build::flag(tag.ignore_missing, span),
            sandboxed: build::flag(sandboxed || tag.sandboxed, span),
            gives_markup: false,
        };
        Some(Stmt::Print(Expr { kind: ExprKind::Include(Box::new(include)), span }))
    }

    /// Reports a node that is out of place. For text, the carets skip the blank lines at its start.
    pub(super) fn report_content(&mut self, mut error: Error, node: &Node) {
        let text = self.source.slice(node.span);
        let blank = &text[..text.len() - text.trim_start().len()];
        if blank.contains('\n') {
            error = error.with_note(format!("the text starts at {}", self.source.place(node.span)));
        }
        self.report(error, Span { start: node.span.start + blank.len() as u32, end: node.span.end });
    }
}

/// PHP Twig saves the variables as `_parent` before it evaluates what a loop runs over, so that shows in `_context`.
fn with_parent_context(iterable: Expr) -> Expr {
    let (ExprKind::Context, span) = (&iterable.kind, iterable.span) else { return iterable };
    let parent = Entry::Pair(build::text("_parent", span), Expr { kind: ExprKind::Context, span });
    Expr { kind: ExprKind::Array(vec![Entry::Spread(iterable), parent]), span }
}

pub(super) fn is_blank(text: &str) -> bool {
    text.chars().all(|character| matches!(character, ' ' | '\t'..='\r' | '\u{feff}'))
}

/// Joins pieces of text that only a comment or a declaration kept apart.
fn merge_text(statements: Vec<Stmt>) -> Vec<Stmt> {
    let mut merged = Vec::with_capacity(statements.len());
    let mut statements = statements.into_iter().peekable();
    while let Some(statement) = statements.next() {
        match (&statement, statements.peek()) {
            (Stmt::Text(first), Some(Stmt::Text(_))) => {
                let mut text = first.to_string();
                while let Some(Stmt::Text(next)) = statements.next_if(|next| matches!(next, Stmt::Text(_))) {
                    text.push_str(&next);
                }
                merged.push(Stmt::Text(text.into()));
            }
            _ => merged.push(statement),
        }
    }
    merged
}
