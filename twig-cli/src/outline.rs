//! Writes a syntax tree as an indented outline.

use twig_core::syntax::ast::{Call, Entry, Expr, ExprKind, Include, Name, Node, NodeKind, Template, Trans};
use twig_core::syntax::visit::{Visit, walk_expr, walk_node};
use twig_core::{Source, Span};

/// The outline of a template: a line for each node, with its children indented. A `source` adds their places.
pub fn of(template: &Template, source: Option<&Source>) -> String {
    let mut outline = Outline { text: String::new(), depth: 0, places: source.map(Places::new) };
    template.body.iter().for_each(|node| outline.node(node));
    outline.text
}

/// Finds lines and columns. It goes on from the last place, so that one long line does not take quadratic time.
pub(crate) struct Places<'a> {
    source: &'a Source,
    offset: u32,
    position: (u32, u32),
}

impl<'a> Places<'a> {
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
    places: Option<Places<'a>>,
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
        self.branch(&node_label(node), Some(node.span), |this| match &node.kind {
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
        self.branch(&expr_label(expr), Some(expr.span), |this| match &expr.kind {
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

fn node_label(node: &Node) -> String {
    let renamed =
        |pairs: &[(Name, Name)]| listed(pairs.iter().map(|(own, new)| format!("{} as {}", own.text, new.text)));
    match &node.kind {
        NodeKind::Text(text) => format!("Text {text:?}"),
        NodeKind::Print(_) => "Print".into(),
        NodeKind::If { .. } => "If".into(),
        NodeKind::For(each) => format!("For {}", names(each.key.iter().chain([&each.value]))),
        NodeKind::Set(pairs) => format!("Set {}", names(pairs.iter().map(|(name, _)| name))),
        NodeKind::Capture(name, _) => format!("Capture {}", name.text),
        NodeKind::With { only, .. } => format!("With{}", flag(*only, " only")),
        NodeKind::Do(_) => "Do".into(),
        NodeKind::Flush => "Flush".into(),
        NodeKind::Apply(..) => "Apply".into(),
        NodeKind::Autoescape(strategy, _) => {
            format!("Autoescape {}", strategy.as_ref().map_or("false", |name| &name.text))
        }
        NodeKind::Extends(_) => "Extends".into(),
        NodeKind::Block(name, _) => format!("Block {}", name.text),
        NodeKind::Use(template, aliases) => format!("Use {:?} {}", template.text, renamed(aliases)),
        NodeKind::Include(include) => include_label("Include", include),
        NodeKind::Embed(include, _) => include_label("Embed", include),
        NodeKind::Sandbox(_) => "Sandbox".into(),
        NodeKind::Macro(definition) => {
            let parameters = definition.parameters.iter();
            let parameters = parameters.map(|(name, default)| format!("{}{}", name.text, flag(default.is_some(), "=")));
            format!("Macro {}({})", definition.name.text, listed(parameters))
        }
        NodeKind::Import(_, name) => format!("Import as {}", name.text),
        NodeKind::From(_, macros) => format!("From {}", renamed(macros)),
        NodeKind::Deprecated(_, options) => format!("Deprecated {}", names(options.iter().map(|(name, _)| name))),
        NodeKind::Guard(guard) => format!("Guard {} {}", guard.kind.noun(), guard.name.text),
        NodeKind::Types(variables) => {
            let typed =
                variables.iter().map(|v| format!("{}{}: {:?}", v.name.text, flag(v.optional, "?"), v.description));
            format!("Types {}", listed(typed))
        }
        NodeKind::Trans(trans) => trans_label(trans),
        _ => format!("Tag {}", names(&node.tag)),
    }
}

fn include_label(label: &str, include: &Include) -> String {
    let Include { ignore_missing, only, sandboxed, .. } = *include;
    [label, flag(ignore_missing, " ignore missing"), flag(only, " only"), flag(sandboxed, " sandboxed")].concat()
}

fn trans_label(trans: &Trans) -> String {
    let texts = [("context", &trans.context), ("notes", &trans.notes)];
    let texts = texts.into_iter().filter_map(|(label, text)| Some(format!("{label} {:?}", text.as_ref()?)));
    format!("Trans {}", listed(trans.options.iter().map(|(name, _)| name.text.to_string()).chain(texts)))
}

fn expr_label(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Null => "Null".into(),
        ExprKind::Bool(value) => format!("Bool {value}"),
        ExprKind::Int(value) => format!("Int {value}"),
        ExprKind::Float(value) => format!("Float {value:?}"),
        ExprKind::Text(value) => format!("String {value:?}"),
        ExprKind::Interpolation(_) => "Interpolation".into(),
        ExprKind::Variable(name) => format!("Variable {name}"),
        ExprKind::Group(_) => "Group".into(),
        ExprKind::List(_) => "List".into(),
        ExprKind::Mapping(_) => "Mapping".into(),
        ExprKind::Attribute(attribute) => format!("Attribute{}", flag(attribute.null_safe, " ?.")),
        ExprKind::Index(..) => "Index".into(),
        ExprKind::Slice(_, start, length) => {
            format!("Slice {}:{}", flag(start.is_some(), "start"), flag(length.is_some(), "length"))
        }
        ExprKind::Function(call) => format!("Function {}", call.name.text),
        ExprKind::Filter(_, call) => format!("Filter {}", call.name.text),
        ExprKind::Test { negated, test, .. } => format!("Test {}{}", flag(*negated, "not "), test.name.text),
        ExprKind::Unary(operator, _) => format!("Unary {}", operator.text),
        ExprKind::Binary(_, operator, _) => format!("Binary {}", operator.text),
        ExprKind::Concat(_) => "Concat".into(),
        ExprKind::Conditional(..) => "Conditional".into(),
        ExprKind::Arrow(parameters, _) => format!("Arrow {}", names(parameters)),
        _ => "Expression".into(),
    }
}

fn flag(set: bool, text: &str) -> &str {
    if set { text } else { "" }
}

fn listed(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

fn names<'a>(names: impl IntoIterator<Item = &'a Name>) -> String {
    listed(names.into_iter().map(|name| name.text.to_string()))
}
