//! Each built-in, with a value in each of its places. A new one is tried as soon as it is in the table.

use std::collections::HashSet;

use twig::environment::Policy;
use twig::{Environment, Object, Value};
use twig_core::vocabulary::{Builtin, Kind, Spec};

/// The ways in which `v` is passed.
const WRAPPED: [&str; 4] = ["v", "[v, v]", "{a: v}", "[{a: v}]"];

/// What the other arguments are.
const FILLERS: [&str; 6] = ["'a'", "'%s'", "1", "['a', 'b']", "{a: 1}", "(x) => v"];

fn call(spec: &Spec, arguments: &[&str]) -> Option<String> {
    let (name, (first, rest)) = (spec.name, arguments.split_first()?);
    let rest = rest.join(", ");
    Some(match spec.kind {
        Kind::Filter => format!("({first})|{name}({rest})"),
        Kind::Function => format!("{name}({})", arguments.join(", ")),
        Kind::Test => format!("({first}) is {name}({rest})"),
        Kind::Operator if rest.is_empty() => format!("{name}({first})"),
        Kind::Operator => format!("({first}) {name} {rest}"),
        Kind::Tag => return None,
    })
}

/// Prints of every built-in but those of `except`.
fn prints(except: &[Builtin]) -> Vec<String> {
    let mut all = Vec::new();
    for spec in Builtin::ALL.iter().filter(|builtin| !except.contains(builtin)).map(|builtin| builtin.spec()) {
        let required = spec.parameters.iter().filter(|(_, default)| default.is_none()).count();
        for place in 0..spec.parameters.len() + usize::from(spec.variadic) {
            for (wrapped, filler) in WRAPPED.iter().flat_map(|wrapped| FILLERS.map(|filler| (*wrapped, filler))) {
                let other = |at: usize| spec.parameters[at].1.filter(|_| at > 1).unwrap_or(filler);
                let arguments: Vec<_> =
                    (0..required.max(place + 1)).map(|at| if at == place { wrapped } else { other(at) }).collect();
                all.extend(call(spec, &arguments).map(|call| format!("{{{{ {call} }}}}")));
            }
        }
    }
    all.sort();
    all.dedup();
    all
}

fn environment(v: Value) -> Environment {
    let names = || Builtin::ALL.iter().map(|builtin| builtin.spec().name);
    let mut env = Environment::new();
    env.configure("debug = true\nmarkdown.untrusted = true").unwrap();
    env.set_policy(Policy::new().filters(names()).functions(names()).max_work(50_000));
    env.add_global("v", v);
    env
}

#[test]
fn none_turns_data_into_markup() {
    let (env, mut shown) = (environment("<x onclick=\"y\">".into()), 0);
    for print in prints(&[Builtin::Raw]) {
        for (name, dangers) in [("page.html", &["<x", "\"y"][..]), ("page.js", &["<x", "\"", "'"])] {
            let page = env.inline(name, &print).render(&()).unwrap_or_default();
            assert!(!dangers.iter().any(|danger| page.contains(danger)), "{name}: {print} gives {page}");
            shown += usize::from(page.contains("onclick"));
        }
    }
    assert!(shown > 100, "{shown}");
}

#[test]
fn none_depends_on_what_the_sandbox_forbids() {
    #[derive(Debug)]
    struct Secret(&'static str);

    impl Object for Secret {
        fn attribute(&self, name: &str) -> Result<Option<Value>, twig::Error> {
            panic!("the getter of `{name}` has run")
        }

        fn text(&self) -> Option<String> {
            Some(self.0.to_owned())
        }
    }

    let environments = ["a", "", "1"].map(|text| environment(Value::from_object(Secret(text))));
    for print in prints(&[Builtin::Random, Builtin::Shuffle]) {
        let outcome = |env: &Environment| format!("{:?}", env.inline("page.html", &print).sandboxed().render(&()));
        assert_eq!(environments.each_ref().map(outcome).into_iter().collect::<HashSet<_>>().len(), 1, "{print}");
    }
}

#[test]
fn none_follows_an_object_that_contains_itself_without_end() {
    #[derive(Debug)]
    struct Endless;

    impl Object for Endless {
        fn items(&self) -> Option<Value> {
            Some(Value::mapping([("a", Value::from_object(Endless))]))
        }
    }

    let try_all = || {
        let env = environment(Value::from_object(Endless));
        let errors = prints(&[]).into_iter().filter_map(|print| env.inline("page.html", &print).render(&()).err());
        errors.filter(|error| error.message().contains("deep")).count()
    };
    assert!(std::thread::Builder::new().stack_size(1 << 20).spawn(try_all).unwrap().join().unwrap() > 0);
}
