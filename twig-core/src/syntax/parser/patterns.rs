//! Parses the patterns of `when`, which are Rust's.

use super::Parser;
use crate::Result;
use crate::syntax::TokenKind;
use crate::syntax::ast::{Expr, ExprKind, Name, Pattern, PatternKind};

impl Parser<'_> {
    /// Reads a pattern, with its alternatives.
    pub(super) fn pattern(&mut self) -> Result<Pattern> {
        self.descend()?;
        let mut alternatives = vec![self.alternative()?];
        while self.eat("|") {
            alternatives.push(self.alternative()?);
        }
        self.nesting -= 1;
        let span = alternatives[0].span.to(self.previous());
        Ok(match <[_; 1]>::try_from(alternatives) {
            Ok([only]) => only,
            Err(several) => Pattern { kind: PatternKind::Alternatives(several), span },
        })
    }

    fn alternative(&mut self) -> Result<Pattern> {
        let start = self.peek().span;
        let kind = match (self.peek().kind, self.spelling(0)) {
            (TokenKind::Number | TokenKind::String, _) | (_, "-" | "true" | "false" | "null" | "none") => {
                PatternKind::Literal(self.literal_pattern()?)
            }
            (_, "ref" | "mut") if self.peek_at(1).kind == TokenKind::Name && self.spelling(1) != "if" => {
                return Err(self.error(format!("a binding needs no `{}`", self.spelling(0)), start));
            }
            (TokenKind::Name, _) => self.named_pattern()?,
            _ if self.eat("..") => PatternKind::Rest,
            _ if self.eat("[") => PatternKind::Sequence(self.until("]", Self::pattern)?),
            _ if self.eat("(") => self.tuple_pattern()?,
            _ => return Err(self.unexpected("a pattern, such as `Some(item)`, `3` or `'text'`")),
        };
        let span = start.to(self.previous());
        if self.spelling(0) == ".." || matches!((&kind, self.spelling(0)), (PatternKind::Rest, "=")) {
            let error = self.error("a pattern cannot be a range", span.to(self.peek().span));
            return Err(error.with_help("test it in a guard: `when n if n in 1..9`"));
        }
        Ok(Pattern { kind, span })
    }

    fn literal_pattern(&mut self) -> Result<Expr> {
        let start = self.peek().span;
        if !self.eat("-") {
            return self.primary();
        }
        if self.peek().kind != TokenKind::Number {
            return Err(self.unexpected("a number"));
        }
        let number = Box::new(self.primary()?);
        self.finish(ExprKind::Unary(Name::new("-", start), number), start)
    }

    /// As in Rust, `(a)` is `a`, and `(a,)` a tuple.
    fn tuple_pattern(&mut self) -> Result<PatternKind> {
        let mut items = self.until(")", Self::pattern)?;
        let has_comma = self.text(self.tokens[self.position - 2]) == ",";
        let is_grouping = !has_comma && matches!(&items[..], [only] if !matches!(only.kind, PatternKind::Rest));
        Ok(if is_grouping { items.remove(0).kind } else { PatternKind::Sequence(items) })
    }

    fn named_pattern(&mut self) -> Result<PatternKind> {
        let mut path = vec![self.name()?];
        while (self.spelling(0), self.spelling(1)) == (":", ":") {
            self.position += 2;
            path.push(self.word("the name of a variant")?);
        }
        if self.eat("(") {
            return Ok(PatternKind::TupleVariant(path, self.until(")", Self::pattern)?));
        }
        if self.eat("{") {
            return self.fields(path);
        }
        if matches!(self.spelling(0), "." | "with") {
            let error = self.error(format!("a pattern has no `{}`", self.spelling(0)), self.peek().span);
            return Err(error.with_help("write it as in Rust: `Status::Open`, `Some(item)` or `Link { url, .. }`"));
        }
        Ok(match &path[..] {
            [name] if &*name.text == "_" => PatternKind::Wildcard,
            [name] if !name.text.starts_with(char::is_uppercase) => PatternKind::Binding(name.clone()),
            _ => PatternKind::Variant(path),
        })
    }

    fn fields(&mut self, path: Vec<Name>) -> Result<PatternKind> {
        let mut rest = false;
        let fields = self.until("}", |parser| {
            if rest {
                return Err(parser.error("`..` goes after the last field", parser.peek().span));
            }
            rest = parser.eat("..");
            if rest { Ok(None) } else { parser.field().map(Some) }
        })?;
        Ok(PatternKind::StructVariant { path, fields: fields.into_iter().flatten().collect(), rest })
    }

    /// Reads `name: pattern`, or `name` alone, which binds the field under its own name.
    fn field(&mut self) -> Result<(Name, Pattern)> {
        if self.spelling(1) != ":" {
            let name = self.target()?;
            return Ok((name.clone(), Pattern { span: name.span, kind: PatternKind::Binding(name) }));
        }
        let name = self.word("the name of a field")?;
        self.advance();
        Ok((name, self.pattern()?))
    }
}
