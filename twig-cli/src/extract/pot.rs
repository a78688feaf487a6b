//! Writes a catalog's template, in the form that gettext's tools read.

use std::collections::HashMap;
use std::fmt::{self, Write};

use twig_core::{Error, Result};

/// It has no date, so that the file changes only when the messages do.
const HEADER: &str = r#"#, fuzzy
msgid ""
msgstr ""
"Project-Id-Version: PACKAGE VERSION\n"
"PO-Revision-Date: YEAR-MO-DA HO:MI+ZONE\n"
"Last-Translator: FULL NAME <EMAIL@ADDRESS>\n"
"Language-Team: LANGUAGE <LL@li.org>\n"
"Language: \n"
"MIME-Version: 1.0\n"
"Content-Type: text/plain; charset=UTF-8\n"
"Content-Transfer-Encoding: 8bit\n"
"Plural-Forms: nplurals=INTEGER; plural=EXPRESSION;\n"
"#;

/// One use of a message.
#[derive(Default)]
pub struct Message {
    pub context: Option<String>,
    pub text: String,
    pub plural: Option<String>,
    pub notes: Option<String>,
}

/// Messages in the order of their first use.
#[derive(Default)]
pub struct Pot {
    entries: Vec<Entry>,
    positions: HashMap<(Option<String>, String), usize>,
}

#[derive(Default)]
struct Entry {
    context: Option<String>,
    text: String,
    plural: Option<String>,
    notes: Vec<String>,
    references: Vec<String>,
}

impl Pot {
    /// Records a use at `reference`. An error says what a catalog cannot hold, and the rest is kept.
    pub fn add(&mut self, message: Message, reference: String) -> Result<()> {
        let Message { context, text, plural, notes } = message;
        // The empty message is the header's.
        if text.is_empty() && context.is_none() {
            return Ok(());
        }
        if context.iter().chain([&text]).chain(&plural).any(|part| part.contains(['\0', '\u{4}'])) {
            return Err(Error::syntax("this message is left out, as gettext reserves U+0000 and U+0004"));
        }
        let position = *self.positions.entry((context.clone(), text.clone())).or_insert(self.entries.len());
        if position == self.entries.len() {
            self.entries.push(Entry { context, text, ..Entry::default() });
        }
        let entry = &mut self.entries[position];
        let notes = notes.filter(|notes| !entry.notes.contains(notes));
        entry.notes.extend(notes);
        if entry.references.last() != Some(&reference) {
            entry.references.push(reference);
        }
        match plural {
            Some(plural) if *entry.plural.get_or_insert_with(|| plural.clone()) != plural => {
                Err(Error::syntax("this message has another plural elsewhere, and a catalog keeps only the first")
                    .with_help("tell the two apart with `{% context %}`"))
            }
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Pot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(HEADER)?;
        for entry in &self.entries {
            writeln!(f)?;
            entry.notes.iter().flat_map(|notes| notes.lines()).try_for_each(|line| comment(f, "#.", line))?;
            entry.references.iter().try_for_each(|reference| comment(f, "#:", reference))?;
            entry.context.iter().try_for_each(|context| field(f, "msgctxt", context))?;
            field(f, "msgid", &entry.text)?;
            match &entry.plural {
                Some(plural) => {
                    field(f, "msgid_plural", plural)?;
                    f.write_str("msgstr[0] \"\"\nmsgstr[1] \"\"\n")?;
                }
                None => field(f, "msgstr", "")?,
            }
        }
        Ok(())
    }
}

fn comment(f: &mut fmt::Formatter<'_>, mark: &str, text: &str) -> fmt::Result {
    let text = text.trim().replace(char::is_control, " ");
    // gettext would join the next line to one that ends in a backslash.
    writeln!(f, "{mark} {text}{}", if text.ends_with('\\') { " " } else { "" })
}

/// A keyword and its string, with a line of the file for each line of the text.
fn field(f: &mut fmt::Formatter<'_>, keyword: &str, text: &str) -> fmt::Result {
    write!(f, "{keyword} \"")?;
    let is_long = text.trim_end_matches('\n').contains('\n');
    for line in text.split_inclusive('\n') {
        if is_long {
            f.write_str("\"\n\"")?;
        }
        line.chars().try_for_each(|character| match character {
            '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", character.escape_default()),
            _ if character.is_ascii_control() => write!(f, "\\{:03o}", character as u8),
            _ => f.write_char(character),
        })?;
    }
    f.write_str("\"\n")
}
