//! Rewrites what PCRE and `fancy-regex` spell differently.

use std::fmt::Write;

use super::{Flags, classes, invalid};
use crate::Result;

/// The pattern in the syntax of `fancy-regex`, flags included.
pub(super) fn translate(body: &str, flags: Flags) -> Result<String> {
    let mut translator = Translator {
        rest: body,
        out: String::new(),
        flags,
        outer: Vec::new(),
        repeatable: false,
        groups: 0,
        cased: String::new(),
    };
    let inline = [(flags.ignore_case, "(?i)"), (flags.dot_all, "(?s)"), (flags.ungreedy, "(?U)")];
    translator.out.extend(inline.into_iter().filter_map(|(on, text)| on.then_some(text)));
    translator.out.push_str(if flags.anchored { r"\A(?:" } else { "" });
    while let Some(c) = translator.next() {
        translator.item(c)?;
    }
    translator.out.push_str(if flags.anchored { ")" } else { "" });
    Ok(translator.out)
}

/// The length of `2}`, `2,}` or `2,3}` at the start of `text`, or else 0: any other brace is a literal.
fn bounds_length(text: &str) -> usize {
    let (bounds, after) = text.split_at(text.bytes().take_while(|byte| byte.is_ascii_digit() || *byte == b',').count());
    let is_valid = after.starts_with('}') && bounds.starts_with(|c| c != ',') && bounds.matches(',').count() <= 1;
    if is_valid { bounds.len() + 1 } else { 0 }
}

/// The name in `:alpha:]` at the start of `text`, and what follows it.
fn posix_name(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix(':')?;
    let (name, after) =
        inside.split_at(inside.bytes().take_while(|byte| byte.is_ascii_alphabetic() || *byte == b'^').count());
    Some((name, after.strip_prefix(":]")?))
}

struct Translator<'a> {
    rest: &'a str,
    out: String,
    flags: Flags,
    /// The flags to go back to when each open group ends.
    outer: Vec<Flags>,
    /// Whether the last item can take a quantifier. The engine would read a stray one as a literal.
    repeatable: bool,
    /// How many capturing groups have opened.
    groups: u32,
    /// The members of the class at hand that the `i` flag must not reach.
    cased: String,
}

impl<'a> Translator<'a> {
    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn skip(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    /// Takes everything up to `end`, and skips that.
    fn until(&mut self, end: &str) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_once(end).unwrap_or((self.rest, ""));
        taken
    }

    /// Takes up to `most` digits.
    fn digits(&mut self, radix: u32, most: usize) -> u32 {
        let digits;
        (digits, self.rest) =
            self.rest.split_at(self.rest.chars().take(most).take_while(|c| c.is_digit(radix)).count());
        u32::from_str_radix(digits, radix).unwrap_or(0)
    }

    fn item(&mut self, c: char) -> Result<()> {
        match c {
            '(' if self.skip("?#") => drop(self.until(")")),
            '#' if self.flags.extended => drop(self.until("\n")),
            ' ' | '\t'..='\r' if self.flags.extended => {}
            '*' | '+' | '?' => self.quantifier(c, 0)?,
            '{' if bounds_length(self.rest) > 0 => self.quantifier(c, bounds_length(self.rest))?,
            _ => self.repeatable = self.atom(c)?,
        }
        Ok(())
    }

    /// Copies `first`, the next `len` bytes, and any mark of laziness or possession.
    fn quantifier(&mut self, first: char, len: usize) -> Result<()> {
        if !std::mem::take(&mut self.repeatable) {
            return Err(invalid(format_args!("a `{first}` has nothing to repeat")));
        }
        let rest;
        (rest, self.rest) = self.rest.split_at(len + usize::from(self.rest[len..].starts_with(['?', '+'])));
        self.out.push(first);
        self.out.push_str(rest);
        Ok(())
    }

