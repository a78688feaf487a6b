//! The built-in operators. Their spellings are read here, and every later stage matches on these enums.

use super::Builtin;

/// An operator between two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    /// `?:`.
    Elvis,
    /// `??`.
    Coalesce,
    /// `or`.
    Or,
    /// `xor`.
    Xor,
    /// `and`.
    And,
    /// `..`.
    Range,
    /// `~`.
    Concat,
    /// `is` and `is not`.
    Test,
    /// One that calls a built-in on its operands.
    Calls(Builtin),
    /// One that gives the opposite of that.
    Denies(Builtin),
}

impl Infix {
    /// How tightly `is` binds.
    pub const TEST_PRECEDENCE: u32 = 100;

    /// The operator with this spelling, and how tightly it binds.
    pub fn with_precedence(spelling: &str) -> Option<(Self, u32)> {
        use Builtin::*;
        use Infix::{Calls, Denies};
        Some(match spelling {
            "?:" => (Self::Elvis, 5),
            "or" => (Self::Or, 10),
            "xor" => (Self::Xor, 12),
            "and" => (Self::And, 15),
            "b-or" => (Calls(BitOr), 16),
            "b-xor" => (Calls(BitXor), 17),
            "b-and" => (Calls(BitAnd), 18),
            "==" => (Calls(Equal), 20),
            "!=" => (Calls(NotEqual), 20),
            "===" => (Calls(IsSameAs), 20),
            "!==" => (Denies(IsSameAs), 20),
            "<=>" => (Calls(Spaceship), 20),
            "<" => (Calls(Less), 20),
            ">" => (Calls(Greater), 20),
            "<=" => (Calls(LessOrEqual), 20),
            ">=" => (Calls(GreaterOrEqual), 20),
            "in" => (Calls(In), 20),
            "not in" => (Denies(In), 20),
            "matches" => (Calls(Matches), 20),
            "starts with" => (Calls(StartsWith), 20),
            "ends with" => (Calls(EndsWith), 20),
            "has some" => (Calls(HasSome), 20),
            "has every" => (Calls(HasEvery), 20),
            ".." => (Self::Range, 25),
            "+" => (Calls(Add), 30),
            "-" => (Calls(Subtract), 30),
            "~" => (Self::Concat, 40),
            "*" => (Calls(Multiply), 60),
            "/" => (Calls(Divide), 60),
            "//" => (Calls(FloorDivide), 60),
            "%" => (Calls(Remainder), 60),
            "is" | "is not" => (Self::Test, Self::TEST_PRECEDENCE),
            "**" => (Calls(Power), 200),
            "??" => (Self::Coalesce, 300),
            _ => return None,
        })
    }

    /// The operator with this spelling.
    pub fn spelt(spelling: &str) -> Option<Self> {
        Self::with_precedence(spelling).map(|(operator, _)| operator)
    }

    /// Whether `a op b op c` is `a op (b op c)`.
    pub fn groups_right(self) -> bool {
        matches!(self, Self::Elvis | Self::Coalesce | Self::Calls(Builtin::Power))
    }

    /// Whether its left operand decides if the right one is evaluated.
    pub fn is_lazy(self) -> bool {
        match self {
            Self::Elvis | Self::Coalesce | Self::Or | Self::And => true,
            Self::Xor | Self::Range | Self::Concat | Self::Test | Self::Calls(_) | Self::Denies(_) => false,
        }
    }

    /// Whether it is one of the comparisons that chain in the 0.9 dialect.
    pub fn chains(self) -> bool {
        use Builtin::*;
        matches!(self, Self::Calls(Equal | NotEqual | Less | Greater | LessOrEqual | GreaterOrEqual))
    }
}

/// An operator before its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    /// `not`.
    Not,
    /// `-`.
    Minus,
    /// `+`.
    Plus,
}

impl Prefix {
    /// The operator with this spelling.
    pub fn spelt(spelling: &str) -> Option<Self> {
        match spelling {
            "not" => Some(Self::Not),
            "-" => Some(Self::Minus),
            "+" => Some(Self::Plus),
            _ => None,
        }
    }

    /// How tightly it binds.
    pub fn precedence(self) -> u32 {
        match self {
            Self::Not => 50,
            Self::Minus | Self::Plus => 500,
        }
    }
}
