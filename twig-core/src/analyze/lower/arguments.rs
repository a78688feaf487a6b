//! Binds the arguments of a call to the parameters of a filter, function, test or tag.

use super::access::{accessed, defined};
use super::expressions::choice;
use super::{Lowered, Lowerer, build};
use crate::analyze::ir::{Access, Attribute, Call, Entry, Expr, ExprKind, Literal};
use crate::syntax::ast::{self, ExprKind as Ast};
use crate::syntax::visit::{VisitMut, walk_expr_mut};
use crate::vocabulary::{Builtin, Kind};
use crate::{Error, Source, Span, syntax};

/// A name, and a default as Twig source.
type Parameter<'a> = (&'a str, Option<&'a str>);

/// What a callable takes, after the filtered or tested value.
pub(super) struct Signature<'a> {
    pub kind: Kind,
    /// With none declared, arguments are passed as they are given.
    pub parameters: Option<&'a [Parameter<'a>]>,
    pub variadic: bool,
    /// Whether the further arguments of a variadic callable may have names.
    pub named_rest: bool,
}

/// The arguments as written, with those spread from a literal taken apart.
#[derive(Default)]
struct Given<'t> {
    positional: Vec<&'t ast::Expr>,
    /// The arguments from the first spread of a computed list on.
    spread: Vec<ast::Entry>,
    named: Vec<(&'t ast::Name, &'t ast::Expr)>,
}

impl<'t> Given<'t> {
    fn add(&mut self, entries: &'t [ast::Entry]) {
        let is_plain = |entry: &ast::Entry| matches!(entry, ast::Entry::Item(_) | ast::Entry::Named(..));
        for entry in entries {
            match entry {
                ast::Entry::Named(name, value) => self.named.push((name, value)),
                ast::Entry::Item(value) if self.spread.is_empty() => self.positional.push(value),
                ast::Entry::Spread(ast::Expr { kind: Ast::List(inner) | Ast::Mapping(inner), .. })
                    if inner.iter().all(is_plain) =>
                {
                    self.add(inner);
                }
                _ => self.spread.push(entry.clone()),
            }
        }
    }
}

/// One call being bound.
struct Binding<'a> {
    signature: &'a Signature<'a>,
    callee: &'a ast::Name,
    slots: Vec<Option<Expr>>,
    rest: Vec<Entry>,
    faults: Vec<(Error, Span)>,
}

impl Binding<'_> {
    fn parameters(&self) -> &[Parameter<'_>] {
        self.signature.parameters.unwrap_or_default()
    }

    fn described(&self) -> String {
        format!("the {} `{}`", self.signature.kind.noun(), self.callee.text)
    }

    fn fault(&mut self, mut error: Error, span: Span) {
        let shown =
            |(name, default): &Parameter<'_>| default.map_or(name.to_string(), |text| format!("{name} = {text}"));
        if !self.parameters().is_empty() {
            let parameters: Vec<String> = self.parameters().iter().map(shown).collect();
            error = error.with_note(format!("it is called as `{}({})`", self.callee.text, parameters.join(", ")));
        }
        self.faults.push((error, span));
    }

    fn by_position(&mut self, index: usize, value: Expr, span: Span) {
        if index < self.slots.len() {
            self.slots[index] = Some(value);
        } else if self.signature.variadic {
            self.rest.push(Entry::Item(value));
        } else if self.signature.parameters.is_none() {
            self.slots.push(Some(value));
        } else if index == self.slots.len() {
            let limit = match index {
                0 => "no arguments".to_owned(),
                1 => "only one argument".to_owned(),
                _ => format!("only {index} arguments"),
            };
            self.fault(Error::syntax(format!("{} takes {limit}", self.described())), span);
        }
    }

    fn by_name(&mut self, name: &ast::Name, value: Expr) {
        let folded = |name: &str| name.replace('_', "").to_lowercase();
        let (written, wanted) = (&*name.text, folded(&name.text));
        match self.parameters().iter().position(|(parameter, _)| folded(parameter) == wanted) {
            Some(index) if self.slots[index].is_none() => self.slots[index] = Some(value),
            Some(_) => {
                let error = Error::syntax(format!("the argument `{written}` of {} is given twice", self.described()));
                self.faults.push((error, name.span));
            }
            None if self.signature.variadic && self.signature.named_rest => {
                self.rest.push(Entry::Pair(build::text(written, name.span), value));
            }
            None => {
                let error = Error::syntax(format!("{} has no argument `{written}`", self.described()));
                let error = error.suggesting(written, self.parameters().iter().map(|(parameter, _)| *parameter));
                self.fault(error, name.span);
            }
        }
    }
}

