//! The folders of `emit` import one way.

use std::fs;
use std::path::Path;

/// Those of one layer may call each other.
const LAYERS: [&[&str]; 7] = [
    &["writer"],
    &["report"],
    &["value"],
    &["access"],
    &["builtins"],
    &["handoff"],
    &["expr", "flow", "compose", "sight", "Emitter"],
];

fn layer(folder: &str) -> usize {
    LAYERS.iter().position(|layer| layer.contains(&folder)).unwrap_or_else(|| panic!("`{folder}` is in no layer"))
}

#[test]
fn a_folder_imports_only_from_those_before_it() {
    let folders = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src/emit")).unwrap();
    let mut imports = 0;
    for folder in folders.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        let own = layer(folder.file_name().unwrap().to_str().unwrap());
        for file in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
            let text = fs::read_to_string(&file).unwrap();
            assert!(!text.contains("super::super"), "{} goes round `crate::emit`", file.display());
            for path in text.split("crate::emit::").skip(1) {
                let imported = path.split(|c: char| !c.is_alphanumeric()).next().unwrap();
                assert!(layer(imported) <= own, "{} imports `{imported}`", file.display());
                imports += 1;
            }
        }
    }
    assert!(imports > 0);
}
