//! Builds small projects with Cargo, and edits their files between builds and while they run.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A workspace whose one member depends on twig-rs under another name.
struct Project {
    member: PathBuf,
    name: &'static str,
}

impl Project {
    fn new(name: &'static str, feature: &str, main: &str) -> Self {
        let (root, checkout) = (scratch().join(format!("{name} é")), Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
        if root.exists() {
            fs::remove_dir_all(&root).unwrap();
        }
        let project = Self { member: root.join("member"), name };
        // With `i18n` in all of them, they share one build of the larger crates.
        let dependency = format!(
            "{{ package = 'twig-rs', path = {:?}, features = ['{feature}', 'i18n'] }}",
            checkout.to_str().unwrap()
        );
        project.write(
            "Cargo.toml",
            format!("[package]\nname = '{name}'\nedition = '2021'\n[dependencies]\nviews = {dependency}"),
        );
        project
            .write("../Cargo.toml", "[workspace]\nmembers = ['member']\nresolver = '3'\n[profile.dev]\ndebug = false");
        project.write("../Cargo.lock", fs::read(checkout.join("Cargo.lock")).unwrap());
        project.write("src/main.rs", format!("#![deny(warnings)]\nuse views::Template;\n{main}"));
        project
    }

    fn write(&self, file: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(&self.member).unwrap();
        fs::create_dir_all(self.member.join(file).parent().unwrap()).unwrap();
        fs::write(self.member.join(file), contents).unwrap();
    }

    /// Builds from outside the project, and gives the command that runs the program.
    fn build(&self, options: &[&str]) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--offline", "--manifest-path"]).arg(self.member.join("Cargo.toml")).args(options);
        let output = cargo.env("CARGO_TARGET_DIR", scratch().join("target")).current_dir(scratch()).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        Command::new(scratch().join("target/debug").join(self.name))
    }
}

fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("projects")
}

fn printed(mut program: Command) -> String {
    String::from_utf8(program.output().unwrap().stdout).unwrap()
}

#[test]
fn editing_any_file_rebuilds_the_page() {
    let main = r#"#[derive(Template)] #[template(path = "pâge one.twig")] struct Page { n: f32 }
                  fn main() { print!("{}", Page { n: 1234.5 }) }"#;
    let project = Project::new("rebuilt", "reload", main);
    // Without debug assertions, as in a release build, nothing is read at run time.
    let build = || project.build(&["--config", "profile.dev.package.rebuilt.debug-assertions = false"]);
    project.write("twig.toml", "");
    project.write(
        "templates/pâge one.twig",
        "{% extends 'base.twig' %}{% block a %}{% include 'part.twig' %}{% endblock %}",
    );
    project.write("templates/base.twig", "<{% block a %}{% endblock %}>");
    project.write("templates/part.twig", "{{ n|number_format }}");
    assert_eq!(printed(build()), "<1,235>");

    let before_the_edit = build();
    project.write("templates/base.twig", "\u{feff}[\r\n{% block a %}{% endblock %}\r\n]");
    assert_eq!(printed(before_the_edit), "<1,235>");
    assert_eq!(printed(build()), "[\n1,235]");

    let utf16: Vec<u8> = "\u{feff}é{{ n|number_format }}".encode_utf16().flat_map(u16::to_le_bytes).collect();
    project.write("templates/part.twig", utf16);
    assert_eq!(printed(build()), "[\né1,235]");

    project.write("twig.toml", "\u{feff}number_format = [1, ',', ' ']\r\n");
    assert_eq!(printed(build()), "[\né1 234,5]");
}

