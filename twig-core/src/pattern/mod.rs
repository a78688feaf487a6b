//! Regular expressions as PHP writes them: `/pattern/flags`.

mod cost;
mod delimiters;
mod translate;

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use cost::Cost;
use delimiters::Flags;
use fancy_regex::{BytesMode, CompileError, Expr, Regex, RegexBuilder, RuntimeError};
use once_cell::sync::OnceCell;

use crate::{Error, Result};

/// A match is tried with each of these limits on backtracking in turn, so that the sandbox is charged about what it
/// costs. The last is PHP's.
const BACKTRACK_LIMITS: [usize; 4] = [256, 4096, 65_536, 1_000_000];

/// The longest pattern, in bytes.
const MAX_LENGTH: usize = 32 << 10;

/// The most memory for one compiled automaton.
const MAX_COMPILED_SIZE: usize = 16 << 20;

/// The most states in all of a pattern's automata.
const MAX_STATES: usize = 300_000;

/// The most instructions, and the deepest tree, once the engine has copied each called group into its caller.
const MAX_INSTRUCTIONS: usize = 50_000;
const MAX_DEPTH: usize = 1500;

/// How many bytes that an automaton reads again count as one step of work.
const RESCANNED_PER_STEP: usize = 512;

/// What compiling a pattern counts as, in steps of work.
const COMPILE_STEPS: usize = 100_000;

/// How many compiled patterns are kept, and how many states in all.
const CACHE_SIZE: usize = 64;
const CACHE_STATES: usize = 4 * MAX_STATES;

static CACHE: LazyLock<Mutex<HashMap<Box<str>, Arc<Pattern>>>> = LazyLock::new(Mutex::default);

/// Checks that `source` is a valid pattern.
pub fn check(source: &str) -> Result<()> {
    cached(source)?.regex(0, &|_| Ok(())).map(drop)
}

/// Whether `source` matches anywhere in `subject`. `work` is asked before each costly step.
pub fn is_match(source: &str, subject: &str, work: &dyn Fn(usize) -> Result<()>) -> Result<bool> {
    let pattern = cached(source)?;
    for (tier, limit) in BACKTRACK_LIMITS.into_iter().enumerate() {
        work(limit / 4 + subject.len())?;
        if pattern.cost.rescans {
            work((limit + subject.len()).saturating_mul(subject.len()) / RESCANNED_PER_STEP)?;
        }
        match pattern.regex(tier, work)?.is_match(subject) {
            Ok(found) => return Ok(found),
            Err(fancy_regex::Error::RuntimeError(RuntimeError::BacktrackLimitExceeded)) => {}
            Err(_) => break,
        }
    }
    Err(Error::runtime("the pattern needs too much backtracking for this text"))
}

fn cached(source: &str) -> Result<Arc<Pattern>> {
    if source.len() > MAX_LENGTH {
        return Err(invalid(format_args!("it is longer than {MAX_LENGTH} bytes")));
    }
    let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(pattern) = cache.get(source) {
        return Ok(Arc::clone(pattern));
    }
    let (body, mut flags) = delimiters::split(source)?;
    // The engine has Unicode properties only in its Unicode mode.
    flags.unicode |= body.split(r"\\").any(|part| part.contains(r"\p") || part.contains(r"\P"));
    let translated = translate::translate(body, flags)?;
    let cost = Cost::of(&Expr::parse_tree(&translated).map_err(explain)?.expr, flags.unicode);
    if cost.states > MAX_STATES || cost.depth > MAX_DEPTH {
        return Err(too_large());
    }
    let pattern = Arc::new(Pattern { translated, flags, cost, tiers: Default::default() });
    if cache.values().map(|kept| kept.cost.states).sum::<usize>() > CACHE_STATES {
        cache.clear();
    } else if cache.len() >= CACHE_SIZE {
        // The map's order is random, so no cycle of patterns misses every time.
        let mut kept = 0..CACHE_SIZE - 1;
        cache.retain(|_, _| kept.next().is_some());
    }
    cache.insert(source.into(), Arc::clone(&pattern));
    Ok(pattern)
}

struct Pattern {
    translated: String,
    flags: Flags,
    cost: Cost,
    tiers: [OnceCell<Regex>; BACKTRACK_LIMITS.len()],
}

