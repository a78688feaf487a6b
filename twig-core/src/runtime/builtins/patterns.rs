//! The `matches` operator.

use crate::Result;
use crate::runtime::{Context, Scalar};

/// `subject matches pattern`, as 1 or 0.
#[cfg(feature = "regex")]
pub fn matches(cx: &Context, subject: Scalar, pattern: Scalar) -> Result<i64> {
    let pattern = pattern.text(cx)?;
    cx.scan(pattern.len())?;
    subject.read(cx, |subject| crate::pattern::is_match(&pattern, subject, &|steps| cx.work(steps)).map(i64::from))
}

/// The `matches` operator, which is off.
#[cfg(not(feature = "regex"))]
pub fn matches(_: &Context, _: Scalar, _: Scalar) -> Result<i64> {
    Err(super::needs_feature("matches", "regex"))
}
