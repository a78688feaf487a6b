//! What one Rust file defines and imports.

use std::ops::Range;

use super::lex::{self, Token};

/// A type as it is written, as far as templates care.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Reference(Box<Type>),
    Slice(Box<Type>),
    Array(Box<Type>),
    /// A path, and the first type among its arguments.
    Path(Vec<String>, Option<Box<Type>>),
    Other,
}

impl Type {
    pub fn parse(tokens: &[Token]) -> Self {
        let Some(first) = tokens.first() else { return Self::Other };
        match first.text {
            "&" => {
                let skipped = tokens[1..].iter().take_while(|token| matches!(token.text, "'" | "mut")).count();
                Self::Reference(Box::new(Self::parse(&tokens[1 + skipped..])))
            }
            "[" => {
                let inside = lex::inside(tokens, 0);
                match inside.iter().rposition(|token| token.text == ";") {
                    Some(at) if inside[0].text != "[" || lex::after_group(inside, 0) <= at => {
                        Self::Array(Box::new(Self::parse(&inside[..at])))
                    }
                    _ => Self::Slice(Box::new(Self::parse(inside))),
                }
            }
            _ => Self::parse_path(tokens).unwrap_or(Self::Other),
        }
    }

    fn parse_path(tokens: &[Token]) -> Option<Self> {
        let end = tokens.iter().position(|token| !token.is_word() && token.text != "::").unwrap_or(tokens.len());
        let path = &tokens[..end];
        if path.is_empty() || path.windows(2).any(|pair| pair[0].is_word() && pair[1].is_word()) {
            return None;
        }
        let argument = match tokens.get(end) {
            None => None,
            Some(open) if open.text == "<" && lex::after_group(tokens, end) == tokens.len() => {
                lex::split(lex::inside(tokens, end)).into_iter().find(|argument| argument[0].text != "'")
            }
            Some(_) => return None,
        };
        let segments = path.iter().filter(|token| token.is_word()).map(|token| token.text.to_owned()).collect();
        Some(Self::Path(segments, argument.map(|argument| Box::new(Self::parse(argument)))))
    }
}

#[derive(Debug)]
pub struct Field {
    pub name: String,
    pub written: Type,
    /// Whether the whole crate can read it.
    pub public: bool,
}

#[derive(Debug)]
pub enum Body {
    Struct(Vec<Field>),
    /// The names of the variants, if none of them has fields.
    Enum(Vec<String>),
    /// An alias, a tuple struct, or a type that a macro may have rewritten.
    Opaque,
}

/// Where an item can be named without an import.
#[derive(Clone, Debug)]
pub struct Reach {
    pub block: Range<usize>,
    pub module: Range<usize>,
}

#[derive(Debug)]
pub struct Definition {
    pub name: String,
    pub offset: usize,
    pub reach: Reach,
    pub generics: Vec<String>,
    pub body: Body,
}

#[derive(Debug)]
pub struct Import {
    /// The name that it brings in, or `*`.
    pub name: String,
    /// The first segment of its path, which is empty if the name was changed on the way.
    pub root: String,
    pub reach: Reach,
}

#[derive(Debug, Default)]
pub struct Outline {
    pub definitions: Vec<Definition>,
    pub imports: Vec<Import>,
    /// Each `mod`, with its extent if it is written inline.
    pub modules: Vec<(String, Option<Range<usize>>)>,
    /// Each function, after the name of the type that it is in an `impl` of.
    pub functions: Vec<(Option<String>, String)>,
    /// The types that implement or derive `Deref`.
    pub dereferencing: Vec<String>,
    /// Every name that starts with a capital, sorted.
    pub capitalized: Vec<String>,
    line_starts: Vec<usize>,
}

/// Attributes that are known to leave a struct's fields as they are written.
const INERT: [&str; 14] = [
    "derive",
    "template",
    "serde",
    "allow",
    "expect",
    "warn",
    "deny",
    "doc",
    "repr",
    "must_use",
    "non_exhaustive",
    "cfg_attr",
    "sqlx",
    "diesel",
];

/// An open pair of braces.
struct Open {
    reach: Reach,
    implementing: Option<String>,
}

