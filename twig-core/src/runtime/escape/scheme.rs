//! Checks the scheme of a URL that is printed in pieces, reading it as the URL standard does.

use arrayvec::ArrayString;

use crate::contextual::Prior;
use crate::contextual::names::is_in_scheme;

/// What is printed in place of a value that would give a URL another scheme.
pub(super) const BLOCKED: &str = "about:invalid";

/// How far a URL has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Scheme {
    /// Any of the others.
    #[default]
    Unknown,
    /// It has nothing but white space.
    Empty,
    /// It has only what a colon would make a scheme.
    Begun,
    /// It has a scheme, or is relative.
    Settled,
}

impl Scheme {
    /// What is known of a URL in which `prior` was printed, if this is what the last value left.
    pub fn known(self, prior: Prior) -> Self {
        match prior {
            Prior::Nothing => Self::Empty,
            Prior::Value => self,
            Prior::Unknown => Self::Unknown,
        }
    }

    /// Goes past `pieces`, and tells whether the URL may have them, given the text that follows up to a colon.
    pub fn allows(&mut self, pieces: [&str; 2], until_colon: Option<&str>, schemes: &[impl AsRef<str>]) -> bool {
        // Another branch may follow in place of the colon, so it does not count as printed.
        let mut ahead = *self;
        let is_allowed = self.read(&pieces, schemes)
            && until_colon.is_none_or(|text| ahead.read(&[pieces[0], pieces[1], text, ":"], schemes));
        if !is_allowed {
            *self = Self::Settled;
        }
        is_allowed
    }

    fn read(&mut self, pieces: &[&str], schemes: &[impl AsRef<str>]) -> bool {
        let all = pieces.iter().flat_map(|piece| piece.chars());
        let (was_begun, mut name, mut is_overlong) = (*self == Self::Begun, ArrayString::<64>::new(), false);
        let mut after_space = false;
        for c in all.filter(|c| !matches!(c, '\t' | '\n' | '\r')) {
            match (*self, c) {
                (Self::Settled, _) => break,
                (Self::Empty | Self::Unknown, ..=' ') => after_space = true,
                // No scheme starts so, and after a space this is either the start or past the scheme.
                (Self::Empty | Self::Unknown, _)
                    if !c.is_ascii_alphabetic() && (after_space || *self == Self::Empty) =>
                {
                    *self = Self::Settled;
                }
                (_, ':') => {
                    *self = Self::Settled;
                    let is_listed = schemes.iter().any(|allowed| allowed.as_ref().eq_ignore_ascii_case(&name));
                    return is_listed && !was_begun && !is_overlong;
                }
                _ if is_in_scheme(c) => {
                    is_overlong |= name.try_push(c).is_err();
                    *self = Self::Begun;
                }
                _ => *self = Self::Settled,
            }
        }
        true
    }
}

/// Whether every URL in a list, or in part of one, may stand.
pub(super) fn allows_all(list: &str, schemes: &[impl AsRef<str>]) -> bool {
    let mut urls = list.split(|c: char| c.is_ascii_whitespace() || matches!(c, ',' | ';'));
    urls.all(|url| Scheme::Unknown.allows(["", url], None, schemes))
}
