//! Symbols and rules as short text for people, safe to put on a terminal.

use std::borrow::Cow;

use super::{Grammar, Rule, Symbol, SymbolKind, Terminal};
use crate::text::{printable, quoted};

impl Grammar {
    /// A terminal is quoted only where it could be taken for something else.
    pub fn show(&self, symbol: impl Into<Symbol>) -> Cow<'_, str> {
        match symbol.into().kind() {
            SymbolKind::Nonterminal(id) => match printable(self.name(id)) {
                name if name.contains(' ') => format!("<{name}>").into(),
                name => name,
            },
            SymbolKind::Terminal(id) => match self.terminal(id) {
                Terminal::Chars(set) => set.to_string().into(),
                Terminal::Word(word) if self.could_mislead(word) => quoted(word).into(),
                Terminal::Word(word) => Cow::Borrowed(word),
            },
        }
    }

    fn could_mislead(&self, word: &str) -> bool {
        matches!(word, "|" | "ε" | "->" | "=>")
            || word.contains(|c: char| c.is_whitespace() || crate::text::is_unprintable(c))
            || word.starts_with(['\'', '"'])
            || (word.len() > 1 && word.starts_with('['))
            || self.find_nonterminal(word).is_some()
    }

    /// Symbols with spaces between them, or `ε`.
    pub fn show_symbols(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return "ε".to_owned();
        }
        symbols.iter().map(|&symbol| self.show(symbol)).collect::<Vec<_>>().join(" ")
    }

    pub fn show_rule(&self, rule: Rule<'_>) -> String {
        format!("{} -> {}", self.show(rule.lhs), self.show_symbols(rule.rhs))
    }
}
