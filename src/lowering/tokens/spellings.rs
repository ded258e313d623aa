//! Cuts a sentence into tokens that have several spellings: a name, an alias, a quoted literal.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::analysis::Live;
use crate::grammar::Grammar;
use crate::limits::{Budget, Halt};
use crate::sentence::{Lexer, Lexicon, Tokens};
use crate::text::{Span, is_space, is_word_char, printable};
use crate::words::Lengths;

/// The ways to type one token.
#[derive(Debug)]
pub struct TokenSpellings {
    pub terminal: String,
    /// Its name or its literal without quotes, and then any others.
    pub spellings: Vec<String>,
    /// Whether the file has it apart from the rules that use it.
    pub is_declared: bool,
}

/// A sentence spells terminals, unless one that sentences use can be written in another way too.
pub fn of_spellings(tokens: &[TokenSpellings], grammar: &Grammar) -> Lexicon {
    let used = Live::part_of(grammar).used_terminals();
    let is_used = |token: &&TokenSpellings| {
        grammar.find_word(&token.terminal).is_some_and(|id| used.contains(id))
    };
    let is_simple = |token: &TokenSpellings| {
        token.terminal == token.spellings[0]
            && !token.terminal.contains(|c: char| c.is_whitespace() || c.is_control())
    };
    if tokens.iter().filter(is_used).all(is_simple) {
        return Lexicon::Spelled;
    }
    // The declared ones too, for an edited grammar that is tested beside this one.
    let known = || tokens.iter().filter(|token| token.is_declared || is_used(token));
    let mut lexer = Spellings::default();
    known().for_each(|token| lexer.add(&token.terminal, &token.terminal));
    for token in known() {
        token.spellings.iter().for_each(|spelling| lexer.add(spelling, &token.terminal));
    }
    Lexicon::Lexer(Arc::new(lexer))
}

#[derive(Debug, Default)]
struct Spellings {
    terminals: BTreeMap<Box<str>, Arc<str>>,
    lengths: Lengths,
}

impl Spellings {
    /// Lets `spelling`, also with its control characters escaped, stand for `terminal`, unless
    /// it stands for another. Blanks only separate tokens, but a line end may be one.
    fn add(&mut self, spelling: &str, terminal: &str) {
        for spelling in [spelling, &printable(spelling)] {
            if spelling.starts_with(|c| c == '\n' || !is_space(c)) {
                self.terminals.entry(spelling.into()).or_insert_with(|| terminal.into());
                self.lengths.insert(spelling.len());
            }
        }
    }

    /// The longest spelling that begins `text`, and does not end inside a word.
    fn longest(&self, text: &str) -> Option<(usize, &Arc<str>)> {
        self.lengths.beginnings(text).find_map(|piece| {
            let after = &text[piece.len()..];
            let cuts_word = piece.ends_with(is_word_char) && after.starts_with(is_word_char);
            self.terminals.get(piece).filter(|_| !cuts_word).map(|terminal| (piece.len(), terminal))
        })
    }

    /// The tokens of a word that is none itself, if each of its characters is one.
    fn letters(&self, word: &str, at: usize) -> Option<Vec<(&str, Span)>> {
        let token = |(offset, letter): (usize, &str)| {
            let span = Span::new(at + offset, at + offset + letter.len());
            Some((&**self.terminals.get(letter)?, span))
        };
        word.match_indices(|_| true).map(token).collect()
    }
}

impl Lexer for Spellings {
    fn lex(&self, text: &str, budget: &Budget) -> Result<Tokens, Halt> {
        let mut tokens = Tokens::default();
        let mut at = 0;
        while let Some(c) = text[at..].chars().next() {
            tokens.check(budget)?;
            let (start, rest) = (at, &text[at..]);
            if let Some((length, terminal)) = self.longest(rest) {
                at += length;
                tokens.push(terminal, Span::new(start, at));
            } else if is_space(c) {
                at += c.len_utf8();
            } else {
                at += rest.find(|c| !is_word_char(c)).unwrap_or(rest.len()).max(c.len_utf8());
                // An unknown word is passed on: the tester names it, or another grammar has it.
                let word = &text[start..at];
                let whole = || vec![(word, Span::new(start, at))];
                for (terminal, span) in self.letters(word, start).unwrap_or_else(whole) {
                    tokens.push(terminal, span);
                }
            }
        }
        Ok(tokens)
    }

    fn example(&self, terminal: &str) -> Option<String> {
        let is_one_piece = |text: &str| !text.contains(|c: char| is_space(c) || c.is_control());
        if is_one_piece(terminal) {
            return Some(terminal.to_owned());
        }
        let spellings = self.terminals.iter().filter(|(_, known)| ***known == *terminal);
        let best = spellings.map(|(text, _)| text).min_by_key(|t| (!is_one_piece(t), t.len()));
        best.map(|text| text.to_string())
    }
}
