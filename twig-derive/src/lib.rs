//! The derive macro of [twig-rs](https://docs.rs/twig-rs). Depend on that crate, which re-exports it.
//!
//! `attribute` reads the type, `link` finds its templates, `infer` reads what it can of the Rust types, `emit` writes
//! each page's code, and `expand` puts that into the impls.

mod attribute;
mod cache;
mod emit;
mod expand;
mod infer;
mod link;

/// Implements `Template` and `Display` by compiling a Twig template.
///
/// | `#[template(...)]` on the type or a variant | meaning |
/// | --- | --- |
/// | `path = "page.html.twig"` | The template, in `templates/` or the folders of `twig.toml`. |
/// | `source = "..."`, `ext = "txt"` | The template's text, and the extension that it counts as having. |
/// | `config = "other/twig.toml"` | Another configuration, relative to `Cargo.toml`. |
/// | `block = "row"` | Renders only this block. |
/// | `blocks = ["row", "form"]` | The blocks that `render_block` can render. |
/// | `crate = other::twig` | The path of a renamed or re-exported twig-rs. |
/// | `print` | Shows the generated Rust during the build. |
/// | any key of `twig.toml` | Overrides it: `autoescape = false`, `filters(money = crate::money)`. |
///
/// | on a field | meaning |
/// | --- | --- |
/// | `flatten` | Its own fields are variables too. |
/// | `locale` | It names the language to translate into. |
/// | `catalog` | It is the `Catalog` to translate by. |
#[proc_macro_derive(Template, attributes(template))]
pub fn derive_template(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let input = syn::parse_macro_input!(input as syn::DeriveInput);
    let name = input.ident.span().unwrap();
    let root = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    expand::derive(&input, root.as_ref(), name.local_file().map(|file| (file, name.line()))).into()
}
