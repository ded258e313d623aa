//! Whether symbols are spaced (`a S b`) or glued (`aSb`), and how to cut glued ones.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::doubts::is_like_empty;
use super::lines::{Alternative, Item, ItemKind, WrittenRule};
use super::spelling::{is_capital, is_prime, with_plain_primes};
use crate::grammar::{Id, NonterminalId};
use crate::letters::is_empty_word;
use crate::source::Gluing;
use crate::text::is_word_char;
use crate::words::Lengths;

/// The beginning of a word is enough to tell how it is written.
pub const PIECES_JUDGED: usize = 64;

/// A longer name is found only where it stands alone.
const MAX_GLUED_NAME_BYTES: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Known {
    Nonterminal(NonterminalId),
    Terminal,
}

/// The names that have rules or are declared, which are never cut.
#[derive(Debug, Default)]
pub struct KnownNames<'t> {
    /// The nonterminals come first.
    names: IndexMap<Cow<'t, str>, Known, FxBuildHasher>,
    nonterminal_count: usize,
    lengths: Lengths,
    has_digits: bool,
}

impl<'t> KnownNames<'t> {
    pub fn add_nonterminal(&mut self, name: Cow<'t, str>) -> NonterminalId {
        let next = NonterminalId::new(self.nonterminal_count);
        let id = NonterminalId::new(self.add(name, Known::Nonterminal(next)));
        self.nonterminal_count = self.names.len();
        id
    }

    /// Comes after every nonterminal has been added.
    pub fn add_terminal(&mut self, name: Cow<'t, str>) {
        self.add(name, Known::Terminal);
    }

    fn add(&mut self, name: Cow<'t, str>, known: Known) -> usize {
        // A typographic prime takes two bytes more than the plain one.
        let primes = name.bytes().rev().take_while(|&byte| byte == b'\'').count();
        let lengths = (0..=primes).map(|typographic| name.len() + 2 * typographic);
        lengths.filter(|&it| it <= MAX_GLUED_NAME_BYTES).for_each(|it| self.lengths.insert(it));
        self.has_digits |= name.len() > 1 && name.ends_with(char::is_numeric);
        let entry = self.names.entry(name);
        let index = entry.index();
        entry.or_insert(known);
        index
    }

    pub fn get(&self, name: &str) -> Option<Known> {
        self.names.get(name).copied()
    }

    pub fn contains(&self, name: &str) -> bool {
        self.names.contains_key(name)
    }

    pub fn nonterminal(&self, name: &str) -> Option<NonterminalId> {
        match self.get(name)? {
            Known::Nonterminal(id) => Some(id),
            Known::Terminal => None,
        }
    }

    pub fn nonterminal_count(&self) -> usize {
        self.nonterminal_count
    }

    pub fn nonterminals(&self) -> impl Iterator<Item = &str> {
        self.names.keys().take(self.nonterminal_count).map(|name| &**name)
    }

    /// The length of the longest known name that `word` begins with and `fits` what follows.
    fn prefix_of(&self, word: &str, fits: impl Fn(&str) -> bool) -> Option<usize> {
        let mut lengths = self.lengths.beginnings(word).map(str::len);
        lengths.find(|&end| self.contains(&with_plain_primes(&word[..end])) && fits(&word[end..]))
    }

