//! Verdicts on known grammars.

mod properties;

use super::ambiguity::Certainty;
use super::*;
use crate::analysis::parsers::Class;
use crate::grammar::{Alphabet, CharSet, Grammar, GrammarBuilder, Symbol};
use crate::limits::{Budget, Meter};
use crate::sentence::Lexicon;
use crate::testing::grammar;

fn compared(first: &Grammar, second: &Grammar, steps: u64) -> Comparison {
    compare_within([first, second], steps, &mut Meter::unlimited(&Budget::unlimited()), &mut |_| {})
}

fn verdict(first: &str, second: &str) -> Verdict {
    compared(&grammar(first), &grammar(second), 100_000_000).verdict
}

#[track_caller]
fn proof(first: &str, second: &str) -> Proof {
    match verdict(first, second) {
        Verdict::Equal(proof) => proof,
        other => panic!("not proved: {other:?}"),
    }
}

fn different(sentence: &str, produced_by: Operand) -> Verdict {
    let sentence = sentence.split_whitespace().map(String::from).collect();
    Verdict::Different(Counterexample { sentence, produced_by, is_shortest: true })
}

#[test]
fn each_method_proves_its_kind_of_pair() {
    let method = |first, second| proof(first, second).method;
    assert_eq!(method("S -> a S", "S -> S b"), Method::BothEmpty);
    assert_eq!(method("S -> a S b | c\nA -> a", "S -> c | a S b"), Method::SameRules);
    assert_eq!(method("S -> a A | b\nA -> S c", "X -> b | a Y\nY -> X c"), Method::Renaming);
    assert_eq!(
        method("S -> a A d | e\nA -> b S | c", "S -> a b S d | a c d | e"),
        Method::Derivation
    );
    assert_eq!(method("S -> S , x | x", "S -> x , S | x"), Method::Automata);
    assert_eq!(method("S -> S S S | a", "S -> a a S | a"), Method::Counting);
    assert_eq!(method("S -> S S | ( S ) | ε", "S -> ( S ) S | ε"), Method::Induction);
    let sorted = "S -> T | X b a X\nT -> a T b | A | B\nA -> a A | a\nB -> b B | b";
    let [sorted, peeled] =
        [sorted, "S -> a S b | b X | X a"].map(|it| format!("{it}\nX -> a X | b X | ε"));
    assert_eq!(proof(&sorted, &peeled).method, Method::Balance);
}

#[test]
fn each_direction_has_a_shortest_sentence_or_a_proof_that_there_is_none() {
    let surpluses = |first, second| {
        let Verdict::Different(known) = verdict(first, second) else { panic!("{first}") };
        both_directions([&grammar(first), &grammar(second)], &known, &Budget::unlimited())
    };
    let found = |text: &str| Surplus::Found {
        sentence: text.split_whitespace().map(String::from).collect(),
        is_shortest: true,
    };
    assert_eq!(surpluses("S -> a S b | ε", "S -> a S b | a"), [found(""), found("a")]);
    assert_eq!(
        surpluses("S -> a S | b S | ε", "S -> a S | b S | a | b | c c c c c c"),
        [found(""), found("c c c c c c")]
    );
    for (larger, smaller, shortest) in [
        ("S -> S S | a S b | b S a | ε", "S -> a S b | b S a | ε", "a b b a"),
        ("S -> a S | S b | ε", "S -> a a S b | ε", "a"),
        ("S -> a S b S | ε", "S -> a T b | a b S\nT -> a T b | ε", ""),
    ] {
        assert_eq!(surpluses(larger, smaller), [found(shortest), Surplus::NoneExists]);
    }
}

#[test]
fn a_proof_keeps_to_the_changed_part() {
    let rest = "S -> ( L ) | [ S S ] | x\n";
    let proof = proof(&format!("{rest}L -> L , S | S"), &format!("{rest}L -> S , L | S"));
    assert_eq!((proof.method, &proof.changed[..]), (Method::Automata, &["L".to_owned()][..]));
}

#[test]
fn a_copy_of_a_recursive_part_is_matched_with_its_original() {
    let first = "S -> a S b S | c | S ? | c ?";
    let second = "S -> a T b T | c | T ? | c ?\nT -> a T b T | c | T ?";
    assert_eq!(proof(first, second).method, Method::Derivation);
}

#[test]
fn left_recursion_through_another_nonterminal_is_a_local_change() {
    let rest = "S -> ( A ) | [ S S ]\nA -> B | x S | y\n";
    let second = format!("{rest}B -> x S + A R | y + A R\nR -> + A R | ε");
    assert_eq!(proof(&format!("{rest}B -> A + A"), &second).method, Method::Automata);
}

#[test]
fn a_name_that_changed_its_meaning_is_not_taken_on_trust() {
    proof("S -> ( A S ) | x\nA -> a | b c", "S -> ( A S ) | ( a S ) | x\nA -> b c");
    assert_eq!(
        verdict("S -> A A A A\nA -> a a a | b b b", "S -> A A A A\nA -> a a a"),
        different("a a a a a a a a a b b b", Operand::First)
    );
}

#[test]
fn counterexamples_are_shortest_and_name_their_grammar() {
    assert_eq!(verdict("S -> a S b | a b", "S -> a S b | ε"), different("", Operand::Second));
    assert_eq!(verdict("S -> a S", "S -> a b"), different("a b", Operand::Second));
    let nested = verdict("S -> S S | ( S ) | ε", "S -> ( S ) | ( ) S | ε");
    assert_eq!(nested, different("( ( ) ) ( )", Operand::First));
}

