//! Compiles expressions.

use std::sync::Arc;

use super::code::{
    Access, Arrow, Attribute, Call, Entry, Escape, Expr, ExprKind, Fallback, Include, KnownKey, LoopField, MacroCall,
    Printer, Stmt, Target,
};
use super::natives::{Native, native, plus};
use super::{BYTES_PER_STEP, Compiler, LoopUse};
use crate::Result;
use crate::analyze::ir::{self, Literal, Name};
use crate::analyze::scope::{LOOP, VARARGS};
use crate::runtime::{Array, Value};
use crate::vocabulary::{Builtin, Kind};

impl Compiler<'_> {
    pub(super) fn expression(&mut self, expression: &ir::Expr) -> Result<Expr> {
        self.nodes += 1 + name_length(&expression.kind) / BYTES_PER_STEP;
        self.nested(|compiler| Ok(Expr { kind: compiler.kind(expression)?, span: expression.span }), deep)
    }

    pub(super) fn optional(&mut self, expression: Option<&ir::Expr>) -> Result<Option<Expr>> {
        expression.map(|expression| self.expression(expression)).transpose()
    }

    fn several<const N: usize>(&mut self, expressions: [&ir::Expr; N]) -> Result<Box<[Expr; N]>> {
        let compiled = self.list(expressions)?;
        Ok(compiled.try_into().unwrap_or_else(|_| unreachable!("one expression compiles to one")))
    }

    fn list<'e>(&mut self, expressions: impl IntoIterator<Item = &'e ir::Expr>) -> Result<Vec<Expr>> {
        expressions.into_iter().map(|expression| self.expression(expression)).collect()
    }

    fn kind(&mut self, expression: &ir::Expr) -> Result<ExprKind> {
        use ir::ExprKind as Ir;
        Ok(match &expression.kind {
            Ir::Literal(literal) => ExprKind::Constant(constant(literal)),
            Ir::Variable(name) => self.variable(name),
            Ir::Context => {
                self.exposes_variables();
                ExprKind::Context
            }
            Ir::Array(entries) => array(self.entries(entries)?),
            Ir::Attribute(attribute) => self.attribute(attribute, expression)?,
            Ir::Defined(value) => ExprKind::Defined(Box::new(self.expression(value)?)),
            Ir::Not(value) => ExprKind::Not(Box::new(self.expression(value)?)),
            Ir::And(left, right) => ExprKind::And(self.several([left, right])?),
            Ir::Or(left, right) => ExprKind::Or(self.several([left, right])?),
            Ir::Conditional(test, yes, no) => ExprKind::Conditional(self.several([test, yes, no])?),
            Ir::Fallback(fallback) => ExprKind::Fallback(Box::new(Fallback {
                when: fallback.when,
                value: self.expression(&fallback.value)?,
                escape: fallback.escape.clone(),
                otherwise: self.expression(&fallback.otherwise)?,
            })),
            Ir::Concat(parts) => ExprKind::Concat(self.list(parts)?),
            Ir::Call(call) => self.call(call)?,
            Ir::Arrow(parameters, body) => {
                // Kept as a value, it takes all the variables along.
                self.exposes_variables();
                self.arrow(parameters, body)?
            }
            Ir::Escape(escape) => ExprKind::Escape(Box::new(Escape {
                value: self.expression(&escape.value)?,
                escaper: escape.escaper.clone(),
                forced: escape.forced,
            })),
            Ir::Capture(body) => {
                let (body, slot) = (self.statements(body)?, self.unit.temporary());
                self.hoisted.push(Stmt::Capture(slot, body));
                ExprKind::Variable(slot, Name::default())
            }
            Ir::Block { name, template } => {
                self.exposes_variables();
                printer(Printer::Block { name: self.expression(name)?, template: self.optional(template.as_deref())? })
            }
            Ir::Parent(name) => {
                self.exposes_variables();
                printer(Printer::Parent(name.clone()))
            }
            Ir::Macro(call) => {
                let (name, arguments) = (self.expression(&call.name)?, self.entries(&call.arguments)?);
                printer(Printer::Macro(MacroCall { import: call.import.map(|id| self.import(id)), name, arguments }))
            }
            Ir::Include(include) => printer(Printer::Include(Box::new(self.include(include)?))),
        })
    }

    fn variable(&mut self, name: &Name) -> ExprKind {
        match &**name {
            LOOP => self.loop_use = LoopUse::Whole,
            VARARGS => self.reads_varargs = true,
            _ => {}
        }
        ExprKind::Variable(self.unit.named(name), name.clone())
    }

    fn entries(&mut self, entries: &[ir::Entry]) -> Result<Vec<Entry>> {
        let compile = |entry: &ir::Entry| {
            Ok(match entry {
                ir::Entry::Item(value) => Entry::Item(self.expression(value)?),
                ir::Entry::Pair(key, value) => Entry::Pair(self.expression(key)?, self.expression(value)?),
                ir::Entry::Spread(items) => Entry::Spread(self.expression(items)?),
            })
        };
        entries.iter().map(compile).collect()
    }

    fn attribute(&mut self, attribute: &ir::Attribute, whole: &ir::Expr) -> Result<ExprKind> {
        let use_before = self.loop_use;
        let known_key = match (&attribute.key.kind, &attribute.access) {
            (_, ir::Access::Call(_)) => None,
            (ir::ExprKind::Literal(Literal::Text(key)), _) => Some(KnownKey::new(&**key)),
            (ir::ExprKind::Literal(Literal::Int(key)), _) => Some(KnownKey::new(*key)),
            _ => None,
        };
        let plain = ExprKind::Attribute(Box::new(Attribute {
            object: self.expression(&attribute.object)?,
            key: self.expression(&attribute.key)?,
            known_key,
            access: match &attribute.access {
                ir::Access::Any => Access::Any,
                ir::Access::Index => Access::Index,
                ir::Access::Call(arguments) => Access::Call(self.entries(arguments)?),
            },
            null_safe: attribute.null_safe,
        }));
        let Some((name, field)) = loop_field(attribute) else { return Ok(plain) };
        self.loop_use = use_before.max(LoopUse::Fields);
        Ok(ExprKind::LoopField(self.unit.named(name), field, Box::new(Expr { kind: plain, span: whole.span })))
    }

    fn call(&mut self, call: &ir::Call) -> Result<ExprKind> {
        let builtin = match &call.callee {
            ir::Callee::Builtin(builtin) => *builtin,
            ir::Callee::Custom(custom) => {
                let callee = self.env.extensions.implementation(custom);
                if callee.reads_variables {
                    self.exposes_variables();
                }
                let (arguments, rest) = (self.list(&call.arguments)?, self.entries(&call.rest)?);
                return Ok(ExprKind::Custom(Box::new(Call { callee, arguments, rest })));
            }
        };
        self.nodes += overhead(builtin);
        let Some(native) = native(builtin) else { return self.special(builtin, call) };
        let (arguments, rest) = (self.list(&call.arguments)?, self.entries(&call.rest)?);
        Ok(match native {
            Native::Value(callee) if builtin == Builtin::Range => {
                ExprKind::Range(Box::new(Call { callee, arguments, rest }))
            }
            Native::Value(_) if builtin == Builtin::Add => ExprKind::native(Native::Value(plus), arguments, rest),
            native => ExprKind::native(native, arguments, rest),
        })
    }

    fn special(&mut self, callee: Builtin, call: &ir::Call) -> Result<ExprKind> {
        let parameters = callee.spec().parameters.iter();
        let arguments = call.arguments.iter().zip(parameters).map(|(argument, (name, _))| match &argument.kind {
            // Used on the spot, it reads the variables where they are.
            ir::ExprKind::Arrow(parameters, body) if *name == "arrow" => {
                Ok(Expr { kind: self.arrow(parameters, body)?, span: argument.span })
            }
            _ => self.expression(argument),
        });
        let arguments = arguments.collect::<Result<_>>()?;
        Ok(ExprKind::Special(Box::new(Call { callee, arguments, rest: self.entries(&call.rest)? })))
    }

    fn arrow(&mut self, names: &[Name], body: &ir::Expr) -> Result<ExprKind> {
        let body = self.unit(|compiler| {
            for name in names {
                compiler.unit.parameter(name);
            }
            compiler.expression(body)
        })?;
        Ok(ExprKind::Arrow(Arc::new(Arrow { parameters: names.len(), body })))
    }

    fn include(&mut self, include: &ir::Include) -> Result<Include> {
        if !matches!(include.with_context.kind, ir::ExprKind::Literal(Literal::Bool(false))) {
            self.exposes_variables();
        }
        Ok(Include {
            target: match &include.target {
                ir::Target::Named(name) => Target::Named(self.expression(name)?),
                ir::Target::Embedded(module) => Target::Embedded(self.template(module)?),
            },
            variables: self.optional(include.variables.as_ref())?,
            with_context: self.expression(&include.with_context)?,
            ignore_missing: self.expression(&include.ignore_missing)?,
            sandboxed: self.expression(&include.sandboxed)?,
            gives_markup: include.gives_markup,
        })
    }
}

