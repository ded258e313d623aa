//! Text to terminals, and terminals back to text.

use std::sync::Arc;

use super::limits::MAX_STEPS;
use super::vocabulary::Vocabulary;
use super::{Lexicon, Scanner, Tokens};
use crate::grammar::{Alphabet, Grammar};
use crate::letters::{is_empty_word, unstyled};
use crate::limits::{Budget, Halt, Meter, Stopped};
use crate::text::Span;

/// How the empty sentence is shown.
const EMPTY_SIGN: &str = "ε";

#[derive(Clone, Debug)]
pub(super) enum Cut {
    Tokens(Tokens),
    /// The text is cut while it is parsed.
    Scanned(Arc<dyn Scanner>),
}

/// A text, and how it is cut into terminals. It serves any grammar.
#[derive(Clone, Debug)]
pub struct Sentence {
    pub(super) text: Arc<str>,
    pub(super) cut: Cut,
}

impl Sentence {
    /// The sentence of exactly these terminals. Its text has spaces between them.
    pub fn of_words(words: &[String]) -> Self {
        let (mut tokens, mut start) = (Tokens::default(), 0);
        for word in words {
            tokens.push(word, Span::new(start, start + word.len()));
            start += word.len() + 1;
        }
        Self { text: words.join(" ").into(), cut: Cut::Tokens(tokens) }
    }
}

/// Cuts texts in one way for several grammars.
#[derive(Clone, Debug)]
pub struct Cutter {
    lexicon: Lexicon,
    by_character: bool,
    vocabulary: Vocabulary,
}

impl Cutter {
    pub fn new(lexicon: &Lexicon, grammars: &[&Grammar]) -> Self {
        Self {
            lexicon: lexicon.clone(),
            by_character: grammars.iter().any(|it| it.alphabet() == Alphabet::Characters),
            vocabulary: Vocabulary::of(grammars),
        }
    }

    pub fn cut(&self, text: &str, budget: &Budget) -> Result<Sentence, Halt> {
        let text = if self.means_empty(text) { "" } else { text };
        let cut = match &self.lexicon {
            Lexicon::Scanner(scanner) => Cut::Scanned(scanner.clone()),
            Lexicon::Lexer(lexer) => Cut::Tokens(lexer.lex(text, budget)?),
            Lexicon::Spelled if self.by_character => Cut::Tokens(characters(text, budget)?),
            Lexicon::Spelled => Cut::Tokens(self.words(text, budget)?),
        };
        Ok(Sentence { text: text.into(), cut })
    }

    /// Bold and italic letters stand for ordinary ones, unless the grammar has them as they are.
    fn words(&self, text: &str, budget: &Budget) -> Result<Tokens, Stopped> {
        let mut tokens = Tokens::default();
        self.vocabulary.cut(text, &mut tokens, budget)?;
        if text.is_ascii() || text.chars().all(|c| unstyled(c) == c) || self.knows_all(&tokens) {
            return Ok(tokens);
        }
        let (mut plain, mut offsets) = (String::new(), Vec::new());
        for (at, c) in text.char_indices() {
            plain.push(unstyled(c));
            offsets.resize(plain.len(), at);
        }
        offsets.push(text.len());
        tokens = Tokens::default();
        self.vocabulary.cut(&plain, &mut tokens, budget)?;
        for (_, span) in &mut tokens.list {
            *span = Span::new(offsets[span.start as usize], offsets[span.end as usize]);
        }
        Ok(tokens)
    }

    fn knows_all(&self, tokens: &Tokens) -> bool {
        tokens.names().all(|word| self.vocabulary.matches(word))
    }

    /// Whatever spells ε in a grammar spells it here, unless it is made of the grammar's terminals.
    fn means_empty(&self, text: &str) -> bool {
        let in_words = matches!(self.lexicon, Lexicon::Spelled) && !self.by_character;
        let text = if in_words { text.trim() } else { text };
        if text == EMPTY_SIGN {
            return !self.vocabulary.has_word(text);
        }
        let is_spelled =
            || self.words(text, &Budget::unlimited()).is_ok_and(|it| self.knows_all(&it));
        in_words && (is_empty_word(text) || matches!(text, "''" | "\"\"")) && !is_spelled()
    }

    /// Text that cuts back to `words`, as far as the lexer rules allow.
    pub fn spell(&self, words: &[String]) -> String {
        if words.is_empty() {
            return if self.means_empty(EMPTY_SIGN) { EMPTY_SIGN } else { "" }.to_owned();
        }
        let spelled = |example: &dyn Fn(&str) -> Option<String>| -> Vec<String> {
            words.iter().map(|word| example(word).unwrap_or_else(|| word.clone())).collect()
        };
        match &self.lexicon {
            Lexicon::Spelled if self.by_character => words.concat(),
            Lexicon::Spelled if self.vocabulary.is_plain() => words.join(" "),
            Lexicon::Spelled => {
                self.joined(&spelled(&|word| self.vocabulary.quoting(word)), words, &[" ", "  "])
            }
            Lexicon::Lexer(lexer) => {
                self.joined(&spelled(&|word| lexer.example(word)), words, &[" ", "", "\n"])
            }
            Lexicon::Scanner(scanner) => {
                let budget = Budget::unlimited();
                let ends =
                    scanner.match_ignored(" ", 0, &mut Meter::new(&budget, MAX_STEPS, "steps"));
                let ignores_spaces = ends.is_ok_and(|ends| !ends.is_empty());
                spelled(&|word| scanner.example(word)).join(if ignores_spaces { " " } else { "" })
            }
        }
    }

    /// `pieces` joined by the first of `separators` with which they cut back to `words`.
    fn joined(&self, pieces: &[String], words: &[String], separators: &[&str]) -> String {
        let cuts_back = |text: &String| match self.cut(text, &Budget::unlimited()) {
            Ok(Sentence { cut: Cut::Tokens(tokens), .. }) => {
                tokens.stuck_at.is_none() && tokens.names().eq(words)
            }
            _ => false,
        };
        let mut texts = separators.iter().map(|separator| pieces.join(separator));
        texts.find(cuts_back).unwrap_or_else(|| pieces.join(" "))
    }
}

fn characters(text: &str, budget: &Budget) -> Result<Tokens, Stopped> {
    let mut tokens = Tokens::default();
    for (at, c) in text.char_indices() {
        let span = Span::new(at, at + c.len_utf8());
        tokens.push(&text[span.range()], span);
        tokens.check(budget)?;
    }
    Ok(tokens)
}
