//! Tests of the parser and the analysis, through the form that they give the back ends.
#![cfg(feature = "syntax")]

mod calls;
mod errors;
mod escaping;
mod journal;
mod limits;
mod newer;
mod notation;
mod packages;
mod structure;
mod syntax;
mod vocabulary;

use std::sync::Arc;

use twig_core::analyze::ir::Module;
use twig_core::analyze::{self, Autoescape, Options};
use twig_core::{Error, Source};

fn analysed(text: &str, options: &Options) -> Result<Module, Vec<Error>> {
    analyze::module(Arc::new(Source::new("page.twig", text)), options)
}

fn unescaped() -> Options {
    Options { autoescape: Autoescape::Off, ..Options::default() }
}

/// Checks the top level of each template against its notation.
#[track_caller]
fn check(options: &Options, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let module = analysed(text, options).unwrap_or_else(|errors| panic!("{text}: {errors:?}"));
        assert_eq!(notation::body(&module.body), *expected, "{text}");
    }
}

/// Checks each expression, printed with no escaping, against its notation.
#[track_caller]
fn check_expressions(options: &Options, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        check(options, &[(&format!("{{{{ {text} }}}}"), &format!("<{expected}>"))]);
    }
}

/// Checks that each template gives one error, at `line:column`, whose text has the phrase.
#[track_caller]
fn check_errors(options: &Options, cases: &[(&str, &str, &str)]) {
    for (text, place, phrase) in cases {
        let errors = analysed(text, options).err().unwrap_or_else(|| panic!("{text} was accepted"));
        let shown = errors[0].to_string();
        assert!(shown.starts_with(&format!("page.twig:{place}: ")) && shown.contains(phrase), "{text}\n{shown}");
        assert_eq!(errors.len(), 1, "{errors:?}");
    }
}
