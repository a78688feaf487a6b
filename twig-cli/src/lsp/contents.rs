//! The blocks, macros and imports that a template's text has.

use std::collections::HashSet;
use std::path::PathBuf;

use serde_json::{Value, json};
use twig_core::load::Files;
use twig_core::syntax::ast::{Expr, ExprKind, Name, Node, NodeKind, Template};
use twig_core::syntax::visit::{Visit, walk_node};
use twig_core::{Source, Span};

use super::document::Document;
use super::workspace::Workspace;
use crate::pages::canonical;
use crate::repair::Repaired;

/// A block or a macro.
#[derive(Clone)]
pub(super) struct Definition {
    pub name: Name,
    /// A block has none.
    pub parameters: Option<Vec<String>>,
    /// From its opening tag to its end tag.
    pub whole: Span,
}

impl Definition {
    pub fn signature(&self) -> String {
        match &self.parameters {
            Some(parameters) => format!("macro {}({})", self.name.text, parameters.join(", ")),
            None => format!("block {}", self.name.text),
        }
    }
}

/// A name that `import` or `from` gives.
pub(super) struct Import {
    pub alias: String,
    /// `None` for `_self`.
    pub template: Option<String>,
    /// The macro's own name. `import` names a whole template.
    pub name: Option<String>,
}

/// Of one file. Its spans are in the text as it is written, errors and all.
pub(super) struct Contents {
    pub source: Source,
    pub definitions: Vec<Definition>,
    pub imports: Vec<Import>,
    /// The templates that it extends, uses or embeds.
    above: Vec<String>,
}

impl Contents {
    pub fn new(source: &Source, repaired: &Repaired) -> Self {
        let mut contents =
            Self { source: source.clone(), definitions: Vec::new(), imports: Vec::new(), above: Vec::new() };
        repaired.template.iter().for_each(|Template { body, .. }| contents.body(body));
        for Definition { name, whole, .. } in &mut contents.definitions {
            (name.span, *whole) = (repaired.original_span(name.span), repaired.original_span(*whole));
        }
        contents.definitions.retain(|definition| source.slice(definition.name.span) == &*definition.name.text);
        contents
    }

    /// The template that `document` means by `name`.
    pub fn load(workspace: &Workspace, document: &Document, name: &str) -> Option<Self> {
        let files = Files::new(document.config());
        let path: PathBuf = canonical(&files.find(name).ok()??);
        if let Some(open) = workspace.documents().find(|open| open.path == path) {
            return Some(Self::new(&open.source, &open.repaired));
        }
        let source = files.read(name, &path).ok()?;
        Some(Self::new(&source, &Repaired::new(&source, &document.config().options)))
    }

    /// `document`, or its template `name`, and then all that stand above that, the nearest first.
    pub fn lineage(workspace: &Workspace, document: &Document, name: Option<&str>) -> Vec<Self> {
        let first = name.map_or_else(
            || Some(Self::new(&document.source, &document.repaired)),
            |name| Self::load(workspace, document, name),
        );
        let (mut all, mut seen, mut next) = (Vec::from_iter(first), HashSet::new(), 0);
        while let Some(names) = all.get(next).map(|one| one.above.clone()) {
            all.extend(
                names
                    .into_iter()
                    .filter(|name| seen.insert(name.clone()))
                    .filter_map(|name| Self::load(workspace, document, &name)),
            );
            next += 1;
        }
        all
    }

    /// The template whose macros stand after `alias.`, where `None` is this one.
    pub fn imported_as(&self, alias: &str) -> Option<Option<&str>> {
        let import = self.imports.iter().find(|import| import.alias == alias && import.name.is_none());
        import.map(|import| import.template.as_deref()).or((alias == "_self").then_some(None))
    }
}

pub(super) fn literal(expr: &Expr) -> Option<String> {
    if let ExprKind::Text(text) = &expr.ungrouped().kind { Some(text.to_string()) } else { None }
}

impl Visit<'_> for Contents {
    fn expr(&mut self, _: &Expr) {}

    fn node(&mut self, node: &Node) {
        let mut define = |name: &Name, parameters| {
            self.definitions.push(Definition { name: name.clone(), parameters, whole: node.span })
        };
        let import = |from: &Expr, alias: &Name, name: Option<&Name>| Import {
            alias: alias.text.to_string(),
            template: literal(from),
            name: name.map(|name| name.text.to_string()),
        };
        match &node.kind {
            NodeKind::Block(name, _) => define(name, None),
            NodeKind::Macro(it) => {
                define(&it.name, Some(it.parameters.iter().map(|(name, _)| name.text.to_string()).collect()))
            }
            NodeKind::Import(from, alias) => self.imports.push(import(from, alias, None)),
            NodeKind::From(from, names) => {
                self.imports.extend(names.iter().map(|(name, alias)| import(from, alias, Some(name))))
            }
            NodeKind::Extends(parent) => self.above.extend(literal(parent)),
            NodeKind::Embed(include, _) => self.above.extend(literal(&include.template)),
            NodeKind::Use(name, _) => self.above.push(name.text.to_string()),
            _ => {}
        }
        walk_node(self, node);
    }
}

/// The blocks and macros of `document`, as a tree.
pub(super) fn symbols(document: &Document) -> Option<Value> {
    fn nested(document: &Document, mut rest: &[Definition]) -> Value {
        const NAMESPACE: u8 = 3;
        const FUNCTION: u8 = 12;
        let mut symbols = Vec::new();
        while let Some((first, after)) = rest.split_first() {
            let inside;
            (inside, rest) =
                after.split_at(after.iter().take_while(|other| other.whole.start < first.whole.end).count());
            symbols.push(json!({
                "name": &*first.name.text,
                "detail": first.signature(),
                "kind": if first.parameters.is_some() { FUNCTION } else { NAMESPACE },
                "range": document.range(first.whole),
                "selectionRange": document.range(first.name.span),
                "children": nested(document, inside),
            }));
        }
        symbols.into()
    }
    document.repaired.template.as_ref()?;
    Some(nested(document, &Contents::new(&document.source, &document.repaired).definitions))
}
