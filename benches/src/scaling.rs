//! Whether ten times the data takes ten times the time.

use std::time::Duration;

use fastrand::Rng;
use serde::Serialize;
use twig::Template;

use crate::engines::interpreters;
use crate::engines::twig::RENDER;
use crate::report::{PERFORMANCE, Report};
use crate::table::{self, row};
use crate::{Outcome, data, measure};

#[derive(Serialize, Template)]
#[template(path = "twig/merge.html")]
struct Merge {
    numbers: Vec<usize>,
}

#[derive(Serialize, Template)]
#[template(path = "twig/concat.html")]
struct Concat {
    numbers: Vec<usize>,
}

pub fn run(report: &Report) -> Outcome {
    let merge = |_: &mut Rng, count| Merge { numbers: (0..count).collect() };
    let concat = |_: &mut Rng, count| Concat { numbers: (0..count).collect() };
    let rows = [
        row("time for ten times the data", ["compiled", "interpreted", "copying the output"]),
        growth("table, 100 rows", "table.html", 100, data::table, RENDER.table),
        growth("100 comments", "thread.html", 100, data::thread, RENDER.thread),
        growth("shop, 100 products", "twig/page.html", 100, data::shop, RENDER.shop),
        growth("`merge`, 5,000 times", "twig/merge.html", 5000, merge, |page| page.render().unwrap()),
        growth("`~`, 5,000 times", "twig/concat.html", 5000, concat, |page| page.render().unwrap()),
    ];
    report.section(PERFORMANCE, "scaling", &table::of(&rows))
}

/// A pass renders one large page or ten small ones, so that both go through the same amount of data.
fn growth<T: Serialize>(
    label: &str,
    template: &str,
    size: usize,
    make: fn(&mut Rng, usize) -> T,
    render: fn(&T) -> String,
) -> Vec<String> {
    let random = &mut Rng::with_seed(1);
    let data: [Vec<T>; 2] = [(0..10).map(|_| make(random, size)).collect(), vec![make(random, 10 * size)]];
    let [small, large] = data.map(|sets| {
        let outputs: Vec<_> = sets.iter().map(render).collect();
        let interpreted = |set: usize| interpreters::twig(template, &sets[set]);
        assert_eq!(outputs[0], interpreted(0));
        let jobs: [&dyn Fn(usize) -> String; 3] =
            [&|set| render(&sets[set]), &interpreted, &|set| outputs[set].clone()];
        measure::fastest(&jobs, sets.len(), Duration::from_secs(1))
    });
    row(label, small.iter().zip(large).map(|(small, large)| format!("{:.1}×", large / small)))
}