/// A page for each way that a new file can matter.
const AWAITING: &str = r#"
    macro_rules! pages {
        ($($page:ident $source:literal $($glob:literal)?,)+) => {
            $(#[derive(Template)]
              #[template(source = $source, dirs = ["theme", "templates"], i18n(dir = "po"), dynamic = [$($glob)?])]
              struct $page { #[template(locale)] name: &'static str })+
            fn main() {
                let shown = |page: Result<String, views::Error>| page.unwrap_or_else(|e| e.message().to_owned());
                $(println!("{}", shown($page { name: "de" }.render()));)+
            }
        };
    }
    pages! {
        Shadowed "{% include 'logo.twig' %}",
        Optional "{% include 'banner.twig' ignore missing %}",
        Computed "{% extends ['flags/' ~ name ~ '.twig', 'none.twig'] %}",
        Quoted "{{ source('flags/' ~ name ~ '.twig', true) }}",
        Late "{% include 'flags/' ~ name ~ '.twig' ignore missing %}" "flags/*",
        Translated "{% trans 'Save' %} {{ 0.5|number_format }}",
    }"#;

const NEW_FILES: [(&str, &str); 5] = [
    ("theme/logo.twig", "theme"),
    ("templates/banner.twig", "sale"),
    ("templates/flags/de.twig", "flag"),
    ("po/de.po", "msgid \"Save\"\nmsgstr \"Sichern\""),
    ("twig.toml", "number_format = [1, ',', '']"),
];

fn awaiting() -> Project {
    let project = Project::new("awaiting", "interpreter", AWAITING);
    for (file, text) in [("templates/logo.twig", "logo"), ("templates/none.twig", "none"), ("po/pl.po", "")] {
        project.write(file, text);
    }
    project
}

#[test]
fn a_debug_build_tells_of_a_new_file_and_a_build_script_rebuilds() {
    let project = awaiting();
    let root = project.member.join("");
    let pages = || {
        let text = printed(project.build(&[])).replace(root.to_str().unwrap(), "").replace('\\', "/");
        text.replace(" was added after this program was built", "").replace('\n', "|")
    };
    assert_eq!(pages(), "logo||none|||Save 1|");
    project.write("templates/flags/fr.twig", "unused");
    NEW_FILES[..3].iter().for_each(|(file, text)| project.write(file, text));
    let flag = "`templates/flags/de.twig`";
    assert_eq!(pages(), format!("`theme/logo.twig`|`templates/banner.twig`|{flag}|{flag}|flag|Save 1|"));
    project.write(NEW_FILES[3].0, NEW_FILES[3].1);
    assert!(pages().ends_with("|`po/de.po`|"));
    project.write(NEW_FILES[4].0, NEW_FILES[4].1);
    assert_eq!(pages(), "`twig.toml`|".repeat(6));

    let project = awaiting();
    let helper = Path::new(env!("CARGO_MANIFEST_DIR")).join("../twig-build");
    let manifest = fs::read_to_string(project.member.join("Cargo.toml")).unwrap();
    project.write("Cargo.toml", format!("{manifest}\n[build-dependencies]\ntwig-rs-build.path = {helper:?}"));
    project.write("build.rs", r#"fn main() { twig_build::watch_also(["theme", "po"]) }"#);
    assert_eq!(pages(), "logo||none|||Save 1|");
    NEW_FILES.iter().for_each(|(file, text)| project.write(file, text));
    assert_eq!(pages(), "theme|sale|flag|flag|flag|Sichern 0,5|");
    // Now each path exists, so Cargo watches only those.
    project.write("theme/banner.twig", "closed");
    assert_eq!(pages(), "theme|closed|flag|flag|flag|Sichern 0,5|");
}

#[test]
fn a_debug_build_reloads() {
    let main = r#"
        struct User { name: &'static str }
        fn twice(text: &str, glue: Option<char>) -> String { format!("{text}{}{text}", glue.unwrap_or('-')) }
        const SITE: &str = "S";
        #[derive(Template)]
        #[template(path = "page.twig", filters(twice = twice), globals(site = SITE))]
        struct Page { user: User, tags: Vec<u8>, badge: Badge, entry: Option<Entry> }
        #[derive(serde::Serialize)]
        enum Entry { #[serde(rename = "memo")] Note(u8) }
        #[derive(Template)]
        #[template(source = "<i>")]
        struct Badge;
        fn main() {
            for _ in std::io::stdin().lines() {
                println!("{}", Page { user: User { name: "<" }, tags: vec![1, 2], badge: Badge, entry: Some(Entry::Note(7)) }.render().unwrap_or_else(|e| e.to_string()).replace('\n', " "));
            }
        }"#;
    let project = Project::new("reloaded", "reload", main);
    let manifest = fs::read_to_string(project.member.join("Cargo.toml")).unwrap();
    project.write("Cargo.toml", format!("{manifest}\nserde = {{ version = '1', features = ['derive'] }}"));
    let page = |block: &str| format!("{{% extends 'base.twig' %}}{{% block a %}}{block}{{% endblock %}}");
    project.write("templates/page.twig", page("{{ user.name }}{% for t in tags %}{% endfor %}"));
    project.write("templates/base.twig", "<{% block a %}{% endblock %}>");

    let mut program = project.build(&[]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) =
        (program.stdin.take().unwrap(), BufReader::new(program.stdout.take().unwrap()).lines());
    let mut after = |file: &str, text: &str| {
        project.write(&format!("templates/{file}"), text);
        writeln!(input).unwrap();
        output.next().unwrap().unwrap()
    };

    // `User` has no `Serialize`, so these can only come from the compiled code.
    assert_eq!(after("base.twig", "{# new #}[{% block a %}{% endblock -%} ]"), "[&lt;]");
    assert_eq!(after("page.twig", &page("Hi {{user.name}}{% for t in tags %}!{% endfor %}")), "[Hi &lt;!!]");

    assert_eq!(after("page.twig", &page("{{ tags|join|twice('+') }}{{ site }}")), "[12+12S]");
    let matching = page("{% match entry %}{% when Note(n) %}{{ n }}{% else %}-{% endmatch %}{{ entry == 'memo' }}");
    assert_eq!(after("page.twig", &matching), "[71]");
    for lacking in ["{{ user.name|upper }}", "{{ other }}", "{{ 1|thrice }}"] {
        let message = after("page.twig", &page(lacking));
        assert!(message.starts_with("page.twig:1:") && message.contains("rebuild"), "{message}");
    }
    assert_eq!(
        after("page.twig", &page("{{ badge }}{% autoescape 'js' %}{{ badge }}{% endautoescape %}")),
        r"[<i>\u003Ci\u003E]"
    );
    assert!(after("page.twig", &page("\n{{ 1 + }}")).starts_with("page.twig:2:8"));
    assert_eq!(after("page.twig", &page("{{ user.name }}{% for t in tags %}.{% endfor %}")), "[&lt;..]");
    drop(input);
    assert!(program.wait().unwrap().success());
}

#[test]
fn reloading_follows_files_as_they_come_and_go() {
    let main = r#"
        #[derive(Template)]
        #[template(path = "page.twig", dirs = ["theme", "templates"])]
        struct Page;
        fn main() {
            std::env::set_current_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
            for (file, text) in [
                ("templates/new.twig", "new"), ("templates/new.twig", ""), ("theme/old.twig", "theme"),
                ("theme/old.twig", ""), ("templates/old.twig", ""), ("templates/old.twig", "{% if %}"),
                ("templates/page.twig", "plain"), ("templates/page.twig", ""),
            ] {
                if text.is_empty() { std::fs::remove_file(file) } else { std::fs::write(file, text) }.unwrap();
                print!("{}|", Page.render().unwrap_or_else(|error| format!("{:?}", error.kind())));
            }
        }"#;
    let project = Project::new("followed", "reload", main);
    project.write(
        "templates/page.twig",
        "{% include 'old.twig' ignore missing %},{% include 'new.twig' ignore missing %}",
    );
    project.write("templates/old.twig", "old");
    project.write("theme/other.twig", "");
    assert_eq!(printed(project.build(&[])), "old,new|old,|theme,|old,|,|Syntax|plain|Loader|");
}

#[test]
fn an_edit_that_moves_a_value_is_escaped_anew() {
    let main = r#"
        struct Opaque { n: u8 }
        #[derive(Template)]
        #[template(path = "page.twig", autoescape = "contextual")]
        struct Page { x: &'static str }
        #[derive(Template)]
        #[template(path = "opaque.twig", autoescape = "contextual")]
        struct Compiled { x: &'static str, opaque: Opaque }
        fn main() {
            for line in std::io::stdin().lines() {
                let page = match &*line.unwrap() {
                    "page.twig" => Page { x: "'" }.render(),
                    _ => Compiled { x: "'", opaque: Opaque { n: 1 } }.render(),
                };
                println!("{}", page.unwrap_or_else(|e| e.to_string()).replace('\n', " "));
            }
        }"#;
    let project = Project::new("moved", "reload", main);
    project.write("templates/x.twig", "{{ x }}");
    project.write("templates/page.twig", "<p>{% include 'x.twig' %}</p>");
    project.write("templates/opaque.twig", "<script>f({% include 'x.twig' %}, {{ opaque.n }})</script>");

    let mut program = project.build(&[]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) =
        (program.stdin.take().unwrap(), BufReader::new(program.stdout.take().unwrap()).lines());
    let mut after = |file: &str, text: &str| {
        project.write(&format!("templates/{file}"), text);
        writeln!(input, "{file}").unwrap();
        output.next().unwrap().unwrap()
    };

    assert_eq!(after("page.twig", "<a href=?{% include 'x.twig' %}>"), "<a href=?&#x25;27>");
    assert_eq!(after("page.twig", "<script>{% include 'x.twig' %}</script>"), r#"<script>"\u0027"</script>"#);
    assert!(after("page.twig", "<script>// {% include 'x.twig' %}").starts_with("x.twig:1:4"));
    assert_eq!(after("page.twig", "<b>{% include 'x.twig' %}</b>"), "<b>&#039;</b>");
    // `Opaque` has no `Serialize`, so this can only come from the compiled code.
    let edited = after("opaque.twig", "<hr><script>g({% include 'x.twig' %}, {{ opaque.n }})</script>");
    assert_eq!(edited, r#"<hr><script>g("\u0027", 1)</script>"#);
    drop(input);
    assert!(program.wait().unwrap().success());
}

#[test]
fn the_symfony_port_in_the_manual_runs_and_reloads() {
    let manual = include_str!("../../docs/from-php-twig.md");
    let block = |heading: &str| {
        let (_, rest) = manual.split_once(&format!("\n{heading}:\n\n```")).unwrap();
        rest.split_once('\n').unwrap().1.split_once("```").unwrap().0
    };
    let project = Project::new("blog", "", "");
    for file in ["templates/post.html.twig", "twig.toml", "src/main.rs"] {
        project.write(file, block(&format!("`{file}`")));
    }
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let dependency = format!("twig-rs = {{ path = {:?}, features = ['reload'] }}", checkout.to_str().unwrap());
    project.write("Cargo.toml", block("`Cargo.toml`").replace("twig-rs.path = \"../twig-rs\"", &dependency));
    assert_eq!(printed(project.build(&[])), block("`cargo run` prints"));

    // `App` has no `Serialize`, and reaches the functions all the same.
    let program = project.build(&[]);
    project.write(
        "templates/post.html.twig",
        "{% macro m(app) %}{{ 'menu.hello'|trans({'%name%': app}) }} {{ path('login', {to: 1}) }}{% endmacro %}\
         {{ is_granted('ROLE_USER') ? _self.m('Bo') : ' nobody' }}",
    );
    assert_eq!(printed(program), "Bonjour Bo /fr/login?to=1 nobody");
}
