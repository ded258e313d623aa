//! The tester against brute force.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, Id, Symbol, SymbolKind, TerminalId};
use crate::limits::Budget;
use crate::sentence::*;
use crate::testing::{grammar, language, random_grammar};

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

/// Whether the start symbol derives `words`, by a fixed point on the ends of each span.
fn derives(grammar: &Grammar, words: &[TerminalId]) -> bool {
    let mut ends = vec![vec![0u64; words.len() + 1]; grammar.nonterminal_count()];
    for from in (0..=words.len()).rev() {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for rule in grammar.rules() {
                let reached = rule.rhs.iter().fold(1u64 << from, |starts, symbol| {
                    let starts = (from..=words.len()).filter(|at| starts >> at & 1 == 1);
                    let after = |at| match symbol.kind() {
                        SymbolKind::Terminal(id) => {
                            u64::from(words.get(at) == Some(&id)) << (at + 1)
                        }
                        SymbolKind::Nonterminal(id) => ends[id.index()][at],
                    };
                    starts.fold(0, |all, at| all | after(at))
                });
                changed |= reached & !ends[rule.lhs.index()][from] != 0;
                ends[rule.lhs.index()][from] |= reached;
            }
        }
    }
    ends[grammar.start().index()][0] >> words.len() & 1 == 1
}

/// Short sentences never take a shortcut, so these grammars are mostly right-recursive, and their
/// sentences long.
#[test]
fn long_chains_agree_with_a_naive_recogniser() {
    let (budget, mut accepted) = (Budget::unlimited(), 0);
    for seed in 0..500 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let bodies = ["a", "a", "a", "a a", "b", "", "N a", "a b"];
        let tails = ["S", "A", "B", "S", "A", "B", "A N", "B b", "", ""];
        let mut text = "S -> A\nN -> ε\nA -> a\nB -> b\n".to_owned();
        for lhs in ["S", "A", "A", "B", "B", ["S", "N", "A"][rng.usize(..3)]] {
            text += &format!("{lhs} -> {} {}\n", bodies[rng.usize(..8)], tails[rng.usize(..10)]);
        }
        let grammar = grammar(&text);
        let tester = Tester::new(&grammar);
        for _ in 0..4 {
            let length = rng.usize(20..34);
            let word = |at| {
                if rng.usize(..20) == 0 || (at + 2 >= length && rng.bool()) { "b" } else { "a" }
            };
            let words: Vec<_> = (0..length).map(word).map(String::from).collect();
            let ids: Vec<_> = words.iter().flat_map(|word| grammar.find_word(word)).collect();
            let expected = derives(&grammar, &ids);
            assert_eq!(tester.accepts(&ids, &budget), Ok(expected), "{text}{words:?}");
            if expected && seed % 4 == 0 {
                let tree =
                    tester.parse(&Sentence::of_words(&words), &budget).unwrap().unwrap().tree;
                assert!(tree.preorder().filter_map(|node| tree.text(node)).eq(&words));
                accepted += 1;
            }
        }
    }
    assert!(accepted > 50);
}
