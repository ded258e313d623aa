//! Rewrites a pasted text as ordinary plain notation, and remembers where each part came from.
//!
//! Each step looks at the text that the one before it left, and returns edits in text order.

mod breaks;
mod frame;
mod latex;
mod offsets;
mod sets;
mod typography;

use std::ops::Range;

use rustc_hash::FxHashSet;

pub use frame::second_grammar;

use super::lexer::head_of;
use super::spelling::{arrow_length, is_bar, is_prime, is_quote, quoted_length};
use crate::byte_set::ByteSet;
use crate::formats::Parsed;
use crate::source::TextEdit;
use crate::text::{Span, is_space, is_word_char};
use offsets::OffsetMap;

const STEPS: [fn(&str) -> Vec<TextEdit>; 6] = [
    latex::edits,
    typography::letters,
    typography::primes,
    frame::edits,
    breaks::splits,
    breaks::joins,
];

/// A name is looked for no further back than this from its arrow.
const MAX_NAME_BYTES: usize = 100;

pub struct Tidied {
    pub text: String,
    /// One for each step that changed something.
    maps: Vec<OffsetMap>,
}

impl Tidied {
    /// Absent if there is nothing to tidy.
    pub fn of(text: &str) -> Option<Self> {
        if lines(text).all(|line| line.is_tidy()) {
            return None;
        }
        let mut tidied = Self { text: text.to_owned(), maps: Vec::new() };
        for step in STEPS {
            let edits = step(&tidied.text);
            if !edits.is_empty() {
                tidied.maps.push(OffsetMap::of(&edits));
                tidied.text = TextEdit::apply(&edits, &tidied.text);
            }
        }
        Some(tidied).filter(|it| !it.maps.is_empty())
    }

    /// Makes everything that was read from the tidied text point into the file.
    pub fn restore(&self, parsed: &mut Parsed) {
        let in_file = |span| self.maps.iter().rev().fold(span, |span, map| map.back(span));
        offsets::move_spans(parsed, &in_file);
    }
}

/// A line without the space around it, or the rest of one.
#[derive(Clone, Copy)]
struct Line<'t> {
    at: usize,
    text: &'t str,
}

fn all_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let mut start = 0;
    memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).map(move |end| {
        let at = std::mem::replace(&mut start, end + 1);
        Line { at, text: text[at..end].trim_end_matches(is_space) }.after(0)
    })
}

/// The lines that are not blank, comments or directives.
fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    all_lines(text).filter(|line| {
        !line.text.is_empty() && !line.text.starts_with(['#', '%']) && !line.text.starts_with("//")
    })
}

impl<'t> Line<'t> {
    /// What is left after `length` bytes and any space.
    fn after(self, length: usize) -> Self {
        let text = self.text[length..].trim_start_matches(is_space);
        Self { at: self.end() - text.len(), text }
    }

    fn end(self) -> usize {
        self.at + self.text.len()
    }

    fn replace(self, range: Range<usize>, text: impl Into<String>) -> TextEdit {
        TextEdit::replace(Span::new(self.at + range.start, self.at + range.end), text)
    }

    /// A quick test that most lines of a large file pass: an ASCII name, `->` or a bar, and then
    /// nothing that could begin another arrow, a command, an entity or a styled letter.
    fn is_tidy(self) -> bool {
        const HEAD: ByteSet = ByteSet::alphanumeric_and("_-'");
        const BODY: ByteSet = ByteSet::alphanumeric_and("_-'\" |");
        let body = self.text.strip_prefix('|').or_else(|| {
            HEAD.skip(self.text).strip_prefix(' ')?.trim_start_matches(' ').strip_prefix("->")
        });
        let is_odd = |byte: u8| matches!(byte, b'>' | b'=' | b'\\' | b'&' | 0xe2..);
        body.is_some_and(|body| !BODY.skip(body).bytes().any(is_odd))
    }

    /// Whether it begins with a name and an arrow.
    fn begins_rule(self) -> bool {
        let near = &self.text[..self.text.floor_char_boundary(2 * MAX_NAME_BYTES)];
        head_of(near).is_some_and(|head| {
            (head.starts_with('<') && head.ends_with('>'))
                || (head.starts_with(char::is_alphabetic)
                    && head.chars().all(|c| is_word_char(c) || is_prime(c) || c == '-'))
        })
    }

    /// Its characters outside quotes and before any comment, each with its offset in the line.
    fn bare_chars(self) -> impl Iterator<Item = (usize, char)> + 't {
        let (mut at, mut has_quotes) = (0, true);
        std::iter::from_fn(move || {
            loop {
                let (before, rest) = self.text.split_at(at);
                let c = rest.chars().next()?;
                let is_primed = || before.ends_with(|c| is_word_char(c) || is_prime(c));
                if has_quotes && is_quote(c) && !(is_prime(c) && is_primed()) {
                    match quoted_length(rest) {
                        Some(length) => at += length,
                        None => has_quotes = false,
                    }
                    continue;
                }
                let is_comment = (rest.starts_with("# ") || rest.starts_with("//"))
                    && before.ends_with(is_space)
                    && !opens_alternative(before);
                at += c.len_utf8();
                return (!is_comment).then_some((before.len(), c));
            }
        })
    }

    /// Where its arrows are.
    fn arrows(self) -> impl Iterator<Item = Range<usize>> + 't {
        let mut end = 0;
        self.bare_chars().filter_map(move |(at, _)| {
            end = at + arrow_length(&self.text[at..]).filter(|_| at >= end)?;
            Some(at..end)
        })
    }
}

/// Whether `text` ends in a bar or an arrow.
fn opens_alternative(text: &str) -> bool {
    let text = text.trim_end_matches(is_space);
    let mut tails = text.char_indices().rev().take(3).map(|(at, _)| &text[at..]);
    text.ends_with(is_bar) || tails.any(|tail| arrow_length(tail) == Some(tail.len()))
}

/// Where the name that `text` ends with is, apart from space after it.
fn last_name(text: &str) -> Option<Range<usize>> {
    let text = text.trim_end_matches(is_space);
    let near = &text[text.ceil_char_boundary(text.len().saturating_sub(MAX_NAME_BYTES))..];
    let name = match near.ends_with('>') {
        true => &near[near.rfind('<')?..],
        false => &near[near.trim_end_matches(|c| is_word_char(c) || is_prime(c)).len()..],
    };
    name.starts_with(|c: char| c.is_alphabetic() || c == '<')
        .then(|| text.len() - name.len()..text.len())
}

/// Every name that stands before an arrow.
fn names_before_arrows<'t>(text: &'t str) -> FxHashSet<&'t str> {
    let names = |line: Line<'t>| {
        line.arrows().filter_map(move |it| Some(&line.text[last_name(&line.text[..it.start])?]))
    };
    lines(text).flat_map(names).collect()
}
