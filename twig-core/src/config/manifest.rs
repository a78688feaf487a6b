//! Reads from a `Cargo.toml` what the derive has to know.

use toml::de::DeTable;

/// The name by which a package knows twig-rs, if its manifest renames it.
pub fn renamed_dependency(manifest: &str) -> Option<String> {
    let manifest = DeTable::parse(manifest).ok()?;
    let tables = ["dependencies", "dev-dependencies"].into_iter().filter_map(|key| manifest.get_ref().get(key));
    let (name, _) = tables.filter_map(|table| table.get_ref().as_table()).flatten().find(|(_, dependency)| {
        dependency.get_ref().get("package").is_some_and(|package| package.get_ref().as_str() == Some("twig-rs"))
    })?;
    Some(name.get_ref().replace('-', "_"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_only_a_renamed_dependency() {
        assert_eq!(
            renamed_dependency("[dependencies]\nmy-views = { package = \"twig-rs\" }").as_deref(),
            Some("my_views")
        );
        assert_eq!(renamed_dependency("[dependencies]\ntwig-rs = \"1\"\nother = { package = \"x\" }"), None);
    }
}
