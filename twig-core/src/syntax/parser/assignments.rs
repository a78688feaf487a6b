//! Parses `=` inside an expression, and what it can assign to.

use super::Parser;
use crate::Result;
use crate::syntax::TokenKind;
use crate::syntax::ast::{Assignment, Expr, ExprKind, Name, Target};

impl Parser<'_> {
    /// Whether the next tokens are a name, or brackets, and then `=`.
    pub(super) fn at_assignment(&self) -> bool {
        let mut ahead = 1;
        if matches!(self.spelling(0), "[" | "{") {
            let mut depth = 1;
            while depth > 0 && self.peek_at(ahead).kind != TokenKind::End {
                match self.spelling(ahead) {
                    "[" | "{" => depth += 1,
                    "]" | "}" => depth -= 1,
                    _ => {}
                }
                ahead += 1;
            }
        } else if self.peek().kind != TokenKind::Name {
            return false;
        }
        self.spelling(ahead) == "="
            && self.own_syntax.is_none_or(|outside| self.nesting != outside + 1)
            && self.vocabulary.operator("=", false).is_none()
    }

    pub(super) fn assignment(&mut self) -> Result<Expr> {
        let start = self.peek().span;
        let target = if self.eat("[") {
            Target::Sequence(
                self.until("]", |parser| (parser.spelling(0) != ",").then(|| parser.target()).transpose())?,
            )
        } else if self.eat("{") {
            Target::Mapping(self.until("}", Self::keyed_target)?)
        } else {
            Target::Variable(self.target()?)
        };
        if target.names().is_empty() {
            return Err(self.error("this assigns no variable", start.to(self.previous())));
        }
        let operator = self.advance().span;
        let value = self.expression()?;
        self.finish(ExprKind::Assign(Box::new(Assignment { target, operator, value })), start)
    }

    /// Reads `key: name`, or `name` alone, which is its own key.
    fn keyed_target(&mut self) -> Result<(Expr, Name)> {
        let key = match self.peek().kind {
            TokenKind::Number | TokenKind::String => self.primary()?,
            _ => {
                let is_alone = self.spelling(1) != ":";
                let name = if is_alone { self.target()? } else { self.word("a key")? };
                let key = Expr::new(ExprKind::Text(name.text.clone()), name.span);
                if is_alone {
                    return Ok((key, name));
                }
                key
            }
        };
        self.expect(":")?;
        Ok((key, self.target()?))
    }

    /// Reads the mapping of `with`. There, `a = 1` is Jinja's way to pass a variable, and never meant as an assignment.
    pub(super) fn variables(&mut self) -> Result<Expr> {
        if self.peek().kind == TokenKind::Name && self.at_assignment() && self.spelling(2) != "{" {
            let error = self.error("`with` takes a mapping, not an assignment", self.peek_at(1).span);
            return Err(error.with_help("write `with {name: value}`"));
        }
        self.expression()
    }
}
