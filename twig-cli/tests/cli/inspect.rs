use crate::workspace::Workspace;

#[test]
fn tokens_have_places_and_kinds() {
    let expected = r#"1:1     Text               "é"
1:3     PrintStart         "{{-"
2:1     Name               "a"
2:2     Symbol             "|"
2:3     Name               "e"
2:5     PrintEnd           "}}"
2:7     End                ""
"#;
    assert_eq!(Workspace::new(&[("templates/a.twig", "é {{-\na|e }}")]).run("tokens a.twig").output(), expected);
}

#[test]
fn the_tree_is_an_outline() {
    let workspace =
        Workspace::new(&[("a.twig", "{% for v in 1..3 %}{{ v|round(precision = 2) }}{% endfor %}"), ("b.twig", "{{")]);
    let expected = "\
For v @1:1
  Binary .. @1:13
    Int 1 @1:13
    Int 3 @1:16
  Body
    Print @1:20
      Filter round @1:23
        Variable v @1:23
        precision:
          Int 2 @1:43
  Body
";
    assert_eq!(workspace.run("tree a.twig").output(), expected);
    assert!(!workspace.run("tree --no-places a.twig").output().contains('@'));
    workspace.run("tree b.twig").fails(1, "b.twig:1:1");
}
