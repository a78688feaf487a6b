//! Compiles each file in `mistakes/`, and compares the messages with the `.stderr` beside it. To write those anew, set
//! `TRYBUILD=overwrite`.

use std::fs;
use std::path::Path;

#[test]
fn each_mistake_gives_its_message() {
    // trybuild compiles in a package of its own, so that is where the derive looks for templates.
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let copy = target.join("tests/trybuild").join(env!("CARGO_PKG_NAME")).join("templates");
    if copy.exists() {
        fs::remove_dir_all(&copy).unwrap();
    }
    fs::create_dir_all(&copy).unwrap();
    for template in fs::read_dir("templates").unwrap().map(Result::unwrap) {
        fs::copy(template.path(), copy.join(template.file_name())).unwrap();
    }
    trybuild::TestCases::new().compile_fail("tests/mistakes/*.rs");
}
