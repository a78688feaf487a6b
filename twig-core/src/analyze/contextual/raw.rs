//! Reads the content of an element that has no tags, such as `script` or `textarea`, up to its end tag.

use super::content::{Content, Language};
use super::state::{Follow, Printed, Refusal};
use crate::contextual::Step;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Raw {
    pub element: &'static str,
    pub content: Content,
    /// The last characters, as far as they may be the start of one of [`Self::marks`].
    tail: String,
    hiding: Hiding,
}

/// The standard's "script data escaped" states, in the deeper of which `</script>` does not end a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Hiding {
    No,
    InComment,
    InInnerScript,
}

impl Raw {
    pub fn new(element: &'static str, content: Content) -> Self {
        Self { element, content, tail: String::new(), hiding: Hiding::No }
    }

    /// Reads `c`, and tells whether it is the character after the name of the end tag.
    pub fn read(&mut self, c: char, follows: &mut Vec<Follow>) -> bool {
        self.content.read(c, follows);
        if self.tail.is_empty() && !matches!(c, '<' | '-') {
            return false;
        }
        let ends_name = c.is_ascii_whitespace() || matches!(c, '/' | '>');
        let is_end_tag = ends_name && self.tail.strip_prefix("</") == Some(self.element) && self.element != "plaintext";
        self.hiding = match (self.hiding, &*self.tail, c) {
            (Hiding::InInnerScript, ..) if is_end_tag => Hiding::InComment,
            _ if is_end_tag => return true,
            (Hiding::No, "<!-", '-') => Hiding::InComment,
            (Hiding::InComment, "<script", _) if ends_name => Hiding::InInnerScript,
            (_, "--", '>') => Hiding::No,
            (hiding, ..) => hiding,
        };
        self.tail.push(c.to_ascii_lowercase());
        while !self.may_become_mark() {
            self.tail.remove(0);
        }
        false
    }

    /// What matters here besides the end tag.
    fn marks(&self) -> &'static [&'static str] {
        match self.hiding {
            _ if self.element != "script" => &[],
            Hiding::No => &["<!--"],
            Hiding::InComment => &["-->", "<script"],
            Hiding::InInnerScript => &["-->"],
        }
    }

    fn may_become_mark(&self) -> bool {
        "</".starts_with(&self.tail)
            || self.tail.strip_prefix("</").is_some_and(|name| self.element.starts_with(name))
            || self.marks().iter().any(|mark| mark.starts_with(&self.tail))
    }

    pub fn steps(&self) -> Result<Vec<Step>, Refusal> {
        let mut steps = self.content.steps()?;
        let is_plain = self.content.language == Language::Plain;
        // Only `html` lets a slash through, and only in a comment can `<` and a name matter.
        let is_harmless = self.tail == "<" && !is_plain && (self.hiding == Hiding::No || steps == [Step::Json]);
        if self.tail.starts_with('<') && !is_harmless {
            return Err(Refusal {
                place: "where it could spell the tag that ends this element",
                help: "print the `<` as part of the value, as in `{{ '</' ~ name }}`",
            });
        }
        steps.extend(is_plain.then_some(Step::Inert));
        steps.extend(self.content.is_after_ampersand().then_some(Step::AfterAmpersand));
        Ok(steps)
    }

    pub fn after(&self, printed: Printed, follows: &mut Vec<Follow>) -> Vec<Self> {
        let contents = self.content.after(printed, follows).into_iter();
        // After an empty value, the template's own text goes on with the mark.
        let tails = [String::new(), self.tail.clone()];
        contents
            .flat_map(|content| tails.clone().map(|tail| Self { content: content.clone(), tail, ..*self }))
            .collect()
    }

    pub fn describe(&self) -> String {
        self.content.describe().unwrap_or_else(|| format!("a `{}` element", self.element))
    }
}
