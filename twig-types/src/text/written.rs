//! Types as they are written. syn parses them, and they are kept in a form that outlives the expansion.

use quote::ToTokens;
use syn::ext::IdentExt;

use super::tokens::Tokens;

/// syn recurses once for each of these in a type, so one with more is not read.
const MOST_NESTING_MARKS: usize = 48;

#[derive(Clone, Debug)]
pub enum Written {
    Path(WrittenPath),
    /// `<Type as Trait>::Name`.
    Associated(Box<Written>, Option<WrittenPath>, String),
    Reference {
        mutable: bool,
        target: Box<Written>,
    },
    Slice(Box<Written>),
    Array(Box<Written>, Box<Written>),
    Tuple(Vec<Written>),
    Dyn(Vec<WrittenPath>),
    Impl(Vec<WrittenPath>),
    /// A literal as a generic argument.
    Literal(String),
    Other,
}

/// A path, with the generic arguments of its last segment.
#[derive(Clone, Debug, Default)]
pub struct WrittenPath {
    /// Whether it starts with `::`.
    pub rooted: bool,
    pub segments: Vec<String>,
    pub arguments: Vec<Written>,
    /// Such as `Item = T`.
    pub bindings: Vec<(String, Written)>,
}

impl WrittenPath {
    pub fn name(&self) -> &str {
        self.segments.last().map_or("", String::as_str)
    }

    /// All but its last segment.
    pub fn parent(&self) -> Self {
        let segments = self.segments.split_last().map(|(_, before)| before.to_vec()).unwrap_or_default();
        Self { rooted: self.rooted, segments, ..Self::default() }
    }

    fn from_syn(path: &syn::Path, length: usize) -> Self {
        let mut written = Self { rooted: path.leading_colon.is_some(), ..Self::default() };
        for segment in path.segments.iter().take(length) {
            written.segments.push(segment.ident.unraw().to_string());
            (written.arguments, written.bindings) = (Vec::new(), Vec::new());
            let syn::PathArguments::AngleBracketed(angled) = &segment.arguments else { continue };
            for argument in &angled.args {
                match argument {
                    syn::GenericArgument::Type(ty) => written.arguments.push(Written::from_syn(ty)),
                    syn::GenericArgument::Const(value) => written.arguments.push(Written::constant(value)),
                    syn::GenericArgument::AssocType(binding) => {
                        written.bindings.push((binding.ident.to_string(), Written::from_syn(&binding.ty)));
                    }
                    syn::GenericArgument::Constraint(bounded) => {
                        written.bindings.push((bounded.ident.to_string(), Written::Impl(traits(&bounded.bounds))));
                    }
                    _ => {}
                }
            }
        }
        written
    }
}

impl Written {
    pub fn named(name: &str) -> Self {
        Self::Path(WrittenPath { segments: vec![name.to_owned()], ..WrittenPath::default() })
    }

    /// The name, if it is no more than one.
    pub fn as_name(&self) -> Option<&str> {
        match self {
            Self::Path(path) if path.segments.len() == 1 && path.arguments.is_empty() => Some(path.name()),
            _ => None,
        }
    }

    pub fn parse(tokens: Tokens) -> Self {
        let mut ahead = tokens.clone();
        match (ahead.next(), ahead.next()) {
            (None, _) => Self::Other,
            (Some(word), None) if word.is_word() && !matches!(word.text, "true" | "false") => Self::named(word.name()),
            (Some(word), None) if word.is_word() || word.first.is_ascii_digit() => Self::Literal(word.text.to_owned()),
            _ => Self::parse_after("", tokens),
        }
    }

    /// The traits in `A + B + 'c`.
    pub fn parse_bounds(tokens: Tokens) -> Vec<WrittenPath> {
        match tokens.peek().map(|_| Self::parse_after("impl Sized + ", tokens)) {
            Some(Self::Impl(bounds)) => bounds,
            // A bound that cannot be read must not pass for none.
            Some(_) => vec![WrittenPath::default()],
            None => Vec::new(),
        }
    }