/// How long the name or key is that an expression looks up. A template can make that as long as it likes.
fn name_length(kind: &ir::ExprKind) -> usize {
    match kind {
        ir::ExprKind::Parent(name) => name.len(),
        ir::ExprKind::Attribute(attribute) => match &attribute.key.kind {
            ir::ExprKind::Literal(Literal::Text(key)) => key.len(),
            _ => 0,
        },
        _ => 0,
    }
}

/// The steps that the sandbox charges for calling `builtin` at all, which then charges for the size of its input.
fn overhead(builtin: Builtin) -> usize {
    match builtin {
        Builtin::Date | Builtin::DateModify | Builtin::ToDate => 100,
        Builtin::Format | Builtin::ConvertEncoding => 30,
        _ if matches!(builtin.spec().kind, Kind::Operator | Kind::Test) => 0,
        _ => 4,
    }
}

/// The quickest form of an array: a constant, or else one with known keys, or else its entries.
fn array(entries: Vec<Entry>) -> ExprKind {
    let mut shape = Array::new();
    for entry in &entries {
        match entry {
            Entry::Item(_) => shape.push(entry),
            Entry::Pair(key, _) => match as_constant(key).map(|key| key.as_scalar().key()) {
                Some(Ok(key)) => shape.insert(key, entry),
                _ => break,
            },
            Entry::Spread(_) => break,
        }
    }
    if shape.len() != entries.len() {
        return ExprKind::Array(entries);
    }
    let keys: Vec<_> = (0..shape.len()).map(|position| shape.owned_key_at(position)).collect();
    let values = entries.into_iter().map(|(Entry::Item(value) | Entry::Pair(_, value) | Entry::Spread(value))| value);
    let shaped: Array<Expr> = keys.into_iter().zip(values).collect();
    match shaped.try_map(|_, value| as_constant(value).cloned().ok_or(())) {
        Ok(constant) => ExprKind::Constant(constant.into()),
        Err(()) => ExprKind::Shaped(shaped),
    }
}

