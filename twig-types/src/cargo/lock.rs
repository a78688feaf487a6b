//! `Cargo.lock`. Cargo writes one key to a line, and reading that is many times faster than parsing it as TOML.

/// One `[[package]]`.
#[derive(Default)]
pub struct Locked {
    pub name: String,
    pub version: String,
    /// Empty for a package at a path.
    pub source: String,
    /// Each is `name`, `name version` or `name version (source)`.
    dependencies: Vec<String>,
}

#[derive(Default)]
pub struct Lock(Vec<Locked>);

impl Lock {
    pub fn parse(text: &str) -> Self {
        let (mut packages, mut in_package) = (Vec::<Locked>::new(), false);
        for line in text.lines() {
            let value = || line.split('"').nth(1).unwrap_or_default().to_owned();
            match (line.as_bytes(), packages.last_mut().filter(|_| in_package)) {
                ([b'[', ..], _) => {
                    in_package = line == "[[package]]";
                    packages.extend(in_package.then(Locked::default));
                }
                ([b'n', ..], Some(package)) => package.name = value(),
                ([b'v', ..], Some(package)) => package.version = value(),
                ([b's', ..], Some(package)) => package.source = value(),
                ([b' ', ..], Some(package)) => package.dependencies.push(value()),
                _ => {}
            }
        }
        Self(packages)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|package| package.name == name)
    }

    /// The package `name` that `user` depends on, if only one fits `requirement`.
    pub fn dependency(&self, user: (&str, Option<&str>), name: &str, requirement: &str) -> Option<&Locked> {
        let users = self
            .0
            .iter()
            .filter(|locked| locked.name == user.0 && user.1.is_none_or(|version| version == locked.version));
        let listed: Vec<_> = users.flat_map(|user| &user.dependencies).collect();
        let is_listed = |package: &Locked| {
            listed.iter().any(|entry| {
                let mut parts = entry.split(' ');
                parts.next() == Some(name)
                    && parts.next().is_none_or(|version| version == package.version)
                    && parts.next().is_none_or(|source| package.source.starts_with(source.trim_matches(['(', ')'])))
            })
        };
        let mut found: Vec<_> = self.0.iter().filter(|package| package.name == name && is_listed(package)).collect();
        if found.len() > 1 {
            found.retain(|package| is_compatible(&package.version, requirement));
        }
        found.pop().filter(|_| found.is_empty())
    }
}

/// Whether the two agree up to their first number that is not zero.
fn is_compatible(version: &str, requirement: &str) -> bool {
    for (has, wants) in version.split('.').zip(requirement.trim_start_matches(['^', '~', '=', ' ']).split('.')) {
        if has != wants || has != "0" {
            return has == wants;
        }
    }
    true
}
