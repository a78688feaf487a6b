//! Reads the deriving type and its `#[template]` attributes into a model.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Data, DeriveInput, Error, Fields, Ident, Lit, LitStr, Result, Token, token};
use twig_core::config::{Config, Setting};

/// The keys that are the attribute's own. Every other key is one of `twig.toml`.
const OWN_KEYS: [&str; 8] = ["path", "source", "ext", "config", "block", "blocks", "crate", "print"];
const ROLES: [(&str, Role); 3] = [("flatten", Role::Flatten), ("locale", Role::Locale), ("catalog", Role::Catalog)];
/// The key of a field that goes with any role.
const GLOBAL: &str = "global";

/// Where a page's template is.
#[derive(Clone)]
pub enum Origin {
    Path(LitStr),
    Source(LitStr),
}

impl Origin {
    pub fn span(&self) -> Span {
        let (Self::Path(literal) | Self::Source(literal)) = self;
        literal.span()
    }
}

/// What the `#[template]` attributes of a type or variant say.
#[derive(Clone, Default)]
pub struct Keys {
    pub origin: Option<Origin>,
    pub extension: Option<String>,
    pub config: Option<LitStr>,
    pub block: Option<LitStr>,
    pub blocks: Vec<LitStr>,
    pub krate: Option<syn::Path>,
    pub print: bool,
    pub overrides: Vec<(Ident, Setting)>,
}

/// What a field's `#[template]` attribute makes it.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Variable,
    Flatten,
    Locale,
    Catalog,
}

pub struct Field {
    /// Its name in templates: `_0` for the first of a tuple.
    pub name: String,
    pub member: syn::Member,
    pub ty: syn::Type,
    pub role: Role,
    /// Whether its variables are seen in macros and under `only`.
    pub is_global: bool,
}

/// A struct, or one variant of an enum, with its template.
pub struct Page {
    /// `Self`, or `Self::Variant`.
    pub constructor: TokenStream,
    /// `Type` or `Type::Variant`, which names an inline template.
    pub title: String,
    pub origin: Origin,
    pub keys: Keys,
    pub fields: Vec<Field>,
}

/// The keys on the type itself.
pub fn type_keys(input: &DeriveInput) -> Result<Keys> {
    read_keys(&input.attrs, Keys::default())
}

/// One page for a struct, or one for each variant. A variant inherits the enum's keys.
pub fn pages(input: &DeriveInput, keys: &Keys) -> Result<Vec<Page>> {
    let name = input.ident.unraw();
    match &input.data {
        Data::Struct(data) => Ok(vec![page(quote!(Self), name.to_string(), &input.ident, keys.clone(), &data.fields)?]),
        Data::Enum(data) => {
            let variants = data.variants.iter().map(|variant| {
                let (ident, keys) = (&variant.ident, read_keys(&variant.attrs, keys.clone())?);
                page(quote!(Self::#ident), format!("{name}::{}", ident.unraw()), ident, keys, &variant.fields)
            });
            variants.collect()
        }
        Data::Union(data) => Err(Error::new(data.union_token.span, "a union cannot be a template")),
    }
}

fn page(constructor: TokenStream, title: String, ident: &Ident, keys: Keys, fields: &Fields) -> Result<Page> {
    let missing = || format!("`{title}` names no template\nhelp: add `#[template(path = \"page.html.twig\")]`");
    let origin = keys.origin.clone().ok_or_else(|| Error::new(ident.span(), missing()))?;
    let fields = fields.iter().zip(fields.members()).enumerate().map(|(position, (field, member))| {
        let name = field.ident.as_ref().map_or_else(|| format!("_{position}"), |ident| ident.unraw().to_string());
        let (role, is_global) = role(&field.attrs)?;
        Ok(Field { name, member, ty: field.ty.clone(), role, is_global })
    });
    Ok(Page { constructor, title, origin, keys, fields: fields.collect::<Result<_>>()? })
}

fn ours(attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("template"))
}

fn unknown<'a>(what: &str, key: &Ident, known: impl IntoIterator<Item = &'a str>) -> Error {
    let error = twig_core::Error::syntax(format!("unknown {what} `{key}`")).suggesting(&key.to_string(), known);
    Error::new(key.span(), error)
}

