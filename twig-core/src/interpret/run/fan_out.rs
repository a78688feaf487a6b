//! Ends calls that multiply at each level, which the limit on depth would let run for years.

use std::cell::Cell;

use crate::Result;
use crate::runtime::typed;

/// How many calls may be made with no loop to account for them.
const MAX_CALLS: u32 = if cfg!(test) { 10_000 } else { typed::MAX_CALLS };

/// Counts calls. Each turn of a loop starts again from the count before the loop, so data of any size can be rendered.
#[derive(Default)]
pub(super) struct FanOut(Cell<u32>);

impl FanOut {
    #[inline]
    pub fn count_call(&self) -> Result<()> {
        if self.0.get() == MAX_CALLS {
            return Err(typed::too_many_calls(MAX_CALLS));
        }
        self.0.set(self.0.get() + 1);
        Ok(())
    }

    /// Starts a loop, and gives what to call before each of its turns.
    #[inline]
    pub fn start_loop(&self) -> impl Fn() {
        let before = self.0.get();
        move || self.0.set(before)
    }
}

#[cfg(test)]
mod tests {
    use crate::interpret::Environment;

    fn render(calls: &str, leaf: &str) -> crate::Result<String> {
        let level =
            |n| format!("{{% macro m{n}() %}}{}{{% endmacro %}}", format!("{{{{ _self.m{}() }}}}", n - 1).repeat(2));
        let levels: String = (1..=40).map(level).collect();
        let text = format!("{{% macro m0() %}}{leaf}{{% endmacro %}}{levels}{calls}");
        Environment::new().inline("a.twig", &text).render(&())
    }

    #[test]
    fn calls_that_double_at_each_level_are_refused() {
        for leaf in ["", "x", "{% for i in 1..2 %}{{ [i]|map(n => n)|join }}{% endfor %}"] {
            let error = render("{{ _self.m40() }}", leaf).unwrap_err();
            assert!(error.message().ends_with("without a loop") && error.line().is_some(), "{error}");
        }
    }

    #[test]
    fn each_turn_of_a_loop_counts_alone() {
        for calls in ["{% for i in 1..30 %}{{ _self.m9() }}{% endfor %}", "{{ (1..30)|map(i => _self.m9())|join }}"] {
            assert_eq!(render(calls, "x").unwrap().len(), 30 << 9);
        }
    }
}