    /// Translates what starts with `c`, and tells whether it can be repeated.
    fn atom(&mut self, c: char) -> Result<bool> {
        let is_anchor = c == '\\' && self.rest.starts_with(|c| "bBAZzGK".contains(c));
        match c {
            '\\' => self.escape(false)?,
            '[' if self.skip("[:<:]]") => self.out.push_str(r"\b(?=\w)"),
            '[' if self.skip("[:>:]]") => self.out.push_str(r"\b(?<=\w)"),
            '[' => self.class()?,
            '(' if self.subroutine() => return Ok(true),
            '(' => self.group(),
            ')' => {
                self.flags = self.outer.pop().ok_or_else(|| invalid("a `)` closes nothing"))?;
                self.out.push(')');
            }
            '^' if self.flags.multi_line => self.out.push_str(r"(?:\A|(?m:^)(?!\z))"),
            '$' if self.flags.multi_line => self.out.push_str("(?m:$)"),
            '$' if !self.flags.dollar_end_only => self.end_of_text(),
            '^' | '$' | '.' | '|' => self.out.push(c),
            _ => self.literal(c),
        }
        Ok(!is_anchor && !matches!(c, '(' | '^' | '$' | '|'))
    }

    /// The end, or a newline at the end. With nothing after it that needs no look-ahead, which keeps matching linear.
    fn end_of_text(&mut self) {
        self.out.push_str(if self.rest.is_empty() { r"\n?\z" } else { r"(?=\n?\z)" });
    }

    /// `(?R)`, `(?1)`, `(?&name)` or `(?P>name)`, if that is what follows the parenthesis.
    fn subroutine(&mut self) -> bool {
        let is_numbered =
            matches!(self.rest.as_bytes(), [b'?', b'0'..=b'9', ..] | [b'?', b'+' | b'-', b'1'..=b'9', ..]);
        let group = if self.skip("?R)") {
            "0"
        } else if self.skip("?&") || self.skip("?P>") || is_numbered && self.skip("?") {
            self.until(")")
        } else {
            return false;
        };
        self.out.extend([r"\g<", group, ">"]);
        true
    }

    /// Copies how a group opens.
    fn group(&mut self) {
        self.outer.push(self.flags);
        self.out.push('(');
        let is_named = matches!(self.rest.as_bytes(), [b'?', b'P', b'<', ..] | [b'?', b'\'', ..])
            || matches!(self.rest.as_bytes(), [b'?', b'<', next, ..] if !b"=!".contains(next));
        self.groups += u32::from(is_named || !self.rest.starts_with('?'));
        let Some(options) = self.rest.strip_prefix('?') else { return };
        let (letters, after) = options.split_at(options.bytes().take_while(|byte| b"imsxU-".contains(byte)).count());
        if !letters.is_empty() && after.starts_with([':', ')']) {
            return self.set_flags(letters, after);
        }
        let name_end = || options[1..].find(['>', '\'']).map_or(0, |at| at + 2);
        let len = match options.as_bytes() {
            [b'<', b'=' | b'!', ..] | [b'P', b'=', ..] => 2,
            [b'<' | b'P' | b'\'', ..] => name_end(),
            [b':' | b'=' | b'!' | b'>', ..] => 1,
            _ => 0,
        };
        let opening;
        (opening, self.rest) = self.rest.split_at(1 + len);
        self.out.push_str(opening);
    }

    /// `(?i)` or `(?i:`. The flags `m` and `x` are carried out here, so they are left out.
    fn set_flags(&mut self, letters: &str, after: &'a str) {
        let (on, off) = letters.split_once('-').unwrap_or((letters, ""));
        let updated = |flag: bool, letter| (flag || on.contains(letter)) && !off.contains(letter);
        self.flags.ignore_case = updated(self.flags.ignore_case, 'i');
        self.flags.multi_line = updated(self.flags.multi_line, 'm');
        self.flags.extended = updated(self.flags.extended, 'x');
        let kept = letters.replace(['m', 'x'], "");
        let kept = kept.trim_end_matches('-');
        self.out.extend(["?", kept, if kept.is_empty() || after.starts_with(':') { ":" } else { "" }]);
        if after.starts_with(')') {
            self.outer.pop();
            self.out.push(')');
        }
        self.rest = &after[1..];
    }

