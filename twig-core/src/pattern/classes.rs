//! PCRE's named classes, in the engine's terms.

/// What `[:name:]` holds with the `u` flag, as the inside of a class. `None` if that is what it holds without.
pub(super) fn posix_in_unicode(name: &str) -> Option<&'static str> {
    Some(match name {
        "alnum" => r"\p{L}\p{N}",
        "alpha" => r"\p{L}",
        "blank" => r"\t\p{Zs}\x{180e}",
        "cntrl" => r"\p{Cc}",
        "digit" => r"\p{Nd}",
        "graph" => r"\p{L}\p{M}\p{N}\p{P}\p{S}\p{Cf}&&[^\x{61c}\x{180e}\x{2066}-\x{2069}]",
        "lower" => r"\p{Ll}",
        "print" => r"\p{L}\p{M}\p{N}\p{P}\p{S}\p{Cf}\p{Zs}&&[^\x{61c}\x{2066}-\x{2069}]",
        "punct" => r"\p{P}[:punct:]",
        "space" => r"\p{Z}\t-\r\x85\x{180e}",
        "upper" => r"\p{Lu}",
        "word" => r"\p{L}\p{N}_",
        _ => return None,
    })
}

/// Whether PCRE has a class `[:name:]`.
pub(super) fn is_posix(name: &str) -> bool {
    matches!(name, "ascii" | "xdigit") || posix_in_unicode(name).is_some()
}

/// What `\p{name}` holds, for the properties that are PCRE's own.
pub(super) fn property(name: &str) -> Option<&'static str> {
    match name {
        "L&" => Some(r"\p{Lu}\p{Ll}\p{Lt}"),
        "Xan" => posix_in_unicode("alnum"),
        "Xps" | "Xsp" => posix_in_unicode("space"),
        "Xwd" => posix_in_unicode("word"),
        _ => None,
    }
}

/// Whether `members` go by the case of a letter, which the `i` flag does not change in PCRE.
pub(super) fn tells_case(members: &str) -> bool {
    [r"\p{Lu}", r"\p{Ll}", r"\p{Lt}"].contains(&members)
}
