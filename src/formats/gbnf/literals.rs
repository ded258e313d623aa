//! GBNF's strings and classes, in which llama.cpp takes any code, and line ends too.

use crate::formats::ebnf_family::literals::{Spellings, WrittenClass, member};
use crate::formats::ebnf_family::rules::Gatherer;
use crate::formats::ebnf_family::tokens::Token;
use crate::source::{Diagnostic, TextEdit};
use crate::text::Span;

pub fn string(rules: &mut Gatherer<'_>, closers: &[char], spellings: Spellings) -> Token {
    let cursor = &mut rules.cursor;
    let start = cursor.at;
    cursor.bump();
    let mut codes = Vec::new();
    while !cursor.rest().starts_with(closers) {
        let Some(code) = member(cursor, spellings) else {
            cursor.error(start, "this string is never closed", "end it with \" on the same line");
            return Token::word("");
        };
        codes.push(code);
    }
    cursor.bump();
    warn_of_line_ends(rules, start);
    Token::of_codes(&codes)
}

pub fn class(rules: &mut Gatherer<'_>, spellings: Spellings) -> Token {
    let cursor = &mut rules.cursor;
    let start = cursor.at;
    let WrittenClass { set, backwards } = WrittenClass::next(cursor, spellings);
    for (span, dash) in backwards {
        let warning = Diagnostic::warning(span, "this range runs backwards, so it matches nothing")
            .mend(r"put the lower end first, or write \x2D for a dash");
        let edit = TextEdit::replace(Span::new(dash, dash + 1), r"\x2D");
        cursor.report(warning.fix("make it a dash", [edit]));
    }
    let written = cursor.since(start);
    if matches!(written, "[]" | "[^]") {
        let warning = (
            "to llama.cpp, an empty class is the empty string",
            "write \"\", or . for any character",
        );
        let meant = if written == "[]" { "\"\"" } else { "." };
        rules.warn_with_fix(start, warning, "write it out", meant);
        return Token::word("");
    }
    warn_of_line_ends(rules, start);
    Token::chars(set)
}

/// One may also come of two quotes that were forgotten.
fn warn_of_line_ends(rules: &mut Gatherer<'_>, start: usize) {
    let written = rules.cursor.since(start);
    if written.contains('\n') {
        rules.oddities += 1;
        let warning =
            ("this runs on past its line, and holds the line end", r"write \n, or close it");
        rules.warn_with_fix(start, warning, r"write \n", written.replace('\n', r"\n"));
    }
}
