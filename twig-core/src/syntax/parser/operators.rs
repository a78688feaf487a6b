//! Parses operators by their precedence.

use super::Parser;
use crate::Result;
use crate::syntax::ast::{Call, Entry, Expr, ExprKind, Name};
use crate::syntax::{Dialect, TokenKind};
use crate::vocabulary::{Builtin, Infix, Kind, Prefix};

/// An operator that stands next in the tokens.
#[derive(Clone, Copy)]
struct Operator<'a> {
    name: &'a str,
    tokens: usize,
    precedence: u32,
    groups_right: bool,
}

impl<'a> Parser<'a> {
    /// Reads an expression.
    pub fn expression(&mut self) -> Result<Expr> {
        self.binding(0)
    }

    /// Reads an expression whose operators bind at least as tightly as `minimum`.
    fn binding(&mut self, minimum: u32) -> Result<Expr> {
        self.descend()?;
        let expr = if self.at_arrow() {
            self.arrow()
        } else if minimum == 0 && self.at_assignment() {
            self.assignment()
        } else {
            self.chain(minimum)
        };
        self.nesting -= 1;
        expr
    }

    fn chain(&mut self, minimum: u32) -> Result<Expr> {
        let mut left = self.prefixed()?;
        while let Some(operator) = self.infix().filter(|operator| operator.precedence >= minimum) {
            left = self.operation(left, operator)?;
        }
        while minimum == 0 && self.spelling(0) == "?" {
            left = self.conditional(left)?;
        }
        Ok(left)
    }

