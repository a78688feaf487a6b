//! The checks by which a debug build notices a file that was added after it.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::Span;

use super::late_globs;
use crate::emit::value::{Builder, Val, may_spell};
use crate::link::Templates;

/// A statement that fails if a file which the build looked for in vain is there now. A page that `reloads` finds its
/// templates anew by itself.
pub(super) fn check_absent(templates: &Templates, reloads: bool) -> Option<TokenStream> {
    let of_templates = templates.absent_files.iter().filter(|_| !reloads);
    let paths: Vec<_> = templates.absent_config.iter().chain(of_templates).filter_map(|path| path.to_str()).collect();
    (!paths.is_empty()).then(|| {
        quote! {
            #[cfg(debug_assertions)]
            {
                static __ABSENT: __rt::stale::Absent = __rt::stale::Absent::new(&[#(#paths),*]);
                __ABSENT.check()?;
            }
        }
    })
}

/// Fails if the computed `name`, whose text is `scalar`, means a new file, unless the interpreter is to take it as [late](super::is_late).
pub fn check_name(
    cx: &mut Builder,
    templates: &Templates,
    name: &Val,
    scalar: &TokenStream,
    may_be_late: bool,
    span: Span,
) {
    let (config, all, patterns) = (&templates.config, templates.names(), name.patterns());
    let known = all.iter().filter(|known| patterns.iter().any(|pattern| may_spell(pattern, known)));
    let named = config.namespaces.iter().map(|(namespace, dirs)| (format!("@{namespace}/"), dirs));
    let folders = [(String::new(), &config.dirs)]
        .into_iter()
        .chain(named)
        .flat_map(|(prefix, dirs)| dirs.iter().filter_map(|dir| dir.to_str()).map(move |dir| quote!((#prefix, #dir))));
    let site = cx.diagnostics.location().site(span);
    let check = quote!(__rt::stale::check_name(#scalar, &[#(#folders),*], &[#(#known),*]));
    let check = match late_globs(cx, config, name).filter(|_| may_be_late) {
        Some(globs) => quote!((if __rt::bridge::is_allowed(#scalar, #globs) { __rt::Ok(()) } else { #check })),
        None => check,
    };
    cx.writer.silent(quote! {
        #[cfg(debug_assertions)]
        if let __rt::Err(__error) = #check { return __rt::fail(__error, #site) }
    });
}
