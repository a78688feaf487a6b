//! Every path against a plain escaper. Input and output fill their allocations exactly, so valgrind sees any overrun.

use super::{escape_natively, room_for, word};

type Path = unsafe fn(&[u8], *mut u8) -> *mut u8;

fn paths() -> Vec<(&'static str, Path)> {
    let mut paths: Vec<(_, Path)> = vec![("native", escape_natively), ("word", word::escape)];
    #[cfg(target_arch = "x86_64")]
    {
        use super::x86::{escape_sse2, has_avx2};
        // SAFETY: a `Path` has the same conditions, and `check` only gets the second if the processor can run it.
        let [sse2, avx2]: [Path; 2] = unsafe {
            [
                |text, out| escape_sse2(text.as_ptr(), text.len(), out),
                |text, out| super::avx2::escape(text.as_ptr(), text.len(), out),
            ]
        };
        paths.push(("sse2", sse2));
        paths.extend(has_avx2().then_some(("avx2", avx2)));
    }
    paths
}

fn plain(text: &[u8]) -> Vec<u8> {
    let spelling = |byte| match byte {
        &b'"' => &b"&quot;"[..],
        b'&' => b"&amp;",
        b'\'' => b"&#039;",
        b'<' => b"&lt;",
        b'>' => b"&gt;",
        other => std::slice::from_ref(other),
    };
    text.iter().flat_map(spelling).copied().collect()
}

fn check(text: &[u8], alignment: usize) {
    let input = [&b"<".repeat(alignment), text].concat().into_boxed_slice();
    let (expected, room) = (plain(text), alignment + room_for(text.len()));
    for (name, path) in paths() {
        // The fence catches an overrun without valgrind. It is left off half the time, for valgrind to see the edge.
        let fence = alignment % 2 * 64;
        let mut output = vec![0xAA; room + fence];
        let start = output.as_mut_ptr();
        // SAFETY: the output has the room, and `paths` has checked the processor.
        let end = unsafe { path(&input[alignment..], start.add(alignment)) }.addr() - start.addr();
        assert_eq!(output[alignment..end], expected, "{name} at alignment {alignment} on {text:?}");
        assert!(output[..alignment].iter().chain(&output[room..]).all(|&byte| byte == 0xAA), "{name} overran");
    }
}

#[test]
fn all_lengths_and_alignments() {
    let mut random = fastrand::Rng::with_seed(1);
    for length in (0..=270).chain([511, 1023, 1024, 1025, 1537, 2600]) {
        for alignment in 0..32 {
            let one_in = [1, 2, 10, 60, u32::MAX][random.usize(..5)];
            let mut byte = || if random.u32(..one_in) == 0 { b"\"&'<>"[random.usize(..5)] } else { random.u8(b'?'..) };
            check(&(0..length).map(|_| byte()).collect::<Vec<_>>(), alignment);
        }
    }
}

#[test]
fn one_special_at_every_place() {
    for length in 1..=200 {
        for at in 0..length {
            let mut text = vec![b'a'; length];
            text[at] = b"\"&'<>"[(length + at) % 5];
            check(&text, at % 2);
        }
    }
}

#[test]
fn every_byte_and_the_worst_case() {
    for byte in 0..=255 {
        for length in [1, 3, 7, 16, 31, 70, 200] {
            check(&vec![byte; length], 0);
            check(&[byte, b'"'].repeat(length), 1);
        }
    }
    (0..=270).chain(1020..1030).for_each(|length| check(&b"\"".repeat(length), length % 2));
}

#[test]
fn an_independent_decoder_gets_the_text_back() {
    use crate::runtime::{Context, Scalar, escape};
    let mut random = fastrand::Rng::with_seed(2);
    let pieces = ["a", " ", "é", "😀", "<", ">", "&", "\"", "'", "&amp;", "&#039;", "word ", "\n"];
    for count in 0..400 {
        let text: String = (0..count).map(|_| pieces[random.usize(..pieces.len())]).collect();
        for strategy in [crate::Strategy::Html, crate::Strategy::HtmlAttr] {
            let escaped = escape::value(&Context::DEFAULT, Scalar::Text(&text), strategy, false).unwrap().unwrap();
            assert!(!escaped.contains(['<', '>', '"', '\'']));
            assert_eq!(html_escape::decode_html_entities(&escaped), text);
        }
    }
}
