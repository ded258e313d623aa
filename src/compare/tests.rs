//! Verdicts on known pairs, and attacks on each method with random pairs and near misses.

use fastrand::Rng;

use super::ambiguity::{Certainty, find_within};
use super::decide::compare_within;
use super::exhaustive::Outcome;
use super::letters::{over_letters, words};
use super::matching::Matching;
use super::proofs::{Induction, Matched, automata, copies, counting};
use super::*;
use crate::analysis::parsers::Class;
use crate::grammar::{Alphabet, CharSet, Grammar, GrammarBuilder, NonterminalId, Symbol};
use crate::limits::Budget;
use crate::passes::{Allowance, Run, SIMPLIFY};
use crate::sentence::generate::Effort;
use crate::sentence::{Sentence, Tester};
use crate::testing::{grammar, language, random_grammar};

/// Brute force goes to this length.
const LENGTH: usize = 6;

/// The seeds of a property test. `GRAMLAB_SEEDS=100` makes each a hundred times as long.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("GRAMLAB_SEEDS").map_or(1, |times| times.parse().unwrap())
}

fn compared(first: &Grammar, second: &Grammar, steps: u64) -> Comparison {
    compare_within([first, second], steps, &Budget::unlimited(), &mut |_| {})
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

fn different(sentence: &str, produced_by: Side) -> Verdict {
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
}

#[test]
fn a_proof_keeps_to_the_changed_part() {
    let rest = "S -> ( L ) | [ S S ] | x\n";
    let proof = proof(&format!("{rest}L -> L , S | S"), &format!("{rest}L -> S , L | S"));
    assert_eq!((proof.method, &proof.changed[..]), (Method::Automata, &["L".to_owned()][..]));
}

#[test]
fn a_name_that_changed_its_meaning_is_not_taken_on_trust() {
    proof("S -> ( A S ) | x\nA -> a | b c", "S -> ( A S ) | ( a S ) | x\nA -> b c");
    assert_eq!(
        verdict("S -> A A A A\nA -> a a a | b b b", "S -> A A A A\nA -> a a a"),
        different("a a a a a a a a a b b b", Side::First)
    );
}

#[test]
fn counterexamples_are_shortest_and_name_their_side() {
    assert_eq!(verdict("S -> a S b | a b", "S -> a S b | ε"), different("", Side::Second));
    assert_eq!(verdict("S -> a S", "S -> a b"), different("a b", Side::Second));
    let nested = verdict("S -> S S | ( S ) | ε", "S -> ( S ) | ( ) S | ε");
    assert_eq!(nested, different("( ( ) ) ( )", Side::First));
}

#[test]
fn undecided_says_how_far_it_looked() {
    // The proof takes more steps than these.
    let first = grammar("S -> a S b S | b S a S | ε");
    let second = grammar("S -> a P b S | b N a S | ε\nP -> a P b P | ε\nN -> b N a N | ε");
    let comparison = compared(&first, &second, 100_000);
    assert_eq!(comparison.verdict, Verdict::Undecided);
    assert!(comparison.checked_up_to >= Some(6));
    assert!(comparison.describe().contains("agree on every sentence up to length"));
}

#[test]
fn a_cancelled_comparison_claims_nothing() {
    let (g, budget) = (grammar("S -> a"), Budget::unlimited());
    budget.cancel();
    let comparison = compare(&g, &g, &budget, &mut |_| {});
    assert_eq!((comparison.verdict, comparison.checked_up_to), (Verdict::Undecided, None));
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
    assert_eq!(against(&[&[('\0', 'é')], &[('ë', char::MAX)]]), different("ê", Side::First));
}

#[test]
fn words_are_spelled_out_against_characters() {
    let characters = of_ranges(&[&[('i', 'i'), ('f', 'f')]]);
    let comparison = compared(&grammar("S -> 'if'"), &characters, u64::MAX);
    assert!(matches!(comparison.verdict, Verdict::Equal(_)) && comparison.spelled_out);
    assert_eq!(verdict("S -> 'if'", "S -> 'i' 'f'"), different("if", Side::First));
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
        (10, Side::First, false)
    );
}

type Rules = Vec<(NonterminalId, Vec<Symbol>)>;

