//! What html5ever makes of a page.

use html5ever::tendril::TendrilSink;
use markup5ever_rcdom::{Handle, NodeData, RcDom};

#[derive(Debug, Default)]
pub struct Dom {
    /// The elements with the names of their attributes, and the comments.
    pub shape: String,
    /// Every text, comment and attribute's value.
    pub texts: Vec<String>,
    /// The value of every `href`.
    pub links: Vec<String>,
}

impl Dom {
    pub fn parse(page: &str) -> Self {
        let mut dom = Self::default();
        dom.page(page);
        dom
    }

    fn page(&mut self, page: &str) {
        // Text would start the body, so whether a value is empty would move elements out of the head.
        self.node(
            &html5ever::parse_document(RcDom::default(), Default::default()).one(format!("<body>{page}")).document,
        );
    }

    fn node(&mut self, node: &Handle) {
        match &node.data {
            NodeData::Text { contents } => return self.texts.push(contents.borrow().to_string()),
            NodeData::Comment { contents } => {
                self.shape.push('!');
                self.texts.push(contents.to_string());
            }
            NodeData::Element { name, attrs, .. } => {
                self.shape.push_str(&name.local);
                for attribute in &*attrs.borrow() {
                    self.shape.extend([" ", &attribute.name.local]);
                    match &*attribute.name.local {
                        "srcdoc" => self.page(&attribute.value),
                        name => {
                            self.links.extend((name == "href").then(|| attribute.value.to_string()));
                            self.texts.push(attribute.value.to_string());
                        }
                    }
                }
            }
            _ => {}
        }
        self.shape.push('(');
        node.children.borrow().iter().for_each(|child| self.node(child));
        self.shape.push(')');
    }
}

/// The scheme that a browser would take `link` to have.
pub fn scheme(link: &str) -> Option<String> {
    let link = link.trim_start_matches(|c| c <= ' ').replace(['\t', '\n', '\r'], "").to_ascii_lowercase();
    let (name, _) = link.split_once(':')?;
    let is_scheme = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
    is_scheme.then(|| name.to_owned())
}
