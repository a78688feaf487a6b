//! The `[sandbox]` table.

use super::entry::{Entry, Read, Setting, replace};

/// What a sandboxed template may do. By default, nothing but print plain values.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sandbox {
    /// The tags that it may use.
    pub tags: Vec<String>,
    /// The filters that it may use.
    pub filters: Vec<String>,
    /// The functions that it may call.
    pub functions: Vec<String>,
    /// The properties that it may read, by the name of their type. `*` stands for every type.
    pub properties: Vec<(String, Vec<String>)>,
    /// The methods that it may call, by the name of their type. `*` stands for every type.
    pub methods: Vec<(String, Vec<String>)>,
    /// How much it may use.
    pub limits: Limits,
}

/// How much one sandboxed render may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Steps of work.
    pub max_work: u64,
    /// How deep includes, blocks and macros may nest.
    pub max_depth: usize,
    /// Bytes of output.
    pub max_output: usize,
    /// Bytes allocated for values.
    pub max_memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_work: 5_000_000, max_depth: 100, max_output: 16 << 20, max_memory: 256 << 20 }
    }
}

const KEYS: &[&str] =
    &["tags", "filters", "functions", "properties", "methods", "max_work", "max_depth", "max_output", "max_memory"];

impl Sandbox {
    pub(super) fn apply(&mut self, table: &Entry<'_>) -> Read {
        for entry in table.entries()? {
            match entry.key {
                "tags" => self.tags = entry.texts()?,
                "filters" => self.filters = entry.texts()?,
                "functions" => self.functions = entry.texts()?,
                "properties" => self.properties = members(&entry)?,
                "methods" => self.methods = members(&entry)?,
                "max_work" => self.limits.max_work = entry.count()?,
                "max_depth" => self.limits.max_depth = entry.count()?,
                "max_output" => self.limits.max_output = entry.count()?,
                "max_memory" => self.limits.max_memory = entry.count()?,
                _ => return Err(entry.unknown_key(KEYS)),
            }
        }
        Ok(())
    }
}

fn members(entry: &Entry<'_>) -> Read<Vec<(String, Vec<String>)>> {
    let mut members = Vec::new();
    match entry.value {
        Setting::Table(_) => {
            for owner in entry.entries()? {
                replace(&mut members, owner.key, owner.texts()?);
            }
        }
        _ => replace(&mut members, "*", entry.texts()?),
    }
    Ok(members)
}
