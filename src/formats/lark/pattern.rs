//! Strings and regular expressions, the latter in Python's syntax.

use std::fmt;

use crate::formats::lexing::{Cursor, hexadecimal};
use crate::source::Diagnostic;
use crate::text::Span;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub text: String,
    pub is_regex: bool,
    pub flags: String,
}

impl Pattern {
    pub fn regex(text: String) -> Self {
        Self { text, is_regex: true, flags: String::new() }
    }

    /// The pattern written as `inside` between quotes or slashes. Lark replaces a few escapes
    /// with their characters, and keeps the backslash of any other.
    pub fn written(inside: &str, is_regex: bool, flags: &str) -> Option<Self> {
        let mut text = String::with_capacity(inside.len());
        let mut cursor = Cursor::new(inside);
        while let Some(c) = cursor.bump() {
            match (c == '\\').then(|| cursor.bump()).flatten() {
                None => text.push(c),
                Some(kind @ ('x' | 'u' | 'U')) => {
                    let length = [2, 4, 8]["xuU".find(kind)?];
                    let code = hexadecimal(cursor.rest().get(..length)?)?;
                    cursor.at += length;
                    match char::from_u32(code) {
                        Some(c) => text.push(c),
                        // A surrogate, which the regular expression's translation deals with.
                        None if is_regex && kind == 'u' => text.push_str(&format!("\\u{code:04x}")),
                        None => return None,
                    }
                }
                Some('n') => text.push('\n'),
                Some('f') => text.push('\x0c'),
                Some('t') => text.push('\t'),
                Some('r') => text.push('\r'),
                Some(quote @ ('"' | '“' | '”')) => text.push(quote),
                // Lark takes the second backslash for the quote's.
                Some('\\') if cursor.peek() == Some('"') => text.push('\\'),
                Some(other) => text.extend(['\\', other]),
            }
        }
        if !is_regex {
            text = text.replace(r"\\", r"\");
        }
        Some(Self { text, is_regex, flags: flags.to_owned() })
    }

    /// `"a".."z"`.
    pub fn range(low: &Self, high: &Self, span: Span) -> Result<Self, Diagnostic> {
        let end = |end: &Self| end.text.parse::<char>().ok().filter(|_| !end.is_regex);
        match end(low).zip(end(high)) {
            Some((first, last)) if first <= last => {
                Ok(Self::regex(format!("[{}-{}]", escaped(&low.text), escaped(&high.text))))
            }
            _ => Err(Diagnostic::error(span, "a range goes from one character to a later one")
                .mend("write it as \"a\"..\"z\"")),
        }
    }

    /// As a regular expression that can be part of another.
    pub fn to_regex(&self) -> String {
        let bare = if self.is_regex { self.text.clone() } else { escaped(&self.text) };
        self.flags.chars().fold(bare, |inner, flag| match flag {
            // A comment on the last line must not take the bracket along.
            'x' => format!("(?x:{inner}\n)"),
            _ => format!("(?{flag}:{inner})"),
        })
    }
}

/// As it could be written.
impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mark, text) =
            (if self.is_regex { '/' } else { '"' }, crate::text::printable(&self.text));
        write!(f, "{mark}{text}{mark}{}", self.flags)
    }
}

/// As Python's `re.escape`.
fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if "()[]{}?*+-|^$\\.&~# \t\n\r\x0b\x0c".contains(c) {
            out.push('\\');
        }
        out.push(c);
    }
    out
}
