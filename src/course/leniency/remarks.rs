//! Tells a heading or a remark from a rule that went wrong.

use super::known::KnownSymbols;
use super::manuscript::Manuscript;
use crate::letters::is_empty_word;
use crate::text::{Span, is_word_char};

pub const ARROWS: [&str; 5] = ["->", "=>", "::=", "→", "⇒"];

/// Whether the end of a line has more of a rule than its arrow, unlike `2 -> a grammar`.
pub fn may_be_rule(manuscript: &Manuscript, span: Span) -> bool {
    let text = manuscript.text_at(span);
    let head = text.split(|c| !is_word_char(c)).next().unwrap_or_default();
    let uses = manuscript.text().split(|c| !is_word_char(c)).filter(|&word| word == head);
    text.starts_with(char::is_uppercase)
        || text.contains(['<', '|'])
        || (head.starts_with(char::is_alphabetic) && uses.count() > 1)
}

/// Whether `text` is surely no rule that went wrong. Skipping one of those could hide a mistake.
pub fn is_remark(text: &str, is_heading: bool, known: &KnownSymbols<'_>) -> bool {
    let is_prose = |word: &&str| {
        let later = || word.chars().skip(1);
        let has_one_case = !later().any(char::is_uppercase) || !word.contains(char::is_lowercase);
        (later().count() > 1 || !word.is_ascii())
            && has_one_case
            && !is_empty_word(word)
            && known.cut(word).is_none()
    };
    let prose_words = text.split(|c: char| !c.is_alphabetic()).filter(is_prose).count();
    let words = || text.split([' ', '\t', '|']).filter(|word| !word.is_empty());
    let begins_as_rule = ARROWS.iter().any(|arrow| text.trim_start().starts_with(arrow))
        || words().next().is_some_and(|first| known.is_defined(first));
    let is_symbols = |word: &str| is_empty_word(word) || known.cut(word).is_some();
    let has_name = || text.matches(|_| true).any(|letter| known.is_defined(letter));
    match prose_words {
        0 | 1 if begins_as_rule => false,
        0 if is_heading => !(words().all(is_symbols) && has_name()),
        0 => !words().all(is_symbols) && (!has_name() || text.contains('{')),
        _ => true,
    }
}
