//! The tester on chosen examples.

mod cutting;
mod naive;
mod properties;

use std::time::Duration;

use super::earley::{self, Chart, Items, Trail};
use super::*;
use crate::grammar::Grammar;
use crate::limits::{Budget, Halt, Meter};
use crate::testing::grammar;

fn parse_with(grammar: &Grammar, lexicon: &Lexicon, text: &str) -> Result<Parse, String> {
    let budget = Budget::unlimited();
    let sentence = Cutter::new(lexicon, &[grammar]).cut(text, &budget).unwrap();
    Tester::new(grammar).parse(&sentence, &budget).unwrap().map_err(|it| it.describe(grammar))
}

fn parse(grammar: &Grammar, text: &str) -> Result<Parse, String> {
    parse_with(grammar, &Lexicon::Spelled, text)
}

const EXPRESSIONS: &str = "E -> E + T | T\nT -> ( E ) | id | ε";

#[test]
fn the_traps_are_judged_rightly() {
    let traps: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../../../tests/cases/traps.json")).unwrap();
    for trap in &traps {
        let grammar = grammar(trap["grammar"].as_str().unwrap());
        for (list, accepted) in [("accept", true), ("reject", false)] {
            for text in trap[list].as_array().unwrap() {
                assert_eq!(
                    parse(&grammar, text.as_str().unwrap()).is_ok(),
                    accepted,
                    "{trap}: {text}"
                );
            }
        }
    }
}

#[test]
fn a_rejection_says_where_and_what_could_have_come() {
    let g = grammar("S -> let id = E | let D\nE -> id | E + id\nD -> dead D");
    for (text, expected) in [
        ("", "the sentence cannot be empty; expected 'let'"),
        ("let", "the sentence ends too soon, after 'let'; expected 'id'"),
        ("let dead", "unexpected 'dead' after 'let'; expected 'id'"),
        ("let id=id id", "unexpected 'id' after 'id'; expected '+' or the end"),
        ("lte id", "unknown word 'lte' (did you mean 'let'?); at the start, expected 'let'"),
        ("id foo", "unexpected 'id' at the start; expected 'let'; later, unknown word 'foo'"),
        ("let \x1b", "unknown word '\\u{1b}'; after 'let', expected 'id'"),
    ] {
        assert_eq!(parse(&g, text).unwrap_err(), expected);
    }
    assert!(parse(&grammar("S -> a S"), "a").unwrap_err().starts_with("the language is empty"));
}

/// Fails unless the verdict on `text`, and again its tree, take few steps for each character.
#[track_caller]
fn check_linear(rules: &str, text: &str) {
    let (g, budget) = (grammar(rules), Budget::unlimited());
    let sentence = Sentence::of_words(&Vec::from_iter(text.chars().map(String::from)));
    let meter = || Meter::new(&budget, 500 * text.len() as u64, "steps");
    let (mut chart, mut trail) = (Chart::new(Items::of(&g).into()), Trail::default());
    assert_eq!(earley::read(&mut chart, &sentence, Some(&mut trail), &mut meter()), Ok(None));
    let tree = earley::parse(&mut chart, &sentence.text, &trail, meter()).unwrap().tree;
    assert_eq!(String::from_iter(tree.preorder().filter_map(|node| tree.text(node))), text);
}

#[test]
fn right_recursion_is_linear() {
    let chain = (0..9_000).map(|at| format!("N{at} -> a N{} | ε\n", at + 1));
    for rules in [
        "S -> a S | ε",
        "S -> a T N\nT -> S | ε\nN -> ε",
        "S -> A | B b\nA -> a A | a\nB -> a a B | a",
        "S -> A | B\nA -> a a a A | ε\nB -> a a B | ε",
        &(chain.collect::<String>() + "N9000 -> a"),
    ] {
        let start = rules.split(' ').next().unwrap();
        check_linear(rules, &"a".repeat(6_000));
        // Here the recursion may end before any `a`, so lookahead is of no help.
        check_linear(&format!("Top -> {start} a\n{rules}"), &"a".repeat(6_001));
    }
}

