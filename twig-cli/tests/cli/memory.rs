//! A value that does not fit in memory is a located error.

use std::process::Command;

use crate::workspace::Workspace;

#[test]
fn under_a_cap_on_memory() {
    let start =
        "{% set s = 'ab' %}{% for _ in 1..18 %}{% set s = s ~ s %}{% endfor %}{% set r, kept = 1..100000, [] %}";
    let values =
        "s ~ turn; s|split('b'); s|split('', 2); r|batch(1); r|merge({a: 1}); {a: 1, ...r}; r|reverse(true); r|keys";
    for value in values.split("; ") {
        let page = format!("{start}\n{{% for turn in 1..999 %}}{{% set kept = [...kept, {value}] %}}{{% endfor %}}");
        let workspace = Workspace::new(&[("templates/page.twig", &page)]);
        let script = "ulimit -v 250000; exec \"$0\" render page.twig";
        let mut command = Command::new("sh");
        let output = command.args(["-c", script, env!("CARGO_BIN_EXE_twig")]).current_dir(workspace.path("")).output();
        let message = String::from_utf8(output.unwrap().stderr).unwrap();
        assert!(message.contains("page.twig:2:") && message.contains("not enough memory"), "{value}: {message}");
    }
}
