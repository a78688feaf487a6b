//! The variants that serde gives another name, so that `match` finds them after a reload as it does when compiled.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;
use twig_types::{Resolver, Type};

/// How many types are looked through. A generic type can lead to ever new ones.
const MOST_TYPES: usize = 1000;

/// A statement that tells the interpreter `__env` of each such variant in the page's data.
pub fn renamed_variants(types: &Resolver) -> Option<TokenStream> {
    let (mut reached, mut renames) = (vec![types.page()], BTreeSet::new());
    for position in 0..MOST_TYPES {
        let Some(ty) = reached.get(position).cloned() else { break };
        let mut parts: Vec<Type> = ty.arguments().to_vec();
        if ty.definition().is_some_and(|definition| definition.is_local()) {
            parts.extend(types.fields(&ty).into_iter().map(|field| field.ty));
            for variant in types.variants(&ty).into_iter().flatten() {
                let renamed = variant.declared.serde().into_iter().find(|(key, _)| key == "rename");
                renames.extend(renamed.and_then(|(_, text)| text).map(|text| (variant.name, text)));
                parts.extend(variant.fields.into_iter().map(|field| field.ty));
            }
        }
        for part in parts {
            if !reached.contains(&part) {
                reached.push(part);
            }
        }
    }
    let (names, texts): (Vec<_>, Vec<_>) = renames.into_iter().unzip();
    (!names.is_empty()).then(|| quote!(__rt::reload::rename_variants(__env, &[#((#names, #texts)),*]);))
}
