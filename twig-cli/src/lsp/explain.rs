//! Hover and go to definition.

use serde_json::{Value, json};
use twig_core::vocabulary::{Kind, Meaning};
use twig_core::{Source, Span};
use twig_types::Location;

use super::contents::{Contents, Definition};
use super::document::{Document, range, uri_of};
use super::subject::{self, Subject};
use super::workspace::Workspace;
use super::{reference, typed};
use crate::repair::{is_word_letter, tags};

/// What there is to say of a name.
#[derive(Default)]
struct Explanation {
    /// As Markdown.
    text: String,
    /// The protocol's location of its definition.
    place: Option<Value>,
}

pub(super) fn hover(workspace: &mut Workspace, document: &Document, cursor: usize) -> Option<Value> {
    let (Explanation { text, .. }, span) = explain(workspace, document, cursor)?;
    (!text.is_empty())
        .then(|| json!({ "contents": { "kind": "markdown", "value": text }, "range": document.range(span) }))
}

pub(super) fn definition(workspace: &mut Workspace, document: &Document, cursor: usize) -> Option<Value> {
    explain(workspace, document, cursor)?.0.place
}

fn explain(workspace: &mut Workspace, document: &Document, cursor: usize) -> Option<(Explanation, Span)> {
    let (repaired, contents) = (&document.repaired, Contents::new(&document.source, &document.repaired));
    let template = repaired.template.as_ref()?;
    let Some((subject, span)) = subject::at(template, &contents, repaired.offset(cursor as u32)) else {
        return new_variable(workspace, document, repaired.offset(cursor as u32));
    };
    let mut look = || workspace.look(document, repaired.source.text(), span.start);
    let explanation = match subject {
        Subject::Variable(name) => match reference::section("Globals").find(|entry| entry.name == name) {
            Some(entry) => of_entry(&entry),
            None => {
                let own = subject::bindings(template, span.start).into_iter().find(|binding| *binding.text == name);
                let global =
                    document.config().globals.iter().find(|(global, _)| *global == name).map(|(_, path)| path.as_str());
                let found = look().and_then(|found| typed::variable(&found, &name, own.is_some(), global));
                let found = found.map(of_rust).unwrap_or_default();
                let own =
                    own.and_then(|own| in_template(workspace, &document.source, repaired.original_span(own.span)));
                Explanation { place: own.or(found.place), ..found }
            }
        },
        Subject::Attribute(name, arguments) => of_rust(typed::attribute(&look()?, &name, arguments)?),
        Subject::Variant(name) => of_rust(typed::variant(&look()?, &name)?),
        Subject::Named(kind, name) => {
            let vocabulary = &document.config().options.vocabulary;
            let explained = match vocabulary.resolve(kind, &name) {
                Some(Meaning::Custom(custom, _)) => {
                    custom.path.as_ref().and_then(|path| typed::value(&look()?, path)).map(of_rust)
                }
                Some(Meaning::Builtin(builtin)) => {
                    built_in(kind, &name).or_else(|| built_in(builtin.spec().kind, builtin.spec().name))
                }
                _ => built_in(kind, &name),
            };
            explained.or_else(|| Some(of_template(&reference::signature(vocabulary, kind, &name)?, "")))?
        }
        Subject::Text(name) => {
            let source = Contents::load(workspace, document, &name)?.source;
            Explanation {
                text: format!("`{}`", source.path()?.display()),
                place: in_template(workspace, &source, Span::default()),
            }
        }
        Subject::Block(name, is_above) => {
            let mut lineage = Contents::lineage(workspace, document, None);
            lineage.rotate_left(usize::from(is_above));
            defined(workspace, &lineage, |one| one.parameters.is_none() && *one.name.text == name)?
        }
        Subject::Macro(template, name) => {
            let lineage = Contents::lineage(workspace, document, template.as_deref());
            defined(workspace, &lineage, |one| one.parameters.is_some() && *one.name.text == name)?
        }
    };
    Some((explanation, repaired.original_span(span)))
}

/// A name where a tag gives it its value. The derive is asked about a use of it just after that tag.
fn new_variable(workspace: &mut Workspace, document: &Document, cursor: u32) -> Option<(Explanation, Span)> {
    let (repaired, marks) = (&document.repaired, &document.config().options.syntax.delimiters);
    let text = repaired.source.text();
    let end = tags(text, marks).into_iter().find(|tag| tag.whole.contains(&(cursor as usize)))?.whole.end;
    let mut given = subject::bindings(repaired.template.as_ref()?, end as u32).into_iter();
    let name = given.find(|name| subject::touches(name.span, cursor))?;
    let head = format!("{}{} do ", &text[..end], marks.block.0);
    let used = format!("{head}{} {}{}", name.text, marks.block.1, &text[end..]);
    let described = typed::variable(&workspace.look(document, &used, head.len() as u32)?, &name.text, true, None)?;
    Some((of_rust(described), repaired.original_span(name.span)))
}

fn built_in(kind: Kind, name: &str) -> Option<Explanation> {
    reference::entries(kind).find(|entry| entry.name == name).map(|entry| of_entry(&entry))
}

fn of_entry(entry: &reference::Entry) -> Explanation {
    of_template(entry.signature, entry.text)
}

fn of_template(code: &str, docs: &str) -> Explanation {
    Explanation { text: format!("```twig\n{code}\n```\n\n{docs}").trim_end().to_owned(), place: None }
}

fn of_rust(typed::Described { code, docs, location }: typed::Described) -> Explanation {
    let text = format!("```rust\n{code}\n```\n\n{docs}").trim_end().to_owned();
    Explanation { text, place: location.as_ref().map(in_rust) }
}

/// The first block or macro that is wanted, with the comment just before it.
fn defined(
    workspace: &Workspace,
    lineage: &[Contents],
    is_wanted: impl Fn(&Definition) -> bool,
) -> Option<Explanation> {
    let (source, found) =
        lineage.iter().find_map(|one| Some((&one.source, one.definitions.iter().find(|one| is_wanted(one))?)))?;
    let before = source.slice(Span { start: 0, end: found.whole.start }).trim_end();
    let comment = before.strip_suffix("#}").and_then(|open| open.rsplit_once("{#")).map_or("", |(_, comment)| comment);
    let explanation = of_template(&found.signature(), comment.trim_matches(['-', '#', ' ', '\n']));
    Some(Explanation { place: in_template(workspace, source, found.name.span), ..explanation })
}

fn in_template(workspace: &Workspace, source: &Source, span: Span) -> Option<Value> {
    let path = source.path()?;
    let uri =
        workspace.documents().find(|open| open.path == path).map_or_else(|| uri_of(path), |open| open.uri.clone());
    Some(json!({ "uri": uri, "range": range(source.text(), span.start as usize..span.end as usize) }))
}

fn in_rust(Location { file, line, column }: &Location) -> Value {
    let text = std::fs::read_to_string(file).unwrap_or_default();
    let letters = || text.lines().nth(line - 1).unwrap_or_default().chars();
    let start: usize = letters().take(column - 1).map(char::len_utf16).sum();
    let length: usize =
        letters().skip(column - 1).take_while(|&letter| is_word_letter(letter)).map(char::len_utf16).sum();
    let position = |character| json!({ "line": line - 1, "character": character });
    json!({ "uri": uri_of(file), "range": { "start": position(start), "end": position(start + length) } })
}
