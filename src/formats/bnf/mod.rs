//! BNF: names in angle brackets, with bare or quoted terminals, and the SQL standard's style.

mod comments;
mod lexer;
mod operators;
mod style;
mod symbols;

use self::lexer::Lexer;
use super::ebnf_family::sample;
use super::{Likeness, Parsed, Reader, ReaderInput};

pub const READER: Reader = Reader { name: "bnf", extensions: &["bnf"], likeness, parse };

fn likeness(text: &str) -> Likeness {
    let lexer = Lexer::run(sample(text));
    match lexer.seen {
        _ if !lexer.rules.is_plausible() => Likeness::No,
        seen if seen.arrows > 0 => Likeness::No,
        // Without any, the plain notation reads the text just the same.
        seen if seen.marks == 0 => Likeness::Possible,
        _ => lexer.rules.marked(),
    }
}

fn parse(input: &ReaderInput<'_>) -> Parsed {
    let mut lexer = Lexer::run(input.text);
    let notation = match &lexer.style {
        style if style.is_sql() => "BNF of the SQL standard",
        style if style.is_quoted() => "BNF with quoted terminals",
        _ => "BNF with bare terminals",
    };
    let unsaid = lexer.rules.unsaid();
    let mut parsed = lexer.rules.into_parsed(notation, "::=");
    parsed.conventions.unsaid = Some(unsaid);
    parsed
}

#[cfg(test)]
mod tests;
