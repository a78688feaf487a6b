//! What the type of a Rust parameter asks for, where inference cannot tell: type parameters and trait objects.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use twig_types::{Bound, Bounded, Kind, Opaque, Resolver, Type};

/// Traits that say nothing of what a function does with its argument.
const MARKERS: [&str; 6] = ["Clone", "Copy", "Send", "Sized", "Sync", "Unpin"];
/// Further traits that every kind of string has.
const COMMON: [&str; 7] = ["Debug", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd", "Serialize"];

/// The traits that show what a function wants. The first that a parameter has decides.
const DEMANDS: [(&str, Demand); 15] = [
    ("Into<String>", Demand::OwnedText),
    ("Into<Cow<str>>", Demand::OwnedText),
    ("Into<Box<str>>", Demand::OwnedText),
    ("Into<Arc<str>>", Demand::OwnedText),
    ("Into<Rc<str>>", Demand::OwnedText),
    ("AsRef<str>", Demand::LentText),
    ("Borrow<str>", Demand::LentText),
    ("AsRef<Path>", Demand::Bytes),
    ("AsRef<OsStr>", Demand::Bytes),
    ("AsRef<[u8]>", Demand::Bytes),
    ("Into<PathBuf>", Demand::Bytes),
    ("Into<OsString>", Demand::Bytes),
    ("Into<Vec<u8>>", Demand::Bytes),
    ("Display", Demand::Printing),
    ("ToString", Demand::Printing),
];

/// What a function wants of a parameter that it knows only by its traits.
#[derive(Clone, Copy, PartialEq)]
pub enum Demand {
    OwnedText,
    LentText,
    /// A path or bytes, which text can be too.
    Bytes,
    Printing,
    /// What converts into the number of this type.
    Number(&'static str),
    Data,
    /// It is not known.
    Other,
}

/// A parameter that is an `impl Trait` or a `dyn Trait`, perhaps behind a reference or in an `Option` or a list.
pub struct Abstract<'t> {
    whole: &'t Type,
    pub traits: &'t Bounded,
    pub is_optional: bool,
    pub is_list: bool,
    /// Whether a reference leads straight to it.
    pub is_borrowed: bool,
}

impl<'t> Abstract<'t> {
    pub fn of(whole: &'t Type) -> Option<Self> {
        let (mut ty, mut is_list, mut is_borrowed) = (whole, false, false);
        while let Some((inner, _)) = layer(ty) {
            is_list |= matches!(ty.kind(), Kind::Slice(_)) || ty.is("std", "Vec");
            (is_borrowed, ty) = (matches!(ty.kind(), Kind::Reference { .. }), inner);
        }
        let Kind::Bounded(traits @ Bounded { opaque: Opaque::Impl | Opaque::Dyn, .. }) = ty.kind() else { return None };
        Some(Self { whole, traits, is_optional: is_optional(whole), is_list, is_borrowed })
    }

    pub fn is_object(&self) -> bool {
        self.traits.opaque == Opaque::Dyn
    }

    /// Its traits as they are written, but for the markers. One of the user's own never passes for a well-known one.
    fn names(&self) -> Vec<String> {
        let name = |bound: &Bound| if bound.definition.is_local() { format!("::{bound}") } else { bound.to_string() };
        let all = self.traits.bounds.iter().map(name).chain(self.traits.unread.iter().cloned());
        all.filter(|name| !MARKERS.contains(&&**name)).collect()
    }

    /// Whether the function can do only one thing with its argument.
    pub fn has_one_use(&self) -> bool {
        self.names().len() == 1
    }

    pub fn demand(&self) -> Demand {
        let names = self.names();
        let has = |name: &str| names.iter().any(|known| known == name);
        let is_known = |name: &String| COMMON.contains(&&**name) || DEMANDS.iter().any(|(known, _)| known == name);
        let number = |name: &str| twig_types::Primitive::named(name.strip_prefix("Into<")?.strip_suffix('>')?);
        match (&names[..], DEMANDS.iter().find(|(name, _)| has(name))) {
            ([only], _) if number(only).is_some() => number(only).map_or(Demand::Other, |ty| Demand::Number(ty.name())),
            _ if !names.iter().all(is_known) => Demand::Other,
            (_, Some((_, demand))) => *demand,
            (_, None) if has("Serialize") && names.iter().all(|name| name == "Serialize" || name == "Debug") => {
                Demand::Data
            }
            (_, None) => Demand::Other,
        }
    }

    /// The first of its traits that a `ty` is sure to lack.
    pub fn unmet(&self, types: &Resolver, ty: &Type) -> Option<&'t Bound> {
        self.traits.bounds.iter().find(|bound| bound.arguments.is_empty() && types.meets(ty, bound) == Some(false))
    }

    /// Whether a `ty` is sure to have those of its traits that are the user's own, and there are some.
    pub fn is_met(&self, types: &Resolver, ty: &Type) -> bool {
        let mut own = self.traits.bounds.iter().filter(|bound| bound.definition.is_local()).peekable();
        own.peek().is_some() && own.all(|bound| types.meets(ty, bound) == Some(true))
    }

    /// A statement that gives `parameter`, a `Parameter` of the runtime, the type that a value of the template takes.
    pub fn pin(&self, parameter: &impl quote::ToTokens) -> TokenStream {
        let is_copied = self.traits.bounds.iter().any(|bound| bound.definition.name() == "Copy");
        let stand_in = match self.demand() {
            Demand::Number(name) => {
                let name = format_ident!("{name}");
                quote!(::core::primitive::#name)
            }
            Demand::OwnedText if !is_copied => quote!(::std::string::String),
            Demand::Data if !is_copied => quote!(__rt::Value),
            Demand::Data => quote!(&__rt::Value),
            Demand::OwnedText | Demand::LentText | Demand::Bytes | Demand::Printing | Demand::Other => {
                quote!(&::core::primitive::str)
            }
        };
        let ty = spelt(self.whole, &stand_in);
        quote!(let _: &__rt::Parameter<#ty> = &#parameter;)
    }
}

/// Whether a parameter can go without an argument.
pub fn is_optional(ty: &Type) -> bool {
    ty.is("std", "Option")
}

/// Writes a type around the one inside it.
type Around = fn(TokenStream) -> TokenStream;

/// The type that is one step inside `ty`, if arguments are converted through that step.
fn layer(ty: &Type) -> Option<(&Type, Around)> {
    match ty.kind() {
        Kind::Reference { mutable: false, target } => Some((target, |inner| quote!(&#inner))),
        Kind::Slice(item) => Some((item, |item| quote!([#item]))),
        _ if is_optional(ty) => Some((ty.arguments().first()?, |inner| quote!(::core::option::Option<#inner>))),
        _ if ty.is("std", "Vec") => Some((ty.arguments().first()?, |item| quote!(::std::vec::Vec<#item>))),
        _ => None,
    }
}

fn spelt(ty: &Type, innermost: &TokenStream) -> TokenStream {
    layer(ty).map_or_else(|| innermost.clone(), |(inner, around)| around(spelt(inner, innermost)))
}
