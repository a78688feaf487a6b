//! Where a render spends its time.

use std::fmt::{self, Write};
use std::time::Duration;

use crate::Strategy;
use crate::runtime::{Collector, Context, escape};

/// What a [`ProfileEntry`] measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProfileKind {
    /// A whole template.
    Template,
    /// A block.
    Block,
    /// A macro.
    Macro,
}

/// The time taken by each template, block and macro, as a tree of who called whom. It prints as a table, and adds up
/// all the renders that it is passed to.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    entries: Vec<ProfileEntry>,
    roots: Vec<usize>,
    /// The entries being measured, outermost first.
    open: Vec<usize>,
}

/// All the runs of one template, block or macro under the same caller.
#[derive(Clone, Debug)]
pub struct ProfileEntry {
    kind: ProfileKind,
    template: String,
    name: String,
    depth: usize,
    calls: u64,
    total: Duration,
    in_callees: Duration,
    callees: Vec<usize>,
}

impl ProfileEntry {
    /// What was run.
    pub fn kind(&self) -> ProfileKind {
        self.kind
    }

    /// The template that holds it.
    pub fn template(&self) -> &str {
        &self.template
    }

    /// The name of the block, the macro or the template.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many callers it has above it.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// How often it ran.
    pub fn calls(&self) -> u64 {
        self.calls
    }

    /// The time that it took, with what it called.
    pub fn total_time(&self) -> Duration {
        self.total
    }

    /// The time that it took, without what it called.
    pub fn own_time(&self) -> Duration {
        self.total.saturating_sub(self.in_callees)
    }

    fn label(&self) -> String {
        match self.kind {
            ProfileKind::Template => self.template.clone(),
            ProfileKind::Block => format!("{}::block({})", self.template, self.name),
            ProfileKind::Macro => format!("{}::macro({})", self.template, self.name),
        }
    }
}

impl Profile {
    /// An empty profile.
    pub fn new() -> Self {
        Self::default()
    }

    /// The entries, each followed by those that it called.
    pub fn entries(&self) -> impl Iterator<Item = &ProfileEntry> {
        let mut pending: Vec<_> = self.roots.iter().rev().collect();
        std::iter::from_fn(move || {
            let entry = &self.entries[*pending.pop()?];
            pending.extend(entry.callees.iter().rev());
            Some(entry)
        })
    }

    /// The time that all the renders took.
    pub fn total_time(&self) -> Duration {
        self.roots.iter().map(|&root| self.entries[root].total).sum()
    }

    /// The table as an HTML page that needs no other file.
    pub fn to_html(&self) -> String {
        let mut rows = String::new();
        for entry in self.entries() {
            let share = self.share(entry);
            // Writing to a string cannot fail.
            let _ = writeln!(
                rows,
                "<tr><td style=\"padding-left:{:.1}em\">{}<td>{}<td>{:.3}<td>{:.3}<td>{share:.1}%\
                 <td><meter max=\"100\" value=\"{share:.1}\"></meter>",
                0.6 + 1.2 * entry.depth as f64,
                html(&entry.label()),
                entry.calls,
                milliseconds(entry.total),
                milliseconds(entry.own_time()),
            );
        }
        format!("{HTML_HEAD}{rows}</table>\n")
    }

    fn share(&self, entry: &ProfileEntry) -> f64 {
        100.0 * entry.total.as_secs_f64() / self.total_time().as_secs_f64().max(f64::MIN_POSITIVE)
    }

    pub(crate) fn enter(&mut self, kind: ProfileKind, template: &str, name: &str) {
        let caller = self.open.last().copied();
        let siblings = caller.map_or(&self.roots, |caller| &self.entries[caller].callees);
        let same = |entry: &ProfileEntry| entry.kind == kind && entry.name == name && entry.template == template;
        let index = siblings.iter().copied().find(|&index| same(&self.entries[index])).unwrap_or(self.entries.len());
        if index == self.entries.len() {
            self.entries.push(ProfileEntry {
                kind,
                template: template.to_owned(),
                name: name.to_owned(),
                depth: self.open.len(),
                calls: 0,
                total: Duration::ZERO,
                in_callees: Duration::ZERO,
                callees: Vec::new(),
            });
            caller.map_or(&mut self.roots, |caller| &mut self.entries[caller].callees).push(index);
        }
        self.open.push(index);
    }

    pub(crate) fn leave(&mut self, elapsed: Duration) {
        let Some(index) = self.open.pop() else { return };
        self.entries[index].calls += 1;
        self.entries[index].total += elapsed;
        if let Some(&caller) = self.open.last() {
            self.entries[caller].in_callees += elapsed;
        }
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:>10} {:>10} {:>6} {:>7}", "total ms", "own ms", "share", "calls")?;
        self.entries().try_for_each(|entry| {
            let (total, own, share) = (milliseconds(entry.total), milliseconds(entry.own_time()), self.share(entry));
            let indent = "  ".repeat(entry.depth + 1);
            writeln!(f, "{total:>10.3} {own:>10.3} {share:>5.1}% {:>7}{indent}{}", entry.calls, entry.label())
        })
    }
}

fn milliseconds(duration: Duration) -> f64 {
    duration.as_secs_f64() * 1e3
}

fn html(text: &str) -> String {
    let mut escaped = Collector::new(&Context::DEFAULT, String::new());
    escape::write(&mut escaped, text, Strategy::Html).map(|()| escaped.finish()).unwrap_or_default()
}

const HTML_HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<title>Twig profile</title>
<style>
:root { color-scheme: light dark; font: 15px/1.4 system-ui, sans-serif }
body { margin: 2em }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .3em .6em; text-align: right; border-bottom: 1px solid #8884; white-space: nowrap }
tr > :first-child { text-align: left }
td:first-child { font-family: ui-monospace, monospace }
</style>
<h1>Twig profile</h1>
<table>
<tr><th>Template, block or macro<th>Calls<th>Total ms<th>Own ms<th>Share<th>
"#;
