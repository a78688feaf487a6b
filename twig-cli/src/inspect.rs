//! `twig tokens` and `twig tree`.

use std::fmt::Write;
use std::path::Path;

use clap::ValueHint;
use twig_core::config::Config;
use twig_core::load::Files;
use twig_core::{Source, syntax};

use crate::failure::Outcome;
use crate::project::Project;
use crate::{outline, report};

/// The arguments of `twig tokens` and `twig tree`.
#[derive(clap::Args)]
pub struct Arguments {
    /// A file, or the name of a template
    #[arg(value_hint = ValueHint::FilePath)]
    template: String,
    /// Leave out lines and columns, so that two templates can be compared
    #[arg(long)]
    no_places: bool,
    #[command(flatten)]
    project: Project,
}

impl Arguments {
    fn load(&self) -> Outcome<(Config, Source)> {
        let config = self.project.load()?;
        let (files, name) = (Files::new(&config), self.template.as_str());
        let path = match Path::new(name) {
            path if path.exists() && !path.is_dir() => path.to_owned(),
            _ => files.find(name)?.ok_or_else(|| files.not_found(name))?,
        };
        Ok((config, files.read(name, &path)?))
    }
}

/// Prints a template's tokens, one on each line.
pub fn tokens(arguments: Arguments) -> Outcome {
    let (config, source) = arguments.load()?;
    let mut places = outline::Positions::new(&source);
    let mut listing = String::new();
    for token in syntax::tokenize(&source, &config.options.syntax, &config.options.vocabulary)? {
        if !arguments.no_places {
            let _ = write!(listing, "{:<8}", places.of(token.span));
        }
        let _ = writeln!(listing, "{:<19}{:?}", format!("{:?}", token.kind), source.slice(token.span));
    }
    report::print(listing)
}

/// Prints a template's syntax tree.
pub fn tree(arguments: Arguments) -> Outcome {
    let (config, source) = arguments.load()?;
    let template = syntax::parse_with_unknown_tags(&source, &config.options.syntax, &config.options.vocabulary)?;
    report::print(outline::of(&template, (!arguments.no_places).then_some(&source)))
}
