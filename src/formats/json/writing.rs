//! Writes the JSON form.

use serde_json::{Value, json};

use super::VERSION;
use crate::grammar::{Grammar, Symbol, SymbolKind, Terminal};
use crate::text::is_unprintable;

/// `json` with the control characters that JSON allows raw, but a terminal obeys, as escapes.
pub fn safe_for_terminals(json: String) -> String {
    let is_unsafe = |c: char| c != '\n' && is_unprintable(c);
    if !json.contains(is_unsafe) {
        return json;
    }
    json.chars()
        .map(|c| if is_unsafe(c) { format!("\\u{:04x}", c as u32) } else { c.to_string() })
        .collect()
}

/// One symbol of a right side, as the JSON form has it.
pub fn symbol(grammar: &Grammar, symbol: Symbol) -> Value {
    match symbol.kind() {
        SymbolKind::Nonterminal(id) => json!({"n": grammar.name(id)}),
        SymbolKind::Terminal(id) => match grammar.terminal(id) {
            Terminal::Word(word) => json!({"t": word}),
            Terminal::Chars(set) => json!({"chars": set.ranges()}),
        },
    }
}

/// One rule to a line, so that version control shows rule changes.
pub fn write(grammar: &Grammar) -> String {
    let text = |value: Value| safe_for_terminals(value.to_string());
    let alphabet = grammar.alphabet().name();
    let start = text(grammar.name(grammar.start()).into());
    let mut out = format!(
        "{{\"version\": {VERSION}, \"start\": {start}, \"alphabet\": \"{alphabet}\", \"rules\": ["
    );
    let mut spellings = rustc_hash::FxHashMap::default();
    let mut separator = "\n";
    for lhs in grammar.listing_order() {
        let opening = format!("  {{\"lhs\": {}, \"rhs\": [", text(grammar.name(lhs).into()));
        for rule in grammar.rules_of(lhs) {
            out.extend([std::mem::replace(&mut separator, ",\n"), &opening]);
            for (at, &symbol) in rule.rhs.iter().enumerate() {
                out.push_str(if at > 0 { ", " } else { "" });
                let spell = || text(self::symbol(grammar, symbol));
                out.push_str(spellings.entry(symbol).or_insert_with(spell));
            }
            out.push_str("]}");
        }
    }
    out + "\n]}\n"
}
