//! Grammars as text for other tools: a file for each format, and a row for each in [`WRITERS`].

mod abnf;
mod bison;
mod bnf;
mod ebnf;
mod gbnf;
mod jflap;
mod lark;
mod layout;
mod names;
mod nltk;
#[cfg(test)]
mod tests;

use std::path::Path;

use super::{json, plain};
use crate::grammar::Grammar;

/// What is to be written.
#[derive(Clone, Copy, Debug)]
pub struct Export<'a> {
    pub grammar: &'a Grammar,
    /// The file whose lexer rules cut this grammar's sentences, if it has any.
    pub lexer: Option<&'a Path>,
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
    pub write: fn(&Export<'_>) -> Result<String, Unwritable>,
}

pub const WRITERS: &[Writer] = &[
    Writer {
        name: "plain",
        extension: "cfg",
        write: |export| Ok(plain::write(export.grammar, export.lexer)),
    },
    Writer { name: "json", extension: "json", write: |export| Ok(json::write(export.grammar)) },
    Writer { name: "bnf", extension: "bnf", write: bnf::write },
    Writer { name: "ebnf", extension: "ebnf", write: ebnf::write },
    Writer { name: "abnf", extension: "abnf", write: abnf::write },
    Writer { name: "gbnf", extension: "gbnf", write: gbnf::write },
    Writer { name: "bison", extension: "y", write: bison::write },
    Writer { name: "lark", extension: "lark", write: lark::write },
    Writer { name: "nltk", extension: "cfg", write: nltk::write },
    Writer { name: "jflap", extension: "jff", write: jflap::write },
];
