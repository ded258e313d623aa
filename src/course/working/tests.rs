use std::collections::{BTreeMap, BTreeSet};

use super::sets::SetKind;
use super::*;
use crate::grammar::{Grammar, NonterminalId, Symbol};
use crate::passes::{
    EMPTY, GNF, INACCESSIBLE, LEFT_RECURSION, PASSES, Pass, RuleLimit, Run, UNIT, USELESS,
};
use crate::testing::{grammar, random_grammar};

fn worked(grammar: &Grammar, pass: &'static Pass) -> Vec<(Step, WorkedStep)> {
    let run = Run::of(grammar, &[pass], &RuleLimit::default()).unwrap();
    let work = |step: Step| {
        let worked = WorkedStep::of(&step, &Budget::unlimited()).unwrap();
        (step, worked)
    };
    run.steps.into_iter().map(work).collect()
}

/// All that follows in one round from `known`, straight from the definition.
fn following(g: &Grammar, kind: SetKind, known: &BTreeSet<Member>) -> BTreeSet<Member> {
    let has = |id| known.contains(&Member::Nonterminal(id));
    let mut found = BTreeSet::new();
    if kind == SetKind::Reachable {
        found.insert(Member::Nonterminal(g.start()));
    }
    for rule in g.rules() {
        match kind {
            SetKind::Nullable if rule.rhs.iter().all(|it| it.nonterminal().is_some_and(has)) => {
                found.insert(Member::Nonterminal(rule.lhs));
            }
            SetKind::Generating if rule.nonterminals().all(has) => {
                found.insert(Member::Nonterminal(rule.lhs));
            }
            SetKind::Reachable if has(rule.lhs) => {
                found.extend(rule.nonterminals().map(Member::Nonterminal));
            }
            SetKind::UnitPairs => {
                let Some(last) = rule.unit_target() else { continue };
                let leads = |&id: &_| id == rule.lhs || known.contains(&Member::Pair(id, rule.lhs));
                let firsts = g.nonterminals().filter(leads).filter(|&id| id != last);
                found.extend(firsts.map(|first| Member::Pair(first, last)));
            }
            _ => {}
        }
    }
    &found - known
}

#[test]
fn each_round_adds_what_follows_from_those_before() {
    for seed in 0..500 {
        let g = random_grammar(seed);
        for pass in [EMPTY, UNIT, USELESS, INACCESSIBLE] {
            let set = worked(&g, pass).remove(0).1.set.unwrap();
            let mut known = BTreeSet::new();
            for round in &set.rounds {
                let added = BTreeSet::from_iter(round.iter().map(|&(member, _)| member));
                assert_eq!(added, following(&g, set.kind, &known), "{} on {seed}", pass.name);
                for &(member, by) in round {
                    let alone = g.filtered(|rule| Some(rule.id) == by);
                    assert!(following(&alone, set.kind, &known).contains(&member), "seed {seed}");
                }
                known.extend(added);
            }
            assert!(following(&g, set.kind, &known).is_empty(), "{} on {seed}", pass.name);
            assert_eq!(BTreeSet::from_iter(set.members().unwrap()), known);
        }
    }
}

type Sides = BTreeSet<Vec<Symbol>>;

fn sides_in(formula: &Math) -> Sides {
    let symbol = |atom: &Atom| match *atom {
        Atom::Symbol(symbol) => Some(symbol),
        Atom::Sign(_) => None,
    };
    let sides = formula.0.split(|&atom| atom == Atom::Sign(Sign::Bar));
    sides.map(|side| side.iter().filter_map(symbol).collect()).collect()
}

fn sides_of(g: &Grammar) -> BTreeMap<NonterminalId, Sides> {
    let sides = |lhs| g.rules_of(lhs).map(|rule| rule.rhs.to_vec()).collect();
    g.rules().map(|rule| (rule.lhs, sides(rule.lhs))).collect()
}

#[test]
fn doing_what_the_working_says_gives_the_result() {
    for seed in 0..200 {
        let steps = PASSES.iter().flat_map(|&pass| worked(&random_grammar(seed), pass));
        for (step, worked) in steps.filter(|(step, _)| step.after().rule_count() < 500) {
            let mut rules = sides_of(&step.before);
            let moves = worked.moves.iter().flat_map(|moves| &moves.moves);
            for group in moves.flat_map(|made| &made.outcome.groups) {
                rules.insert(group.lhs, sides_in(&group.sides));
            }
            for id in worked.moves.iter().flat_map(|moves| &moves.dropped) {
                rules.remove(id);
            }
            for alteration in &worked.reasons.alterations {
                let sides = rules.entry(alteration.rules.lhs).or_default();
                *sides = match alteration.change {
                    RuleChange::Added => &*sides | &sides_in(&alteration.rules.sides),
                    RuleChange::Removed => &*sides - &sides_in(&alteration.rules.sides),
                };
            }
            rules.retain(|_, sides| !sides.is_empty());
            let expected = sides_of(step.after());
            assert!(rules == expected, "{} on seed {seed}", step.pass.name);
            let listed = worked.after.groups.iter().map(|it| (it.lhs, sides_in(&it.sides)));
            assert_eq!(BTreeMap::from_iter(listed), expected);
        }
    }
}

fn told_moves(text: &str, pass: &'static Pass) -> Vec<String> {
    let (step, worked) = worked(&grammar(text), pass).pop().unwrap();
    let moves = worked.moves.unwrap();
    let mut told = vec![moves.order.unwrap().text(step.after())];
    for made in moves.moves {
        told.push(made.action.text(step.after()));
        told.extend(made.outcome.groups.iter().map(|group| group.formula().text(step.after())));
    }
    told
}

#[test]
fn substitutions_are_told_in_order_with_the_rules_between_them() {
    let told = told_moves("S -> A a | b\nA -> A c | S d | ε", LEFT_RECURSION);
    assert!(told[0].contains("in the order S, A."), "{}", told[0]);
    let expected = [
        "In A, substitute the right sides of a leading S:",
        "A -> A c | A a d | b d | ε",
        "Remove the direct left recursion of A:",
        "A -> b d A' | A'",
        "A' -> c A' | a d A' | ε",
    ];
    assert_eq!(told[1..], expected);
    let told = told_moves("S -> A B\nA -> B B | a\nB -> b", GNF);
    assert!(told[0].contains("in the order B, A, S,"), "{}", told[0]);
    assert_eq!([&told[2], &told[4]], ["A -> b B | a", "S -> b B B | a B"]);
}

#[test]
fn a_huge_step_says_what_it_leaves_out() {
    let chain: String = (0..3_000).map(|n| format!("A{n} -> A{} | a\n", n + 1)).collect();
    let (step, worked) = worked(&grammar(&format!("{chain}A3000 -> a")), UNIT).remove(0);
    assert_eq!(worked.set.unwrap().members(), None);
    assert_eq!((worked.reasons.left_out, worked.after.left_out), (1_000, 1_001));
    let cancelled = Budget::unlimited();
    cancelled.cancel();
    assert!(WorkedStep::of(&step, &cancelled).is_err());
}
