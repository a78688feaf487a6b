//! CommonMark to HTML. Text, links and images are written here, since PHP's library escapes them in its own way.

use std::borrow::Cow;
use std::fmt::{self, Write};

use pulldown_cmark::{Event, LinkType, Parser, Tag, TagEnd};

/// Writes `markdown` as HTML. If it is `untrusted`, its own HTML is escaped, and links that run code are dropped.
pub fn to_html(out: &mut dyn Write, markdown: &str, untrusted: bool) -> fmt::Result {
    let markdown = unindented(markdown);
    let mut events = Parser::new(&markdown);
    let rewritten = std::iter::from_fn(|| {
        let html = match events.next()? {
            Event::Text(text) => escaped(&text),
            Event::Code(code) => format!("<code>{}</code>", escaped(&code)),
            Event::Html(html) | Event::InlineHtml(html) if untrusted => escaped(&html),
            Event::Start(Tag::Link { link_type, dest_url, title, .. }) => {
                let scheme = if link_type == LinkType::Email { "mailto:" } else { "" };
                let href = address(&dest_url, untrusted).map(|url| format!(" href=\"{scheme}{url}\""));
                format!("<a{}{}>", href.unwrap_or_default(), title_attribute(&title))
            }
            Event::Start(Tag::Image { dest_url, title, .. }) => {
                let (source, alt) = (address(&dest_url, untrusted).unwrap_or_default(), description(&mut events));
                format!("<img src=\"{source}\" alt=\"{}\"{} />", escaped(&alt), title_attribute(&title))
            }
            other => return Some(other),
        };
        Some(Event::InlineHtml(html.into()))
    });
    pulldown_cmark::html::write_html_fmt(out, rewritten)
}

/// Without the indentation that all lines share, which is the template's and would make the text a block of code.
fn unindented(text: &str) -> Cow<'_, str> {
    let lines = text.split('\n').filter(|line| !line.trim_ascii().is_empty());
    let indents = lines.map(|line| &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]);
    match indents.reduce(|a, b| &a[..a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count()]) {
        None | Some("") => text.into(),
        Some(shared) => text.split_inclusive('\n').map(|line| line.strip_prefix(shared).unwrap_or(line)).collect(),
    }
}

/// The plain text up to the end of the image that has just started.
fn description<'a>(events: &mut impl Iterator<Item = Event<'a>>) -> String {
    let (mut text, mut nested) = (String::new(), 0_usize);
    for event in events {
        match event {
            Event::Start(Tag::Image { .. }) => nested += 1,
            Event::End(TagEnd::Image) if nested == 0 => break,
            Event::End(TagEnd::Image) => nested -= 1,
            Event::Text(part) | Event::Code(part) | Event::InlineHtml(part) => text.push_str(&part),
            Event::SoftBreak | Event::HardBreak => text.push('\n'),
            _ => {}
        }
    }
    text
}

fn title_attribute(title: &str) -> String {
    if title.is_empty() { String::new() } else { format!(" title=\"{}\"", escaped(title)) }
}

/// `url` as the value of an attribute, unless it has to be dropped.
fn address(url: &str, untrusted: bool) -> Option<String> {
    let mut encoded = String::with_capacity(url.len());
    for (at, byte) in url.bytes().enumerate() {
        let is_escape = || url.as_bytes().get(at + 1..at + 3).is_some_and(|hex| hex.iter().all(u8::is_ascii_hexdigit));
        if byte.is_ascii_alphanumeric() || b"-_.~!*'();:@&=+$,/?#".contains(&byte) || (byte == b'%' && is_escape()) {
            encoded.push(char::from(byte));
        } else {
            encoded += &format!("%{byte:02X}");
        }
    }
    // The spaces and control characters that a browser would skip are encoded by now, so they cannot hide a scheme.
    (!untrusted || is_harmless(&encoded.to_ascii_lowercase())).then(|| escaped(&encoded))
}

fn is_harmless(url: &str) -> bool {
    match url.split_once(':') {
        Some(("javascript" | "vbscript" | "file", _)) => false,
        Some(("data", content)) => {
            matches!(content.split([';', ',']).next(), Some("image/png" | "image/gif" | "image/jpeg" | "image/webp"))
        }
        _ => true,
    }
}

fn escaped(text: &str) -> String {
    let mut html = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => html.push_str("&amp;"),
            '<' => html.push_str("&lt;"),
            '>' => html.push_str("&gt;"),
            '"' => html.push_str("&quot;"),
            _ => html.push(c),
        }
    }
    html
}

#[cfg(test)]
mod tests {
    fn html(markdown: &str, untrusted: bool) -> String {
        let mut html = String::new();
        super::to_html(&mut html, markdown, untrusted).unwrap();
        html
    }

    #[test]
    fn escapes_as_php_does() {
        assert_eq!(
            html("\t\"It's\" ![Bo's *cat*](</it's 5%.png> 'a\"b')\n\n\t<a@b.c>", false),
            "<p>&quot;It's&quot; <img src=\"/it's%205%25.png\" alt=\"Bo's cat\" title=\"a&quot;b\" /></p>\n\
             <p><a href=\"mailto:a@b.c\">a@b.c</a></p>\n"
        );
    }

    #[test]
    fn disarms_untrusted_text() {
        for (markdown, expected) in [
            ("<script>x</script>\n", "&lt;script&gt;x&lt;/script&gt;\n"),
            ("a <b onclick=x>", "<p>a &lt;b onclick=x&gt;</p>\n"),
            ("[a](JavaScript&colon;x) <vbscript:x>", "<p><a>a</a> <a>vbscript:x</a></p>\n"),
            ("[a](java&#9;script:x)", "<p><a href=\"java%09script:x\">a</a></p>\n"),
            ("![a](data:image/svg+xml,x)", "<p><img src=\"\" alt=\"a\" /></p>\n"),
            ("![a](data:image/png;base64,x)", "<p><img src=\"data:image/png;base64,x\" alt=\"a\" /></p>\n"),
        ] {
            assert_eq!(html(markdown, true), expected);
        }
    }
}