    /// The symbols of `word`, in order.
    pub fn cut<'w>(&self, word: &'w str, gluing: Gluing) -> impl Iterator<Item = &'w str> {
        let mut at = 0;
        // Such as `:=`, standing by itself.
        let is_operator = gluing == Gluing::Punctuation && !word.contains(is_word_char);
        std::iter::from_fn(move || {
            let (before, rest) = word.split_at(at);
            let first = rest.chars().next()?;
            let length = match gluing {
                Gluing::Spaced => rest.len(),
                Gluing::Punctuation if is_operator => rest.len(),
                Gluing::Punctuation => self.length_between_marks(first, rest),
                Gluing::Letters => self.length_among_letters(before, first, rest),
            };
            at += length;
            Some(&rest[..length])
        })
    }

    /// The length of the first symbol of `rest`, as in `Sum+term`.
    fn length_between_marks(&self, first: char, rest: &str) -> usize {
        match self.prefix_of(rest, |after| !after.starts_with(is_word_char)) {
            Some(length) => length,
            None if is_word_char(first) => run_length(rest, |c| is_word_char(c) || is_prime(c)),
            None => first.len_utf8(),
        }
    }

    /// The length of the first symbol of `rest`, as in `aSb`.
    fn length_among_letters(&self, before: &str, first: char, rest: &str) -> usize {
        if let Some(length) = self.prefix_of(rest, |after| !after.starts_with(is_prime)) {
            return length;
        }
        let stands_alone = |name: &&str| {
            rest.strip_prefix(name).is_some_and(|after| !after.starts_with(char::is_lowercase))
                && !before.ends_with(char::is_lowercase)
        };
        if let Some(name) = ["id", "num"].into_iter().find(stands_alone) {
            return name.len();
        }
        if !first.is_uppercase() {
            return first.len_utf8();
        }
        if has_index(rest) {
            return run_length(rest, |c| c == '_' || c.is_numeric() || is_prime(c));
        }
        run_length(rest, |c| is_prime(c) || (c.is_numeric() && (self.has_digits || !c.is_ascii())))
    }

    /// Whether cutting `word` finds a known name among other symbols.
    pub fn is_hidden_in(&self, word: &str, gluing: Gluing) -> bool {
        self.cut(word, gluing)
            .take(PIECES_JUDGED)
            .any(|piece| piece != word && self.contains(&with_plain_primes(piece)))
    }

    /// Whether `word` is far more likely glued symbols than a word: `aSb` and `(E)`, not `THEN`.
    pub fn looks_glued(&self, word: &str) -> bool {
        let capitals_are_known = self
            .cut(word, Gluing::Letters)
            .take(PIECES_JUDGED)
            .all(|piece| !is_capital(piece) || self.contains(&with_plain_primes(piece)));
        let is_capitalised_word = word.len() > 3
            && word.chars().skip(1).all(char::is_lowercase)
            && !is_textbook_letters(&word[word.ceil_char_boundary(1)..]);
        let is_all_capitals = word.chars().all(|c| c.is_uppercase() || c == '_' || c.is_numeric());
        self.is_hidden_in(word, Gluing::Letters)
            && !is_capitalised_word
            && (capitals_are_known || !is_all_capitals)
    }
}

/// The length of the first character of `text`, and of the `wanted` ones straight after it.
fn run_length(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    let mut chars = text.chars();
    chars.next();
    text.len() - chars.as_str().trim_start_matches(wanted).len()
}

/// Whether `text` begins like `A_1`.
fn has_index(text: &str) -> bool {
    let mut after = text.chars().skip(1);
    after.next() == Some('_') && after.next().is_some_and(char::is_numeric)
}

/// Whether `word` uses only the letters that exercises do, and so is unlikely to be a word.
fn is_textbook_letters(word: &str) -> bool {
    word.chars().all(|c| matches!(c, 'a'..='d' | 'x'..='z' | '0' | '1' | '(' | ')' | '[' | ']'))
}

/// Whether `word` is like `aA` or `aεb`, which are glued even if nothing in them has rules.
fn mixes_letters_and_capitals(word: &str) -> bool {
    let is_symbol =
        |c: char| c.is_uppercase() || is_prime(c) || c.is_numeric() || matches!(c, 'ε' | 'ϵ');
    let letters = word.replace(is_symbol, "");
    let has_inner_capital =
        word.chars().skip(1).any(|c| c.is_uppercase() || matches!(c, 'ε' | 'ϵ'));
    has_inner_capital && !letters.is_empty() && is_textbook_letters(&letters)
}

/// What the words of a file say about how it is written.
#[derive(Default)]
struct Evidence {
    /// Alternatives with a space between two symbols.
    spaced: usize,
    /// Alternatives like `Sum+term`.
    punctuated: usize,
    /// Words like `aSb`.
    glued: usize,
    /// Whole alternatives like `AB`, where only `A` has rules.
    capitals: usize,
    /// Whole alternatives like `ab` and `01`.
    letter_runs: usize,
    /// Whole alternatives like `number`.
    lone_words: usize,
    /// Words like `then`, beside other symbols.
    spaced_words: usize,
}

