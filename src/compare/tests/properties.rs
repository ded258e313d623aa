//! Each method against brute force, on random pairs and near misses.

use fastrand::Rng;

use super::{ambiguity, compared};
use crate::compare::ambiguity::outlines::has_plain_choices;
use crate::compare::directions::surplus;
use crate::compare::exhaustive::Decision;
use crate::compare::letters::{over_letters, words};
use crate::compare::matching::Matching;
use crate::compare::proofs::{Balance, Induction, Matched, automata, copies, counting};
use crate::compare::{Ambiguity, Counterexample, Operand, Surplus, Verdict};
use crate::grammar::{Grammar, GrammarBuilder, NonterminalId, Symbol};
use crate::limits::{Budget, Meter};
use crate::passes::{RuleLimit, Run, SIMPLIFY};
use crate::sentence::{Sentence, Tester};
use crate::testing::{grammar, language, random_grammar};

/// Brute force goes to this length.
const LENGTH: usize = 6;

/// The seeds of a property test. `GRAMLAB_SEEDS=100` makes each a hundred times as long.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("GRAMLAB_SEEDS").map_or(1, |times| times.parse().unwrap())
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

fn known_pairs(text: &str) -> Vec<[Grammar; 2]> {
    let pairs: Vec<serde_json::Value> = serde_json::from_str(text).unwrap();
    let read = |pair: &serde_json::Value| {
        ["first", "second"].map(|it| grammar(pair[it].as_str().unwrap()))
    };
    pairs.iter().map(read).filter(|pair| pair[0].terminal_count() <= 4).collect()
}

