//! The `twig` command.

fn main() {}
