use std::fs;
use std::path::PathBuf;

use super::{Encoding, Files, decode, glob_matches};
use crate::config::Config;

/// A project with a secret beside its templates, removed on drop.
struct Project(PathBuf);

impl Project {
    fn new(test: &str) -> (Self, Files) {
        let root = std::env::temp_dir().join(format!("twig é {test} {}", std::process::id()));
        for name in ["secret", "a/page.html.twig", "a/.swap", "b/page.html.twig", "b/parts/row.twig", "c/home.twig"] {
            fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
            fs::write(root.join(name), format!("\u{feff}{name}\r\n\r")).unwrap();
        }
        fs::write(root.join("twig.toml"), Encoding::Utf16Le.encode("dirs = ['a', 'b']\rnamespaces.admin = 'c'"))
            .unwrap();
        let files = Files::new(&Config::load_in(&root).unwrap());
        (Self(root), files)
    }
}

impl Drop for Project {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).unwrap();
    }
}

#[test]
fn names_are_searched_in_order() {
    let (_project, files) = Project::new("order");
    let text = |name| files.read(name, &files.find(name).unwrap().unwrap()).unwrap().text().to_owned();
    for name in ["page.html.twig", "/page.html.twig", "./parts/../page.html.twig", "@__main__/page.html.twig"] {
        assert_eq!(text(name), "a/page.html.twig\n\n");
    }
    assert_eq!(text(r"parts\row.twig"), "b/parts/row.twig\n\n");
    assert_eq!(text("@admin/home.twig"), "c/home.twig\n\n");
    assert_eq!(files.names(), ["@admin/home.twig", "page.html.twig", "parts/row.twig"]);
}

#[test]
fn no_name_leaves_the_folders() {
    let (project, files) = Project::new("safety");
    for name in ["../secret", r"..\secret", "/../secret", "parts/../../secret", "@admin/../secret", "@x/../y", "a\0"] {
        assert!(files.find(name).is_err(), "{name}");
    }
    let absolute = project.0.join("secret").display().to_string();
    for name in [&absolute, &format!("@admin/{absolute}"), "@../secret", "", "parts", "@admin", "@"] {
        assert!(!matches!(files.find(name), Ok(Some(_))), "{name}");
    }
}

#[cfg(unix)]
#[test]
fn a_link_to_a_parent_is_not_listed_for_ever() {
    let (project, files) = Project::new("link");
    std::os::unix::fs::symlink(project.0.join("b"), project.0.join("b/parts/up")).unwrap();
    assert_eq!(files.names().len(), 3);
}

#[test]
fn a_missing_name_gets_a_suggestion() {
    let (_project, files) = Project::new("missing");
    let help = |name| files.not_found(name).remarks().find(|remark| remark.0 == "help").map(|help| help.1.to_owned());
    for (name, near) in
        [("pgae.html.twig", "page.html.twig"), ("page", "page.html.twig"), ("row.twig", "parts/row.twig")]
    {
        assert_eq!(help(name), Some(format!("did you mean `{near}`?")));
    }
    assert_eq!(help("@admn/home.twig").as_deref(), Some("did you mean `admin`?"));
    assert_eq!(help("list.html.twig"), None);
}

#[test]
fn marked_encodings_go_there_and_back() {
    for encoding in [Encoding::Utf8, Encoding::Utf8WithMark, Encoding::Utf16Le, Encoding::Utf16Be] {
        assert_eq!(decode(&encoding.encode("é\r\n😀"), "UTF-8", "x").unwrap(), ("é\r\n😀".to_owned(), encoding));
    }
}

#[test]
fn a_wrong_encoding_is_named_and_placed() {
    let error = |bytes: &[u8]| decode(bytes, "UTF-8", "x").unwrap_err().to_string();
    assert!(error(b"one\r\ncaf\xe9 noir").starts_with("x:2:4: the file is not UTF-8"));
    assert!(error(b"\xff\xfea\0\x00\xd8b\0").starts_with("x:1:2: the file is not UTF-16"));
    assert!(error(b"{\0{\0 \0a\0").starts_with("x:1:1: the file looks like UTF-16"));
    assert!(error(b"\xff\xfe\0\0a\0\0\0").starts_with("x:1:1: the file is UTF-32"));
}

#[cfg(feature = "encodings")]
#[test]
fn a_code_page_is_read_when_named() {
    let (text, encoding) = decode(b"caf\xe9 \x80", "windows-1252", "x").unwrap();
    assert_eq!((text.as_str(), encoding.encode(&text)), ("café €", b"caf\xe9 \x80".to_vec()));
    assert_eq!(super::decode_data("café".as_bytes(), "windows-1252", "x").unwrap(), "café");
}

#[test]
fn globs() {
    let cases = [
        ("parts/*.twig", "parts/a.twig", true),
        ("parts/*.twig", "parts/deep/a.twig", false),
        ("parts/**", "parts/deep/a.twig", true),
        ("**/a.twig", "a.twig", true),
        ("**/a.twig", "x/y/a.twig", true),
        ("**/a.twig", "xa.twig", false),
        ("?.twig", "é.twig", true),
        ("a", "ab", false),
        ("b", "ab", false),
    ];
    for (pattern, name, expected) in cases {
        assert_eq!(glob_matches(pattern, name), expected, "{pattern} on {name}");
    }
}
