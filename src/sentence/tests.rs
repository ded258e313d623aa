//! The tester against brute force.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::*;
use crate::grammar::{Grammar, Symbol, SymbolKind};
use crate::limits::Budget;
use crate::testing::{language, random_grammar};

fn strings(max_length: usize) -> Vec<Vec<String>> {
    let mut all = vec![Vec::new()];
    let mut next = 0;
    while all[next].len() < max_length {
        all.extend(["a", "b", "c"].map(|word| [&all[next][..], &[word.to_owned()]].concat()));
        next += 1;
    }
    all
}

/// Applies the tree's rules to the leftmost nonterminal one by one, and returns the last form.
fn replay(grammar: &Grammar, tree: &Tree) -> String {
    let mut form: Vec<Symbol> = vec![grammar.start().into()];
    let mut shown = tree.derivation(grammar);
    assert_eq!(shown.next(), Some(grammar.show_symbols(&form)));
    for rule in tree.leftmost_rules().map(|id| grammar.rule(id)) {
        let at = form.iter().position(|symbol| !symbol.is_terminal()).unwrap();
        assert_eq!(form[at], rule.lhs.into());
        form.splice(at..=at, rule.rhs.iter().copied());
        assert_eq!(shown.next(), Some(grammar.show_symbols(&form)));
    }
    assert_eq!(shown.next(), None);
    grammar.show_symbols(&form)
}

/// The trees of each nonterminal and span, of one more level in each round. `None` if the count
/// for the whole never settles.
fn count_by_height(grammar: &Grammar, words: &[String]) -> Option<u64> {
    let size = words.len();
    let mut counts: FxHashMap<(Symbol, usize, usize), u64> = FxHashMap::default();
    let rounds = grammar.nonterminal_count() * (size + 1) + 1;
    let mut totals = Vec::new();
    for _ in 0..2 * rounds {
        let mut next = FxHashMap::default();
        for (rule, from) in grammar.rules().flat_map(|rule| (0..=size).map(move |at| (rule, at))) {
            let mut ways = vec![0u64; size + 1];
            ways[from] = 1;
            for &symbol in rule.rhs {
                let trees = |at: usize, to: usize| match symbol.kind() {
                    SymbolKind::Terminal(id) => {
                        u64::from(to == at + 1 && grammar.show(id) == words[at])
                    }
                    SymbolKind::Nonterminal(_) => {
                        counts.get(&(symbol, at, to)).copied().unwrap_or(0)
                    }
                };
                let up_to = |to| {
                    let products = (from..=to)
                        .filter(|&at| ways[at] > 0)
                        .map(|at| ways[at].saturating_mul(trees(at, to)));
                    products.fold(0, u64::saturating_add)
                };
                ways = (0..=size).map(up_to).collect();
            }
            for (to, &count) in ways.iter().enumerate().filter(|&(_, &count)| count > 0) {
                let sum: &mut u64 = next.entry((rule.lhs.into(), from, to)).or_default();
                *sum = sum.saturating_add(count);
            }
        }
        counts = next;
        totals.push(counts.get(&(grammar.start().into(), 0, size)).copied().unwrap_or(0));
    }
    Some(totals[rounds - 1]).filter(|&total| total < u64::MAX && total == totals[2 * rounds - 1])
}

#[test]
fn verdicts_trees_and_expectations_agree_with_enumeration() {
    let (budget, strings) = (Budget::unlimited(), strings(4));
    for seed in 0..400 {
        let grammar = random_grammar(seed);
        let (tester, language) = (Tester::new(&grammar), language(&grammar, 4));
        for words in &strings {
            let ids: Option<Vec<_>> = words.iter().map(|word| grammar.find_word(word)).collect();
            let accepted = ids.is_some_and(|ids| tester.accepts(&ids, &budget).unwrap());
            assert_eq!(accepted, language.contains(words), "seed {seed}: {words:?}");
            match tester.parse(&Sentence::of_words(words), &budget).unwrap() {
                Ok(parse) => {
                    assert!(accepted);
                    let text = if words.is_empty() { "ε".to_owned() } else { words.join(" ") };
                    assert_eq!(replay(&grammar, &parse.tree), text, "seed {seed}");
                    assert_eq!(parse.other.is_some(), parse.count.is_ambiguous());
                    if let Some(other) = &parse.other {
                        assert_eq!(replay(&grammar, other), text, "seed {seed}");
                        assert!(other.leftmost_rules().ne(parse.tree.leftmost_rules()));
                    }
                }
                Err(rejection) => {
                    assert!(!accepted);
                    let read = &words[..(rejection.span.start as usize).div_ceil(2)];
                    assert_eq!(rejection.could_end, language.contains(read));
                    let expected: BTreeSet<_> =
                        rejection.expected.iter().map(|&id| grammar.show(id)).collect();
                    let longer = language.iter().filter(|it| it.starts_with(read));
                    assert!(
                        longer
                            .filter_map(|it| it.get(read.len()))
                            .all(|it| expected.contains(&**it))
                    );
                    assert!(words.get(read.len()).is_none_or(|next| !expected.contains(&**next)));
                }
            }
        }
    }
}

#[test]
fn tree_counts_agree_with_brute_force() {
    let mut kinds = BTreeSet::new();
    for seed in 0..250 {
        let grammar = random_grammar(seed);
        let tester = Tester::new(&grammar);
        for words in language(&grammar, 4).iter().rev().take(2) {
            let parse = tester.parse(&Sentence::of_words(words), &Budget::unlimited());
            let count = count_by_height(&grammar, words);
            kinds.insert(count.map(|count| count.min(2)));
            let expected = count.map_or(TreeCount::Infinite, |it| TreeCount::Finite(it.into()));
            assert_eq!(parse.unwrap().unwrap().count, expected, "seed {seed}: {words:?}");
        }
    }
    assert_eq!(kinds.len(), 3);
}
