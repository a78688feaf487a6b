//! What each top-level key means.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::entry::{Entry, Read, Setting, invalid, replace};
use super::{Config, vocabulary};
use crate::analyze::ir::Escaper;
use crate::analyze::{Autoescape, contextual};
use crate::contextual::names::is_in_scheme;
use crate::syntax::{Delimiters, Dialect};
use crate::vocabulary::Kind;
use crate::{Settings, Strategy, load};

pub(super) const KEYS: &[&str] = &[
    "dirs",
    "namespaces",
    "autoescape",
    "url_schemes",
    "strict_variables",
    "dynamic",
    "dialect",
    "debug",
    "charset",
    "timezone",
    "locale",
    "date_format",
    "number_format",
    "trim_blocks",
    "delimiters",
    "filters",
    "functions",
    "tests",
    "globals",
    "tags",
    "operators",
    "escapers",
    "sandbox",
    "i18n",
    "markdown",
];

/// The tables whose entries name Rust items.
pub(super) const NAMING_RUST: &[&str] = &["filters", "functions", "tests", "globals", "tags", "operators", "escapers"];

pub(super) fn apply(config: &mut Config, entry: &Entry<'_>, root: &Path) -> Read {
    match entry.key {
        "dirs" => config.dirs = dirs(entry, root)?,
        "namespaces" => namespaces(config, entry, root)?,
        "autoescape" => config.options.autoescape = autoescape(config, entry)?,
        "url_schemes" => config.url_schemes = url_schemes(entry)?,
        "strict_variables" => config.strict_variables = entry.bool()?,
        "dynamic" => config.dynamic = entry.texts()?,
        "dialect" => {
            config.options.syntax.dialect = dialect(entry)?;
            config.settings.splits_final_newline = config.options.syntax.dialect == Dialect::V330;
        }
        "debug" => [config.options.debug, config.settings.debug] = [entry.bool()?; 2],
        "charset" => config.options.charset = charset(entry)?,
        "timezone" => config.settings.timezone = timezone(entry)?,
        "locale" => config.settings.locale = locale(entry)?,
        "date_format" => date_format(&mut config.settings, entry)?,
        "number_format" => number_format(&mut config.settings, entry)?,
        "trim_blocks" => config.options.syntax.trim_blocks = entry.bool()?,
        "delimiters" => delimiters(&mut config.options.syntax.delimiters, entry)?,
        "filters" => vocabulary::callables(config, Kind::Filter, entry)?,
        "functions" => vocabulary::callables(config, Kind::Function, entry)?,
        "tests" => vocabulary::callables(config, Kind::Test, entry)?,
        "tags" => vocabulary::callables(config, Kind::Tag, entry)?,
        "operators" => vocabulary::callables(config, Kind::Operator, entry)?,
        "globals" => vocabulary::globals(config, entry)?,
        "escapers" => vocabulary::escapers(config, entry)?,
        "sandbox" => config.sandbox.apply(entry)?,
        "i18n" => i18n(config, entry, root)?,
        "markdown" => markdown(&mut config.settings, entry)?,
        _ => return Err(entry.unknown_key(KEYS)),
    }
    Ok(())
}

fn owned(entry: &Entry<'_>) -> Read<Cow<'static, str>> {
    Ok(Cow::Owned(entry.text()?.to_owned()))
}

fn dirs(entry: &Entry<'_>, root: &Path) -> Read<Vec<PathBuf>> {
    Ok(entry.texts()?.iter().map(|dir| root.join(dir)).collect())
}

fn namespaces(config: &mut Config, entry: &Entry<'_>, root: &Path) -> Read {
    for namespace in entry.entries()? {
        let name = namespace.key.strip_prefix('@').unwrap_or(namespace.key);
        if name.is_empty() || name.contains(['/', '\\']) {
            return Err(namespace.key_fault(invalid("a namespace needs a name with no slash in it".to_owned())));
        }
        replace(&mut config.namespaces, name, dirs(&namespace, root)?);
    }
    Ok(())
}

fn autoescape(config: &Config, entry: &Entry<'_>) -> Read<Autoescape> {
    match entry.value {
        Setting::Bool(false) => Ok(Autoescape::Off),
        Setting::Bool(true) => Ok(Autoescape::Always(Escaper::Builtin(Strategy::Html))),
        Setting::Text(_) => Ok(match vocabulary::strategy(config, entry, &["name", contextual::NAME])? {
            contextual::NAME => Autoescape::Contextual,
            "name" => Autoescape::ByName,
            name => Autoescape::Always(Strategy::named(name).map_or(Escaper::Custom(name.into()), Escaper::Builtin)),
        }),
        _ => Err(entry.expected("a strategy, `\"name\"`, `\"contextual\"` or `false`")),
    }
}

fn url_schemes(entry: &Entry<'_>) -> Read<Vec<String>> {
    let scheme = |item: &Entry<'_>| match item.text()? {
        name if name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(is_in_scheme) => {
            Ok(name.to_owned())
        }
        _ => Err(item.expected("a scheme without its colon, such as `\"https\"`")),
    };
    entry.items()?.iter().map(scheme).collect()
}

