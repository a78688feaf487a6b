//! What the derive knows at the cursor, put into an editor's terms.

use twig_core::spelling::{GETTER_PREFIXES, snake_case};
use twig_derive::inspect::{Inspection, Known};
use twig_types::{
    Access, Declared, Family, Field, Function, Location, Receiver, Resolver, Style, Type, Value, Variant,
};

use super::complete::{Item, Sort};

/// The attributes of `loop`.
const LOOP: [(&str, &str); 8] = [
    ("index", "The number of this turn, from 1."),
    ("index0", "The number of this turn, from 0."),
    ("revindex", "The turns that are left, down to 1."),
    ("revindex0", "The turns that are left, down to 0."),
    ("first", "Whether this is the first turn."),
    ("last", "Whether this is the last turn."),
    ("length", "The number of items."),
    ("parent", "The variables outside the loop."),
];

/// A Rust item, or a value.
pub(super) struct Described {
    /// Its name and type.
    pub code: String,
    pub docs: String,
    pub location: Option<Location>,
}

impl Described {
    fn new(code: String, declared: Option<&Declared>) -> Self {
        Self {
            code,
            docs: declared.map(Declared::docs).unwrap_or_default(),
            location: declared.and_then(Declared::location),
        }
    }

    fn field(field: &Field) -> Self {
        Self::new(format!("{}: {}", field.name, field.ty), field.declared.as_ref())
    }

    fn function(function: &Function) -> Self {
        Self::new(format!("fn {function}"), Some(&function.declared))
    }

    fn variant(Variant { name, style, fields, declared, .. }: &Variant) -> Self {
        let list = |shown: fn(&Field) -> String| fields.iter().map(shown).collect::<Vec<_>>().join(", ");
        let code = match style {
            Style::Unit => name.clone(),
            Style::Tuple => format!("{name}({})", list(|field| field.ty.to_string())),
            Style::Named => format!("{name} {{ {} }}", list(|field| format!("{}: {}", field.name, field.ty))),
        };
        Self::new(code, Some(declared))
    }

    /// A value that has no declaration of its own goes by that of its type.
    fn value(name: &str, value: &Known) -> Self {
        match value {
            Known::Rust(ty) => {
                Self::new(format!("{name}: {ty}"), ty.peeled().definition().map(|it| it.declared()).as_ref())
            }
            Known::Kind(kind) => Self::new(format!("{name}: {kind}"), None),
            Known::Keys(keys) => {
                let keys: Vec<_> = keys.iter().map(|(key, _)| key.as_str()).collect();
                Self::new(format!("{name}: {{ {} }}", keys.join(", ")), None)
            }
            Known::Either(choices) => {
                let types: Vec<_> = choices.iter().map(|choice| Self::value("", choice).code).collect();
                let types: Vec<_> = types.iter().map(|code| code.strip_prefix(": ").unwrap_or("_")).collect();
                Self::new(format!("{name}: {}", types.join(" | ")), None)
            }
            Known::Variants(_) | Known::Loop | Known::Unknown => Self::new(name.to_owned(), None),
        }
    }

    fn item(self, label: &str, sort: Sort) -> Item {
        Item { detail: self.code, docs: self.docs, ..Item::new(label, sort) }
    }
}

/// Each thing that may stand before the dot.
fn objects(found: &Inspection) -> impl Iterator<Item = &Known> {
    let objects = found.sights.iter().filter_map(|sight| sight.object.as_ref());
    objects.flat_map(|object| if let Known::Either(choices) = object { choices } else { std::slice::from_ref(object) })
}

/// The variables at the cursor. Where the page does not get there, its fields.
pub(super) fn variables(found: &Inspection) -> Vec<Item> {
    let mut names: Vec<_> =
        found.sights.iter().flat_map(|sight| &sight.variables).map(|(name, _)| name.clone()).collect();
    if let Some(resolver) = found.resolver.as_ref().filter(|_| found.sights.is_empty()) {
        names.extend(resolver.fields(&resolver.page()).into_iter().map(|field| field.name));
    }
    names.iter().filter_map(|name| Some(variable(found, name, false, None)?.item(name, Sort::Variable))).collect()
}