    fn infix(&self) -> Option<Operator<'a>> {
        let first = self.spelling(0);
        if first.is_empty() {
            return None;
        }
        if let Some(custom) = self.custom_operator(false) {
            return Some(custom);
        }
        let (name, tokens) = match (first, self.spelling(1)) {
            ("not", "in") => ("not in", 2),
            ("is", "not") => ("is not", 2),
            ("starts", "with") => ("starts with", 2),
            ("ends", "with") => ("ends with", 2),
            ("has", "some") => ("has some", 2),
            ("has", "every") => ("has every", 2),
            // Before, it is a short form of `? :`, and binds as that does.
            ("?", ":") if self.options.dialect == Dialect::V330 => ("?:", 2),
            _ => (first, 1),
        };
        let (operator, precedence) = Infix::with_precedence(name)?;
        Some(Operator { name, tokens, precedence, groups_right: operator.groups_right() })
    }

    fn prefix(&self) -> Option<Operator<'a>> {
        let operator = self.custom_operator(true).or_else(|| {
            let name = self.spelling(0);
            Some(Operator { name, tokens: 1, precedence: Prefix::spelt(name)?.precedence(), groups_right: false })
        })?;
        // A word such as `not` is a variable where it is followed as only a variable can be.
        let is_variable = self.peek().kind == TokenKind::Name && matches!(self.spelling(1), "." | "|" | "," | ":");
        (!is_variable).then_some(operator)
    }

    fn custom_operator(&self, unary: bool) -> Option<Operator<'a>> {
        let custom = self.vocabulary.operator(self.spelling(0), unary)?;
        let precedence = u32::from(custom.precedence).max(1);
        Some(Operator { name: &custom.name, tokens: 1, precedence, groups_right: custom.right_associative })
    }

    fn take_operator(&mut self, operator: Operator<'a>) -> Name {
        let start = self.peek().span;
        self.position += operator.tokens;
        Name::new(operator.name, start.to(self.previous()))
    }

    fn prefixed(&mut self) -> Result<Expr> {
        match self.prefix() {
            Some(operator) => self.unary(operator),
            None => self.operand(),
        }
    }

    fn unary(&mut self, operator: Operator<'a>) -> Result<Expr> {
        let name = self.take_operator(operator);
        let start = name.span;
        let operand = self.binding(operator.precedence)?;
        self.finish(ExprKind::Unary(name, Box::new(operand)), start)
    }

    fn operation(&mut self, left: Expr, operator: Operator<'a>) -> Result<Expr> {
        match Infix::spelt(operator.name) {
            Some(Infix::Test) => self.test(left, operator).and_then(|test| self.suffixed(test)),
            Some(Infix::Concat) if self.custom_operator(false).is_none() => self.concatenation(left, operator),
            _ => {
                let name = self.take_operator(operator);
                let right = self.binding(operator.precedence + u32::from(!operator.groups_right))?;
                self.binary(left, name, right)
            }
        }
    }

    /// Joins two operands. `-a ** b` is `-(a ** b)` as in PHP, and in the 0.9 dialect `not a in b` is `not (a in b)`.
    fn binary(&self, left: Expr, operator: Name, right: Expr) -> Result<Expr> {
        let start = left.span;
        let prefix_goes_outside = match &left.kind {
            ExprKind::Unary(prefix, _) => match Prefix::spelt(&prefix.text).zip(Infix::spelt(&operator.text)) {
                Some((Prefix::Minus | Prefix::Plus, Infix::Calls(Builtin::Power))) => true,
                Some((Prefix::Not, Infix::Calls(Builtin::In))) => self.options.dialect == Dialect::V09,
                _ => false,
            },
            _ => false,
        };
        let kind = match left.kind {
            ExprKind::Unary(prefix, operand) if prefix_goes_outside => {
                ExprKind::Unary(prefix, Box::new(self.binary(*operand, operator, right)?))
            }
            _ => ExprKind::Binary(Box::new(left), operator, Box::new(right)),
        };
        self.finish(kind, start)
    }

    fn concatenation(&mut self, first: Expr, operator: Operator<'a>) -> Result<Expr> {
        let start = first.span;
        let mut parts = vec![first];
        while self.eat("~") {
            parts.push(self.binding(operator.precedence + 1)?);
        }
        self.finish(ExprKind::Concat(parts), start)
    }

    fn conditional(&mut self, condition: Expr) -> Result<Expr> {
        let (start, mark) = (condition.span, self.advance().span);
        if self.eat(":") {
            let operator = Name::new("?:", mark.to(self.previous()));
            let otherwise = self.expression()?;
            return self.binary(condition, operator, otherwise);
        }
        let then = Box::new(self.expression()?);
        let otherwise = if self.eat(":") { Some(Box::new(self.expression()?)) } else { None };
        self.finish(ExprKind::Conditional(Box::new(condition), then, otherwise), start)
    }

    fn test(&mut self, value: Expr, operator: Operator<'a>) -> Result<Expr> {
        self.position += operator.tokens;
        let name = self.test_name()?;
        let arguments = if self.spelling(0) == "(" {
            self.arguments()?
        } else if matches!(
            Builtin::in_language(Kind::Test, &name.text),
            Some(Builtin::IsSameAs | Builtin::IsDivisibleBy)
        ) {
            let is_loose = self.options.dialect == Dialect::V330;
            vec![Entry::Item(self.binding(if is_loose {
                Infix::TEST_PRECEDENCE
            } else {
                Prefix::Minus.precedence()
            })?)]
        } else {
            Vec::new()
        };
        let (start, test) = (value.span, Box::new(Call { name, arguments }));
        self.finish(ExprKind::Test { value: Box::new(value), negated: operator.tokens == 2, test }, start)
    }

    /// Reads the one or two words of a test's name.
    pub(super) fn test_name(&mut self) -> Result<Name> {
        let first = self.word("the name of a test")?;
        if self.peek().kind != TokenKind::Name {
            return Ok(first);
        }
        let second = self.spelling(0);
        let both = format!("{} {second}", first.text);
        let goes_on = self.infix().is_some() || matches!(second, "if" | "with" | "only" | "ignore" | "without");
        let is_known = |name: &str| self.vocabulary.declares(Kind::Test, name);
        if is_known(&both) || !goes_on && !is_known(&first.text) {
            return Ok(Name::new(both, first.span.to(self.advance().span)));
        }
        Ok(first)
    }

    fn at_arrow(&self) -> bool {
        if self.peek().kind == TokenKind::Name {
            return self.spelling(1) == "=>";
        }
        if self.spelling(0) != "(" {
            return false;
        }
        let mut ahead = 1;
        while self.peek_at(ahead).kind == TokenKind::Name {
            ahead += 1;
            if self.spelling(ahead) != "," {
                break;
            }
            ahead += 1;
        }
        self.spelling(ahead) == ")" && self.spelling(ahead + 1) == "=>"
    }

    fn arrow(&mut self) -> Result<Expr> {
        let start = self.peek().span;
        let parameters = if self.eat("(") { self.until(")", Self::target)? } else { vec![self.target()?] };
        self.expect("=>")?;
        let body = self.expression()?;
        self.finish(ExprKind::Arrow(parameters, Box::new(body)), start)
    }
}