fn dialect(entry: &Entry<'_>) -> Read<Dialect> {
    match entry.value {
        Setting::Int(3) => Ok(Dialect::V3),
        Setting::Text(text) if text == "3" => Ok(Dialect::V3),
        Setting::Text(text) if text == "3.30" => Ok(Dialect::V330),
        Setting::Text(text) if text == "0.9" => Ok(Dialect::V09),
        _ => Err(entry.expected("`\"3\"`, `\"3.30\"` or `\"0.9\"`")),
    }
}

fn charset(entry: &Entry<'_>) -> Read<String> {
    let name = entry.text()?;
    load::Encoding::named(name).map_err(|error| entry.fault(error))?;
    Ok(name.to_owned())
}

/// The derive's build has no dates, so there a wrong zone shows when one is first printed.
fn timezone(entry: &Entry<'_>) -> Read<Cow<'static, str>> {
    #[cfg(feature = "runtime")]
    if let Err(error) = crate::runtime::date::Zone::parse(entry.text()?) {
        let helps = error.remarks().map(|(_, help)| help);
        return Err(entry.fault(helps.fold(invalid(error.message().to_owned()), crate::Error::with_help)));
    }
    owned(entry)
}

/// Only its form is checked, as the derive's build has no list of locales.
fn locale(entry: &Entry<'_>) -> Read<Cow<'static, str>> {
    let language = entry.text()?.split(['_', '-', '.', '@']).next().unwrap_or_default();
    if !(2..=3).contains(&language.len()) || !language.bytes().all(|byte| byte.is_ascii_alphabetic()) {
        return Err(entry.expected("a locale, such as `\"de\"` or `\"pt_BR\"`"));
    }
    owned(entry)
}

fn markdown(settings: &mut Settings, entry: &Entry<'_>) -> Read {
    for field in entry.entries()? {
        match field.key {
            "untrusted" => settings.untrusted_markdown = field.bool()?,
            _ => return Err(field.unknown_key(&["untrusted"])),
        }
    }
    Ok(())
}

fn date_format(settings: &mut Settings, entry: &Entry<'_>) -> Read {
    const KEYS: &[&str] = &["date", "interval"];
    for field in entry.record(KEYS)? {
        match field.key {
            "date" => settings.date_format = owned(&field)?,
            "interval" => settings.interval_format = owned(&field)?,
            _ => return Err(field.unknown_key(KEYS)),
        }
    }
    Ok(())
}

fn number_format(settings: &mut Settings, entry: &Entry<'_>) -> Read {
    const KEYS: &[&str] = &["decimals", "decimal_point", "thousand_sep"];
    for field in entry.record(KEYS)? {
        match field.key {
            // The filter calls its argument `decimal`.
            "decimals" | "decimal" => settings.decimals = field.count::<u8>()?.into(),
            "decimal_point" => settings.decimal_point = owned(&field)?,
            "thousand_sep" => settings.thousand_sep = owned(&field)?,
            _ => return Err(field.unknown_key(KEYS)),
        }
    }
    Ok(())
}

fn delimiters(delimiters: &mut Delimiters, entry: &Entry<'_>) -> Read {
    for field in entry.entries()? {
        // PHP Twig's lexer spells the first three with `tag_`.
        let pair = match field.key.strip_prefix("tag_").unwrap_or(field.key) {
            "block" => &mut delimiters.block,
            "variable" => &mut delimiters.variable,
            "comment" => &mut delimiters.comment,
            "interpolation" => &mut delimiters.interpolation,
            _ => return Err(field.unknown_key(&["block", "variable", "comment", "interpolation"])),
        };
        let marks = <[String; 2]>::try_from(field.texts()?).ok().filter(|marks| marks.iter().all(|mark| is_mark(mark)));
        *pair = marks.ok_or_else(|| field.expected("an opening and a closing mark, with no spaces"))?.into();
    }
    let (block, variable, comment) = (&delimiters.block.0, &delimiters.variable.0, &delimiters.comment.0);
    if block == variable || block == comment || variable == comment {
        return Err(entry.key_fault(invalid("`block`, `variable` and `comment` must each open differently".to_owned())));
    }
    Ok(())
}

fn is_mark(mark: &str) -> bool {
    !mark.is_empty() && !mark.contains(char::is_whitespace)
}

fn i18n(config: &mut Config, entry: &Entry<'_>, root: &Path) -> Read {
    for field in entry.entries()? {
        match field.key {
            "dir" => config.i18n.dir = Some(root.join(field.text()?)),
            "domain" => config.i18n.domain = field.text()?.to_owned(),
            _ => return Err(field.unknown_key(&["dir", "domain"])),
        }
    }
    Ok(())
}