#[test]
fn undecided_says_how_far_it_looked() {
    // The proof takes more steps than these.
    let first = grammar("S -> a S b S | b S a S | ε");
    let second = grammar("S -> a P b S | b N a S | ε\nP -> a P b P | ε\nN -> b N a N | ε");
    let comparison = compared(&first, &second, 100_000);
    assert_eq!(comparison.verdict, Verdict::Undecided);
    assert!(comparison.looked.checked_up_to >= Some(6));
    assert!(comparison.describe().contains("agree on every sentence up to length"));
}

#[test]
fn a_cancelled_comparison_claims_nothing() {
    let (g, budget) = (grammar("S -> a"), Budget::unlimited());
    budget.cancel();
    let comparison = compare(&g, &g, &budget, &mut |_| {});
    assert_eq!((comparison.verdict, comparison.looked.checked_up_to), (Verdict::Undecided, None));
}

/// A grammar of characters whose start symbol has a rule for each list of ranges.
fn of_ranges(rules: &[&[(char, char)]]) -> Grammar {
    let mut builder = GrammarBuilder::new(Alphabet::Characters);
    let start = builder.nonterminal("S");
    for ranges in rules {
        let set = |&(low, high): &_| builder.chars(&CharSet::range(low, high)).unwrap().into();
        let rhs: Vec<Symbol> = ranges.iter().map(set).collect();
        builder.add(start, &rhs, ());
    }
    builder.finish(start).0
}

#[test]
fn character_sets_are_split_into_shared_classes() {
    let all = of_ranges(&[&[('\0', char::MAX)]]);
    let against = |other: &[&[_]]| compared(&all, &of_ranges(other), u64::MAX).verdict;
    assert!(matches!(against(&[&[('\0', 'm')], &[('k', char::MAX)]]), Verdict::Equal(_)));
    assert_eq!(against(&[&[('\0', 'é')], &[('ë', char::MAX)]]), different("ê", Operand::First));
}

#[test]
fn words_are_spelled_out_against_characters() {
    let characters = of_ranges(&[&[('i', 'i'), ('f', 'f')]]);
    let comparison = compared(&grammar("S -> 'if'"), &characters, u64::MAX);
    assert!(matches!(comparison.verdict, Verdict::Equal(_)) && comparison.spelled_out);
    assert_eq!(verdict("S -> 'if'", "S -> 'i' 'f'"), different("if", Operand::First));
}

#[test]
fn a_difference_beyond_listing_is_found_by_aiming_and_then_shrunk() {
    let words: Vec<_> = (0..40).map(|n| format!("'w{n}'")).collect();
    let rest = format!("S -> W W W W E | S S\nW -> {}\n", words.join(" | "));
    let first = grammar(&format!("{rest}E -> '(' E ')' | '[' E ']' | W W"));
    let second = grammar(&format!("{rest}E -> '(' F ')' | '[' F ']' | W W\nF -> '(' F ')' | W W"));
    let Verdict::Different(found) = compared(&first, &second, 3_000_000).verdict else { panic!() };
    assert_eq!(
        (found.sentence.len(), found.produced_by, found.is_shortest),
        (10, Operand::First, false)
    );
}

fn ambiguity(grammar: &Grammar, steps: u64) -> AmbiguityReport {
    find_ambiguity(grammar, &Lexicon::Spelled, steps, &Budget::unlimited(), &mut |_| {})
}

#[test]
fn finds_a_shortest_ambiguous_sentence_with_two_trees() {
    for (text, expected) in [
        ("E -> E + E | n", "n + n + n"),
        ("S -> i S | i S e S | x", "i i x e x"),
        ("S -> A A b\nA -> a | ε", "a b"),
        ("S -> S S | ε", ""),
        ("S -> a | B a c\nB -> A | ε\nA -> ε", "a c"),
    ] {
        let finding = ambiguity(&grammar(text), u64::MAX).finding;
        let Ambiguity::Ambiguous { sentence, parse, is_shortest } = finding else {
            panic!("{text}")
        };
        assert_eq!((sentence.join(" ").as_str(), is_shortest), (expected, true));
        assert!(parse.other.is_some_and(|other| other != parse.tree));
    }
    let overlapping = ambiguity(&of_ranges(&[&[('a', 'm')], &[('m', 'z')]]), u64::MAX).finding;
    assert!(matches!(overlapping, Ambiguity::Ambiguous { sentence, .. } if sentence == ["m"]));
}

#[test]
fn says_unambiguous_only_with_a_proof() {
    let certainty = |text| match ambiguity(&grammar(text), 1_000_000).finding {
        Ambiguity::Unambiguous(certainty) => Some(certainty),
        Ambiguity::Undecided => None,
        found => panic!("{found:?}"),
    };
    assert_eq!(certainty("S -> S"), Some(Certainty::NoSentence));
    assert_eq!(certainty("S -> A a b | B a c\nA -> x\nB -> x"), Some(Certainty::Listed));
    assert_eq!(certainty("E -> E + n | n"), Some(Certainty::Parser(Class::Lalr1)));
    assert_eq!(
        certainty("S -> A b | B c\nA -> A a | ε\nB -> B a | ε"),
        Some(Certainty::MirroredParser(Class::Lalr1))
    );
    assert_eq!(certainty("S -> a S a | b S b | a | b | ε"), Some(Certainty::PlainChoices));
    assert_eq!(certainty("S -> P c P\nP -> a P a | b P b | ε"), None);
}
