//! Timing that holds up on a busy machine.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// How long a job keeps the processor before the next has its turn.
const TURN: Duration = Duration::from_millis(20);

/// The seconds that one call of each job takes. A pass calls a job once with each number below `sets`.
///
/// The jobs take turns for `budget`, so that all see the same machine. Noise only ever adds time, so each job's figure
/// is from its fastest pass.
pub fn fastest<T>(jobs: &[&dyn Fn(usize) -> T], sets: usize, budget: Duration) -> Vec<f64> {
    let mut best = vec![Duration::MAX; jobs.len()];
    let start = Instant::now();
    while start.elapsed() < budget {
        for (job, best) in jobs.iter().zip(&mut best) {
            let turn = Instant::now();
            while turn.elapsed() < TURN {
                *best = pass(job, sets).min(*best);
            }
        }
    }
    best.iter().map(|time| time.as_secs_f64() / sets as f64).collect()
}

pub fn pass<T>(job: &dyn Fn(usize) -> T, sets: usize) -> Duration {
    let start = Instant::now();
    (0..sets).for_each(|set| drop(black_box(black_box(job)(set))));
    start.elapsed()
}

/// A time with three significant digits.
pub fn readable(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|(scale, _)| seconds >= *scale).unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    format!("{value:.*} {unit}", usize::from(value < 100.0) + usize::from(value < 10.0))
}
