//! Sentences with mathematics in them.
//!
//! A user's text is only ever a [`Atom::Symbol`], so each format can set it as mathematics or as
//! code without guessing where it is.

use crate::grammar::{Grammar, NonterminalId, Rule, Symbol};
use crate::text::shortened;

/// Symbols shown of a rule that a sentence mentions.
const SYMBOLS_IN_A_SENTENCE: usize = 30;
/// Symbols shown of a right side in a list of rules.
pub const SYMBOLS_IN_A_LIST: usize = 200;
/// Characters shown of a symbol.
const LONGEST_NAME: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    /// Between the symbols of a right side.
    Space,
    Empty,
    Arrow,
    Bar,
    Comma,
    OpenSet,
    CloseSet,
    OpenPair,
    ClosePair,
    Dots,
}

impl Sign {
    fn text(self) -> &'static str {
        match self {
            Self::Space => " ",
            Self::Empty => "ε",
            Self::Arrow => " -> ",
            Self::Bar => " | ",
            Self::Comma => ", ",
            Self::OpenSet => "{",
            Self::CloseSet => "}",
            Self::OpenPair => "(",
            Self::ClosePair => ")",
            Self::Dots => "…",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Symbol(Symbol),
    Sign(Sign),
}

/// A formula: symbols and signs in a row.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Math(pub Vec<Atom>);

impl Math {
    pub fn symbol(symbol: impl Into<Symbol>) -> Self {
        Self(vec![Atom::Symbol(symbol.into())])
    }

    pub fn rule(rule: Rule<'_>) -> Self {
        let mut formula = Self::symbol(rule.lhs);
        formula.push(Sign::Arrow);
        formula.push_side(rule.rhs, SYMBOLS_IN_A_SENTENCE);
        formula
    }

    pub fn pair(first: NonterminalId, second: NonterminalId) -> Self {
        Self::names([first, second], 2).between(Sign::OpenPair, Sign::ClosePair)
    }

    /// `A, B, C`, with dots after `limit` of them.
    pub fn names(ids: impl IntoIterator<Item = NonterminalId>, limit: usize) -> Self {
        Self::list(ids.into_iter().map(Self::symbol), limit)
    }

    /// `items` with commas between them, and dots after `limit` of them.
    pub fn list(items: impl IntoIterator<Item = Self>, limit: usize) -> Self {
        let mut list = Self::default();
        for (at, item) in items.into_iter().enumerate() {
            if at > 0 {
                list.push(Sign::Comma);
            }
            if at == limit {
                list.push(Sign::Dots);
                break;
            }
            list.0.extend(item.0);
        }
        list
    }

    pub fn between(mut self, open: Sign, close: Sign) -> Self {
        self.0.insert(0, Atom::Sign(open));
        self.push(close);
        self
    }

    pub(super) fn push(&mut self, sign: Sign) {
        self.0.push(Atom::Sign(sign));
    }

    pub(super) fn push_side(&mut self, side: &[Symbol], limit: usize) {
        if side.is_empty() {
            self.push(Sign::Empty);
        }
        for (at, &symbol) in side.iter().enumerate() {
            if at > 0 {
                self.push(Sign::Space);
            }
            if at == limit {
                self.push(Sign::Dots);
                break;
            }
            self.0.push(Atom::Symbol(symbol));
        }
    }

    /// As the plain notation would have it, and safe on a terminal.
    pub fn text(&self, grammar: &Grammar) -> String {
        self.0.iter().map(|atom| atom.text(grammar)).collect()
    }
}

impl Atom {
    pub fn text(self, grammar: &Grammar) -> String {
        match self {
            Self::Symbol(symbol) => shortened(&grammar.show(symbol), LONGEST_NAME).into_owned(),
            Self::Sign(sign) => sign.text().to_owned(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum PhrasePart {
    /// gramlab's own words, with the spaces around them.
    Words(String),
    Math(Math),
}

impl From<&str> for PhrasePart {
    fn from(words: &str) -> Self {
        Self::Words(words.to_owned())
    }
}

impl From<String> for PhrasePart {
    fn from(words: String) -> Self {
        Self::Words(words)
    }
}

impl From<Math> for PhrasePart {
    fn from(formula: Math) -> Self {
        Self::Math(formula)
    }
}

impl From<NonterminalId> for PhrasePart {
    fn from(id: NonterminalId) -> Self {
        Self::Math(Math::symbol(id))
    }
}

impl From<Rule<'_>> for PhrasePart {
    fn from(rule: Rule<'_>) -> Self {
        Self::Math(Math::rule(rule))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Phrase(pub Vec<PhrasePart>);

impl Phrase {
    pub fn append(&mut self, more: Self) {
        self.0.extend(more.0);
    }

    /// Safe on a terminal.
    pub fn text(&self, grammar: &Grammar) -> String {
        let text = |piece: &PhrasePart| match piece {
            PhrasePart::Words(words) => words.clone(),
            PhrasePart::Math(formula) => formula.text(grammar),
        };
        self.0.iter().map(text).collect()
    }
}

/// A [`Phrase`] of words, formulas, nonterminals and rules: `phrase![id, " is nullable"]`.
macro_rules! phrase_of {
    ($($piece:expr),* $(,)?) => {
        $crate::course::working::Phrase(vec![$($crate::course::working::PhrasePart::from($piece)),*])
    };
}
pub(crate) use phrase_of as phrase;
