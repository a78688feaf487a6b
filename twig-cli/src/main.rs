//! The `twig` command.

fn main() -> std::process::ExitCode {
    twig_cli::run()
}
