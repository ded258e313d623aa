//! Lark, for its Earley parser.

use super::formula::Formula;
use super::layout::{Signs, preface};
use super::literals::{self, escaped, string};
use super::names::{Namer, Spelling};
use super::printer::{Binding, Printer};
use super::rulebook::Rulebook;
use super::{Export, Unwritable};
use crate::formats::lark::START;
use crate::formats::operators::Operators;
use crate::grammar::Alphabet;
use crate::source::Role;

const PRINTER: Printer = Printer {
    signs: Signs { defines: ": ", empty: "", ..Signs::BNF },
    operators: &Operators::POSTFIX,
    count,
    word: |word| vec![string(word)],
    class: |set| format!("/{}/", literals::class(set, |c| escaped(c, "[]^-/&~|"))),
};
/// Lark multiplies out the groups and options of an alternative, into at most this many rules.
const MAX_MULTIPLIED: u64 = 256;

pub fn write(export: &Export<'_>) -> Result<String, Unwritable> {
    let mut book = export.rulebook();
    if book.has_nesting_tokens() {
        // A terminal is a regular expression, so the rules must do the lexer's work.
        book.spell_out_skipping();
        book.entries.values_mut().for_each(|entry| entry.role = Role::Rule);
    }
    split_products(&mut book);
    let has_start = book.start == START;
    let mut namer = Namer::default().reserving((!has_start).then_some(START));
    book.rename(&mut namer, |name, role| match Spelling::ascii('_').legal(name) {
        name if role.is_lexical() => name.to_uppercase(),
        name => name.to_lowercase(),
    });
    if !has_start {
        book.start_with(START.to_owned(), Formula::name(&book.start));
    }
    let ignored = match (export.tokens, book.alphabet) {
        (None, Alphabet::Words) => vec![r"/\s/".to_owned()],
        _ => book.skipped.clone(),
    };
    let mut out = preface(export, ("//", ""), &[]) + &book.print(&PRINTER);
    out.extend((!ignored.is_empty()).then_some('\n'));
    out.extend(ignored.iter().map(|it| format!("%ignore {it}\n")));
    Ok(out)
}

fn count(item: &str, min: u64, max: Option<u64>) -> (String, Binding) {
    match max {
        None => (format!("{item}~{min} {item}*"), Binding::Sequence),
        Some(max) if max == min => (format!("{item}~{min}"), Binding::Repeat),
        Some(max) => (format!("{item}~{min}..{max}"), Binding::Repeat),
    }
}

/// The rules that Lark makes of `formula`.
fn multiplied(formula: &Formula) -> u64 {
    let parts = formula.parts().iter().map(multiplied);
    match *formula {
        Formula::Choice(_) => parts.fold(0, u64::saturating_add),
        Formula::Repeat { min, max: None, .. } => 1 + u64::from(min != 1),
        Formula::Repeat { min, max: Some(max), .. } => {
            let copies = parts.sum::<u64>().saturating_pow(max.min(64) as u32);
            copies.saturating_mul(1 + max - min)
        }
        _ => parts.fold(1, u64::saturating_mul),
    }
}

fn split_products(book: &mut Rulebook) {
    book.split_off(|formula, role, helper| {
        let is_too_many = role == Role::Rule && multiplied(&formula) > MAX_MULTIPLIED;
        let mut single = |item| if multiplied(&item) > 1 { helper(item) } else { item };
        match formula {
            Formula::Sequence(items) if is_too_many => {
                Formula::sequence(items.into_iter().map(single))
            }
            Formula::Repeat { item, min, max } if is_too_many => single(*item).repeated(min, max),
            _ => formula,
        }
    });
}
