//! Grammars to and from text: a folder for each notation, and a row for each in [`READERS`].

mod abnf;
mod antlr;
mod bison;
mod bnf;
mod classes;
mod code;
mod detect;
mod ebnf;
pub mod encoding;
mod gbnf;
mod imports;
mod jflap;
pub mod json;
mod lark;
mod lexing;
mod lowering;
mod pasted;
pub mod plain;
mod reading;
mod start;
mod syntax;
pub mod writers;

pub use reading::{
    Diagnostic, Gap, Highlight, Likeness, Loaded, Reader, Reading, Severity, Source,
};

use crate::text::Span;

/// Every notation that can be read. Where detection is in doubt, the earlier one is tried first.
pub const READERS: [&Reader; 10] = [
    &plain::READER,
    &json::READER,
    &bison::READER,
    &antlr::READER,
    &abnf::READER,
    &ebnf::READER,
    &bnf::READER,
    &gbnf::READER,
    &lark::READER,
    &jflap::READER,
];

/// Other names that `--from` takes for the plain notation.
pub const PLAIN_ALIASES: [&str; 3] = ["nltk", "grammophone", "textbook"];

pub fn reader_named(name: &str) -> Option<&'static Reader> {
    let name = if PLAIN_ALIASES.contains(&name) { plain::READER.name } else { name };
    READERS.into_iter().find(|reader| reader.name == name)
}

/// Reads `source` in the format that it looks like.
pub fn read_detected(source: &Source<'_>) -> (&'static Reader, Reading) {
    let mut first_failure = None;
    for reader in detect::candidates(source) {
        let reading = read(reader, source);
        if reading.loaded.is_some() {
            return (reader, reading);
        }
        first_failure.get_or_insert((reader, reading));
    }
    first_failure.unwrap_or_else(|| (&plain::READER, read(&plain::READER, source)))
}

/// Reads `source` in one format, with the user's choice of start symbol applied.
pub fn read(reader: &Reader, source: &Source<'_>) -> Reading {
    let mut reading = (reader.read)(source);
    if let (Some(loaded), Some(name)) = (&mut reading.loaded, source.start) {
        let grammar = &loaded.grammar;
        match grammar.find_nonterminal(name) {
            Some(start) => loaded.grammar = grammar.with_start(start),
            None => {
                let names = grammar.nonterminals().map(|id| grammar.name(id));
                let nearest = names.min_by_key(|known| {
                    strsim::levenshtein(&known.to_lowercase(), &name.to_lowercase())
                });
                let error = Diagnostic::error(
                    Span::default(),
                    format!("the start symbol {name} is not in this grammar"),
                );
                reading.diagnostics.push(
                    error.mend(format!("the nearest name is {}", nearest.unwrap_or_default())),
                );
            }
        }
    }
    if reading.has_errors() {
        reading.loaded = None;
    }
    reading.diagnostics.sort_by_key(|diagnostic| (diagnostic.span.start, diagnostic.severity));
    reading.highlights.sort_by_key(|(span, _)| span.start);
    reading
}
