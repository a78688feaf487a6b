//! Whether ten times the data takes ten times the time.

use std::time::Duration;

use serde::Serialize;
use twig::Template;

use crate::table::{self, row};
use crate::workloads::{self, interpreted};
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

pub fn run() -> Outcome {
    let numbers = |count| (0..count).collect();
    table::print(&[
        row("time for ten times the data", ["compiled", "interpreted", "copying the output"]),
        growth("table, 100 rows", "table.html", 100, data::table, |data| workloads::table::twig(data).render()),
        growth("100 comments", "thread.html", 100, data::thread, |data| workloads::thread::twig(data).render()),
        growth("shop, 100 products", "twig/page.html", 100, data::shop, |data| workloads::shop::twig(data).render()),
        growth("`merge`, 5,000 times", "twig/merge.html", 5000, |n| Merge { numbers: numbers(n) }, Merge::render),
        growth("`~`, 5,000 times", "twig/concat.html", 5000, |n| Concat { numbers: numbers(n) }, Concat::render),
    ]);
    Ok(())
}

fn growth<T: Serialize>(
    label: &str,
    template: &str,
    size: usize,
    make: impl Fn(usize) -> T,
    render: impl Fn(&T) -> Result<String, twig::Error>,
) -> Vec<String> {
    let data = [size, 10 * size].map(make);
    let jobs = data.each_ref().map(|data| -> [Box<dyn Fn() -> String>; 3] {
        let (output, interpreted) = (render(data).unwrap(), interpreted(template, data));
        assert_eq!(output, interpreted());
        [Box::new(|| render(data).unwrap()), interpreted, Box::new(move || output.clone())]
    });
    let jobs: Vec<_> = jobs.as_flattened().iter().map(Box::as_ref).collect();
    let seconds = measure::fastest(&jobs, Duration::from_secs(3));
    let (small, large) = seconds.split_at(3);
    row(label, small.iter().zip(large).map(|(small, large)| format!("{:.1}×", large / small)))
}
