//! Printing. Colour reaches only a terminal, and a closed pipe is never a panic.

use std::fmt::{Display, Write as _};
use std::io::{self, Write};

use clap::builder::styling::{AnsiColor, Style};
use twig_core::Error;

use crate::failure::Outcome;

/// How serious a problem is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// It stops the template from working.
    Error,
    /// It deserves a look.
    Warning,
}

impl Level {
    /// `error` or `warning`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }

    fn style(self) -> Style {
        let colour = if self == Self::Error { AnsiColor::Red } else { AnsiColor::Yellow };
        colour.on_default().bold()
    }
}

/// Writes `text` to standard output as it is.
pub fn print(text: impl Display) -> Outcome {
    let mut stdout = io::stdout().lock();
    write!(stdout, "{text}")?;
    Ok(stdout.flush()?)
}

/// Writes `text` to standard output, with its colours only if that is a terminal.
pub fn print_styled(text: impl Display) -> Outcome {
    let mut stdout = anstream::stdout().lock();
    write!(stdout, "{text}")?;
    Ok(stdout.flush()?)
}

/// Writes `text` to standard error, with its colours only if that is a terminal.
pub fn remark(text: impl Display) {
    // There is nowhere left to report a failure.
    let _ = write!(anstream::stderr().lock(), "{text}");
}

/// Writes an error to standard error.
pub fn error(error: &Error) {
    remark(styled(Level::Error, error));
}

/// Writes a warning to standard error.
pub fn warning(warning: &Error) {
    remark(styled(Level::Warning, warning));
}

/// A problem in colour, with its place, excerpt and help, for [`print_styled`] or [`remark`].
pub fn styled(level: Level, problem: &Error) -> String {
    let (accent, bold, margin) = (level.style(), Style::new().bold(), AnsiColor::Blue.on_default().bold());
    let mut text = format!("{accent}{}:{accent:#} {bold}", level.name());
    if let (Some(name), Some(line), Some(column)) = (problem.name(), problem.line(), problem.column()) {
        let _ = write!(text, "{}:{line}:{column}: ", inert(name));
    }
    let _ = writeln!(text, "{}{bold:#}", inert(problem.message()));
    for (gutter, line) in problem.excerpt().unwrap_or_default().lines().filter_map(|line| line.split_once('|')) {
        let style = if gutter.trim().is_empty() { accent } else { Style::new() };
        let _ = writeln!(text, "{margin}{gutter}|{margin:#}{style}{line}{style:#}");
    }
    for (label, remark) in problem.remarks() {
        let _ = writeln!(text, "{bold}{label}:{bold:#} {}", inert(remark));
    }
    text
}

/// A message may quote a template or its data, whose control characters must not reach the terminal.
fn inert(text: &str) -> String {
    text.replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), "\u{fffd}")
}
