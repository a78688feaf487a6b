//! Finds what a name in a template means.

use std::sync::Arc;

use super::{Builtin, Custom, Kind, Vocabulary};

/// What the name of a filter, function or test is bound to.
#[derive(Clone, Debug)]
pub enum Meaning {
    /// A built-in.
    Builtin(Builtin),
    /// One of the user's, with what each `*` in its name matched.
    Custom(Arc<Custom>, Vec<String>),
    /// The `items` filter of older Twig, which gives its input.
    Identity,
}

/// Second names that Twig 3 still has.
const ALIASES: [(Kind, &str, Builtin); 2] =
    [(Kind::Filter, "e", Builtin::Escape), (Kind::Test, "none", Builtin::IsNull)];

/// Names that Twig 3 has dropped.
const OLDER_NAMES: [(Kind, &str, Builtin); 9] = [
    (Kind::Filter, "safe", Builtin::Raw),
    (Kind::Filter, "urlencode", Builtin::UrlEncode),
    (Kind::Filter, "cycle", Builtin::Cycle),
    (Kind::Filter, "range", Builtin::Range),
    (Kind::Filter, "in", Builtin::In),
    (Kind::Filter, "even", Builtin::IsEven),
    (Kind::Filter, "odd", Builtin::IsOdd),
    (Kind::Test, "sameas", Builtin::IsSameAs),
    (Kind::Test, "divisibleby", Builtin::IsDivisibleBy),
];

/// The built-in that Twig 3 has in place of a name that it has dropped.
pub fn current_spelling(kind: Kind, name: &str) -> Option<Builtin> {
    find_alias(&OLDER_NAMES, kind, name)
}

fn find_alias(aliases: &[(Kind, &str, Builtin)], kind: Kind, name: &str) -> Option<Builtin> {
    aliases.iter().find(|alias| alias.0 == kind && alias.1 == name).map(|alias| alias.2)
}

/// What `name` means in the language itself, without its packages.
fn builtin(kind: Kind, name: &str) -> Option<Meaning> {
    let current = Builtin::named(kind, name).filter(|builtin| builtin.package().is_none());
    let found = current.or_else(|| find_alias(&ALIASES, kind, name)).or_else(|| current_spelling(kind, name));
    found.map(Meaning::Builtin).or_else(|| (kind == Kind::Filter && name == "items").then_some(Meaning::Identity))
}

impl Builtin {
    /// The built-in that has this name, now or in older Twig, whatever the user has added.
    pub fn in_language(kind: Kind, name: &str) -> Option<Self> {
        if let Meaning::Builtin(builtin) = builtin(kind, name)? { Some(builtin) } else { None }
    }

    /// Whether it came after 3.15, so that a wildcard or a callback of the user's may have had its name first.
    fn is_newer(self) -> bool {
        matches!(self, Self::Invoke | Self::EnumCases | Self::IncludeOnly | Self::RenderSandboxed | Self::IsTrue)
    }

    /// Whether it shows all the variables around its call to a block or another template.
    pub fn passes_variables(self) -> bool {
        matches!(self, Self::Include | Self::Block | Self::Parent)
    }
}

impl Vocabulary {
    /// The built-in that `name` means, unless the user has taken the name.
    pub fn builtin(&self, kind: Kind, name: &str) -> Option<Builtin> {
        Builtin::in_language(kind, name).filter(|_| self.custom(kind, name).is_none())
    }

    /// What `name` means: the user's own, or else a built-in, a wildcard's match, a callback's answer, or one of the
    /// newer built-ins and the packages'.
    pub fn resolve(&self, kind: Kind, name: &str) -> Option<Meaning> {
        let exact = self.custom(kind, name).map(|custom| Meaning::Custom(custom.clone(), Vec::new()));
        let answered = || {
            let custom = self.undefined.iter().find_map(|callback| callback(kind, name))?;
            Some(Meaning::Custom(Arc::new(custom), Vec::new()))
        };
        let (older, newer) = match builtin(kind, name) {
            Some(Meaning::Builtin(builtin)) if builtin.is_newer() => (None, Some(Meaning::Builtin(builtin))),
            found => (found, None),
        };
        let known = exact.or(older).or_else(|| self.wildcard(kind, name));
        known.or_else(answered).or(newer).or_else(|| self.packaged(kind, name).map(Meaning::Builtin))
    }

    /// Whether exactly this name is built in or added.
    pub(crate) fn declares(&self, kind: Kind, name: &str) -> bool {
        self.custom(kind, name).is_some() || builtin(kind, name).is_some() || self.packaged(kind, name).is_some()
    }

    /// The user's callable of exactly this name.
    pub fn custom(&self, kind: Kind, name: &str) -> Option<&Arc<Custom>> {
        self.customs().iter().find(|custom| custom.kind == kind && custom.name == name)
    }

    /// The user's operator that is written as `spelling`, with any whitespace between its words.
    pub fn operator(&self, spelling: &str, unary: bool) -> Option<&Arc<Custom>> {
        self.customs().iter().find(|custom| {
            custom.kind == Kind::Operator
                && custom.unary == unary
                && !spelling.is_empty()
                && custom.name.split_whitespace().eq(spelling.split_whitespace())
        })
    }

    /// The names of one kind that are worth suggesting.
    #[doc(hidden)]
    pub fn names(&self, kind: Kind) -> impl Iterator<Item = &str> {
        let builtins = Builtin::ALL.iter().filter(|builtin| self.has(**builtin));
        let builtins = builtins.map(|builtin| builtin.spec()).filter(move |spec| spec.kind == kind);
        let customs = self.customs().iter().filter(move |custom| custom.kind == kind);
        let tags = self.tag_parsers.iter().filter(move |_| kind == Kind::Tag).map(|(name, _)| name.as_str());
        builtins.map(|spec| spec.name).chain(customs.map(|custom| custom.name.as_str())).chain(tags)
    }

    fn wildcard(&self, kind: Kind, name: &str) -> Option<Meaning> {
        let mut customs = self.customs().iter().filter(|custom| custom.kind == kind);
        customs.find_map(|custom| Some(Meaning::Custom(custom.clone(), captures(&custom.name, name)?)))
    }
}

/// What each `*` of `pattern` matches in `name`. All but the last match as little as they can.
fn captures(pattern: &str, name: &str) -> Option<Vec<String>> {
    let (prefix, pattern) = pattern.split_once('*')?;
    let mut literals: Vec<&str> = pattern.split('*').collect();
    let mut rest = name.strip_prefix(prefix)?.strip_suffix(literals.pop()?)?;
    let mut matched = Vec::new();
    for literal in literals {
        let (before, after) = rest.split_once(literal)?;
        matched.push(before.to_owned());
        rest = after;
    }
    matched.push(rest.to_owned());
    Some(matched)
}
