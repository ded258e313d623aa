//! Grammars to and from text: a folder for each notation, and a row for each in [`READERS`].

mod abnf;
mod antlr;
pub mod bison;
mod bnf;
pub mod code;
mod detect;
mod ebnf;
mod ebnf_family;
mod embedded;
mod foreign;
mod gbnf;
mod jflap;
pub mod json;
mod lark;
mod lexing;
mod loaded;
mod nesting;
mod nltk;
pub mod operators;
mod pasted;
pub mod plain;
mod reader;
mod reading;
mod rivals;
#[cfg(any(test, fuzzing))]
pub mod testing;
pub mod writers;

pub use loaded::{Lineage, LoadedGrammar};
pub use reader::{Highlight, Reader};
use reader::{Likeness, Parsed, ReaderInput};
pub use reading::{LineHighlights, ReadRequest, Reading, likeliest};

/// Every notation that can be read. Where detection is in doubt, the earlier one is tried first.
pub const READERS: [&Reader; 11] = [
    &plain::READER,
    &json::READER,
    &Reader { likeness: rivals::bison, ..bison::READER },
    &antlr::READER,
    &Reader { likeness: rivals::abnf, ..abnf::READER },
    &Reader { likeness: rivals::ebnf, ..ebnf::READER },
    &bnf::READER,
    &Reader { likeness: rivals::gbnf, ..gbnf::READER },
    &lark::READER,
    &jflap::READER,
    &nltk::READER,
];

/// Other names that `--from` takes for the plain notation.
pub const PLAIN_ALIASES: [&str; 2] = ["grammophone", "textbook"];

/// Whether it reads the grammars of courses, and not those of parsers and standards.
pub fn is_of_courses(reader: &Reader) -> bool {
    [&plain::READER, &json::READER, &bnf::READER, &jflap::READER, &nltk::READER].contains(&reader)
}

pub fn reader_named(name: &str) -> Option<&'static Reader> {
    let name = if PLAIN_ALIASES.contains(&name) { plain::READER.name } else { name };
    READERS.into_iter().find(|reader| reader.name == name)
}