/// A field's role, and whether it is global.
fn role(attributes: &[Attribute]) -> Result<(Role, bool)> {
    let (mut role, mut global) = (Role::Variable, None);
    for attribute in ours(attributes) {
        let keys = attribute.parse_args_with(Punctuated::<Ident, Token![,]>::parse_separated_nonempty)?;
        let (globals, others): (Vec<_>, Vec<_>) = keys.into_iter().partition(|key| key == GLOBAL);
        global = global.or(globals.into_iter().next());
        for (position, key) in others.iter().enumerate() {
            let known = ROLES.iter().map(|(name, _)| *name).chain([GLOBAL]);
            role = ROLES.iter().find(|(name, _)| key == name).ok_or_else(|| unknown("field attribute", key, known))?.1;
            if position > 0 {
                return Err(Error::new(key.span(), format!("a field cannot be both `{}` and `{key}`", others[0])));
            }
        }
    }
    match global {
        Some(key) if role == Role::Catalog => {
            Err(Error::new(key.span(), "a catalog is no variable, so it cannot be `global`"))
        }
        global => Ok((role, global.is_some())),
    }
}

fn read_keys(attributes: &[Attribute], mut keys: Keys) -> Result<Keys> {
    let mut seen = Vec::new();
    for attribute in ours(attributes) {
        attribute.parse_args_with(|input: ParseStream| {
            each_item(input, |input| {
                let key = Ident::parse_any(input)?;
                let group = if key == "source" { "path".to_owned() } else { key.to_string() };
                if seen.contains(&group) {
                    let both = if group == "path" { "`path` or `source`".into() } else { format!("`{key}`") };
                    return Err(Error::new(key.span(), format!("give {both} only once")));
                }
                seen.push(group);
                read_key(key, input, &mut keys)
            })
        })?;
    }
    Ok(keys)
}

fn read_key(key: Ident, input: ParseStream, keys: &mut Keys) -> Result<()> {
    let name = key.to_string();
    if !OWN_KEYS.contains(&name.as_str()) {
        if !Config::keys().any(|known| known == name) {
            return Err(unknown("key", &key, OWN_KEYS.into_iter().chain(Config::keys())));
        }
        keys.overrides.push((key, keyed_setting(input)?));
        return Ok(());
    }
    if name == "print" {
        keys.print = keyed_setting(input)? == Setting::Bool(true);
        return Ok(());
    }
    input.parse::<Token![=]>()?;
    match name.as_str() {
        "path" => keys.origin = Some(Origin::Path(input.parse()?)),
        "source" => keys.origin = Some(Origin::Source(input.parse()?)),
        "ext" => keys.extension = Some(input.parse::<LitStr>()?.value()),
        "config" => keys.config = Some(input.parse()?),
        "block" => keys.block = Some(input.parse()?),
        "crate" if input.peek(LitStr) => keys.krate = Some(input.parse::<LitStr>()?.parse()?),
        "crate" => keys.krate = Some(input.parse()?),
        _ => {
            let names;
            syn::bracketed!(names in input);
            keys.blocks = names.parse_terminated(|input| input.parse::<LitStr>(), Token![,])?.into_iter().collect();
        }
    }
    Ok(())
}

fn each_item(input: ParseStream, mut read: impl FnMut(ParseStream) -> Result<()>) -> Result<()> {
    while !input.is_empty() {
        read(input)?;
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(())
}

/// What follows a key: `= value`, `(key = value, ...)`, or nothing, which is `true`.
fn keyed_setting(input: ParseStream) -> Result<Setting> {
    if input.peek(token::Paren) {
        let entries;
        syn::parenthesized!(entries in input);
        return table(&entries);
    }
    if input.parse::<Option<Token![=]>>()?.is_some() { setting(input) } else { Ok(Setting::Bool(true)) }
}

/// A value as TOML writes it, or a bare Rust path.
fn setting(input: ParseStream) -> Result<Setting> {
    let inner;
    if input.peek(token::Brace) {
        syn::braced!(inner in input);
        return table(&inner);
    }
    if input.peek(token::Bracket) {
        syn::bracketed!(inner in input);
        return Ok(Setting::List(inner.parse_terminated(setting, Token![,])?.into_iter().collect()));
    }
    if !input.peek(Lit) {
        return Ok(Setting::Text(input.parse::<syn::Path>()?.to_token_stream().to_string().replace(' ', "")));
    }
    match input.parse()? {
        Lit::Str(text) => Ok(Setting::Text(text.value())),
        Lit::Bool(truth) => Ok(Setting::Bool(truth.value)),
        Lit::Int(number) => Ok(Setting::Int(number.base10_parse()?)),
        other => Err(Error::new(other.span(), "expected a string, a whole number, `true` or `false`")),
    }
}

fn table(input: ParseStream) -> Result<Setting> {
    let mut entries = Vec::new();
    each_item(input, |input| {
        let key = if input.peek(LitStr) {
            input.parse::<LitStr>()?.value()
        } else {
            Ident::parse_any(input)?.unraw().to_string()
        };
        entries.push((key, keyed_setting(input)?));
        Ok(())
    })?;
    Ok(Setting::Table(entries))
}
