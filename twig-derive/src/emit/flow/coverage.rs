//! Whether the patterns of a `match` cover every variant. Nothing here writes code.

use twig_core::analyze::ir::{Fields, Items, Literal, Pattern, PatternKind};
use twig_types::{Family, Style, Type, Variant};

use crate::emit::value::Types;

/// After this many steps the question is left to the render, as the worst case takes exponential time.
const MAX_STEPS: usize = 20_000;

/// The patterns of one arm for the values that are still to be looked at. `None` fits anything.
type Row<'p> = Vec<Option<&'p Pattern>>;

/// One of the forms that a value can have.
enum Form {
    None,
    Some(Type),
    Bool(bool),
    Tuple(Vec<Type>),
    Variant(Variant),
}

/// A pattern, as Twig writes it, with a variant that none of `patterns` covers. Numbers, strings and the lengths of
/// sequences count only inside a variant.
pub(super) fn uncovered(types: &mut Types, patterns: &[&Pattern], ty: &Type) -> Option<String> {
    let rows = patterns.iter().map(|pattern| vec![Some(*pattern)]).collect();
    let missing = Search { types, steps: 0 }.missing(rows, std::slice::from_ref(ty))?.remove(0);
    missing.contains(char::is_alphabetic).then_some(missing)
}

struct Search<'t> {
    types: &'t mut Types,
    steps: usize,
}

impl Search<'_> {
    /// Values of the types `columns` that none of `rows` fits.
    fn missing(&mut self, rows: Vec<Row>, columns: &[Type]) -> Option<Vec<String>> {
        self.steps += 1 + rows.len();
        let Some((ty, later)) = columns.split_first().filter(|_| self.steps < MAX_STEPS) else {
            return (rows.is_empty() && self.steps < MAX_STEPS).then(Vec::new);
        };
        let rows: Vec<Row> = rows.into_iter().flat_map(without_alternatives).collect();
        let heads: Vec<_> = rows.iter().filter_map(|row| row[0]).collect();
        // With no arm at all, the first variant says more than `_`.
        let Some(forms) = self.forms(ty, &heads).filter(|_| !heads.is_empty() || self.steps == 1) else {
            let may_cover = |row: &&Row| row[0].is_none_or(|head| !matches!(head.kind, PatternKind::Literal(_)));
            let rest = self.missing(rows.iter().filter(may_cover).map(|row| row[1..].to_vec()).collect(), later)?;
            return Some([vec!["_".to_owned()], rest].concat());
        };
        forms.iter().find_map(|form| {
            let parts = form.parts();
            let fitting =
                rows.iter().filter_map(|row| Some([form.inside(row[0], parts.len())?, row[1..].to_vec()].concat()));
            let mut inner = self.missing(fitting.collect(), &[&parts[..], later].concat())?;
            let rest = inner.split_off(parts.len());
            Some([vec![form.written(&inner)], rest].concat())
        })
    }

    /// All the forms of a `ty`, if they can be listed.
    fn forms(&mut self, ty: &Type, heads: &[&Pattern]) -> Option<Vec<Form>> {
        let names = |wanted: &[&str]| {
            heads.iter().any(
                |head| matches!(&head.kind, PatternKind::Variant(variant) if wanted.contains(&&*variant.name.text)),
            )
        };
        let mut ty = ty.clone();
        loop {
            let variants = self.types.variants(&ty).filter(|_| ty.family() != Family::Json);
            let has_own = variants.iter().flatten().any(|variant| matches!(&*variant.name, "Some" | "None"));
            ty = match (ty.family(), variants) {
                (Family::Pointer(inner), _) => inner.clone(),
                (Family::Optional(inner), _) => return Some(vec![Form::Some(inner.clone()), Form::None]),
                _ if names(&["Some", "None"]) && !has_own => return Some(vec![Form::Some(ty), Form::None]),
                (_, Some(mut variants)) => {
                    variants.retain(|variant| self.types.exists(&variant.conditions) == Some(true));
                    return Some(variants.into_iter().map(Form::Variant).collect());
                }
                (Family::Tuple(members), _) => return Some(vec![Form::Tuple(members.to_vec())]),
                _ if ty == Type::primitive("bool") => return Some(vec![Form::Bool(true), Form::Bool(false)]),
                _ if ty.is_unknown() && names(&["Ok", "Err"]) => self.types.resolve_text("::std::result::Result"),
                (Family::Cell(inner), _) => inner.clone(),
                _ => self
                    .types
                    .deref_chain(&ty)
                    .into_iter()
                    .skip(1)
                    .find(|target| self.types.variants(target).is_some())?,
            };
        }
    }
}

