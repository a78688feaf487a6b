//! The workloads in every engine.

use std::time::Duration;

use crate::report::{PERFORMANCE, README, Report};
use crate::table::{self, row};
use crate::workloads::*;
use crate::{Outcome, chart, data, measure};

const BUDGET: Duration = Duration::from_secs(10);
const SETS: usize = data::SETS as usize;

/// One workload's results.
pub struct Timing {
    pub name: &'static str,
    /// The mean size of a page.
    pub bytes: usize,
    seconds: Vec<(&'static str, f64)>,
}

impl Timing {
    pub fn of(&self, engine: &str) -> Option<f64> {
        self.seconds.iter().find(|(name, _)| *name == engine).map(|(_, seconds)| *seconds)
    }

    fn ratio(&self, ours: &str, theirs: &str) -> Option<f64> {
        Some(self.of(ours)? / self.of(theirs)?)
    }
}

pub fn run(report: &Report) -> Outcome {
    let timings = ALL.iter().map(|workload| time(&workload())).collect::<Outcome<Vec<_>>>()?;
    report.section(PERFORMANCE, "rendering", &tables(&timings))?;
    report.section(README, "rendering", &headline(&timings))?;
    report.chart(&chart::draw(&timings))
}

fn time(workload: &Workload) -> Outcome<Timing> {
    eprintln!("measuring: {}", workload.name);
    let bytes = (0..SETS).map(|set| check(workload, set)).sum::<Outcome<usize>>()? / SETS;
    let (engines, jobs): (Vec<&str>, Vec<_>) = workload.jobs.iter().map(|(engine, job)| (*engine, &**job)).unzip();
    let seconds = engines.into_iter().zip(measure::fastest(&jobs, SETS, BUDGET)).collect();
    Ok(Timing { name: workload.name, bytes, seconds })
}

/// The size of one page, if every engine gives the same.
fn check(workload: &Workload, set: usize) -> Outcome<usize> {
    let expected = workload.jobs[0].1(set);
    for (engine, job) in &workload.jobs {
        let respells = [MARKUP, ASKAMA, ASKAMA_FORMAT, MINIJINJA, TERA].contains(engine);
        let page = if respells { with_twigs_entities(job(set)) } else { job(set) };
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
        ("'", "&#039;"),
        ("&#60;", "&lt;"),
        ("&#62;", "&gt;"),
    ];
    spellings.iter().fold(page, |page, (theirs, ours)| page.replace(theirs, ours))
}

fn tables(timings: &[Timing]) -> String {
    let names = || timings.iter().map(|timing| timing.name);
    let mut times = vec![row("time per page", names()), row("bytes", timings.iter().map(|timing| timing.bytes))];
    for (engine, _) in &timings[0].seconds {
        times.push(row(
            engine,
            timings.iter().map(|timing| timing.of(engine).map(measure::readable).unwrap_or_default()),
        ));
    }
    let pairs = [
        (TWIG, BY_HAND),
        (TWIG, SAILFISH),
        (TWIG, MARKUP),
        (TWIG, ASKAMA),
        (TWIG_FORMAT, ASKAMA_FORMAT),
        (INTERPRETER, MINIJINJA),
        (INTERPRETER, TERA),
    ];
    let mut ratios = vec![row("ratio of times", names())];
    for (ours, theirs) in pairs {
        let cell = |timing: &Timing| timing.ratio(ours, theirs).map(|ratio| format!("{ratio:.2}")).unwrap_or_default();
        ratios.push(row(&format!("{ours} / {theirs}"), timings.iter().map(cell)));
    }
    format!("{}\n{}", table::of(&times), table::of(&ratios))
}

fn headline(timings: &[Timing]) -> String {
    let range = |ours, theirs| {
        let ratios = || timings.iter().filter_map(|timing| timing.ratio(ours, theirs));
        format!("{:.2} to {:.2}", ratios().fold(f64::INFINITY, f64::min), ratios().fold(0.0, f64::max))
    };
    let (sailfish, askama, minijinja) = (range(TWIG, SAILFISH), range(TWIG, ASKAMA), range(INTERPRETER, MINIJINJA));
    format!(
        "On these pages, with changing data, `render()` takes {sailfish} of sailfish's time and {askama} of askama's.\n\
         The interpreter takes {minijinja} of minijinja's.\n"
    )
}
