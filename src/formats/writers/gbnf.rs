//! GBNF. llama.cpp refuses left recursion, so none is written.

use super::formula::Formula;
use super::layout::{Signs, preface};
use super::literals::{self, escaped, string};
use super::names::{Namer, Spelling};
use super::printer::{Binding, Printer};
use super::rulebook::Rulebook;
use super::{Export, Unwritable};
use crate::formats::ebnf_family::declared::declaration;
use crate::formats::gbnf::ROOT;
use crate::formats::operators::Operators;
use crate::grammar::{Alphabet, Grammar};
use crate::passes::{LEFT_RECURSION, RuleLimit, Run};

const PRINTER: Printer = Printer {
    // A line break would end the rule, unless a bar comes before it.
    signs: Signs { or_below: " |\n    ", ..Signs::BNF },
    operators: &Operators::POSTFIX,
    count,
    word: |word| vec![string(word)],
    class: |set| literals::class(set, member),
};
const NOTHING: &str = r"[^\x00-\U0010FFFF]";

pub fn write(export: &Export<'_>) -> Result<String, Unwritable> {
    let (mut book, remark) = match with_loops(export.scannerless_rulebook()) {
        Some(book) => (book, None),
        None => {
            (after_pass(export)?, Some("Left recursion has been removed, as llama.cpp refuses it."))
        }
    };
    book.space_words();
    start_at_root(&mut book);
    for entry in book.entries.values_mut().filter(|entry| entry.body == Formula::NOTHING) {
        entry.body = Formula::name(NOTHING);
    }
    let declaration = declaration(book.alphabet, book.spacer());
    let remarks: Vec<_> = [declaration.as_str()].into_iter().chain(remark).collect();
    Ok(preface(export, ("#", ""), &remarks) + &book.print(&PRINTER))
}

/// `book` with loops for its left recursion, if it has only the direct kind.
fn with_loops(mut book: Rulebook) -> Option<Rulebook> {
    book.loop_left_recursion(false);
    book.fill_loops_and_tokens();
    book.left_recursion(false).is_empty().then_some(book)
}

fn after_pass(export: &Export<'_>) -> Result<Rulebook, Unwritable> {
    let grammar = &rewritten(export.grammar)?;
    let book = Export { grammar, written: None, ..*export }.scannerless_rulebook();
    match with_loops(book.clone()) {
        Some(book) => Ok(book),
        // The rules for tokens have some too.
        None => Ok(Rulebook::of_grammar(&rewritten(&book.lowered()?)?)),
    }
}

/// Also makes the names legal.
fn start_at_root(book: &mut Rulebook) {
    let has_root = book.start == ROOT && book.alphabet == Alphabet::Characters;
    let mut namer = Namer::default().reserving((!has_root).then_some(ROOT));
    book.rename(&mut namer, |name, _| Spelling::ascii('-').legal(name));
    if !has_root {
        let start = book.start.clone();
        let is_own = start.starts_with(super::spacing::SENTENCE) && !book.is_used(&start);
        let body = is_own.then(|| book.entries.shift_remove(&start)).flatten().map(|it| it.body);
        book.start_with(ROOT.to_owned(), body.unwrap_or(Formula::Name(start)));
    }
}

fn count(item: &str, min: u64, max: Option<u64>) -> (String, Binding) {
    let text = match max {
        None => format!("{item}{{{min},}}"),
        Some(max) if max == min => format!("{item}{{{min}}}"),
        Some(max) => format!("{item}{{{min},{max}}}"),
    };
    (text, Binding::Repeat)
}

/// llama.cpp has no `\-` or `\^`.
fn member(c: char) -> String {
    if matches!(c, '-' | '^' | '#') { format!("\\x{:02X}", c as u32) } else { escaped(c, "[]") }
}

fn rewritten(grammar: &Grammar) -> Result<Grammar, Unwritable> {
    let refusal = |cause: &str| {
        Unwritable(format!("GBNF cannot hold left recursion, and removing it failed: {cause}"))
    };
    let run = Run::of(grammar, &[LEFT_RECURSION], &RuleLimit::default())
        .map_err(|stopped| refusal(&stopped.to_string()))?;
    match &run.refused {
        Some(refused) => Err(refusal(&refused.cause.message)),
        None => Ok(run.output().clone()),
    }
}
