//! Each interpreter parses its templates once, and is given the data through `Serialize` on each call.

use std::sync::LazyLock;

use chrono::{DateTime, Utc};
use serde::Serialize;

use super::Pages;
use crate::formats;

const TEMPLATES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/templates");

macro_rules! named {
    ($render:ident, $forum:literal, $shop:literal) => {
        Pages {
            forum: |data| $render($forum, data),
            shop: |data| $render($shop, data),
            table: |data| $render("table.html", data),
            league: |data| $render("league.html", data),
            thread: |data| $render("thread.html", data),
        }
    };
}

pub const TWIG: Pages = named!(twig, "twig/forum.html", "twig/page.html");
pub const MINIJINJA: Pages = named!(minijinja, "jinja/forum.html", "jinja/page.html");
pub const TERA: Pages = named!(tera, "jinja/forum.html", "tera/page.html");

pub fn twig(name: &str, data: &impl Serialize) -> String {
    static ENVIRONMENT: LazyLock<twig::Environment> = LazyLock::new(|| {
        let mut environment = twig::Environment::new();
        environment.configure(&format!("dirs = '{TEMPLATES}'")).unwrap();
        environment
    });
    ENVIRONMENT.render(name, data).unwrap()
}

fn minijinja(name: &str, data: &impl Serialize) -> String {
    static ENVIRONMENT: LazyLock<minijinja::Environment> = LazyLock::new(|| {
        let mut environment = minijinja::Environment::new();
        environment.set_loader(|name| Ok(std::fs::read_to_string(format!("{TEMPLATES}/{name}")).ok()));
        environment.add_filter("grouped", grouped);
        environment.add_filter("tenths", tenths);
        environment.add_filter("cents", cents);
        environment.add_filter("day", day);
        environment.add_filter("minute", minute);
        environment
    });
    ENVIRONMENT.get_template(name).unwrap().render(minijinja::value::Serde(data)).unwrap()
}

fn tera(name: &str, data: &impl Serialize) -> String {
    use tera::{Context, Kwargs, State, Tera};
    static TERA: LazyLock<Tera> = LazyLock::new(|| {
        let mut tera = Tera::new();
        tera.register_filter("grouped", |number: u32, _: Kwargs, _: &State| grouped(number));
        tera.register_filter("tenths", |number: f64, _: Kwargs, _: &State| tenths(number));
        tera.register_filter("cents", |amount: f64, _: Kwargs, _: &State| cents(amount));
        tera.register_filter("day", |time: &str, _: Kwargs, _: &State| day(time));
        tera.register_filter("minute", |time: &str, _: Kwargs, _: &State| minute(time));
        let names = "table league thread jinja/board jinja/forum jinja/layout tera/page".split(' ');
        let files = names.map(|name| (format!("{TEMPLATES}/{name}.html"), Some(format!("{name}.html"))));
        tera.add_template_files(files).unwrap();
        tera
    });
    TERA.render(name, &Context::from_serialize(data).unwrap()).unwrap()
}

fn grouped(number: u32) -> String {
    if number < 1000 { number.to_string() } else { (number / 1000).to_string() + "," + formats::triple(number) }
}

fn tenths(number: f64) -> String {
    let (whole, tenths) = formats::tenths(number);
    whole.to_string() + "." + &formats::triple(tenths)[2..]
}

fn cents(amount: f64) -> String {
    let (whole, cents) = formats::cents(amount);
    whole.to_string() + "." + cents
}

fn day(time: &str) -> String {
    let (month, day, year) = formats::day(time.parse::<DateTime<Utc>>().unwrap());
    format!("{month} {day}, {year}")
}

/// serde has written the time nearly as it is wanted.
fn minute(time: &str) -> String {
    [&time[..10], &time[11..16]].join(" ")
}