impl Lowerer<'_> {
    /// Adds the arguments in `entries` to `call`, and says whether they fit.
    pub(super) fn bind(
        &mut self,
        signature: &Signature<'_>,
        callee: &ast::Name,
        entries: &[ast::Entry],
        call: &mut Call,
    ) -> bool {
        let mut given = Given::default();
        given.add(entries);
        let slots = signature.parameters.unwrap_or_default().iter().map(|_| None).collect();
        let mut binding = Binding { signature, callee, slots, rest: Vec::new(), faults: Vec::new() };
        for (index, value) in given.positional.iter().enumerate() {
            binding.by_position(index, self.expr(value), value.span);
        }
        for (name, value) in given.named {
            binding.by_name(name, self.expr(value));
        }
        if !given.spread.is_empty() {
            self.spread(&mut binding, given.positional.len(), &given.spread);
        }
        self.complete(binding, call)
    }

    fn complete(&mut self, mut binding: Binding<'_>, call: &mut Call) -> bool {
        let span = binding.callee.span;
        for (index, slot) in std::mem::take(&mut binding.slots).into_iter().enumerate() {
            match (slot, binding.parameters().get(index)) {
                (Some(value), _) => call.arguments.push(value),
                (None, Some((_, Some(default)))) => call.arguments.push(self.default_value(default, span)),
                // After a misspelt name, the missing argument is the same mistake.
                (None, Some((name, None))) if binding.faults.is_empty() => {
                    let error = Error::syntax(format!("{} needs the argument `{name}`", binding.described()));
                    binding.fault(error, span);
                }
                _ => {}
            }
        }
        call.rest = binding.rest;
        let fits = binding.faults.is_empty();
        binding.faults.into_iter().for_each(|(error, span)| self.report(error, span));
        fits
    }

    /// Hands the items of a computed list to the parameters from `first` on, and the others to the rest.
    fn spread(&mut self, binding: &mut Binding<'_>, first: usize, entries: &[ast::Entry]) {
        let (signature, span) = (binding.signature, binding.callee.span);
        let open = binding.slots.iter().skip(first).take_while(|slot| slot.is_none()).count();
        if open == 0 {
            let entries = self.entries(entries);
            if signature.variadic {
                let before_named = first.saturating_sub(binding.slots.len());
                binding.rest.splice(before_named..before_named, entries);
            } else {
                binding.fault(Error::syntax(format!("{} has no parameters left for `...`", binding.described())), span);
            }
            return;
        }
        let list = |this: &mut Self| {
            let array = |this: &mut Self| Expr { kind: ExprKind::Array(this.entries(entries)), span }.into();
            this.copying(span, array).expr
        };
        for (offset, (_, default)) in signature.parameters.unwrap_or_default()[first..][..open].iter().enumerate() {
            let item = |this: &mut Self| {
                let key = build::literal(Literal::Int(offset as i64), span);
                accessed(span, Attribute { object: list(this), key, access: Access::Index, null_safe: false })
            };
            let mut value = item(self);
            if let Some(default) = default {
                let test = defined(item(self).expr, span);
                value = choice(test, value, Lowered::from(self.default_value(default, span)), span);
            }
            binding.slots[first + offset] = Some(value.expr);
        }
        if signature.variadic {
            let start = build::literal(Literal::Int(open as i64), span);
            let others = vec![list(self), start, build::null(span), build::flag(false, span)];
            binding.rest.insert(0, Entry::Spread(build::call(Builtin::Slice, others, span)));
        }
    }

    /// The value of a parameter's default, placed at the call.
    fn default_value(&mut self, text: &str, span: Span) -> Expr {
        struct MoveTo(Span);
        impl VisitMut for MoveTo {
            fn expr(&mut self, expr: &mut ast::Expr) {
                expr.span = self.0;
                walk_expr_mut(self, expr);
            }
        }
        if text == "null" {
            return build::null(span);
        }
        match syntax::parse_expression(&Source::new("default", text)) {
            Ok(mut value) if value.is_constant() => {
                MoveTo(span).expr(&mut value);
                Expr { kind: self.expr(&value).kind, span }
            }
            _ => {
                let error = Error::syntax(format!("the declared default `{text}` is not a Twig literal"));
                self.fail(error.with_help("a string needs its own quotes"), span).expr
            }
        }
    }
}
