//! Choosing the catalog of a render.

use twig_core::Span;

use super::{Emitter, Val};
use crate::attribute::Role;

impl Emitter<'_> {
    #[cfg(not(feature = "i18n"))]
    pub(super) fn translate_by(&mut self, _: Val, _: Role, span: Span) {
        self.needs_feature("a `locale` or `catalog` field", "i18n", span);
    }

    /// Makes `__cx` translate by a field that is a catalog, or the locale of one that is put into the program.
    #[cfg(feature = "i18n")]
    pub(super) fn translate_by(&mut self, field: Val, role: Role, span: Span) {
        use quote::quote;

        let catalog = if role == Role::Catalog {
            let reference = super::report::respanned(self.as_handle(field, span).reference(), self.span);
            quote!(__rt::present(#reference))
        } else {
            let files = self.catalog_files().unwrap_or_else(|error| {
                self.errors.push(error);
                Vec::new()
            });
            let locale = self.scalar(field, super::convert::Purpose::Text, span);
            let locale = self.attempt(quote!(__rt::Scalar::text(#locale, __cx)), span);
            let all = quote!({
                static __ALL: __rt::OnceCell<__rt::Translations> = __rt::OnceCell::new();
                __ALL.get_or_try_init(|| __rt::Translations::from_embedded(&[#(#files),*]))
            });
            let all = self.attempt(all, span);
            quote!(#all.get(&#locale))
        };
        self.silent(quote!(let __cx = &__cx.with_catalog(#catalog);));
    }

    /// The locale, name and bytes of each catalog, which is checked now.
    #[cfg(feature = "i18n")]
    fn catalog_files(&self) -> twig_core::Result<Vec<proc_macro2::TokenStream>> {
        use twig_core::i18n::{Catalog, Translations};

        let settings = &self.templates.config.i18n;
        let folder = settings.dir.as_ref().ok_or_else(|| {
            twig_core::Error::syntax("a `locale` field needs a folder of catalogs")
                .with_help("add `[i18n]` with `dir = \"translations\"` to twig.toml")
        })?;
        let files = Translations::files(folder, &settings.domain)?.into_iter().map(|(locale, path)| {
            Catalog::from_file(&path)?;
            let (name, path) = (path.file_name().unwrap_or_default().to_string_lossy(), path.to_string_lossy());
            Ok(quote::quote!((#locale, #name, ::core::include_bytes!(#path))))
        });
        files.collect()
    }
}
