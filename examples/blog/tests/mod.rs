//! `expected/` holds what PHP Twig renders from the same templates and data. After changing either, renew it:
//!
//!     RENEW=1 cargo test --example blog -- --ignored

mod php;

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Blog, content};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/blog/tests")
}

fn assert_expected(file: &str, text: &str) {
    let expected = fs::read_to_string(folder().join("expected").join(file)).unwrap();
    for (number, (line, expected)) in (1..).zip(text.lines().zip(expected.lines())) {
        assert_eq!(line, expected, "{file}:{number}");
    }
    assert_eq!(text, expected, "{file}");
}

#[test]
fn every_page_has_the_bytes_of_php_twig() {
    let (site, posts) = (content::site(), content::posts());
    let blog = Blog::new(&site, &posts);
    assert_eq!(blog.files().len(), fs::read_dir(folder().join("expected")).unwrap().count());
    for (file, page) in blog.files() {
        assert_expected(file, &page.render().unwrap());
        assert_expected(file, &format!("{page}"));

        let mut streamed = Vec::new();
        page.write_into(&mut streamed).unwrap();
        assert_expected(file, str::from_utf8(&streamed).unwrap());
    }
}

#[test]
#[ignore = "needs php-cli, php-mbstring and php-twig"]
fn the_expected_bytes_are_those_of_php_twig() {
    let (site, posts) = (content::site(), content::posts());
    for (file, text) in php::render_all(&Blog::new(&site, &posts)) {
        if std::env::var_os("RENEW").is_some() {
            fs::write(folder().join("expected").join(file), &text).unwrap();
        }
        assert_expected(file, &text);
    }
}
