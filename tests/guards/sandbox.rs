//! The sandbox's budget, and the kinds of hole that PHP Twig has had.

use std::sync::atomic::{AtomicUsize, Ordering};

use twig::environment::{MemoryLoader, Policy};
use twig::{Environment, Error, ErrorKind, Object, Template, Value};

#[derive(Template)]
#[template(
    source = "{% for w in words %}{{ include('print.twig', sandboxed = true) }}{% endfor %}{% if inner %}{% include inner %}{% endif %}",
    config = "tests/guards/legacy.toml"
)]
struct Rows {
    words: Vec<&'static str>,
    inner: Option<Box<Rows>>,
}

fn rows(count: usize, inner: Option<Rows>) -> Rows {
    Rows { words: vec!["0123456789"; count], inner: inner.map(Box::new) }
}

#[test]
fn a_configuration_in_a_code_page_reaches_the_interpreter() {
    assert_eq!(Rows { words: vec!["<"], inner: None }.render().unwrap(), "\\u003C");
}

#[test]
fn a_derived_page_has_one_budget_for_each_render() {
    for _ in 0..3 {
        assert_eq!(rows(2, None).render().unwrap().len(), 20);
        assert_eq!(rows(3, None).render().unwrap_err().kind(), ErrorKind::Security);
        assert_eq!(rows(2, Some(rows(1, None))).render().unwrap_err().kind(), ErrorKind::Security);
    }
}

fn sandbox(policy: Policy, templates: &[(&str, &str)]) -> Environment {
    let mut env = Environment::new();
    env.set_loader(templates.iter().copied().collect::<MemoryLoader>());
    env.set_policy(policy);
    env
}

fn refusal(env: &Environment, text: &str) -> String {
    let error = env.inline("page.twig", text).sandboxed().render(&()).expect_err(text);
    assert!(error.kind() == ErrorKind::Security && error.line().is_some(), "{text}\n{error}");
    error.message().to_owned()
}

#[test]
fn compiling_patterns_is_charged_whether_it_is_still_to_do_or_not() {
    let unused = |count| (0..count).map(|n| format!("{{{{ false and '' matches '/a{n}/' }}}}")).collect::<String>();
    let library = format!("{{% block b %}}{}{{% endblock %}}", unused(10));
    let policy = Policy::new().tags(["include", "extends", "use", "block", "import"]).max_work(100_000);
    let env =
        sandbox(policy.functions(["template_from_string"]), &[("rules", &library), ("user", "{% use 'rules' %}")]);
    for _cached in [false, true] {
        for text in [
            "{% include 'rules' %}",
            "{% extends 'rules' %}",
            "{% import 'rules' as rules %}",
            "{% include 'user' %}",
            &format!("{{{{ template_from_string(\"{library}\") is null }}}}"),
            &unused(300),
        ] {
            assert!(refusal(&env, text).ends_with("steps of work"), "{text}");
        }
        env.render("user", &()).unwrap();
    }
    assert_eq!(env.inline("page.twig", &unused(10)).sandboxed().render(&()).unwrap(), "");
}

#[test]
fn trusted_code_leaves_most_patterns_of_a_string_to_the_sandbox() {
    let env = sandbox(Policy::new().max_work(10_000), &[]);
    let render = |text: String| {
        let page = env.inline("page.twig", "{{ include(template_from_string(text), sandboxed = true) }}");
        page.render_value(&Value::mapping([("text", text)])).map_err(|error| error.kind())
    };
    // Only compiling it shows the fault of this one.
    let faulty = r"{{ false and '' matches '/(a)\\2/' }}";
    let many: String = (0..60).map(|n| format!("{{{{ false and '' matches '/b{n}/' }}}}")).collect();
    assert!(render(faulty.to_owned()).is_err());
    assert_eq!(render(format!("{many}{faulty}")), Ok(String::new()));
    assert_eq!(render(format!("{many}{{{{ '' matches '/left until now/' }}}}")), Err(ErrorKind::Security));
}

#[test]
fn a_forbidden_use_tag_loads_nothing() {
    let env = sandbox(Policy::new(), &[("broken", "secret {{")]);
    for name in ["broken", "missing"] {
        assert_eq!(refusal(&env, &format!("{{% use '{name}' %}}")), "the sandbox does not allow the tag `use`");
    }
}

static RUNS: AtomicUsize = AtomicUsize::new(0);

/// Counts each time that it gives something away.
#[derive(Debug)]
struct Account;

impl Object for Account {
    fn attribute(&self, _: &str) -> Result<Option<Value>, Error> {
        RUNS.fetch_add(1, Ordering::Relaxed);
        Err(Error::runtime("secret"))
    }
}

