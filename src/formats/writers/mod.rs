//! Grammars as text for other tools: a file for each format, and a row for each in [`WRITERS`].
//!
//! A format with operators gets the rules as a [`Rulebook`] of formulas, reshapes that until its tool
//! will take it, and hands it to a `Printer`. The others go by `bare.rs`.

mod abnf;
mod antlr;
mod bare;
mod bison;
mod bnf;
mod ebnf;
mod formula;
mod gbnf;
mod jflap;
mod lark;
mod layout;
pub mod literals;
mod names;
mod nltk;
mod printer;
mod reshaping;
mod rulebook;
mod spacing;
#[cfg(test)]
mod tests;
mod tokens;
mod vanishing;

use std::path::Path;

pub use self::antlr::{OwnLexer, grammar_name};
use self::rulebook::Rulebook;
pub use self::tokens::TokenRules;
use super::{LoadedGrammar, json, plain};
use crate::grammar::Grammar;

/// What is to be written.
#[derive(Clone, Copy, Debug)]
pub struct Export<'a> {
    pub grammar: &'a Grammar,
    /// The file whose lexer rules cut this grammar's sentences, if it has any.
    pub lexer: Option<&'a Path>,
    /// The file that has just these rules, whose operators can then be kept.
    pub written: Option<&'a LoadedGrammar>,
    /// Absent where tokens are to stand as their names.
    pub tokens: Option<&'a TokenRules<'a>>,
    /// The stem of the file's name, for a format whose grammars have one.
    pub name: &'a str,
}

impl Export<'_> {
    fn rulebook(&self) -> Rulebook {
        let mut book = Rulebook::of_rules(self);
        if let Some(tokens) = self.tokens {
            tokens.add_to(&mut book);
        }
        book
    }

    /// With any tokens and skipped text as rules of characters.
    fn scannerless_rulebook(&self) -> Rulebook {
        let mut book = self.rulebook();
        if self.tokens.is_some() {
            book.spell_out_skipping();
        }
        book
    }
}

/// Something that a format cannot hold, by name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Unwritable(pub String);

/// One row of the table of writers.
#[derive(Debug)]
pub struct Writer {
    /// Its name for `--to`.
    pub name: &'static str,
    pub extension: &'static str,
    pub write: Write,
    pub holds_tokens: bool,
}

type Write = fn(&Export<'_>) -> Result<String, Unwritable>;

impl Writer {
    const fn of_rules(name: &'static str, extension: &'static str, write: Write) -> Self {
        Self { name, extension, write, holds_tokens: false }
    }

    const fn with_tokens(self) -> Self {
        Self { holds_tokens: true, ..self }
    }
}

pub const WRITERS: &[Writer] = &[
    Writer::of_rules("plain", "cfg", |export| Ok(plain::write(export.grammar, export.lexer))),
    Writer::of_rules("json", "json", |export| Ok(json::write(export.grammar))),
    Writer::of_rules("bnf", "bnf", bnf::write).with_tokens(),
    Writer::of_rules("ebnf", "ebnf", ebnf::write).with_tokens(),
    Writer::of_rules("abnf", "abnf", abnf::write).with_tokens(),
    Writer::of_rules("gbnf", "gbnf", gbnf::write).with_tokens(),
    Writer::of_rules("bison", "y", bison::write),
    Writer::of_rules("antlr", "g4", antlr::write).with_tokens(),
    Writer::of_rules("lark", "lark", lark::write).with_tokens(),
    Writer::of_rules("nltk", "cfg", nltk::write),
    Writer::of_rules("jflap", "jff", jflap::write),
];
