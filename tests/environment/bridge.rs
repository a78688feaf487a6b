//! What generated code calls.

use twig::{Environment, Error, Value};
use twig_core::interpret::bridge::{self, Bridge, Handover};
use twig_core::runtime::output::Output;
use twig_core::runtime::{Array, Context, Key, Scalar};

use crate::{folder, headline, save};

const CONFIG: &str = "[filters]\ntwice = 'crate::twice'\nlater = 'crate::later'";

fn register(env: &mut Environment) {
    env.implement("filter", "twice", |arguments, _| Ok((arguments[0].as_i64().unwrap() * 2).into()));
}

pub fn handover(variables: Array<Value>) -> Handover<'static> {
    Handover { variables, globals: Array::new(), call: &|_, _, _, _| unreachable!() }
}

fn include(bridge: &Bridge, template: Scalar, sandboxed: bool) -> Result<String, Error> {
    let variables: Array<Value> =
        [(Key::from("n"), 2.into()), (Key::from("db"), bridge::unavailable("db"))].into_iter().collect();
    let mut out = Output::capture();
    bridge.include(template, handover(variables), false, sandboxed, &Context::DEFAULT, &mut out)?;
    out.into_string()
}

#[test]
fn embedded_templates_come_before_the_disk() {
    let dir = folder("bridge");
    save(dir.join("views/page"), "stale");
    save(dir.join("views/disk"), "{{ n|twice }}");
    let embedded = &[("page", "{% include 'disk' %}")];
    let bridge = Bridge::new(dir.to_str().unwrap(), CONFIG, "", &[("dirs", "['views']")], embedded, register).unwrap();
    assert_eq!(include(&bridge, "page".into(), false).unwrap(), "4");
    assert_eq!(
        headline(&include(&bridge, "page".into(), true).unwrap_err()),
        "page:1:4: the sandbox does not allow the tag `include`"
    );

    let template = bridge.template_from_string(
        "{{ db is defined }}{% if db %}{% endif %}".into(),
        Scalar::Null,
        &Context::DEFAULT,
    );
    assert_eq!(
        headline(&include(&bridge, template.unwrap().as_scalar(), false).unwrap_err()),
        "(string template):1:26: the interpreter cannot read `db`, as its type does not implement `Serialize`"
    );
}

#[test]
fn reloading_sees_quick_edits_and_says_when_to_rebuild() {
    let dir = folder("reloading");
    let embedded = &[("page", "built in"), ("Inline", "of the attribute")];
    let start = || Bridge::reloading(dir.to_str().unwrap(), CONFIG, "", &[], embedded, &["Inline"], register).unwrap();
    let bridge = start();
    assert_eq!(include(&bridge, "page".into(), false).unwrap(), "built in");
    for text in ["a", "b", "c"] {
        save(dir.join("templates/page"), text);
        assert_eq!(include(&bridge, "page".into(), false).unwrap(), text);
    }
    for text in ["{{ new_field }}", "{{ n.new_field }}", "{{ db }}", "{{ n|later }}", "{{ n|undeclared }}"] {
        save(dir.join("templates/page"), text);
        let error = include(&bridge, "page".into(), false).unwrap_err().to_string();
        assert!(error.starts_with("page:1:") && error.ends_with("rebuild"), "{error}");
    }

    let bridge = start();
    save(dir.join("templates/Inline"), "of a namesake");
    assert_eq!(include(&bridge, "Inline".into(), false).unwrap(), "of the attribute");
    std::fs::remove_file(dir.join("templates/page")).unwrap();
    assert_eq!(include(&bridge, "page".into(), false).unwrap_err().message(), "cannot find the template `page`");
}
