//! BNF: names in angle brackets, with bare or quoted terminals, and the SQL standard's style.

mod lexer;
mod symbols;

use self::lexer::Lexer;
use super::ebnf::declared::marked;
use super::ebnf::rules::sample;
use super::ebnf::sentences::{self, Conventions};
use super::{Likeness, Reader, Reading, Source};

pub const READER: Reader = Reader { name: "bnf", extensions: &["bnf"], likeness, read };

fn likeness(text: &str) -> Likeness {
    let lexer = Lexer::run(sample(text));
    match lexer.seen {
        _ if !lexer.rules.is_plausible() => Likeness::No,
        seen if seen.arrows > 0 => Likeness::No,
        // Without any, the plain notation reads the text just the same.
        seen if seen.marks == 0 => Likeness::Possible,
        _ => marked(&lexer.rules),
    }
}

fn read(source: &Source<'_>) -> Reading {
    let lexer = Lexer::run(source.text);
    let notation = match &lexer.style {
        style if style.is_sql() => "BNF of the SQL standard",
        style if style.is_quoted() => "BNF with quoted terminals",
        _ => "BNF with bare terminals",
    };
    sentences::read(lexer.rules, notation, &Conventions::default(), source)
}

#[cfg(test)]
mod tests;
