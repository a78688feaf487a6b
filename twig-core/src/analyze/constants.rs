//! The constants of PHP that templates can name.

use super::ir::Literal;

/// Each is known as `DATE_NAME`, and as `NAME` in PHP's date classes.
const DATE_FORMATS: [(&str, &str); 14] = [
    ("ATOM", "Y-m-d\\TH:i:sP"),
    ("COOKIE", "l, d-M-Y H:i:s T"),
    ("ISO8601", "Y-m-d\\TH:i:sO"),
    ("ISO8601_EXPANDED", "X-m-d\\TH:i:sP"),
    ("RFC822", "D, d M y H:i:s O"),
    ("RFC850", "l, d-M-y H:i:s T"),
    ("RFC1036", "D, d M y H:i:s O"),
    ("RFC1123", "D, d M Y H:i:s O"),
    ("RFC7231", "D, d M Y H:i:s \\G\\M\\T"),
    ("RFC2822", "D, d M Y H:i:s O"),
    ("RFC3339", "Y-m-d\\TH:i:sP"),
    ("RFC3339_EXTENDED", "Y-m-d\\TH:i:s.vP"),
    ("RSS", "D, d M Y H:i:s O"),
    ("W3C", "Y-m-d\\TH:i:sP"),
];

/// The value of one of PHP's own constants. Analysis folds a literal name; a back end asks here for a computed one.
pub fn php_constant(name: &str) -> Option<Literal> {
    let name = name.strip_prefix('\\').unwrap_or(name);
    let prefixes = ["DATE_", "DateTime::", "DateTimeImmutable::", "DateTimeInterface::"];
    if let Some(format) = prefixes.iter().find_map(|prefix| name.strip_prefix(prefix)) {
        return DATE_FORMATS.iter().find(|(known, _)| *known == format).map(|(_, text)| Literal::Text((*text).into()));
    }
    let text = (name == "PHP_EOL").then(|| Literal::Text("\n".into()));
    text.or_else(|| integer(name).map(Literal::Int)).or_else(|| float(name).map(Literal::Float))
}

fn integer(name: &str) -> Option<i64> {
    Some(match name {
        "PHP_INT_MAX" => i64::MAX,
        "PHP_INT_MIN" => i64::MIN,
        "PHP_INT_SIZE" => 8,
        "PHP_FLOAT_DIG" => 15,
        "JSON_HEX_TAG" => 1,
        "JSON_HEX_AMP" => 1 << 1,
        "JSON_HEX_APOS" => 1 << 2,
        "JSON_HEX_QUOT" => 1 << 3,
        "JSON_FORCE_OBJECT" => 1 << 4,
        "JSON_NUMERIC_CHECK" => 1 << 5,
        "JSON_UNESCAPED_SLASHES" => 1 << 6,
        "JSON_PRETTY_PRINT" => 1 << 7,
        "JSON_UNESCAPED_UNICODE" => 1 << 8,
        "JSON_PARTIAL_OUTPUT_ON_ERROR" => 1 << 9,
        "JSON_PRESERVE_ZERO_FRACTION" => 1 << 10,
        "JSON_UNESCAPED_LINE_TERMINATORS" => 1 << 11,
        "JSON_INVALID_UTF8_IGNORE" => 1 << 20,
        "JSON_INVALID_UTF8_SUBSTITUTE" => 1 << 21,
        "JSON_THROW_ON_ERROR" => 1 << 22,
        "E_ERROR" => 1,
        "E_WARNING" => 2,
        "E_NOTICE" => 8,
        "E_ALL" => 32767,
        _ => return None,
    })
}

fn float(name: &str) -> Option<f64> {
    use std::f64::consts;
    Some(match name {
        "PHP_FLOAT_EPSILON" => f64::EPSILON,
        "PHP_FLOAT_MAX" => f64::MAX,
        "PHP_FLOAT_MIN" => f64::MIN_POSITIVE,
        "INF" => f64::INFINITY,
        "NAN" => f64::NAN,
        "M_PI" => consts::PI,
        "M_E" => consts::E,
        "M_SQRT2" => consts::SQRT_2,
        _ => return None,
    })
}
