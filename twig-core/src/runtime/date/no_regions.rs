//! What stands in for named time zones without the `timezones` feature: there are none.

use std::any::Any;

use crate::Error;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Region {}

impl Region {
    pub fn find(_name: &str) -> Option<Self> {
        None
    }

    pub fn of(_zone: &dyn Any) -> Option<Self> {
        None
    }

    pub fn explain(error: Error, _name: &str) -> Error {
        error.with_help("named time zones need the `timezones` feature of twig-rs")
    }

    pub fn name(self) -> &'static str {
        match self {}
    }

    pub fn offset_at(self, _timestamp: i64) -> i32 {
        match self {}
    }

    pub fn rule_at(self, _timestamp: i64) -> chrono::Utc {
        match self {}
    }

    pub fn is_summer_at(self, _timestamp: i64) -> bool {
        match self {}
    }

    pub fn abbreviation_at(self, _timestamp: i64, _visit: impl FnOnce(Option<&str>)) {
        match self {}
    }
}
