use crate::workspace::Workspace;

#[test]
fn misuse_exits_with_2_and_help_with_0() {
    let workspace = Workspace::new(&[]);
    workspace.run("").fails(2, "Usage: twig");
    workspace.run("completion bash").fails(2, "'completions'");
    let help = workspace.run("--help").output();
    assert!(help.contains("Exit status") && !help.contains('\x1b'), "{help}");
}

#[test]
fn completions_know_the_subcommands() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(Workspace::new(&[]).run(&format!("completions {shell}")).output().contains("completions"));
    }
}

#[test]
fn a_closed_pipe_ends_quietly_and_a_check_keeps_its_verdict() {
    let workspace = Workspace::new(&[("templates/a.twig", "{{1}}"), ("b.twig", "{{")]);
    let printing = ["--help", "completions bash", "tokens a.twig", "tree a.twig", "profile a.twig", "extract"];
    let checks = ["lint --format json b.twig", "lint b.twig", "fmt --check templates"];
    for (line, status) in printing.map(|line| (line, 0)).into_iter().chain(checks.map(|line| (line, 1))) {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = workspace.command(line).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(status), Vec::new()), "{line}");
    }
}
