//! Measures twig-rs beside other engines. `docs/performance.md` has the method and the figures.

mod builds;
mod chart;
mod data;
mod measure;
mod memory;
mod scaling;
mod speed;
mod table;
mod workloads;

use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, fs};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const HERE: &str = env!("CARGO_MANIFEST_DIR");

const USAGE: &str = "usage: cargo run --release --manifest-path benches/Cargo.toml [-- PART]
Without a part, it runs the first four.
  speed                     time the four workloads in every engine, and draw benches/target/performance.svg
  scaling                   time ten times the data
  memory                    stream 1 GB, and report the peak memory
  builds                    time builds beside askama's
  repeat PAGE ENGINE COUNT  only render, for a profiler; pages and engines count from 0, in the tables' order";

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let outcome = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        _ if cfg!(debug_assertions) => Err(USAGE.into()),
        [] => everything(),
        ["speed"] => speed_and_chart(),
        ["scaling"] => scaling::run(),
        ["memory"] => memory::run(),
        ["builds"] => builds::run(),
        ["repeat", page, engine, count] => repeat([page, engine, count]).ok_or(USAGE.into()),
        _ => Err(USAGE.into()),
    };
    outcome.inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn everything() -> Outcome {
    speed_and_chart()?;
    scaling::run()?;
    // A process of its own, so that the peak is not that of the parts before it.
    if !Command::new(env::current_exe()?).arg("memory").status()?.success() {
        return Err("cannot measure the memory".into());
    }
    builds::run()
}

fn speed_and_chart() -> Outcome {
    let folder = Path::new(HERE).join("target");
    fs::create_dir_all(&folder)?;
    Ok(fs::write(folder.join("performance.svg"), chart::draw(&speed::run()?))?)
}

fn repeat(numbers: [&str; 3]) -> Option<()> {
    let [page, engine, count] = numbers.map(|number| number.parse::<usize>().ok());
    let workloads = workloads::all();
    let job = workloads.get(page?)?.jobs.get(engine?)?;
    (0..count?).for_each(|_| drop(std::hint::black_box(job())));
    Some(())
}
