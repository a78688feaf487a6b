//! Timing that holds up on a busy machine.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// Short enough that many batches run without being interrupted.
const BATCH: Duration = Duration::from_micros(400);

/// The seconds that one call of each job takes.
///
/// The jobs take turns for `budget`, so that all see the same machine. Noise only ever adds time, so each job's figure
/// is from its fastest batch.
pub fn fastest<T>(jobs: &[&dyn Fn() -> T], budget: Duration) -> Vec<f64> {
    let sizes: Vec<u32> = jobs.iter().map(|job| batch_size(job)).collect();
    let mut best = vec![f64::INFINITY; jobs.len()];
    let start = Instant::now();
    while start.elapsed() < budget {
        for ((job, &size), best) in jobs.iter().zip(&sizes).zip(&mut best) {
            // The job before has had the caches.
            time(job, size.div_ceil(2));
            *best = best.min(time(job, size).as_secs_f64() / f64::from(size));
        }
    }
    best
}

fn batch_size<T>(job: &dyn Fn() -> T) -> u32 {
    let mut size = 1;
    while (0..3).any(|_| time(job, size) < BATCH / 2) {
        size *= 2;
    }
    size
}

fn time<T>(job: &dyn Fn() -> T, calls: u32) -> Duration {
    let start = Instant::now();
    for _ in 0..calls {
        black_box(black_box(job)());
    }
    start.elapsed()
}

/// A time with three significant digits.
pub fn readable(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|(scale, _)| seconds >= *scale).unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    format!("{value:.*} {unit}", usize::from(value < 100.0) + usize::from(value < 10.0))
}
