//! Writes a syntax tree as an indented outline.

use twig_core::syntax::ast::{Call, Entry, Expr, ExprKind, Node, NodeKind, Template};
use twig_core::syntax::label;
use twig_core::syntax::visit::{Visit, walk_expr, walk_node};
use twig_core::{Source, Span};

/// The outline of a template: a line for each node, with its children indented. A `source` adds their places.
pub fn of(template: &Template, source: Option<&Source>) -> String {
    let mut outline = Outline { text: String::new(), depth: 0, places: source.map(Positions::new) };
    template.body.iter().for_each(|node| outline.node(node));
    outline.text
}

/// Finds lines and columns. It goes on from the last place, so that one long line does not take quadratic time.
pub(crate) struct Positions<'a> {
    source: &'a Source,
    offset: u32,
    position: (u32, u32),
}

impl<'a> Positions<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { source, offset: 0, position: (1, 1) }
    }

    /// `line:column` for the start of `span`.
    pub fn of(&mut self, span: Span) -> String {
        let between = self.source.slice(Span { start: self.offset, end: span.start });
        if span.start < self.offset || between.contains('\n') {
            self.position = self.source.position(span.start);
        } else {
            self.position.1 += between.chars().count() as u32;
        }
        self.offset = span.start;
        format!("{}:{}", self.position.0, self.position.1)
    }
}

struct Outline<'a> {
    text: String,
    depth: usize,
    places: Option<Positions<'a>>,
}

impl Outline<'_> {
    fn branch(&mut self, label: &str, span: Option<Span>, children: impl FnOnce(&mut Self)) {
        self.text.extend(std::iter::repeat_n("  ", self.depth).chain([label.trim_end()]));
        if let (Some(places), Some(span)) = (&mut self.places, span) {
            self.text.extend([" @", &places.of(span)]);
        }
        self.text.push('\n');
        self.depth += 1;
        children(self);
        self.depth -= 1;
    }

    fn entries(&mut self, entries: &[Entry]) {
        for entry in entries {
            match entry {
                Entry::Item(value) => self.expr(value),
                Entry::Named(name, value) => self.branch(&format!("{}:", name.text), None, |this| this.expr(value)),
                Entry::Pair(key, value) => {
                    self.branch("Pair", None, |this| [key, value].iter().for_each(|e| this.expr(e)))
                }
                Entry::Spread(items) => self.branch("Spread", None, |this| this.expr(items)),
            }
        }
    }

    fn call(&mut self, label: &str, call: &Call) {
        self.branch(&format!("{label} {}", call.name.text), Some(call.name.span), |this| this.entries(&call.arguments));
    }
}

impl Visit<'_> for Outline<'_> {
    fn node(&mut self, node: &Node) {
        self.branch(&label::of_node(node), Some(node.span), |this| match &node.kind {
            NodeKind::Apply(filters, body) => {
                filters.iter().for_each(|filter| this.call("Filter", filter));
                this.body(body);
            }
            NodeKind::Custom(call, body) => {
                this.entries(&call.arguments);
                body.iter().for_each(|body| this.body(body));
            }
            _ => walk_node(this, node),
        });
    }

    fn body(&mut self, body: &[Node]) {
        self.branch("Body", None, |this| body.iter().for_each(|node| this.node(node)));
    }

    fn expr(&mut self, expr: &Expr) {
        self.branch(&label::of_expr(expr), Some(expr.span), |this| match &expr.kind {
            ExprKind::List(entries) | ExprKind::Mapping(entries) => this.entries(entries),
            ExprKind::Function(call) => this.entries(&call.arguments),
            ExprKind::Filter(value, call) | ExprKind::Test { value, test: call, .. } => {
                this.expr(value);
                this.entries(&call.arguments);
            }
            ExprKind::Attribute(attribute) => {
                this.expr(&attribute.object);
                this.expr(&attribute.key);
                attribute.arguments.iter().for_each(|given| this.branch("Arguments", None, |this| this.entries(given)));
            }
            _ => walk_expr(this, expr),
        });
    }
}
