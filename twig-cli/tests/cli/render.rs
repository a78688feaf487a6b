use twig_core::load::Encoding;

use crate::workspace::Workspace;

const PAIRS: (&str, &str) = ("templates/pairs.twig", "{% for key, value in m %}{{ key }}={{ value }};{% endfor %}\n");
const PAIRS_OUTPUT: &str = "z=é&lt;;a=1.5;n=no;";
const DATA: [(&str, &str); 3] = [
    ("json", "{\n\"m\": {\"z\": \"é<\", \"a\": 1.5, \"n\": \"no\"}\n}\n"),
    ("yaml", "# a = b\nm:\n  z: é<\n  a: 1.5\n  n: no\n"),
    ("toml", "[m]\nz = 'é<'\na = 1.5\nn = 'no'\n"),
];

#[test]
fn every_format_keeps_the_order_of_keys() {
    let workspace = Workspace::new(&[PAIRS]);
    for (format, text) in DATA {
        workspace.write(&format!("data.{format}"), text);
        assert_eq!(workspace.run(&format!("render pairs.twig --data data.{format}")).output(), PAIRS_OUTPUT);
        assert_eq!(workspace.run_with("render pairs.twig --data -", text).output(), PAIRS_OUTPUT);
    }
    let flow = workspace.run_with("render pairs.twig --data - --data-format yaml", "{m: {code: 01234}}");
    assert_eq!(flow.output(), "code=01234;");
}

#[test]
fn files_read_the_same_however_they_were_saved() {
    let workspace = Workspace::new(&[]);
    for (encoding, line_end) in
        [(Encoding::Utf8WithMark, "\r\n"), (Encoding::Utf16Le, "\r\n"), (Encoding::Utf16Be, "\r")]
    {
        let save = |name: &str, text: &str| workspace.write(name, encoding.encode(&text.replace('\n', line_end)));
        save("twig.toml", "debug = false\ndirs = ['mes modèles']\n");
        save("mes modèles/pairs.twig", PAIRS.1);
        for (format, text) in DATA {
            save(&format!("data.{format}"), text);
            assert_eq!(workspace.run(&format!("render pairs.twig --data data.{format}")).output(), PAIRS_OUTPUT);
        }
    }
}

#[test]
fn a_code_page_needs_charset() {
    let workspace = Workspace::new(&[]);
    workspace.write("templates/a.twig", b"caf\xe9 {{ x }}");
    workspace.write("data.yaml", b"x: \x80");
    workspace.run("render a.twig").fails(1, "a.twig:1:4: the file is not UTF-8");
    workspace.run("render a.twig --data data.yaml").fails(2, "data.yaml:1:4: the file is not UTF-8");
    workspace.write("twig.toml", b"# r\xe9glages\ncharset = 'windows-1252'");
    assert_eq!(workspace.run("render a.twig --data data.yaml").output(), "café €");
}

#[test]
fn bad_data_is_a_located_misuse() {
    let workspace = Workspace::new(&[PAIRS]);
    let cases = [
        ("{\"é\": 1,\n \"é2\": }", "<stdin>:2:8: this is not valid JSON"),
        ("{\"a\": NaN}", "JSON has no NaN"),
        ("{\n// note\n}", "JSON has no comments"),
        ("```yaml\na: 1\n```", "remove the Markdown fence"),
        ("a:\u{a0}1\nb: 2", "no-break space"),
        ("{“a”: 1}", "curly quote"),
        ("a: 1\nb: [\"é\", }", "<stdin>:2:4: this is not valid YAML"),
        ("a = 1\nb = ?", "<stdin>:2:5: this is not valid TOML"),
        ("[1, 2]", "<stdin>:1:1: the data must map the names of variables to values"),
        (&"{\"a\":".repeat(100_000), "this is not valid JSON"),
    ];
    for (text, message) in cases {
        workspace.run_with("render pairs.twig --data -", text).fails(2, message);
    }
    workspace.run("render pairs.twig --data - --data-format json").fails(2, "the file is empty");
    workspace.run("render pairs.twig --data none.json").fails(2, "cannot read `none.json`");
}

#[test]
fn a_templates_fault_exits_with_1_and_a_settings_with_2() {
    let workspace = Workspace::new(&[("templates/page.twig", "a\n{{ 1 / 0 }}"), ("bad.toml", "dir = 'x'")]);
    let run = workspace.run("render page.twig");
    assert!(run.stdout.is_empty() && !run.stderr.contains('\x1b'), "{run:?}");
    run.fails(1, "error: page.twig:2:");
    workspace.run("render pgae.twig").fails(1, "did you mean `page.twig`?");
    workspace.run("render page.twig --config bad.toml").fails(2, "bad.toml:1:1: unknown key `dir`");
    workspace.run("render page.twig --dir nowhere").fails(2, "`nowhere` is not a folder");
}

#[test]
fn a_template_is_found_by_name_or_by_path_but_only_in_the_folders() {
    let files = [("twig.toml", ""), ("templates/a/x.twig", "x"), ("theme/a/x.twig", "theme"), ("loose.twig", "")];
    let workspace = Workspace::new(&files);
    assert_eq!(workspace.run("render templates/a/x.twig").output(), "x");
    assert_eq!(workspace.run("render a/x.twig --dir theme").output(), "theme");
    workspace.run("render templates/a/x.twig --dir theme").fails(2, "is hidden by");
    workspace.run("render loose.twig").fails(1, "add `--dir .`");
    workspace.run("render ../loose.twig").fails(1, "leads outside the template folders");
    let below = workspace.command("render x.twig").current_dir(workspace.path("templates/a")).output().unwrap();
    assert_eq!(below.stdout, b"x");
}

#[test]
fn block_sandbox_and_profile() {
    let page = "<{% block row %}{{ 'a'|upper }}{% endblock %}>";
    let policy = "[sandbox]\ntags = ['block']\nfilters = ['upper']";
    let workspace = Workspace::new(&[("templates/page.twig", page), ("open.toml", policy)]);
    assert_eq!(workspace.run("render page.twig --block row").output(), "A");
    workspace.run("render page.twig --sandbox").fails(1, "page.twig:1:");
    assert_eq!(workspace.run("render page.twig --sandbox --config open.toml").output(), "<A>");

    let times = workspace.run("profile page.twig").output();
    assert!(times.contains("row") && !times.contains("<A>"), "{times}");
    assert_eq!(workspace.run("profile page.twig --html times.html").output(), "");
    assert!(std::fs::read_to_string(workspace.path("times.html")).unwrap().contains("row"));
}

#[test]
fn a_closed_pipe_ends_a_huge_page_quietly() {
    let workspace = Workspace::new(&[("templates/a.twig", "{% for n in 1..9999999999 %}{{ n }}{% endfor %}")]);
    let mut child = workspace.command("render a.twig").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn locale_chooses_a_catalog() {
    let catalog =
        "msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=UTF-8\\n\"\n\nmsgid \"Yes\"\nmsgstr \"Tak\"\n";
    let workspace =
        Workspace::new(&[("templates/a.twig", "{{ 'Yes'|trans }}"), ("po/pl/LC_MESSAGES/messages.po", catalog)]);
    workspace.run("render a.twig --locale pl").fails(0, "warning: `--locale` has no catalogs");
    workspace.write("twig.toml", "i18n.dir = 'po'");
    assert_eq!(workspace.run("render a.twig --locale pl").output(), "Tak");
    assert_eq!(workspace.run("render a.twig").output(), "Yes");
}
