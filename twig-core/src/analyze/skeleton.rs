//! Splits a template into its logic and its text, so that reloading can tell an edit of the text alone.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use super::Options;
use super::ir::{Expr, ExprKind, Literal, Module, Stmt, Target};
use super::walk::{Walk, walk_expr, walk_stmt};
use crate::syntax::{self, TokenKind};

/// A template's text, and what is left without it.
pub struct Skeleton {
    /// The same for two versions of a template that differ only in text, comments and spacing inside tags.
    pub fingerprint: u64,
    /// For each body, the text before its first statement and after each. Any of them may be empty.
    pub texts: Vec<Arc<str>>,
    /// The address of each body's `Vec`, and the position of its first text.
    pub bodies: Vec<(usize, usize)>,
}

#[derive(Default)]
struct Splitter {
    logic: DefaultHasher,
    texts: Vec<Arc<str>>,
    bodies: Vec<(usize, usize)>,
}

impl Skeleton {
    /// Splits `module`, which was analysed with `options`.
    pub fn of(module: &Module, options: &Options) -> Self {
        let (mut splitter, source) = (Splitter::default(), &module.source);
        for token in syntax::tokenize(source, &options.syntax, &options.vocabulary).unwrap_or_default() {
            match token.kind {
                TokenKind::Text | TokenKind::Comment => {}
                // A mark that trims white space only changes text.
                TokenKind::TagStart | TokenKind::TagEnd | TokenKind::PrintStart | TokenKind::PrintEnd => {
                    token.kind.hash(&mut splitter.logic);
                }
                _ => source.slice(token.span).hash(&mut splitter.logic),
            }
        }
        splitter.module(module);
        Self { fingerprint: splitter.logic.finish(), texts: splitter.texts, bodies: splitter.bodies }
    }
}

impl Splitter {
    fn module(&mut self, module: &Module) {
        let blocks = module.blocks.iter().map(|block| &block.body);
        for body in blocks.chain(module.macros.iter().map(|definition| &definition.body)).chain([&module.body]) {
            self.split(body);
            self.body(body);
        }
    }

    fn split(&mut self, body: &Vec<Stmt>) {
        self.bodies.push((std::ptr::from_ref(body).addr(), self.texts.len()));
        let gaps = body.split(|statement| !matches!(statement, Stmt::Text(_)));
        self.texts.extend(gaps.map(|gap| {
            let texts = gap.iter().filter_map(|text| if let Stmt::Text(text) = text { Some(&**text) } else { None });
            texts.collect::<String>().into()
        }));
        self.texts.len().hash(&mut self.logic);
    }
}

impl Walk<'_> for Splitter {
    fn stmt(&mut self, statement: &Stmt) {
        statement.bodies().into_iter().for_each(|body| self.split(body));
        walk_stmt(self, statement);
    }

    fn expr(&mut self, expression: &Expr) {
        match &expression.kind {
            // The message of a `trans` tag is text in the file, but a literal here.
            ExprKind::Literal(Literal::Text(text)) => text.hash(&mut self.logic),
            ExprKind::Capture(body) => self.split(body),
            ExprKind::Include(include) => {
                if let Target::Embedded(module) = &include.target {
                    self.module(module);
                }
            }
            ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Context | ExprKind::Array(_) => {}
            ExprKind::Attribute(_) | ExprKind::Defined(_) | ExprKind::Not(_) | ExprKind::And(..) | ExprKind::Or(..) => {
            }
            ExprKind::Conditional(..) | ExprKind::Fallback(_) | ExprKind::Concat(_) | ExprKind::Call(_) => {}
            ExprKind::Arrow(..)
            | ExprKind::Escape(_)
            | ExprKind::Block { .. }
            | ExprKind::Parent(_)
            | ExprKind::Macro(_) => {}
        }
        walk_expr(self, expression);
    }
}
