//! The methods of what `u` and `slug` give. The analysis binds arguments by this table, and so does a call on a value
//! whose type shows only while rendering.

/// One method.
#[derive(Debug)]
pub struct Method {
    /// Its name, as Symfony spells it.
    pub name: &'static str,
    /// Each parameter's name, and its default as Twig source.
    pub parameters: &'static [(&'static str, Option<&'static str>)],
    /// Whether it takes any number of further arguments.
    pub variadic: bool,
    /// Whether its result has these methods too.
    pub chains: bool,
}

macro_rules! methods {
    ($($chains:literal => { $($name:literal ($($parameter:literal $(= $default:literal)?),*) $($rest:ident)?;)* })*) => {
        /// Every method.
        pub static METHODS: &[Method] = &[$($(Method {
            name: $name,
            parameters: &[$(($parameter, [$(Some($default),)? None][0])),*],
            variadic: !stringify!($($rest)?).is_empty(),
            chains: $chains,
        },)*)*];
    };
}

methods! {
    true => {
        "after" ("needle", "include_needle" = "false", "offset" = "0");
        "afterLast" ("needle", "include_needle" = "false", "offset" = "0");
        "append" () suffixes;
        "ascii" ();
        "before" ("needle", "include_needle" = "false", "offset" = "0");
        "beforeLast" ("needle", "include_needle" = "false", "offset" = "0");
        "camel" ();
        "collapseWhitespace" ();
        "ensureEnd" ("suffix");
        "ensureStart" ("prefix");
        "folded" ("compat" = "true");
        "ignoreCase" ();
        "join" ("strings", "last_glue" = "null");
        "kebab" ();
        "localeLower" ("locale");
        "localeTitle" ("locale");
        "localeUpper" ("locale");
        "lower" ();
        "normalize" ("form" = "16");
        "padBoth" ("length", "pad_str" = "' '");
        "padEnd" ("length", "pad_str" = "' '");
        "padStart" ("length", "pad_str" = "' '");
        "pascal" ();
        "prepend" () prefixes;
        "repeat" ("multiplier");
        "replace" ("from", "to");
        "replaceMatches" ("from_regexp", "to");
        "reverse" ();
        "slice" ("start" = "0", "length" = "null");
        "snake" ();
        "splice" ("replacement", "start" = "0", "length" = "null");
        "title" ("all_words" = "false");
        "toUnicodeString" ();
        "trim" ("chars" = "null");
        "trimEnd" ("chars" = "null");
        "trimPrefix" ("prefix");
        "trimStart" ("chars" = "null");
        "trimSuffix" ("suffix");
        "truncate" ("length", "ellipsis" = "''", "cut" = "true");
        "upper" ();
        "wordwrap" ("width" = "75", "break" = "null", "cut" = "false");
    }
    false => {
        "bytesAt" ("offset");
        "chunk" ("length" = "1");
        "codePointsAt" ("offset");
        "containsAny" ("needle");
        "endsWith" ("suffix");
        "equalsTo" ("string");
        "indexOf" ("needle", "offset" = "0");
        "indexOfLast" ("needle", "offset" = "0");
        "isEmpty" ();
        "length" ();
        "match" ("regexp", "flags" = "0", "offset" = "0");
        "split" ("delimiter", "limit" = "null", "flags" = "null");
        "startsWith" ("prefix");
        "toString" ();
        "width" ("ignore_ansi_decoration" = "true");
    }
}

/// The method that `name` calls. As in PHP, case does not count, and `empty` finds `isEmpty`.
pub fn find(name: &str) -> Option<&'static Method> {
    let name = if name.contains('_') { &name.replace('_', "") } else { name };
    let name = if name.eq_ignore_ascii_case("empty") { "isEmpty" } else { name };
    METHODS.iter().find(|method| method.name.eq_ignore_ascii_case(name))
}
