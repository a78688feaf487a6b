//! Older tags.

use twig_core::Span;
use twig_core::syntax::ast::{Name, Node, NodeKind};

use super::{Finder, insert, replace};
use crate::parsed::Edit;

impl Finder<'_> {
    pub(super) fn tag(&mut self, node: &Node, tag: &Name) {
        if let NodeKind::Apply(filters, _) = &node.kind {
            filters.iter().for_each(|filter| self.filter(None, filter));
        }
        match (&*tag.text, &node.kind) {
            ("filter", NodeKind::Apply(..)) => self.renamed(node, tag, "apply", "endapply"),
            ("spaceless", NodeKind::Apply(..)) => self.renamed(node, tag, "apply spaceless", "endapply"),
            ("raw", NodeKind::Text(text)) if text.contains("endverbatim") => {
                self.add(tag.span, "the `raw` tag", "verbatim", Vec::new());
            }
            ("raw", NodeKind::Text(_)) => self.renamed(node, tag, "verbatim", "endverbatim"),
            ("parent", NodeKind::Print(_)) => self.printed(node, tag, "parent()"),
            ("display", NodeKind::Print(_)) => {
                self.printed(node, tag, &format!("block('{}')", self.parsed.text(self.next(tag.span.end, 0))));
            }
            (_, NodeKind::Set(pairs)) => pairs.last().into_iter().for_each(|(name, _)| self.assignment(name)),
            (_, NodeKind::Autoescape(strategy, _)) => self.autoescape(tag, strategy.as_ref()),
            (_, NodeKind::For(each)) => self.each(node, each),
            (_, NodeKind::Include(include) | NodeKind::Embed(include, _)) if include.sandboxed => {
                let (word, tag_break) = (self.next(include.template.span.end, 0), self.tag_break());
                let edits = vec![
                    insert(tag.span.start, format!("sandbox {tag_break} ")),
                    replace(word, ""),
                    insert(self.previous(node.span.end, 0).start, format!(" {tag_break} endsandbox ")),
                ];
                self.add(word, "`sandboxed` in a tag", "{% sandbox %}{% include ... %}{% endsandbox %}", edits);
            }
            _ => {}
        }
    }

    fn renamed(&mut self, node: &Node, tag: &Name, opening: &str, closing: &str) {
        let edits = vec![replace(tag.span, opening), replace(self.previous(node.span.end, 1), closing)];
        self.add(tag.span, format!("the `{}` tag", tag.text), opening, edits);
    }

    /// A tag that is now a print of `call`.
    fn printed(&mut self, node: &Node, tag: &Name, call: &str) {
        let syntax = &self.parsed.options.syntax;
        let ((tag_open, tag_close), (open, close)) = (&syntax.delimiters.block, &syntax.delimiters.variable);
        let before = &self.parsed.text(self.next(node.span.start, 0))[tag_open.len()..];
        let closer = self.parsed.text(self.previous(node.span.end, 0));
        let (mut after, mut span) = (&closer[..closer.len() - tag_close.len()], node.span);
        // A tag drops the newline after it, and a print does not.
        let following = self.parsed.source.text()[node.span.end as usize..].strip_prefix('\n');
        match following.filter(|_| after.is_empty() && syntax.trim_blocks) {
            Some(next_line) if next_line.starts_with(char::is_whitespace) => span.end += 1,
            Some(_) => after = "-",
            None => {}
        }
        // A `{` in the text before it would run into the new delimiter.
        let preceding = &self.parsed.source.text()[..node.span.start as usize];
        let runs_together = open.chars().next().is_some_and(|first| preceding.ends_with(first));
        let edit: Edit = replace(span, format!("{open}{before} {call} {after}{close}"));
        let edits = if runs_together { Vec::new() } else { vec![edit] };
        self.add(tag.span, format!("the `{}` tag", tag.text), format!("{open} {call} {close}"), edits);
    }

    fn assignment(&mut self, last_name: &Name) {
        let word = self.next(last_name.span.end, 0);
        if self.parsed.text(word) == "as" {
            self.add(word, "`as` in `set`", "=", vec![replace(word, " = ")]);
        }
    }

    fn autoescape(&mut self, tag: &Name, strategy: Option<&Name>) {
        let word = self.next(tag.span.end, 0);
        if matches!(self.parsed.text(word), "on" | "off" | "true" | "TRUE") {
            let words: Span = strategy.map_or(word, |name| word.to(name.span));
            let current = strategy.map_or("false".to_owned(), |name| format!("'{}'", name.text));
            let what = format!("`autoescape {}`", self.parsed.text(word));
            self.add(words, what, format!("autoescape {current}"), vec![replace(words, current)]);
        }
    }
}
