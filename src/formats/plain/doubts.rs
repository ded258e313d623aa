//! Warnings for the guesses that could well be wrong.

use rustc_hash::{FxHashMap, FxHashSet};

use super::gluing::{Gluing, KnownNames, PIECES_JUDGED};
use super::lines::{Alternative, Item, ItemKind};
use super::spelling::{arrow_length, is_empty_word, is_name};
use crate::formats::Diagnostic;
use crate::formats::lexing::is_word_char;
use crate::text::{Span, quoted};

/// What people write for ε that could also be a terminal.
const EMPTY_LOOKALIKES: [&str; 11] =
    ["e", "€", "∈", "є", "∊", "∅", "empty", "null", "nil", "\\epsilon", "\\lambda"];
/// What some courses write for ε, and other grammars use as operators.
const EMPTY_STAND_INS: [&str; 5] = ["^", "$", "&", "@", "_"];
/// Words that nobody means as separate letters.
const KEYWORDS: [&str; 14] = [
    "if", "then", "else", "while", "do", "int", "true", "false", "not", "and", "or", "number",
    "digit", "var",
];

/// Judges the bare words that are read as terminals, once for each word.
pub struct Doubts<'a, 't> {
    known: &'a KnownNames<'t>,
    gluing: Gluing,
    /// Each nonterminal in lower case and with each one letter dropped, to find near misses.
    near: Option<FxHashMap<String, &'a str>>,
    nonterminals: &'a [String],
    judged: FxHashSet<(String, bool)>,
}

fn is_like_empty(word: &str) -> bool {
    let bare = word.trim_matches(['(', ')']).to_lowercase();
    let is_slip = |meant| bare.len() < 10 && strsim::osa_distance(&bare, meant) <= 1;
    EMPTY_LOOKALIKES.contains(&word) || bare == "empty" || is_slip("epsilon") || is_slip("lambda")
}

/// `[0-9]`, `a-z`, or the dots of `0 | 1 | ... | 9`.
fn is_like_range(word: &str, is_alone: bool) -> bool {
    let is_range = |(low, high): (&str, &str)| {
        let ends = low.chars().last().zip(high.chars().next());
        matches!(ends, Some(('a', 'f' | 'z') | ('A', 'F' | 'Z') | ('0' | '1', '9')))
    };
    let is_bracketed = word.starts_with('[') && word.contains(']');
    (is_alone && matches!(word, "..." | "…" | ".."))
        || ((is_bracketed || (is_alone && word.len() == 3))
            && word.split_once('-').is_some_and(is_range))
}

fn with_a_letter_dropped(word: &str) -> impl Iterator<Item = String> {
    word.char_indices().map(move |(at, c)| format!("{}{}", &word[..at], &word[at + c.len_utf8()..]))
}

impl<'a, 't> Doubts<'a, 't> {
    pub fn new(known: &'a KnownNames<'t>, nonterminals: &'a [String], gluing: Gluing) -> Self {
        Self { known, gluing, near: None, nonterminals, judged: FxHashSet::default() }
    }

    /// A doubt about `word`, which is no known name. `is_alone` means it is a whole alternative.
    pub fn about(&mut self, word: &str, span: Span, is_alone: bool) -> Option<Diagnostic> {
        let is_stand_in = self.gluing == Gluing::Letters && EMPTY_STAND_INS.contains(&word);
        let matters_alone = is_alone && (is_stand_in || is_like_empty(word));
        if word.len() > 4 * PIECES_JUDGED || !self.judged.insert((word.to_owned(), matters_alone)) {
            return None;
        }
        let quote_it = format!("write {} if it is one terminal", quoted(word));
        let has_list_commas = word.len() > 2
            && word.split(',').count() > 2
            && word.split(',').all(|part| part.chars().count() == 1);
        let (message, mend) = if matters_alone {
            (
                format!("{word} is read as a terminal, not as the empty string"),
                format!("write ε or eps for empty, or {} to keep it", quoted(word)),
            )
        } else if word.contains(['ε', 'ϵ'])
            && (is_empty_word(word) || self.gluing == Gluing::Letters)
        {
            (
                "ε beside other symbols is read as a terminal".to_owned(),
                "take it out, or write 'ε' to keep it".to_owned(),
            )
        } else if is_like_range(word, is_alone) {
            (
                format!("{word} is read as it is written, not as a range"),
                "write a range as %[0-9] or %[a-z], or quote this to keep it".to_owned(),
            )
        } else if word == "/*" {
            (
                "/* is read as a terminal, not as a comment".to_owned(),
                "begin a comment with # or //, or write '/*' to keep it".to_owned(),
            )
        } else if word.trim_start_matches(['(', '[', '{']).starts_with('\'')
            && word[1..].matches('\'').count() > 1
        {
            (
                format!("{word} is read with its brackets and quotes"),
                "the plain notation has no operators: write out the alternatives".to_owned(),
            )
        } else if let Some(name) = self.captured_digit(word) {
            let (stem, digit) = name.split_at(name.len() - 1);
            (
                format!("{name} in {word} is read as one name"),
                format!("write {stem} {digit} with a space if the {digit} is a terminal"),
            )
        } else if has_list_commas {
            let message = match self.gluing {
                Gluing::Spaced => format!("{word} is read as one terminal"),
                _ => format!("the commas in {word} are read as terminals"),
            };
            (message, "separate symbols with spaces, and write ',' for a comma".to_owned())
        } else if self.gluing == Gluing::Letters {
            let keyword =
                word.split(|c: char| !c.is_lowercase()).find(|run| KEYWORDS.contains(run))?;
            (
                format!("{keyword} is read as separate letters"),
                format!("write \"{keyword}\" if it is one terminal, or space the symbols"),
            )
        } else if self.gluing == Gluing::Spaced && self.seems_glued(word) {
            (
                format!("{word} is read as one terminal"),
                format!("put spaces between its symbols, or {quote_it}"),
            )
        } else {
            let meant = self.one_slip_from(word)?;
            (
                format!("{word} has no rules and is read as a terminal; is it a slip for {meant}?"),
                format!("correct it, or {quote_it}"),
            )
        };
        Some(Diagnostic::warning(span, message).mend(mend))
    }

