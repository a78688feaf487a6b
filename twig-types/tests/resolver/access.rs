//! `a.b`.

use twig_types::Access;

use crate::workspace::{beside, meaning};

#[track_caller]
fn check(source: &str, ty: &str, cases: &[(&str, &str)]) {
    let resolver = beside(source);
    for (name, expected) in cases {
        assert_eq!(meaning(&resolver, ty, name), *expected, "{name}");
    }
}

#[test]
fn a_field_goes_first_and_then_the_getters_in_order() {
    let source = "struct A { pub a: u8, pub first_name: u8, pub r#type: u8 }
        impl A { fn a(&self) {} fn has_b(&self) {} fn get_b(&self) {} fn is_c(&self) {} fn has_c(&self) {} fn get_d(&self, key: &str) {}
                 fn e(&self, db: u8) {} fn get_e(&self) {} }
        mod other { use crate::A as B; impl B { pub fn b(&self) {} } }";
    let cases = [
        ("a", "a: u8"),
        ("a()", "a(&self)"),
        ("b", "b(&self)"),
        ("c", "is_c(&self)"),
        ("d(k)", "get_d(&self, key: &str)"),
        ("e", "get_e(&self)"),
        ("firstName", "first_name: u8"),
        ("type", "type: u8"),
    ];
    check(source, "A", &cases);
}

#[test]
fn a_private_field_yields_to_its_getter() {
    let source = "struct A { a: u8, b: u8, c: bool, tags: Vec<u8>, e: u8 }
        mod m { impl super::A { pub fn a(&self) {} pub fn is_c(&self) {} pub fn has_tags(&self) {} pub fn e(self, e: u8) {} } }";
    check(
        source,
        "A",
        &[("a", "a(&self)"), ("b", "b: u8"), ("c", "is_c(&self)"), ("tags", "tags: Vec<u8>"), ("e", "e: u8")],
    );
    let source = "mod m { pub struct A { a: u8, b: u8 } impl A { pub fn get_a(&self) {} fn c(&self) {} } }";
    let cases =
        [("a", "get_a(&self)"), ("b", "the field `b` of `A` is private"), ("c", "the method `c` of `A` is private")];
    check(source, "m::A", &cases);
}

#[test]
fn deref_is_followed() {
    let source = "POST use std::ops::Deref; struct Json<T>(pub T); impl<T> Deref for Json<T> { type Target = T; }
        struct List { pub first: u8 } impl Deref for List { type Target = [char]; }
        #[derive(Deref)] struct New(Post); struct Round; impl Deref for Round { type Target = Self; }";
    check(source, "&Json<Box<Post>>", &[("comments", "***comments: u32")]);
    check(source, "New", &[("comments", "*comments: u32")]);
    check(source, "List", &[("first", "first: u8"), ("last", "*last(&self) -> Option<&char>")]);
    check(
        source,
        "Json<std::collections::BTreeMap<String, u8>>",
        &[("len", "*key of BTreeMap<String, u8>"), ("len()", "*len(&self) -> usize")],
    );
    check(source, "Json<Unread>", &[("a", "may be a field")]);
    check(source, "Round", &[("a", "`Round` has no field or method `a`")]);
}

#[test]
fn traits_give_methods() {
    let source =
        "mod t { pub trait Id { type Key; fn id(self) -> Self::Key; } pub trait Url { fn url(&self) -> String {} }
          pub trait Loud { fn loud(&self) {} } impl<T: Url> Loud for T {} pub trait Far { fn far(&self) {} } }
        use t::{Id, Loud, Url as _}; struct A; struct B;
        impl<'a> Id for &'a A { type Key = u8; fn id(self) -> Self::Key {} } impl t::Url for A {} impl t::Far for A {}";
    check(source, "A", &[("id", "id(&self) -> u8"), ("url", "url(&self) -> String"), ("loud", "loud(&self)")]);
    check(source, "B", &[("loud", "`B` has no field or method `loud`")]);
    check(source, "Box<dyn t::Url>", &[("url", "*url(&self) -> String")]);
    let resolver = beside(source);
    for (name, is_in_scope) in [("url", true), ("far", false)] {
        let Access::Method { method, .. } = resolver.access(&resolver.resolve_text("A"), name, None) else {
            panic!("{name}")
        };
        assert_eq!(method.via.unwrap().is_in_scope, is_in_scope);
    }
}

#[test]
fn a_condition_gives_both_meanings() {
    let source = "struct A { #[cfg(debug_assertions)] pub a: u8, #[cfg(any())] pub b: u8 } impl A { fn get_a(&self) {} fn b(&self) {} }";
    check(source, "A", &[("a", "if all(debug_assertions) a: u8 else get_a(&self)"), ("b", "b(&self)")]);
}

#[test]
fn macros_leave_names_open() {
    let source = "struct A; impl A { getter!(name); fn has_name(&self) {} }
        mod m { #[derive(Getters)] pub struct B { name: u8 } } #[rewrite] struct C { pub a: u8 } struct D; wrapper!(D);";
    check(source, "A", &[("name", "may be a method"), ("other", "may be a method")]);
    check(source, "m::B", &[("name", "may be a method")]);
    check(source, "C", &[("a", "a: _"), ("b", "may be a field")]);
    check(source, "D", &[("a", "may be a field")]);
}

#[test]
fn mistakes_are_explained() {
    let source = "struct A { pub title: u8 } #[derive(Clone, Copy)] struct B; impl B { fn get(self) {} }
        impl A { fn get_reading_time(&self) {} fn pay(&self, cents: u8) {} fn take(self) {} fn bump(&mut self) {} async fn load(&self) {} }";
    let cases = [
        ("titel", "`A` has no field or method `titel`\nhelp: did you mean `title`?"),
        ("reading_tme", "`A` has no field or method `reading_tme`\nhelp: did you mean `reading_time`?"),
        ("title()", "`A` has no field or method `title`\nhelp: `title` is a field: leave out the parentheses"),
        ("pay(a, b)", "the method `pay` of `A` takes 1 argument, but is given 2"),
        ("take", "the method `take` of `A` takes `self`, and the type is not `Copy`"),
        ("bump", "the method `bump` of `A` takes `&mut self`"),
        ("load", "the method `load` of `A` is `async`"),
    ];
    check(source, "A", &cases);
    check(source, "B", &[("get", "get(self)")]);
}
