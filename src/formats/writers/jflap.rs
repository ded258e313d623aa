//! JFLAP 7's XML, which version 8 also opens. Every symbol is one character.

use super::bare::{refused_word, spelled_words, without_classes, written_nonterminals};
use super::names::Spelling;
use super::{Export, Unwritable};
use crate::formats::jflap::EMPTY_MARKS;
use crate::grammar::{Grammar, IdVec, NonterminalId, SymbolKind};
use crate::text::{grouped, is_space, is_unprintable};

pub fn write(export: &Export<'_>) -> Result<String, Unwritable> {
    let grammar = &without_classes(export.grammar, "JFLAP")?;
    let terminals = spelled_words(grammar, character)?;
    let letters = letters(grammar)?;
    let mut out = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n\t<type>grammar</type>\n",
    );
    for id in written_nonterminals(grammar).filter(|&id| letters[id] != grammar.name(id)) {
        let name = Spelling::ascii('_').legal(grammar.name(id));
        out += &format!("\t<!--{} stands for {name}.-->\n", letters[id]);
    }
    let mut production = |id: NonterminalId, right: &str| {
        out += &format!(
            "\t<production>\n\t\t<left>{}</left>\n\t\t<right>{right}</right>\n\t</production>\n",
            letters[id]
        );
    };
    // The first rule gives the start symbol, so there must be one.
    if !grammar.has_rules(grammar.start()) {
        production(grammar.start(), &letters[grammar.start()]);
    }
    for rule in written_nonterminals(grammar).flat_map(|id| grammar.rules_of(id)) {
        let spellings = rule.rhs.iter().map(|symbol| match symbol.kind() {
            SymbolKind::Terminal(id) => terminals[id].as_str(),
            SymbolKind::Nonterminal(id) => &letters[id],
        });
        production(rule.lhs, &spellings.collect::<String>());
    }
    Ok(out + "</structure>\n")
}

fn character(word: &str) -> Result<String, Unwritable> {
    let reason = match word.parse::<char>() {
        Err(_) => "each of its symbols is one character",
        Ok(c) if c.is_uppercase() => "a capital letter is a nonterminal there",
        Ok(_) if EMPTY_MARKS.contains(&word) => "that is its sign for the empty string",
        Ok(c) if is_space(c) || is_unprintable(c) || matches!(c, '\u{fffe}' | '\u{ffff}') => {
            "its table could not show it"
        }
        Ok(_) => return Ok(word.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")),
    };
    Err(refused_word("JFLAP", word, reason))
}

/// Version 8 starts at `S`, so that is the start symbol. Each other nonterminal gets a capital too:
/// its name if it is one, or else its initial if that is free.
fn letters(grammar: &Grammar) -> Result<IdVec<NonterminalId, String>, Unwritable> {
    let mut free: Vec<char> = ('A'..='Z').collect();
    let mut order: Vec<_> = written_nonterminals(grammar).collect();
    if let Some(&first_without) = order.get(free.len()) {
        return Err(Unwritable(format!(
            "JFLAP has 26 letters for nonterminals, and this grammar has {}: none is left for {}",
            grouped(order.len()),
            grammar.show(first_without),
        )));
    }
    let is_own_letter = |c: char| c.is_ascii_uppercase() && c != 'S';
    order.sort_by_key(|&id| !grammar.name(id).parse().is_ok_and(is_own_letter));
    let mut letters = IdVec::filled(String::new(), grammar.nonterminal_count());
    letters[grammar.start()] = "S".into();
    free.retain(|&letter| letter != 'S');
    for id in order.into_iter().filter(|&id| id != grammar.start()) {
        let initial = grammar.name(id).to_ascii_uppercase().chars().find(char::is_ascii_uppercase);
        let place =
            free.iter().position(|&letter| Some(letter) == initial).unwrap_or(free.len() - 1);
        letters[id] = free.remove(place).into();
    }
    Ok(letters)
}
