//! What the linter finds, and the ways to print it.

use twig_core::Error;

use crate::failure::Outcome;
use crate::report::{self, Level};

/// A kind of problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rule {
    Syntax,
    Template,
    Cycle,
    Block,
    Macro,
    Variable,
    /// An error of the derive.
    Type,
    /// A warning of the derive, which the build gives too.
    Build,
    UnprintedBlock,
    UnusedArgument,
    OlderSpelling,
    Escaping,
    Assignment,
    Directive,
}

impl Rule {
    /// The rules that a comment can silence.
    pub const WARNINGS: [Self; 5] =
        [Self::UnprintedBlock, Self::UnusedArgument, Self::OlderSpelling, Self::Escaping, Self::Assignment];

    pub fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Template => "template",
            Self::Cycle => "cycle",
            Self::Block => "block",
            Self::Macro => "macro",
            Self::Variable => "variable",
            Self::Type => "type",
            Self::Build => "build",
            Self::UnprintedBlock => "unprinted-block",
            Self::UnusedArgument => "unused-argument",
            Self::OlderSpelling => "older-spelling",
            Self::Escaping => "escaping",
            Self::Assignment => "assignment",
            Self::Directive => "directive",
        }
    }

    pub fn level(self) -> Level {
        if matches!(self, Self::Directive | Self::Build) || Self::WARNINGS.contains(&self) {
            Level::Warning
        } else {
            Level::Error
        }
    }

    pub fn problem(self, error: Error) -> Problem {
        Problem { rule: self, error }
    }
}

pub(crate) struct Problem {
    pub rule: Rule,
    pub error: Error,
}

/// How problems are printed.
#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub(super) enum Format {
    /// With excerpts, for people
    #[default]
    Text,
    /// One JSON array
    Json,
    /// Annotations for GitHub Actions
    Github,
}

/// Puts problems in the order of their files and places, and drops repeats.
pub(super) fn sort(problems: &mut Vec<Problem>) {
    fn key(Problem { error, .. }: &Problem) -> impl Ord {
        (error.name(), error.line(), error.column(), error.message())
    }
    problems.sort_by(|a, b| key(a).cmp(&key(b)));
    problems.dedup_by(|a, b| key(a) == key(b));
}

pub(super) fn print(problems: &[Problem], format: Format, files: usize) -> Outcome {
    match format {
        Format::Text => {
            report::print_styled(problems.iter().map(text).collect::<String>())?;
            if !problems.is_empty() {
                report::remark(summary(problems, files));
            }
            Ok(())
        }
        Format::Json => report::print(format_args!("{:#}\n", problems.iter().map(json).collect::<serde_json::Value>())),
        Format::Github => report::print(problems.iter().map(annotation).collect::<String>()),
    }
}

fn text(Problem { rule, error }: &Problem) -> String {
    let mut text = report::styled(rule.level(), error);
    if Rule::WARNINGS.contains(rule) {
        text += &format!("to silence it: {{# twig-lint: ignore {} #}}\n", rule.name());
    }
    text + "\n"
}

fn summary(problems: &[Problem], files: usize) -> String {
    let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let errors = problems.iter().filter(|problem| problem.rule.level() == Level::Error).count();
    let (errors, warnings) = (counted(errors, "error"), counted(problems.len() - errors, "warning"));
    format!("{errors} and {warnings} in {}\n", counted(files, "file"))
}

fn json(Problem { rule, error }: &Problem) -> serde_json::Value {
    let remarks =
        |wanted| error.remarks().filter(|(label, _)| *label == wanted).map(|(_, text)| text).collect::<Vec<_>>();
    serde_json::json!({
        "file": error.name(),
        "line": error.line(),
        "column": error.column(),
        "level": rule.level().name(),
        "rule": rule.name(),
        "message": error.message(),
        "excerpt": error.excerpt(),
        "help": remarks("help"),
        "notes": remarks("note"),
    })
}

fn annotation(Problem { rule, error }: &Problem) -> String {
    let escaped = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let file = escaped(error.name().unwrap_or_default()).replace(':', "%3A").replace(',', "%2C");
    let remarks: String = error.remarks().map(|(label, text)| format!("\n{label}: {text}")).collect();
    let (line, column) = (error.line().unwrap_or(1), error.column().unwrap_or(1));
    let (level, title, message) = (rule.level().name(), rule.name(), escaped(&format!("{}{remarks}", error.message())));
    format!("::{level} file={file},line={line},col={column},title={title}::{message}\n")
}
