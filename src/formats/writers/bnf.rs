//! BNF, with quoted terminals. Nearly every token for a string or a comment has a class too large
//! to write out, so with the tokens such a class is written as in EBNF.

use super::bare::{
    BareRules, spelled, without_classes, without_small_classes, written_nonterminals,
};
use super::layout::{Signs, preface};
use super::literals::{self, escaped, w3c_code};
use super::names::{Namer, Spelling};
use super::{Export, Unwritable};
use crate::formats::ebnf_family::declared::declaration;
use crate::formats::ebnf_family::literals::tidied;
use crate::grammar::Terminal;
use crate::text::is_unprintable;

const NAMES: Spelling =
    Spelling { joiner: '-', allows: |c| !"<>|".contains(c) && !is_unprintable(c) };

pub fn write(export: &Export<'_>) -> Result<String, Unwritable> {
    let grammar = &match export.tokens {
        Some(_) => without_small_classes(&export.scannerless_rulebook().lowered()?),
        None => without_classes(export.grammar, "BNF")?,
    };
    let spelling = |terminal: &Terminal| match terminal {
        Terminal::Word(word) => Ok(string(word)),
        Terminal::Chars(set) => Ok(literals::class(set, w3c_code)),
    };
    let names = Namer::default().nonterminals(grammar, legal);
    let bare = BareRules {
        grammar,
        signs: Signs::BNF,
        names: names.values().iter().map(|name| format!("<{name}>")).collect(),
        terminals: spelled(grammar, spelling)?,
        run: Some(string),
    };
    // Angle brackets show that a name is a nonterminal, so one without rules needs none.
    let defined =
        written_nonterminals(grammar).filter(|&id| grammar.has_rules(id) || id == grammar.start());
    let preface = preface(export, (";", ""), &[&declaration(grammar.alphabet(), None)]);
    Ok(preface + &defined.map(|id| bare.rule(id)).collect::<String>())
}

fn legal(name: &str) -> String {
    let is_legal = name.chars().all(NAMES.allows) && name.contains(char::is_alphanumeric);
    tidied(&if is_legal { name.to_owned() } else { NAMES.legal(name) })
}

/// BNF's tools disagree about `\"`, so a quote goes inside the other kind, or else as its code.
fn string(text: &str) -> String {
    let quote = if text.contains('"') && !text.contains('\'') { '\'' } else { '"' };
    let spelled = |c| if c == quote { format!("\\x{:02X}", c as u32) } else { escaped(c, "") };
    format!("{quote}{}{quote}", text.chars().map(spelled).collect::<String>())
}
