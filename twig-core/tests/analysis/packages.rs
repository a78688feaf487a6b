use crate::{check_errors, check_expressions, unescaped};

#[test]
fn a_package_that_is_off_is_named() {
    let mut options = unescaped();
    options.vocabulary.set_packages(&["string"]);
    check_expressions(&options, &[("a|slug", "Slug(a, '-', null)")]);
    check_errors(
        &options,
        &[
            ("{{ a|format_date }}", "1:6", "features = [\"intl\"]"),
            ("{{ html_classes() }}", "1:4", "features = [\"html\"]"),
            ("{% cache 'a' %}{% endcache %}", "1:4", "features = [\"cache\"]"),
            ("{{ a|u.truncate }}", "1:8", "needs the argument `length`"),
        ],
    );
}
