//! Escapes, character codes, classes and counts, as several notations spell them.

use super::tokens::{Count, backwards};
use crate::formats::lexing::{Cursor, hexadecimal};
use crate::grammar::CharSet;
use crate::source::Diagnostic;
use crate::text::{Span, is_blank, is_space};

/// The code that the backslash escape at the start of `text` means, and the escape's length.
fn escape(text: &str) -> Option<(u32, usize)> {
    let coded = |digits: usize| Some((hexadecimal(text.get(2..2 + digits)?)?, 2 + digits));
    let meant = match text.strip_prefix('\\')?.chars().next()? {
        'x' => return coded(2),
        'u' if text[2..].starts_with('{') => {
            let digits = text[3..].bytes().take(7).position(|byte| byte == b'}')?;
            return Some((hexadecimal(&text[3..3 + digits])?, digits + 4));
        }
        'u' => return coded(4),
        'U' => return coded(8),
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'f' => '\x0c',
        'v' => '\x0b',
        c @ ('\\' | '"' | '\'' | '[' | ']' | '-' | '^') => c,
        _ => return None,
    };
    Some((meant.into(), 2))
}

/// `text` with its escapes decoded, or the offset of a backslash that begins none.
pub fn unescaped(text: &str) -> Result<String, usize> {
    let (mut out, mut at) = (String::new(), 0);
    while let Some(plain) = text[at..].find('\\') {
        out.push_str(&text[at..at + plain]);
        let (code, length) = escape(&text[at + plain..]).ok_or(at + plain)?;
        out.push(char::from_u32(code).ok_or(at + plain)?);
        at += plain + length;
    }
    Ok(out + &text[at..])
}

fn unknown_escape(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this backslash begins no escape")
        .mend(r"write \\ for a backslash, or \xNN, \uNNNN or \UNNNNNNNN for a code")
}

pub fn starts_with_code(text: &str) -> bool {
    text.strip_prefix("#x").is_some_and(|hex| hex.starts_with(|c: char| c.is_ascii_hexdigit()))
}

/// Steps over the W3C's `#xN`, if one comes next.
pub fn hex_code(cursor: &mut Cursor<'_>) -> Option<u32> {
    starts_with_code(cursor.rest()).then(|| {
        cursor.eat("#x");
        code(cursor, 16)
    })
}

/// Steps over the digits of a character's code, and reports one that Unicode does not have.
pub fn code(cursor: &mut Cursor<'_>, radix: u32) -> u32 {
    let start = cursor.at;
    let digits = cursor.eat_while(|c| c.is_digit(radix));
    match u32::from_str_radix(digits, radix) {
        Ok(code) if code <= char::MAX as u32 => return code,
        _ if digits.is_empty() => {
            let mend = format!("add digits in base {radix}");
            cursor.error(start, "a character's code is missing", mend);
        }
        _ => cursor.error(start, "no character has this code", "the last is 10FFFF in hexadecimal"),
    }
    char::MAX as u32
}

/// How a class may spell a character other than by writing it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spellings {
    pub codes: bool,
    /// With codes as well, an unknown escape is let through as the character after it.
    pub backslashes: bool,
    pub line_ends: bool,
}

/// A class as written.
pub struct WrittenClass {
    pub set: CharSet,
    /// The ranges that run backwards, and so hold nothing, each with the place of its dash.
    pub backwards: Vec<(Span, usize)>,
}

/// Steps over the class that comes next, such as `[^a-z_]`, and refuses a range that runs backwards.
pub fn class(cursor: &mut Cursor<'_>, spellings: Spellings) -> CharSet {
    let class = WrittenClass::next(cursor, spellings);
    class.backwards.iter().for_each(|&(span, _)| cursor.report(backwards(span)));
    class.set
}

