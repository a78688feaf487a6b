//! Completion.

use std::collections::HashSet;

use serde_json::{Value, json};
use twig_core::Source;
use twig_core::analyze::scope;
use twig_core::load::Files;
use twig_core::vocabulary::Kind;
use twig_derive::inspect::Inspection;

use super::contents::Contents;
use super::document::{Document, range};
use super::typing::{Typing, Wanted};
use super::workspace::Workspace;
use super::{reference, subject, typed};
use crate::repair::{Repaired, Tag, is_word_letter, open_tags, tags};

/// Stands for what is being typed, so that the derive can be asked what it knows there.
const MARK: &str = "twig_cursor";

/// The tags that have an end tag, each with those that can stand before that.
const BODIES: [(&str, &[&str]); 15] = [
    ("apply", &[]),
    ("autoescape", &[]),
    ("block", &[]),
    ("cache", &[]),
    ("embed", &[]),
    ("for", &["else"]),
    ("guard", &["else"]),
    ("if", &["else", "elseif"]),
    ("macro", &[]),
    ("match", &["when", "else"]),
    ("sandbox", &[]),
    ("set", &[]),
    ("trans", &["plural", "context", "notes"]),
    ("verbatim", &[]),
    ("with", &[]),
];

/// The protocol's numbers for the kinds of completion.
#[derive(Clone, Copy)]
pub(super) enum Sort {
    Method = 2,
    Function = 3,
    Field = 5,
    Variable = 6,
    Module = 9,
    Keyword = 14,
    File = 17,
    Variant = 20,
}

/// One completion.
pub(super) struct Item {
    pub label: String,
    pub sort: Sort,
    pub detail: String,
    /// As Markdown.
    pub docs: String,
}

impl Item {
    pub fn new(label: impl Into<String>, sort: Sort) -> Self {
        Self { label: label.into(), sort, detail: String::new(), docs: String::new() }
    }
}

struct Completion<'a> {
    workspace: &'a mut Workspace,
    document: &'a Document,
    tag: &'a Tag<'a>,
    /// The tags before it.
    before: &'a [Tag<'a>],
    typing: &'a Typing<'a>,
}

/// The completions at `cursor`, the likeliest first.
pub(super) fn at(workspace: &mut Workspace, document: &Document, cursor: usize) -> Option<Value> {
    let (text, marks) = (document.source.text(), &document.config().options.syntax.delimiters);
    let tags = tags(text, marks);
    let position = tags.iter().position(|tag| (tag.inside.start..=tag.inside.end).contains(&cursor))?;
    let typing = Typing::at(text, &tags[position], cursor, marks)?;
    let mut items =
        Completion { workspace, document, tag: &tags[position], before: &tags[..position], typing: &typing }.items();
    let (mut seen, range) = (HashSet::new(), range(text, typing.word.clone()));
    items.retain(|item| item.label != MARK && seen.insert((item.label.clone(), item.sort as u8)));
    let item = |(position, Item { label, sort, detail, docs }): (usize, Item)| {
        let mut item = json!({
            "label": label,
            "kind": sort as u8,
            "sortText": format!("{position:05}"),
            "textEdit": { "range": range, "newText": label },
        });
        if !detail.is_empty() {
            item["detail"] = detail.into();
        }
        if !docs.is_empty() {
            item["documentation"] = json!({ "kind": "markdown", "value": docs });
        }
        item
    };
    Some(items.into_iter().enumerate().map(item).collect())
}

