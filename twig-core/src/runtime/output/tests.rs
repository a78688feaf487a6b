use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{fmt, io};

use super::*;
use crate::runtime::{Context, Scalar, escape};
use crate::{Error, ErrorKind};

/// Shows whatever its closure writes, as a template's `Display` does.
struct Page<F>(F);

impl<F: Fn(&mut Output<'_>) -> Result<()>> fmt::Display for Page<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display(&SizeHint::new(0), f, &self.0).unwrap_or(Err(fmt::Error))
    }
}

fn page<F: Fn(&mut Output<'_>) -> Result<()>>(template: F) -> Page<F> {
    Page(template)
}

/// A writer that records its calls, and fails once it has `limit` bytes.
#[derive(Default)]
struct Recorder {
    bytes: Vec<u8>,
    flushed_at: Vec<usize>,
    limit: Option<usize>,
}

impl io::Write for Recorder {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.limit.is_some_and(|limit| self.bytes.len() >= limit) {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.flushed_at.push(self.bytes.len());
        Ok(())
    }
}

/// Makes a seeded series of writes of every kind, and returns what they should give.
fn scribble(seed: u64, out: &mut Output<'_>) -> Result<String> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut expected = String::new();
    let mut w = out.cursor();
    for _ in 0..random.usize(..40) {
        let length = if random.u8(..60) == 0 { 12_000 } else { [3, 20, 300][random.usize(..3)] };
        let text: String = (0..random.usize(..length)).map(|_| ['a', 'é', '<', '"', '😀'][random.usize(..5)]).collect();
        let number = random.i64(..) >> random.u32(..64);
        let strategy = if random.bool() { Strategy::Html } else { Strategy::ALL[random.usize(..5)] };
        let by = |strategy| escape::value(&Context::DEFAULT, Scalar::Text(&text), strategy, true).unwrap().unwrap();
        let (escaped, html) = (|| by(strategy), || by(Strategy::Html));
        match random.u8(..16) {
            0 => (w.text(&text), expected += &text),
            1 => (w.escaped(&text, strategy), expected += &escaped()),
            2 => (w.int_between(&text, number, "é"), expected += &format!("{text}{number}é")),
            3 => (w.uint(number as u64), expected += &(number as u64).to_string()),
            4 => (w.sink(Some(strategy)).push(&text)?, expected += &escaped()),
            5 => (w.display(&text, Some(strategy)).unwrap(), expected += &escaped()),
            6 => (w.nested().cursor().text(&text), expected += &text),
            7 => (w.html_between("é", &text, "<"), expected += &format!("é{}<", html())),
            8 => (
                w.either_between("<", number < 0, [&text, "é"], ">"),
                expected += &format!("<{}>", if number < 0 { &text } else { "é" }),
            ),
            10 => (w.html_once(&text, &text), expected += &(html() + &text)),
            11 => (w.string_once(&text, Some(strategy), "é"), expected += &(escaped() + "é")),
            12 => (w.number_once(Scalar::Int(number), &text), expected += &format!("{number}{text}")),
            13 => (w.text_once(&text), expected += &text),
            14 => (w.string(&text), expected += &text),
            9 => {
                let composed = w.compose(|room| room.text(&text).and(room.padded(7, 2)).and(room.character('é')));
                let whole = format!("{text}07é");
                (composed.unwrap_or_else(|| w.text(&whole)), expected += &whole)
            }
            _ => (w.write_with(None, |sink| sink.push(&text))?, expected += &text),
        };
    }
    Ok(expected)
}

#[test]
fn every_driver_gives_what_was_written() {
    let hint = SizeHint::new(0);
    for seed in 0..60 {
        let mut capture = Output::capture();
        let expected = scribble(seed, &mut capture).unwrap();
        assert_eq!(capture.written(), expected.len());
        assert_eq!(capture.into_string().unwrap(), expected);

        let template = page(|out| scribble(seed, out).map(drop));
        assert_eq!(render(&hint, template.0).unwrap(), expected);
        assert_eq!(template.to_string(), expected);

        let mut streamed = Vec::new();
        write_into(&mut streamed, template.0).unwrap();
        assert_eq!(streamed, expected.as_bytes());

        let mut exact = String::with_capacity(expected.len() + 2);
        exact.push('é');
        render_into(&hint, &mut exact, template.0).unwrap();
        assert_eq!(exact, format!("é{expected}"));
        assert_eq!(exact.capacity(), exact.len(), "exact room is enough");
    }
}

