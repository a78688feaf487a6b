//! The types in an item's head, parsed when they are first needed.

use super::items::{Item, ItemKind};
use super::tokens::{Token, Tokens};
use super::written::{Written, WrittenPath};

/// How a function takes `self`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Receiver {
    /// It does not.
    #[default]
    None,
    /// `&self`.
    Shared,
    /// `self`.
    Owned,
    /// `&mut self`.
    Mutable,
    /// Behind a pointer, as in `self: Arc<Self>`.
    Pointer,
}

/// Type and const parameters with their defaults, and all bounds, wherever they are written.
#[derive(Default)]
pub struct Generics {
    pub parameters: Vec<(String, Option<Written>)>,
    pub predicates: Vec<(Written, Vec<WrittenPath>)>,
}

impl Generics {
    pub fn parse(parameters: Tokens, clause: Tokens) -> Self {
        let mut generics = Self::default();
        for mut parameter in parameters.list() {
            skip_attributes(&mut parameter);
            let is_const = parameter.eat("const");
            let Some(name) = parameter.next_if(Token::is_word) else { continue };
            let mut bounds = parameter.until("=");
            if bounds.eat(":") && !is_const {
                generics.predicates.push((Written::named(name.name()), Written::parse_bounds(bounds)));
            }
            generics.parameters.push((name.name().to_owned(), parameter.peek().map(|_| Written::parse(parameter))));
        }
        for mut predicate in clause.list() {
            if predicate.eat("for") {
                predicate.angled();
            }
            if predicate.peek().is_some_and(|first| first.first != b'\'') {
                generics.predicates.push((Written::parse(predicate.until(":")), Written::parse_bounds(predicate)));
            }
        }
        generics
    }

    /// The traits that the parameter `name` must have.
    pub fn bounds_of<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a WrittenPath> {
        self.predicates.iter().filter(move |(of, _)| of.as_name() == Some(name)).flat_map(|(_, bounds)| bounds)
    }
}

#[derive(Default)]
pub struct Declaration {
    pub generics: Generics,
    /// The type of a field, constant or alias, the `Self` of an `impl`, or what a function returns.
    pub ty: Option<Written>,
    /// The trait of an `impl`, a trait's supertraits, or an associated type's bounds.
    pub traits: Vec<WrittenPath>,
    pub receiver: Receiver,
    pub parameters: Vec<(String, Written)>,
}

impl Item {
    pub fn declaration(&self) -> &Declaration {
        self.declaration.get_or_init(|| Box::new(self.parse_declaration()))
    }

    fn parse_declaration(&self) -> Declaration {
        let (mut declaration, mut clause) = (Declaration::default(), self.head());
        if self.kind == ItemKind::Field {
            return Declaration { ty: Some(Written::parse(clause)), ..declaration };
        }
        let parameters = clause.angled();
        let mut head = clause.until("where");
        match self.kind {
            ItemKind::Function => {
                if let Some(group) = head.next_if(Token::is_group) {
                    group.inside().list().into_iter().for_each(|parameter| declaration.add_parameter(parameter));
                }
                declaration.ty = Some(if head.eat("->") { Written::parse(head) } else { Written::Tuple(Vec::new()) });
            }
            ItemKind::Impl => {
                let (of_trait, ty) = self.impl_sides();
                declaration.traits = of_trait.map(Written::parse_bounds).unwrap_or_default();
                declaration.ty = Some(Written::parse(ty));
            }
            ItemKind::Const | ItemKind::Static if head.eat(":") => {
                declaration.ty = Some(Written::parse(head.until("=")))
            }
            ItemKind::Alias | ItemKind::Trait => {
                let mut bounds = head.until("=");
                if bounds.eat(":") {
                    declaration.traits = Written::parse_bounds(bounds);
                }
                declaration.ty = head.peek().map(|_| Written::parse(head));
            }
            _ => {}
        }
        declaration.generics = Generics::parse(parameters, clause);
        declaration
    }

    /// The trait and the type of an `impl`.
    pub fn impl_sides(&self) -> (Option<Tokens<'_>>, Tokens<'_>) {
        let mut head = self.head();
        head.angled();
        let mut head = head.until("where");
        let first = head.until("for");
        if head.peek().is_some() { (Some(first), head) } else { (None, first) }
    }
}

impl Declaration {
    fn add_parameter(&mut self, mut tokens: Tokens) {
        skip_attributes(&mut tokens);
        let pattern: Vec<_> = tokens.until(":").map(Token::name).collect();
        if pattern.last() != Some(&"self") {
            return self.parameters.push((pattern.last().copied().unwrap_or("_").to_owned(), Written::parse(tokens)));
        }
        let ty: Vec<_> = if tokens.peek().is_some() { tokens.map(Token::name).collect() } else { pattern };
        self.receiver = match ty[..] {
            [.., last] if !last.eq_ignore_ascii_case("self") => Receiver::Pointer,
            ["&", .., "mut", _] => Receiver::Mutable,
            ["&", ..] => Receiver::Shared,
            _ => Receiver::Owned,
        };
    }
}

fn skip_attributes(tokens: &mut Tokens) {
    while tokens.eat("#") {
        tokens.next();
    }
}
