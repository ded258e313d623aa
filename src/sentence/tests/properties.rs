//! The tester against brute force.

use std::collections::BTreeSet;

use super::naive::Naive;
use crate::grammar::{Grammar, Symbol};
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
            let count = Naive::of(&grammar, words).count();
            kinds.insert((count.is_ambiguous(), count == TreeCount::Infinite));
            assert_eq!(parse.unwrap().unwrap().count, count, "seed {seed}: {words:?}");
        }
    }
    assert_eq!(kinds.len(), 3);
}

/// Short sentences never take a shortcut, so these grammars are mostly right-recursive, and their
/// sentences long. Some endings put `a` after a chain, so that lookahead does not cut it short.
#[test]
fn long_chains_agree_with_brute_force() {
    let (budget, mut accepted) = (Budget::unlimited(), 0);
    let bodies = ["a", "a", "a", "a a", "b", "", "N a", "a b"];
    let tails = ["S", "A", "B", "S", "A", "B", "A N", "B b", "", "", "B A", "A a"];
    let tops = ["S", "S a", "S S", "T a | S b", "T B | S a b"];
    for seed in 0..700 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut text = format!("T -> S | {}\n", tops[rng.usize(..tops.len())]);
        text += "S -> A\nN -> ε\nA -> a\nB -> b\n";
        for lhs in ["S", "A", "A", "B", "B", ["S", "N", "A"][rng.usize(..3)]] {
            let (body, tail) = (bodies[rng.usize(..bodies.len())], tails[rng.usize(..tails.len())]);
            text += &format!("{lhs} -> {body} {tail}\n");
        }
        let grammar = grammar(&text);
        let tester = Tester::new(&grammar);
        for round in 0..3 {
            let length = rng.usize(20..34);
            let word = |at| {
                if rng.usize(..20) == 0 || (at + 2 >= length && rng.bool()) { "b" } else { "a" }
            };
            let words: Vec<_> = (0..length).map(word).map(String::from).collect();
            let (mut naive, sentence) = (Naive::of(&grammar, &words), Sentence::of_words(&words));
            let verdict = tester.test(&sentence, &budget).unwrap();
            assert_eq!(verdict.is_accepted(), naive.accepts(), "{text}{words:?}");
            if naive.accepts() && round == 0 {
                let Parse { tree, count, .. } = tester.parse(&sentence, &budget).unwrap().unwrap();
                assert!(tree.preorder().filter_map(|node| tree.text(node)).eq(&words));
                assert_eq!(count, naive.count(), "{text}{words:?}");
                accepted += 1;
            }
        }
    }
    assert!(accepted > 200);
}

/// A tester looks ahead only once it has read enough, which a large grammar puts off. Its many
/// terminals also make some share their bits.
#[test]
fn lookahead_changes_no_answer() {
    let (budget, strings) = (Budget::unlimited(), strings(4));
    let unused: String = (0..125).map(|at| format!("Unused -> t{at}\n")).collect();
    for seed in 0..40 {
        let small = random_grammar(seed);
        let rules = small.rules().map(|rule| small.show_rule(rule) + "\n");
        let mut lines = Vec::from_iter(rules);
        lines.insert(lines.len().min(1), unused.clone());
        let grammar = grammar(&lines.concat());
        let seasoned = Tester::new(&grammar);
        seasoned.test(&Sentence::of_words(&strings.concat()), &budget).unwrap();
        for words in strings.iter().step_by(4) {
            let sentence = Sentence::of_words(words);
            let answer = |tester: &Tester| {
                let parse = tester.parse(&sentence, &budget).unwrap().map_err(Box::new);
                parse.map(|it| (it.tree, it.other, it.count))
            };
            assert_eq!(answer(&seasoned), answer(&Tester::new(&grammar)), "{seed}: {words:?}");
        }
    }
}