fn as_constant(expression: &Expr) -> Option<&Value> {
    if let ExprKind::Constant(value) = &expression.kind { Some(value) } else { None }
}

fn printer(printer: Printer) -> ExprKind {
    ExprKind::Printer(Box::new(printer))
}

fn deep(expression: Expr) -> Expr {
    match expression.kind {
        ExprKind::Constant(_) | ExprKind::Variable(..) => expression,
        _ => Expr { span: expression.span, kind: ExprKind::Deep(Box::new(expression)) },
    }
}

pub(crate) fn constant(literal: &Literal) -> Value {
    match literal {
        Literal::Null => Value::NULL,
        Literal::Bool(value) => Value::from(*value),
        Literal::Int(value) => Value::from(*value),
        Literal::Float(value) => Value::from(*value),
        Literal::Text(text) => Value::from(&**text),
    }
}

/// If `attribute` is `loop.index` or another of the counters: the variable's name, and which.
fn loop_field(attribute: &ir::Attribute) -> Option<(&Name, LoopField)> {
    match (&attribute.object.kind, &attribute.key.kind, &attribute.access) {
        (
            ir::ExprKind::Variable(name),
            ir::ExprKind::Literal(Literal::Text(key)),
            ir::Access::Any | ir::Access::Index,
        ) if &**name == LOOP => {
            LoopField::ALL.into_iter().find(|(known, _)| *known == &**key).map(|(_, field)| (name, field))
        }
        _ => None,
    }
}