impl Completion<'_> {
    fn items(&mut self) -> Vec<Item> {
        let document = self.document;
        match self.typing.wanted {
            Wanted::Name(Kind::Tag) => self.inner_tags().into_iter().chain(self.names(Kind::Tag)).collect(),
            Wanted::Name(kind) => self.names(kind),
            Wanted::Template => {
                Files::new(document.config()).names().into_iter().map(|name| Item::new(name, Sort::File)).collect()
            }
            Wanted::Block => self.definitions(None, false),
            Wanted::Macro(template) => self.definitions(template, true),
            Wanted::Attribute(owner) => {
                let contents = Contents::new(&document.source, &document.repaired);
                match owner.and_then(|owner| contents.imported_as(owner)) {
                    Some(template) => self.definitions(template, true),
                    None => self.attributes(),
                }
            }
            Wanted::Value => self.values(),
            Wanted::Pattern(variant) => {
                self.look(&self.finished()).map(|found| typed::patterns(&found, variant)).unwrap_or_default()
            }
        }
    }

    fn open_tags(&self) -> Vec<&Tag<'_>> {
        let has_body =
            |name: &str| self.document.config().options.vocabulary.custom(Kind::Tag, name).is_some_and(|tag| tag.body);
        open_tags(self.before, |name| BODIES.iter().any(|(known, _)| *known == name) || has_body(name))
    }

    /// The tags that continue or end the innermost open one.
    fn inner_tags(&self) -> Vec<Item> {
        let Some(open) = self.open_tags().first().map(|tag| tag.name) else { return Vec::new() };
        let middles = BODIES.iter().filter(|(name, _)| *name == open).flat_map(|(_, middles)| *middles);
        std::iter::once(format!("end{open}"))
            .chain(middles.map(|name| name.to_string()))
            .map(|name| Item::new(name, Sort::Keyword))
            .collect()
    }

    /// The built-ins of one kind, and the user's own.
    fn names(&self, kind: Kind) -> Vec<Item> {
        let sort = if kind == Kind::Tag { Sort::Keyword } else { Sort::Function };
        let documented = reference::entries(kind).map(|entry| Item {
            detail: entry.signature.to_owned(),
            docs: entry.text.to_owned(),
            ..Item::new(entry.name, sort)
        });
        let vocabulary = &self.document.config().options.vocabulary;
        let other = |name| Item {
            detail: reference::signature(vocabulary, kind, name).unwrap_or_default(),
            ..Item::new(name, sort)
        };
        documented.chain(vocabulary.names(kind).filter(|name| !name.contains('*')).map(other)).collect()
    }

    fn definitions(&self, template: Option<&str>, are_macros: bool) -> Vec<Item> {
        let lineage = Contents::lineage(self.workspace, self.document, template);
        let is_being_typed =
            |owner: usize, start: u32| owner == 0 && template.is_none() && start as usize == self.typing.word.start;
        let all = lineage
            .iter()
            .enumerate()
            .flat_map(|(owner, contents)| contents.definitions.iter().map(move |one| (owner, one)));
        let wanted = all.filter(|(owner, one)| {
            one.parameters.is_some() == are_macros && !is_being_typed(*owner, one.name.span.start)
        });
        let sort = if are_macros { Sort::Function } else { Sort::Module };
        wanted.map(|(_, one)| Item { detail: one.signature(), ..Item::new(&*one.name.text, sort) }).collect()
    }

    fn is_in_macro(&self) -> bool {
        self.open_tags().iter().any(|tag| tag.name == "macro")
    }

    fn attributes(&mut self) -> Vec<Item> {
        let seen = self.look(&self.finished()).filter(|found| !found.sights.is_empty());
        let found = seen.or_else(|| self.look(&self.chain_alone()?));
        found.map(|found| typed::attributes(&found)).unwrap_or_default()
    }

    /// A template of nothing but the dotted names before the cursor, for a place that no page gets to: a block that
    /// is not printed yet, a branch that is ruled out, or the arguments of an unknown function.
    fn chain_alone(&self) -> Option<(Repaired, u32)> {
        let before = &self.document.source.text()[self.tag.inside.start..self.typing.word.start];
        let rest = before.trim_end_matches(|letter| is_word_letter(letter) || matches!(letter, '.' | '?'));
        let (open, close) = &self.document.config().options.syntax.delimiters.variable;
        let is_whole = !rest.trim_end().ends_with('|') && !self.is_in_macro();
        is_whole.then(|| self.marked(&format!("{open} {}", &before[rest.len()..]), &format!(" {close}")))
    }

    fn values(&mut self) -> Vec<Item> {
        let (document, finished) = (self.document, self.finished());
        let is_in_macro = self.is_in_macro();
        let found = self.look(&finished).filter(|found| !is_in_macro || !found.sights.is_empty());
        let mut items = found.map(|found| typed::variables(&found)).unwrap_or_default();
        let (repaired, cursor) = &finished;
        let own = repaired.template.iter().flat_map(|template| subject::bindings(template, *cursor));
        items.extend(own.map(|name| Item::new(&*name.text, Sort::Variable)));
        items.extend(scope::everywhere(document.config()).map(|name| Item::new(name, Sort::Variable)));
        let imports = Contents::new(&document.source, &document.repaired).imports.into_iter();
        items.extend(
            imports.map(|import| {
                Item::new(import.alias, if import.name.is_some() { Sort::Function } else { Sort::Module })
            }),
        );
        items.extend(self.names(Kind::Function));
        items.extend(
            reference::section("Globals")
                .map(|entry| Item { docs: entry.text.to_owned(), ..Item::new(entry.name, Sort::Variable) }),
        );
        items
    }

    /// The template with the tag ended just after the cursor.
    fn finished(&self) -> (Repaired, u32) {
        let (text, marks) = (self.document.source.text(), &self.document.config().options.syntax.delimiters);
        let (_, close) = if self.tag.is_print { &marks.variable } else { &marks.block };
        let tail = format!("{} {close}{}", self.typing.closers, &text[self.tag.whole.end..]);
        self.marked(&text[..self.typing.word.start], &tail)
    }

    /// A sound template with the mark between `head` and `tail`, and where the mark is.
    fn marked(&self, head: &str, tail: &str) -> (Repaired, u32) {
        let repaired = Repaired::new(&Source::new("", format!("{head}{MARK}{tail}")), &self.document.config().options);
        let cursor = repaired.offset(head.len() as u32);
        (repaired, cursor)
    }

    fn look(&mut self, (repaired, cursor): &(Repaired, u32)) -> Option<Inspection> {
        self.workspace.look(self.document, repaired.source.text(), *cursor)
    }
}
