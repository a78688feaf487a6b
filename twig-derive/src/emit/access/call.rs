//! Calls of the user's Rust: filters and the like, globals, and methods.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::vocabulary::Custom;
use twig_core::{Error, Span};
use twig_types::{Function, Lookup, Parameter, Receiver, Type, Value};

use super::{Abstract, Argument, Demand, Provenance, is_optional, no_item, returned};
use crate::emit::report::{Mode, traced_from};
use crate::emit::value::{Builder, Part, Val, array, known_entries, page_field};
use crate::emit::writer::{Code, parse_path};

/// What is called.
pub(super) struct Callee<'a> {
    /// It may start with a `use`.
    pub tokens: TokenStream,
    /// What templates call it.
    pub name: &'a str,
    /// The types of its parameters. There are none if it was not read.
    pub parameters: Vec<Type>,
    /// The fields of the page that its first arguments are.
    pub needs: &'a [String],
    /// Where twig.toml names it.
    pub declared_at: Option<String>,
}

impl<'a> Callee<'a> {
    /// A method of which only the name is known.
    pub fn unread(tokens: TokenStream, name: &'a str) -> Self {
        Self { tokens, name, parameters: Vec::new(), needs: &[], declared_at: None }
    }
}

/// The types of all the parameters of a `function` that is called by its path.
pub fn parameter_types(function: &Function) -> Vec<Type> {
    let receiver = (function.receiver != Receiver::None).then(Type::unknown);
    receiver.into_iter().chain(function.parameters.iter().map(|parameter| parameter.ty.clone())).collect()
}

/// The types that `values` are made to fit, for the parameters of `function` after `self`. One type parameter in several
/// places has to come out the same, so it is left to inference, unless all of them get text.
pub(super) fn fitting_types(function: &Function, values: &[Val]) -> Vec<Type> {
    let is_all_plain = values.iter().all(|value| value.typed().is_none());
    let is_text = |ty: &Type| {
        Abstract::of(ty).is_some_and(|it| matches!(it.demand(), Demand::OwnedText | Demand::LentText | Demand::Bytes))
    };
    let fitting = function.parameters.iter().enumerate().map(|(at, Parameter { ty, .. })| {
        if !function.is_tied(at) || is_all_plain && is_text(ty) { ty.clone() } else { Type::unknown() }
    });
    fitting.collect()
}

/// Calls one of the user's filters, functions, tests or tags.
pub fn call_custom(cx: &mut Builder, custom: &Custom, mut arguments: Vec<Val>, rest: Vec<Part>, span: Span) -> Val {
    match known_entries(&rest) {
        _ if custom.variadic => arguments.push(array(cx, rest, span)),
        Some(entries) => arguments.extend(entries.iter().map(|(_, value)| value.clone())),
        None => {
            let error = Error::syntax(format!("`{}` cannot take a computed list of arguments", custom.name));
            return cx.error(error.with_help("declare it with `variadic = true`"), span);
        }
    }
    let Some(path) = &custom.path else {
        let error = Error::syntax(format!("`{}` is declared without a Rust function", custom.name));
        return cx.error(error.with_help("give it a `path` in twig.toml"), span);
    };
    for (position, field) in custom.needs.iter().enumerate() {
        let Some(value) = page_field(cx, field, true, span) else {
            let names = cx.variables.field_names();
            let error = match twig_core::suggest::nearest(field, names.iter().map(|name| &**name)) {
                Some(near) => custom.lacking(field).with_help(format!("it has `{near}`")),
                None => custom.lacking(field).with_help(format!("add a field `{field}` to its struct")),
            };
            return cx.error_unless(Mode::Guessed, error, span);
        };
        arguments.insert(position, value);
    }
    call_function(cx, path, &custom.name, &custom.needs, arguments, span)
}

/// Calls the function at `path`, which templates know as `name`. The first `arguments` are the fields that it `needs`.
pub fn call_function(
    cx: &mut Builder,
    path: &str,
    name: &str,
    needs: &[String],
    arguments: Vec<Val>,
    span: Span,
) -> Val {
    let Some(tokens) = checked_path(cx, path, span) else { return Val::Faulty };
    let mut callee = Callee { needs, ..Callee::unread(tokens, name) };
    let returns = match cx.types.value(path) {
        Lookup::Missing { name: segment, known } => {
            return cx.error(no_item("Rust function", path, &segment, &known).with_note(origin(cx, path, name)), span);
        }
        Lookup::Found(Value::Function(function)) => {
            callee.parameters = parameter_types(&function);
            if let Some(error) = wrong_count(&callee, arguments.len()) {
                return cx.error(error.with_help(format!("it is `fn {function}`")), span);
            }
            callee.parameters.truncate(callee.parameters.len() - function.parameters.len());
            callee.parameters.extend(fitting_types(&function, &arguments));
            super::result_type(&function, &arguments)
        }
        Lookup::Found(Value::Constant(..) | Value::Variant(..)) | Lookup::Unknown => {
            callee.declared_at = declared_at(cx, path);
            Type::unknown()
        }
    };
    let result = invoke_rust(cx, &callee, arguments, span);
    result.map_or(Val::Faulty, |result| returned(cx, result, &returns, (&Type::unknown(), path), span))
}

