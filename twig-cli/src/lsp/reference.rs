//! The entries of the language reference.

use twig_core::vocabulary::{Kind, Meaning, Vocabulary};

/// The manifest names the reference as the README, since that is the one outside file which Cargo packs with a crate.
const REFERENCE: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", env!("CARGO_PKG_README")));

/// One heading of the reference, and what stands under it.
pub(super) struct Entry {
    pub name: &'static str,
    /// The name with its parameters.
    pub signature: &'static str,
    /// As Markdown.
    pub text: &'static str,
}

/// The entries under the heading `title`.
pub(super) fn section(title: &str) -> impl Iterator<Item = Entry> {
    let section = REFERENCE.split("\n## ").find(|section| section.lines().next() == Some(title)).unwrap_or_default();
    section.split("\n### ").skip(1).filter_map(|entry| entry.split_once('\n')).flat_map(|(heading, text)| {
        let signatures = heading.split('`').skip(1).step_by(2);
        signatures.map(|signature| Entry {
            name: signature.split('(').next().unwrap_or(signature),
            signature,
            text: text.trim(),
        })
    })
}

pub(super) fn entries(kind: Kind) -> impl Iterator<Item = Entry> {
    section(match kind {
        Kind::Filter => "Filters",
        Kind::Function => "Functions",
        Kind::Test => "Tests",
        Kind::Operator => "Operators",
        Kind::Tag => "Tags",
    })
}

/// A name that has no entry, with its parameters: one of an extra package, or one that `twig.toml` declares.
pub(super) fn signature(vocabulary: &Vocabulary, kind: Kind, name: &str) -> Option<String> {
    let shown =
        |name: &str, default: Option<&str>| default.map_or(name.to_owned(), |default| format!("{name} = {default}"));
    let parameters: Vec<_> = match vocabulary.resolve(kind, name)? {
        Meaning::Builtin(builtin) => {
            let after_value = builtin.spec().parameters.iter().skip(usize::from(kind != Kind::Function));
            after_value.map(|&(name, default)| shown(name, default)).collect()
        }
        Meaning::Custom(custom, _) => {
            custom.parameters.iter().flatten().map(|(name, default)| shown(name, default.as_deref())).collect()
        }
        Meaning::Identity => return None,
    };
    Some(if parameters.is_empty() { name.to_owned() } else { format!("{name}({})", parameters.join(", ")) })
}
