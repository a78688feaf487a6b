//! `twig completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::failure::Outcome;
use crate::{Cli, report};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  twig completions bash > ~/.local/share/bash-completion/completions/twig")]
pub struct Arguments {
    /// The shell that will read the script
    shell: Shell,
}

pub fn run(arguments: Arguments) -> Outcome {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Cli::command(), "twig", &mut script);
    report::print(String::from_utf8_lossy(&script))
}
