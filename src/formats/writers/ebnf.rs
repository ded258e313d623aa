//! The W3C's EBNF.

use super::formula::Formula;
use super::layout::{Signs, preface};
use super::literals::{self, is_visible, w3c_code};
use super::names::{Namer, Spelling};
use super::printer::{Printer, written_out};
use super::{Export, Unwritable};
use crate::formats::ebnf_family::declared::declaration;
use crate::formats::operators::Operators;
use crate::grammar::CharSet;

const PRINTER: Printer = Printer {
    signs: Signs::BNF,
    operators: &Operators::POSTFIX,
    count: written_out,
    // Its parts touch, which tells the reader that they are one word.
    word: parts,
    class: |set| class(set, |_| true),
};
const NAMES: Spelling = Spelling { joiner: '_', allows: |c| c.is_alphanumeric() || c == '_' };

pub fn write(export: &Export<'_>) -> Result<String, Unwritable> {
    let mut book = export.scannerless_rulebook();
    book.split_counts();
    let mut namer = Namer::default();
    book.rename(&mut namer, |name, _| NAMES.legal(name));
    book.edit(|formula, _| match &formula {
        Formula::Chars(set) => Formula::Name(class(set, |name| namer.is_taken(name))),
        _ => formula,
    });
    Ok(preface(export, ("/*", " */"), &[&declaration(book.alphabet, None)]) + &book.print(&PRINTER))
}

/// `text` as strings and codes. There are no escapes, and no string holds both kinds of quote.
fn parts(text: &str) -> Vec<String> {
    // A backslash might be taken for an escape, and `!! ` for the SQL standard's prose.
    let needs_code =
        |c: char| (!is_visible(c) && c != ' ') || c == '\\' || (c == '!' && text.contains("!! "));
    let mut parts = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let room = |quote: char| rest.find(|c| c == quote || needs_code(c)).unwrap_or(rest.len());
        let (quote, length) =
            if room('"') >= room('\'') { ('"', room('"')) } else { ('\'', room('\'')) };
        parts.push(if length == 0 {
            w3c_code(first)
        } else {
            format!("{quote}{}{quote}", &rest[..length])
        });
        rest = &rest[length.max(first.len_utf8())..];
    }
    parts
}

fn class(set: &CharSet, is_rule: impl Fn(&str) -> bool) -> String {
    let written = |mut after_code: bool| {
        literals::class(set, |c| {
            // A digit after a code would be read as more of it.
            after_code = !(c.is_alphanumeric() || "_+*/.,;=<>%&@$!?~".contains(c))
                || (after_code && c.is_ascii_hexdigit());
            if after_code { w3c_code(c) } else { c.into() }
        })
    };
    let plain = written(false);
    // Beginning with a rule's name, it would look like an optional part.
    let first = plain[1..].split(|c: char| !(NAMES.allows)(c)).next().unwrap_or_default();
    if !first.is_empty() && is_rule(first) && !plain[1 + first.len()..].starts_with('-') {
        literals::class(set, w3c_code)
    } else {
        plain
    }
}
