//! Modules, imports and aliases in one crate.

use twig_types::{Lookup, Resolver, Value};

use crate::workspace::{Workspace, beside, meaning};

const FIELD: &str = "comments: u32";

#[test]
fn imports_lead_to_the_same_type() {
    for (source, ty) in [
        ("mod a { POST } use a::Post;", "Post"),
        ("mod a { POST } use a::{self as b, Post as Article};", "Article"),
        ("mod a { POST } use a::{self as b};", "b::Post"),
        (
            "mod a { POST } mod b { pub use crate::a::*; pub use crate::c::*; } mod c { pub use super::b::*; } use c::*;",
            "Post",
        ),
        ("mod a { POST } mod b { pub struct Post; } use b::*; use a::Post;", "Post"),
        ("mod a { POST } mod b { struct Post; } use b::*; use a::*;", "Post"),
        ("POST type Same<T = Post> = T;", "Same"),
        (
            "POST trait Row { type Model; } struct Table; impl Row for Table { type Model = Post; }",
            "<Table as Row>::Model",
        ),
        ("#[cfg(any())] struct Post; #[cfg(all())] POST", "Post"),
        ("const S: &str = r#\"struct Post { }\"#; /* /* struct Post; */ */ const C: char = '{'; POST", "self::Post"),
    ] {
        assert_eq!(meaning(&beside(source), ty, "comments"), FIELD, "{source}");
    }
}

#[test]
fn what_is_in_doubt_is_unknown() {
    for source in [
        "mod a { POST } use a::*; make!(Post);",
        "#[cfg(debug_assertions)] POST #[cfg(not(debug_assertions))] struct Post;",
        "use elsewhere::Post;",
        "include!(concat!(env!(\"OUT_DIR\"), \"/post.rs\"));",
        "type Post = Other; type Other = Post;",
        "use a::Post; mod a { pub use super::Post; }",
    ] {
        assert!(beside(source).resolve_text("Post").is_unknown(), "{source}");
    }
}

#[test]
fn a_users_type_shadows_the_prelude() {
    let resolver = beside("struct Vec<T>(T); type Result<T> = std::result::Result<T, u8>;");
    assert!(resolver.resolve_text("Vec<u8>").is("app", "Vec"));
    assert_eq!(resolver.resolve_text("Result<String>").to_string(), "Result<String, u8>");
}

#[test]
fn files_are_found_as_rustc_finds_them() {
    let workspace = Workspace::new(&[
        ("src/main.rs", "mod a; #[path = \"../other/c.rs\"] mod c; include!(\"../other/d.rs\");\nstruct Page;"),
        ("src/a.rs", "pub mod b; pub mod inline { pub mod e; }"),
        ("src/a/b/mod.rs", "POST"),
        ("src/a/inline/e.rs", "POST"),
        ("other/c.rs", "POST"),
        ("other/d.rs", "POST"),
        ("src/stray.rs", "impl crate::Post { pub fn stray(&self) {} }"),
    ]);
    let resolver = workspace.page();
    for ty in ["a::b::Post", "a::inline::e::Post", "c::Post", "Post"] {
        assert_eq!(meaning(&resolver, ty, "comments"), FIELD, "{ty}");
    }
    assert_ne!(resolver.resolve_text("c::Post"), resolver.resolve_text("Post"));
    assert!(resolver.methods_named(&resolver.resolve_text("Post"), "stray").is_empty());
}

#[test]
fn a_page_in_a_function_sees_the_items_there() {
    let source = "struct Post; struct A; impl A { fn f() { let _ = || { if true { POST\nstruct Page;\n} }; } } fn g() { struct Post; }";
    let workspace = Workspace::new(&[("src/main.rs", source)]);
    let resolver = workspace.page();
    assert_eq!(meaning(&resolver, "Post", "comments"), FIELD);
    assert_eq!(meaning(&resolver, "Post", "hasComments"), "has_comments(&self) -> bool");
    assert_eq!(resolver.spell(&resolver.resolve_text("Post")).unwrap(), "Post");
}