/// Mostly near misses and true edits, of random and of textbook grammars.
fn random_pairs(count: u64) -> impl Iterator<Item = (u64, [Grammar; 2])> {
    let known = known_pairs(include_str!("../../../tests/cases/textbook-pairs.json"));
    seeds(count).map(move |seed| {
        let mut rng = Rng::with_seed(seed);
        let base = random_grammar(seed);
        let [first, second] = match seed % 8 {
            0 => [base, random_grammar(!seed)],
            1 => {
                let run = Run::of(&base, SIMPLIFY, &RuleLimit::default()).unwrap();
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
    for (seed, pair) in random_pairs(100) {
        let languages = pair.each_ref().map(|grammar| language(grammar, LENGTH));
        let shortest = languages[0].symmetric_difference(&languages[1]).map(Vec::len).min();
        let comparison = compared(&pair[0], &pair[1], 1_000_000);
        assert!(shortest.is_none() || comparison.looked.checked_up_to < shortest, "seed {seed}");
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
    // With so few steps some stay undecided, but the test must not pass by saying nothing.
    assert!(tally[0] > 2 * tally[2] && tally[1] > 2 * tally[2], "{tally:?}");
}

/// In a comparison, listing refutes most near misses before any proof is tried. Here each method
/// faces them alone.
#[test]
fn no_method_alone_proves_a_near_miss() {
    let budget = Budget::unlimited();
    let meter = &mut Meter::unlimited(&budget);
    let mut proofs = [0; 5];
    for (seed, pair) in random_pairs(100) {
        let grammars = over_letters(pair.each_ref(), meter).unwrap();
        let matching = Matching::of(grammars.each_ref(), meter).unwrap();
        let equal_if = |is_proved| if is_proved { Decision::Equal } else { Decision::Unknown };
        let [firsts, seconds] = grammars.each_ref().map(Grammar::nonterminals);
        let mut claims = firsts.flat_map(|a| seconds.clone().map(move |b| [a, b])).collect();
        let decisions = [
            meter.turn(200_000, |it| copies::prove(&grammars, &mut claims, it).map(equal_if)),
            meter.turn(200_000, |it| automata::decide(&grammars, it)),
            meter.turn(200_000, |it| counting::decide(&grammars, it)),
            meter.turn(300_000, |it| Induction::new(&grammars).run(it).map(equal_if)),
            meter.turn(200_000, |it| {
                Ok(equal_if(Matched::new(&grammars, matching).prove(50_000, it)?.is_some()))
            }),
        ];
        let decisions = decisions.map(Result::unwrap);
        let mut may_be_equal = language(&pair[0], LENGTH) == language(&pair[1], LENGTH);
        may_be_equal &=
            !matches!(compared(&pair[0], &pair[1], 300_000).verdict, Verdict::Different(_));
        for (method, decision) in decisions.into_iter().enumerate() {
            match decision {
                Some(Decision::Equal) => {
                    assert!(may_be_equal, "seed {seed}, method {method}");
                    proofs[method] += 1;
                }
                Some(Decision::Different(operand, letters)) => {
                    let sentence = words(&grammars[0], &letters);
                    let verdicts =
                        [operand, operand.other()].map(|it| accepts(&pair[it], &sentence));
                    assert_eq!(verdicts, [true, false], "seed {seed}, method {method}");
                }
                Some(Decision::Unknown) | None => {}
            }
        }
    }
    assert!(proofs.iter().all(|&count| count > 10), "{proofs:?}");
}

/// `rule` twenty times over, with `X` for one level and `Y` for the next, and then `last`.
fn levels(rule: &str, last: &str) -> String {
    let level = |n: usize| rule.replace('X', &format!("N{n}")).replace('Y', &format!("N{}", n + 1));
    (0..20).map(|n| level(n) + "\n").collect::<String>() + "N20 -> " + last
}

/// Samples guide induction, so it is attacked with differences too deep for any sample to show.
#[test]
fn induction_is_not_fooled_where_its_samples_are() {
    let budget = Budget::unlimited();
    let meter = &mut Meter::unlimited(&budget);
    for (first, second) in [
        ("S -> S S | ( S ) | ε", levels("X -> ( Y ) X | ε", "ε")),
        ("S -> a S b | c", levels("X -> a Y b | c", "a N20 b | d")),
        ("S -> S + S | ( S ) | n", levels("X -> X + X | ( Y ) | n", "n")),
        ("S -> S S | S | a | ε", levels("X -> a Y | ε", "ε")),
    ] {
        let grammars = over_letters([&grammar(first), &grammar(&second)], meter).unwrap();
        let is_proved = meter.turn(1_000_000, |it| Induction::new(&grammars).run(it)).unwrap();
        assert_ne!(is_proved, Some(true), "{first}");
    }
}

#[test]
fn each_direction_agrees_with_brute_force() {
    let mut tally = [0; 3];
    for (seed, pair) in random_pairs(60) {
        let languages = pair.each_ref().map(|grammar| language(grammar, LENGTH));
        for operand in Operand::BOTH {
            let only = languages[operand].difference(&languages[operand.other()]);
            let shortest = only.map(Vec::len).min();
            match surplus(pair.each_ref(), operand, &Budget::unlimited()) {
                Surplus::Found { sentence, is_shortest } => {
                    assert!(accepts(&pair[operand], &sentence), "seed {seed}");
                    assert!(!accepts(&pair[operand.other()], &sentence), "seed {seed}");
                    let is_least = shortest.is_none_or(|it| it == sentence.len());
                    assert!(is_least || !is_shortest, "seed {seed}");
                    tally[0] += 1;
                }
                Surplus::NoneExists => {
                    assert_eq!(shortest, None, "seed {seed}");
                    tally[1] += 1;
                }
                Surplus::NoneFound(looked) => {
                    assert!(shortest.is_none() || looked.checked_up_to < shortest, "seed {seed}");
                    tally[2] += 1;
                }
            }
        }
    }
    assert!(tally[0] > 2 * tally[2] && tally[1] > 2 * tally[2], "{tally:?}");
}

/// With no outsiders to warn it, the proof itself must refuse every false inclusion.
#[test]
fn balance_proves_no_false_inclusion_between_mutants() {
    let known = known_pairs(include_str!("../../../tests/cases/counting-pairs.json"));
    let budget = Budget::unlimited();
    let meter = &mut Meter::unlimited(&budget);
    let (mut proved, mut false_ones) = (0, 0);
    let mutants = seeds(30).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let [first, second] = &known[rng.usize(..known.len())];
        (seed, [first.clone(), edited(&edited(second, &mut rng), &mut rng)])
    });
    for (seed, pair) in mutants.chain(random_pairs(20)) {
        let length = if pair.iter().all(|it| it.terminal_count() <= 2) { 9 } else { LENGTH };
        let languages = pair.each_ref().map(|grammar| language(grammar, length));
        let grammars = over_letters(pair.each_ref(), meter).unwrap();
        for operand in Operand::BOTH {
            let mut balance = Balance::unguided(&grammars, operand, meter);
            let is_proved = meter.turn(2_000_000, |it| balance.run(it)).unwrap() == Some(true);
            let may_hold = languages[operand].is_subset(&languages[operand.other()]);
            assert!(may_hold || !is_proved, "seed {seed}, {operand:?}");
            proved += usize::from(is_proved);
            false_ones += usize::from(!may_hold);
        }
    }
    assert!(proved > 15 && false_ones > 10, "{proved} proved, {false_ones} false");
}

/// Its descriptions see only small weights exactly, so it is tried on differences far beyond them.
#[test]
fn balance_is_not_fooled_by_a_deep_difference() {
    let budget = Budget::unlimited();
    let meter = &mut Meter::unlimited(&budget);
    let equal = "\nE -> a E b E | b E a E | ε";
    for (larger, smaller) in [
        ("S -> S S | a S b | ε".to_owned(), levels("X -> a Y b X | ε", "ε")),
        (format!("S -> E | E a S{equal}"), levels("X -> E | E a Y", "E") + equal),
        ("S -> a S | a S b S | ε".to_owned(), levels("X -> a Y | a Y b X | ε", "ε")),
    ] {
        let grammars = over_letters([&grammar(&larger), &grammar(&smaller)], meter).unwrap();
        let mut balance = Balance::unguided(&grammars, Operand::First, meter);
        assert_ne!(meter.turn(3_000_000, |it| balance.run(it)).unwrap(), Some(true), "{larger}");
    }
}

#[test]
fn ambiguity_agrees_with_the_testers_counts() {
    let budget = Budget::unlimited();
    for (seed, [_, g]) in random_pairs(100) {
        let tester = Tester::new(&g);
        let has_two = |words: &&Vec<String>| {
            tester.parse(&Sentence::of_words(words), &budget).unwrap().unwrap().count.is_ambiguous()
        };
        let shortest = language(&g, 5).iter().filter(has_two).map(Vec::len).min();
        let meter = &mut Meter::unlimited(&budget);
        let [lettered] = over_letters([&g], meter).unwrap();
        let is_plain = has_plain_choices(&lettered, meter).unwrap();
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
