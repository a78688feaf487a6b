//! Cuts a file, a module or a block into items, without looking into their bodies.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use super::declaration::Declaration;
use super::tokens::{Extent, Token, Tokens};

/// A file that was read.
pub struct File {
    pub path: PathBuf,
    pub text: String,
}

impl File {
    pub fn extent(&self) -> Extent {
        Extent { start: if self.text.starts_with('\u{feff}') { 3 } else { 0 }, end: self.text.len() }
    }

    /// The line of `offset`, counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.text.get(..offset).map_or(1, |before| before.matches('\n').count() + 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ItemKind {
    Module,
    Use,
    ExternCrate,
    Struct,
    Union,
    Enum,
    Trait,
    Alias,
    Impl,
    Function,
    Const,
    Static,
    MacroRules,
    MacroCall,
    /// `extern "C" { .. }`.
    ExternBlock,
    /// `#![..]`.
    InnerAttribute,
    Field,
    Variant,
    /// A statement, or text that is not Rust.
    Other,
}

/// An item, field or variant, as stretches of its file.
pub struct Item {
    pub file: Arc<File>,
    pub kind: ItemKind,
    pub name: String,
    /// Where its name is, or else its keyword.
    pub offset: usize,
    pub whole: Extent,
    /// Its attributes and doc comments.
    pub(super) preamble: Extent,
    pub(super) has_attributes: bool,
    /// `pub` and its parentheses, then words such as `async`.
    qualifiers: Extent,
    /// From the name to the body or the `;`.
    head: Extent,
    /// What its braces hold, or a macro's brackets.
    pub body: Option<Extent>,
    children: OnceLock<Vec<Arc<Item>>>,
    pub(super) declaration: OnceLock<Box<Declaration>>,
}

impl Item {
    pub fn tokens(&self, extent: Extent) -> Tokens<'_> {
        Tokens::new(&self.file.text, extent)
    }

    pub fn head(&self) -> Tokens<'_> {
        self.tokens(self.head)
    }

    pub fn contents(&self) -> Tokens<'_> {
        self.tokens(self.body.unwrap_or_default())
    }

    pub fn qualifiers(&self) -> Tokens<'_> {
        self.tokens(self.qualifiers)
    }

    /// Whether it has no `pub` of any kind.
    pub fn is_private(&self) -> bool {
        !self.qualifiers().eat("pub")
    }

    /// Whether it is a function with `self`. Unlike its declaration, this parses no type.
    pub fn takes_self(&self) -> bool {
        let mut head = self.head();
        head.angled();
        head.next_if(Token::is_group)
            .is_some_and(|group| group.inside().until(":").take(5).any(|token| token.text == "self"))
    }

    /// Differs between items that are alive at once.
    pub fn identity(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    /// Its fields, its variants, or the items in its body.
    pub fn children(&self) -> &[Arc<Item>] {
        self.children.get_or_init(|| match (self.kind, self.body) {
            (ItemKind::Enum, _) => variants(&self.file, self.contents()),
            (ItemKind::Struct | ItemKind::Union | ItemKind::Variant, Some(_)) => {
                fields(&self.file, self.contents(), true)
            }
            (ItemKind::Struct | ItemKind::Variant, None) => {
                self.tuple().map(|inside| fields(&self.file, inside, false)).unwrap_or_default()
            }
            (_, Some(body)) => items_in(&self.file, body),
            (_, None) => Vec::new(),
        })
    }

    /// What the parentheses of a tuple struct or variant hold.
    pub fn tuple(&self) -> Option<Tokens<'_>> {
        let mut head = self.head();
        head.angled();
        head.next().filter(|token| token.first == b'(').map(Token::inside)
    }

    /// Takes the attributes and the visibility, and gives the token after them.
    fn begin<'a>(file: &Arc<File>, tokens: &mut Tokens<'a>) -> Option<(Self, Token<'a>)> {
        let start = tokens.extent().start;
        let (mut token, mut has_attributes, mut kind) = (tokens.next()?, false, ItemKind::Other);
        while token.first == b'#' {
            has_attributes = true;
            token = tokens.next()?;
            if token.first == b'!' {
                (kind, token) = (ItemKind::InnerAttribute, tokens.next()?);
                break;
            } else if token.first == b'[' {
                token = tokens.next()?;
            }
        }
        let preamble = Extent { start, end: if kind == ItemKind::Other { token.start } else { token.end() } };
        if token.text == "pub" {
            token = tokens.next()?;
            let is_restriction = |inside: Token| matches!(inside.text, "crate" | "self" | "super" | "in");
            // In `struct A(pub (crate::B, C))`, the parentheses are a type.
            if token.first == b'(' && token.inside().next().is_some_and(is_restriction) && tokens.peek().is_some() {
                token = tokens.next()?;
            }
        }
        let item = Self {
            file: Arc::clone(file),
            kind,
            name: String::new(),
            offset: token.start,
            whole: Extent { start, end: token.end() },
            preamble,
            has_attributes,
            qualifiers: Extent { start: preamble.end, end: token.start },
            head: Extent { start: token.end(), end: token.end() },
            body: None,
            children: OnceLock::new(),
            declaration: OnceLock::new(),
        };
        Some((item, token))
    }

    fn name_by(&mut self, name: Token) {
        (self.name, self.offset, self.head.start) = (name.name().to_owned(), name.start, name.end());
    }

    /// Takes the rest, up to a `;` or, if `has_body`, a pair of braces.
    fn finish(&mut self, tokens: &mut Tokens, has_body: bool) {
        let mut angles = 0_usize;
        self.head.end = tokens.extent().end;
        for token in tokens.by_ref() {
            match token.first {
                b'<' if self.kind != ItemKind::Other => angles += 1,
                b'>' if angles > 0 => angles -= 1,
                b'{' if has_body && angles == 0 => self.body = Some(token.inside().extent()),
                _ => {}
            }
            if token.first == b';' || self.body.is_some() {
                self.head.end = token.start;
                break;
            }
        }
    }

    /// Takes a macro's call, or else a statement, of which `first` is taken already.
    fn finish_statement<'a>(&mut self, first: Token<'a>, tokens: &mut Tokens<'a>) {
        let (mut last, mut ahead) = (first, tokens.clone());
        while let Some(next) = ahead.next_if(|next| if last.first == b':' { next.is_word() } else { next.text == "::" })
        {
            last = next;
        }
        if last.is_word()
            && ahead.eat("!")
            && let Some(group) = ahead.next_if(Token::is_group)
        {
            (self.kind, self.body, *tokens) = (ItemKind::MacroCall, Some(group.inside().extent()), ahead);
            self.name_by(last);
        } else if !matches!(first.first, b';' | b'{') {
            self.finish(tokens, true);
        }
    }
}

