//! EBNF in its many kinds.

mod lexer;
mod style;
#[cfg(test)]
pub(super) mod tests;

use self::lexer::Lexer;
use super::ebnf_family::{Survey, sample};
use super::{Likeness, Parsed, Reader, ReaderInput};
use crate::lowering::{TokenMarks, Unsaid};

pub const READER: Reader = Reader {
    name: "ebnf",
    extensions: &["ebnf", "iso-ebnf", "isoebnf", "wsn"],
    likeness: |text| survey(text).likeness,
    parse,
};

pub fn survey(text: &str) -> Survey {
    let lexer = Lexer::run(sample(text));
    Survey { is_w3c: lexer.seen.is_w3c(), ..Survey::of(&lexer.rules, likeness(&lexer)) }
}

fn likeness(lexer: &Lexer<'_>) -> Likeness {
    let seen = &lexer.seen;
    // With no quotes, signs that make poor operators are a textbook's terminals: `E ::= E + T`.
    let is_textbook = seen.is_w3c() && seen.strings + seen.marks == 0 && lexer.rules.faults() > 0;
    if seen.has_angled_names || is_textbook {
        return Likeness::No;
    }
    let has_marks = seen.marks > 0
        || seen.repeated_rules > 1
        || (seen.remarks > 0 && seen.strings > 0)
        || match seen.is_w3c() {
            true if seen.wrapped > 0 => true,
            true => seen.strings > 0 && (seen.operators > 0 || seen.is_terminated()),
            false => seen.strings > 0 || seen.is_terminated(),
        };
    if has_marks && !seen.begins_with_colon { lexer.rules.marked() } else { Likeness::Possible }
}

fn parse(input: &ReaderInput<'_>) -> Parsed {
    let Lexer { mut rules, style, tokens_from, skipped, is_rex, .. } = Lexer::run(input.text);
    let marks = TokenMarks {
        section_start: tokens_from,
        is_spacing_spelled: is_rex && skipped.is_empty(),
        has_lower_case_tokens: !style.is_w3c() && !style.is_iso(),
    };
    let unsaid = Unsaid { marks, has_undefined_tokens: true, ..rules.unsaid() };
    let mut parsed = rules.into_parsed(style.notation(), if style.is_w3c() { "::=" } else { "=" });
    (parsed.conventions.unsaid, parsed.source.lexer_roots) = (Some(unsaid), skipped);
    parsed
}
