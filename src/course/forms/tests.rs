use super::*;
use crate::analysis::parsers::{Membership, Parsers};
use crate::passes::{RuleLimit, Run, preset_named};
use crate::testing::{grammar, random_grammar};

fn judge(name: &str, grammar: &Grammar) -> Judgement {
    form_named(name).unwrap().judge(grammar, &Lexicon::Spelled, u64::MAX, &Budget::unlimited())
}

/// LR(1), with a reduce/reduce conflict once its states are merged.
const NOT_LALR: &str = "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c";
const NOT_SLR: &str = "S -> L = R | R\nL -> * R | i\nR -> L";

/// A form, a grammar that has it, one that does not, the rule at fault, and part of the reason.
#[rustfmt::skip]
const CASES: &[(&str, &str, &str, &str, &str)] = &[
    ("no-empty", "S -> a | ε", "S -> a A\nA -> ε", "A -> ε", "is an empty rule."),
    ("no-empty", "S -> a S | a", "S -> a S b | ε", "S -> ε", "only if it is on no right side"),
    ("no-unit", "S -> a", "S -> a | A\nA -> a", "S -> A", "is a unit rule"),
    ("no-useless", "S -> a S | a", "S -> a | a B\nB -> b B", "S -> a B", "needs B, which derives no"),
    ("no-useless", "S -> A\nA -> a", "S -> a\nA -> a", "A -> a", "S does not lead to A"),
    ("fresh-start", "S -> A\nA -> a A | a", "S -> a | a S", "S -> a S", "the start symbol S"),
    ("simplified", "S -> a A | ε\nA -> a", "S -> A\nA -> ε", "S -> A", "is a unit rule"),
    ("cnf", "S -> S S | a", "S -> S S | a | ε", "S -> ε", "is an empty rule"),
    ("cnf", "S -> A A | ε\nA -> a", "S -> S S S | a", "S -> S S S", "has 3 symbols"),
    ("cnf", "S -> a", "S -> a | a S", "S -> a S", "terminal that is not alone"),
    ("gnf", "S -> a S S | b", "S -> a S b | b", "S -> a S b", "terminal after its first"),
    ("gnf", "S -> a | ε", "S -> a | S S", "S -> S S", "does not begin with a terminal"),
    ("no-left-recursion", "S -> a S | b", "S -> b | S a", "S -> S a", "begins with S itself"),
    ("no-left-recursion", "S -> A S | b\nA -> a", "S -> A S | b\nA -> ε", "S -> A S", "with S again"),
    ("left-factored", "S -> a b | b a", "S -> a b | a c", "S -> a c", "begins with a, as an earlier"),
    ("right-linear", "S -> a b S | S | ε", "S -> a S b | ε", "S -> a S b", "before its last symbol"),
    ("unambiguous", "S -> a S b | ε", "E -> E + E | a", "E -> E + E", "a + a + a has two leftmost"),
    ("ll1", "S -> a S | b", "S -> U | a | a S\nU -> u U", "S -> a", "'a' next, a parser could use S -> a or use S -> a S"),
    ("slr1", "S -> S a | b", NOT_SLR, "R -> L", "could shift or reduce by R -> L"),
    ("lalr1", NOT_SLR, NOT_LALR, "A -> c", "reduce by A -> c or reduce by B -> c"),
    ("lr1", NOT_LALR, "S -> a S a | ε", "S -> ε", "could shift or reduce by S -> ε"),
    ("lr1", NOT_SLR, "S -> S | a", "S -> S", "At the end of the input"),
];

#[test]
fn each_form_holds_or_names_the_first_rule_at_fault() {
    assert!(FORMS.iter().all(|form| CASES.iter().any(|case| case.0 == form.name)));
    for &(name, good, bad, culprit, words) in CASES {
        assert_eq!(judge(name, &grammar(good)), Judgement::Holds, "{name}: {good}");
        let bad = grammar(bad);
        let Judgement::Fails { rule, why } = judge(name, &bad) else { panic!("{name}: {culprit}") };
        assert_eq!(bad.show_rule(bad.rule(rule)), culprit, "{name}");
        assert!(why.contains(culprit) && why.contains(words), "{name}: {why}");
    }
}

#[test]
fn the_result_of_a_preset_has_its_forms() {
    let promises: [(&str, &[&str]); 6] = [
        ("simplify", &["simplified"]),
        ("textbook", &["no-empty", "no-unit", "no-useless"]),
        ("chomsky-sipser", &["cnf", "fresh-start"]),
        ("chomsky-hopcroft", &["cnf", "no-useless"]),
        ("greibach", &["gnf", "no-left-recursion"]),
        ("ready-for-ll", &["no-left-recursion", "left-factored"]),
    ];
    for seed in 0..200 {
        for (preset, forms) in promises {
            let passes = preset_named(preset).unwrap().passes;
            let run = Run::of(&random_grammar(seed), passes, &RuleLimit::default()).unwrap();
            for name in forms {
                assert_eq!(judge(name, run.output()), Judgement::Holds, "{name} on seed {seed}");
            }
        }
    }
}

#[test]
fn the_parsers_forms_agree_with_the_analysis() {
    let budget = Budget::unlimited();
    for seed in 0..300 {
        let g = random_grammar(seed);
        for finding in Parsers::of(&g, &budget).unwrap().findings(1).unwrap() {
            let Some(form) = form_named(finding.table.class.name()) else { continue };
            match (judge(form.name, &g), finding.membership) {
                (Judgement::Holds, Membership::Yes) => {}
                (Judgement::Fails { rule, why }, Membership::No) => {
                    assert!(why.contains(&g.show_rule(g.rule(rule))), "seed {seed}: {why}");
                }
                other => panic!("{} on seed {seed}: {other:?}", form.name),
            }
        }
    }
}

#[test]
fn a_search_that_was_stopped_claims_nothing() {
    let (g, budget) = (grammar("S -> a S a | b S b | S S c | ε"), Budget::unlimited());
    budget.cancel();
    for name in ["unambiguous", "lr1"] {
        let judgement = form_named(name).unwrap().judge(&g, &Lexicon::Spelled, u64::MAX, &budget);
        assert!(matches!(judgement, Judgement::Undecided { .. }), "{name}: {judgement:?}");
    }
}