/// The items in a stretch of `file`.
pub fn items_in(file: &Arc<File>, extent: Extent) -> Vec<Arc<Item>> {
    let (mut tokens, mut items) = (Tokens::new(&file.text, extent), Vec::new());
    while let Some((mut item, mut keyword)) = Item::begin(file, &mut tokens) {
        if item.kind != ItemKind::InnerAttribute {
            item.kind = kind_of(&mut keyword, &mut tokens);
            (item.qualifiers.end, item.head.start) = (keyword.start, keyword.end());
        }
        match item.kind {
            ItemKind::InnerAttribute => {}
            ItemKind::Other => item.finish_statement(keyword, &mut tokens),
            ItemKind::ExternBlock => item.body = Some(keyword.inside().extent()),
            ItemKind::Use => item.finish(&mut tokens, false),
            ItemKind::Impl => item.finish(&mut tokens, true),
            kind => {
                let Some(name) = tokens.find(|token| token.first != b'!' && token.text != "mut") else { break };
                item.name_by(name);
                if kind == ItemKind::MacroRules {
                    item.body = tokens.next_if(Token::is_group).map(|group| group.inside().extent());
                } else {
                    item.finish(&mut tokens, !matches!(kind, ItemKind::Const | ItemKind::Static | ItemKind::Alias));
                }
            }
        }
        item.whole.end = tokens.extent().start;
        items.push(Arc::new(item));
    }
    items
}

/// Moves `keyword` past words such as `async`, to the one that says what the item is.
fn kind_of<'a>(keyword: &mut Token<'a>, tokens: &mut Tokens<'a>) -> ItemKind {
    let before_name =
        |tokens: &Tokens, kind| if tokens.peek().is_some_and(Token::is_word) { kind } else { ItemKind::Other };
    let is_qualified = |next: Token| matches!(next.text, "fn" | "unsafe" | "async" | "extern");
    loop {
        let next = match keyword.text {
            "fn" => return before_name(tokens, ItemKind::Function),
            "use" => return ItemKind::Use,
            "impl" => return ItemKind::Impl,
            "struct" => return ItemKind::Struct,
            "mod" => return ItemKind::Module,
            "enum" => return ItemKind::Enum,
            "trait" => return ItemKind::Trait,
            "type" => return ItemKind::Alias,
            "static" => return before_name(tokens, ItemKind::Static),
            "union" => return before_name(tokens, ItemKind::Union),
            "macro_rules" => return ItemKind::MacroRules,
            "const" => match tokens.next_if(is_qualified) {
                None => return before_name(tokens, ItemKind::Const),
                next => next,
            },
            "extern" if tokens.eat("crate") => return ItemKind::ExternCrate,
            "extern" => {
                tokens.next_if(|abi| abi.first == b'"');
                if let Some(block) = tokens.next_if(Token::is_group) {
                    *keyword = block;
                    return ItemKind::ExternBlock;
                }
                tokens.next()
            }
            "async" | "unsafe" | "safe" | "default" | "auto" => tokens.next_if(Token::is_word),
            _ => None,
        };
        let Some(next) = next else { return ItemKind::Other };
        *keyword = next;
    }
}

fn fields(file: &Arc<File>, tokens: Tokens, are_named: bool) -> Vec<Arc<Item>> {
    let field = |(position, mut tokens): (usize, Tokens)| {
        let (mut item, first) = Item::begin(file, &mut tokens)?;
        (item.kind, item.whole.end) = (ItemKind::Field, tokens.extent().end);
        if are_named {
            item.name_by(first);
            tokens.eat(":");
            item.head = tokens.until("=").extent();
        } else {
            (item.name, item.head) = (position.to_string(), Extent { start: first.start, end: item.whole.end });
        }
        Some(Arc::new(item))
    };
    tokens.list().into_iter().enumerate().filter_map(field).collect()
}

fn variants(file: &Arc<File>, mut tokens: Tokens) -> Vec<Arc<Item>> {
    let mut variants = Vec::new();
    while let Some((mut item, name)) = Item::begin(file, &mut tokens) {
        item.name_by(name);
        item.body = tokens.next_if(|token| token.first == b'{').map(|group| group.inside().extent());
        // A discriminant may hold `<<`, so angles do not count here.
        let end = tokens.find(|token| token.first == b',').map_or(tokens.extent().end, |comma| comma.start);
        (item.kind, item.head.end, item.whole.end) = (ItemKind::Variant, end, end);
        variants.push(Arc::new(item));
    }
    variants
}
