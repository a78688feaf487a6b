//! A derived page ends in an error where it would run out of stack.

use std::mem::ManuallyDrop;

use twig::{Environment, ErrorKind, Template, Value};

fn on_stack_of(kibibytes: usize, test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(kibibytes << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn an_endless_macro() {
    #[derive(Template)]
    #[template(source = "{% macro m(n) %}{{ '%5d'|format(n)|trim }}{{ _self.m(n + 1) }}{% endmacro %}{{ _self.m(n) }}")]
    struct Endless {
        n: i64,
    }

    for size in [256, 1024, 8192] {
        on_stack_of(size, || {
            let error = Endless { n: 0 }.render().unwrap_err();
            assert_eq!((error.kind(), error.line()), (ErrorKind::Runtime, Some(1)), "{error}");
        });
    }
}

macro_rules! chains {
    ($($test:ident: $source:literal,)+) => {$(
        #[test]
        fn $test() {
            #[derive(Template)]
            #[template(source = $source)]
            struct Link {
                next: Vec<Link>,
            }

            let longer = |next, _| Link { next: vec![next] };
            // Dropping a long chain would recurse too.
            let chain = move |length| ManuallyDrop::new((1..length).fold(Link { next: vec![] }, longer));
            on_stack_of(1024, move || {
                let error = chain(100_000).render().unwrap_err();
                assert!(error.message().contains("nested too deeply") && error.line() == Some(1), "{error}");
                assert_eq!(chain(50).render().unwrap(), ".".repeat(50));
            });
        }
    )+};
}

chains! {
    fields_that_are_printed: ".{% for link in next %}{{ link }}{% endfor %}",
    fields_that_are_filtered: ".{% for link in next %}{{ link|trim }}{% endfor %}",
    fields_that_are_included: ".{% for link in next %}{% include link %}{% endfor %}",
}

#[test]
fn a_render_while_the_thread_ends() {
    #[derive(Template)]
    #[template(source = "{{ include(template_from_string('{{ jobs|json_encode }}')) }}")]
    struct Report {
        jobs: Vec<Value>,
    }

    struct Farewell(std::sync::mpsc::Sender<String>);

    impl Farewell {
        fn report(&self) {
            let data = Value::mapping([("n", Value::from(vec![Value::from(7)]))]);
            let interpreted =
                Environment::new().inline("a.twig", "{{ random(n) }}{{ 'a' matches '/a/' }}").render(&data);
            self.0.send(Report { jobs: vec![1.into()] }.render().unwrap() + &interpreted.unwrap()).unwrap();
        }
    }

    impl Drop for Farewell {
        fn drop(&mut self) {
            self.report();
        }
    }

    thread_local!(static FAREWELL: std::cell::OnceCell<Farewell> = const { std::cell::OnceCell::new() });
    let (sender, pages) = std::sync::mpsc::channel();
    on_stack_of(2048, || FAREWELL.with(|farewell| farewell.get_or_init(|| Farewell(sender)).report()));
    assert_eq!(pages.iter().collect::<Vec<_>>(), ["[1]71", "[1]71"]);
}

#[test]
fn data_that_is_too_deep_to_pass() {
    #[derive(serde::Serialize)]
    struct Link {
        next: Vec<Link>,
    }

    #[derive(Template)]
    #[template(source = "{{ link|json_encode|length }}")]
    struct Page<'a> {
        link: &'a Link,
    }

    on_stack_of(1024, || {
        let link = ManuallyDrop::new((0..10_000).fold(Link { next: vec![] }, |next, _| Link { next: vec![next] }));
        let interpreted = Environment::new().inline("a.twig", "").render(&*link);
        for error in [Page { link: &link }.render().unwrap_err(), interpreted.unwrap_err()] {
            assert!(error.message().contains("512 levels"), "{error}");
        }
    });
}
