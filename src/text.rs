//! Small helpers for text that people will read.

use std::borrow::Cow;
use std::fmt::Display;
use std::ops::Range;

/// A range of bytes in a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// Texts are bounded by `MAX_FILE_BYTES`, so offsets fit.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Self {
        Self { start: self.start, end: last.end }
    }

    /// The smallest span that holds both.
    pub fn covering(self, other: Span) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }
}

/// Finds lines by byte offset in a text whose line ends are `\n`.
#[derive(Clone, Debug)]
pub struct LineIndex {
    starts: Vec<u32>,
    len: u32,
}

impl LineIndex {
    pub fn of(text: &str) -> Self {
        let later = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at as u32 + 1);
        Self { starts: std::iter::once(0).chain(later).collect(), len: text.len() as u32 }
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// The row, from 0, that holds `offset`.
    pub fn row_of(&self, offset: u32) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// The span of `row`, without its line end.
    pub fn span_of(&self, row: usize) -> Span {
        let end = self.starts.get(row + 1).map_or(self.len, |next| next - 1);
        Span { start: self.starts[row], end }
    }

    /// The row and the column in characters of `offset`, both from 0.
    pub fn place_of(&self, text: &str, offset: u32) -> (usize, usize) {
        let row = self.row_of(offset);
        let end = text.floor_char_boundary(offset as usize);
        (row, text[self.starts[row] as usize..end].chars().count())
    }
}

/// White space, with the no-break and zero-width kinds that come with pasted text.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// White space within a line.
pub fn is_blank(c: char) -> bool {
    c != '\n' && is_space(c)
}

pub fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// `text` without its first and last characters, which are its quotes or brackets.
pub fn inside(text: &str) -> &str {
    let mut chars = text.chars();
    chars.next();
    chars.next_back();
    chars.as_str()
}

/// Whether a terminal would act on `c`, or reorder text around it, instead of showing it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with unprintable characters written as escapes, so that it is safe on one line.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.chars().any(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let mut out = String::new();
    text.chars().for_each(|c| push_printable(&mut out, c));
    Cow::Owned(out)
}

/// Appends `c`, or its escape when it is unprintable.
pub fn push_printable(out: &mut String, c: char) {
    if is_unprintable(c) { out.extend(c.escape_default()) } else { out.push(c) }
}

/// `text` in quotes, with the escapes that the plain notation reads.
pub fn quoted(text: &str) -> String {
    let quote = if text.contains('\'') && !text.contains('"') { '"' } else { '\'' };
    let mut out = String::from(quote);
    for c in text.chars() {
        if c == quote || c == '\\' {
            out.push('\\');
        }
        push_printable(&mut out, c);
    }
    out.push(quote);
    out
}

/// At most `limit` characters of `text`, with `…` where it was cut.
pub fn shortened(text: &str, limit: usize) -> Cow<'_, str> {
    match text.char_indices().nth(limit) {
        Some((at, _)) => Cow::Owned(format!("{}…", &text[..at])),
        None => Cow::Borrowed(text),
    }
}

/// The one of `names` that `name` is most likely a slip for.
pub fn nearest<'a>(name: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // The work grows as the product of the two lengths.
    let beginning = |name: &str| name[..name.floor_char_boundary(60)].to_lowercase();
    let name = beginning(name);
    names.into_iter().min_by_key(|known| strsim::levenshtein(&beginning(known), &name))
}

/// A whole number with commas between its thousands.
pub fn grouped(number: impl Display) -> String {
    let digits = number.to_string();
    let mut out = String::new();
    for (at, digit) in digits.chars().enumerate() {
        if at > 0 && (digits.len() - at).is_multiple_of(3) {
            out.push(',');
        }
        out.push(digit);
    }
    out
}

/// "1 rule", "1,200 rules".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// "a, b and c", or with more than `limit` items "a, b and 7 more".
pub fn listed<T: Display>(items: impl IntoIterator<Item = T>, limit: usize) -> String {
    let (mut shown, mut rest) = (Vec::new(), 0);
    for item in items {
        if shown.len() < limit { shown.push(item.to_string()) } else { rest += 1 }
    }
    joined_with_and(shown, rest)
}

/// Apart from [`listed`], which is compiled anew for each of its many callers.
fn joined_with_and(mut shown: Vec<String>, rest: usize) -> String {
    if rest > 0 {
        shown.push(format!("{} more", grouped(rest)));
    }
    match shown.split_last() {
        Some((last, earlier)) if !earlier.is_empty() => {
            format!("{} and {last}", earlier.join(", "))
        }
        _ => shown.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_what_a_terminal_would_obey() {
        assert_eq!(printable("a\x1b[2J\n\u{202e}é"), "a\\u{1b}[2J\\n\\u{202e}é");
        assert_eq!(quoted("it's"), "\"it's\"");
        assert_eq!(quoted("'\"\\"), r#"'\'"\\'"#);
    }

    #[test]
    fn numbers_and_lists_read_as_english() {
        assert_eq!(counted(1, "rule"), "1 rule");
        assert_eq!(counted(1_234_567, "rule"), "1,234,567 rules");
        assert_eq!(listed(["a", "b", "c"], 3), "a, b and c");
        assert_eq!(listed(["a", "b", "c"], 1), "a and 2 more");
    }

    #[test]
    fn places_count_characters() {
        let text = "ab\néé x\n";
        assert_eq!(LineIndex::of(text).place_of(text, 8), (1, 3));
    }
}