/// The variable `name`. `is_own` says that the template sets it, and `global` is the path of a global of that name.
pub(super) fn variable(found: &Inspection, name: &str, is_own: bool, global: Option<&str>) -> Option<Described> {
    let (resolver, snake) = (found.resolver.as_ref()?, snake_case(name));
    let all = || found.sights.iter().flat_map(|sight| &sight.variables);
    let known = [name, &snake].into_iter().find_map(|name| all().find(|(other, _)| other == name));
    let field = || {
        let page = resolver.page();
        let variants = resolver.variants(&page).unwrap_or_default();
        let own: Vec<_> =
            resolver.fields(&page).into_iter().chain(variants.into_iter().flat_map(|it| it.fields)).collect();
        let flattened =
            own.iter().filter(|field| field.declared.as_ref().is_some_and(|it| it.has_key("template", "flatten")));
        let inner: Vec<_> = flattened.flat_map(|field| resolver.fields(field.ty.peeled())).collect();
        // Another template may have passed something else under a field's name.
        let is_same = |field: &Field| {
            known.is_none_or(|(_, value)| !matches!(value, Known::Rust(ty) if ty.peeled().definition().is_some_and(|it| it.is_local()) && ty.peeled() != field.ty.peeled()))
        };
        own.into_iter().chain(inner).find(|field| (field.name == name || field.name == snake) && is_same(field))
    };
    match (known, (!is_own).then(field).flatten()) {
        (_, Some(field)) => {
            let described = Described::field(&field);
            let docs = || Described::value(name, &Known::Rust(field.ty.clone())).docs;
            Some(if described.docs.is_empty() { Described { docs: docs(), ..described } } else { described })
        }
        (Some((_, known)), None) => Some(Described::value(name, known)),
        (None, None) if name == twig_core::analyze::scope::THIS => {
            Some(Described::value(name, &Known::Rust(resolver.page())))
        }
        (None, None) => value(found, global?),
    }
}

/// The function or constant at the Rust path `path`.
pub(super) fn value(found: &Inspection, path: &str) -> Option<Described> {
    Some(match found.resolver.as_ref()?.value(path).found()? {
        Value::Function(function) => Described::function(&function),
        Value::Constant(ty, declared) => Described::new(format!("{path}: {ty}"), Some(&declared)),
        Value::Variant(ty, variant) => Described::new(format!("{ty}::{}", variant.name), Some(&variant.declared)),
    })
}

/// The attribute `name` of what stands before the dot.
pub(super) fn attribute(found: &Inspection, name: &str, arguments: Option<usize>) -> Option<Described> {
    fn accessed(access: Access, name: &str) -> Option<Described> {
        match access {
            Access::Field { field, .. } => Some(Described::field(&field)),
            Access::Method { method, .. } => Some(Described::function(&method)),
            Access::Key { map, .. } => {
                Some(Described::value(name, &Known::Rust(map.arguments().get(1).unwrap_or(&map).clone())))
            }
            Access::Either { then, otherwise, .. } => accessed(*then, name).or_else(|| accessed(*otherwise, name)),
            _ => None,
        }
    }
    objects(found).find_map(|object| match object {
        Known::Rust(ty) => accessed(found.resolver.as_ref()?.access(ty.peeled(), name, arguments), name),
        Known::Keys(keys) => keys.iter().find(|(key, _)| key == name).map(|(_, value)| Described::value(name, value)),
        Known::Loop => {
            let (_, docs) = LOOP.iter().find(|(known, _)| *known == name)?;
            Some(Described { code: format!("loop.{name}"), docs: (*docs).to_owned(), location: None })
        }
        Known::Variants(ty) => {
            found.resolver.as_ref()?.variants(ty)?.iter().find(|variant| variant.name == name).map(Described::variant)
        }
        Known::Kind(_) | Known::Either(_) | Known::Unknown => None,
    })
}

