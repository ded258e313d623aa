//! Finds a grammar's words in a typed sentence, with or without spaces between them.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{Tokens, WordId};
use crate::analysis::Live;
use crate::grammar::{CharSet, Grammar, Interner, Terminal, ids};
use crate::limits::{Budget, Stopped};
use crate::text::{Span, is_unprintable, quoted};
use crate::words::Lengths;

/// A nonterminal with this many one-letter rules is an alphabet, from which names are spelled.
const ALPHABET: usize = 20;

#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    words: Interner<WordId, String>,
    lengths: Lengths,
    /// All that the character sets match.
    chars: CharSet,
    /// Ways to type the words that hold spaces or unprintables, with those words. They are found
    /// by their first piece, the longest first.
    aliases: FxHashMap<String, Vec<(String, String)>>,
    /// Whether a run of letters may be several terminals, as in `aab`.
    spells: bool,
}

impl Vocabulary {
    /// Rules that no sentence uses have no say in how one is cut.
    pub fn of(grammars: &[&Grammar]) -> Self {
        // With no sentence at all, every cut gives one verdict, and the fullest explains it best.
        let live = |grammar: &&Grammar| match Live::part_of(grammar) {
            part if part.rule_count() == 0 => (*grammar).clone(),
            part => part,
        };
        let grammars: Vec<_> = grammars.iter().map(live).collect();
        let mut it = Self::default();
        let mut ranges = Vec::new();
        for grammar in &grammars {
            for id in grammar.used_terminals().iter() {
                match grammar.terminal(id) {
                    Terminal::Word(word) => _ = it.words.intern(word),
                    Terminal::Chars(set) => ranges.extend_from_slice(set.ranges()),
                }
            }
        }
        it.chars = CharSet::of(ranges);
        let words = ids(it.words.len()).map(|id| it.words.get(id));
        it.lengths = words.clone().map(str::len).chain(1..=4).collect();

        let mut aliases = Vec::new();
        let blanks = (0..=0x3000).filter_map(char::from_u32).filter(|&c| is_awkward(c));
        let blanks = blanks.take(if it.chars.is_empty() { 0 } else { usize::MAX });
        let blanks = blanks.filter(|&c| it.chars.contains(c)).map(String::from);
        for word in
            words.clone().filter(|word| word.contains(is_awkward)).map(String::from).chain(blanks)
        {
            if word.trim() == word && !word.split_whitespace().all(|piece| it.matches(piece)) {
                aliases.push((word.clone(), word.clone()));
            }
            aliases.push((quoted(&word), word));
        }
        aliases.sort_by_key(|(alias, _)| Reverse(alias.len()));
        for (alias, word) in aliases {
            it.aliases.entry(first_piece(&alias).to_owned()).or_default().push((alias, word));
        }

        let letters = words.clone().filter(|word| is_one_letter(word)).count();
        let longer =
            words.filter(|word| word.chars().filter(|&c| is_letter(c)).count() > 1).count();
        it.spells = letters > longer
            || ('A'..='z').any(|c| c.is_alphabetic() && it.chars.contains(c))
            || (letters >= ALPHABET && grammars.iter().any(has_alphabet));
        it
    }

    pub fn has_word(&self, word: &str) -> bool {
        self.words.find(word).is_some()
    }

    /// Whether some terminal matches all of `piece`.
    pub fn matches(&self, piece: &str) -> bool {
        self.has_word(piece) || piece.parse().is_ok_and(|c| self.chars.contains(c))
    }

    /// Whether every word can be typed as it is.
    pub fn is_plain(&self) -> bool {
        self.aliases.is_empty()
    }

    /// `word` in quotes, if it needs them.
    pub fn quoting(&self, word: &str) -> Option<String> {
        word.contains(is_awkward).then(|| quoted(word))
    }

    pub fn cut(&self, text: &str, tokens: &mut Tokens, budget: &Budget) -> Result<(), Stopped> {
        // The pieces that were one word, whatever came after them.
        let mut seen: FxHashMap<&str, WordId> = FxHashMap::default();
        let mut rest = text.trim_start();
        while !rest.is_empty() {
            let (start, piece) = (text.len() - rest.len(), first_piece(rest));
            let mut span = Span::new(start, start + piece.len());
            if let Some(&word) = seen.get(piece) {
                tokens.repeat(word, span);
            } else if let Some((alias, word)) = self.alias_at(rest) {
                span = Span::new(start, start + alias.len());
                tokens.push(word, span);
            } else if let Some(word) = self.whole_word(piece) {
                let word = tokens.push(word, span);
                if !self.aliases.contains_key(piece) {
                    seen.insert(piece, word);
                }
            } else {
                self.cut_piece(piece, start, tokens, budget)?;
            }
            tokens.check(budget)?;
            rest = text[span.end as usize..].trim_start();
        }
        Ok(())
    }

    /// The longest alias that `text` begins with, and its word.
    fn alias_at(&self, text: &str) -> Option<&(String, String)> {
        self.aliases.get(first_piece(text))?.iter().find(|(alias, _)| {
            text.strip_prefix(alias)
                .is_some_and(|after| !after.starts_with(|c: char| !c.is_whitespace()))
        })
    }

    /// The terminal that `piece` is, or has in quotes unless such a quote is a terminal itself.
    fn whole_word<'t>(&self, piece: &'t str) -> Option<&'t str> {
        if self.matches(piece) {
            return Some(piece);
        }
        let quote = ["'", "\""].into_iter().find(|&quote| piece.starts_with(quote))?;
        let inner = piece.strip_prefix(quote)?.strip_suffix(quote)?;
        (self.matches(inner) && !self.matches(quote)).then_some(inner)
    }

    /// Cuts text without spaces into terminals.
    fn cut_piece(
        &self,
        piece: &str,
        offset: usize,
        tokens: &mut Tokens,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let can_cut = |at: usize| {
            self.spells || !(piece[..at].ends_with(is_letter) && piece[at..].starts_with(is_letter))
        };
        for part in self.lengths.best_cover(piece, |word| self.matches(word), can_cut, budget)? {
            let span = Span::new(offset + part.start, offset + part.end);
            tokens.push(&piece[part], span);
            tokens.check(budget)?;
        }
        Ok(())
    }
}

#[inline]
fn first_piece(text: &str) -> &str {
    // Bytes are quicker to pass over than characters.
    let rest = &text[text.bytes().take_while(u8::is_ascii_graphic).count()..];
    &text[..text.len() - rest.trim_start_matches(|c: char| !c.is_whitespace()).len()]
}

fn is_awkward(c: char) -> bool {
    c.is_whitespace() || is_unprintable(c)
}

/// Scripts without case are mostly written without spaces, so their runs may always be cut.
fn is_letter(c: char) -> bool {
    c.is_lowercase() || c.is_uppercase() || c == '_'
}

fn is_one_letter(word: &str) -> bool {
    word.parse().is_ok_and(is_letter)
}

fn has_alphabet(grammar: &Grammar) -> bool {
    grammar.nonterminals().any(|lhs| {
        let terminals = grammar.rules_of(lhs).filter_map(|rule| match rule.rhs {
            [only] => only.terminal().map(|id| grammar.terminal(id)),
            _ => None,
        });
        terminals.filter(|it| matches!(it, Terminal::Word(word) if is_one_letter(word))).count()
            >= ALPHABET
    })
}
