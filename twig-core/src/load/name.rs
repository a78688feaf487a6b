//! A template's name, checked so that it cannot lead outside the folders that are searched.

use std::path::{Component, Path, PathBuf};

use crate::{Error, ErrorKind, Result};

/// PHP Twig's name for the folders that have no namespace.
const MAIN_NAMESPACE: &str = "__main__";

pub(super) struct Name<'a> {
    pub namespace: Option<&'a str>,
    /// Only plain names: no root, drive or `..`.
    pub relative: PathBuf,
}

impl<'a> Name<'a> {
    /// As in PHP Twig, a backslash is a slash, and a leading slash means the top of the searched folder.
    pub fn parse(name: &'a str) -> Result<Self> {
        let refuse = |why| Error::new(ErrorKind::Loader, format!("the template name `{}` {why}", shown(name)));
        if name.contains('\0') {
            return Err(refuse("contains a NUL"));
        }
        let mut segments = name.split(['/', '\\']);
        let namespace = name.starts_with('@').then(|| segments.next()).flatten().map(|first| &first[1..]);
        let mut relative = PathBuf::new();
        for segment in segments.filter(|segment| !matches!(*segment, "" | ".")) {
            let mut components = Path::new(segment).components();
            match (components.next(), components.next()) {
                (Some(Component::Normal(plain)), None) => relative.push(plain),
                (Some(Component::ParentDir), None) if relative.pop() => {}
                _ => return Err(refuse("leads outside the template folders")),
            }
        }
        Ok(Self { namespace: namespace.filter(|namespace| *namespace != MAIN_NAMESPACE), relative })
    }
}

/// A name may come from data, so it is cut short and its control characters are spelt out.
pub fn shown(name: &str) -> String {
    let spell = |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() };
    name.chars().take(200).map(spell).chain(name.chars().nth(200).map(|_| "...".to_owned())).collect()
}
