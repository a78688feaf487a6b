//! A locale's digits and separators, and what it writes around a number.

use icu_decimal::provider::{Baked, DecimalDigitsV1, DecimalSymbolsV1};
use icu_experimental::dimension::provider::currency::essentials::CurrencyEssentialsV1;
use icu_experimental::dimension::provider::percent::DecimalPercentV1;
use icu_experimental::provider::Baked as Experimental;
use icu_locale::extensions::unicode::key;
use icu_provider::DataPayload;

use super::Style;
use crate::Result;
use crate::intl::{Locale, no_data};

/// Stands for the digits while a pattern is filled in.
const NUMBER: &str = "\0";

pub(in crate::intl) struct Symbols<'a> {
    locale: &'a Locale,
    data: DataPayload<DecimalSymbolsV1>,
    pub digits: [char; 10],
}

impl<'a> Symbols<'a> {
    pub fn of(locale: &'a Locale) -> Result<Self> {
        let system = locale.0.extensions.unicode.keywords.get(&key!("nu")).map(ToString::to_string);
        let asked = system.as_deref();
        let data = asked.and_then(|system| locale.load::<DecimalSymbolsV1>(&Baked, system));
        let data = data.or_else(|| locale.load(&Baked, "")).ok_or_else(|| no_data("separators"))?;
        let root = Locale(icu_locale::Locale::UNKNOWN);
        let digits_of = |system| Some(*root.load::<DecimalDigitsV1>(&Baked, system)?.get());
        let digits = asked.and_then(digits_of).or_else(|| digits_of(data.get().numsys()));
        Ok(Self { locale, digits: digits.ok_or_else(|| no_data("digits"))?, data })
    }

    /// The decimal point, and what stands between groups.
    pub(super) fn separators(&self, style: Style) -> (&str, &str) {
        let (point, group) = (self.data.get().decimal_separator(), self.data.get().grouping_separator());
        let region = self.locale.0.id.region;
        // ICU4X lacks the two separators that CLDR has only for money.
        match (style, self.locale.language(), region.as_ref().map(|region| region.as_str())) {
            (Style::Currency(_), "de", Some("AT")) => (point, "."),
            (Style::Currency(_), "fr", Some("CH")) => (".", group),
            _ => (point, group),
        }
    }

    /// The size of the last group of digits, and of the others.
    pub(super) fn grouping(&self) -> (u8, u8) {
        let sizes = self.data.get().grouping_sizes;
        (sizes.primary, sizes.secondary)
    }

    pub(super) fn signed(&self, text: &str, is_negative: bool) -> String {
        if !is_negative {
            return text.to_owned();
        }
        [self.data.get().minus_sign_prefix(), text, self.data.get().minus_sign_suffix()].concat()
    }

    /// What stands before and after the digits.
    pub(super) fn affixes(&self, style: Style, is_negative: bool) -> Result<(String, String)> {
        let whole = match style {
            Style::Percent => {
                let data = self.locale.load::<DecimalPercentV1>(&Experimental, "").ok_or_else(|| no_data("percent"))?;
                match data.get() {
                    data if is_negative => data.signed_pattern.interpolate_to_string((NUMBER, &*data.minus_sign)),
                    data => data.unsigned_pattern.interpolate_to_string([NUMBER]),
                }
            }
            Style::Currency(currency) => {
                let data = self.locale.load::<CurrencyEssentialsV1>(&Experimental, "");
                let (data, symbol) = (data.ok_or_else(|| no_data("currencies"))?, currency.symbol(self.locale));
                let (starts, ends) = (symbol.starts_with(needs_space), symbol.ends_with(needs_space));
                match data.get().get_negative(starts, ends).filter(|_| is_negative) {
                    Some(pattern) => pattern.interpolate_to_string((NUMBER, symbol)),
                    None => {
                        let positive = data.get().get_positive(starts, ends).interpolate_to_string((NUMBER, symbol));
                        self.signed(&positive, is_negative)
                    }
                }
            }
            _ => self.signed(NUMBER, is_negative),
        };
        let (before, after) = whole.split_once(NUMBER).unwrap_or((&whole, ""));
        Ok((before.to_owned(), after.to_owned()))
    }
}

/// Whether a currency's symbol that has `edge` next to the digits is set apart from them.
fn needs_space(edge: char) -> bool {
    edge.is_alphabetic() || edge == '.'
}
