//! Regular expressions as PHP writes them: `/pattern/flags`.

mod delimiters;
mod translate;

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use delimiters::Flags;
use fancy_regex::{BytesMode, Regex, RegexBuilder, RuntimeError};
use once_cell::sync::OnceCell;

use crate::{Error, Result};

/// A match is tried with each of these limits on backtracking in turn, so that the sandbox is charged about what it
/// costs. The last is PHP's.
const BACKTRACK_LIMITS: [usize; 4] = [256, 4096, 65_536, 1_000_000];

/// The longest pattern, in bytes.
const MAX_LENGTH: usize = 32 << 10;

/// The most memory for one compiled automaton.
const MAX_COMPILED_SIZE: usize = 4 << 20;

/// What compiling a pattern counts as, in steps of work.
const COMPILE_STEPS: usize = 100_000;

/// How many compiled patterns are kept.
const CACHE_SIZE: usize = 64;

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
    let pattern =
        Arc::new(Pattern { translated: translate::translate(body, flags)?, flags, tiers: Default::default() });
    if cache.len() >= CACHE_SIZE {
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
    tiers: [OnceCell<Regex>; BACKTRACK_LIMITS.len()],
}

impl Pattern {
    fn regex(&self, tier: usize, work: &dyn Fn(usize) -> Result<()>) -> Result<&Regex> {
        self.tiers[tier].get_or_try_init(|| {
            work(COMPILE_STEPS + 100 * self.translated.len())?;
            RegexBuilder::new(&self.translated)
                .bytes_mode(if self.flags.unicode { BytesMode::Unicode } else { BytesMode::Ascii })
                .backtrack_limit(BACKTRACK_LIMITS[tier])
                .delegate_size_limit(MAX_COMPILED_SIZE)
                .build()
                .map_err(explain)
        })
    }
}

/// Leaves out positions, which are those of the translated pattern.
fn explain(error: fancy_regex::Error) -> Error {
    let reason = match &error {
        fancy_regex::Error::ParseError(_, reason) => reason.to_string(),
        fancy_regex::Error::CompileError(reason) => reason.to_string(),
        other => other.to_string(),
    };
    let mut characters = reason.chars();
    let first = characters.next().map(|first| first.to_ascii_lowercase());
    invalid(first.into_iter().chain(characters).collect::<String>())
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
    fn refuses_bad_patterns_and_endless_backtracking() {
        for pattern in ["", "abc", "/a", "/a/q", "/(/", "/[a/", "(a", "/{2}/", "/^*/", r"/[\w-.]/"] {
            assert!(check(pattern).is_err(), "{pattern}");
        }
        let error = is_match(r"/^(a|aa?)*\1(?=b)/", &"a".repeat(64), &|_| Ok(())).unwrap_err();
        assert!(error.message().contains("backtracking"));
    }
}
