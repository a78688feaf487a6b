//! `format_number` and `format_currency`.

use twig_extras::intl::Currency;
use twig_extras::intl::number::{self, Bounds, Number, Options, Padding, Rounding, Style};

use super::super::arguments::{choose, optional_items};
use super::locale_for;
use crate::runtime::{Context, Scalar, Sink, value};
use crate::{Error, Result};

/// The most digits or characters that an attribute can ask for, as in ICU.
const MAX_DIGITS: i64 = 999;

/// The style `None` is the currency of the locale.
const STYLES: &[(&str, Option<Style>)] = &[
    ("decimal", Some(Style::Decimal)),
    ("currency", None),
    ("percent", Some(Style::Percent)),
    ("scientific", Some(Style::Scientific)),
    ("spellout", Some(Style::Spellout)),
    ("ordinal", Some(Style::Ordinal)),
    ("duration", Some(Style::Duration)),
];

const ROUNDINGS: &[(&str, Rounding)] = &[
    ("ceiling", Rounding::Ceiling),
    ("floor", Rounding::Floor),
    ("down", Rounding::Down),
    ("up", Rounding::Up),
    ("halfeven", Rounding::HalfEven),
    ("halfdown", Rounding::HalfDown),
    ("halfup", Rounding::HalfUp),
];

const PADDINGS: &[(&str, Padding)] = &[
    ("before_prefix", Padding::BeforePrefix),
    ("after_prefix", Padding::AfterPrefix),
    ("before_suffix", Padding::BeforeSuffix),
    ("after_suffix", Padding::AfterSuffix),
];

type Setter = fn(&mut Options, &Context, Scalar) -> Result<()>;

/// They are applied in this order, which is PHP's, so that `min_fraction_digit` refines `fraction_digit`.
const ATTRIBUTES: &[(&str, Setter)] = &[
    ("decimal_always_shown", |to, _, value| value.flag().map(|on| to.always_point = on)),
    ("format_width", |to, cx, value| count(cx, value).map(|width| to.width = width)),
    ("fraction_digit", |to, cx, value| exactly(cx, value).map(|bounds| to.fraction = bounds)),
    ("grouping_size", |to, cx, value| count(cx, value).map(|size| to.grouping_size = Some(size))),
    ("grouping_used", |to, _, value| value.flag().map(|on| to.ungrouped = !on)),
    ("integer_digit", |to, cx, value| exactly(cx, value).map(|bounds| to.integer = bounds)),
    ("lenient_parse", |_, _, _| Ok(())),
    ("max_fraction_digit", |to, cx, value| at_most(&mut to.fraction, cx, value)),
    ("max_integer_digit", |to, cx, value| at_most(&mut to.integer, cx, value)),
    ("max_significant_digits_used", |to, cx, value| at_most(&mut to.significant, cx, value)),
    ("min_fraction_digit", |to, cx, value| count(cx, value).map(|min| to.fraction.min = Some(min))),
    ("min_integer_digit", |to, cx, value| count(cx, value).map(|min| to.integer.min = Some(min))),
    ("min_significant_digits_used", |to, cx, value| count(cx, value).map(|min| to.significant.min = Some(min))),
    ("multiplier", |to, cx, value| int32(value.int(cx)?).map(|factor| to.multiplier = Some(factor))),
    ("padding_position", |to, cx, value| choose(cx, value, "position", PADDINGS).map(|at| to.padding = at)),
    ("rounding_increment", |to, _, value| value.number().map(|step| to.increment = Some(step.float()))),
    ("rounding_mode", |to, cx, value| choose(cx, value, "rounding mode", ROUNDINGS).map(|mode| to.rounding = mode)),
    ("secondary_grouping_size", |to, cx, value| count(cx, value).map(|size| to.secondary_grouping_size = Some(size))),
    ("significant_digits_used", |to, _, value| {
        to.significant = match (value.flag()?, to.significant) {
            (false, _) => Bounds::default(),
            (true, Bounds { min: None, max: None }) => Bounds { min: None, max: Some(6) },
            (true, given) => given,
        };
        Ok(())
    }),
];

