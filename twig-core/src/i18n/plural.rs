//! The `Plural-Forms` of a catalog: a C expression that picks a form for the number `n`.

use super::catalog::{fault, header_setting};
use crate::{Error, Result};

/// Bounds the depth of parsing and evaluation. The longest rules in use have under a hundred.
const MAX_TOKENS: usize = 400;
const MAX_NESTING: usize = 40;

type Operation = fn(u64, u64) -> Option<u64>;

/// The operators with their precedence. Where one is the start of another, the longer comes first.
const OPERATORS: &[(&str, u8, Operation)] = &[
    ("||", 1, |a, b| Some((a != 0 || b != 0).into())),
    ("&&", 2, |a, b| Some((a != 0 && b != 0).into())),
    ("==", 3, |a, b| Some((a == b).into())),
    ("!=", 3, |a, b| Some((a != b).into())),
    ("<=", 4, |a, b| Some((a <= b).into())),
    (">=", 4, |a, b| Some((a >= b).into())),
    ("<", 4, |a, b| Some((a < b).into())),
    (">", 4, |a, b| Some((a > b).into())),
    ("+", 5, |a, b| Some(a.wrapping_add(b))),
    ("-", 5, |a, b| Some(a.wrapping_sub(b))),
    ("*", 6, |a, b| Some(a.wrapping_mul(b))),
    ("/", 6, u64::checked_div),
    ("%", 6, u64::checked_rem),
];

/// The default is the rule of English.
#[derive(Clone, Default)]
pub struct Rule(Option<(u64, Expression)>);

#[derive(Clone)]
enum Expression {
    Count,
    Number(u64),
    Not(Box<Expression>),
    Binary(Operation, Box<[Expression; 2]>),
    Choice(Box<[Expression; 3]>),
}

impl Rule {
    /// Reads the `nplurals=2; plural=n != 1;` of a header.
    pub fn parse(header: &str) -> Result<Self> {
        let setting = |name| header_setting(header, name)?.split(';').next().map(str::trim);
        let (forms, text) = match (setting("nplurals"), setting("plural")) {
            // What a template has until a translator fills it in.
            (None, None) | (Some("INTEGER"), Some("EXPRESSION")) => return Ok(Self::default()),
            (Some(forms), Some(text)) => (forms, text),
            _ => return Err(invalid("it needs both `nplurals` and `plural`")),
        };
        let forms = leading_digits(forms).parse().map_err(|_| invalid("`nplurals` must be a number"))?;
        let mut parser = Parser { rest: text, tokens: 0 };
        let expression = parser.choice(0)?;
        if parser.rest.is_empty() { Ok(Self(Some((forms, expression)))) } else { Err(parser.unexpected()) }
    }

    /// Which form `count` takes. A result that is out of range gives the first, as in gettext.
    pub fn form(&self, count: u64) -> usize {
        match &self.0 {
            Some((forms, expression)) => {
                Some(expression.evaluate(count)).filter(|form| form < forms).unwrap_or(0) as usize
            }
            None => usize::from(count != 1),
        }
    }
}

impl Expression {
    /// Division by zero gives 0, so `n != 0 && 10 / n` needs no short circuit.
    fn evaluate(&self, count: u64) -> u64 {
        match self {
            Self::Count => count,
            Self::Number(number) => *number,
            Self::Not(operand) => (operand.evaluate(count) == 0).into(),
            Self::Binary(operation, sides) => {
                operation(sides[0].evaluate(count), sides[1].evaluate(count)).unwrap_or(0)
            }
            Self::Choice(parts) => parts[if parts[0].evaluate(count) != 0 { 1 } else { 2 }].evaluate(count),
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    tokens: usize,
}

impl Parser<'_> {
    fn choice(&mut self, depth: usize) -> Result<Expression> {
        let condition = self.binary(0, depth)?;
        if !self.eat("?") {
            return Ok(condition);
        }
        let then = self.choice(depth + 1)?;
        self.expect(":")?;
        Ok(Expression::Choice(Box::new([condition, then, self.choice(depth + 1)?])))
    }

    fn binary(&mut self, above: u8, depth: usize) -> Result<Expression> {
        let mut left = self.operand(depth)?;
        while let Some(&(symbol, precedence, operation)) =
            OPERATORS.iter().find(|(text, ..)| self.rest.starts_with(text))
            && precedence > above
        {
            self.expect(symbol)?;
            left = Expression::Binary(operation, Box::new([left, self.binary(precedence, depth)?]));
        }
        Ok(left)
    }

    fn operand(&mut self, depth: usize) -> Result<Expression> {
        if depth > MAX_NESTING || self.tokens > MAX_TOKENS {
            return Err(invalid("it is too long"));
        }
        if self.eat("n") {
            return Ok(Expression::Count);
        }
        if self.eat("!") {
            return Ok(Expression::Not(Box::new(self.operand(depth + 1)?)));
        }
        if self.eat("(") {
            let inner = self.choice(depth + 1)?;
            return self.expect(")").map(|()| inner);
        }
        let digits = leading_digits(self.rest);
        let number = digits.parse().map_err(|_| self.unexpected())?;
        self.expect(digits).map(|()| Expression::Number(number))
    }

    fn eat(&mut self, token: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(token) else { return false };
        self.rest = rest.trim_start();
        self.tokens += 1;
        true
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn unexpected(&self) -> Error {
        match self.rest.chars().next() {
            Some(next) => invalid(&format!("`{}` is out of place", next.escape_debug())),
            None => invalid("it ends too soon"),
        }
    }
}

fn leading_digits(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_digit).count()]
}

fn invalid(reason: &str) -> Error {
    fault(format!("the `Plural-Forms` header is not valid: {reason}"))
}
