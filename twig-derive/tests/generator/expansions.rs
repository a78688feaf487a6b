//! What the derive writes for each template in `site/templates`. A new test is a new file there.

use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;
use quote::quote;
use twig_derive::Package;

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join("site")
}

/// The formatted expansion for the site's struct `name` with `template`.
fn expansion(name: &str, template: &str, features: &[&str]) -> String {
    expansion_of(name, &quote!(path = #template), features)
}

/// The same with these `keys` in its attribute.
pub fn expansion_of(name: &str, keys: &TokenStream, features: &[&str]) -> String {
    let file = root().join("src").join("lib.rs");
    let source = std::fs::read_to_string(&file).unwrap();
    let line = source.lines().position(|line| line.starts_with(&format!("pub struct {name} "))).unwrap() + 1;
    let items = syn::parse_file(&source).unwrap().items;
    let page = items.iter().find(|item| matches!(item, syn::Item::Struct(item) if item.ident == name)).unwrap();
    let package = Package { root: &root(), features, locate: &|_| Some((file.clone(), line)) };
    let tokens = twig_derive::derive(quote!(#[template(#keys)] #page), &package);
    // The folder goes first, as its length would decide where lines break.
    prettyplease::unparse(&syn::parse_file(&tokens.to_string().replace(root().to_str().unwrap(), "site")).unwrap())
}

/// The messages and the page's own code, without what is the same for every page.
fn essentials(expansion: &str) -> String {
    let between = |start: &str, end: &str| {
        let lines = expansion.lines().skip_while(|line| !line.trim().starts_with(start)).skip(1);
        let lines: Vec<_> = lines.take_while(|line| !line.starts_with(end)).collect();
        let indent = lines.iter().map(|line| line.len() - line.trim_start().len()).min().unwrap_or(0);
        lines.iter().map(|line| format!("{}\n", &line[indent..])).collect::<String>()
    };
    between("use ::twig::__private", "    const _: &[") + &between("} => {", "                }")
}

#[test]
fn each_construct() {
    let files = std::fs::read_dir(root().join("templates")).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = files.filter(|file| file.is_file()).collect();
    files.sort();
    assert!(files.len() >= 30);
    for file in files {
        let [name, stem] = [file.file_name(), file.file_stem()].map(|part| part.unwrap().to_str().unwrap());
        let (template, code) = (std::fs::read_to_string(&file).unwrap(), expansion("Page", name, &["interpreter"]));
        insta::with_settings!({ prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!(stem, essentials(&code), template.trim_end());
        });
    }
}

#[test]
fn the_impls_around_a_page() {
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("whole", expansion("Small", "print_text.twig", &[]));
        insta::assert_snapshot!("whole_with_reload", expansion("Small", "print_text.twig", &["interpreter", "reload"]));
    });
}