fn count(cx: &Context, value: Scalar) -> Result<u16> {
    Ok(value.int(cx)?.clamp(0, MAX_DIGITS) as u16)
}

fn exactly(cx: &Context, value: Scalar) -> Result<Bounds> {
    count(cx, value).map(|count| Bounds { min: Some(count), max: Some(count) })
}

fn at_most(bounds: &mut Bounds, cx: &Context, value: Scalar) -> Result<()> {
    let max = count(cx, value)?;
    *bounds = Bounds { min: bounds.min.map(|min| min.min(max)), max: Some(max) };
    Ok(())
}

fn int32(number: i64) -> Result<i32> {
    number.try_into().map_err(|_| Error::runtime("this number does not fit in 32 bits"))
}

fn options(cx: &Context, attributes: Scalar, filter: &str) -> Result<Options> {
    let mut options = Options::default();
    let Some(given) = optional_items(attributes, filter)? else { return Ok(options) };
    given.iter().try_for_each(|(name, _)| choose(cx, name, "attribute", ATTRIBUTES).map(drop))?;
    for (name, set) in ATTRIBUTES {
        if let Some(value) = given.get_str(name) {
            set(&mut options, cx, value.as_scalar())?;
        }
    }
    Ok(options)
}

fn number_of(cx: &Context, value: Scalar) -> Result<Number> {
    let number = match value {
        Scalar::UInt(number) => return Ok(Number::Int(number.into())),
        Scalar::Markup(..) | Scalar::Object(_) => value.read(cx, |text| Scalar::Text(text).number())?,
        _ => value.scan(cx).and_then(|()| value.number())?,
    };
    Ok(match number {
        value::Number::Int(number) => Number::Int(number.into()),
        value::Number::Float(number) => Number::Float(number),
    })
}

/// The `format_number` filter.
pub fn number(
    out: &mut dyn Sink,
    cx: &Context,
    value: Scalar,
    attributes: Scalar,
    style: Scalar,
    kind: Scalar,
    locale: Scalar,
) -> Result<()> {
    let number = match choose(cx, kind, "type", &[("default", 0), ("double", 0), ("int32", 32), ("int64", 64)])? {
        32 => Number::Int(int32(value.int(cx)?)?.into()),
        64 => Number::Int(value.int(cx)?.into()),
        _ => number_of(cx, value)?,
    };
    let (options, locale) = (options(cx, attributes, "format_number")?, locale_for(cx, locale)?);
    let style = choose(cx, style, "style", STYLES)?.unwrap_or_else(|| Style::Currency(Currency::of(&locale)));
    out.push(&number::format(number, style, &options, &locale)?)
}

macro_rules! styled {
    ($($function:ident = $style:literal;)*) => {$(
        #[doc = concat!("The `format_", $style, "_number` filter.")]
        pub fn $function(out: &mut dyn Sink, cx: &Context, value: Scalar, attributes: Scalar, kind: Scalar, locale: Scalar) -> Result<()> {
            number(out, cx, value, attributes, Scalar::Text($style), kind, locale)
        }
    )*};
}

styled! {
    currency_number = "currency";
    decimal_number = "decimal";
    duration_number = "duration";
    ordinal_number = "ordinal";
    percent_number = "percent";
    scientific_number = "scientific";
    spellout_number = "spellout";
}

/// The `format_currency` filter.
pub fn currency(
    out: &mut dyn Sink,
    cx: &Context,
    value: Scalar,
    currency: Scalar,
    attributes: Scalar,
    locale: Scalar,
) -> Result<()> {
    let currency = Currency::new(&currency.text(cx)?);
    let currency = currency.ok_or_else(|| Error::runtime("a currency is a code of three letters, such as `EUR`"))?;
    let (options, locale) = (options(cx, attributes, "format_currency")?, locale_for(cx, locale)?);
    out.push(&number::format(number_of(cx, value)?, Style::Currency(currency), &options, &locale)?)
}
