use crate::workspace::Workspace;

const COMMAND: &str = "render a.twig --data - --data-format yaml";

fn workspace() -> Workspace {
    Workspace::new(&[("templates/a.twig", "{{ a|json_encode|raw }}")])
}

#[test]
fn scalars_follow_the_core_schema() {
    let workspace = workspace();
    for (yaml, json) in [
        ("[0x1F, 0o17, +12, -0, 1e3, .5, -5., 18446744073709551615]", "[31,15,12,0,1000,0.5,-5,18446744073709551615]"),
        (
            "[2024_01_05, 0b11, -0x1, 0X1, 1_0.5, 1:30, 007]",
            r#"["2024_01_05","0b11","-0x1","0X1","1_0.5","1:30","007"]"#,
        ),
        ("[True, FALSE, tRue, no, ~, Null, '', inf, '1']", r#"[true,false,"tRue","no",null,null,"","inf","1"]"#),
        (
            "[!!str 1, !!int '03', ! 2, !own 2, !!binary aGk=, !!timestamp 2020-01-01]",
            r#"["1",3,"2",2,"hi","2020-01-01"]"#,
        ),
        ("{1.1: a, 1.10: b, 1.0: c, 1: d, 0x10: e}", r#"{"1.1":"a","1.10":"b","1.0":"c","1":"d","16":"e"}"#),
        ("{b: 1, <<: [{c: 1, b: 2}, {c: 2, d: 3}], '<<': 4}", r#"{"b":1,"<<":4,"c":1,"d":3}"#),
    ] {
        assert_eq!(workspace.run_with(COMMAND, &format!("a: {yaml}")).output(), json);
    }
}

#[test]
fn an_anchor_serves_any_number_of_times_up_to_a_size() {
    let workspace = workspace();
    let many = format!("port: &port {{n: 22}}\na:\n{}", "- {<<: *port}\n- *port\n".repeat(2000));
    assert_eq!(workspace.run_with(COMMAND, &many).output(), format!("[{}]", [r#"{"n":22}"#; 4000].join(",")));
    let doubling: String = (1..60).map(|n| format!("a{n}: &a{n} [*a{0}, *a{0}]\n", n - 1)).collect();
    workspace.run_with(COMMAND, &format!("a0: &a0 x\n{doubling}")).fails(2, "the aliases expand to more than 256 MiB");
}

#[test]
fn nothing_is_dropped_in_silence() {
    let workspace = workspace();
    for (yaml, message) in [
        ("é: 1\né: 2", "<stdin>:2:1: duplicate key `é`"),
        ("a: {1: x, '1': y}", "<stdin>:1:11: duplicate key `1`"),
        ("a: {1: x, true: y}", "<stdin>:1:11: duplicate key `1`"),
        ("a: {[1]: x}", "<stdin>:1:5: cannot use a sequence as a key"),
        ("a: 1\n---\na: 2", "<stdin>:2:1: this is not valid YAML: the file has a second document"),
        ("a: &a [*a]", "<stdin>:1:8: this alias is inside its own anchor"),
        ("a: {<<: 1}", "`<<` takes a mapping"),
        ("a: !!int x", "the value does not fit its tag"),
        (&"[".repeat(100_000), "this is not valid YAML"),
        (&"- ".repeat(200), "<stdin>:1:257: the data nests more than 128 levels deep"),
    ] {
        workspace.run_with(COMMAND, yaml).fails(2, message);
    }
}