#[test]
fn a_page_that_a_macro_writes_knows_only_the_prelude_and_its_dependencies() {
    let workspace = Workspace::new(&[("src/main.rs", "POST wrap! {\nstruct Page;\n}"), ("models/src/lib.rs", "POST")]);
    let resolver = workspace.page();
    assert_eq!(resolver.resolve_text("(Vec<Post>, models::Post)").to_string(), "(Vec<_>, Post)");
}

#[test]
fn an_editor_needs_no_place() {
    let workspace = Workspace::new(&[(
        "src/lib.rs",
        "mod a { POST\n#[derive(twig::Template)]\nstruct Page { #[cfg(any())] a: u8, b: u8 } }",
    )]);
    let resolver = Resolver::new(workspace.root(), &syn::parse_str("struct Page;").unwrap(), None);
    assert_eq!(meaning(&resolver, "Post", "comments"), FIELD);
    let pages = Resolver::pages(workspace.root());
    assert_eq!(
        (pages.len(), pages[0].line, pages[0].text.trim()),
        (1, 3, "#[derive(twig::Template)]\nstruct Page { b: u8 }")
    );
}

#[test]
fn a_change_is_seen_and_unused_files_are_not_read() {
    let workspace = Workspace::new(&[
        ("src/main.rs", "mod a; mod b;\nstruct Page;"),
        ("src/a.rs", "pub struct A { pub x: u8 }"),
        ("src/b.rs", ""),
    ]);
    assert_eq!(meaning(&workspace.page(), "a::A", "x"), "x: u8");
    workspace.write("src/a.rs", "pub struct A { pub x: i8 }");
    let resolver = workspace.page();
    assert_eq!(meaning(&resolver, "a::A", "x"), "x: i8");
    let read: Vec<_> = resolver.files_read().iter().map(|file| file.file_name().unwrap().to_owned()).collect();
    assert_eq!(read, ["a.rs", "main.rs"]);
}

#[test]
fn values_are_found_by_path() {
    let resolver = beside(
        "mod f { pub fn money(cents: i64, sign: impl Into<String>) -> String {} fn secret() {} pub const MOST: u8 = 1; }
         pub enum Status { Open } impl Status { pub const ALL: [Self; 1] = [Self::Open]; pub fn parse(text: &str) -> Option<Self> {} }",
    );
    let shown = |path| match resolver.value(path) {
        Lookup::Found(Value::Function(function)) => function.to_string(),
        Lookup::Found(Value::Constant(ty, _)) => ty.to_string(),
        Lookup::Found(Value::Variant(ty, variant)) => format!("{ty}::{}", variant.name),
        Lookup::Missing { name, known } => format!("no {name} in {known:?}"),
        Lookup::Unknown => "unknown".to_owned(),
    };
    assert_eq!(shown("crate::f::money"), "money(cents: i64, sign: impl Into<String>) -> String");
    assert_eq!(shown("f::MOST"), "u8");
    assert_eq!(shown("Status::Open"), "Status::Open");
    assert_eq!(shown("Status::ALL"), "[Status; 1]");
    assert_eq!(shown("Status::parse"), "parse(text: &str) -> Option<Status>");
    assert_eq!(shown("f::monye"), r#"no monye in ["MOST", "money"]"#);
    assert_eq!(shown("f::secret"), r#"no secret in ["MOST", "money"]"#);
    assert_eq!(shown("Status::Opne"), r#"no Opne in ["Open", "ALL", "parse"]"#);
    for path in ["std::cmp::max", "u8::MAX", "Status::default", "str::len", ""] {
        assert!(!shown(path).starts_with("no "), "{path}");
    }
    assert!(matches!(resolver.type_named("Statsu"), Lookup::Missing { .. }));
}

#[test]
fn broken_source_gives_an_answer() {
    let source = "mod a { pub struct A<T: B<{ 1 }>> { pub b: [u8; 1 + 1], c: &'é } impl<T> A<T> where { fn f(&self) -> \"é } use a::{A, *}; POST";
    for end in (0..source.len()).filter(|&end| source.is_char_boundary(end)) {
        let workspace = Workspace::new(&[("src/main.rs", &format!("struct Page;\n{}", &source[..end]))]);
        let resolver = workspace.page();
        assert_ne!(meaning(&resolver, "a::A<u8>", "f"), meaning(&resolver, "(u8,)", "0"));
    }
}