impl Evidence {
    /// `letters` are those that stand alone as terminals somewhere.
    fn count(
        &mut self,
        word: &str,
        is_spaced: bool,
        known: &KnownNames<'_>,
        letters: &FxHashSet<char>,
    ) {
        let hides_name = known.is_hidden_in(word, Gluing::Letters);
        let is_run = is_textbook_letters(word) || word.chars().all(|c| letters.contains(&c));
        let is_all_capitals = hides_name && !word.chars().any(char::is_lowercase);
        if known.looks_glued(word) || mixes_letters_and_capitals(word) {
            self.glued += 1;
            return;
        }
        if (is_capital(word) && !hides_name) || (is_spaced && is_run) {
            return;
        }
        if is_spaced {
            self.spaced_words += 1;
        } else if is_run {
            self.letter_runs += 1;
        } else if is_all_capitals || is_textbook_letters(&word.to_lowercase()) {
            self.capitals += 1;
        } else {
            self.lone_words += 1;
        }
    }
}

/// Works out the gluing from every alternative of `rules`.
pub fn guess(
    text: &str,
    rules: &[&WrittenRule],
    known: &KnownNames<'_>,
    quotes_words: bool,
    is_grammophone: bool,
) -> Gluing {
    let is_short = |name: &str| is_capital(name.split('_').next().unwrap_or_default());
    let mut bare_heads = rules.iter().filter(|rule| rule.head.kind == ItemKind::Bare).peekable();
    let has_spaces =
        |items: &[Item]| items.windows(2).any(|pair| pair[0].span.end < pair[1].span.start);
    let alternatives = || rules.iter().flat_map(|rule| &rule.alternatives);
    // Names in brackets say nothing of gluing, but `0<S>1` does.
    let is_tight = || {
        alternatives().any(|it| it.items.len() > 1)
            && !alternatives().any(|it| has_spaces(&it.items))
    };
    let short_heads = (bare_heads.peek().is_some() || is_tight())
        && bare_heads.all(|rule| is_short(&text[rule.head.span.range()]));
    if quotes_words && !short_heads {
        return Gluing::Spaced;
    }
    let unknown = |item: &Item| {
        let word = &text[item.span.range()];
        let is_settled = known.contains(&with_plain_primes(word))
            || is_empty_word(word)
            || (word.len() > 1 && is_like_empty(word))
            || matches!(word, "id" | "num");
        (item.kind == ItemKind::Bare && !is_settled).then_some(word)
    };
    let words = alternatives().flat_map(|alternative| &alternative.items).filter_map(unknown);
    let letters = words
        .filter_map(|word| word.parse().ok())
        .filter(|&c: &char| c.is_lowercase() || matches!(c, '0' | '1'))
        .collect();
    let mut evidence = Evidence::default();
    for Alternative { items, .. } in alternatives() {
        let is_spaced = has_spaces(items);
        let mut words =
            items.iter().filter_map(unknown).filter(|word| word.chars().nth(1).is_some());
        words
            .clone()
            .filter(|_| short_heads)
            .for_each(|word| evidence.count(word, is_spaced, known, &letters));
        evidence.spaced += usize::from(is_spaced);
        evidence.punctuated +=
            usize::from(words.any(|word| known.is_hidden_in(word, Gluing::Punctuation)));
    }
    let Evidence { spaced, punctuated, glued, capitals, letter_runs, lone_words, spaced_words } =
        evidence;
    let has_only_runs =
        letter_runs > 0 && lone_words + spaced_words + capitals == 0 && !is_grammophone;
    let has_weak_signs = !quotes_words && ((spaced == 0 && capitals > 0) || has_only_runs);
    if (glued > spaced_words && (spaced == 0 || glued > lone_words)) || has_weak_signs {
        Gluing::Letters
    } else if punctuated > 0 && punctuated >= spaced {
        Gluing::Punctuation
    } else {
        Gluing::Spaced
    }
}