impl Pattern {
    fn regex(&self, tier: usize, work: &dyn Fn(usize) -> Result<()>) -> Result<&Regex> {
        self.tiers[tier].get_or_try_init(|| {
            work(COMPILE_STEPS + 100 * self.translated.len() + self.cost.states)?;
            RegexBuilder::new(&self.translated)
                .bytes_mode(if self.flags.unicode { BytesMode::Unicode } else { BytesMode::Ascii })
                .backtrack_limit(BACKTRACK_LIMITS[tier])
                .delegate_size_limit(MAX_COMPILED_SIZE)
                .max_prog_size(MAX_INSTRUCTIONS)
                .build()
                .map_err(explain)
        })
    }
}

/// Leaves out positions, which are those of the translated pattern.
fn explain(error: fancy_regex::Error) -> Error {
    let reason = match &error {
        fancy_regex::Error::ParseError(_, reason) => reason.to_string(),
        fancy_regex::Error::CompileError(reason) if matches!(**reason, CompileError::PatternTooComplex) => {
            return too_large();
        }
        fancy_regex::Error::CompileError(reason) => reason.to_string(),
        other => other.to_string(),
    };
    let mut characters = reason.chars();
    let first = characters.next().map(|first| first.to_ascii_lowercase());
    invalid(first.into_iter().chain(characters).collect::<String>())
}

fn too_large() -> Error {
    Error::runtime("the pattern is too large once its repeats and its calls to groups are written out")
}

fn invalid(reason: impl std::fmt::Display) -> Error {
    Error::runtime(format!("the pattern is not valid: {reason}"))
}

#[cfg(test)]
mod tests {
    use super::{check, is_match};

    fn matches(pattern: &str, subject: &str) -> bool {
        is_match(pattern, subject, &|_| Ok(())).unwrap()
    }

    #[test]
    fn follows_pcre_where_rust_differs() {
        assert!(matches("/a$/", "a\n") && !matches("/a$/D", "a\n"));
        assert!(matches("/^..$/", "é") && matches("/^.$/u", "é"));
        assert!(matches(r"{^\<[[a&&b]{2}\>\h}i", "<[&> "));
        assert!(matches(r"/^(\((?1)*\))\141$/", "(())a") && matches("/(?<a_b>x)(?P=a_b)(?&a_b)/", "xxx"));
        assert!(matches(r"~(?<=a)(b)\1(?!c)~", "abb") && !matches("/b/A", "ab"));
    }

    #[test]
    fn refuses_what_would_grow_without_end() {
        let doubling: String = (1..40).map(|group| format!("((?{group})(?{group}))")).collect();
        let deep: String = (2..2000).map(|group| format!("((?{group}))")).collect();
        let wide: String = (0..1000).map(|number| format!(r"(?=\w{{40}}{number})")).collect();
        for body in ["(a(?1)?(?1)?(?1)?)".to_owned(), format!("(a){doubling}"), deep + "(a)", wide] {
            assert!(check(&format!("/{body}/u")).unwrap_err().message().contains("too large"), "{body}");
        }
        assert!(matches(r"/^[\p{L} ]{1,255}$/u", "é é"));
    }

    #[test]
    fn charges_for_reading_the_text_again() {
        let text = "a".repeat(100_000) + "c";
        let work = |steps| if steps < 5_000_000 { Ok(()) } else { Err(crate::Error::runtime("too much work")) };
        assert_eq!(is_match("/(?:(?=.*c).)*d/", &text, &work).unwrap_err().message(), "too much work");
        assert!(is_match("/^a+c$/", &text, &work).unwrap());
    }

    #[test]
    fn refuses_bad_patterns_and_endless_backtracking() {
        for pattern in ["", "abc", "/a", "/a/q", "/(/", "/[a/", "(a", "/{2}/", "/^*/", r"/[\w-.]/"] {
            assert!(check(pattern).is_err(), "{pattern}");
        }
        let error = is_match(r"/^(a|aa?)*\1(?=b)/", &"a".repeat(64), &|_| Ok(())).unwrap_err();
        assert!(error.message().contains("backtracking"));
    }
}
