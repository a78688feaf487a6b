//! A page that is too large to inline is split into functions.

use twig::Template;

use crate::{User, users};

#[derive(Template)]
#[template(path = "large/page.html.twig", dirs = "tests/derive/templates")]
struct Page {
    users: Vec<User>,
}

#[test]
fn calls_share_a_function_and_keep_their_own_arguments() {
    let rows = [
        "a42:Cy-a;b3:Cy&lt;a;c4:Cy-a;&amp;5:Cy-a;e6:Cy-a;f7:Cyaa;[aa]11",
        "a18:A&amp;aacebc;b3:A&amp;aacebc;c4:A&amp;aacebc;&amp;5:A&amp;aacebc;e6:A&amp;aacebc;f7:A&amp;aacebc;[ab]1[ac]23",
        "a31:Bo-;b3:Bo&lt;;c4:Bo-;&amp;5:Bo-;e6:Bo-;f7:Boa;2",
    ];
    let page = Page { users: users() }.render().unwrap();
    assert!(page == rows.map(|row| row.repeat(1024)).concat(), "{page:.400}");
}

#[test]
fn an_error_in_a_shared_function_has_its_line() {
    let users = users().into_iter().map(|user| User { age: 0, ..user }).collect();
    let error = Page { users }.render().unwrap_err();
    assert_eq!((error.message(), error.line()), ("division by zero", Some(9)));
}
