//! Expands the grammar, keeping track of the variables in scope so that each template is well typed.

use fastrand::Rng;

use super::grammar::{Grammar, ITEMS, Piece, pieces};

const STATEMENT_DEPTH: u8 = 3;
const EXPRESSION_DEPTH: u8 = 3;

#[derive(Clone)]
struct Variable {
    name: String,
    kind: String,
}

struct Generator<'a> {
    grammar: &'a Grammar,
    rng: Rng,
    files: Vec<String>,
    /// The files being written, innermost last.
    open_files: Vec<usize>,
    /// Each holds all that is visible in it, innermost last.
    scopes: Vec<Vec<Variable>>,
    names_made: usize,
    seed: u64,
}

/// The page, and then the templates that it uses. The nth is named `{seed}/{n}.twig`.
pub fn generate(grammar: &Grammar, seed: u64) -> Vec<String> {
    let fields = [
        ("post", "post"),
        ("posts", "list_post"),
        ("user", "user"),
        ("visitor", "maybe_user"),
        ("query", "text"),
        ("page", "int"),
    ];
    let mut generator = Generator {
        grammar,
        rng: Rng::with_seed(seed),
        files: vec![String::new()],
        open_files: vec![0],
        scopes: vec![fields.map(|(name, kind)| Variable { name: name.into(), kind: kind.into() }).into()],
        names_made: 0,
        seed,
    };
    generator.expand("page", STATEMENT_DEPTH);
    generator.files
}

impl Generator<'_> {
    fn write(&mut self, text: &str) {
        self.files[*self.open_files.last().unwrap()].push_str(text);
    }

    fn scope(&mut self) -> &mut Vec<Variable> {
        self.scopes.last_mut().unwrap()
    }

    /// Favours the latest, so that a body uses what its tag has bound.
    fn variable(&mut self, kind: &str) -> Option<Variable> {
        let scope = self.scopes.last().unwrap();
        let mut fitting = scope.iter().rev().filter(|variable| variable.kind == kind);
        let latest = fitting.clone().next();
        fitting.find(|_| self.rng.u8(..3) > 0).or(latest).cloned()
    }

    fn is_possible(&self, form: &str) -> bool {
        pieces(form).iter().all(|piece| match piece {
            Piece::Word("var" | "old", kind) => self.scopes.last().unwrap().iter().any(|known| known.kind == *kind),
            Piece::Word(..) | Piece::Text(_) => true,
        })
    }

    fn expand(&mut self, kind: &str, depth: u8) {
        let wants_variable = self.rng.u8(..10) < if depth == 0 { 7 } else { 3 };
        if let Some(variable) = self.variable(kind).filter(|_| wants_variable) {
            return self.write(&variable.name);
        }
        let forms = self.grammar.forms(kind);
        let form = loop {
            let form = &forms[self.rng.u32(..forms.len() as u32) as usize];
            let (item, record) = (ITEMS[usize::from(self.rng.u8(..5))], ITEMS[usize::from(self.rng.u8(2..5))]);
            let text = form.text.replace("ITEM", item).replace("RECORD", record);
            if (form.is_leaf || depth > 0) && self.is_possible(&text) {
                break text;
            }
        };
        self.write_form(&form, kind, depth);
        if kind == "statement" {
            self.write("\n");
        }
    }

    fn write_form(&mut self, form: &str, own_kind: &str, depth: u8) {
        let (mut names, mut unbound, mut withheld) = (Vec::new(), Vec::new(), Vec::new());
        for piece in pieces(form) {
            match piece {
                Piece::Text(text) => self.write(text),
                Piece::Word("new", kind) => {
                    self.names_made += 1;
                    let name = format!("{kind}{}", self.names_made);
                    self.write(&name);
                    names.push(name.clone());
                    unbound.push(Variable { name, kind: kind.into() });
                }
                Piece::Word(word @ ("var" | "old"), kind) => {
                    let variable = self.variable(kind).unwrap();
                    self.write(&variable.name);
                    names.push(variable.name.clone());
                    if (word, kind) == ("old", "text") {
                        self.scope().retain(|other| other.name != variable.name);
                        withheld.push(variable);
                    }
                }
                Piece::Word("bind", _) => self.scope().append(&mut unbound),
                Piece::Word("open", _) => {
                    let visible = self.scope().iter().cloned().chain(unbound.drain(..)).collect();
                    self.scopes.push(visible);
                }
                Piece::Word("isolate", _) => self.scopes.push(std::mem::take(&mut unbound)),
                Piece::Word("close", _) => drop(self.scopes.pop()),
                Piece::Word("looping", _) => self.scope().push(Variable { name: "loop".into(), kind: "loop".into() }),
                Piece::Word("file", _) => {
                    self.write(&format!("'{}/{}.twig'", self.seed, self.files.len()));
                    self.open_files.push(self.files.len());
                    self.files.push(String::new());
                }
                Piece::Word("end", _) => drop(self.open_files.pop()),
                Piece::Word(word, _) => match word.parse::<usize>() {
                    Ok(number) => self.write(&names[number - 1]),
                    Err(_) => {
                        let depth = self.depth_of(word, own_kind, depth);
                        self.expand(word, depth);
                    }
                },
            }
        }
        self.scope().append(&mut withheld);
    }

    /// Statements and expressions count their nesting apart, so that the innermost statement still has rich operands.
    fn depth_of(&mut self, kind: &str, parent: &str, parent_depth: u8) -> u8 {
        match (parent, kind) {
            ("body", _) => parent_depth,
            ("page" | "statement", "body" | "statement") => parent_depth.saturating_sub(1),
            ("page" | "statement", _) => self.rng.u8(..EXPRESSION_DEPTH),
            ("condition", _) => parent_depth,
            _ => parent_depth.saturating_sub(1),
        }
    }
}