impl Outline {
    pub fn of(source: &str) -> Self {
        let tokens = lex::tokens(source);
        let ends = closing_offsets(&tokens);
        let line_starts = std::iter::once(0).chain(source.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let words = tokens.iter().map(|token| token.text).filter(|text| text.starts_with(char::is_uppercase));
        let mut capitalized: Vec<_> = words.map(str::to_owned).collect();
        capitalized.sort();
        capitalized.dedup();
        let mut outline = Self { capitalized, line_starts, ..Self::default() };
        let mut open = vec![Open { reach: Reach { block: 0..usize::MAX, module: 0..usize::MAX }, implementing: None }];
        let (mut attributes, mut implementing, mut at) = (Vec::new(), None, 0);
        while at < tokens.len() {
            let (token, rest, here) = (tokens[at], &tokens[at + 1..], &open[open.len() - 1]);
            let named = rest.first().filter(|name| name.is_word()).map(|name| name.text.to_owned());
            match (token.text, named) {
                ("#", _) if rest.first().is_some_and(|next| next.text == "[") => {
                    attributes.push(lex::inside(rest, 0));
                    at += lex::after_group(rest, 0);
                }
                ("struct" | "enum" | "union" | "type" | "trait", Some(_)) => {
                    outline.define(token.text, rest, &attributes, here.reach.clone());
                }
                ("use", _) => {
                    let end = rest.iter().position(|token| token.text == ";").unwrap_or(0);
                    outline.import(&rest[..end], None, &here.reach);
                }
                ("fn", Some(name)) => outline.functions.push((here.implementing.clone(), name)),
                ("mod", Some(name)) if rest.get(1).is_some_and(|next| next.text == ";") => {
                    outline.modules.push((name, None));
                }
                ("impl", _) if at == 0 || matches!(tokens[at - 1].text, "}" | "{" | ";" | "]") => {
                    implementing = outline.implemented(rest);
                }
                ("{", _) => {
                    let block = token.offset..ends[at];
                    let mut module = here.reach.module.clone();
                    if at >= 2 && tokens[at - 2].text == "mod" {
                        module = block.clone();
                        outline.modules.push((tokens[at - 1].text.to_owned(), Some(block.clone())));
                    }
                    open.push(Open { reach: Reach { block, module }, implementing: implementing.take() });
                }
                ("}", _) if open.len() > 1 => drop(open.pop()),
                _ => {}
            }
            if matches!(token.text, "{" | "}" | ";") {
                attributes.clear();
            }
            at += 1;
        }
        outline
    }

    /// The offsets of a line, counted from 1.
    pub fn line(&self, line: usize) -> Option<Range<usize>> {
        Some(*self.line_starts.get(line.checked_sub(1)?)?..self.line_starts.get(line).copied().unwrap_or(usize::MAX))
    }

    fn define(&mut self, keyword: &str, tokens: &[Token], attributes: &[&[Token]], reach: Reach) {
        let name = tokens[0].text.to_owned();
        let generic = tokens.get(1).is_some_and(|token| token.text == "<");
        let parameters = if generic { lex::split(lex::inside(tokens, 1)) } else { Vec::new() };
        let generics = parameters.iter().filter(|words| words[0].is_word()).map(|words| words[0].text.into()).collect();
        if attributes.iter().flat_map(|words| *words).any(|word| word.text == "Deref") {
            self.dereferencing.push(name.clone());
        }

        let start = if generic { lex::after_group(tokens, 1) } else { 1 };
        let brace = tokens[start..].iter().position(|token| matches!(token.text, "{" | ";")).map(|at| start + at);
        let inert = attributes.iter().all(|words| words.first().is_some_and(|word| INERT.contains(&word.text)));
        let members = brace.filter(|&at| inert && tokens[at].text == "{").map(|at| lex::split(lex::inside(tokens, at)));
        let body = match (keyword, members) {
            ("struct", Some(fields)) => fields.into_iter().map(field).collect::<Option<_>>().map(Body::Struct),
            ("enum", Some(variants)) => variants.into_iter().map(variant).collect::<Option<_>>().map(Body::Enum),
            _ => None,
        };
        let body = body.unwrap_or(Body::Opaque);
        self.definitions.push(Definition { name, offset: tokens[0].offset, reach, generics, body });
    }

    fn import(&mut self, tree: &[Token], root: Option<&str>, reach: &Reach) {
        let root = root.or_else(|| tree.iter().take(2).find(|token| token.is_word()).map(|token| token.text));
        if let Some(brace) = tree.iter().position(|token| token.text == "{") {
            let root = root.filter(|_| brace > 0 || tree[0].text != "{" || root != tree.get(1).map(|token| token.text));
            return lex::split(lex::inside(tree, brace))
                .into_iter()
                .for_each(|branch| self.import(branch, root, reach));
        }
        let Some(last) = tree.last() else { return };
        let root = root.filter(|_| tree.iter().all(|token| token.text != "as")).unwrap_or_default();
        self.imports.push(Import { name: last.text.to_owned(), root: root.to_owned(), reach: reach.clone() });
    }

    /// The name of the type in an `impl` header.
    fn implemented(&mut self, tokens: &[Token]) -> Option<String> {
        let (mut words, mut at) = (Vec::new(), 0);
        while !matches!(tokens.get(at)?.text, "{" | ";" | "where") {
            words.extend(tokens[at].is_word().then_some(tokens[at].text));
            at = if tokens[at].text == "<" { lex::after_group(tokens, at) } else { at + 1 };
        }
        let name = (*words.last()?).to_owned();
        if words.contains(&"Deref") {
            self.dereferencing.push(name.clone());
        }
        Some(name)
    }
}

/// For each `{`, the offset of its `}`.
fn closing_offsets(tokens: &[Token]) -> Vec<usize> {
    let (mut ends, mut open) = (vec![usize::MAX; tokens.len()], Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        match token.text {
            "{" => open.push(at),
            "}" => open.pop().into_iter().for_each(|start| ends[start] = token.offset),
            _ => {}
        }
    }
    ends
}

/// A field or variant past its attributes, or `None` if one of them may remove it.
fn unconditional<'t, 'a>(mut tokens: &'t [Token<'a>]) -> Option<&'t [Token<'a>]> {
    while tokens.first()?.text == "#" {
        if tokens.get(2)?.text == "cfg" {
            return None;
        }
        tokens = &tokens[lex::after_group(tokens, 1)..];
    }
    Some(tokens)
}

fn field(tokens: &[Token]) -> Option<Field> {
    let mut tokens = unconditional(tokens)?;
    let mut public = tokens[0].text == "pub";
    if public {
        tokens = &tokens[1..];
        if tokens.first()?.text == "(" {
            public = tokens.get(1)?.text == "crate";
            tokens = &tokens[lex::after_group(tokens, 0)..];
        }
    }
    let [name, colon, written @ ..] = tokens else { return None };
    (name.is_word() && colon.text == ":").then(|| Field {
        name: name.text.into(),
        written: Type::parse(written),
        public,
    })
}

fn variant(tokens: &[Token]) -> Option<String> {
    let tokens = unconditional(tokens)?;
    (tokens[0].is_word() && tokens.get(1).is_none_or(|next| next.text == "=")).then(|| tokens[0].text.to_owned())
}
