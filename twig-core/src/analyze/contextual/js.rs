//! Reads enough of JavaScript to know its strings, template literals, patterns and comments.

use super::state::{Printed, Refusal, Spelling};
use crate::Strategy;
use crate::contextual::Step;

/// The words after which a slash starts a pattern.
const BEFORE_OPERAND: [&str; 17] = [
    "await",
    "break",
    "case",
    "continue",
    "default",
    "delete",
    "do",
    "else",
    "in",
    "instanceof",
    "new",
    "of",
    "return",
    "throw",
    "typeof",
    "void",
    "yield",
];

/// The words whose parentheses are followed by a statement.
const BEFORE_HEAD: [&str; 4] = ["for", "if", "while", "with"];

/// Starts a comment, as it did for browsers that knew no scripts.
const HTML_COMMENT: &str = "<!--";

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Js {
    mode: Mode,
    /// The last token of code.
    last: Token,
    /// For each open `${`, how many braces are open inside it.
    braces: Vec<u8>,
    /// How many parentheses are open since one of [`BEFORE_HEAD`].
    head: u8,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Mode {
    #[default]
    Code,
    /// After a slash in code, which the next character explains.
    Slash,
    Literal(Literal),
    /// After a backslash.
    Escaped(Literal),
    /// After a `$` in a template literal.
    Dollar,
    LineComment,
    BlockComment {
        after_star: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Literal {
    Quoted(char),
    Pattern,
    /// The `[...]` of a pattern.
    Class,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
enum Token {
    #[default]
    Operator,
    Operand,
    /// What follows is a property, even if it is spelt like a keyword.
    Dot,
    /// A word that may go on.
    Word(Spelling),
    Head,
    /// A `+` or `-`, and whether an operand came before it.
    Sign(char, bool),
    /// So many characters of [`HTML_COMMENT`].
    Angle(usize),
}

impl Token {
    fn ended(&self) -> Self {
        match self {
            Self::Word(word) if BEFORE_OPERAND.contains(&word.as_str()) => Self::Operator,
            Self::Word(word) if BEFORE_HEAD.contains(&word.as_str()) => Self::Head,
            Self::Word(_) => Self::Operand,
            Self::Sign(..) | Self::Angle(_) => Self::Operator,
            other => other.clone(),
        }
    }

    fn is_operand(&self) -> bool {
        matches!(self.ended(), Self::Operand | Self::Dot)
    }
}

fn ends_line(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

impl Js {
    pub fn read(&mut self, c: char) {
        self.mode = match (self.mode, c) {
            (Mode::Code, _) => self.code(c),
            (Mode::Slash, '/') => Mode::LineComment,
            (Mode::Slash, '*') => Mode::BlockComment { after_star: false },
            (Mode::Slash, _) => {
                self.pass_slash();
                return self.read(c);
            }
            (Mode::Dollar, '{') => {
                self.braces.push(0);
                self.last = Token::Operator;
                Mode::Code
            }
            (Mode::Dollar, _) => self.literal(Literal::Quoted('`'), c),
            (Mode::Literal(literal), _) => self.literal(literal, c),
            (Mode::Escaped(literal), _) => Mode::Literal(literal),
            (Mode::LineComment, _) if ends_line(c) => Mode::Code,
            (Mode::LineComment, _) => Mode::LineComment,
            (Mode::BlockComment { after_star: true }, '/') => Mode::Code,
            (Mode::BlockComment { .. }, _) => Mode::BlockComment { after_star: c == '*' },
        };
    }

    /// Goes past a slash that starts no comment.
    fn pass_slash(&mut self) {
        self.mode = if self.last.is_operand() { Mode::Code } else { Mode::Literal(Literal::Pattern) };
        self.last = Token::Operator;
    }

    fn literal(&mut self, literal: Literal, c: char) -> Mode {
        match (literal, c) {
            (_, '\\') => return Mode::Escaped(literal),
            (Literal::Quoted('`'), '$') => return Mode::Dollar,
            (Literal::Pattern, '[') => return Mode::Literal(Literal::Class),
            (Literal::Class, ']') => return Mode::Literal(Literal::Pattern),
            (Literal::Quoted(quote), _) if c == quote => {}
            (Literal::Pattern, '/') => {}
            // No pattern spans lines, so the slash was something else.
            (Literal::Pattern | Literal::Class, _) if ends_line(c) => {}
            _ => return Mode::Literal(literal),
        }
        self.last = Token::Operand;
        Mode::Code
    }

    fn code(&mut self, c: char) -> Mode {
        let (last, mut mode) = (std::mem::take(&mut self.last), Mode::Code);
        self.last = match (last, c) {
            (last, _) if c.is_whitespace() || c == '\u{feff}' => last.ended(),
            (last, '/') => {
                mode = Mode::Slash;
                last.ended()
            }
            (_, '"' | '\'' | '`') => return Mode::Literal(Literal::Quoted(c)),
            (Token::Angle(3), '-') => return Mode::LineComment,
            (Token::Angle(count), _) if HTML_COMMENT[count..].starts_with(c) => Token::Angle(count + 1),
            (_, '<') => Token::Angle(1),
            (Token::Sign(sign, true), _) if c == sign => Token::Operand,
            (last, '+' | '-') => Token::Sign(c, last.is_operand()),
            (_, '.' | '#') => Token::Dot,
            (last, '(') => {
                self.head = self.head.saturating_add((self.head > 0 || last.ended() == Token::Head).into());
                Token::Operator
            }
            (_, ')') => {
                let ends_head = self.head == 1;
                self.head = self.head.saturating_sub(1);
                if ends_head { Token::Operator } else { Token::Operand }
            }
            (_, ']') => Token::Operand,
            (_, '{' | '}') => return self.brace(c),
            (_, _) if c.is_ascii() && !c.is_ascii_alphanumeric() && !matches!(c, '_' | '$') => Token::Operator,
            (Token::Dot, _) => Token::Word(Spelling::OTHER),
            (last, _) => {
                let mut word = if let Token::Word(word) = last { word } else { Spelling::default() };
                word.push(c, BEFORE_OPERAND.into_iter().chain(BEFORE_HEAD));
                Token::Word(word)
            }
        };
        mode
    }

    fn brace(&mut self, c: char) -> Mode {
        match (self.braces.last_mut(), c) {
            (Some(0), '}') => {
                self.braces.pop();
                return Mode::Literal(Literal::Quoted('`'));
            }
            (Some(open), '}') => *open -= 1,
            (Some(open), _) => *open = open.saturating_add(1),
            (None, _) => {}
        }
        Mode::Code
    }

    fn starts_pattern(&self) -> bool {
        self.mode == Mode::Slash && !self.last.is_operand()
    }

    pub fn steps(&self) -> Result<Vec<Step>, Refusal> {
        match self.mode {
            Mode::Slash if self.starts_pattern() => Ok(vec![Step::Escape(Strategy::Js), Step::Pattern]),
            Mode::Code | Mode::Slash => Ok(vec![Step::Json]),
            Mode::Literal(_) | Mode::Dollar => Ok(vec![Step::Escape(Strategy::Js)]),
            Mode::Escaped(_) => Err(Refusal::AFTER_BACKSLASH),
            Mode::LineComment | Mode::BlockComment { .. } => Err(Refusal {
                place: "in a script's comment",
                help: "remove it, or make the comment one of Twig's: `{# ... #}`",
            }),
        }
    }

    pub fn after(&self, printed: Printed) -> Vec<Self> {
        let mut next = self.clone();
        if next.mode == Mode::Slash {
            next.pass_slash();
        }
        match next.mode {
            Mode::Code => next.last = Token::Operand,
            Mode::Escaped(literal) => next.mode = Mode::Literal(literal),
            Mode::Dollar => next.mode = Mode::Literal(Literal::Quoted('`')),
            Mode::BlockComment { .. } => next.mode = Mode::BlockComment { after_star: false },
            Mode::Slash | Mode::Literal(_) | Mode::LineComment => {}
        }
        if self.mode == Mode::Dollar && printed == Printed::Value { vec![next, self.clone()] } else { vec![next] }
    }

    pub fn describe(&self) -> &'static str {
        match self.mode {
            // A line's end brings both branches back to code.
            Mode::Code | Mode::Slash | Mode::LineComment => "JavaScript code",
            Mode::BlockComment { .. } => "a JavaScript comment",
            Mode::Dollar => "a JavaScript template literal",
            Mode::Literal(literal) | Mode::Escaped(literal) => match literal {
                Literal::Quoted('`') => "a JavaScript template literal",
                Literal::Quoted('"') => "a JavaScript string",
                Literal::Quoted(_) => "a single-quoted JavaScript string",
                Literal::Pattern | Literal::Class => "a JavaScript pattern",
            },
        }
    }
}
