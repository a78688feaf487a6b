//! The four workloads in every engine.

use std::time::Duration;

use crate::table::{self, against, row};
use crate::workloads::{self, Engine, Workload};
use crate::{Outcome, measure};

const BUDGET: Duration = Duration::from_secs(5);

/// One workload's results.
pub struct Timing {
    pub name: &'static str,
    pub bytes: usize,
    goal: f64,
    seconds: Vec<f64>,
}

impl Timing {
    pub fn of(&self, engine: Engine) -> f64 {
        self.seconds[engine as usize]
    }
}

pub fn run() -> Outcome<Vec<Timing>> {
    let workloads = workloads::all();
    let sizes = workloads.iter().map(check).collect::<Outcome<Vec<_>>>()?;
    let time = |(workload, bytes): (&Workload, usize)| {
        let seconds = measure::fastest(&workload.jobs.each_ref().map(Box::as_ref), BUDGET);
        Timing { name: workload.name, bytes, goal: workload.goal, seconds }
    };
    let timings: Vec<_> = workloads.iter().zip(sizes).map(time).collect();
    print(&timings);
    Ok(timings)
}

/// The size of the page, if every engine gives the same one.
fn check(workload: &Workload) -> Outcome<usize> {
    let expected = workload.jobs[Engine::Twig as usize]();
    for (index, (job, engine)) in workload.jobs.iter().zip(Engine::NAMES).enumerate() {
        let respells = [Engine::Askama, Engine::AskamaFormat, Engine::Minijinja].map(|peer| peer as usize);
        let page = if respells.contains(&index) { with_twigs_entities(job()) } else { job() };
        if page != expected {
            let difference = page.lines().zip(expected.lines()).find(|(theirs, ours)| theirs != ours);
            return Err(format!("{engine} renders another {} than twig-rs: {difference:#?}", workload.name).into());
        }
    }
    Ok(expected.len())
}

fn with_twigs_entities(page: String) -> String {
    let spellings = [
        ("&#34;", "&quot;"),
        ("&#38;", "&amp;"),
        ("&#39;", "&#039;"),
        ("&#x27;", "&#039;"),
        ("&#60;", "&lt;"),
        ("&#62;", "&gt;"),
    ];
    spellings.iter().fold(page, |page, (theirs, ours)| page.replace(theirs, ours))
}

fn print(timings: &[Timing]) {
    let names = || timings.iter().map(|timing| timing.name);
    let mut times = vec![row("time per page", names()), row("bytes", timings.iter().map(|timing| timing.bytes))];
    for (index, engine) in Engine::NAMES.iter().enumerate() {
        times.push(row(engine, timings.iter().map(|timing| measure::readable(timing.seconds[index]))));
    }
    table::print(&times);

    let ratios = |label, ours, theirs, goal: fn(&Timing) -> f64| {
        row(label, timings.iter().map(|timing| against(timing.of(ours) / timing.of(theirs), goal(timing))))
    };
    table::print(&[
        row("time of twig-rs over", names()),
        ratios("sailfish, `render`", Engine::Twig, Engine::Sailfish, |timing| timing.goal),
        ratios("askama, `format!`", Engine::TwigFormat, Engine::AskamaFormat, |_| 1.0 / 3.0),
        ratios("minijinja, interpreted", Engine::Interpreter, Engine::Minijinja, |_| 0.5),
    ]);
}