impl WrittenClass {
    pub fn next(cursor: &mut Cursor<'_>, spellings: Spellings) -> Self {
        let start = cursor.at;
        cursor.eat("[");
        let negated = cursor.eat("^");
        let (mut ranges, mut backwards) = (Vec::new(), Vec::new());
        while !cursor.eat("]") {
            let from = cursor.at;
            let Some(low) = member(cursor, spellings) else {
                cursor.error(start, "this class is never closed", "end it with ] on the same line");
                break;
            };
            let dash = cursor.at;
            let is_range = !cursor.rest().starts_with("-]") && cursor.eat("-");
            let high = if is_range { member(cursor, spellings).unwrap_or(low) } else { low };
            if high < low {
                backwards.push((cursor.span_from(from), dash));
            }
            ranges.push((low, high));
        }
        let set = CharSet::of(ranges);
        Self { set: if negated { set.complement() } else { set }, backwards }
    }
}

/// Steps over one character of a class or a string, and gives its code.
pub fn member(cursor: &mut Cursor<'_>, spellings: Spellings) -> Option<u32> {
    let start = cursor.at;
    if let Some(code) = spellings.codes.then(|| hex_code(cursor)).flatten() {
        return Some(code);
    }
    if spellings.backslashes && cursor.peek() == Some('\\') {
        if let Some((code, length)) = escape(cursor.rest()) {
            cursor.at += length;
            return Some(code);
        }
        cursor.bump();
        if !spellings.codes || cursor.peek().is_some_and(char::is_alphanumeric) {
            cursor.report(unknown_escape(cursor.span_from(start)));
        }
    }
    cursor.peek().filter(|&c| c != '\n' || spellings.line_ends)?;
    cursor.bump().map(u32::from)
}

/// `name` with each run of white space as one space, and none at its ends.
pub fn tidied(name: &str) -> String {
    name.split(is_space).filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}

/// `text` between quotes of a kind that it does not hold.
pub fn in_quotes(text: &str) -> String {
    if text.contains('"') { format!("'{text}'") } else { format!("\"{text}\"") }
}

/// Steps over `{m}`, `{m,}`, `{,n}` or `{m,n}`, if one comes next.
pub fn braced_count(cursor: &mut Cursor<'_>) -> Option<Count> {
    let rest = cursor.rest().strip_prefix('{')?;
    let length = rest.find(|c: char| !c.is_ascii_digit() && c != ',' && !is_blank(c))?;
    let inside = rest[length..].starts_with('}').then(|| &rest[..length])?;
    let (min, max) = inside.split_once(',').unwrap_or((inside, inside));
    let bounds = [min.trim(), max.trim()];
    if bounds == ["", ""]
        || bounds.iter().any(|bound| bound.contains(|c: char| !c.is_ascii_digit()))
    {
        return None;
    }
    cursor.at += length + 2;
    Some(Count::between(bounds[0], bounds[1]))
}

/// What the square bracket at the start of `text` holds, up to the first `]` on its line. Only the
/// beginning of a long one, so that a line of brackets is not scanned once for each.
pub fn bracketed(text: &str) -> Option<&str> {
    let inside = &text[1..text.floor_char_boundary(1000)];
    match inside.find([']', '\n']) {
        Some(end) => inside[end..].starts_with(']').then(|| &inside[..end]),
        None => Some(inside).filter(|inside| inside.len() + 1 < text.len()),
    }
}

/// Whether the text between square brackets can only be a class, and not something optional.
pub fn is_surely_class(inside: &str) -> bool {
    let bytes = inside.as_bytes();
    let kinds: [fn(&u8) -> bool; 3] =
        [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
    let is_range = |three: &[u8]| matches!(three, [low, b'-', high] if low < high && kinds.iter().any(|is| is(low) && is(high)));
    let mut at = 0;
    let mut ranges = 0;
    while at < bytes.len() {
        match bytes.get(at..at + 3) {
            Some(three) if is_range(three) => (at, ranges) = (at + 3, ranges + 1),
            _ if bytes[at].is_ascii_alphabetic() || b"\"'<".contains(&bytes[at]) => break,
            _ => at += 1,
        }
    }
    inside.starts_with('^') || starts_with_code(inside) || (ranges > 0 && at == bytes.len())
}