#[test]
fn a_forbidden_getter_does_not_run() {
    let mut env = sandbox(Policy::new().filters(["column", "default", "map"]).functions(["attribute"]), &[]);
    env.add_global("a", Value::from_object(Account));
    for read in
        ["a.token", "a.token ?? 1", "a?.token", "a.token|default", "attribute(a, 'token')", "[a]|column('token')"]
    {
        assert_eq!(
            refusal(&env, &format!("{{{{ {read} }}}}")),
            "the sandbox does not allow the property `token` of `Account`"
        );
    }
    assert!(refusal(&env, "{{ ({token} = a) is null }}").contains("the property `token`"));
    assert_eq!(env.inline("page.twig", "{{ a.token is defined }}").sandboxed().render(&()).unwrap(), "");
    assert_eq!(RUNS.load(Ordering::Relaxed), 0);
}

/// Has a text, and may have items too.
#[derive(Debug)]
struct Secret(Option<Value>);

impl Object for Secret {
    fn text(&self) -> Option<String> {
        Some("hunter2".to_owned())
    }

    fn items(&self) -> Option<Value> {
        self.0.clone()
    }
}

#[test]
fn no_conversion_gives_away_the_text_of_an_object() {
    let filters = "join replace format json_encode url_encode split trim default date number_format e sort column slice \
                   first reverse striptags nl2br trans convert_encoding keys round batch";
    let functions =
        "range max constant enum block include source template_from_string attribute dump date random cycle";
    let policy = Policy::new().tags(["set", "for", "do", "deprecated", "extends", "import", "trans", "with", "if"]);
    let mut env =
        sandbox(policy.filters(filters.split_whitespace()).functions(functions.split(' ')), &[("hunter2", "hunter2")]);
    env.configure("debug = true").unwrap();
    let secret = Value::from_object(Secret(None));
    env.add_global("list", Value::from_object(Secret(Some(vec![secret.clone()].into()))));
    env.add_global("map", Value::from_object(Secret(Some(Value::mapping([("a", secret.clone())])))));
    env.add_global("s", secret);
    let expressions = "list; list|join; [1, 2]|join(s); 'a'|replace(map); {(s): 1}|keys|first; {hunter2: 1}[s]; \
        {hunter2: 1}.(s); attribute({hunter2: 1}, s); 'hunter2' in list; \
        s <=> 'i'; [s] == ['hunter2']; s matches '/h/'; 'a' matches s; s..'z'; s|json_encode; map|json_encode; \
        s|split('')|first; 'a'|split(s)|first; s|trim; 'h'|trim(s); s|default('a'); 0|date(s); date(s)|date; \
        1.5|number_format(1, s); s|e('js'); 'a'|e(s); s|slice(0, 1); s|first; s|reverse; s|striptags; s|nl2br; s|trans; \
        s|url_encode; s|convert_encoding('UTF-8', 'UTF-8'); max(s, 'a'); constant(s); block(s); block('a', s); \
        include(s); include([s]); source(s); include(template_from_string(s)); [{hunter2: 1}]|column(s)|first; \
        [{a: s}]|column('a', 'a')|keys|first; s + 1; s b-or 'a'; 1|round(0, s)";
    let tags = ["{% deprecated s %}", "{% extends s %}", "{% import s as m %}", "{% trans %}{{ s }}{% endtrans %}"];
    for text in
        expressions.split("; ").map(|expression| format!("{{{{ {expression} }}}}")).chain(tags.map(String::from))
    {
        let error = env.inline("page.twig", &text).sandboxed().render(&()).expect_err(&text);
        assert!(error.kind() != ErrorKind::Syntax && !error.message().contains("hunter"), "{text}\n{error}");
    }
    for text in
        ["dump(s, list)", "s starts with 'h'", "s ends with '2'", "'h' in s", "s in ['hunter2']", "map|url_encode"]
    {
        let shown = env.inline("page.twig", &format!("{{{{ {text} }}}}")).sandboxed().render(&()).unwrap_or_default();
        assert!(!shown.contains("hunter") && shown != "1", "{text}\n{shown}");
    }
}

#[test]
fn a_string_is_never_called_and_a_cached_template_is_checked_each_time() {
    let env = sandbox(Policy::new().filters(["map", "sort", "join"]), &[("loud", "{{ 'a'|upper }}")]);
    for text in ["{{ ['a']|map('upper')|join }}", "{{ ['a', 'b']|sort('max')|join }}", "{{ ['a'] has some 'upper' }}"] {
        assert!(env.inline("page.twig", text).sandboxed().render(&()).is_err(), "{text}");
    }
    for _ in 0..2 {
        assert_eq!(env.template("loud").sandboxed().render(&()).unwrap_err().kind(), ErrorKind::Security);
        assert_eq!(env.render("loud", &()).unwrap(), "A");
    }
}
