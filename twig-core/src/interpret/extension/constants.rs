//! What `constant` and `enum` name.

use crate::analyze::php_constant;
use crate::interpret::{Environment, compile};
use crate::runtime::{Object, Value};
use crate::{Error, Result};

/// What `enum('Name')` gives.
#[derive(Debug)]
struct Enum {
    name: String,
    cases: Value,
}

impl Object for Enum {
    fn type_name(&self) -> &str {
        &self.name
    }

    fn attribute(&self, name: &str) -> Result<Option<Value>> {
        Ok(self.cases.get(name).cloned())
    }

    fn has_method(&self, name: &str) -> bool {
        name == "cases"
    }

    fn call(&self, _: &str, _: &[Value]) -> Result<Value> {
        Ok(self.cases.values().iter().cloned().collect())
    }
}

impl Environment {
    /// Adds a value for `constant(name)`.
    pub fn add_constant(&mut self, name: &str, value: impl Into<Value>) {
        self.extensions.constants.insert(name.to_owned(), value.into());
    }

    /// Adds an enum from the name and value of each case, for `enum('Name').Case`, `enum('Name').cases` and
    /// `constant('Name::Case')`.
    pub fn add_enum(&mut self, name: &str, cases: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Value>)>) {
        let cases: Vec<(_, Value)> = cases.into_iter().map(|(case, value)| (case, value.into())).collect();
        for (case, value) in &cases {
            self.add_constant(&format!("{name}::{}", case.as_ref()), value.clone());
        }
        let object = Value::from_object(Enum { name: name.to_owned(), cases: Value::mapping(cases) });
        self.extensions.enums.insert(name.to_owned(), object);
    }

    pub(crate) fn find_constant(&self, name: &str) -> Option<Value> {
        self.extensions.constants.get(name).cloned().or_else(|| php_constant(name).as_ref().map(compile::constant))
    }

    pub(crate) fn constant(&self, name: &str) -> Result<Value> {
        self.find_constant(name).ok_or_else(|| {
            let known = self.extensions.constants.keys().map(String::as_str);
            self.lacking(Error::runtime(format!("unknown constant `{name}`")).suggesting(name, known))
        })
    }

    pub(crate) fn enumeration(&self, name: &str) -> Result<Value> {
        self.extensions.enums.get(name).cloned().ok_or_else(|| {
            let known = self.extensions.enums.keys().map(String::as_str);
            self.lacking(Error::runtime(format!("unknown enum `{name}`")).suggesting(name, known))
        })
    }
}
