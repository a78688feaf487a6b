//! The tables that declare the user's own names.

use super::Config;
use super::entry::{Entry, Read, Setting, choose, invalid, replace};
use crate::Strategy;
use crate::vocabulary::{Custom, Kind};

pub(super) fn callables(config: &mut Config, kind: Kind, table: &Entry<'_>) -> Read {
    for entry in table.entries()? {
        check_name(kind, &entry)?;
        let mut custom = Custom::new(kind, entry.key);
        match entry.value {
            Setting::Text(_) => custom.path = Some(rust_path(&entry)?),
            Setting::Table(_) => entry.entries()?.iter().try_for_each(|field| describe(config, &mut custom, field))?,
            _ => return Err(entry.expected("a Rust path or a table")),
        }
        config.options.vocabulary.add(custom);
    }
    Ok(())
}

pub(super) fn globals(config: &mut Config, table: &Entry<'_>) -> Read {
    for entry in table.entries()? {
        if !is_identifier(entry.key) {
            return Err(unusable_name(&entry));
        }
        config.globals.retain(|(name, _)| name != entry.key);
        config.page_globals.retain(|name| name != entry.key);
        let path = match entry.value {
            Setting::Table(_) => entry.entries()?.iter().try_fold(None, |_, field| match field.key {
                "path" => rust_path(field).map(Some),
                _ => Err(field.unknown_key(&["path"])),
            })?,
            _ => Some(rust_path(&entry)?),
        };
        match path {
            Some(path) => config.globals.push((entry.key.to_owned(), path)),
            None => config.page_globals.push(entry.key.to_owned()),
        }
    }
    Ok(())
}

pub(super) fn escapers(config: &mut Config, table: &Entry<'_>) -> Read {
    for entry in table.entries()? {
        if Strategy::named(entry.key).is_some_and(|strategy| !strategy.is_newer())
            || ["name", "all"].contains(&entry.key)
        {
            return Err(entry.key_fault(invalid(format!("the strategy `{}` is built in", entry.key))));
        }
        replace(&mut config.escapers, entry.key, rust_path(&entry)?);
        config.options.vocabulary.add_escaper(entry.key);
    }
    Ok(())
}

/// The name of a built-in strategy, of one of the user's, or one of `extra`.
pub(super) fn strategy<'a>(config: &Config, entry: &Entry<'a>, extra: &[&str]) -> Read<&'a str> {
    let name = entry.text()?;
    let mut known = Strategy::ALL.map(Strategy::name).to_vec();
    known.extend(extra);
    known.extend(config.options.vocabulary.escapers());
    if known.contains(&name) {
        return Ok(name);
    }
    Err(entry.fault(choose(invalid(format!("unknown escaping strategy `{name}`")), name, &known)))
}

fn strategies(config: &Config, entry: &Entry<'_>) -> Read<Vec<String>> {
    entry.items()?.iter().map(|item| strategy(config, item, &["all"]).map(str::to_owned)).collect()
}

fn describe(config: &Config, custom: &mut Custom, field: &Entry<'_>) -> Read {
    let keys: &[&str] = match custom.kind {
        Kind::Filter => &["path", "needs", "args", "variadic", "safe", "preserves_safety", "pre_escape"],
        Kind::Function => &["path", "needs", "args", "variadic", "safe"],
        Kind::Test => &["path", "needs", "args", "variadic"],
        Kind::Tag => &["path", "needs", "args", "variadic", "safe", "body"],
        Kind::Operator => &["path", "safe", "precedence", "unary", "associativity"],
    };
    match keys.iter().find(|key| **key == field.key).copied() {
        Some("path") => custom.path = Some(rust_path(field)?),
        Some("needs") => custom.needs = field.items()?.iter().map(field_name).collect::<Read<_>>()?,
        Some("args") => custom.parameters = Some(parameters(field)?),
        Some("variadic") => custom.variadic = field.bool()?,
        Some("safe") => custom.safe = strategies(config, field)?,
        Some("preserves_safety") => custom.preserves_safety = strategies(config, field)?,
        Some("pre_escape") => custom.pre_escape = Some(strategy(config, field, &[])?.to_owned()),
        Some("body") => custom.body = field.bool()?,
        Some("precedence") => custom.precedence = field.count()?,
        Some("unary") => custom.unary = field.bool()?,
        Some("associativity") => match field.text() {
            Ok(side @ ("left" | "right")) => custom.right_associative = side == "right",
            _ => return Err(field.expected("`\"left\"` or `\"right\"`")),
        },
        _ => return Err(field.unknown_key(keys)),
    }
    Ok(())
}

fn field_name(entry: &Entry<'_>) -> Read<String> {
    let name = entry.text().ok().filter(|name| is_identifier(name));
    name.map(str::to_owned).ok_or_else(|| entry.expected("the name of a field"))
}

fn parameters(entry: &Entry<'_>) -> Read<Vec<(String, Option<String>)>> {
    let mut parameters: Vec<(String, _)> = Vec::new();
    for item in entry.items()? {
        let text = item.text()?;
        let (name, default) = text.split_once('=').map_or((text, None), |(name, default)| (name, Some(default.trim())));
        let name = name.trim();
        if !is_identifier(name) || default == Some("") {
            return Err(item.expected("a name, or `name = default`"));
        }
        if parameters.iter().any(|(other, _)| other == name) {
            return Err(item.fault(invalid(format!("the argument `{name}` is declared twice"))));
        }
        parameters.push((name.to_owned(), default.map(str::to_owned)));
    }
    Ok(parameters)
}

fn check_name(kind: Kind, entry: &Entry<'_>) -> Read {
    let usable = match kind {
        Kind::Filter | Kind::Function => is_identifier(&entry.key.replace('*', "_")),
        Kind::Test => entry.key.replace('*', "_").splitn(2, ' ').all(is_identifier),
        Kind::Tag => is_identifier(entry.key),
        Kind::Operator => !entry.key.is_empty() && entry.key.trim() == entry.key,
    };
    if usable { Ok(()) } else { Err(unusable_name(entry)) }
}

fn unusable_name(entry: &Entry<'_>) -> super::entry::Fault {
    let error = invalid(format!("a template could not spell the name `{}`", entry.key));
    entry.key_fault(error.with_help("use letters, digits and underscores"))
}

fn rust_path(entry: &Entry<'_>) -> Read<String> {
    let is_path = |path: &&str| {
        // Rust itself judges generic arguments.
        let plain = path.split_once("::<").map_or(*path, |(plain, _)| plain);
        plain.trim_start_matches("::").split("::").all(|segment| is_identifier(segment.trim_start_matches("r#")))
    };
    let path = entry.text().ok().map(str::trim).filter(is_path);
    path.map(str::to_owned).ok_or_else(|| entry.expected("a Rust path such as `\"crate::views::money\"`"))
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(|c| c == '_' || c.is_alphanumeric())
}
