//! The generator's findings, for an editor. It runs as it does for the compiler, and its code is thrown away.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use twig_core::config::Config;
use twig_core::load::Unsaved;
use twig_core::{Error, Source, Span};
use twig_types::{Resolver, Type};

use crate::link::Templates;
use crate::{Package, attribute, expand};

/// What an editor wants to know of a page.
pub struct Question<'a> {
    /// The texts that stand in place of files.
    pub unsaved: &'a Unsaved,
    /// The canonical path of a template, and an offset in it.
    pub cursor: Option<(&'a Path, u32)>,
}

/// What the generator found. Faults that are in no template's file are left out.
#[derive(Default)]
pub struct Inspection {
    /// Each with the file that it is in.
    pub errors: Vec<(PathBuf, Error)>,
    /// Each with the file that it is in.
    pub warnings: Vec<(PathBuf, Error)>,
    /// The files that the page reaches.
    pub files: Vec<PathBuf>,
    /// One for each of the first times that the page gets to the variable or attribute at the cursor.
    pub sights: Vec<Sight>,
    /// The settings of the page, or of an enum's first variant. They declare its global fields.
    pub config: Option<Config>,
    /// What the types in the sights came from. While it lives, another page of the package reads all Rust anew.
    pub resolver: Option<Rc<Resolver>>,
}

/// What is known at a variable, an attribute or a pattern.
pub struct Sight {
    /// For an attribute, what it is read from. For a pattern, what is matched.
    pub object: Option<Known>,
    /// The variables in reach.
    pub variables: Vec<(String, Known)>,
}

/// What is known of a value.
#[derive(Clone)]
pub enum Known {
    /// Nothing.
    Unknown,
    /// It is of the kind that Twig calls so, such as `string`.
    Kind(&'static str),
    /// It has this Rust type.
    Rust(Type),
    /// It has one of several types.
    Either(Vec<Known>),
    /// It is what `enum` gives for this type.
    Variants(Type),
    /// It is `loop`.
    Loop,
    /// It is a mapping with these keys.
    Keys(Vec<(String, Known)>),
}

/// Runs the generator on the type whose source is `text`.
pub fn inspect(text: &str, package: &Package, question: &Question) -> Inspection {
    syn::parse_str(text).map(|input| expand::derive(&input, package, Some(question)).1).unwrap_or_default()
}

/// Whether the type whose source is `text` goes by other settings than its package's `twig.toml`, or adds globals.
pub fn has_settings(text: &str) -> bool {
    let pages = syn::parse_str(text).and_then(|input| attribute::pages(&input, &attribute::type_keys(&input)?));
    pages.iter().flatten().any(|attribute::Page { keys, fields, .. }| {
        keys.config.is_some() || !keys.overrides.is_empty() || fields.iter().any(|field| field.is_global)
    })
}

impl Inspection {
    pub(crate) fn add(&mut self, errors: Vec<Error>, templates: &mut Templates) {
        self.errors.extend(in_files(errors, templates));
        if let Some(watch) = templates.watch.take() {
            self.files.extend_from_slice(&templates.files_read);
            self.config.get_or_insert_with(|| templates.config.clone()).page_globals.extend(watch.globals);
            self.sights.extend(watch.sights);
        }
    }
}

/// Each of `faults` with its file, if an editor asks.
pub(crate) fn in_files(faults: Vec<Error>, templates: &Templates) -> impl Iterator<Item = (PathBuf, Error)> {
    let faults = faults.into_iter().filter(|_| templates.watch.is_some());
    faults.filter_map(|fault| Some((templates.path_of(fault.name()?)?, fault)))
}

/// Collects the sights of one page.
pub(crate) struct Watch {
    cursor: Option<(PathBuf, u32)>,
    pub sights: Vec<Sight>,
    pub globals: Vec<String>,
}

impl Watch {
    /// A macro may be inlined hundreds of times, mostly with the same types.
    const MOST_SIGHTS: usize = 8;

    pub fn new(question: &Question) -> Self {
        Self {
            cursor: question.cursor.map(|(path, offset)| (path.to_owned(), offset)),
            sights: Vec::new(),
            globals: Vec::new(),
        }
    }

    /// Whether a sight is wanted for `span` of `source`.
    pub fn wants(&self, source: &Source, span: Span) -> bool {
        self.cursor.as_ref().is_some_and(|(path, offset)| {
            (span.start..span.end).contains(offset)
                && self.sights.len() < Self::MOST_SIGHTS
                && source.path().is_some_and(|own| own == path || own.canonicalize().is_ok_and(|own| own == *path))
        })
    }
}
