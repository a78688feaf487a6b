//! Runs the Rust examples of the README and the manual. The templates that they name are in `templates/`.

macro_rules! pages {
    ($($name:ident: $path:literal,)+) => {
        $(
            #[cfg(doctest)]
            #[doc = include_str!(concat!("../../", $path))]
            struct $name;
        )+

        #[cfg(test)]
        const PAGES: &[&str] = &[$(include_str!(concat!("../../", $path))),+];
    };
}

pages! {
    Readme: "README.md",
    Dates: "docs/dates.md",
    Extras: "docs/extras.md",
    FromAskama: "docs/from-askama.md",
    FromPhpTwig: "docs/from-php-twig.md",
    Guide: "docs/guide.md",
    Translations: "docs/translations.md",
    Web: "docs/web.md",
}

/// A page shows a file as a `twig` block whose first line is a comment with its path.
#[test]
fn the_templates_shown_are_those_that_run() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let blocks = PAGES.iter().flat_map(|page| page.split("```")).filter_map(|block| block.strip_prefix("twig\n"));
    let mut shown = 0;
    for block in blocks.filter(|block| block.starts_with("{# templates/")) {
        let path = block.split(' ').nth(1).unwrap();
        assert_eq!(std::fs::read_to_string(root.join(path)).unwrap(), block, "{path}");
        shown += 1;
    }
    assert_eq!(shown, std::fs::read_dir(root.join("templates")).unwrap().count());
}