/// `base` after a few edits that keep its language and, half of the time, one that may not.
fn edited(base: &Grammar, rng: &mut Rng) -> Grammar {
    let mut builder = GrammarBuilder::extending(base);
    let mut rules: Rules = base.rules().map(|rule| (rule.lhs, rule.rhs.to_vec())).collect();
    let mut kinds: Vec<u8> = (0..rng.usize(1..4)).map(|_| rng.u8(..5)).collect();
    kinds.extend(rng.bool().then(|| rng.u8(5..9)));
    for kind in kinds {
        let Some(index) = rng.choice(0..rules.len()) else { break };
        let (lhs, rhs) = rules[index].clone();
        let Some(at) = rng.choice(0..rhs.len()) else { continue };
        let with = |part: &[Symbol]| (lhs, [&rhs[..at], part, &rhs[at + 1..]].concat());
        let inner = rules.iter().filter(|rule| Some(rule.0) == rhs[at].nonterminal());
        let unfolded: Rules = inner.map(|rule| with(&rule.1)).collect();
        let fresh = builder.primed(lhs);
        match kind {
            0 if !unfolded.is_empty() => _ = rules.splice(index..=index, unfolded),
            1 => rules.extend(unfolded.into_iter().take(1)),
            2 => {
                rules[index].1.splice(at.., [fresh.into()]);
                rules.push((fresh, rhs[at..].to_vec()));
            }
            3 => {
                for rule in rules.iter_mut().filter(|rule| rule.0 == lhs) {
                    if rule.1.first() == Some(&lhs.into()) {
                        *rule = (fresh, rule.1[1..].to_vec());
                    }
                    rule.1.push(fresh.into());
                }
                rules.push((fresh, Vec::new()));
            }
            4 if !unfolded.is_empty() => {
                let copied = rules.iter().filter(|rule| Some(rule.0) == rhs[at].nonterminal());
                rules.extend(Rules::from_iter(copied.map(|rule| (fresh, rule.1.clone()))));
                rules[index] = with(&[fresh.into()]);
            }
            5 => _ = rules.remove(index),
            6 => rules[index] = with(&[]),
            7 => rules[index].1.rotate_left(at),
            8 => rules[index] = with(&[rhs[rng.usize(..rhs.len())], rhs[at]]),
            _ => {}
        }
    }
    rules.iter().for_each(|(lhs, rhs)| builder.add(*lhs, rhs, ()));
    builder.finish(base.start()).0
}

fn known_pairs() -> Vec<[Grammar; 2]> {
    let text = include_str!("../../tests/cases/textbook-pairs.json");
    let pairs: Vec<serde_json::Value> = serde_json::from_str(text).unwrap();
    let read = |pair: &serde_json::Value| {
        ["first", "second"].map(|it| grammar(pair[it].as_str().unwrap()))
    };
    pairs.iter().map(read).filter(|pair| pair[0].terminal_count() <= 4).collect()
}

/// Mostly near misses and true edits, of random and of textbook grammars.
fn random_pairs(count: u64) -> impl Iterator<Item = (u64, [Grammar; 2])> {
    let known = known_pairs();
    seeds(count).map(move |seed| {
        let mut rng = Rng::with_seed(seed);
        let base = random_grammar(seed);
        let [first, second] = match seed % 8 {
            0 => [base, random_grammar(!seed)],
            1 => {
                let run = Run::of(&base, SIMPLIFY, &Allowance::default()).unwrap();
                [base, run.output().clone()]
            }
            2..5 => [base.clone(), base],
            _ => known[rng.usize(..known.len())].clone(),
        };
        (seed, [first, edited(&second, &mut rng)])
    })
}

fn accepts(grammar: &Grammar, sentence: &[String]) -> bool {
    match sentence.len() <= LENGTH {
        true => language(grammar, sentence.len()).contains(sentence),
        false => {
            let cut = Sentence::of_words(sentence);
            Tester::new(grammar).test(&cut, &Budget::unlimited()).unwrap().is_accepted()
        }
    }
}

#[test]
fn verdicts_agree_with_brute_force() {
    let mut tally = [0; 3];
    for (seed, pair) in random_pairs(200) {
        let languages = pair.each_ref().map(|grammar| language(grammar, LENGTH));
        let shortest = languages[0].symmetric_difference(&languages[1]).map(Vec::len).min();
        let comparison = compared(&pair[0], &pair[1], 1_000_000);
        assert!(shortest.is_none() || comparison.checked_up_to < shortest, "seed {seed}");
        match comparison.verdict {
            Verdict::Equal(_) => {
                assert_eq!(shortest, None, "seed {seed}");
                tally[0] += 1;
            }
            Verdict::Different(Counterexample { sentence, produced_by, is_shortest }) => {
                assert!(accepts(&pair[produced_by], &sentence), "seed {seed}");
                assert!(!accepts(&pair[produced_by.other()], &sentence), "seed {seed}");
                assert!(
                    !is_shortest || shortest.is_none_or(|it| it == sentence.len()),
                    "seed {seed}"
                );
                tally[1] += 1;
            }
            Verdict::Undecided => tally[2] += 1,
        }
    }
    assert!(tally[0] > 4 * tally[2] && tally[1] > 4 * tally[2], "{tally:?}");
}