    fn parse_after(prefix: &str, tokens: Tokens) -> Self {
        let (mut text, mut marks) = (prefix.to_owned(), 0);
        let parsed = spell(tokens, &mut text, &mut marks).and_then(|()| syn::parse_str(&text).ok());
        parsed.map_or(Self::Other, |ty| Self::from_syn(&ty))
    }

    pub fn from_syn(ty: &syn::Type) -> Self {
        let boxed = |ty| Box::new(Self::from_syn(ty));
        match ty {
            syn::Type::Group(group) => Self::from_syn(&group.elem),
            syn::Type::Paren(paren) => Self::from_syn(&paren.elem),
            syn::Type::Reference(to) => Self::Reference { mutable: to.mutability.is_some(), target: boxed(&to.elem) },
            syn::Type::Slice(slice) => Self::Slice(boxed(&slice.elem)),
            syn::Type::Array(array) => Self::Array(boxed(&array.elem), Box::new(Self::constant(&array.len))),
            syn::Type::Tuple(tuple) => Self::Tuple(tuple.elems.iter().map(Self::from_syn).collect()),
            syn::Type::TraitObject(object) => Self::Dyn(traits(&object.bounds)),
            syn::Type::ImplTrait(opaque) => Self::Impl(traits(&opaque.bounds)),
            syn::Type::Path(syn::TypePath { qself: None, path, .. }) => {
                Self::Path(WrittenPath::from_syn(path, usize::MAX))
            }
            syn::Type::Path(syn::TypePath { qself: Some(of), path, .. }) => {
                let mut through = (of.position > 0).then(|| WrittenPath::from_syn(path, of.position));
                path.segments.iter().skip(of.position).fold(Self::from_syn(&of.ty), |owner, segment| {
                    Self::Associated(Box::new(owner), through.take(), segment.ident.to_string())
                })
            }
            _ => Self::Other,
        }
    }

    fn constant(value: &syn::Expr) -> Self {
        match value {
            syn::Expr::Lit(literal) => Self::Literal(literal.to_token_stream().to_string()),
            syn::Expr::Path(named) => Self::Path(WrittenPath::from_syn(&named.path, usize::MAX)),
            _ => Self::Other,
        }
    }
}

fn traits<'a>(bounds: impl IntoIterator<Item = &'a syn::TypeParamBound>) -> Vec<WrittenPath> {
    let path = |bound: &syn::TypeParamBound| match bound {
        syn::TypeParamBound::Trait(bound) => Some(WrittenPath::from_syn(&bound.path, usize::MAX)),
        _ => None,
    };
    bounds.into_iter().filter_map(path).filter(|path| path.name() != "Sized").collect()
}

/// Writes a type out for syn, without what needs its `full` feature, and without anything that the compiler's lexer
/// would report as an error of the user's.
fn spell(mut tokens: Tokens, text: &mut String, marks: &mut usize) -> Option<()> {
    while let Some(token) = tokens.next() {
        let nests =
            matches!(token.first, b'<' | b'(' | b'[' | b'&' | b'*' | b'-') || matches!(token.text, "dyn" | "impl");
        *marks += usize::from(nests);
        if *marks > MOST_NESTING_MARKS {
            return None;
        }
        match token.first {
            b'(' | b'[' => {
                text.push(char::from(token.first));
                spell(token.inside(), text, marks)?;
                text.push(if token.first == b'(' { ')' } else { ']' });
            }
            b';' if tokens.clone().count() > 1 => {
                text.push_str("; a::computed::length");
                break;
            }
            b'{' => text.push('_'),
            b'?' | b'"' => {}
            b'\'' => text.push_str("'a"),
            b'0'..=b'9' if token.text.bytes().all(|byte| byte.is_ascii_digit()) => text.push_str(token.text),
            b'0'..=b'9' => text.push_str("a::computed::length"),
            _ if token.text == "use" => {
                tokens.angled();
                text.push_str("'a");
            }
            _ if token.is_word() => {
                let is_name = token.name().chars().all(|letter| letter == '_' || letter.is_alphanumeric());
                text.push_str(is_name.then_some(token.text)?);
            }
            b'<' | b'>' | b'&' | b'*' | b'-' | b':' | b',' | b';' | b'+' | b'=' | b'!' => text.push_str(token.text),
            _ => return None,
        }
        text.push(' ');
    }
    Some(())
}
