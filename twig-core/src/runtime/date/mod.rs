//! Dates, with PHP's formats and its reading of text.

/// An instant, and the time zone that it is shown in.
#[derive(Clone, Debug, PartialEq)]
pub struct Date {}