#[test]
fn a_tree_is_linear_beside_a_right_recursion_that_it_does_not_use() {
    let unused = "\nS -> R a y | R b y\nR -> a R | b R | a | b";
    let blocks = format!("{}b", "a".repeat(29)).repeat(200);
    for (rules, text) in [
        ("S -> L x\nL -> L a | a", "a".repeat(6_000)),
        ("S -> P x\nP -> a P b | ε", "a".repeat(3_000) + &"b".repeat(3_000)),
        ("S -> L x\nL -> L B | B\nB -> a B | b", blocks),
        ("S -> L x | L R a y\nL -> L a | a", "a".repeat(6_000)),
    ] {
        check_linear(&format!("{rules}{unused}"), &(text + "x"));
    }
}

#[test]
fn a_tree_is_linear_where_one_place_takes_many_shortcuts() {
    check_linear(
        "S -> a T | x\nT -> b U\nU -> a V\nV -> b S | b S c",
        &("abab".repeat(1_500) + "x"),
    );
}

#[test]
fn a_deep_tree_is_built_shown_and_dropped_without_recursion() {
    let g = grammar("S -> a S | ε");
    let tree = parse(&g, &"a".repeat(20_000)).unwrap().tree;
    assert_eq!(tree.leftmost_rules().count(), 20_001);
    assert_eq!(tree.derivation(&g).nth(1_000).unwrap(), format!("… {}S", "a ".repeat(13)));
    assert_eq!(tree.draw(&g, 80, 4), ["S", "├ a", "└ S", "… 39,998 nodes left out"]);
}

#[test]
fn counts_are_exact_or_infinite() {
    let sums = grammar("E -> E + E | n");
    let count = |g, text: &str| parse(g, text).unwrap().count;
    assert_eq!(count(&sums, &["n"; 9].join("+")).to_string(), "1,430 trees");
    let catalan_40 = "2622127042276492108820".parse().unwrap();
    assert_eq!(count(&sums, &["n"; 41].join("+")), TreeCount::Finite(catalan_40));
    assert_eq!(
        TreeCount::Finite("2622127042276492108820".parse().unwrap()).to_string(),
        "over 10^21 trees"
    );
    assert_eq!(count(&grammar("S -> S S | a | ε"), "a"), TreeCount::Infinite);
}

#[test]
fn a_tree_too_large_is_refused_but_its_sentence_is_judged() {
    let rules = (0..60).map(|at| format!("A{at} -> A{0} A{0}\n", at + 1));
    let g = grammar(&(rules.collect::<String>() + "A60 -> ε"));
    let (tester, empty) = (Tester::new(&g), Sentence::of_words(&[]));
    assert_eq!(tester.test(&empty, &Budget::unlimited()), Ok(Acceptance::Accepted));
    let Err(Halt::Limit(limit)) = tester.parse(&empty, &Budget::unlimited()) else { panic!() };
    assert!(limit.contains("nodes in a tree"));
}

#[test]
fn a_tester_that_was_stopped_still_answers_rightly() {
    let g = grammar("S -> S S | a");
    let (tester, a) = (Tester::new(&g), g.find_word("a").unwrap());
    let brief = Budget::unlimited().at_most(Duration::from_millis(5));
    assert_eq!(tester.accepts(&[a; 20_000], &brief), Err(Halt::Stopped));
    assert_eq!(tester.accepts(&[a; 5], &Budget::unlimited()), Ok(true));
    assert_eq!(tester.accepts(&[], &Budget::unlimited()), Ok(false));
}

#[test]
fn a_tree_is_drawn_from_the_top_if_it_fits_and_else_outlined() {
    let g = grammar(EXPRESSIONS);
    let tree = parse(&g, "id+").unwrap().tree;
    let drawn = ["    E", "┌───┼──┐", "E   +  T", "│      │", "T      ε", "│", "id"];
    assert_eq!(tree.draw(&g, 8, 7), drawn);
    assert_eq!(tree.draw(&g, 20, 6), ["E", "├ E → T → id", "├ +", "└ T → ε"]);
    for (width, height) in (0..12).flat_map(|width| (0..9).map(move |height| (width, height))) {
        let lines = tree.draw(&g, width, height);
        assert!(lines.len() <= height && lines.iter().all(|line| line.chars().count() <= width));
    }
}
