//! What the code in an action refers to. Bison has `$1`, `@1`, `$$`, `$name` and `$[name]`, each with
//! a `<type>` or without. ANTLR has `$name`, even within a string.

use std::ops::Range;

use crate::formats::code::Host;
use crate::source::{Definition, Place, Source};
use crate::text::is_word_char;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    pub range: Range<usize>,
    /// `@1` and not `$1`.
    pub is_location: bool,
    /// Without its angle brackets.
    pub tag: Option<String>,
    pub referent: Referent,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Referent {
    /// `$$`.
    Result,
    Number(i64),
    Name(String),
}

/// The references and the identifiers of some code.
#[derive(Debug, Default)]
pub struct Code {
    pub references: Vec<Reference>,
    pub identifiers: Vec<Range<usize>>,
}

impl Code {
    pub fn of(text: &str, host: Host) -> Self {
        let mut code = Self::default();
        let (mut at, mut string_end) = (0, 0);
        while let Some(c) = text[at..].chars().next() {
            let (rest, is_in_string) = (&text[at..], at < string_end);
            let until = |end: &str| rest[2..].find(end).map_or(rest.len(), |it| it + 2 + end.len());
            at += match c {
                '\\' if rest[1..].starts_with('$') => 2,
                '$' | '@' if !is_in_string || host == Host::Antlr => {
                    let reference = Reference::at(text, at, host);
                    let length = reference.as_ref().map_or(1, |it| it.range.len());
                    code.references.extend(reference);
                    length
                }
                _ if is_in_string => c.len_utf8(),
                '/' if rest.starts_with("/*") => until("*/"),
                '/' if rest.starts_with("//") => until("\n"),
                '"' | '\'' => {
                    string_end = at + string_length(rest, c).unwrap_or(0);
                    1
                }
                _ if is_word_char(c) => {
                    code.identifiers.push(at..at + word(rest).len());
                    word(rest).len()
                }
                _ => c.len_utf8(),
            };
        }
        code
    }
}

/// Each action and predicate of the rules, with its definition.
pub fn actions(source: &Source) -> impl Iterator<Item = (&Definition, Place)> {
    source.definitions.iter().flat_map(|definition| {
        let code = definition.attachments.iter().filter(|it| it.kind.is_code());
        code.map(move |it| (definition, definition.place(it.span)))
    })
}

/// The `name` of the Bison label `[name]` that `text` begins with.
pub fn bracketed_label(text: &str) -> Option<&str> {
    text.trim_start().strip_prefix('[')?.split(']').next().map(str::trim)
}

/// Absent for a quote that its line does not close.
pub fn string_length(text: &str, quote: char) -> Option<usize> {
    let mut chars = text.char_indices().skip(1);
    loop {
        match chars.next()? {
            (_, '\\') => _ = chars.next(),
            (_, '\n') => return None,
            (at, c) if c == quote => return Some(at + 1),
            _ => {}
        }
    }
}

/// The letters, digits and underscores that `text` begins with.
pub fn word(text: &str) -> &str {
    &text[..text.find(|c| !is_word_char(c)).unwrap_or(text.len())]
}

/// What is between the angle brackets that `text` begins with. A C++ type may have more of them.
pub fn tag(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('<')?;
    let mut depth = 0;
    for (at, c) in inside.char_indices() {
        match c {
            '<' => depth += 1,
            '>' if inside[..at].ends_with('-') => {}
            '>' if depth == 0 => return Some(&inside[..at]),
            '>' => depth -= 1,
            '\n' => break,
            _ => {}
        }
    }
    None
}

impl Reference {
    fn at(text: &str, start: usize, host: Host) -> Option<Self> {
        let is_location = text[start..].starts_with('@');
        let mut rest = &text[start + 1..];
        let tag = tag(rest).filter(|_| host == Host::Bison && !is_location);
        rest = &rest[tag.map_or(0, |tag| tag.len() + 2)..];
        let sign = usize::from(rest.starts_with('-'));
        let digits = rest[sign..].bytes().take_while(u8::is_ascii_digit).count();
        let (referent, length) = match (host, rest.chars().next()?) {
            (Host::Antlr, _) if is_location => return None,
            (Host::Bison, '$') => (Referent::Result, 1),
            (Host::Bison, '[') => {
                let name = rest[1..].split([']', '\n']).next()?;
                rest[1 + name.len()..].starts_with(']').then_some(())?;
                (Referent::Name(name.to_owned()), name.len() + 2)
            }
            (Host::Bison, _) if digits > 0 => {
                (Referent::Number(rest[..sign + digits].parse().ok()?), sign + digits)
            }
            (_, c) if c.is_alphabetic() || c == '_' => {
                (Referent::Name(word(rest).to_owned()), word(rest).len())
            }
            _ => return None,
        };
        let range = start..text.len() - rest.len() + length;
        Some(Self { range, is_location, tag: tag.map(String::from), referent })
    }

    pub fn name(&self) -> Option<&str> {
        match &self.referent {
            Referent::Name(name) => Some(name),
            _ => None,
        }
    }
}

impl std::fmt::Display for Reference {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if self.is_location { "@" } else { "$" })?;
        if let Some(tag) = self.tag.as_ref().filter(|_| !self.is_location) {
            write!(f, "<{tag}>")?;
        }
        match &self.referent {
            Referent::Result => f.write_str("$"),
            Referent::Number(number) => write!(f, "{number}"),
            Referent::Name(name) if word(name) == name => f.write_str(name),
            Referent::Name(name) => write!(f, "[{name}]"),
        }
    }
}
