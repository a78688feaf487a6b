//! Regular expressions as PHP writes them: `/pattern/flags`.

mod classes;
mod cost;
mod delimiters;
#[cfg(feature = "string")]
pub mod groups;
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

/// The stack that the engine's parser may need, and its compiler for each level of the tree, in a debug build.
const PARSER_STACK: usize = 2 << 20;
const STACK_PER_LEVEL: usize = 32 << 10;

/// What compiling a pattern counts as, in steps of work.
const COMPILE_STEPS: usize = 20_000;

/// How many compiled patterns are kept, and how many states in all.
const CACHE_SIZE: usize = 64;
const CACHE_STATES: usize = 4 * MAX_STATES;

static CACHE: LazyLock<Mutex<HashMap<Box<str>, Arc<Pattern>>>> = LazyLock::new(Mutex::default);

/// Checks that `source` is a valid pattern, once `work` allows for compiling it, whether that is still to do or not.
/// If it answers `false`, compiling is left to the first match.
pub fn check(source: &str, work: &dyn Fn(usize) -> Result<bool>) -> Result<()> {
    let pattern = cached(source)?;
    if work(pattern.steps_to_compile())? { pattern.regex(0, &|_| Ok(())).map(drop) } else { Ok(()) }
}

/// Whether `source` matches anywhere in `subject`. `work` is asked before each costly step.
pub fn is_match(source: &str, subject: &str, work: &dyn Fn(usize) -> Result<()>) -> Result<bool> {
    let pattern = cached(source)?;
    for (tier, limit) in BACKTRACK_LIMITS.into_iter().enumerate() {
        work(pattern.cost.of_match(subject.len(), limit))?;
        match pattern.regex(tier, work)?.is_match(subject) {
            Ok(found) => return Ok(found),
            Err(fancy_regex::Error::RuntimeError(RuntimeError::BacktrackLimitExceeded)) => {}
            Err(_) => break,
        }
    }
    Err(too_much_backtracking())
}

fn too_much_backtracking() -> Error {
    Error::runtime("the pattern needs too much backtracking for this text")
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
    let estimate = || Expr::parse_tree(&translated).map(|tree| Cost::of(&tree.expr, flags.unicode)).map_err(explain);
    let cost = with_stack(PARSER_STACK, estimate)?;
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
            work(self.steps_to_compile())?;
            let mut builder = RegexBuilder::new(&self.translated);
            builder
                .bytes_mode(if self.flags.unicode { BytesMode::Unicode } else { BytesMode::Ascii })
                .backtrack_limit(BACKTRACK_LIMITS[tier])
                .delegate_size_limit(MAX_COMPILED_SIZE)
                .max_prog_size(MAX_INSTRUCTIONS);
            with_stack(PARSER_STACK + self.cost.depth * STACK_PER_LEVEL, || builder.build().map_err(explain))
        })
    }

    fn steps_to_compile(&self) -> usize {
        COMPILE_STEPS + 100 * self.translated.len() + self.cost.states
    }
}

