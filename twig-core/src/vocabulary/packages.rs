//! Twig's extra packages. Their names exist only where their feature is on, and yield to all of the user's.

use super::{Builtin, Kind, Vocabulary};

/// Each package's feature, and whether this build has it.
const PACKAGES: [(&str, bool); 5] = [
    ("string", cfg!(feature = "string")),
    ("html", cfg!(feature = "html")),
    ("markdown", cfg!(feature = "markdown")),
    ("cache", cfg!(feature = "cache")),
    ("intl", cfg!(feature = "intl")),
];

/// Which of [`PACKAGES`] are on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Packages([bool; PACKAGES.len()]);

impl Default for Packages {
    fn default() -> Self {
        Self(PACKAGES.map(|(_, is_on)| is_on))
    }
}

impl Builtin {
    /// The feature of the extra package that it is part of.
    pub fn package(self) -> Option<&'static str> {
        self.spec().feature.filter(|feature| PACKAGES.iter().any(|(package, _)| package == feature))
    }
}

impl Vocabulary {
    /// Has the packages among `features` and no others. The derive is built without those of the program.
    pub fn set_packages(&mut self, features: &[&str]) {
        self.packages = Packages(PACKAGES.map(|(package, _)| features.contains(&package)));
    }

    /// Whether templates can name `builtin`.
    pub fn has(&self, builtin: Builtin) -> bool {
        let mut packages = PACKAGES.iter().zip(self.packages.0);
        packages.all(|((package, _), is_on)| is_on || builtin.spec().feature != Some(package))
    }

    /// The built-in of this name in a package that is on.
    pub(crate) fn packaged(&self, kind: Kind, name: &str) -> Option<Builtin> {
        Builtin::named(kind, name).filter(|builtin| builtin.package().is_some() && self.has(*builtin))
    }

    /// What to do about an unknown name that a package has.
    pub(crate) fn package_advice(&self, kind: Kind, name: &str) -> Option<String> {
        let package = Builtin::named(kind, name).filter(|builtin| !self.has(*builtin))?.package()?;
        Some(format!(
            "it is in an extra package: in Cargo.toml, add `features = [\"{package}\"]` (or `\"extras\"`) to twig-rs"
        ))
    }
}
