//! The compiled engines' times as bars, with a panel for each workload.

use crate::measure::readable;
use crate::speed::Timing;
use crate::workloads::{ASKAMA, BY_HAND, MARKUP, SAILFISH, TWIG};

const ENGINES: [&str; 5] = [TWIG, SAILFISH, MARKUP, ASKAMA, BY_HAND];
const PANEL_WIDTH: usize = 390;
const PANEL_HEIGHT: usize = 156;
const LONGEST_BAR: f64 = 225.0;

/// It brings its own background, to be readable on a dark page too.
pub fn draw(timings: &[Timing]) -> String {
    let (width, height) = (2 * PANEL_WIDTH + 20, timings.len().div_ceil(2) * PANEL_HEIGHT + 52);
    let panels: String = timings.iter().enumerate().map(|(index, timing)| panel(index, timing)).collect();
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" role="img"
     font-family="system-ui, sans-serif" font-size="13" fill="#24292f">
<title>Time to render a page in twig-rs, sailfish, markup and askama</title>
<rect width="{width}" height="{height}" rx="8" fill="#ffffff"/>
<text x="20" y="30" font-size="16" font-weight="600">Time to render a page (shorter is better)</text>
{panels}</svg>
"##
    )
}

fn panel(index: usize, timing: &Timing) -> String {
    let (left, top) = (20 + index % 2 * PANEL_WIDTH, 62 + index / 2 * PANEL_HEIGHT);
    let times = || ENGINES.into_iter().filter_map(|engine| Some((engine, timing.of(engine)?)));
    let slowest = times().map(|(_, seconds)| seconds).fold(0.0, f64::max);
    let bar = |(row, (engine, seconds)): (usize, (&str, f64))| {
        let (y, length) = (12 + 24 * row, LONGEST_BAR * seconds / slowest);
        let colour = if engine == TWIG { "#2f8f46" } else { "#a8b1bb" };
        let (name, time, baseline) = (engine, readable(seconds), y + 14);
        format!(
            r#"  <text y="{baseline}">{name}</text>
  <rect x="62" y="{y}" width="{length:.1}" height="18" rx="2" fill="{colour}"/>
  <text x="{:.1}" y="{baseline}">{time}</text>
"#,
            length + 68.0
        )
    };
    let bars: String = times().enumerate().map(bar).collect();
    let Timing { name, bytes, .. } = timing;
    let size = if *bytes < 1000 { format!("{bytes} bytes") } else { format!("{} kB", (bytes + 500) / 1000) };
    format!(
        "<g transform=\"translate({left} {top})\">\n  <text font-weight=\"600\">{name}, {size}</text>\n{bars}</g>\n"
    )
}
