//! ABNF, with RFC 7405's strings that keep their case.

use super::formula::Formula;
use super::layout::{Signs, preface};
use super::names::{Namer, Spelling};
use super::printer::{Binding, Printer};
use super::{Export, Unwritable};
use crate::formats::abnf::core_names;
use crate::formats::ebnf_family::declared::declaration;
use crate::formats::operators::Operators;
use crate::grammar::{Alphabet, CharSet};

const PRINTER: Printer = Printer {
    signs: Signs { defines: " = ", or: " / ", or_below: "\n    / ", ..Signs::BNF },
    operators: &Operators::PREFIX,
    count,
    word: |word| vec![string(word)],
    class,
};

pub fn write(export: &Export<'_>) -> Result<String, Unwritable> {
    let mut book = export.scannerless_rulebook();
    book.space_words();
    let mut namer = Namer::ignoring_case().reserving(core_names());
    book.rename(&mut namer, |name, _| Spelling::ascii('-').legal(name));
    if book.alphabet == Alphabet::Characters {
        book.edit(|formula, _| with_caseless_strings(by_ranges(formula)));
    }
    let declaration = declaration(book.alphabet, book.spacer());
    Ok(preface(export, (";", ""), &[&declaration]) + &book.print(&PRINTER))
}

fn count(item: &str, min: u64, max: Option<u64>) -> (String, Binding) {
    let text = match (min, max) {
        (_, None) => format!("{min}*{item}"),
        (_, Some(max)) if max == min => format!("{min}{item}"),
        (0, Some(max)) => format!("*{max}{item}"),
        (_, Some(max)) => format!("{min}*{max}{item}"),
    };
    (text, Binding::Repeat)
}

fn string(text: &str) -> String {
    if text.contains(|c: char| c == '"' || !(c == ' ' || c.is_ascii_graphic())) {
        let codes: Vec<_> = text.chars().map(|c| format!("{:02X}", c as u32)).collect();
        return format!("%x{}", codes.join("."));
    }
    format!("{}\"{text}\"", if text.contains(char::is_alphabetic) { "%s" } else { "" })
}

/// The letter that `set` has in both cases, if it has nothing else.
fn caseless(set: &CharSet) -> Option<char> {
    let letter = set.chars().next().filter(char::is_ascii_uppercase)?.to_ascii_lowercase();
    (set.len() == 2 && set.contains(letter)).then_some(letter)
}

/// A run of letters in either case is what a plain string means.
fn with_caseless_strings(formula: Formula) -> Formula {
    let Formula::Sequence(items) = &formula else { return formula };
    let letter = |item: &Formula| caseless(&item.as_chars()?);
    let runs = items.chunk_by(|a, b| letter(a).is_some() && letter(b).is_some());
    Formula::sequence(runs.map(|run| match run {
        [only] => only.clone(),
        _ => Formula::Name(format!("\"{}\"", String::from_iter(run.iter().filter_map(letter)))),
    }))
}

/// A class as the choice that it is written as, which then needs no brackets of its own.
fn by_ranges(formula: Formula) -> Formula {
    match &formula {
        Formula::Chars(set) if caseless(set).is_none() => {
            Formula::choice(set.ranges().iter().map(|&range| Formula::Chars(CharSet::of([range]))))
        }
        _ => formula,
    }
}

fn class(set: &CharSet) -> String {
    let range = |&(low, high): &(u32, u32)| {
        if low == high { format!("%x{low:02X}") } else { format!("%x{low:02X}-{high:02X}") }
    };
    match (caseless(set), set.ranges()) {
        (Some(letter), _) => format!("\"{letter}\""),
        (_, [only]) => range(only),
        (_, ranges) => format!("({})", ranges.iter().map(range).collect::<Vec<_>>().join(" / ")),
    }
}
