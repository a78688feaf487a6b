//! Comments that silence warnings: `{# twig-lint: ignore escaping #}` and `{# twig-lint: ignore-file #}`.

use std::collections::HashSet;

use twig_core::syntax::TokenKind;
use twig_core::{Error, Span};

use super::problem::{Problem, Rule};
use crate::parsed::Parsed;

/// Drops the warnings that the template's comments silence, and warns about a comment that it cannot follow.
pub(super) fn apply(parsed: &Parsed<'_>, problems: &mut Vec<Problem>) {
    // A rule with no line is silenced in the whole file.
    let mut silenced: HashSet<(Rule, Option<u32>)> = HashSet::new();
    for comment in parsed.tokens.iter().filter(|token| token.kind == TokenKind::Comment) {
        let Some((_, directive)) = parsed.text(comment.span).split_once("twig-lint:") else { continue };
        match read(directive) {
            Ok((whole_file, rules)) => {
                let line = (!whole_file).then(|| line_covered(parsed, comment.span));
                silenced.extend(rules.into_iter().map(|rule| (rule, line)));
            }
            Err(error) => problems.push(Rule::Directive.problem(error.at(parsed.source, comment.span))),
        }
    }
    problems
        .retain(|Problem { rule, error }| ![None, error.line()].iter().any(|line| silenced.contains(&(*rule, *line))));
}

/// Whether a directive covers the whole file, and its rules. What follows `--` or a line break is the author's reason.
fn read(directive: &str) -> Result<(bool, Vec<Rule>), Error> {
    let directive = directive.lines().next().and_then(|line| line.split("--").next()).unwrap_or_default();
    let mut words = directive.split(|c: char| !c.is_alphanumeric() && c != '-').map(|word| word.trim_matches('-'));
    let whole_file = match words.find(|word| !word.is_empty()) {
        Some("ignore") => false,
        Some("ignore-file") => true,
        _ => return Err(Error::syntax("`twig-lint:` is followed by `ignore` or `ignore-file`")),
    };
    let rule = |word: &str| {
        Rule::WARNINGS.into_iter().find(|rule| rule.name() == word).ok_or_else(|| {
            let error = Error::syntax(format!("no warning is called `{word}`"));
            error.suggesting(word, Rule::WARNINGS.map(Rule::name)).with_note("a reason can follow `--`")
        })
    };
    let rules: Vec<Rule> = words.filter(|word| !word.is_empty()).map(rule).collect::<Result<_, _>>()?;
    Ok((whole_file, if rules.is_empty() { Rule::WARNINGS.to_vec() } else { rules }))
}

/// The comment's own line, or the next one if it stands alone.
fn line_covered(parsed: &Parsed<'_>, comment: Span) -> u32 {
    let (before, after) =
        (&parsed.source.text()[..comment.start as usize], &parsed.source.text()[comment.end as usize..]);
    let (before, after) = (before.trim_end_matches([' ', '\t']), after.trim_start_matches([' ', '\t']));
    if (before.is_empty() || before.ends_with('\n')) && after.starts_with('\n') {
        parsed.source.position(comment.end).0 + 1
    } else {
        parsed.source.position(comment.start).0
    }
}
