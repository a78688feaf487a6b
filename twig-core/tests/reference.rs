//! Checks that the language reference names every built-in.

use twig_core::vocabulary::{Builtin, Kind};

fn reference() -> String {
    let text = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/reference.md")).unwrap();
    text.replace("\r\n", "\n")
}

#[test]
fn each_built_in_has_an_entry_with_its_parameters() {
    let reference = reference();
    for spec in Builtin::ALL.iter().map(|builtin| builtin.spec()) {
        let title = format!("{:?}s\n", spec.kind);
        let section = reference.split("\n## ").find(|section| section.starts_with(&title)).unwrap();
        let headings = section.lines().filter(|line| line.starts_with("### "));
        let mut entries = headings.flat_map(|heading| heading.split('`').skip(1).step_by(2));
        let entry = entries.find(|entry| entry.split('(').next() == Some(spec.name));
        let entry = entry.unwrap_or_else(|| panic!("the {:?} `{}` has no entry", spec.kind, spec.name));

        let implied = match spec.kind {
            Kind::Function => 0,
            Kind::Filter | Kind::Test => 1,
            Kind::Operator | Kind::Tag => continue,
        };
        let declared = spec.parameters[implied..].iter().map(|(name, default)| match default {
            Some(default) => format!("{name} = {default}"),
            None => name.to_string(),
        });
        let listed = entry[spec.name.len()..].trim_matches(['(', ')']).split(", ");
        let (rest, listed): (Vec<_>, Vec<_>) =
            listed.filter(|item| !item.is_empty()).partition(|item| item.starts_with("..."));
        assert_eq!(listed, declared.collect::<Vec<_>>(), "{entry}");
        assert_eq!(rest.len(), usize::from(spec.variadic), "{entry}");
    }
}
