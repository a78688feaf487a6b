//! What a type has.

use twig_types::{Family, Style};

use crate::workspace::{Workspace, beside, meaning, meaning_on};

#[test]
fn visibility_is_from_the_page() {
    let resolver = beside(
        "mod a { pub mod b { pub struct A { pub a: u8, pub(crate) b: u8, pub(super) c: u8, pub(in crate::a) d: u8, e: u8 } } }",
    );
    let fields = resolver.fields(&resolver.resolve_text("a::b::A"));
    assert_eq!(fields.iter().map(|field| field.is_visible).collect::<Vec<_>>(), [true, true, false, false, false]);
}

#[test]
fn generics_are_put_in() {
    let resolver = beside(
        "struct Paged<T, const N: usize> { pub items: [Option<T>; N] }
         impl<U, const M: usize> Paged<U, M> { fn first(&self) -> &U {} fn map<V>(&self, with: V) -> Vec<V> {} }
         impl Paged<u8, 2> { fn sum(&self) -> u8 {} }",
    );
    assert_eq!(meaning(&resolver, "Paged<char, 2>", "items"), "items: [Option<char>; 2]");
    assert_eq!(meaning(&resolver, "Paged<char, 2>", "first"), "first(&self) -> &char");
    assert_eq!(meaning(&resolver, "Paged<char, 2>", "map(a)"), "map(&self, with: impl Sized) -> Vec<_>");
    assert_eq!(meaning(&resolver, "Paged<u8, 2>", "sum"), "sum(&self) -> u8");
    assert!(meaning(&resolver, "Paged<char, 2>", "sum").contains("has no field or method"));
}

#[test]
fn a_pages_parameters_are_known_by_their_bounds() {
    let source = "trait Named { fn name(&self) -> &str; } trait Row: Named + Copy {}\nstruct Page<T: Row, I> where I: Iterator<Item = T> { pub a: I }";
    let workspace = Workspace::new(&[("src/main.rs", source)]);
    let resolver = workspace.page();
    assert_eq!(resolver.page().to_string(), "Page<T, I>");
    let item = resolver.iteration(&resolver.fields(&resolver.page())[0].ty).unwrap().item;
    assert_eq!(item, resolver.resolve(&syn::parse_str("I::Item").unwrap()));
    assert_eq!(meaning_on(&resolver, &item, "name"), "name(&self) -> &str");
    assert_eq!([resolver.implements(&item, "Clone"), resolver.implements(&item, "Ord")], [Some(true), None]);
}

#[test]
fn variants_have_fields_attributes_and_places() {
    let resolver = beside(
        "#[derive(Serialize)] #[serde(tag = \"kind\")] enum Entry<T> {\n  /// Not ready.\n  Draft = 1 << 2,\n #[serde(rename = \"n\")] Note(T), Link { url: String }, #[cfg(any())] Gone }",
    );
    let ty = resolver.resolve_text("Entry<u8>");
    let variants = resolver.variants(&ty).unwrap();
    assert_eq!(
        variants.iter().map(|variant| variant.style).collect::<Vec<_>>(),
        [Style::Unit, Style::Tuple, Style::Named]
    );
    assert_eq!(variants[1].fields[0].ty.to_string(), "u8");
    assert_eq!(variants[1].declared.serde(), [("rename".to_owned(), Some("n".to_owned()))]);
    assert_eq!(ty.definition().unwrap().declared().serde(), [("tag".to_owned(), Some("kind".to_owned()))]);
    let place = variants[0].declared.location().unwrap();
    assert_eq!((&*variants[0].declared.docs(), place.line, place.column), ("Not ready.", 3, 3));
    assert_eq!(resolver.variants(&resolver.resolve_text("Option<u8>")).unwrap()[1].name, "Some");
}

#[test]
fn traits_are_there_absent_or_unknown() {
    let resolver = beside(
        "use std::fmt::{self, Display as Shown};
         #[derive(Clone, Copy, serde::Serialize)] struct A<T>(T); impl<T: Shown> Shown for A<T> {}
         struct B; impl PartialEq<str> for B {} impl serde::Serialize for B {} #[cfg(debug_assertions)] impl fmt::Debug for B {}
         #[derive(Strange)] struct C; struct D; show!(D);",
    );
    for (ty, name, expected) in [
        ("A<u8>", "Copy", Some(true)),
        ("A<String>", "Copy", Some(false)),
        ("A<Unread>", "Copy", None),
        ("A<&str>", "Display", Some(true)),
        ("A<B>", "Display", Some(false)),
        ("Vec<A<B>>", "Serialize", Some(true)),
        ("B", "PartialEq", Some(false)),
        ("B", "Debug", None),
        ("C", "Display", None),
        ("D", "Display", None),
        ("(u8, f32)", "Ord", Some(false)),
        ("Option<u8>", "Display", Some(false)),
        ("std::rc::Rc<B>", "Clone", None),
    ] {
        assert_eq!(resolver.implements(&resolver.resolve_text(ty), name), expected, "{ty}: {name}");
    }
}

#[test]
fn loops_give_items() {
    let resolver = beside(
        "use std::collections::*; struct Paged<T>(Vec<T>); struct Counter;
         impl<'a, T> IntoIterator for &'a Paged<T> { type Item = &'a T; } impl Iterator for Counter { type Item = u8; }",
    );
    for (ty, expected) in [
        ("Paged<char>", (true, "&char")),
        ("HashMap<String, u8>", (true, "(&String, &u8)")),
        ("Counter", (false, "u8")),
        ("impl DoubleEndedIterator<Item = u8>", (false, "u8")),
    ] {
        let iteration = resolver.iteration(&resolver.resolve_text(ty)).unwrap();
        assert_eq!((iteration.is_by_reference, &*iteration.item.to_string()), expected);
    }
    assert_eq!(resolver.iteration(&resolver.resolve_text("u8")), None);
}

#[test]
fn well_known_types_have_families() {
    let resolver = beside("use std::{cell::RefCell, sync::{Arc, atomic::AtomicBool}}; use core::num::NonZeroU8;");
    assert_eq!(resolver.resolve_text("Option<Arc<RefCell<String>>>").peeled().family(), Family::Text);
    assert!(matches!(resolver.resolve_text("AtomicBool").family(), Family::Atomic(held) if held.name() == "bool"));
    assert!(matches!(resolver.resolve_text("NonZeroU8").family(), Family::Number(held) if held.to_string() == "u8"));
    assert_eq!(resolver.resolve_text("std::collections::HashMap<u8, u8>").to_string(), "HashMap<u8, u8>");
}
