//! The plain notation: what people type from a textbook, and NLTK and Grammophone files.
//!
//! A pasted text is made `tidy`, and goes through `lexer`, `punctuation` and the parser to its
//! `statements`. Only then, with the whole file in view, do `habits`, `style` and `meaning` decide
//! what each mark and word is. Where they could well be wrong, `doubts` says so.

mod doubts;
mod gluing;
mod groups;
mod habits;
mod lexer;
mod lines;
mod meaning;
mod punctuation;
mod reach;
mod spelling;
mod splice;
mod statements;
mod strays;
mod style;
#[cfg(test)]
mod tests;
mod tidy;
mod writer;

use std::path::PathBuf;
use std::sync::Arc;

pub use spelling::quoted_length;
pub use splice::{comments, splice};
pub use style::QUOTED_DIALECT;
pub use writer::{Quoting, write};

use super::{Highlight, Likeness, LoadedGrammar, Parsed, ReadRequest, Reader, ReaderInput, detect};
use crate::source::{Choices, Diagnostic, Gap, SourceFile, TextEdit};
use crate::text::Span;
use lines::Item;
use statements::Statements;
use tidy::Tidied;

pub const READER: Reader =
    Reader { name: "plain", extensions: &["cfg", "pcfg", "txt"], likeness, parse };

/// Of a text whose format is sought, this much is tidied.
const SAMPLE_BYTES: usize = 8 << 10;
const LINES_JUDGED: usize = 200;

fn likeness(text: &str) -> Likeness {
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let tidied = Tidied::of(sample).map(|tidied| tidied.text + &text[sample.len()..]);
    let text = tidied.as_deref().unwrap_or(text);
    let (mut arrows, mut others, mut directives) = (0, 0, 0);
    let lines = text
        .lines()
        .map(str::trim_start)
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '/', '|']));
    for line in lines.take(LINES_JUDGED) {
        let directive =
            line.split_whitespace().next().filter(|word| spelling::DIRECTIVES.contains(word));
        match (directive, lexer::head_of(line)) {
            (Some("%start" | "%token" | "%nonterminal"), _) if tidied.is_some() => directives += 1,
            (Some("%start" | "%token"), _) => directives += 1,
            (Some(_), _) => return Likeness::Certain,
            (None, Some(head)) if !line[head.len()..].trim_start().starts_with("::=") => {
                arrows += 1
            }
            _ => others += 1,
        }
    }
    match arrows {
        0 => Likeness::Possible,
        _ if arrows + directives == LINES_JUDGED && arrows > directives => Likeness::Certain,
        _ if arrows * 2 >= others => Likeness::Likely,
        _ => Likeness::Possible,
    }
}

fn parse(input: &ReaderInput<'_>) -> Parsed {
    let Some(tidied) = Tidied::of(input.text).filter(|_| !is_printed(input.text)) else {
        return parse_tidy(input);
    };
    let mut parsed = parse_tidy(&ReaderInput { text: &tidied.text, ..*input });
    tidied.restore(&mut parsed);
    parsed.diagnostics.extend(tidy::second_grammar(input.text));
    parsed
}

/// Whether gramlab could have printed `text`, whose odd names are then meant as they are.
fn is_printed(text: &str) -> bool {
    let mut parsed = Parsed::default();
    let statements = Statements::of(text, &mut parsed);
    !parsed.has_errors() && writer::could_have_written(text, &statements)
}

fn parse_tidy(input: &ReaderInput<'_>) -> Parsed {
    let mut parsed = Parsed::default();
    (parsed.source.defining_sign, parsed.conventions.has_directives) = (Some("->"), true);
    let mut statements = Statements::of(input.text, &mut parsed);
    meaning::build(input, &mut statements, &mut parsed);
    if let Some(name) = statements.lexer {
        borrow_lexer(input, name, &mut parsed);
    }
    parsed
}

/// Follows a `%lexer` line.
fn borrow_lexer(input: &ReaderInput<'_>, name: Item, parsed: &mut Parsed) {
    parsed.highlights.push((name.span, Highlight::Terminal));
    match lender(input.file, input.file.beside(&*spelling::content(input.text, name))) {
        Ok(lender) => {
            parsed.source.lexer = Some(Arc::clone(&lender.reading.source));
            parsed.conventions.lexicon = lender.lexicon;
        }
        Err(cause) => {
            let message = format!("sentences are read as token names, since {cause}");
            let mend = "name the grammar that this one was made from, or take this line out";
            let start = input.text[..name.span.start as usize].rfind('\n').map_or(0, |at| at + 1);
            let line = Span { start: start as u32, ..name.span };
            let warning = Diagnostic::warning(name.span, message).gap(Gap::MissingFile).mend(mend);
            parsed
                .diagnostics
                .push(warning.fix("take the line out", [TextEdit::replace(line, "")]));
        }
    }
}

/// The grammar whose lexer rules are borrowed. It is never read as plain, so this cannot loop.
fn lender(borrower: &SourceFile, path: PathBuf) -> Result<LoadedGrammar, String> {
    if path.exists() && !path.is_file() {
        return Err("that is not a file".to_owned());
    }
    let text =
        borrower.load_other(&path).map_err(|error| format!("that file cannot be read: {error}"))?;
    let file = SourceFile::opened(Some(path), text, borrower.revision.clone());
    let no_choices = Choices::default();
    let input = ReaderInput::of(&file, &no_choices);
    let read = |reader: &Reader| {
        let choices = Choices { format: Some(reader.name.to_owned()), ..Choices::default() };
        let (path, text, revision) = (file.path.clone(), file.text.clone(), file.revision.clone());
        let request = ReadRequest { path, revision, text, choices, ..ReadRequest::default() };
        request.read_among(Arc::clone(&borrower.drafts)).1
    };
    let mut readers = detect::candidates(&input).into_iter().filter(|&reader| *reader != READER);
    readers.find_map(read).ok_or_else(|| "that file has errors, or no lexer rules".to_owned())
}
