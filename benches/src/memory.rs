//! How much memory it takes to stream a huge page.

use std::io;
use std::time::Instant;

use twig::Template;

use crate::report::{PERFORMANCE, Report};
use crate::{Outcome, measure};

#[derive(Template)]
#[template(source = "{% for n in 1..lines %}<p id=\"{{ n }}\">{{ text }}</p>\n{% endfor %}")]
struct Log<'a> {
    lines: u32,
    text: &'a str,
}

/// Counts bytes and drops them.
struct Counter(usize);

impl io::Write for Counter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn run(report: &Report) -> Outcome {
    let text = "Tom & Jerry ran through the kitchen, over the garden wall and down to the river.";
    let (mut counter, start) = (Counter(0), Instant::now());
    Log { lines: 10_000_000, text }.write_into(&mut counter)?;
    let (gigabytes, time) = (counter.0 as f64 / 1e9, measure::readable(start.elapsed().as_secs_f64()));
    let peak = peak_bytes()? / 1e6;
    let text =
        format!("`write_into` streamed {gigabytes:.2} GB in {time}, and the whole process peaked at {peak:.1} MB.\n");
    report.section(PERFORMANCE, "memory", &text)
}

fn peak_bytes() -> Outcome<f64> {
    let status = std::fs::read_to_string("/proc/self/status").map_err(|_| "this measurement needs Linux")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("the kernel reports no peak")?;
    Ok(line.trim_end_matches("kB").trim().parse::<f64>()? * 1024.0)
}
