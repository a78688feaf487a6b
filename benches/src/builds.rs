//! The processor time of builds, and the size of the program, beside askama's.

use std::process::Command;
use std::{fs, io};

use crate::Outcome;
use crate::measure::readable;
use crate::report::{PERFORMANCE, Report};
use crate::site::{Models, Site};
use crate::table::{self, row};

/// What is timed: a cargo command, after a change.
struct Build {
    arguments: &'static [&'static str],
    incremental: bool,
    change: fn(&Site) -> io::Result<()>,
    rounds: usize,
}

const CHECK: Build =
    Build { arguments: &["check"], incremental: false, change: |site| site.edit("layout.html"), rounds: 3 };
const RELEASE: Build = Build { arguments: &["build", "--release"], rounds: 1, ..CHECK };
const AFTER_LAYOUT: Build = Build { arguments: &["build"], incremental: true, rounds: 2, ..CHECK };
const AFTER_PAGE: Build = Build { change: |site| site.edit("page0.html"), ..AFTER_LAYOUT };

fn sites(models: Models) -> Outcome<[Site; 2]> {
    Ok([Site::write("twig", models)?, Site::write("askama", models)?])
}

pub fn site(report: &Report) -> Outcome {
    let apart = sites(Models::Apart)?;
    let rows = [
        row("40 pages", ["twig-rs", "askama", "ratio"]),
        compare("check, models in the same crate", &sites(Models::Local)?, &CHECK)?,
        compare("check, models in another crate", &apart, &CHECK)?,
        compare("check, with 2,000 unused files in that crate", &sites(Models::Crowded)?, &CHECK)?,
        compare("debug build, after an edit to a page", &apart, &AFTER_PAGE)?,
        compare("debug build, after an edit to the layout", &apart, &AFTER_LAYOUT)?,
        compare("release build", &apart, &RELEASE)?,
        sizes(&apart)?,
    ];
    report.section(PERFORMANCE, "site", &table::of(&rows))
}

pub fn clean(report: &Report) -> Outcome {
    let mut seconds = [0.0; 2];
    for (mut site, seconds) in sites(Models::Apart)?.into_iter().zip(&mut seconds) {
        site.target = site.dir.join("target");
        if site.target.exists() {
            fs::remove_dir_all(&site.target)?;
        }
        *seconds = site.cargo(&["build"], true)?;
    }
    let rows = [row("40 pages", ["twig-rs", "askama", "ratio"]), figures("first debug build", seconds, readable)];
    report.section(PERFORMANCE, "clean", &table::of(&rows))
}

/// The fastest of some builds of each site, in turns.
fn compare(label: &str, sites: &[Site; 2], build: &Build) -> Outcome<Vec<String>> {
    eprintln!("measuring: {label}");
    sites.iter().try_for_each(|site| site.cargo(build.arguments, build.incremental).map(drop))?;
    let mut best = [f64::INFINITY; 2];
    for _ in 0..build.rounds {
        for (site, best) in sites.iter().zip(&mut best) {
            (build.change)(site)?;
            *best = best.min(site.cargo(build.arguments, build.incremental)?);
        }
    }
    Ok(figures(label, best, readable))
}

/// The sizes of the release programs, if they print the same but for white space.
fn sizes(sites: &[Site; 2]) -> Outcome<Vec<String>> {
    let measured = |site: &Site| -> Outcome<(f64, String)> {
        let pages = String::from_utf8(Command::new(site.release_program()).output()?.stdout)?;
        Ok((fs::metadata(site.release_program())?.len() as f64, pages.split_whitespace().collect()))
    };
    let ((ours, our_pages), (theirs, their_pages)) = (measured(&sites[0])?, measured(&sites[1])?);
    if our_pages.is_empty() || our_pages != their_pages {
        return Err("the two sites print different pages".into());
    }
    Ok(figures("size of the stripped program", [ours, theirs], |bytes| format!("{:.0} kB", bytes / 1e3)))
}

fn figures(label: &str, [ours, theirs]: [f64; 2], shown: fn(f64) -> String) -> Vec<String> {
    row(label, [shown(ours), shown(theirs), format!("{:.2}", ours / theirs)])
}
