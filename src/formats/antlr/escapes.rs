//! What literals and character sets stand for.

use super::properties;
use super::tree::{Literal, Set};
use crate::formats::lexing::{Cursor, hexadecimal};
use crate::grammar::CharSet;
use crate::source::Diagnostic;
use crate::text::{Span, printable, shortened};

/// A message and its mend.
pub type Fault = (String, &'static str);

/// The literal written as `inside` between quotes.
pub fn literal(inside: &str) -> Result<Literal, Fault> {
    let mut cursor = Cursor::new(inside);
    let mut codes: Vec<u32> = Vec::with_capacity(inside.len());
    while let Some(code) = code_point(&mut cursor)? {
        match codes.last_mut() {
            Some(high @ 0xD800..=0xDBFF) if (0xDC00..=0xDFFF).contains(&code) => {
                *high = 0x10000 + ((*high - 0xD800) << 10) + (code - 0xDC00);
            }
            _ => codes.push(code),
        }
    }
    match codes.is_empty() {
        true => Err(("a literal cannot be empty".into(), "leave the alternative blank instead")),
        false => Ok(Literal { codes, written: inside.to_owned() }),
    }
}

/// The set written as `inside` between brackets. A dash at either end stands for itself.
pub fn set(inside: &str) -> Result<Set, Fault> {
    let mut cursor = Cursor::new(inside);
    let mut set = Set::default();
    loop {
        let is_negated = cursor.eat("\\P{");
        if is_negated || cursor.eat("\\p{") {
            let members = property(cursor.eat_while(|c| c != '}'))?;
            cursor.bump();
            let members = if is_negated { members.complement() } else { members };
            set.properties = set.properties.union(&members);
            continue;
        }
        let start = cursor.at;
        let Some(low) = code_point(&mut cursor)? else { break };
        let is_range = cursor.rest() != "-" && cursor.eat("-");
        let high = if is_range { code_point(&mut cursor)?.unwrap_or(low) } else { low };
        if high < low {
            return Err(backwards(cursor.since(start)));
        }
        set.ranges.push((low, high));
    }
    match inside.is_empty() {
        true => Err(("a set cannot be empty".into(), "write \\] for a bracket in it")),
        false => Ok(set),
    }
}

/// `'a'..'z'`.
pub fn range(low: &Literal, high: &Literal, span: Span) -> Result<Set, Diagnostic> {
    let (message, mend) = match (&low.codes[..], &high.codes[..]) {
        (&[low], &[high]) if low <= high => {
            return Ok(Set { ranges: vec![(low, high)], ..Set::default() });
        }
        ([_], [_]) => backwards(&format!("'{}'..'{}'", low.text(), high.text())),
        _ => ("each end of a range must be one character".into(), "write it as 'a'..'z'"),
    };
    Err(Diagnostic::error(span, message).mend(mend))
}

fn backwards(range: &str) -> Fault {
    (format!("the range {} runs backwards", printable(range)), "put the lower end first")
}

fn code_point(cursor: &mut Cursor<'_>) -> Result<Option<u32>, Fault> {
    let start = cursor.at;
    if !cursor.eat("\\") {
        return Ok(cursor.bump().map(u32::from));
    }
    let code = match cursor.bump() {
        Some('u') if cursor.eat("{") => {
            let code = hexadecimal(cursor.eat_while(|c| c.is_ascii_hexdigit()));
            code.filter(|&code| cursor.eat("}") && code <= char::MAX as u32)
        }
        Some('u') => cursor.rest().get(..4).and_then(hexadecimal).inspect(|_| cursor.at += 4),
        Some(c) if !c.is_alphanumeric() => Some(c.into()),
        other => other.and_then(|c| "bfnrt".find(c)).map(|at| b"\x08\x0c\n\r\t"[at].into()),
    };
    code.map(Some).ok_or_else(|| {
        let escape = printable(cursor.since(start));
        (format!("{escape} is not an escape"), "write \\uXXXX, \\u{X…}, or \\\\ for a backslash")
    })
}

/// The characters that have a Unicode property.
fn property(name: &str) -> Result<CharSet, Fault> {
    properties::members(name).ok_or_else(|| {
        (
            format!("the Unicode property {} is not known here", printable(&shortened(name, 40))),
            "name a category, a script, a block or a binary property, or write its ranges",
        )
    })
}

/// The ranges that `low..=high` stands for under `caseInsensitive`. As in ANTLR, a range has two
/// cases only if its ends are letters of one case, as far apart in the other.
pub fn in_both_cases((low, high): (u32, u32)) -> [(u32, u32); 2] {
    let ((low_small, low_big), (high_small, high_big)) = (cases(low), cases(high));
    let is_uniform = (low == low_small) == (high == high_small)
        && high_small.wrapping_sub(low_small) == high_big.wrapping_sub(low_big);
    if is_uniform { [(low_small, high_small), (low_big, high_big)] } else { [(low, high); 2] }
}

fn cases(code: u32) -> (u32, u32) {
    fn single(mut mapped: impl ExactSizeIterator<Item = char>) -> Option<u32> {
        mapped.next().filter(|_| mapped.len() == 0).map(u32::from)
    }
    match char::from_u32(code) {
        // Java maps these to one character, where Rust maps them to several.
        Some('İ') => ('i'.into(), code),
        Some('ᾀ'..='ᾇ' | 'ᾐ'..='ᾗ' | 'ᾠ'..='ᾧ') => (code, code + 8),
        Some('ᾳ' | 'ῃ' | 'ῳ') => (code, code + 9),
        Some(c) => {
            (single(c.to_lowercase()).unwrap_or(code), single(c.to_uppercase()).unwrap_or(code))
        }
        None => (code, code),
    }
}
