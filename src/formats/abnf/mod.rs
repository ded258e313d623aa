//! ABNF, the notation of the RFCs.

mod lexer;
mod names;
#[cfg(test)]
mod tests;

use self::lexer::Lexer;
pub use self::names::core_names;
use super::ebnf_family::{Survey, sample};
use super::{Likeness, Parsed, Reader, ReaderInput};
use crate::source::Index;
use crate::text::Span;

pub const READER: Reader =
    Reader { name: "abnf", extensions: &["abnf"], likeness: |text| survey(text).likeness, parse };

/// Whether `text` is rules without an error.
pub fn is_sound(text: &str) -> bool {
    Lexer::run(text).rules.cursor.error_count() == 0
}

pub fn survey(text: &str) -> Survey {
    let Lexer { rules, has_marks, .. } = Lexer::run(sample(text));
    let is_core = |&(name, _): &(&str, Span)| core_names().any(|core| core == name);
    let uses_core = || Index::of(&rules.definitions).undefined().iter().any(is_core);
    let is_marked = has_marks || rules.marked() == Likeness::Certain || uses_core();
    Survey::of(&rules, if is_marked { rules.marked() } else { Likeness::Possible })
}

fn parse(input: &ReaderInput<'_>) -> Parsed {
    let mut lexer = Lexer::run(input.text);
    if lexer.rules.cursor.error_count() == 0 {
        names::settle(&mut lexer);
    }
    lexer.rules.into_characters("ABNF", "=")
}
