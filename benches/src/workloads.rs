//! Each page with its sets of data, and each engine's way to render it.

use crate::data;
use crate::engines::{Pages, askama, interpreters, markup, sailfish, twig};

pub const COPY: &str = "copying the output";
pub const BY_HAND: &str = "by hand";
pub const TWIG: &str = "twig-rs";
pub const SAILFISH: &str = "sailfish";
pub const MARKUP: &str = "markup";
pub const ASKAMA: &str = "askama";
pub const TWIG_FORMAT: &str = "twig-rs `format!`";
pub const ASKAMA_FORMAT: &str = "askama `format!`";
pub const INTERPRETER: &str = "twig-rs interpreter";
pub const MINIJINJA: &str = "minijinja";
pub const TERA: &str = "tera";

const ENGINES: [(&str, Pages); 9] = [
    (TWIG, twig::RENDER),
    (SAILFISH, sailfish::RENDER),
    (MARKUP, markup::RENDER),
    (ASKAMA, askama::RENDER),
    (TWIG_FORMAT, twig::FORMAT),
    (ASKAMA_FORMAT, askama::FORMAT),
    (INTERPRETER, interpreters::TWIG),
    (MINIJINJA, interpreters::MINIJINJA),
    (TERA, interpreters::TERA),
];

/// Renders the set of data that has this number.
pub type Job = Box<dyn Fn(usize) -> String>;

pub struct Workload {
    pub name: &'static str,
    /// The first copies what twig-rs renders.
    pub jobs: Vec<(&'static str, Job)>,
}

pub const ALL: [fn() -> Workload; 5] = [
    forum,
    || workload("shop page", data::sets(|random| data::shop(random, 24)), |pages| pages.shop),
    || workload("100×100 table", data::sets(|random| data::table(random, 100)), |pages| pages.table),
    || workload("small page", data::sets(data::league), |pages| pages.league),
    || workload("100 comments", data::sets(|random| data::thread(random, 100)), |pages| pages.thread),
];

fn forum() -> Workload {
    let sets = data::sets(data::forum);
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_mut))]
    let mut forum = workload("forum page", sets, |pages| pages.forum);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the data is `data::forum`'s.
    forum.jobs.insert(1, (BY_HAND, Box::new(|set| unsafe { crate::engines::by_hand::forum(&sets[set]) })));
    forum
}

fn workload<T>(name: &'static str, sets: &'static [T], page: fn(&Pages) -> fn(&T) -> String) -> Workload {
    let outputs: Vec<_> = sets.iter().map(page(&twig::RENDER)).collect();
    let mut jobs: Vec<(_, Job)> = vec![(COPY, Box::new(move |set| outputs[set].clone()))];
    for (engine, pages) in &ENGINES {
        let render = page(pages);
        jobs.push((engine, Box::new(move |set| render(&sets[set]))));
    }
    Workload { name, jobs }
}
