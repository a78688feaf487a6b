//! Runs the examples of the language reference, and checks that it names every built-in.

use std::sync::Arc;

use twig_core::interpret::{Environment, MemoryLoader};
use twig_core::vocabulary::{Builtin, Kind};

fn reference() -> String {
    let text = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/reference.md")).unwrap();
    text.replace("\r\n", "\n")
}

#[test]
fn each_example_prints_what_follows_it() {
    let (reference, templates) = (reference(), Arc::new(MemoryLoader::new()));
    let mut env = Environment::new();
    env.configure("debug = true").unwrap();
    env.set_loader(Arc::clone(&templates));

    let mut blocks = reference.split("```").skip(1).step_by(2).map(|block| block.strip_suffix('\n').unwrap());
    let mut rendered = 0;
    while let Some(block) = blocks.next() {
        let example = block.strip_prefix("twig\n").unwrap_or_else(|| panic!("no example comes before {block}"));
        if let Some((name, text)) = example.strip_prefix("{# ").and_then(|rest| rest.split_once(" #}\n")) {
            templates.insert(name, text);
            continue;
        }
        let expected = blocks.next().and_then(|block| block.strip_prefix("text\n"));
        let output = env.inline("index.twig", example).render(&()).unwrap();
        assert_eq!(Some(&*output), expected, "{example}");
        rendered += 1;
    }
    assert!(rendered > 0);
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
