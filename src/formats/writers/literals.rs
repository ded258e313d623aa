//! Strings and classes, as several notations spell them.

use crate::grammar::CharSet;

/// Whether `c` is safe to write as it is, and can be seen.
pub fn is_visible(c: char) -> bool {
    c.is_ascii_graphic() || c.is_alphanumeric()
}

/// `c` as C, Python and their kin write it in a string or a class, in which `special` is escaped.
pub fn escaped(c: char, special: &str) -> String {
    match c {
        '\n' | '\r' | '\t' | '\\' => c.escape_default().collect(),
        _ if special.contains(c) => format!("\\{c}"),
        _ if c == ' ' || is_visible(c) => c.into(),
        '\0'..='\x7f' => format!("\\x{:02X}", c as u32),
        '\u{80}'..='\u{ffff}' => format!("\\u{:04X}", c as u32),
        _ => format!("\\U{:08X}", c as u32),
    }
}

/// `text` in double quotes, with such escapes.
pub fn string(text: &str) -> String {
    format!("\"{}\"", text.chars().map(|c| escaped(c, "\"")).collect::<String>())
}

/// `set` in square brackets, negated where that is shorter.
pub fn class(set: &CharSet, member: impl FnMut(char) -> String) -> String {
    match Some(set.complement()).filter(|rest| set.contains(char::MAX) && !rest.is_empty()) {
        Some(rest) => format!("[^{}]", members(&rest, member)),
        None => format!("[{}]", members(set, member)),
    }
}

/// What stands between the brackets of a class.
pub fn members(set: &CharSet, mut member: impl FnMut(char) -> String) -> String {
    let mut out = String::new();
    for &(low, high) in set.ranges() {
        out.extend(char::from_u32(low).map(&mut member));
        out.extend((high > low + 1).then_some('-'));
        out.extend(char::from_u32(high).filter(|_| high > low).map(&mut member));
    }
    out
}

/// The W3C's code for `c`.
pub fn w3c_code(c: char) -> String {
    format!("#x{:X}", c as u32)
}