/// One row for each alternative at the head of `row`, in which a binding is `None`.
fn without_alternatives(mut row: Row) -> Vec<Row> {
    match row[0].map(|head| &head.kind) {
        Some(PatternKind::Alternatives(all)) => {
            return all.iter().flat_map(|one| without_alternatives([&[Some(one)], &row[1..]].concat())).collect();
        }
        Some(PatternKind::Any | PatternKind::Binding(_)) => row[0] = None,
        Some(PatternKind::Literal(_) | PatternKind::Variant(_) | PatternKind::Sequence(_)) | None => {}
    }
    vec![row]
}

impl Form {
    fn parts(&self) -> Vec<Type> {
        match self {
            Self::None | Self::Bool(_) => Vec::new(),
            Self::Some(inner) => vec![inner.clone()],
            Self::Tuple(members) => members.clone(),
            Self::Variant(variant) => variant.fields.iter().map(|field| field.ty.clone()).collect(),
        }
    }

    /// The patterns for its `count` parts, if `head` can fit it.
    fn inside<'p>(&self, head: Option<&'p Pattern>, count: usize) -> Option<Row<'p>> {
        let placed = |items: &'p Items| {
            let mut row = vec![None; count];
            items.placed(count)?.for_each(|(position, pattern)| row[position] = Some(pattern));
            Some(row)
        };
        let Some(head) = head else { return Some(vec![None; count]) };
        let name = match self {
            Self::None => "None",
            Self::Some(_) => "Some",
            Self::Variant(variant) => &variant.name,
            Self::Bool(_) | Self::Tuple(_) => "",
        };
        match (&head.kind, self) {
            (PatternKind::Variant(written), _) if *written.name.text == *name => match (&written.fields, self) {
                (Fields::Tuple(items), _) => placed(items),
                (Fields::Named { fields, .. }, Self::Variant(variant)) => {
                    let pattern =
                        |name: &str| fields.iter().find(|(field, _)| *field.text == *name).map(|(_, pattern)| pattern);
                    Some(variant.fields.iter().map(|field| pattern(&field.name)).collect())
                }
                (Fields::Unit | Fields::Named { .. }, _) => Some(vec![None; count]),
            },
            (PatternKind::Variant(written), Self::Some(_)) if written.is_of_option() => None,
            // An `Option` is its value, so any other pattern is one for that.
            (_, Self::Some(_)) => Some(vec![Some(head)]),
            (PatternKind::Literal(Literal::Text(text)), Self::Variant(_)) => {
                (**text == *name).then(|| vec![None; count])
            }
            (PatternKind::Literal(Literal::Bool(written)), Self::Bool(truth)) => (written == truth).then(Vec::new),
            (PatternKind::Sequence(items), Self::Tuple(_)) => placed(items),
            _ => None,
        }
    }

    fn written(&self, parts: &[String]) -> String {
        match self {
            Self::None => "None".to_owned(),
            Self::Some(_) => format!("Some({})", parts[0]),
            Self::Bool(truth) => truth.to_string(),
            Self::Tuple(_) => format!("({})", parts.join(", ")),
            Self::Variant(Variant { name, style: Style::Unit, .. }) => name.clone(),
            Self::Variant(Variant { name, style: Style::Tuple, .. }) => format!("{name}({})", parts.join(", ")),
            Self::Variant(Variant { name, fields, .. }) => {
                let shown = fields.iter().zip(parts).filter(|(_, part)| *part != "_");
                format!(
                    "{name} {{ {}.. }}",
                    shown.map(|(field, part)| format!("{}: {part}, ", field.name)).collect::<String>()
                )
            }
        }
    }
}
