//! Rebuilds the pages when a template or a `twig.toml` is added.

fn main() {
    twig_build::watch();
}
