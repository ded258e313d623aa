//! Which terminals can stand side by side in a sentence.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::analysis::Nullable;
use crate::grammar::{Grammar, Id, Symbol, SymbolKind, Terminal};
use crate::limits::{Halt, Meter};

/// For each of `words`, and last for the start of a sentence, those that can come next.
pub fn followers(
    grammar: &Grammar,
    words: &[&str],
    meter: &mut Meter,
) -> Result<Vec<FixedBitSet>, Halt> {
    let nullable = Nullable::of(grammar);
    // Terminals are numbered as in `words`, and nonterminals come after them.
    let numbers: FxHashMap<&str, usize> = words.iter().copied().zip(0..).collect();
    let number = |symbol: Symbol| match symbol.kind() {
        SymbolKind::Nonterminal(id) => words.len() + id.index(),
        SymbolKind::Terminal(id) => match grammar.terminal(id) {
            Terminal::Word(word) => numbers[&**word],
            Terminal::Chars(_) => unreachable!("every terminal is among the words"),
        },
    };
    let count = words.len() + grammar.nonterminal_count();
    meter.spend(count * words.len() / 8)?;
    let mut first = vec![FixedBitSet::with_capacity(words.len()); count];
    let mut next = first.clone();
    (0..words.len()).for_each(|word| first[word].insert(word));
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        let mut add = |set: &mut FixedBitSet, more: &FixedBitSet| {
            has_grown |= !more.is_subset(set);
            set.union_with(more);
        };
        for rule in grammar.rules().rev() {
            meter.spend((1 + rule.rhs.len()) * (10 + words.len() / 32))?;
            let lhs = number(rule.lhs.into());
            let (mut after, mut rest) =
                (next[lhs].clone(), FixedBitSet::with_capacity(words.len()));
            for &symbol in rule.rhs.iter().rev() {
                add(&mut next[number(symbol)], &after);
                if !symbol.nonterminal().is_some_and(|id| nullable.contains(id)) {
                    after.clear();
                    rest.clear();
                }
                after.union_with(&first[number(symbol)]);
                rest.union_with(&first[number(symbol)]);
            }
            add(&mut first[lhs], &rest);
        }
    }
    next.truncate(words.len());
    next.push(first.swap_remove(number(grammar.start().into())));
    Ok(next)
}
