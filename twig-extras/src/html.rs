//! Data URIs, and lists of classes.

use std::collections::HashSet;

use base64::Engine;

/// `data` in Base64.
pub fn base64(data: &str) -> String {
    base64::engine::general_purpose::STANDARD.encode(data)
}

/// The media type of `text`, judged by how it starts. A template's data is always text, so no binary type is tried.
pub fn media_type(text: &str) -> &'static str {
    let trimmed = text.trim_start_matches(['\u{feff}', ' ', '\t', '\r', '\n']);
    let head = trimmed.chars().take(4096).collect::<String>().to_ascii_lowercase();
    let has_element = |name: &str| {
        let mut rests = head.split('<').skip(1).filter_map(|tag| tag.strip_prefix(name));
        rests.any(|rest| rest.starts_with(['>', ' ', '\t', '\r', '\n']))
    };
    let is_xml = head.starts_with("<?xml");
    if head.starts_with("<svg") || head.starts_with("<!doctype svg") || (is_xml && has_element("svg")) {
        "image/svg+xml"
    } else if is_xml {
        "text/xml"
    } else if head.contains("<!doctype html")
        || head.contains("<a href=")
        || ["html", "head", "title", "script", "style", "table"].into_iter().any(has_element)
    {
        "text/html"
    } else if head.starts_with("%pdf-") {
        "application/pdf"
    } else if head.starts_with("begin:vcalendar") {
        "text/calendar"
    } else if head.starts_with("begin:vcard") {
        "text/vcard"
    } else if head.starts_with(['{', '[']) && serde_json::from_str::<serde::de::IgnoredAny>(trimmed).is_ok() {
        "application/json"
    } else {
        "text/plain"
    }
}

/// The first of each class, without the empty ones.
pub fn distinct<'a>(classes: impl IntoIterator<Item = &'a str>) -> impl Iterator<Item = &'a str> {
    let mut seen = HashSet::new();
    classes.into_iter().filter(move |class| !class.is_empty() && seen.insert(*class))
}

#[cfg(test)]
mod tests {
    #[test]
    fn tells_the_kinds_of_text_apart() {
        for (text, expected) in [
            ("<?xml version=\"1.0\"?>\n<svg width=\"1\"/>", "image/svg+xml"),
            ("<?xml version=\"1.0\"?><feed/>", "text/xml"),
            ("<!DOCTYPE html><p>", "text/html"),
            ("<header>", "text/plain"),
            ("{\"a\": [1]}", "application/json"),
            ("[draft] notes", "text/plain"),
        ] {
            assert_eq!(super::media_type(text), expected, "{text}");
        }
    }
}