#[test]
fn numbers_print_as_in_php() {
    let edges = (0..64).map(|bits| 1 << bits).chain((0..20).map(|power| 10u64.pow(power)));
    let mut random = fastrand::Rng::with_seed(1);
    let mixed = (0..20_000).map(|_| random.u64(..) >> random.u32(..64));
    for value in (0..11_000).chain(mixed).chain(edges.flat_map(|edge| [edge - 1, edge, edge + 1])).chain([u64::MAX]) {
        let (signed, negated) = (value as i64, (value as i64).wrapping_neg());
        let template = page(|out| {
            let mut w = out.cursor();
            w.uint_between("", value, " ");
            w.int(signed);
            w.int_between(" ", negated, " ");
            w.float(0.1 + 0.2);
            Ok(())
        });
        assert_eq!(template.to_string(), format!("{value} {signed} {negated} 0.3"));
    }
}

#[test]
fn an_error_or_a_panic_leaves_the_string_as_it_was() {
    let (hint, mut text) = (SizeHint::new(0), String::from("kept é"));
    let failing = |out: &mut Output<'_>| out.push(&"x".repeat(999)).and(Err(Error::runtime("no")));
    assert_eq!(render_into(&hint, &mut text, failing).unwrap_err().message(), "no");
    assert_eq!(text, "kept é");

    let panicking = page(|out| out.push(&"y".repeat(9999)).map(|()| panic!("in Display")));
    let template = |out: &mut Output<'_>| out.cursor().display(&panicking, None).map_err(|_| Error::runtime("no"));
    assert!(catch_unwind(AssertUnwindSafe(|| render_into(&hint, &mut text, template))).is_err());
    assert_eq!(text, "kept é");
}

#[test]
fn a_display_that_fails_panics_or_renders_leaves_the_cursor_usable() {
    let long = "<".repeat(5000);
    let inner = page(|out| out.push("<b>"));
    let (failing, panicking) = (page(|_| Err(Error::runtime("no"))), page(|_| panic!("in Display")));
    let outer = page(|out| {
        let mut w = out.cursor();
        w.display(&inner, Some(Strategy::Html)).unwrap();
        assert!(w.display(&format_args!("{long}{failing}"), None).is_err());
        assert!(catch_unwind(AssertUnwindSafe(|| w.display(&format_args!("{long}{panicking}"), None))).is_err());
        w.text("");
        w.text("end");
        Ok(())
    });
    assert_eq!(outer.to_string(), format!("&lt;b&gt;{long}{long}end"));
    assert_eq!(format!("{inner:>5}|{inner:.2}"), "  <b>|<b");
}

#[test]
fn flush_reaches_the_writer() {
    let mut writer = Recorder::default();
    let template = |out: &mut Output<'_>| {
        let mut w = out.cursor();
        w.text("head");
        w.flush();
        w.text("body");
        Ok(())
    };
    write_into(&mut writer, template).unwrap();
    assert_eq!((&writer.bytes[..], &writer.flushed_at[..]), (&b"headbody"[..], &[4][..]));
}

fn endless(out: &mut Output<'_>) -> Result<()> {
    let (mut w, text) = (out.cursor(), "x".repeat(1000));
    while !w.failed() {
        w.text(&text);
    }
    w.int(1);
    w.escaped(&text, Strategy::Html);
    Ok(())
}

#[test]
fn a_broken_writer_stops_the_render_with_its_own_error() {
    let error = write_into(&mut Recorder { limit: Some(1), ..Recorder::default() }, endless).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
    let cause = std::error::Error::source(&error).and_then(|cause| cause.downcast_ref::<io::Error>());
    assert_eq!(cause.map(io::Error::kind), Some(io::ErrorKind::BrokenPipe));
}

#[test]
fn endless_output_in_memory_is_an_error() {
    let error = render(&SizeHint::new(0), endless).unwrap_err();
    assert_eq!(error.message(), "the output is larger than 2 GiB");
}

#[test]
fn the_hint_follows_the_pages_but_not_one_huge_one() {
    let hint = SizeHint::new(10);
    let after = |size| {
        hint.learn(size);
        hint.expected()
    };
    assert_eq!([after(5000), after(4000), after(9_000_000), after(5000)], [5000; 4]);
    assert_eq!([after(9_000_000), after(8_000_000), after(100)], [5000, 8_000_000, 400]);
}

#[test]
fn escaping_does_not_reserve_for_the_worst_case() {
    let text = "plain words ".repeat(50_000);
    let template = page(|out| out.sink(Some(Strategy::Html)).push(&text));
    assert!(render(&SizeHint::new(0), template.0).unwrap().capacity() <= 2 * text.len());
}