/// Runs `work` with `bytes` of stack, whatever the thread has. The engine's parser and compiler are recursive.
fn with_stack<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(bytes, bytes, work)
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
    use super::is_match;

    fn check(pattern: &str) -> crate::Result<()> {
        super::check(pattern, &|_| Ok(true))
    }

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
    fn charges_for_the_width_of_a_pattern() {
        let work = |steps| if steps < 1_000_000 { Ok(()) } else { Err(crate::Error::runtime("too much work")) };
        let text = "ab".repeat(10_000);
        for pattern in ["/[ab]*a[ab]{900}c/", "/a(?:a|b){900}c/", "/(?:ab){9000}c/", "/(?=(?:.{30}){5}c)/"] {
            assert_eq!(is_match(pattern, &text, &work).unwrap_err().message(), "too much work", "{pattern}");
        }
        let words: Vec<_> = (0..200).map(|number| format!("word{number}")).collect();
        assert!(!is_match(&format!("/{}/i", words.join("|")), &text, &work).unwrap());
        assert!(is_match(r"/^(?=.*\d)(?=.*[a-z]).{8,64}$/", "correct horse 9", &work).unwrap());
    }

    /// The answers are those of PCRE2 10.42.
    #[test]
    fn named_classes_go_by_unicode_with_the_flag() {
        for (name, inside, outside) in [
            ("alnum", "é²", "_\u{301}"),
            ("alpha", "éж", "1²"),
            ("ascii", "a\x7f", "é"),
            ("blank", "\t\u{a0}\u{180e}", "\n\u{2028}"),
            ("cntrl", "\0\u{85}", "\u{200b}"),
            ("digit", "1٣", "²"),
            ("graph", "é€\u{200b}", " \u{a0}\u{61c}\u{180e}\u{2067}"),
            ("lower", "é", "É"),
            ("print", "é \u{a0}\u{180e}", "\n\u{2028}\u{61c}"),
            ("punct", "¿$+«", "€é"),
            ("space", "\u{b}\u{85}\u{2028}\u{180e}", "\u{200b}"),
            ("upper", "É", "é"),
            ("word", "é_²", "\u{301}‿"),
            ("xdigit", "aF", "ｆg"),
        ] {
            let all = |class: &str, text| matches(&format!("/^{class}+$/uD"), text);
            let none = |class: &str, text| !matches(&format!("/{class}/u"), text);
            let plain = format!("[[:{name}:]]");
            assert!(all(&plain, inside) && none(&plain, outside), "{plain}");
            for negated in [format!("[[:^{name}:]]"), format!("[^[:{name}:]]")] {
                assert!(all(&negated, outside) && none(&negated, inside), "{negated}");
            }
        }
        assert!(!matches("/[[:print:]]/", "é") && matches("/[[:^alpha:]]/", "é") && matches("/[[:upper:]]/i", "a"));
        assert!(matches(r"/^\p{Xan}\p{Xwd}\p{Xsp}\p{L&}\p{^L}\P{^L}\P{Xan}$/u", "²_ é1b-"));
        assert!(matches("/[[:<:]]b[[:>:]]/", "a b") && !matches("/[[:<:]]b/", "ab"));
    }

    #[test]
    fn a_class_of_one_case_stays_so_under_the_i_flag() {
        assert!(!matches("/[[:upper:]]/iu", "é") && !matches(r"/(?i)\p{Lu}/u", "a") && matches(r"/\P{Lu}/iu", "a"));
        assert!(matches("/^[x[:upper:]]+$/iu", "xXÉ") && !matches("/[x[:upper:]]/iu", "a"));
        assert!(matches("/^[^x[:upper:]]+$/iu", "aé\n") && !matches("/[^x[:upper:]]/iu", "xXÉ"));
        assert!(matches(r"/^[^\p{Lu}]$/iu", "a"));
    }

    #[test]
    fn reads_each_spelling_of_a_reference_and_a_code() {
        for reference in [r"\g1", r"\g-2", r"\g{1}", r"\g{-2}", r"\g{n}", r"\k'n'", r"\k{n}"] {
            let pattern = format!(r"/^(?<n>\w)(-){reference}$/");
            assert!(matches(&pattern, "a-a") && !matches(&pattern, "a-b"), "{pattern}");
        }
        assert!(matches(r"/^(\w)\g'1'\g<-1>$/", "abc") && matches(r"/^(a)\g{1}0$/", "aa0"));
        assert!(matches(r"/^\o{141}\N{U+62}[\g][\1](a)\11$/u", "abg\x01a\t"));
        for pattern in [r"/(a)\g-2/", r"/(a)\g/", r"/(a)\g0/", "/[[:foo:]]/", "/[:alpha:]/", "/[[:alpha:]-z]/"] {
            assert!(check(pattern).is_err(), "{pattern}");
        }
    }

    #[test]
    fn the_deepest_patterns_compile_on_a_small_stack() {
        let test = || {
            assert!(matches(&format!("/{}a{}/", "(".repeat(62), ")*".repeat(62)), "a"));
            assert!(matches(&format!("/{}a{}/", "(?=b|(".repeat(31), ")+)".repeat(31)), "a"));
            assert!(matches(&format!("/({}a(?1)?{})/", "(?:b|".repeat(30), ")+".repeat(30)), "aa"));
        };
        std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap();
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
