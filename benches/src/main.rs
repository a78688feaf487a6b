//! Measures twig-rs beside other engines. `docs/performance.md` has the method and the figures.

mod builds;
mod chart;
mod data;
mod engines;
mod formats;
mod measure;
mod memory;
mod report;
mod scaling;
mod site;
mod speed;
mod table;
mod workloads;

use std::env;
use std::process::ExitCode;

use report::Report;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const HERE: &str = env!("CARGO_MANIFEST_DIR");

const USAGE: &str = "usage: cargo run --release --manifest-path benches/Cargo.toml -- [--write] [PART]
Without a part, it runs the first five. --write puts the figures and the chart into the docs.
  memory                    stream 1 GB, and report the peak memory
  speed                     time five pages in every engine, and draw benches/target/performance.svg
  scaling                   time ten times the data
  site                      check and build a site of 40 pages, beside askama
  clean                     build that site and its dependencies from nothing, beside askama
  repeat PAGE ENGINE COUNT  only render, for a profiler: `repeat forum twig-rs 100` makes 100 passes over the data";

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let (flags, words): (Vec<_>, Vec<_>) = arguments.iter().map(String::as_str).partition(|word| *word == "--write");
    let report = Report { writes_docs: !flags.is_empty() };
    let outcome = match words[..] {
        _ if cfg!(debug_assertions) => Err(USAGE.into()),
        // The peak of memory is the process's, so that part comes first.
        [] => {
            [memory::run, speed::run, scaling::run, builds::site, builds::clean].iter().try_for_each(|run| run(&report))
        }
        ["memory"] => memory::run(&report),
        ["speed"] => speed::run(&report),
        ["scaling"] => scaling::run(&report),
        ["site"] => builds::site(&report),
        ["clean"] => builds::clean(&report),
        ["repeat", page, engine, count] => repeat(page, engine, count).ok_or(USAGE.into()),
        _ => Err(USAGE.into()),
    };
    outcome.inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn repeat(page: &str, engine: &str, count: &str) -> Option<()> {
    let workload = workloads::ALL.iter().map(|make| make()).find(|workload| workload.name.contains(page))?;
    let (_, job) = workload.jobs.iter().find(|(name, _)| *name == engine)?;
    for _ in 0..count.parse::<usize>().ok()? {
        measure::pass(job, data::SETS as usize);
    }
    Some(())
}
