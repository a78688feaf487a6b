//! Reads keys, attributes and methods, and finds out what is defined.

use std::borrow::Cow;

use super::Frame;
use super::arrows::is_invocation;
use crate::interpret::compile::code::{Access, Attribute, Expr, ExprKind, Printer};
use crate::runtime::Value;
use crate::runtime::value::access::{self, How};
use crate::{Result, Span};

impl Frame<'_> {
    pub(super) fn attribute<'v>(&'v self, attribute: &'v Attribute, span: Span) -> Result<Cow<'v, Value>> {
        let object = self.eval(&attribute.object)?;
        let strict = self.run.env().config.strict_variables;
        Ok(self.member(object, attribute, strict, span)?.unwrap_or_default())
    }

    /// The member of `object` that `attribute` names. If it is `required`, its absence is an error.
    fn member<'v>(
        &'v self,
        object: Cow<'v, Value>,
        attribute: &'v Attribute,
        required: bool,
        span: Span,
    ) -> Result<Option<Cow<'v, Value>>> {
        if attribute.null_safe && object.is_null() {
            return Ok(Some(object));
        }
        if let (&Cow::Borrowed(object), Some(key)) = (&object, &attribute.known_key)
            && let Some(value) = key.find(object)
        {
            return Ok(Some(Cow::Borrowed(value)));
        }
        let key = self.eval(&attribute.key)?;
        let arguments = match &attribute.access {
            Access::Call(arguments) => self.at(span, self.array(arguments))?.into_values(),
            Access::Any | Access::Index => Vec::new(),
        };
        // The sandbox has it go through `invoke`, which the policy can allow.
        if matches!(attribute.access, Access::Call(_)) && self.run.meter.is_none() && is_invocation(&object, &key) {
            return self.at(span, self.run.call(&object, &arguments)).map(|value| Some(Cow::Owned(value)));
        }
        let (object, key, how) = (object.as_scalar(), key.as_scalar(), how(&attribute.access, &arguments));
        match self.at(span, access::attribute(&self.run.cx, object, key, how))? {
            Some(value) => Ok(Some(Cow::Owned(value))),
            None if required => Err(self.place(self.lacking(access::missing(object, key, how)), span)),
            None => Ok(None),
        }
    }

    /// The value of `expression`, or `None` if its chain of a variable and attributes breaks off.
    pub(super) fn probe<'v>(&'v self, expression: &'v Expr) -> Result<Option<Cow<'v, Value>>> {
        if let Some(value) = self.peek(expression) {
            return Ok(Some(Cow::Borrowed(value)));
        }
        match &expression.kind {
            ExprKind::Variable(slot, _) => self.read(*slot, expression.span),
            ExprKind::Attribute(attribute) => match self.probe(&attribute.object)? {
                Some(object) => self.member(object, attribute, false, expression.span),
                None => Ok(None),
            },
            ExprKind::LoopField(_, _, plain) => self.probe(plain),
            ExprKind::Deep(inner) => self.at(expression.span, self.run.descend(|| self.probe(inner))),
            _ => self.eval(expression).map(Some),
        }
    }

    pub(super) fn is_defined(&self, expression: &Expr) -> Result<bool> {
        match &expression.kind {
            ExprKind::Variable(slot, _) => Ok(self.variables.slots[*slot].is_defined()),
            ExprKind::Attribute(attribute) => {
                let Some(object) = self.probe(&attribute.object)? else { return Ok(false) };
                let (key, how) = (self.eval(&attribute.key)?, how(&attribute.access, &[]));
                access::exists(&self.run.cx, object.as_scalar(), key.as_scalar(), how)
            }
            ExprKind::LoopField(_, _, inner) | ExprKind::Deep(inner) => self.is_defined(inner),
            ExprKind::Special(call) => self.is_constant_defined(call),
            ExprKind::Printer(printer) => match &**printer {
                Printer::Block { name, template } => self.is_block_defined(name, template.as_ref()),
                Printer::Macro(call) => self.is_macro_defined(call),
                Printer::Parent(_) | Printer::Include(_) => Ok(true),
            },
            _ => Ok(true),
        }
    }
}

fn how<'a>(access: &Access, arguments: &'a [Value]) -> How<'a> {
    match access {
        Access::Any => How::Any,
        Access::Index => How::Index,
        Access::Call(_) => How::Call(arguments),
    }
}
