//! The four pages, in each engine.

use std::fmt::Display;

use chrono::{DateTime, Utc};
use serde::Serialize;

use crate::data::{self, Category, Comment, Customer, League, Product, Shop, Team, Thread};

/// A way to get a page, in the order of [`Workload::jobs`].
#[derive(Clone, Copy, PartialEq)]
pub enum Engine {
    #[allow(dead_code, reason = "it is only listed")]
    Copy,
    Twig,
    Sailfish,
    Askama,
    TwigFormat,
    AskamaFormat,
    Interpreter,
    Minijinja,
}

impl Engine {
    pub const NAMES: [&str; 8] = [
        "copying the output",
        "twig-rs",
        "sailfish",
        "askama",
        "twig-rs `format!`",
        "askama `format!`",
        "twig-rs interpreter",
        "minijinja",
    ];
}

pub struct Workload {
    pub name: &'static str,
    /// The most of sailfish's time that `render` should take.
    pub goal: f64,
    pub jobs: [Box<dyn Fn() -> String>; 8],
}

/// Declares a page's struct for each compiled engine, and a function that makes its jobs from the data.
macro_rules! page {
    ($module:ident($data:ty) { $($field:ident: $type:ty),* }, $twig:tt, $sailfish:tt, $askama:tt, $jinja:tt) => {
        pub mod $module {
            use super::*;

            #[derive(twig::Template)]
            #[template(path = $twig)]
            pub struct Twig<'a> { $($field: &'a $type),* }

            #[derive(sailfish::Template)]
            #[template(path = $sailfish)]
            struct Sailfish<'a> { $($field: &'a $type),* }

            #[derive(askama::Template)]
            #[template(path = $askama)]
            struct Askama<'a> { $($field: &'a $type),* }

            pub fn twig(data: &$data) -> Twig<'_> {
                Twig { $($field: &data.$field),* }
            }

            pub(super) fn jobs(data: $data) -> [Box<dyn Fn() -> String>; 8] {
                let data = &*Box::leak(Box::new(data));
                let sailfish = Sailfish { $($field: &data.$field),* };
                let askama = || Askama { $($field: &data.$field),* };
                let (page, peer) = (twig(data), askama());
                let output = twig(data).to_string();
                [
                    Box::new(move || output.clone()),
                    Box::new(move || twig::Template::render(&page).unwrap()),
                    Box::new(move || sailfish::Template::render(&sailfish).unwrap()),
                    Box::new(move || askama::Template::render(&peer).unwrap()),
                    formatted(twig(data)),
                    formatted(askama()),
                    interpreted($twig, data),
                    minijinja($jinja, data),
                ]
            }
        }
    };
}

page!(table(data::Table) { rows: [Vec<usize>] }, "table.html", "sailfish/table.stpl", "table.html", "table.html");
page!(league(League) { year: u16, teams: [Team] }, "league.html", "sailfish/league.stpl", "league.html", "league.html");
page!(thread(Thread) { comments: [Comment] }, "thread.html", "sailfish/thread.stpl", "thread.html", "thread.html");
page!(
    shop(Shop) { title: str, customer: Option<Customer>, categories: [Category], products: [Product] },
    "twig/page.html",
    "sailfish/page.stpl",
    "askama/page.html",
    "jinja/page.html"
);

pub fn all() -> [Workload; 4] {
    [
        Workload { name: "100×100 table", goal: 0.65, jobs: table::jobs(data::table(100)) },
        Workload { name: "small page", goal: 1.0, jobs: league::jobs(data::league()) },
        Workload { name: "100 comments", goal: 0.7, jobs: thread::jobs(data::thread(100)) },
        Workload { name: "shop page", goal: 0.7, jobs: shop::jobs(data::shop(24)) },
    ]
}

const TEMPLATES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/templates");

fn formatted(page: impl Display + 'static) -> Box<dyn Fn() -> String> {
    Box::new(move || format!("{page}"))
}

/// Both interpreters parse once, and are given the data through `Serialize` on each call.
pub fn interpreted<'a>(name: &'a str, data: &'a impl Serialize) -> Box<dyn Fn() -> String + 'a> {
    let mut environment = twig::Environment::new();
    environment.configure(&format!("dirs = '{TEMPLATES}'")).unwrap();
    Box::new(move || environment.render(name, data).unwrap())
}

fn minijinja(name: &'static str, data: &'static impl Serialize) -> Box<dyn Fn() -> String> {
    let mut environment = minijinja::Environment::new();
    environment.set_loader(|name| Ok(std::fs::read_to_string(format!("{TEMPLATES}/{name}")).ok()));
    environment.add_filter("date", |date: &str, format: &str| {
        date.parse::<DateTime<Utc>>().map(|date| date.format(format).to_string()).unwrap_or_default()
    });
    Box::new(move || environment.get_template(name).unwrap().render(minijinja::value::Serde(data)).unwrap())
}
