//! Reads `grammar.txt`, whose head explains it.

use std::collections::BTreeMap;

pub const ITEMS: [&str; 5] = ["int", "text", "user", "post", "comment"];

pub struct Form {
    pub text: String,
    pub is_leaf: bool,
}

pub struct Grammar {
    forms: BTreeMap<String, Vec<Form>>,
}

impl Grammar {
    pub fn parse(text: &str) -> Self {
        let mut forms = BTreeMap::<String, Vec<Form>>::new();
        for section in text.split("\n=== ").skip(1) {
            let mut lines = section.lines().filter(|line| !line.is_empty());
            let kind = lines.next().unwrap();
            for line in lines {
                let (is_leaf, text) = line.strip_prefix(". ").map_or((false, line), |text| (true, text));
                let items = if kind.contains("ITEM") { &ITEMS[..] } else { &["ITEM"] };
                for item in items {
                    let form = Form { text: text.replace("ITEM", item), is_leaf };
                    forms.entry(kind.replace("ITEM", item)).or_default().push(form);
                }
            }
        }
        Grammar { forms }
    }

    pub fn forms(&self, kind: &str) -> &[Form] {
        self.forms.get(kind).unwrap_or_else(|| panic!("the grammar has no `{kind}`"))
    }
}

pub enum Piece<'a> {
    Text(&'a str),
    /// What follows a `$`, and the kind after its colon, if any.
    Word(&'a str, &'a str),
}

pub fn pieces(form: &str) -> Vec<Piece<'_>> {
    fn split_word(text: &str) -> (&str, &str) {
        text.split_at(text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(text.len()))
    }
    let mut parts = form.split('$');
    let mut pieces = vec![Piece::Text(parts.next().unwrap())];
    for part in parts {
        let (word, rest) = split_word(part);
        let (kind, rest) = if matches!(word, "new" | "var" | "old") { split_word(&rest[1..]) } else { ("", rest) };
        pieces.extend([Piece::Word(word, kind), Piece::Text(rest)]);
    }
    pieces
}