    fn class(&mut self) -> Result<()> {
        if posix_name(self.rest).is_some() {
            return Err(invalid("a named class must stand inside a class").with_help("write it as `[[:alpha:]]`"));
        }
        let (start, opening) = (self.out.len(), if self.skip("^") { "[^" } else { "[" });
        let (mut is_first, mut may_start_range) = (true, false);
        loop {
            let c = self.next().ok_or_else(|| invalid("a `[` is not closed"))?;
            let mut is_single = true;
            match c {
                ']' if !is_first => break,
                '-' if may_start_range && !self.rest.starts_with(']') => {
                    self.out.push('-');
                    match self.next() {
                        Some('\\') => self.escape(true)?,
                        end => end.into_iter().for_each(|end| self.literal(end)),
                    }
                    is_single = false;
                }
                '[' if self.named_class()? => is_single = false,
                '\\' => {
                    is_single = !self.rest.starts_with(|c| "dDwWsShHvVpP".contains(c));
                    self.escape(true)?;
                    if !is_single {
                        self.refuse_range()?;
                    }
                }
                _ => self.literal(c),
            }
            (is_first, may_start_range) = (false, is_single);
        }
        let (members, cased) = (self.out.split_off(start), std::mem::take(&mut self.cased));
        let _ = match (members.is_empty(), cased.is_empty(), opening) {
            (_, true, _) => write!(self.out, "{opening}{members}]"),
            (true, false, _) => write!(self.out, "(?-i:{opening}{cased}])"),
            (false, false, "[") => write!(self.out, "(?:[{members}]|(?-i:[{cased}]))"),
            (false, false, _) => write!(self.out, "(?:(?!(?-i:[{cased}]))[^{members}])"),
        };
        Ok(())
    }

    fn refuse_range(&self) -> Result<()> {
        if self.rest.starts_with('-') && !self.rest.starts_with("-]") {
            return Err(invalid("a range cannot start at a class").with_help("write `\\-` for a hyphen"));
        }
        Ok(())
    }

    /// Translates a `[:alpha:]`, if that is what follows the bracket.
    fn named_class(&mut self) -> Result<bool> {
        let Some((written, after)) = posix_name(self.rest) else { return Ok(false) };
        let name = written.strip_prefix('^').unwrap_or(written);
        if !classes::is_posix(name) {
            return Err(invalid(format_args!("there is no class `[:{written}:]`")));
        }
        self.rest = after;
        match classes::posix_in_unicode(name).filter(|_| self.flags.unicode) {
            Some(members) => self.properties(name != written, members, true),
            None => self.out.extend(["[:", written, ":]"]),
        }
        self.refuse_range().map(|()| true)
    }

    /// A class of Unicode properties.
    fn properties(&mut self, negated: bool, members: &str, in_class: bool) {
        let class = [if negated { "[^" } else { "[" }, members, "]"];
        match (self.flags.ignore_case && classes::tells_case(members), in_class) {
            (false, _) => self.out.extend(class),
            (true, false) => self.out.extend(["(?-i:"].into_iter().chain(class).chain([")"])),
            (true, true) => self.cased.extend(class),
        }
    }

    /// Whether a backslash, the digit `first` and those that follow spell a character rather than a group's number.
    fn is_octal(&self, first: char, in_class: bool) -> bool {
        let digits = self.rest.bytes().take_while(u8::is_ascii_digit).take(4);
        let number = digits.fold(first as u32 - '0' as u32, |number, digit| number * 10 + u32::from(digit - b'0'));
        in_class || number >= 10 && number > self.groups
    }

    /// The digits up to a `}`, as a character.
    fn braced_code(&mut self, radix: u32) -> Result<()> {
        let code = u32::from_str_radix(self.until("}"), radix);
        self.code(code.map_err(|_| invalid("a character's code has a wrong digit"))?)
    }

