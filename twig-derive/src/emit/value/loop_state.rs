//! The variable `loop`.

use std::cell::Cell;

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::analyze::ir::Literal;
use twig_core::{Error, Span};

use super::{Builder, Purpose, Scope, Shared, Val, all_variables, dynamic_array, kept_value};
use crate::emit::writer::{Code, Writer};

/// Those that need no length come first.
const ATTRIBUTES: [&str; 8] = ["parent", "index0", "index", "first", "revindex0", "revindex", "length", "last"];

pub struct LoopState {
    /// An integer that counts from zero.
    pub index: Val,
    /// An integer. A loop with a condition has none.
    pub length: Option<Val>,
    pub parent: Shared<Scope>,
    /// Whether anything has read it, and so whether it has to be counted.
    pub is_read: Cell<bool>,
}

#[derive(Clone, Copy)]
enum Operator {
    Plus,
    Minus,
    Equals,
}

/// Arithmetic on counts, which cannot overflow.
fn counted(writer: &mut Writer, left: &Val, operator: Operator, right: &Val) -> Val {
    if let (Val::Const(Literal::Int(left)), Val::Const(Literal::Int(right))) = (left, right) {
        return match operator {
            Operator::Plus => Val::int(left + right),
            Operator::Minus => Val::int(left - right),
            Operator::Equals => Val::truth(left == right),
        };
    }
    let (left, right) = (left.as_i64(), right.as_i64());
    match operator {
        Operator::Plus => Val::Int(writer.bind(quote!(#left + #right))),
        Operator::Minus => Val::Int(writer.bind(quote!(#left - #right))),
        Operator::Equals => Val::Bool(writer.bind(quote!(#left == #right))),
    }
}

impl LoopState {
    /// `loop.name`.
    pub fn attribute(&self, writer: &mut Writer, name: &str) -> Result<Val, Error> {
        let one = Val::int(1);
        let value = match (name, &self.length) {
            ("parent", _) => return Ok(Val::Context(self.parent.clone())),
            ("index0", _) => self.index.clone(),
            ("index", _) => counted(writer, &self.index, Operator::Plus, &one),
            ("first", _) => counted(writer, &self.index, Operator::Equals, &Val::int(0)),
            ("length", Some(length)) => length.clone(),
            ("revindex" | "revindex0" | "last", Some(length)) => {
                let left = counted(writer, length, Operator::Minus, &self.index);
                match name {
                    "revindex" => left,
                    "revindex0" => counted(writer, &left, Operator::Minus, &one),
                    _ => counted(writer, &left, Operator::Equals, &one),
                }
            }
            _ if ATTRIBUTES.contains(&name) => {
                let error = Error::runtime(format!("a loop with an `if` has no `loop.{name}`"));
                return Err(error.with_help("use `|filter(...)` instead"));
            }
            _ => return Err(Error::runtime(format!("`loop` has no attribute `{name}`")).suggesting(name, ATTRIBUTES)),
        };
        self.is_read.set(true);
        Ok(value)
    }

    /// A `Scalar` for the whole.
    pub fn to_mapping(&self, cx: &mut Builder, span: Span) -> TokenStream {
        let entries = ATTRIBUTES.iter().filter_map(|name| {
            let value = match self.attribute(&mut cx.writer, name).ok()? {
                Val::Context(Shared(parent)) => {
                    let variables = all_variables(cx, &parent, true, span);
                    Val::Dynamic(Code::new(kept_value(&mut cx.writer, quote!(__rt::Value::from(#variables)))))
                }
                value => value,
            };
            Some((Literal::Text((*name).into()), value))
        });
        let entries: Vec<_> = entries.collect();
        dynamic_array(cx, &entries, Purpose::Storage, span)
    }
}
