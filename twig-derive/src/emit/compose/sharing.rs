//! Splitting a page that is too large to inline: a macro, block or include becomes a function that its calls share.
//!
//! A function serves the calls whose variables have one [`Signature`]. A body that needs more than that can pass, such
//! as `loop` or a value of a type that has no name, is inlined as ever.

use std::rc::Rc;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use twig_core::{Error, Span};

use super::{Key, Signature};
use crate::emit::Emitter;
use crate::emit::value::{Scope, Usage};
use crate::emit::writer::{block, printing_to};

/// How many calls a page may come to, without those that its loops add.
const MAX_CALLS: usize = 3_000_000;
/// How many functions of one body may differ only in their constants, before those become parameters.
const MAX_ALIKE: usize = 3;

/// The functions of a page.
pub struct Sharing {
    /// The page's own variables, which every function can reach.
    top: Scope,
    /// For each key of a body and each signature: its function, unless it cannot have one.
    known: Vec<(Key, Rc<Signature>, Option<Function>)>,
    definitions: TokenStream,
    /// How many calls the function that is being written comes to.
    calls: usize,
}

#[derive(Clone)]
struct Function {
    name: Ident,
    calls: usize,
    has_loop: bool,
}

impl Sharing {
    pub fn new(top: Scope) -> Self {
        Self { top, known: Vec::new(), definitions: TokenStream::new(), calls: 0 }
    }

    /// The statements that define the functions, each after those that it calls.
    pub fn into_definitions(self) -> TokenStream {
        self.definitions
    }

    fn of<'s>(&'s self, key: &'s Key) -> impl Iterator<Item = (&'s Rc<Signature>, &'s Option<Function>)> {
        self.known.iter().filter(move |(known, ..)| known == key).map(|(_, signature, function)| (signature, function))
    }

    /// `exact`, in which the constants that have differed from call to call are parameters, if many have.
    fn widened(&self, key: &Key, exact: &Signature) -> Option<Signature> {
        let alike: Vec<_> = self.of(key).filter_map(|(known, _)| exact.joined(known)).collect();
        let has_many = alike.len() >= MAX_ALIKE;
        alike.into_iter().reduce(|all, one| all.joined(&one).unwrap_or(all)).filter(|_| has_many)
    }
}

/// Prints the body that has `key` by a call, if it can be. `write` writes that body in a scope.
pub(super) fn call_shared(
    page: &mut Emitter,
    key: &Key,
    scope: &Scope,
    span: Span,
    write: &dyn Fn(&mut Emitter, Scope),
) -> Option<()> {
    let sharing = page.sharing.as_ref().filter(|_| page.cx.diagnostics.error_count() == 0)?;
    let exact = Signature::of(&page.cx, scope, &sharing.top)?;
    let serving = sharing
        .of(key)
        .filter(|(known, _)| exact.joined(known).as_ref() == Some(known))
        .find_map(|(known, function)| Some((Rc::clone(known), function.clone()?)));
    let (signature, function) = match serving {
        Some(found) => found,
        None => {
            let mut untried: Vec<_> = [sharing.widened(key, &exact), Some(exact)].into_iter().flatten().collect();
            untried.retain(|signature| sharing.of(key).all(|(known, _)| **known != *signature));
            untried.into_iter().map(Rc::new).find_map(|signature| {
                let function = define(page, &signature, scope, write);
                page.sharing.as_mut()?.known.push((key.clone(), Rc::clone(&signature), function.clone()));
                Some((signature, function?))
            })?
        }
    };
    let calls = &mut page.sharing.as_mut()?.calls;
    *calls += function.calls;
    if *calls > MAX_CALLS {
        let message = format!("this page calls macros, blocks and includes more than {MAX_CALLS} times without a loop");
        page.cx.diagnostics.fatal(Error::syntax(message).with_help("look for calls that multiply at each level"), span);
    }
    if function.has_loop {
        page.budget.count_loop();
    }
    let (name, w, arguments) = (function.name, page.cx.writer.cursor(), signature.arguments(&mut page.cx, scope, span));
    page.cx.attempt_writing(quote!(#name(&mut #w.nested(), #(#arguments),*)), span);
    Some(())
}

/// Writes a function, and keeps it if its body has no fault and reads nothing that it is not passed.
fn define(
    page: &mut Emitter,
    signature: &Signature,
    scope: &Scope,
    write: &dyn Fn(&mut Emitter, Scope),
) -> Option<Function> {
    let (checkpoint, first_usage, loops) =
        (page.cx.checkpoint(), page.cx.variables.usages().len(), page.budget.loops());
    let (inside, parameters) = signature.parameters(&mut page.cx.writer, scope);
    let [name, w] = ["s", "w"].map(|prefix| page.cx.writer.fresh(prefix));
    let (weight, outer_calls) = (page.budget.replace_weight(0), std::mem::take(&mut page.sharing.as_mut()?.calls));
    let (body, ()) = printing_to(page, &w, |page| block(page, |page| write(page, inside)));
    page.budget.replace_weight(weight);
    let sharing = page.sharing.as_mut()?;
    let calls = 1 + std::mem::replace(&mut sharing.calls, outer_calls);

    let is_left_out = |usage: &Usage| match usage {
        Usage::Read(name, found) => signature.leaves_out(name) && found.as_ref() == scope.get(name),
        Usage::LoopedOver(_) => false,
    };
    if page.cx.diagnostics.error_count() > 0 || page.cx.variables.usages()[first_usage..].iter().any(is_left_out) {
        page.cx.rewind(&checkpoint);
        return None;
    }
    let (locals, types): (Vec<_>, Vec<_>) = parameters.into_iter().unzip();
    sharing.definitions.extend(quote! {
        let #name: &dyn ::core::ops::Fn(&mut __rt::Output<'_>, #(#types),*) -> __rt::Result<()> =
            &|__out, #(#locals),*| {
                let mut #w = __out.cursor();
                #body
                __rt::Ok(())
            };
    });
    Some(Function { name, calls, has_loop: page.budget.loops() > loops })
}
