//! Parses what operators work on: a value, and the attributes, subscripts and filters after it.

use super::Parser;
use crate::Result;
use crate::syntax::TokenKind;
use crate::syntax::ast::{Attribute, Call, Entry, Expr, ExprKind};

impl Parser<'_> {
    pub(super) fn operand(&mut self) -> Result<Expr> {
        let value = self.primary()?;
        self.suffixed(value)
    }

    /// `value` with the attributes, subscripts and filters that follow it.
    pub(super) fn suffixed(&mut self, mut value: Expr) -> Result<Expr> {
        loop {
            let suffix = match self.spelling(0) {
                "." | "?." => Self::attribute,
                "[" => Self::subscript,
                "|" => Self::filtered,
                _ => return Ok(value),
            };
            let start = value.span;
            value = suffix(self, value).and_then(|kind| self.finish(kind, start))?;
        }
    }

    pub(super) fn primary(&mut self) -> Result<Expr> {
        let token = self.peek();
        let parse = match (token.kind, self.spelling(0)) {
            (TokenKind::Name, _) => Self::named,
            (TokenKind::Number, _) => Self::number,
            (TokenKind::String, _) => |parser: &mut Self| parser.string().map(ExprKind::Text),
            (TokenKind::StringStart, _) => Self::interpolation,
            (_, "(") => Self::group,
            (_, "[") => Self::list,
            (_, "{") => Self::mapping,
            _ => return Err(self.unexpected("a value")),
        };
        parse(self).and_then(|kind| self.finish(kind, token.span))
    }

    fn named(&mut self) -> Result<ExprKind> {
        let kind = match self.spelling(0) {
            "true" | "TRUE" => ExprKind::Bool(true),
            "false" | "FALSE" => ExprKind::Bool(false),
            "null" | "NULL" | "none" | "NONE" => ExprKind::Null,
            _ if self.spelling(1) == "(" => return Ok(ExprKind::Function(Box::new(self.call("a name")?))),
            name => ExprKind::Variable(name.into()),
        };
        self.advance();
        Ok(kind)
    }

    fn group(&mut self) -> Result<ExprKind> {
        self.advance();
        let inner = Box::new(self.expression()?);
        self.expect(")")?;
        Ok(ExprKind::Group(inner))
    }

    fn list(&mut self) -> Result<ExprKind> {
        self.advance();
        self.until("]", Self::list_entry).map(ExprKind::List)
    }

    fn list_entry(&mut self) -> Result<Entry> {
        if self.eat("...") {
            return self.expression().map(Entry::Spread);
        }
        let first = self.expression()?;
        Ok(if self.eat(":") { Entry::Pair(first, self.expression()?) } else { Entry::Item(first) })
    }

    fn mapping(&mut self) -> Result<ExprKind> {
        self.advance();
        self.until("}", Self::mapping_entry).map(ExprKind::Mapping)
    }

    fn mapping_entry(&mut self) -> Result<Entry> {
        let key = match (self.peek().kind, self.spelling(0)) {
            (_, "...") => return self.list_entry(),
            (TokenKind::Name, _) => return self.named_entry(),
            (TokenKind::Number | TokenKind::String | TokenKind::StringStart, _) => self.primary(),
            (_, "(") => self.expression(),
            _ => Err(self.unexpected("a key: a name, a string, a number or an expression in parentheses")),
        }?;
        self.expect(":")?;
        Ok(Entry::Pair(key, self.expression()?))
    }

    /// Reads `name: value`, or `name` alone, which stands for `name: name`.
    fn named_entry(&mut self) -> Result<Entry> {
        let name = self.name()?;
        let value = if matches!(self.spelling(0), "," | "}") {
            Expr::new(ExprKind::Variable(name.text.clone()), name.span)
        } else {
            self.expect(":")?;
            self.expression()?
        };
        Ok(Entry::Named(name, value))
    }

    fn attribute(&mut self, object: Expr) -> Result<ExprKind> {
        let null_safe = self.spelling(0) == "?.";
        self.advance();
        let token = self.peek();
        let key = if token.kind == TokenKind::Name {
            self.advance();
            Expr::new(ExprKind::Text(self.text(token).into()), token.span)
        } else if token.kind == TokenKind::Number || self.spelling(0) == "(" {
            self.primary()?
        } else {
            return Err(self.unexpected("the name of an attribute"));
        };
        let arguments = if self.spelling(0) == "(" { Some(self.arguments()?) } else { None };
        Ok(ExprKind::Attribute(Box::new(Attribute { object, key, arguments, null_safe })))
    }

    fn subscript(&mut self, value: Expr) -> Result<ExprKind> {
        self.advance();
        let start = if self.spelling(0) == ":" { None } else { Some(Box::new(self.expression()?)) };
        let kind = match (start, self.eat(":")) {
            (Some(key), false) => ExprKind::Index(Box::new(value), key),
            (start, _) if self.spelling(0) == "]" => ExprKind::Slice(Box::new(value), start, None),
            (start, _) => ExprKind::Slice(Box::new(value), start, Some(Box::new(self.expression()?))),
        };
        self.expect("]")?;
        Ok(kind)
    }

    fn filtered(&mut self, value: Expr) -> Result<ExprKind> {
        self.advance();
        Ok(ExprKind::Filter(Box::new(value), Box::new(self.filter()?)))
    }

    pub(super) fn filter(&mut self) -> Result<Call> {
        self.call("the name of a filter")
    }

    fn call(&mut self, expected: &str) -> Result<Call> {
        let name = self.word(expected)?;
        let arguments = if self.spelling(0) == "(" { self.arguments()? } else { Vec::new() };
        Ok(Call { name, arguments })
    }

    /// Reads arguments in parentheses.
    pub fn arguments(&mut self) -> Result<Vec<Entry>> {
        self.expect("(")?;
        let arguments = self.until(")", Self::argument)?;
        self.check_order(&arguments)?;
        Ok(arguments)
    }

    pub(super) fn argument(&mut self) -> Result<Entry> {
        if self.peek().kind == TokenKind::Name && matches!(self.spelling(1), "=" | ":") {
            let name = self.name()?;
            self.advance();
            return Ok(Entry::Named(name, self.expression()?));
        }
        let entry = if self.eat("...") { Entry::Spread } else { Entry::Item };
        self.expression().map(entry)
    }

    pub(super) fn check_order(&self, arguments: &[Entry]) -> Result<()> {
        for pair in arguments.windows(2) {
            let (message, value) = match pair {
                [Entry::Named(..), Entry::Item(value) | Entry::Spread(value)] => {
                    ("an argument with no name cannot follow a named one", value)
                }
                [Entry::Spread(_), Entry::Item(value)] => ("a plain argument cannot follow one with `...`", value),
                _ => continue,
            };
            return Err(self.error(message, value.span));
        }
        Ok(())
    }
}
