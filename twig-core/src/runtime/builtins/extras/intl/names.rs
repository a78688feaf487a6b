//! The names of countries, currencies, languages, locales, scripts and time zones.

use twig_extras::intl::names::{self, Entry};
use twig_extras::intl::{Locale, zones};

use super::{default_locale, locale_for, named_locale};
use crate::Result;
use crate::runtime::{Context, Scalar, Sink, Value};

/// What the sandbox charges for making and sorting a list of names: steps of work, and bytes of memory.
const LIST_COST: (usize, usize) = (50_000, 128 << 10);

macro_rules! filters {
    ($($filter:ident = $find:path;)*) => {$(
        #[doc = concat!("The `", stringify!($filter), "` filter. An unknown code is its own name.")]
        pub fn $filter(out: &mut dyn Sink, cx: &Context, value: Scalar, locale: Scalar) -> Result<()> {
            let locale = locale_for(cx, locale)?;
            value.read(cx, |code| out.push($find(code, &locale).as_deref().unwrap_or(code)))
        }
    )*};
}

filters! {
    country_name = names::country;
    currency_name = names::currency;
    currency_symbol = names::currency_symbol;
    language_name = names::language;
    locale_name = names::locale;
    timezone_name = zones::name;
}

macro_rules! functions {
    ($($function:ident = $all:path;)*) => {$(
        #[doc = concat!("The `", stringify!($function), "` function.")]
        pub fn $function(cx: &Context, locale: Scalar) -> Result<Value> {
            listed(cx, locale, $all)
        }
    )*};
}

functions! {
    country_names = names::countries;
    currency_names = names::currencies;
    language_names = names::languages;
    locale_names = names::locales;
    script_names = names::scripts;
    timezone_names = zones::names;
}

/// As in PHP, a locale that is named but unknown has no names.
fn listed(cx: &Context, locale: Scalar, all: fn(&Locale) -> Vec<Entry>) -> Result<Value> {
    cx.work(LIST_COST.0)?;
    cx.charge(LIST_COST.1, 1)?;
    let locale = named_locale(cx, locale)?.map_or_else(|| default_locale(cx).map(Some), Ok)?;
    Ok(Value::mapping(locale.as_ref().map(all).unwrap_or_default()))
}

/// The `country_timezones` function.
pub fn country_timezones(cx: &Context, country: Scalar) -> Result<Value> {
    cx.work(LIST_COST.0 / 10)?;
    cx.charge(LIST_COST.1 / 64, 1)?;
    country.with_text(cx, |code| Ok(zones::of_country(code).into()))
}
