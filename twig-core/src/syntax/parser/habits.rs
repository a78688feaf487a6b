//! The Twig way to write what people bring from Rust, askama, Jinja, Liquid and PHP.

use super::Parser;
use crate::syntax::TokenKind;

impl<'a> Parser<'a> {
    /// The advice for a next token that the grammar does not allow, if it looks like another language's.
    pub(super) fn habit(&self) -> Option<String> {
        self.path_habit().or_else(|| self.rust_habit().or_else(|| self.common_habit()).map(str::to_owned))
    }

    /// The text of the token that many before the next.
    fn behind(&self, steps: usize) -> &'a str {
        self.position.checked_sub(steps).map_or("", |at| self.text(self.tokens[at]))
    }

    /// `a::b`, of which the first colon may have been read as part of a choice, a slice or a named argument.
    fn path_habit(&self) -> Option<String> {
        let text = |at: usize| self.tokens.get(at).map_or("", |token| self.text(*token));
        let is_name = |at: usize| self.tokens.get(at).is_some_and(|token| token.kind == TokenKind::Name);
        let joins = |at: usize| is_name(at) && text(at + 1) == ":" && text(at + 2) == ":";
        let first = (1..=2).filter_map(|steps| self.position.checked_sub(steps)).find(|&at| joins(at))?;
        let mut last = first;
        while joins(last) && is_name(last + 3) {
            last += 3;
        }
        let (path, name) = (self.source.slice(self.tokens[first].span.to(self.tokens[last].span)), text(last));
        Some(if joins(last) {
            "a template names no types: put this call in a method or a filter".to_owned()
        } else if text(last + 1) == "(" && name.starts_with(char::is_uppercase) {
            format!("look inside a variant with the `match` tag: `when {name}(value)`")
        } else if text(last + 1) == "(" {
            let owner = text(first);
            let function = format!("name a Rust function under `[functions]` in twig.toml, and call it as `{name}()`");
            let may_be_import = last == first + 3 && !matches!(owner, "crate" | "self" | "super" | "Self");
            if may_be_import { format!("call a macro as `{owner}.{name}()`; or {function}") } else { function }
        } else if name.contains(char::is_lowercase) && name.starts_with(char::is_uppercase) {
            format!("write `constant('{path}')`, or use the `match` tag with `when {name}`")
        } else {
            format!("write `constant('{path}')`; an attribute is read with a dot")
        })
    }

    fn rust_habit(&self) -> Option<&'static str> {
        let (next, before) = (self.peek(), self.tokens[self.position.saturating_sub(1)]);
        let touches = before.span.end == next.span.start;
        let starts_tag = |steps: usize| {
            self.position.checked_sub(steps).is_some_and(|at| self.tokens[at].kind == TokenKind::TagStart)
        };
        Some(match (self.behind(1), self.spelling(0), self.spelling(1)) {
            ("let", ..) if matches!(self.behind(2), "if" | "elseif" | "and") => {
                "write `if value is not null` and use `value` itself, or the `match` tag with `when Some(item)`"
            }
            ("for", "(", _) => "leave out the parentheses: `for key, value in items`",
            ("set", "(", _) => "unpack a pair with `do [a, b] = pair`",
            ("mut", ..) if self.behind(2) == "set" => "every variable can change: leave out `mut`",
            ("..", "=", _) => "`a..b` includes its end already",
            ("?", ..) if matches!(next.kind, TokenKind::PrintEnd | TokenKind::TagEnd) => TRY,
            ("?", "|" | ")" | "," | "]" | "==" | "!=" | "~", _) => TRY,
            ("(" | ",", "|", _) => "an arrow function is written `item => item.price`",
            (_, "as", _) if is_number_type(self.spelling(1)) => {
                "numbers convert by themselves: leave out `as`; `|round` and `//` give whole numbers"
            }
            (_, "bitand", _) => "Twig spells it `b-and`",
            (_, "bitor", _) => "Twig spells it `b-or`",
            ("<", "<", _) | (">", ">", _) => "Twig has no shifts: multiply or divide by `2 ** n`",
            (_, "+", _) if starts_tag(1) => KEEP,
            ("+", ..) if touches && matches!(next.kind, TokenKind::PrintEnd | TokenKind::TagEnd) => KEEP,
            (_, "*" | "**", _) if self.peek_at(1).kind == TokenKind::Name => {
                "a template never dereferences: leave out the `*`"
            }
            ("if" | "match", ..) if !starts_tag(2) => "in an expression, write `condition ? a : b`",
            ("r" | "b", ..) if touches && next.kind == TokenKind::String => "a string has no prefix",
            _ if touches && (before.kind, next.kind) == (TokenKind::Number, TokenKind::Name) => {
                "a number is written in decimal digits, with no suffix"
            }
            (name, "{", _) if name.starts_with(char::is_uppercase) => {
                "a template builds no structs: write a mapping, `{field: value}`"
            }
            _ => return None,
        })
    }

    fn common_habit(&self) -> Option<&'static str> {
        let is_string = matches!(self.peek().kind, TokenKind::String | TokenKind::StringStart);
        Some(match (self.behind(1), self.spelling(0), self.spelling(1)) {
            (_, "not", "=" | "==") | ("<", ">", _) | ("~", "=", _) => "Twig spells it `!=`",
            ("else", "if", _) => "Twig spells it `elseif`",
            ("-", ">", _) => "Twig reads an attribute with a dot: `a.b`",
            (_, "+" | "-" | "*" | "~", "=") => "write the assignment in full: `set a = a + 1`",
            (_, "." | "[", _) if self.behind(2) == "set" => {
                "`set` assigns whole variables: `set a = a|merge({key: value})`"
            }
            (_, "=", _) if self.behind(3) == "with" || self.behind(2) == "with" => {
                "pass a mapping: `with {name: value}`"
            }
            (_, "=", _) => "compare with `==`; only a variable can be assigned",
            (_, "=>", _) => "a mapping is written `{key: value}`",
            (_, "if", _) => "Twig writes a choice as `condition ? a : b`",
            (_, ":", _) if self.behind(2) == "|" => "a filter's arguments go in parentheses: `value|name(argument)`",
            ("{", "{", _) | ("{", "%", _) => "delimiters do not nest: inside a tag, write the expression alone",
            (".", _, _) if is_string => "join strings with `~`, or read a key with `a['key']`",
            (_, "contains", _) => "Twig writes `item in list`",
            (_, "AND" | "OR" | "NOT" | "IN" | "IS", _) | ("NOT", _, _) => "operators are written in lower case",
            (_, "startswith", _) => "Twig spells it `starts with`",
            (_, "endswith", _) => "Twig spells it `ends with`",
            (_, "<", "/") => "is a closing delimiter missing before this?",
            _ => return None,
        })
    }
}

