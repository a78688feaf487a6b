use std::fmt::Write as _;
use std::io;

use twig::{ErrorKind, Template};

#[derive(Template)]
#[template(source = "a{% flush %}\n{{ 6 // n }}")]
struct Share {
    n: u8,
}

#[test]
fn the_four_ways_agree() {
    let (page, mut appended, mut written) = (Share { n: 2 }, "x".to_owned(), Vec::new());
    page.render_into(&mut appended).unwrap();
    page.write_into(&mut written).unwrap();
    assert_eq!(
        (page.render().unwrap(), format!("{page:>3}"), appended, written),
        ("a3".into(), " a3".into(), "xa3".into(), b"a3".into())
    );
}

#[test]
fn a_fault_is_located_and_leaves_the_string_alone() {
    let mut text = "kept".to_owned();
    let error = Share { n: 0 }.render_into(&mut text).unwrap_err();
    assert_eq!(
        (error.kind(), error.name(), error.line(), error.column()),
        (ErrorKind::Runtime, Some("Share"), Some(2), Some(6))
    );
    assert!(write!(text, "{}", Share { n: 0 }).is_err());
    assert_eq!(text, "kept");
}

struct Flushes(Vec<u8>);

impl io::Write for Flushes {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.write_all(b"|")
    }
}

#[test]
fn flush_reaches_the_writer() {
    let mut writer = Flushes(Vec::new());
    Share { n: 2 }.write_into(&mut writer).unwrap();
    assert!(writer.0.starts_with(b"a|3"));
}

#[test]
fn a_broken_writer_ends_a_long_loop() {
    #[derive(Template)]
    #[template(source = "{% for n in 1..999999999999 %}{{ n }}{% endfor %}")]
    struct Endless;
    assert_eq!(Endless.write_into(&mut &mut [0u8; 8][..]).unwrap_err().kind(), ErrorKind::Io);
}
