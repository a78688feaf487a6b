use std::path::Path;
use std::process::Command;

#[test]
#[ignore = "needs Neovim"]
fn neovim_shows_a_diagnostic_completes_a_field_and_jumps_to_it() {
    let programs = Path::new(env!("CARGO_BIN_EXE_twig")).parent().unwrap().to_owned();
    let path = std::env::var_os("PATH").unwrap_or_default();
    let home = tempfile::tempdir().unwrap();
    let output = Command::new("nvim")
        .args(["--headless", "--clean", "-n", "-c", "luafile editors/neovim/test.lua"])
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
        .env("PATH", std::env::join_paths([programs].into_iter().chain(std::env::split_paths(&path))).unwrap())
        .envs([("XDG_CACHE_HOME", home.path()), ("XDG_STATE_HOME", home.path())])
        .output()
        .unwrap();
    assert_eq!(
        String::from_utf8_lossy(&output.stdout),
        "diagnostic: latn `Bird` has no field or method `latn`\n\
         completion: id name latin seen\n\
         definition: examples/axum-site/models/src/lib.rs latin\n",
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}
