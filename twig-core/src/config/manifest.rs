//! Reads from a `Cargo.toml` what the derive has to know.

use std::path::Path;

use toml::de::{DeTable, DeValue};

/// The name by which a package knows twig-rs, if its manifest renames it. `workspace` gives the manifest that an
/// inherited dependency comes from.
pub fn renamed_dependency(manifest: &str, workspace: impl FnOnce() -> Option<String>) -> Option<String> {
    let manifest = DeValue::Table(DeTable::parse(manifest).ok()?.into_inner());
    let targets = entries(&manifest, "target").map(|(_, target)| target);
    let kinds = ["dependencies", "dev-dependencies", "dev_dependencies", "build-dependencies", "build_dependencies"];
    let owners: Vec<_> = std::iter::once(&manifest).chain(targets).collect();
    let dependencies = || kinds.iter().flat_map(|kind| owners.iter().flat_map(|owner| entries(owner, kind)));
    let is_ours = |(name, dependency): &(&str, &DeValue)| {
        dependency.get("package").map_or(Some(*name), |package| package.get_ref().as_str()) == Some("twig-rs")
    };
    let inherited = || {
        let text = workspace()?;
        let root = DeTable::parse(&text).ok()?;
        let (shared, _) = entries(root.get_ref().get("workspace")?.get_ref(), "dependencies").find(is_ours)?;
        dependencies().find(|(name, dependency)| *name == shared && dependency.get("workspace").is_some())
    };
    let (name, _) = dependencies().find(is_ours).or_else(inherited)?;
    (name != "twig-rs").then(|| name.replace('-', "_"))
}

/// The text of the manifest of the workspace that the package at `root` is in.
pub fn workspace_manifest(root: &Path) -> Option<String> {
    let read = |folder: &Path| std::fs::read_to_string(folder.join("Cargo.toml")).ok();
    let own = read(root)?;
    let own = DeTable::parse(&own).ok()?;
    let named = own.get_ref().get("package").and_then(|package| package.get_ref().get("workspace")?.get_ref().as_str());
    let is_workspace =
        |text: &String| DeTable::parse(text).is_ok_and(|table| table.get_ref().contains_key("workspace"));
    root.join(named.unwrap_or_default()).ancestors().filter_map(read).find(is_workspace)
}

fn entries<'a, 'i>(
    owner: &'a DeValue<'i>,
    key: &str,
) -> impl Iterator<Item = (&'a str, &'a DeValue<'i>)> + use<'a, 'i> {
    let table = owner.get(key).and_then(|table| table.get_ref().as_table());
    table.into_iter().flatten().map(|(name, value)| (&**name.get_ref(), value.get_ref()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_new_name_in_every_table() {
        let workspace = || Some("[workspace.dependencies]\nmy-views = { package = 'twig-rs' }".to_owned());
        for table in ["dependencies", "dev-dependencies", "build-dependencies", "target.'cfg(unix)'.dependencies"] {
            for entry in ["my-views = { package = 'twig-rs' }", "my-views.workspace = true"] {
                let name = renamed_dependency(&format!("[{table}]\nother = '1'\n{entry}"), workspace);
                assert_eq!(name.as_deref(), Some("my_views"), "{table} {entry}");
            }
        }
        assert_eq!(renamed_dependency("[dependencies]\ntwig-rs = '1'\nother = { package = 'x' }", workspace), None);
        assert_eq!(renamed_dependency("[dependencies]\nmy-views = '1'", workspace), None);
    }
}
