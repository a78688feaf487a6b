//! Other crates and packages.

use crate::workspace::{Workspace, manifest, meaning};

const FIELD: &str = "comments: u32";

#[test]
fn every_target_sees_the_library() {
    for file in ["src/main.rs", "src/bin/a.rs", "src/bin/b/main.rs", "tests/c.rs", "examples/d.rs", "benches/e.rs"] {
        let workspace = Workspace::new(&[("src/lib.rs", "POST"), (file, "use app::Post;\nstruct Page;")]);
        let resolver = workspace.page_in(file);
        assert_eq!(meaning(&resolver, "Post", "comments"), FIELD, "{file}");
        assert_eq!(resolver.spell(&resolver.resolve_text("Post")).unwrap(), "::app::Post");
    }
}

#[test]
fn a_renamed_workspace_dependency_passes_on_its_own() {
    let root = manifest(
        "app",
        "db.workspace = true\n[workspace.dependencies]\ndb = { package = \"entity\", path = \"entity\" }",
    );
    let workspace = Workspace::new(&[
        ("entity/src/lib.rs", "pub use schema::Post;"),
        ("entity/Cargo.toml", &manifest("entity", "schema = { path = \"../schema\" }")),
        ("schema/src/lib.rs", "mod post { POST } pub use post::*;"),
        ("Cargo.toml", &root),
        ("src/main.rs", "struct Page;"),
    ]);
    let resolver = workspace.page();
    let post = resolver.resolve_text("Vec<db::Post>");
    assert!(post.arguments()[0].is("schema", "Post"));
    assert_eq!(resolver.spell(&post).unwrap(), "::std::vec::Vec<::db::Post>");
}

#[test]
fn a_vendored_package_is_read_at_its_locked_version() {
    let lock = "[[package]]\nname = \"app\"\nversion = \"1.0.0\"\ndependencies = [\n \"blog\",\n]\n\n\
        [[package]]\nname = \"blog\"\nversion = \"1.0.0\"\nsource = \"registry+file:///index\"\n";
    let workspace = Workspace::new(&[
        ("vendor/blog-1.0.0/src/lib.rs", "POST"),
        ("vendor/blog-1.0.0/Cargo.toml", &manifest("blog", "")),
        ("Cargo.toml", &manifest("app", "blog = \"1\"")),
        ("Cargo.lock", lock),
        (".cargo/config.toml", "[source.here]\ndirectory = \"vendor\""),
        ("src/main.rs", "struct Page;"),
    ]);
    assert_eq!(meaning(&workspace.page(), "blog::Post", "comments"), FIELD);
}

#[test]
fn a_downloaded_package_is_read() {
    let input = syn::parse_str("struct Page;").unwrap();
    let resolver = twig_types::Resolver::new(env!("CARGO_MANIFEST_DIR").as_ref(), &input, None);
    assert_eq!(meaning(&resolver, "tempfile::TempDir", "path"), "path(&self) -> &Path");
}

#[test]
fn a_type_in_a_private_module_has_no_path() {
    let workspace = Workspace::new(&[
        (
            "models/src/lib.rs",
            "mod hidden { POST } pub mod r#type { pub struct A<'a, T>(pub &'a T); } pub type B = r#type::A<'static, hidden::Post>;",
        ),
        ("src/main.rs", "struct Page;"),
    ]);
    let resolver = workspace.page();
    assert_eq!(resolver.spell(&resolver.resolve_text("models::B")).unwrap(), "::models::r#type::A<'_, _>");
}

#[test]
fn a_dependencys_conditions_are_decided_or_left_open() {
    let source = "pub struct A { #[cfg(test)] pub a: u8, #[cfg(feature = \"on\")] pub b: u8, #[cfg(feature = \"other\")] pub c: u8 }
        impl A { pub fn a(&self) {} pub fn b(&self) {} pub fn c(&self) {} }";
    let workspace = Workspace::new(&[
        ("models/src/lib.rs", source),
        ("models/Cargo.toml", &manifest("models", "[features]\ndefault = [\"on\"]\non = []\nother = []")),
        ("src/main.rs", "struct Page;"),
    ]);
    let resolver = workspace.page();
    assert_eq!(
        ["a", "b", "c"].map(|name| meaning(&resolver, "models::A", name)),
        ["a(&self)", "b: u8", "may be a field"]
    );
}

#[test]
fn a_third_crate_can_add_a_trait() {
    let workspace = Workspace::new(&[
        ("models/src/lib.rs", "POST"),
        ("links/src/lib.rs", "pub trait Linked { fn url(&self) -> String {} } impl Linked for models::Post {}"),
        ("links/Cargo.toml", &manifest("links", "models = { path = \"../models\" }")),
        ("src/main.rs", "use links::Linked as _;\nstruct Page;"),
    ]);
    assert_eq!(meaning(&workspace.page(), "models::Post", "url"), "url(&self) -> String");
}