    fn escape(&mut self, in_class: bool) -> Result<()> {
        let c = self.next().ok_or_else(|| invalid("it ends with a backslash"))?;
        let unicode = self.flags.unicode;
        match c {
            'Q' => self.until(r"\E").chars().for_each(|c| self.literal(c)),
            'E' => {}
            'h' | 'H' => self.set(c == 'H', if unicode { r"\t\p{Zs}\x{180e}" } else { r"\t\x20\xa0" }),
            'v' | 'V' => self.set(c == 'V', if unicode { r"\n-\r\x85\x{2028}\x{2029}" } else { r"\n-\r\x85" }),
            'N' if unicode && self.skip("{U+") => self.braced_code(16)?,
            'N' if !in_class => self.set(true, r"\n"),
            'Z' if !in_class => self.end_of_text(),
            'b' if in_class => self.code(8)?,
            'e' => self.code(0x1b)?,
            'c' => {
                let letter = self.next().filter(char::is_ascii).ok_or_else(|| invalid("`\\c` needs a letter"))?;
                self.code(u32::from(letter.to_ascii_uppercase()) ^ 0x40)?;
            }
            'x' if self.skip("{") => self.braced_code(16)?,
            'o' if self.skip("{") => self.braced_code(8)?,
            '1'..='7' if self.is_octal(c, in_class) => {
                let before = self.rest.len();
                let last = self.digits(8, 2);
                let code = ((c as u32 - '0' as u32) << (3 * (before - self.rest.len()))) + last;
                self.code(code)?;
            }
            'x' | '0' => {
                let code = self.digits(if c == 'x' { 16 } else { 8 }, 2);
                self.code(code)?;
            }
            'p' | 'P' if self.skip("{") => {
                let (negated, name) = (self.skip("^") != (c == 'P'), self.until("}"));
                self.properties(negated, classes::property(name).unwrap_or(&format!(r"\p{{{name}}}")), in_class);
            }
            'g' | '8' | '9' if in_class => self.literal(c),
            'g' | 'k' if self.skip("{") => {
                let name = self.until("}");
                self.out.extend([r"\k<", name, ">"]);
            }
            'g' | 'k' if self.rest.starts_with(['<', '\'']) => {
                let end = if self.next() == Some('<') { ">" } else { "'" };
                let name = self.until(end);
                let _ = write!(self.out, r"\{c}<{name}>");
            }
            'g' => {
                let sign = ["-", "+"].into_iter().find(|sign| self.skip(sign)).unwrap_or_default();
                let number = self.digits(10, 5);
                if number == 0 {
                    return Err(invalid("`\\g` needs the number or the name of a group"));
                }
                let _ = write!(self.out, r"\k<{sign}{number}>");
            }
            'u' | 'U' => return Err(invalid(format_args!("write `\\x{{...}}` instead of `\\{c}`"))),
            _ if c.is_ascii_alphanumeric() => self.out.extend(['\\', c]),
            _ => self.literal(c),
        }
        Ok(())
    }

    /// A class of its own, which may also stand inside another.
    fn set(&mut self, negated: bool, members: &str) {
        self.out.extend([if negated { "[^" } else { "[" }, members, "]"]);
    }

    fn code(&mut self, code: u32) -> Result<()> {
        match (u8::try_from(code), char::from_u32(code)) {
            (_, Some(c)) if self.flags.unicode => self.literal(c),
            (Ok(byte), _) => self.byte(byte),
            _ => return Err(invalid("a character's code is too large").with_help("add the `u` flag for Unicode")),
        }
        Ok(())
    }

    fn literal(&mut self, c: char) {
        if c.is_ascii_alphanumeric() || c == '_' || self.flags.unicode && !c.is_ascii() {
            self.out.push(c);
        } else {
            c.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| self.byte(byte));
        }
    }

    fn byte(&mut self, byte: u8) {
        let _ = write!(self.out, r"\x{byte:02x}");
    }
}
