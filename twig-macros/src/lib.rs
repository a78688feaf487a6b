//! The derive macro of [twig-rs](https://docs.rs/twig-rs). Depend on that crate, which re-exports it.
//!
//! This is only the door from the compiler. The work is done in `twig-rs-derive`, which is a plain library.

/// Each feature of twig-rs that changes what the derive accepts or writes, and whether it is on.
const FEATURES: &[(&str, bool)] = &[
    ("timezones", cfg!(feature = "timezones")),
    ("regex", cfg!(feature = "regex")),
    ("encodings", cfg!(feature = "encodings")),
    ("i18n", cfg!(feature = "i18n")),
    ("serde_json", cfg!(feature = "serde_json")),
    ("interpreter", cfg!(feature = "interpreter")),
    ("reload", cfg!(feature = "reload")),
    ("string", cfg!(feature = "string")),
    ("html", cfg!(feature = "html")),
    ("markdown", cfg!(feature = "markdown")),
    ("cache", cfg!(feature = "cache")),
    ("intl", cfg!(feature = "intl")),
];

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
/// | `locale` | It names the locale to translate and format for. |
/// | `catalog` | It is the `Catalog` to translate by. |
#[proc_macro_derive(Template, attributes(template))]
pub fn derive_template(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let root = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let features: Vec<_> = FEATURES.iter().filter(|(_, is_on)| *is_on).map(|(name, _)| *name).collect();
    let package = twig_derive::Package {
        root: root.as_ref(),
        features: &features,
        locate: &|span| Some((span.unwrap().local_file()?, span.unwrap().line())),
    };
    twig_derive::derive(input.into(), &package).into()
}
