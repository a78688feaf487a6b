//! HTML to Markdown.

use std::rc::Rc;

use htmd::element_handler::Handlers;
use htmd::options::{BulletListMarker, HeadingStyle, HrStyle, LinkStyle, Options, TranslationMode};
use htmd::{Element, HtmlToMarkdown, Node};

use crate::{Refusal, Result};

/// The converter calls itself for each level.
const MAX_DEPTH: usize = 128;

/// How Markdown is written.
#[derive(Debug)]
pub struct Style {
    /// Whether the first two levels of heading are underlined, rather than marked with `#`.
    pub underlined_headings: bool,
    /// Whether items start with `*` rather than `-`.
    pub starred_items: bool,
    /// Whether `<br>` is a bare newline, with no spaces before it.
    pub bare_breaks: bool,
    /// Whether a link whose text is its address is written as `<address>`.
    pub autolinks: bool,
    /// Whether elements that Markdown lacks leave only their text, rather than staying as HTML.
    pub strip_tags: bool,
    /// The elements that are dropped with their content, with spaces between.
    pub removed: String,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            underlined_headings: true,
            starred_items: false,
            bare_breaks: true,
            autolinks: true,
            strip_tags: true,
            removed: "head style".to_owned(),
        }
    }
}

/// `html` as Markdown.
pub fn from_html(html: &str, style: &Style) -> Result<String> {
    let options = Options {
        heading_style: if style.underlined_headings { HeadingStyle::Setex } else { HeadingStyle::Atx },
        bullet_list_marker: if style.starred_items { BulletListMarker::Asterisk } else { BulletListMarker::Dash },
        link_style: if style.autolinks { LinkStyle::InlinedPreferAutolinks } else { LinkStyle::Inlined },
        translation_mode: if style.strip_tags { TranslationMode::Pure } else { TranslationMode::Faithful },
        hr_style: HrStyle::Dashes,
        ul_bullet_spacing: 1,
        ol_number_spacing: 1,
        ..Options::default()
    };
    let mut builder = HtmlToMarkdown::builder().options(options);
    if style.bare_breaks {
        builder = builder.add_handler(vec!["br"], |_: &dyn Handlers, _: Element| Some("\n".into()));
    }
    let removed: Vec<&str> = style.removed.split_whitespace().collect();
    let converter = if removed.is_empty() { builder } else { builder.skip_tags(removed) }.build();
    let tree = converter.html_to_tree(html).map_err(|error| Refusal(format!("cannot read the HTML: {error}")))?;
    if is_too_deep(&tree) {
        return Err(Refusal(format!("the HTML is nested more than {MAX_DEPTH} levels deep")));
    }
    Ok(converter.tree_to_markdown(&tree))
}

fn is_too_deep(root: &Rc<Node>) -> bool {
    let below = |level: &Vec<Rc<Node>>| {
        let children: Vec<_> = level.iter().flat_map(|node| node.children.borrow().clone()).collect();
        (!children.is_empty()).then_some(children)
    };
    std::iter::successors(Some(vec![Rc::clone(root)]), below).nth(MAX_DEPTH).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writes_markdown_in_the_chosen_style() {
        let html = "<head><title>x</title></head><h1>Hi</h1><p><b>a</b><br>b</p><ul><li>c</li></ul>";
        assert_eq!(from_html(html, &Style::default()).unwrap(), "Hi\n==\n\n**a**\nb\n\n- c");
        let style = Style { underlined_headings: false, starred_items: true, bare_breaks: false, ..Style::default() };
        assert_eq!(from_html(html, &style).unwrap(), "# Hi\n\n**a**  \nb\n\n* c");
    }

    #[test]
    fn refuses_deep_nesting() {
        let nested = |depth| from_html(&("<div>".repeat(depth) + "a"), &Style::default());
        assert_eq!(nested(MAX_DEPTH - 4).unwrap(), "a");
        assert!(nested(1000).is_err());
    }
}
