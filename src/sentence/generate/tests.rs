use std::collections::BTreeMap;

use super::*;
use crate::testing::{grammar, language, random_grammar};

fn texts(sentences: Vec<Vec<String>>) -> Vec<String> {
    sentences.iter().map(|words| words.concat()).collect()
}

fn shortest(text: &str, count: usize) -> Vec<String> {
    texts(shortest_first(&grammar(text), count, &Budget::unlimited()))
}

#[test]
fn lists_by_length_and_then_alphabetically() {
    assert_eq!(shortest("S -> b S | a S | ε", 5), ["", "a", "b", "aa", "ab"]);
    assert_eq!(shortest("S -> a S b | ε", 300)[299].len(), 598);
}

#[test]
fn a_finite_or_empty_language_ends_the_list() {
    assert_eq!(shortest("S -> A A | S\nA -> a | E\nE -> E E | ε", 9), ["", "a", "aa"]);
    assert_eq!(shortest("S -> a S", 9), [""; 0]);
}

#[test]
fn listing_agrees_with_brute_force() {
    for seed in 0..400 {
        let g = random_grammar(seed);
        let mut expected = Vec::from_iter(language(&g, 5));
        expected.sort_by_key(Vec::len);
        for count in [3, expected.len() + 1] {
            let mut listed = shortest_first(&g, count, &Budget::unlimited());
            listed.retain(|sentence| sentence.len() <= 5);
            assert_eq!(listed, expected[..count.min(expected.len())], "seed {seed}");
        }
    }
}

#[test]
fn random_sentences_are_real_and_exist_whenever_they_can() {
    for seed in 0..300 {
        let g = random_grammar(seed);
        let (all, length) = (language(&g, 4), seed as usize % 5);
        let drawn = Batch::random(&g, length, 2, seed, &Budget::unlimited()).sentences;
        assert_eq!(drawn.is_empty(), all.iter().all(|words| words.len() != length), "seed {seed}");
        assert!(drawn.iter().all(|words| words.len() == length && all.contains(words)));
    }
}

#[test]
fn random_sentences_of_an_unambiguous_grammar_are_equally_likely() {
    let g = grammar("S -> ( S ) S | ε");
    let mut tally = BTreeMap::new();
    for seed in 0..1000 {
        let drawn = Batch::random(&g, 6, 1, seed, &Budget::unlimited()).sentences;
        *tally.entry(drawn).or_insert(0) += 1;
    }
    assert_eq!(tally.len(), 5);
    assert!(tally.values().all(|count| (150..250).contains(count)), "{tally:?}");
}

#[test]
fn covering_sentences_are_real_and_need_every_rule() {
    let g = grammar("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | n | - F | x U\nU -> U");
    let sentences = covering(&g, &Budget::unlimited());
    assert!(sentences.len() <= 3);
    assert!("+*(n-".chars().all(|c| texts(sentences.clone()).concat().contains(c)));
    for seed in 0..200 {
        let g = random_grammar(seed);
        let (all, sentences) = (language(&g, 5), covering(&g, &Budget::unlimited()));
        assert!(sentences.iter().all(|words| words.len() > 5 || all.contains(words)), "{seed}");
        assert!(all.iter().flatten().all(|word| sentences.iter().any(|used| used.contains(word))));
    }
}

#[test]
fn a_sentence_past_the_limit_is_refused() {
    let doubling: String = (0..70).map(|n| format!("N{n} -> N{0} N{0}\n", n + 1)).collect();
    let g = grammar(&(doubling + "N70 -> a"));
    let budget = Budget::unlimited();
    assert_eq!(Batch::shortest(&g, 1, &budget).shortfall, Some(Shortfall::TooLong));
    assert_eq!(Batch::covering(&g, &budget).shortfall, Some(Shortfall::TooLong));
}
