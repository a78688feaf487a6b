//! Choosing the locale and the catalog of a render.

use quote::quote;
use twig_core::Span;
use twig_core::config::Config;

use crate::attribute::Role;
use crate::emit::value::{Builder, Val, to_text};

/// Makes `__cx` follow a field that is a locale or a catalog.
pub fn choose_language(cx: &mut Builder, config: &Config, field: Val, role: Role, span: Span) {
    if role == Role::Locale {
        let locale = to_text(cx, field.clone(), span);
        let locale = cx.attempt(quote!(__rt::Scalar::text(#locale, __cx)), span);
        cx.writer.silent(quote!(let __cx = &__cx.with_locale((!#locale.is_empty()).then_some(&*#locale));));
        // With `intl`, a locale is of use without any translations.
        if cx.has_feature("intl") && config.i18n.dir.is_none() {
            return;
        }
    }
    translate_by(cx, config, field, role, span);
}

#[cfg(not(feature = "i18n"))]
fn translate_by(cx: &mut Builder, _: &Config, _: Val, _: Role, span: Span) {
    cx.expect_feature("i18n", "a `locale` or `catalog` field", span);
}

/// Makes `__cx` translate by a field that is a catalog, or the locale of one that is put into the program.
#[cfg(feature = "i18n")]
fn translate_by(cx: &mut Builder, config: &Config, field: Val, role: Role, span: Span) {
    use crate::emit::report::respanned;
    use crate::emit::value::to_handle;

    let catalog = if role == Role::Catalog {
        let reference = respanned(to_handle(cx, field, span).reference(), cx.diagnostics.attribute());
        quote!(__rt::present(#reference))
    } else {
        let load = embedded_catalogs(config).map_err(|error| cx.diagnostics.unlocated_error(error));
        let load = load.unwrap_or_else(|_| quote!(__rt::Translations::from_embedded(&[])));
        let all = quote!({
            static __ALL: __rt::OnceCell<__rt::Translations> = __rt::OnceCell::new();
            __ALL.get_or_try_init(|| { #load })
        });
        let all = cx.attempt(all, span);
        quote!(#all.get(__cx.locale.unwrap_or_default()))
    };
    cx.writer.silent(quote!(let __cx = &__cx.with_catalog(#catalog);));
}

/// Statements that end in a `Result<Translations>` of all the catalogs, which are checked now.
#[cfg(feature = "i18n")]
fn embedded_catalogs(config: &Config) -> twig_core::Result<proc_macro2::TokenStream> {
    use twig_core::i18n::{Catalog, Translations};

    let folder = config.i18n.dir.as_ref().ok_or_else(|| {
        twig_core::Error::syntax("a `locale` field needs a folder of catalogs")
            .with_help("add `[i18n]` with `dir = \"translations\"` to twig.toml")
    })?;
    let (domain, dir) = (&config.i18n.domain, folder.to_string_lossy());
    let files = Translations::files(folder, domain)?;
    files.iter().try_for_each(|(_, path)| Catalog::from_file(path).map(drop))?;
    let paths = files.iter().map(|(_, path)| path.to_string_lossy());
    let entries = files.iter().map(|(locale, path)| {
        let (name, path) = (path.file_name().unwrap_or_default().to_string_lossy(), path.to_string_lossy());
        quote!((#locale, #name, ::core::include_bytes!(#path)))
    });
    Ok(quote::quote! {
        #[cfg(debug_assertions)]
        __rt::stale::check_catalogs(#dir, #domain, &[#(#paths),*])?;
        __rt::Translations::from_embedded(&[#(#entries),*])
    })
}
