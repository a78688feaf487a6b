//! Time zones, of PHP's three kinds: an offset, an abbreviation and a name.

use super::calendar::DAY;
use super::regions::Region;
use crate::runtime::{Context, Scalar};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Zone {
    Utc,
    /// Seconds east of UTC.
    Offset(i32),
    /// An index into [`ABBREVIATIONS`].
    Abbreviation(u8),
    Named(Region),
}

/// Each abbreviation, its minutes east of UTC, and whether it is summer time. One that several places use has the
/// meaning that PHP gives it.
#[rustfmt::skip]
const ABBREVIATIONS: &[(&str, i16, bool)] = &[
    ("Z", 0, false), ("GMT", 0, false), ("UCT", 0, false),
    ("WET", 0, false), ("WEST", 60, true), ("BST", 60, true), ("CET", 60, false), ("CEST", 120, true),
    ("MET", 60, false), ("MEST", 120, true), ("EET", 120, false), ("EEST", 180, true),
    ("MSK", 180, false), ("MSD", 240, true),
    ("NST", -210, false), ("AST", -240, false), ("ADT", -180, true), ("EST", -300, false), ("EDT", -240, true),
    ("CST", -360, false), ("CDT", -300, true), ("MST", -420, false), ("MDT", -360, true),
    ("PST", -480, false), ("PDT", -420, true), ("AKST", -540, false), ("AKDT", -480, true),
    ("HST", -600, false), ("HDT", -570, true), ("SST", -660, false),
    ("WAT", 60, false), ("WAST", 120, true), ("CAT", 120, false), ("SAST", 120, false), ("EAT", 180, false),
    ("IST", 120, false), ("IDT", 180, true), ("PKT", 300, false), ("PKST", 360, true),
    ("WIB", 420, false), ("WITA", 480, false), ("WIT", 540, false), ("HKT", 480, false), ("HKST", 540, true),
    ("JST", 540, false), ("JDT", 600, true), ("KST", 510, false), ("KDT", 600, true),
    ("GST", 600, false), ("CHST", 600, false),
    ("AWST", 480, false), ("AWDT", 540, true), ("ACST", 570, false), ("ACDT", 630, true),
    ("AEST", 600, false), ("AEDT", 660, true), ("NZST", 720, false), ("NZDT", 780, true),
    // The military letters.
    ("A", 60, false), ("B", 120, false), ("C", 180, false), ("D", 240, false), ("E", 300, false), ("F", 360, false),
    ("G", 420, false), ("H", 480, false), ("I", 540, false), ("K", 600, false), ("L", 660, false), ("M", 720, false),
    ("N", -60, false), ("O", -120, false), ("P", -180, false), ("Q", -240, false), ("R", -300, false),
    ("S", -360, false), ("T", -420, false), ("U", -480, false), ("V", -540, false), ("W", -600, false),
    ("X", -660, false), ("Y", -720, false),
];

impl Zone {
    /// The zone of the `timezone` setting.
    #[inline]
    pub fn default_in(cx: &Context) -> Result<Self> {
        Self::parse(&cx.settings.timezone)
    }

    /// The zone that a `timezone` argument asks for, or `None` for `false`, which keeps a date's own.
    #[inline]
    pub fn from_argument(cx: &Context, argument: Scalar) -> Result<Option<Self>> {
        match argument {
            Scalar::Null => Self::default_in(cx).map(Some),
            Scalar::Bool(false) => Ok(None),
            _ => Self::from_value(cx, argument).map(Some),
        }
    }

    pub fn from_value(cx: &Context, value: Scalar) -> Result<Self> {
        super::attribute::zone_of(value).map_or_else(|| Self::parse(&value.text(cx)?), Ok)
    }

    #[inline]
    pub fn parse(text: &str) -> Result<Self> {
        if text == "UTC" { Ok(Self::Utc) } else { Self::look_up(text) }
    }