/// In a comparison, listing refutes most near misses before any proof is tried. Here each method
/// faces them alone.
#[test]
fn no_method_alone_proves_a_near_miss() {
    let budget = Budget::unlimited();
    let effort = &mut Effort::unlimited(&budget);
    let mut proofs = [0; 5];
    for (seed, pair) in random_pairs(250) {
        let sides = over_letters(pair.each_ref(), effort).unwrap();
        let matching = Matching::of(sides.each_ref(), effort).unwrap();
        let equal_if = |is_proved| if is_proved { Outcome::Equal } else { Outcome::Unknown };
        let [firsts, seconds] = sides.each_ref().map(Grammar::nonterminals);
        let mut claims = firsts.flat_map(|a| seconds.clone().map(move |b| [a, b])).collect();
        let outcomes = [
            effort.turn(200_000, |it| copies::prove(&sides, &mut claims, it).map(equal_if)),
            effort.turn(200_000, |it| automata::decide(&sides, it)),
            effort.turn(200_000, |it| counting::decide(&sides, it)),
            effort.turn(300_000, |it| Induction::new(&sides).run(it).map(equal_if)),
            effort.turn(200_000, |it| {
                Ok(equal_if(Matched::new(&sides, matching).prove(50_000, it)?.is_some()))
            }),
        ];
        let outcomes = outcomes.map(Result::unwrap);
        let mut may_be_equal = language(&pair[0], LENGTH) == language(&pair[1], LENGTH);
        may_be_equal &=
            !matches!(compared(&pair[0], &pair[1], 300_000).verdict, Verdict::Different(_));
        for (method, outcome) in outcomes.into_iter().enumerate() {
            match outcome {
                Some(Outcome::Equal) => {
                    assert!(may_be_equal, "seed {seed}, method {method}");
                    proofs[method] += 1;
                }
                Some(Outcome::Different(side, letters)) => {
                    let sentence = words(&sides[0], &letters);
                    let verdicts = [side, side.other()].map(|it| accepts(&pair[it], &sentence));
                    assert_eq!(verdicts, [true, false], "seed {seed}, method {method}");
                }
                Some(Outcome::Unknown) | None => {}
            }
        }
    }
    assert!(proofs.iter().all(|&count| count > 30), "{proofs:?}");
}

/// Samples guide induction, so it is attacked with differences too deep for any sample to show.
#[test]
fn induction_is_not_fooled_where_its_samples_are() {
    let budget = Budget::unlimited();
    let effort = &mut Effort::unlimited(&budget);
    let levels = |rule: &str, last: &str| {
        let level =
            |n: usize| rule.replace('X', &format!("N{n}")).replace('Y', &format!("N{}", n + 1));
        (0..14).map(|n| level(n) + "\n").collect::<String>() + "N14 -> " + last
    };
    for (first, second) in [
        ("S -> S S | ( S ) | ε", levels("X -> ( Y ) X | ε", "ε")),
        ("S -> a S b | c", levels("X -> a Y b | c", "a N14 b | d")),
        ("S -> S + S | ( S ) | n", levels("X -> X + X | ( Y ) | n", "n")),
        ("S -> S S | S | a | ε", levels("X -> a Y | ε", "ε")),
    ] {
        let sides = over_letters([&grammar(first), &grammar(&second)], effort).unwrap();
        let is_proved = effort.turn(3_000_000, |it| Induction::new(&sides).run(it)).unwrap();
        assert_ne!(is_proved, Some(true), "{first}");
    }
}

fn ambiguity(grammar: &Grammar, steps: u64) -> AmbiguityReport {
    find_within(grammar, steps, &Budget::unlimited(), &mut |_| {})
}

#[test]
fn finds_a_shortest_ambiguous_sentence_with_two_trees() {
    for (text, expected) in [
        ("E -> E + E | n", "n + n + n"),
        ("S -> i S | i S e S | x", "i i x e x"),
        ("S -> A A b\nA -> a | ε", "a b"),
        ("S -> S S | ε", ""),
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

#[test]
fn ambiguity_agrees_with_the_testers_counts() {
    let budget = Budget::unlimited();
    for (seed, [_, g]) in random_pairs(200) {
        let tester = Tester::new(&g);
        let has_two = |words: &&Vec<String>| {
            tester.parse(&Sentence::of_words(words), &budget).unwrap().unwrap().count.is_ambiguous()
        };
        let shortest = language(&g, 5).iter().filter(has_two).map(Vec::len).min();
        let effort = &mut Effort::unlimited(&budget);
        let [lettered] = over_letters([&g], effort).unwrap();
        let is_plain = super::outlines::has_plain_choices(&lettered, effort).unwrap();
        let report = ambiguity(&g, 300_000);
        assert!(shortest.is_none() || report.looked.checked_up_to < shortest, "seed {seed}");
        match report.finding {
            Ambiguity::Ambiguous { sentence, is_shortest, .. } => {
                assert!(has_two(&&sentence) && !is_plain, "seed {seed}");
                assert!(
                    shortest.is_none_or(|it| !is_shortest || it == sentence.len()),
                    "seed {seed}"
                );
            }
            _ => assert_eq!(shortest, None, "seed {seed}"),
        }
    }
}
