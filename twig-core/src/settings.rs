//! The keys of `twig.toml` that built-ins read while rendering.

use std::borrow::Cow;

/// Defaults for dates and numbers. The derive emits one as a constant.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// The default time zone: `UTC`, an offset or a zone's name.
    pub timezone: Cow<'static, str>,
    /// The default format of the `date` filter.
    pub date_format: Cow<'static, str>,
    /// The default format of the `date` filter for a duration.
    pub interval_format: Cow<'static, str>,
    /// How many decimals `number_format` prints by default.
    pub decimals: i64,
    /// The default decimal point.
    pub decimal_point: Cow<'static, str>,
    /// The default separator of thousands.
    pub thousand_sep: Cow<'static, str>,
    /// Whether `dump` prints.
    pub debug: bool,
    /// The locale of a render that has none of its own.
    pub locale: Cow<'static, str>,
    /// Whether `markdown_to_html` escapes HTML and drops unsafe links.
    pub untrusted_markdown: bool,
    /// Whether `split('')` takes a final newline for a character of its own, as it does in 3.30.
    pub splits_final_newline: bool,
}

impl Settings {
    /// Twig's defaults, in UTC.
    pub const DEFAULT: Self = Self {
        timezone: Cow::Borrowed("UTC"),
        date_format: Cow::Borrowed("F j, Y H:i"),
        interval_format: Cow::Borrowed("%d days"),
        decimals: 0,
        decimal_point: Cow::Borrowed("."),
        thousand_sep: Cow::Borrowed(","),
        debug: false,
        locale: Cow::Borrowed("en_US"),
        untrusted_markdown: false,
        splits_final_newline: false,
    };
}