    fn look_up(text: &str) -> Result<Self> {
        let name = text.trim_start_matches([' ', '\t', '(']).trim_end_matches(')');
        let signed = name.strip_prefix("GMT").unwrap_or(name);
        if let Some(digits) = signed.strip_prefix(['+', '-']) {
            let offset = read_offset(digits).ok_or_else(|| unknown(text))?;
            return Ok(Self::Offset(if signed.starts_with('-') { -offset } else { offset }));
        }
        if name.eq_ignore_ascii_case("UTC") {
            return Ok(Self::Utc);
        }
        if name.len() <= 4
            && let Some(index) = ABBREVIATIONS.iter().position(|(known, ..)| known.eq_ignore_ascii_case(name))
        {
            return Ok(Self::Abbreviation(index as u8));
        }
        Region::find(name).map(Self::Named).ok_or_else(|| unknown(text))
    }

    /// The seconds east of UTC at a timestamp.
    #[inline]
    pub fn offset_at(self, timestamp: i64) -> i32 {
        match self {
            Self::Utc => 0,
            Self::Offset(offset) => offset,
            Self::Abbreviation(index) => i32::from(ABBREVIATIONS[usize::from(index)].1) * 60,
            Self::Named(region) => region.offset_at(timestamp),
        }
    }

    pub fn is_summer_at(self, timestamp: i64) -> bool {
        match self {
            Self::Utc | Self::Offset(_) => false,
            Self::Abbreviation(index) => ABBREVIATIONS[usize::from(index)].2,
            Self::Named(region) => region.is_summer_at(timestamp),
        }
    }

    /// What the zone is called, unless it is a bare offset.
    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Utc => Some("UTC"),
            Self::Offset(_) => None,
            Self::Abbreviation(index) => Some(ABBREVIATIONS[usize::from(index)].0),
            Self::Named(region) => Some(region.name()),
        }
    }

    /// PHP's `timezone_type`.
    pub fn kind(self) -> i64 {
        match self {
            Self::Offset(_) => 1,
            Self::Abbreviation(_) => 2,
            Self::Utc | Self::Named(_) => 3,
        }
    }

    /// The offset in force when the zone's clocks show `local`, counted in seconds as a timestamp is.
    ///
    /// A time that the clocks skip is read with the offset from before. A time that they show twice stays in or out of
    /// summer time as `summer` says; without it, PHP takes the later one east of Greenwich and the earlier one west.
    pub fn offset_of_local(self, local: i64, summer: Option<bool>) -> i32 {
        let Self::Named(region) = self else { return self.offset_at(local) };
        let instant = |offset: i32| local.saturating_sub(offset.into());
        let holds = |offset: i32| region.offset_at(instant(offset)) == offset;
        let before = region.offset_at(local.saturating_sub(DAY));
        let after = region.offset_at(local.saturating_add(DAY));
        let usual = region.offset_at(instant(region.offset_at(local)));
        if !holds(usual) {
            return usual.min(region.offset_at(instant(usual)));
        }
        let wanted = |&offset: &i32| holds(offset) && Some(region.is_summer_at(instant(offset))) == summer;
        [usual, before, after].into_iter().find(wanted).unwrap_or(usual)
    }
}

/// Reads `2`, `0230`, `2:30`, `02:30:15` and the like as seconds.
fn read_offset(text: &str) -> Option<i32> {
    if !text.bytes().all(|byte| byte.is_ascii_digit() || byte == b':') {
        return None;
    }
    let (hours, minutes, seconds) = match (text.split_once(':'), text.len()) {
        (Some((hours, rest)), _) => rest.split_once(':').map_or((hours, rest, "0"), |(m, s)| (hours, m, s)),
        (None, 1 | 2) => (text, "0", "0"),
        (None, length @ (3 | 4)) => (&text[..length - 2], &text[length - 2..], "0"),
        (None, 6) => (&text[..2], &text[2..4], &text[4..]),
        (None, _) => return None,
    };
    let number = |digits: &str| digits.parse::<i32>().ok().filter(|_| digits.len() <= 2);
    Some(number(hours)? * 3600 + number(minutes)? * 60 + number(seconds)?).filter(|&total| total < 100 * 3600)
}

#[cold]
fn unknown(name: &str) -> Error {
    Region::explain(Error::runtime(format!("unknown time zone `{}`", super::scan::excerpt(name))), name)
}