/// What can follow the dot.
pub(super) fn attributes(found: &Inspection) -> Vec<Item> {
    let of = |object: &Known| match (object, &found.resolver) {
        (Known::Rust(ty), Some(resolver)) => members(resolver, ty.peeled()),
        (Known::Variants(ty), Some(resolver)) => resolver.variants(ty).iter().flatten().map(variant_item).collect(),
        (Known::Keys(keys), _) => {
            keys.iter().map(|(key, value)| Described::value(key, value).item(key, Sort::Field)).collect()
        }
        (Known::Loop, _) => {
            LOOP.iter().map(|&(name, docs)| Item { docs: docs.to_owned(), ..Item::new(name, Sort::Field) }).collect()
        }
        _ => Vec::new(),
    };
    objects(found).flat_map(of).collect()
}

/// Each field and method that a template can use, by the shortest name that leads to it.
fn members(resolver: &Resolver, ty: &Type) -> Vec<Item> {
    let mut chain = resolver.deref_chain(ty);
    // Filters say these things better than the standard library's methods do.
    chain.retain(|ty| matches!(ty.family(), Family::Other | Family::Tuple(_) | Family::Range(_)));
    let fields = chain.iter().flat_map(|ty| resolver.fields(ty)).filter(|field| field.is_visible);
    let mut items: Vec<_> = fields.map(|field| Described::field(&field).item(&field.name, Sort::Field)).collect();
    for method in chain
        .iter()
        .flat_map(|ty| resolver.methods(ty))
        .filter(|method| method.is_visible && method.receiver != Receiver::None)
    {
        let arguments = Some(method.parameters.len()).filter(|&count| count > 0);
        let leads_there = |name: &&str| matches!(resolver.access(ty, name, arguments), Access::Method { method: found, .. } if found.declared == method.declared);
        let short = GETTER_PREFIXES[1..].iter().filter_map(|prefix| method.name.strip_prefix(prefix));
        if let Some(name) = short.chain([method.name.as_str()]).find(leads_there) {
            items.retain(|item| item.label != name);
            items.push(Described::function(&method).item(name, Sort::Method));
        }
    }
    items
}

/// What can follow `when`: the variants, or in the braces of one its fields.
pub(super) fn patterns(found: &Inspection, variant: Option<&str>) -> Vec<Item> {
    let variants = matched_variants(found);
    let Some(name) = variant else { return variants.iter().map(variant_item).collect() };
    let fields = variants.iter().filter(|variant| variant.name == name).flat_map(|variant| &variant.fields);
    fields.map(|field| Described::field(field).item(&field.name, Sort::Field)).collect()
}

/// The variant `name` in a pattern.
pub(super) fn variant(found: &Inspection, name: &str) -> Option<Described> {
    matched_variants(found).iter().find(|variant| variant.name == name).map(Described::variant)
}

/// The variants of what is matched: those of what an `Option` or a `Result` holds, and then its own.
fn matched_variants(found: &Inspection) -> Vec<Variant> {
    let inside = |ty: &Type| match ty.family() {
        Family::Optional(inner) | Family::Pointer(inner) | Family::Result(inner, _) => Some(inner.clone()),
        _ => None,
    };
    let types = objects(found).filter_map(|object| if let Known::Rust(ty) = object { Some(ty.clone()) } else { None });
    let layers: Vec<_> = types.flat_map(|ty| std::iter::successors(Some(ty), inside)).collect();
    layers.iter().rev().filter_map(|ty| found.resolver.as_ref()?.variants(ty)).flatten().collect()
}

fn variant_item(variant: &Variant) -> Item {
    Described::variant(variant).item(&variant.name, Sort::Variant)
}
