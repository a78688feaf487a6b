//! The `twig` command of [twig-rs](https://docs.rs/twig-rs). Each subcommand is a module with its `Arguments` and a
//! `run`. This library exists for the binary and its tests, and is not stable.

mod completions;
mod data;
mod extract;
pub mod failure;
pub mod format;
mod inputs;
mod inspect;
mod lint;
pub mod lsp;
mod older;
pub mod outline;
mod pages;
mod parsed;
pub mod project;
mod render;
mod repair;
pub mod report;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use failure::Outcome;

/// Render, lint and format Twig templates
#[derive(Parser)]
#[command(name = "twig", version, after_help = "Exit status: 0 for success, 1 for a template's fault, 2 for misuse.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Render a template to standard output
    Render(render::Arguments),
    /// Find the mistakes in templates without rendering them
    Lint(lint::Arguments),
    /// Give templates the standard spacing inside their delimiters
    Fmt(format::Arguments),
    /// Run the language server, for an editor
    Lsp(lsp::Arguments),
    /// Print the tokens of a template
    Tokens(inspect::Arguments),
    /// Print the syntax tree of a template
    Tree(inspect::Arguments),
    /// Print the time that each template, block and macro takes in a render
    Profile(render::ProfileArguments),
    /// Gather the text to translate into a .pot file
    Extract(extract::Arguments),
    /// Print a script that completes this command in a shell
    Completions(completions::Arguments),
}

impl Command {
    fn run(self) -> Outcome {
        match self {
            Self::Render(arguments) => render::run(arguments),
            Self::Lint(arguments) => lint::run(arguments),
            Self::Fmt(arguments) => format::run(arguments),
            Self::Lsp(arguments) => lsp::run(arguments),
            Self::Tokens(arguments) => inspect::tokens(arguments),
            Self::Tree(arguments) => inspect::tree(arguments),
            Self::Profile(arguments) => render::profile(arguments),
            Self::Extract(arguments) => extract::run(arguments),
            Self::Completions(arguments) => completions::run(arguments),
        }
    }
}

/// Runs the command that the process's arguments give.
pub fn run() -> ExitCode {
    Cli::parse().command.run().map_or_else(failure::Failure::exit, |()| ExitCode::SUCCESS)
}
