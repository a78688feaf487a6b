use twig_core::i18n::Catalog;

use crate::workspace::Workspace;

const PAGE: &str = r#"{% trans "Save" %} {{ title|default('Say "hi"\\'|trans) }}
{% trans %}
  Hello {{ name }},
  żółw
{% notes %}A greeting.{% endtrans %}
{% trans %}Save{% plural n %}{{ count }} saves{% context %}game{% endtrans %}
{{ (on ? 'Yes' : label)|trans }} {{ ''|trans }} {% trans label %} {{ 'not this'|upper|trans }}
"#;

const ENTRIES: &str = r#"#: templates/page.twig:1
#: templates/parts/menu.html:1
msgid "Save"
msgstr ""

#: templates/page.twig:1
msgid "Say \"hi\"\\"
msgstr ""

#. A greeting.
#: templates/page.twig:2
msgid ""
"Hello %name%,\n"
"  żółw"
msgstr ""

#: templates/page.twig:6
msgctxt "game"
msgid "Save"
msgid_plural "%count% saves"
msgstr[0] ""
msgstr[1] ""

#: templates/page.twig:7
msgid "Yes"
msgstr ""
"#;

fn project() -> Workspace {
    let workspace =
        Workspace::new(&[("templates/page.twig", PAGE), ("templates/parts/menu.html", "{{ 'Save'|trans }}")]);
    workspace.write("templates/logo.png", b"\x89PNG{{\xff");
    workspace
}

#[test]
fn gathers_the_messages_of_a_project() {
    let pot = project().run("extract").output();
    assert_eq!(pot.split_once("\n\n").unwrap().1, ENTRIES);
}

#[test]
fn writes_a_file_that_reads_back_as_a_catalog() {
    let workspace = project();
    assert_eq!(workspace.run("extract templates ./templates/page.twig --output locales/a.pot").output(), "");
    let pot = std::fs::read_to_string(workspace.path("locales/a.pot")).unwrap();
    assert!(pot.ends_with(ENTRIES));
    let catalog = Catalog::from_po(&pot.replace("msgstr \"\"\n\n", "msgstr \"done\"\n\n")).unwrap();
    assert_eq!(catalog.get(None, "Hello %name%,\n  żółw"), Some("done"));
    assert_eq!(catalog.get(None, "Say \"hi\"\\"), Some("done"));
}

#[test]
fn a_fault_leaves_the_old_file() {
    let workspace = Workspace::new(&[("bad.twig", "\n{% trans %}"), ("a.pot", "old")]);
    workspace.run("extract bad.twig -o a.pot").fails(1, "bad.twig:2:");
    assert_eq!(std::fs::read_to_string(workspace.path("a.pot")).unwrap(), "old");
    workspace.run("extract absent").fails(2, "`absent` does not exist");
    workspace.run("extract").fails(2, "no templates");
}

#[test]
fn warns_of_two_plurals_for_one_message() {
    let page = "{% trans %}a{% plural n %}b{% endtrans %}\n{% trans %}a{% plural n %}c{% endtrans %}";
    let run = Workspace::new(&[("a.twig", page)]).run("extract a.twig");
    assert_eq!(run.stdout.matches("msgid_plural").count(), 1);
    run.fails(0, "a.twig:2:1");
}
