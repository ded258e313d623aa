//! Cuts a sentence into tokens that have several spellings: a name, an alias, a quoted literal.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::formats::lexing::{is_space, is_word_char};
use crate::limits::Budget;
use crate::sentence::{Halt, Lexed, Lexer, Lexicon, Token};
use crate::text::{Span, printable};

#[derive(Debug, Default)]
pub struct Spellings {
    terminals: BTreeMap<Box<str>, Arc<str>>,
    lengths: BTreeSet<usize>,
}

impl Spellings {
    pub fn of_terminals<'a>(terminals: impl Iterator<Item = &'a str>) -> Self {
        let mut spellings = Self::default();
        terminals.for_each(|terminal| spellings.add(terminal, terminal));
        spellings
    }

    /// Lets `spelling`, also with its control characters escaped, stand for `terminal`, unless
    /// it stands for another. Blanks only separate tokens, but a line end may be one.
    pub fn add(&mut self, spelling: &str, terminal: &str) {
        for spelling in [spelling, &printable(spelling)] {
            if spelling.starts_with(|c| c == '\n' || !is_space(c)) {
                self.terminals.entry(spelling.into()).or_insert_with(|| terminal.into());
                self.lengths.insert(spelling.len());
            }
        }
    }

    pub fn into_lexicon(self) -> Lexicon {
        Lexicon::Lexer(Arc::new(self))
    }

    /// The longest spelling that begins `text`, and does not end inside a word.
    fn longest(&self, text: &str) -> Option<(usize, &Arc<str>)> {
        self.lengths.range(..=text.len()).rev().find_map(|&length| {
            let (piece, after) = text.split_at_checked(length)?;
            let cuts_word = piece.ends_with(is_word_char) && after.starts_with(is_word_char);
            self.terminals.get(piece).filter(|_| !cuts_word).map(|terminal| (length, terminal))
        })
    }

    /// The tokens of a word that is none itself, if each of its characters is one.
    fn letters(&self, word: &str, at: usize) -> Option<Vec<Token>> {
        let token = |(offset, letter): (usize, &str)| {
            let span = Span::new(at + offset, at + offset + letter.len());
            Some(Token { terminal: Arc::clone(self.terminals.get(letter)?), span })
        };
        word.match_indices(|_| true).map(token).collect()
    }
}

impl Lexer for Spellings {
    fn lex(&self, text: &str, budget: &Budget) -> Result<Lexed, Halt> {
        let mut tokens = Vec::new();
        let mut at = 0;
        while let Some(c) = text[at..].chars().next() {
            if tokens.len() % 1024 == 0 {
                budget.check()?;
            }
            let (start, rest) = (at, &text[at..]);
            if let Some((length, terminal)) = self.longest(rest) {
                at += length;
                tokens.push(Token { terminal: Arc::clone(terminal), span: Span::new(start, at) });
            } else if is_space(c) {
                at += c.len_utf8();
            } else {
                at += rest.find(|c| !is_word_char(c)).unwrap_or(rest.len()).max(c.len_utf8());
                // An unknown word is passed on: the tester names it, or another grammar has it.
                let word = &text[start..at];
                let whole = || vec![Token { terminal: word.into(), span: Span::new(start, at) }];
                tokens.append(&mut self.letters(word, start).unwrap_or_else(whole));
            }
        }
        Ok(Lexed { tokens, stuck_at: None })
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