    /// A doubt about marks in one alternative that may have been meant to separate, or to end.
    pub fn about_layout(&self, text: &str, items: &[Item]) -> Option<Diagnostic> {
        let bare =
            |item: &Item| if item.kind == ItemKind::Bare { &text[item.span.range()] } else { "" };
        let begins_rule = |three: &&[Item]| {
            bare(&three[0]).ends_with([',', ';'])
                && is_name(bare(&three[1]))
                && arrow_length(bare(&three[2])).is_some()
        };
        let is_glued = |item: &Item| self.gluing == Gluing::Letters && bare(item).len() > 1;
        let (span, message, mend) = if let Some(three) = items.windows(3).find(begins_rule) {
            (
                three[2].span,
                "this arrow is read as a terminal",
                "put each rule on a line of its own",
            )
        } else if let Some(dashes) = items.windows(3).find(|three| {
            bare(&three[0]) == "--"
                && three[1..].iter().all(|item| self.is_unknown_word(bare(item)))
        }) {
            (
                dashes[0].span,
                "-- is read as a terminal, not as a comment",
                "begin a comment with # or //, or write '--' to keep it",
            )
        } else if let Some(slash) =
            items.iter().find(|item| bare(item) == "/" && items.iter().any(is_glued))
        {
            (
                slash.span,
                "/ is read as a terminal",
                "separate alternatives with |, or write '/' to keep it",
            )
        } else {
            let has_mark = |last: &&Item| {
                bare(last).strip_suffix(['.', ',']).is_some_and(|rest| rest.ends_with(is_word_char))
            };
            let last = items.last().filter(has_mark)?;
            (
                last.span,
                "the mark at the end of this is read as part of the rule",
                "take it out, or quote it to keep it",
            )
        };
        Some(Diagnostic::warning(span, message).mend(mend))
    }

    /// The `S0` of `0S0`, where both `S` and `S0` have rules and digits are terminals.
    fn captured_digit<'w>(&self, word: &'w str) -> Option<&'w str> {
        let pieces: Vec<_> = self.known.cut(word, self.gluing).collect();
        let has_digits = pieces.iter().any(|piece| piece.parse::<u8>().is_ok());
        let has_stem = |piece: &&str| {
            piece
                .strip_suffix(|c: char| c.is_ascii_digit())
                .is_some_and(|stem| self.known.contains(stem))
        };
        pieces.into_iter().find(has_stem).filter(|_| has_digits)
    }

    fn is_unknown_word(&self, word: &str) -> bool {
        word.starts_with(char::is_lowercase) && !self.known.contains(word)
    }

    fn seems_glued(&self, word: &str) -> bool {
        let is_punctuated =
            word.contains(|c: char| c.is_ascii_punctuation() && !"-_.'".contains(c));
        let is_short_glue =
            word.len() <= 6 && self.known.cut(word, Gluing::Letters).all(|piece| piece.len() <= 2);
        (is_punctuated && self.known.is_hidden_in(word, Gluing::Punctuation))
            || (is_short_glue && self.known.looks_glued(word))
            || (self.known.is_hidden_in(word, Gluing::Letters)
                && self.known.cut(word, Gluing::Letters).all(|piece| self.known.contains(piece)))
    }

    /// A nonterminal that differs from `word` by one letter, one swap, or its first letter's case.
    fn one_slip_from(&mut self, word: &str) -> Option<&'a str> {
        let is_comparable = |name: &str| is_name(name) && (3..=64).contains(&name.len());
        // A word in capitals beside a nonterminal in lower case is a token, as in `id -> ID`.
        let is_token = |name: &str| !name.contains(char::is_lowercase);
        if !is_comparable(word) {
            return None;
        }
        let near = self.near.get_or_insert_with(|| {
            let names = self.nonterminals.iter().filter(|name| is_comparable(name));
            let keys = |name: &'a String| {
                with_a_letter_dropped(name)
                    .chain([name.clone()])
                    .map(move |key| (key, name.as_str()))
            };
            names.flat_map(keys).collect()
        });
        let keys = with_a_letter_dropped(word).chain([word.to_owned()]);
        keys.filter_map(|key| near.get(&key).copied()).find(|name| {
            // `Noun -> noun` is how textbooks name a word class.
            let is_word_class =
                name.eq_ignore_ascii_case(word) && word.starts_with(char::is_lowercase);
            word.len().max(name.len()) > 3
                && is_token(name) == is_token(word)
                && !is_word_class
                && strsim::osa_distance(name, word) == 1
        })
    }
}

/// A doubt about a blank alternative that may be only a way of laying bars out.
pub fn about_blank(text: &str, blank: &Alternative, next: &Alternative) -> Option<Diagnostic> {
    let between = text
        .get(blank.opener.end as usize..next.opener.start as usize)
        .filter(|_| blank.items.is_empty())?;
    let (message, mend) = match between {
        "" if &text[blank.opener.range()] == "|" => (
            "|| is read as two bars with ε between them",
            "write '||' for a terminal, or | ε | to keep it",
        ),
        _ if between.contains('\n') => (
            "nothing follows this on its line, so it adds ε",
            "write ε to keep it, or else take the next | out",
        ),
        _ => return None,
    };
    Some(Diagnostic::warning(blank.opener, message).mend(mend))
}
