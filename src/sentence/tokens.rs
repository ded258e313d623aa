//! A text cut into terminals.

use std::sync::Arc;

use crate::grammar::{Interner, id_type};
use crate::limits::{Budget, Stopped};
use crate::text::Span;

id_type!(
    /// A distinct word of one sentence.
    WordId
);

/// The tokens that a parser sees, up to any fault. Their terminals are named and not numbered, so
/// they serve any grammar.
#[derive(Clone, Debug, Default)]
pub struct Tokens {
    pub(super) words: Interner<WordId, String>,
    pub(super) list: Vec<(WordId, Span)>,
    /// The text after the last token, if no lexer rule matches it.
    pub stuck_at: Option<Span>,
    /// The matches that rest on a predicate being true, each with that predicate.
    pub assumed: Vec<(Span, Arc<str>)>,
}

impl Tokens {
    pub fn push(&mut self, word: &str, span: Span) -> WordId {
        let word = self.words.intern(word);
        self.repeat(word, span);
        word
    }

    /// Pushes a word again, without looking it up.
    #[inline]
    pub fn repeat(&mut self, word: WordId, span: Span) {
        self.list.push((word, span));
    }

    /// Looks at the budget once in many tokens.
    #[inline]
    pub fn check(&self, budget: &Budget) -> Result<(), Stopped> {
        if self.list.len().is_multiple_of(1024) { budget.check() } else { Ok(()) }
    }

    /// The terminal of each token, and where its text is.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Span)> {
        self.list.iter().map(|&(word, span)| (self.words.get(word), span))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.iter().map(|(name, _)| name)
    }

    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.list.iter().map(|&(_, span)| span)
    }
}