fn is_number_type(name: &str) -> bool {
    name.strip_prefix(['i', 'u', 'f']).is_some_and(|size| size == "size" || size.parse::<u8>().is_ok())
}

const TRY: &str = "leave out the `?`: an `Err` fails the render by itself";
const KEEP: &str = "white space is kept unless a `-` or `~` trims it: leave out the `+`";

/// What Twig has in place of a tag from Jinja, Django, Liquid or askama.
pub(super) fn foreign_tag(name: &str) -> Option<&'static str> {
    Some(match name {
        "elif" | "elsif" => "Twig spells it `elseif`",
        "foreach" | "each" => "Twig writes `for item in items`",
        "let" | "assign" | "var" => "Twig spells it `set`",
        "decl" | "declare" => "a variable needs no declaration: `set` it in each branch, and it lasts after them",
        "mut" => "write the assignment in full: `set a = a + 1`",
        "capture" => "write `set name`, the text, and `endset`",
        "unless" => "write `if not`",
        "empty" => "a `for` loop takes `else`",
        "break" | "continue" => "a loop cannot be left early: use the `filter` or `slice` filter on its items",
        "switch" | "case" => "write `match` and `when`",
        "endwhen" => "leave it out: an arm ends at the next `when`, `else` or `endmatch`",
        "call" => "call a macro in a print, `{{ forms.input('name') }}`; to give it a body, capture that with `set`",
        "comment" => "a comment is written `{# ... #}`",
        _ => return None,
    })
}