fn wrong_count(callee: &Callee, given: usize) -> Option<Error> {
    let Callee { name, parameters, needs, .. } = callee;
    let (most, least) = (parameters.len(), parameters.iter().rposition(|ty| !is_optional(ty)).map_or(0, |at| at + 1));
    if (least..=most).contains(&given) {
        return None;
    }
    let needed = needs.join("`, `");
    if most < needs.len() {
        return Some(Error::syntax(format!("`{name}` needs `{needed}`, but its Rust function has too few parameters")));
    }
    let [most, least, given] = [most, least, given].map(|count| count.saturating_sub(needs.len()));
    let range = if least == most { most.to_string() } else { format!("{least} to {most}") };
    let plural = if range == "1" { "" } else { "s" };
    let error = Error::syntax(format!("`{name}` takes {range} argument{plural}, but is given {given}"));
    Some(if needs.is_empty() { error } else { error.with_note(format!("the page passes `{needed}` before those")) })
}

/// The line and column of the configuration file that name `path`.
fn declared_at(cx: &Builder, path: &str) -> Option<String> {
    cx.config.place_of(path).map(|(source, span)| source.place(span).to_string())
}

/// A note on how `name` came to mean `path`.
fn origin(cx: &Builder, path: &str, name: &str) -> String {
    let place = declared_at(cx, path).map(|place| format!(" at {place}"));
    format!("it is declared for `{name}`{}", place.unwrap_or_default())
}

pub(super) fn checked_path(cx: &mut Builder, path: &str, span: Span) -> Option<TokenStream> {
    let parsed = parse_path(path);
    if parsed.is_none() {
        cx.error(Error::syntax(format!("`{path}` is not a Rust path")), span);
    }
    parsed
}

/// Calls `callee`, with each value made to fit its parameter, and null for those that are left over.
pub(super) fn invoke_rust(cx: &mut Builder, callee: &Callee, mut values: Vec<Val>, span: Span) -> Option<Code> {
    if values.contains(&Val::Faulty) {
        return None;
    }
    values.resize(values.len().max(callee.parameters.len()), Val::NULL);
    let arguments = values.into_iter().enumerate().map(|(at, value)| Argument {
        value,
        ty: callee.parameters.get(at).cloned().unwrap_or_else(Type::unknown),
        provenance: callee
            .needs
            .get(at)
            .map_or_else(|| Provenance::Given(at + 1 - callee.needs.len()), |it| Provenance::Needed(it)),
        callee: callee.name,
    });
    let arguments: Vec<_> = arguments.collect();
    if let Some(refusal) = arguments.iter().find_map(|argument| argument.refusal(cx))
        && !cx.diagnostics.is(Mode::Doubtful)
    {
        cx.error(refusal, span);
        return None;
    }
    let (names, tokens): (Vec<_>, _) = (arguments.iter().map(|_| cx.writer.fresh("a")).collect(), &callee.tokens);
    let call = traced_from(&cx.diagnostics, quote!({ #tokens(#(#names),*) }), callee.declared_at.as_deref(), span);
    if arguments.is_empty() {
        return Some(cx.writer.bind(call));
    }
    // The closure is the one place that names the callee, so a wrong name or count is one error.
    let function = cx.writer.bind(quote!(move |#(#names),*| #call));
    let parameters: Vec<_> = arguments.iter().map(|_| cx.writer.bind(quote!(__rt::Parameter::NEW))).collect();
    cx.writer.silent(quote!(if false { __rt::never(); #function(#(#parameters.placeholder()),*); }));
    let passed = arguments.iter().zip(&parameters).map(|(argument, parameter)| argument.passed(cx, parameter, span));
    let passed: Vec<_> = passed.collect();
    Some(cx.writer.bind(quote!(#function(#(#passed),*))))
}

/// The value of the global `name`: a constant, a static, or what a function gives.
pub fn global(cx: &mut Builder, name: &str, path: &str, span: Span) -> Val {
    let Some(tokens) = checked_path(cx, path, span) else { return Val::Faulty };
    let (ty, place) = match cx.types.value(path) {
        Lookup::Missing { name: segment, known } => {
            return cx.error(no_item("Rust item", path, &segment, &known).with_note(origin(cx, path, name)), span);
        }
        Lookup::Found(Value::Function(function)) if function.parameters.is_empty() => (function.returns, None),
        Lookup::Found(Value::Constant(ty, _)) if !ty.is_unknown() => (ty.by_reference(), None),
        Lookup::Found(_) | Lookup::Unknown => (Type::unknown(), declared_at(cx, path)),
    };
    let item = cx.writer.bind(traced_from(&cx.diagnostics, quote!(&#tokens), place.as_deref(), span));
    let read = cx.writer.bind(quote!(__rt::Global::read(__rt::reading(#item).twig_way(), #item)));
    returned(cx, read, &ty, (&Type::unknown(), path), span)
}
