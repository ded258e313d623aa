//! Cuts the side of a rule into symbols.

use rustc_hash::FxHashMap;

use crate::source::{Expr, ExprKind};
use crate::text::{Span, is_space};
use crate::words::Lengths;

/// Bytes in one listed symbol.
const MAX_SYMBOL_BYTES: usize = 200;

/// Those that version 8 lists. Any other is one character, and a nonterminal if it is a capital.
#[derive(Default)]
pub struct ListedSymbols {
    is_nonterminal: FxHashMap<String, bool>,
    lengths: Lengths,
}

impl ListedSymbols {
    pub fn add(&mut self, symbol: String, is_nonterminal: bool) {
        if symbol.is_empty() {
            return;
        }
        if symbol.len() <= MAX_SYMBOL_BYTES {
            self.lengths.insert(symbol.len());
        }
        self.is_nonterminal.insert(symbol, is_nonterminal);
    }

    pub fn is_empty(&self) -> bool {
        self.is_nonterminal.is_empty()
    }

    pub fn has(&self, symbol: &str) -> bool {
        self.is_nonterminal.contains_key(symbol)
    }

    /// The symbols of `side`, each with `span`.
    pub fn of_side(&self, side: &str, span: Span) -> Vec<Expr> {
        let symbols = side.split(' ').flat_map(|part| self.cut(part)).filter_map(|symbol| {
            let is_nonterminal = match self.is_nonterminal.get(symbol) {
                Some(&is_nonterminal) => is_nonterminal,
                None if symbol.starts_with(is_space) => return None,
                None => symbol.starts_with(char::is_uppercase),
            };
            let kind = if is_nonterminal { ExprKind::Name } else { ExprKind::Word };
            Some(Expr::new(kind(symbol.to_owned()), span))
        });
        symbols.collect()
    }

    /// Cuts `text` into listed symbols and single characters as version 8 does: with the fewest
    /// unlisted characters, then the fewest symbols, then the shortest last symbol.
    fn cut<'s>(&self, text: &'s str) -> Vec<&'s str> {
        // For each offset, the cost of the best cut up to there, and where its last part begins.
        let mut best = vec![((usize::MAX, 0), 0); text.len() + 1];
        best[0].0 = (0, 0);
        for (at, c) in text.char_indices() {
            let ((unlisted, listed), _) = best[at];
            let known = self.lengths.beginnings(&text[at..]).filter(|it| self.has(it));
            let parts = known.map(|symbol| (symbol.len(), (unlisted, listed + 1)));
            for (length, cost) in parts.chain([(c.len_utf8(), (unlisted + 1, listed))]) {
                if cost <= best[at + length].0 {
                    best[at + length] = (cost, at);
                }
            }
        }
        let (mut parts, mut end) = (Vec::new(), text.len());
        while end > 0 {
            parts.push(&text[best[end].1..end]);
            end = best[end].1;
        }
        parts.reverse();
        parts
    }
}
