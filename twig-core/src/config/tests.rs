use std::path::PathBuf;

use super::{Config, Setting};
use crate::analyze::Autoescape;
use crate::analyze::ir::Escaper;
use crate::syntax::Dialect;

fn parse(text: &str) -> Config {
    Config::parse(text, "twig.toml", "site").unwrap()
}

fn strings<const N: usize>(names: [&str; N]) -> Vec<String> {
    names.map(str::to_owned).to_vec()
}

#[test]
fn plain_keys() {
    let config = parse(
        r#"
        dirs = ["a", "b"]
        strict_variables = false
        dynamic = "parts/*"
        dialect = 0.9
        debug = true
        timezone = "+02:00"
        date_format = "Y-m-d"
        number_format = [2, ",", "."]
        trim_blocks = false
        namespaces = { admin = "back" }
        delimiters.variable = ["${", "}"]
        i18n = { dir = "po", domain = "shop" }
        "#,
    );
    assert_eq!(config.dirs, [PathBuf::from("site/a"), PathBuf::from("site/b")]);
    assert_eq!(config.namespaces, [("admin".to_owned(), vec![PathBuf::from("site/back")])]);
    assert_eq!((config.strict_variables, config.options.debug, config.settings.debug), (false, true, true));
    assert_eq!(config.dynamic, ["parts/*"]);
    let (syntax, settings) = (&config.options.syntax, &config.settings);
    assert_eq!((syntax.dialect, syntax.trim_blocks, &*syntax.delimiters.variable.0), (Dialect::V09, false, "${"));
    assert_eq!((&*settings.timezone, &*settings.date_format), ("+02:00", "Y-m-d"));
    assert_eq!((settings.decimals, &*settings.decimal_point, &*settings.thousand_sep), (2, ",", "."));
    assert_eq!((config.i18n.dir, &*config.i18n.domain), (Some(PathBuf::from("site/po")), "shop"));
}

#[test]
fn vocabulary_and_sandbox() {
    let config = parse(
        r#"
        autoescape = "csv"
        [filters]
        money = { path = "crate::money", args = ["currency = 'a=b'", "width"], safe = "csv" }
        "*_path" = "crate::path"
        [operators]
        "<>" = { path = "crate::differs", precedence = 20, associativity = "right" }
        [escapers]
        csv = "crate::csv"
        [sandbox]
        tags = ["if"]
        properties = ["name"]
        methods = { User = ["greet"] }
        max_work = 1_000
        "#,
    );
    assert_eq!(config.options.autoescape, Autoescape::Always(Escaper::Custom("csv".into())));
    let [money, path, differs] = config.options.vocabulary.customs() else { panic!("three were declared") };
    assert_eq!(money.parameters, Some(vec![("currency".into(), Some("'a=b'".into())), ("width".into(), None)]));
    assert_eq!(money.safe, ["csv"]);
    assert_eq!((&*path.name, path.path.as_deref()), ("*_path", Some("crate::path")));
    assert_eq!((differs.precedence, differs.right_associative), (20, true));
    assert_eq!((&config.sandbox.tags, config.sandbox.limits.max_work), (&strings(["if"]), 1000));
    assert_eq!(config.sandbox.properties, [("*".to_owned(), strings(["name"]))]);
    assert_eq!(config.sandbox.methods, [("User".to_owned(), strings(["greet"]))]);
}

#[test]
fn an_override_adds_to_a_table_and_replaces_the_rest() {
    let mut config = parse("dirs = ['a']\nglobals = { x = 'crate::X', y = 'crate::Y' }");
    config.set("dirs", Setting::Text("b".into()), "crate").unwrap();
    config.set("globals", Setting::Table(vec![("y".into(), Setting::Text("Z".into()))]), "crate").unwrap();
    assert_eq!(config.dirs, [PathBuf::from("crate/b")]);
    assert_eq!(config.globals, [("x".into(), "crate::X".into()), ("y".into(), "Z".into())]);
}

#[test]
fn faults_are_placed_and_explained() {
    let cases = [
        ("debug = true\r\nautoscape = false", "2:1: unknown key `autoscape`", "did you mean `autoescape`?"),
        ("[sandbox]\nfilter = []", "2:1: unknown key `sandbox.filter`", "did you mean `filters`?"),
        ("[filters]\nf = { pth = 'a' }", "2:7: unknown key `filters.f.pth`", "did you mean `path`?"),
        ("[tests]\nf = { body = true }", "2:7: unknown key `tests.f.body`", "`path`, `needs`, `args`, `variadic`"),
        ("functions.f.needs = ['app.user']", "1:22: `functions.f.needs[0]` must be the name of a field", ""),
        ("globals.app = { safe = 1 }", "1:17: unknown key `globals.app.safe`", "`path`"),
        ("autoescape = 'htlm'", "1:14: unknown escaping strategy `htlm`", "did you mean `html`?"),
        ("debug = 'yes'", "1:9: `debug` must be `true` or `false`", "not `\"yes\"`"),
        ("dirs = ['a', 1]", "1:14: `dirs[1]` must be a string", "not `1`"),
        ("sandbox.max_work = -1", "1:20: `sandbox.max_work` must be a whole number", ""),
        ("filters.f = 'a b'", "1:13: `filters.f` must be a Rust path", ""),
        ("filters.my-f = 'a'", "1:9: a template could not spell the name `my-f`", ""),
        ("tags.t.args = ['a', 'a = 1']", "1:21: the argument `a` is declared twice", ""),
        ("delimiters.block = ['', '%}']", "1:20: `delimiters.block` must be an opening and a closing mark", ""),
        ("delimiters.block = ['{{', '}}']", "1:1: `block`, `variable` and `comment` must each open", ""),
        ("charset = 'klingon'", "1:11: ", "`klingon`"),
        ("\u{feff}timezone = “UTC”", "1:12: ", "curly quote"),
        ("debug\u{a0}= true", "1:", "no-break space"),
    ];
    for (text, start, detail) in cases {
        let error = Config::parse(text, "twig.toml", "").unwrap_err().to_string();
        assert!(error.starts_with(&format!("twig.toml:{start}")) && error.contains(detail), "{error}");
    }
}

#[test]
fn every_listed_key_is_known() {
    for key in Config::keys() {
        let error = Config::default().set(key, Setting::Int(-1), "").unwrap_err();
        assert!(error.message().starts_with(&format!("`{key}` must be")), "{error}");
    }
}
