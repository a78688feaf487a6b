//! How much a page may grow as its templates are inlined.

use std::collections::BTreeSet;

use twig_core::{Error, Source};

/// How deeply statements and expressions may nest. The macro recurses on rustc's stack.
const MAX_NESTING: usize = 400;
/// How many statements and expressions inlining may add to a page, beyond what its templates' length accounts for.
const MAX_WORK: usize = 60_000;
/// How many copies of a loop's body may be made, so that each item of a literal keeps a type of its own.
const MAX_COPIES: usize = 16;

pub struct Budget {
    work_left: usize,
    /// Where the text of each template is that has added to that.
    counted: BTreeSet<usize>,
    nesting: usize,
    /// How many steps of work went into the current Rust function.
    weight: usize,
    /// How many times over the loops around this code are unrolled.
    copies: usize,
    loops: usize,
    is_exhausted: bool,
}

impl Budget {
    pub fn new() -> Self {
        let counted = BTreeSet::new();
        Self { work_left: MAX_WORK, counted, nesting: 0, weight: 0, copies: 1, loops: 0, is_exhausted: false }
    }

    /// Makes room for one copy of `template`, the first time that it is met. No byte takes more than a step.
    pub fn allow_for(&mut self, template: &Source) {
        if !self.is_exhausted && self.counted.insert(template.text().as_ptr().addr()) {
            self.work_left += template.text().len();
        }
    }

    /// Starts a step of work. Once that has failed, it always does.
    pub fn enter(&mut self) -> Result<(), Error> {
        self.is_exhausted |= self.work_left == 0 || self.nesting >= MAX_NESTING;
        if self.is_exhausted {
            let limit = match self.work_left {
                0 => format!("grows by more than {MAX_WORK} statements and expressions"),
                _ => format!("nests more than {MAX_NESTING} levels deep"),
            };
            let error = Error::syntax(format!("with its macros, blocks and includes inlined, this page {limit}"));
            return Err(error.with_help("move a part into a template struct of its own, and print that as a field"));
        }
        (self.work_left, self.weight, self.nesting) = (self.work_left - 1, self.weight + 1, self.nesting + 1);
        Ok(())
    }

    pub fn leave(&mut self) {
        self.nesting -= 1;
    }

    pub fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }

    /// Whether the page's size is what exhausted it.
    pub fn is_overgrown(&self) -> bool {
        self.is_exhausted && self.work_left == 0
    }

    pub fn weight(&self) -> usize {
        self.weight
    }

    /// Sets the weight, as code moves to a function of its own. Gives what it was.
    pub fn replace_weight(&mut self, weight: usize) -> usize {
        std::mem::replace(&mut self.weight, weight)
    }

    /// Starts to unroll a loop of `turns`, which is not 0, if there is room for that.
    pub fn start_unrolling(&mut self, turns: usize) -> bool {
        let has_room = self.copies * turns <= MAX_COPIES;
        if has_room {
            self.copies *= turns;
        }
        has_room
    }

    pub fn end_unrolling(&mut self, turns: usize) {
        self.copies /= turns;
    }

    /// How many Rust loops have been written.
    pub fn loops(&self) -> usize {
        self.loops
    }

    pub fn count_loop(&mut self) {
        self.loops += 1;
    }
}
