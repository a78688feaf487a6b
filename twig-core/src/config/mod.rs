//! `twig.toml`.
