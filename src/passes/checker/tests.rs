//! True results pass, and results that were tampered with do not.

use fastrand::Rng;

use super::*;
use crate::grammar::{Grammar, GrammarBuilder, Id, NonterminalId, Symbol};
use crate::passes::tests::run;
use crate::passes::{
    self, EMPTY_STRICT, Fate, Move, PASSES, Provenance, Rewrite, SIMPLIFY, UNIT, pass_named,
};
use crate::testing::{grammar, language, random_grammar};

fn verdict(run: &Run) -> Verified {
    verify(run, &Budget::unlimited()).unwrap()
}

fn is_refused(run: &Run) -> bool {
    matches!(verdict(run), Verified::Wrong { step, .. } if step + 1 == run.steps.len())
}

/// Every pass on random grammars, cut short after each of its steps.
fn true_runs(seeds: u64) -> impl Iterator<Item = Run> {
    let runs = (0..seeds)
        .flat_map(|seed| PASSES.iter().map(move |&pass| run(&random_grammar(seed), &[pass])));
    runs.flat_map(|run| {
        (1..=run.steps.len())
            .map(move |steps| Run { steps: run.steps[..steps].to_vec(), ..run.clone() })
    })
}

type Rules = Vec<(NonterminalId, Vec<Symbol>, Provenance)>;

/// `run` with the rules of its last step edited. The records are kept straight, and a rule that
/// goes missing is given `excuse`, so that only the definition can catch it.
fn forged(run: &Run, excuse: Removal, edit: impl FnOnce(&mut Rules)) -> Run {
    let mut forged = run.clone();
    let step = forged.steps.last_mut().unwrap();
    let Rewrite { grammar: after, provenances, fates, moves } = step.rewrite.clone();
    let mut rules = after.rules().map(|it| (it.lhs, it.rhs.to_vec(), provenances[it.id])).collect();
    edit(&mut rules);
    let mut builder = GrammarBuilder::extending(&after);
    rules.iter().for_each(|(lhs, rhs, provenance)| builder.add(*lhs, rhs, *provenance));
    let rewrite =
        Rewrite::building(&step.before, &Budget::unlimited(), builder, after.start(), |rule| {
            match fates[rule.id] {
                Fate::Kept(_) => excuse,
                Fate::Removed(removal) => removal,
            }
        });
    step.rewrite = Rewrite { moves, ..rewrite.unwrap() };
    forged
}

fn any_symbol(grammar: &Grammar, rng: &mut Rng) -> Symbol {
    let terminals = grammar.terminals().map(|(id, _)| Symbol::from(id));
    rng.choice(Vec::from_iter(terminals.chain(grammar.mentioned().iter().map(Symbol::from))))
        .unwrap()
}

/// A reason that the last step really gives for some rule, or else any.
fn excuse(run: &Run, rng: &mut Rng) -> Removal {
    let given =
        run.steps.last().unwrap().rewrite.fates.values().iter().filter_map(|fate| match fate {
            Fate::Kept(_) => None,
            Fate::Removed(removal) => Some(*removal),
        });
    rng.choice(Vec::from_iter(given)).unwrap_or(Removal::Inaccessible)
}

#[test]
fn a_rule_dropped_added_or_altered_is_refused() {
    let mut rng = Rng::with_seed(1);
    let (mut tried, mut harmless) = (0, 0);
    for run in true_runs(60).filter(|run| run.output().rule_count() > 0) {
        let after = run.output();
        assert!(!is_refused(&forged(&run, Removal::Empty, |_| {})));
        for kind in 0..4 {
            let (at, symbol) = (rng.usize(..after.rule_count()), any_symbol(after, &mut rng));
            let forged = forged(&run, excuse(&run, &mut rng), |rules| {
                let mut rule = rules[at].clone();
                if let Provenance::Kept(from) = rule.2 {
                    rule.2 = Provenance::Added(Addition::LeftOut { from });
                }
                match kind {
                    0 => _ = rules.remove(at),
                    1 => rules.push((rule.0, [rule.1, vec![symbol]].concat(), rule.2)),
                    2 => rules.push((rule.0, rule.1.into_iter().skip(1).collect(), rule.2)),
                    _ => rules[at] = (rule.0, [vec![symbol], rule.1].concat(), rule.2),
                }
            });
            if crate::testing::rules(forged.output()) == crate::testing::rules(after) {
                continue;
            }
            tried += 1;
            if !is_refused(&forged) {
                // Only the paper's passes have one right result. Others may forget what nothing uses.
                let pass = run.steps.last().unwrap().pass;
                assert!(
                    matches!(pass.criterion, Criterion::Moves | Criterion::Merging),
                    "{}",
                    pass.name
                );
                assert_eq!(language(forged.output(), 5), language(after, 5));
                harmless += 1;
            }
        }
    }
    assert!(tried > 2000 && harmless * 200 < tried, "{harmless} of {tried}");
}

/// The one step of `pass` on `text`, with `edit` made to it.
fn edited(pass: &str, text: &str, edit: impl FnOnce(&Grammar, &mut Rewrite)) -> Run {
    let mut run = run(&grammar(text), &[pass_named(pass).unwrap()]);
    assert_eq!((verdict(&run), run.steps.len()), (Verified::Same, 1), "{pass}");
    edit(&run.input, &mut run.steps[0].rewrite);
    run
}

#[track_caller]
fn rule_id(grammar: &Grammar, shown: &str) -> RuleId {
    grammar.rules().find(|&rule| grammar.show_rule(rule) == shown).expect(shown).id
}

#[test]
fn a_false_reason_for_a_new_rule_is_refused() {
    use Addition::*;
    type Reason = fn(RuleId) -> Addition;
    #[rustfmt::skip]
    let cases: [(&str, &str, &str, Reason, &str); 10] = [
        ("empty", "S -> a A | a B\nA -> ε\nB -> b", "S -> a", |from| LeftOut { from }, "S -> a B"),
        ("empty", "S -> a A\nA -> ε", "S -> a", |from| Inherited { from }, "S -> a A"),
        ("unit", "S -> A\nA -> a\nB -> a", "S -> a", |from| Inherited { from }, "B -> a"),
        ("binarize", "S -> a b c | x y z", "S_1 -> b c", |from| Piece { from }, "S -> x y z"),
        ("cnf", "S -> a b | c d", "T_a -> a", |from| Wrapped { from }, "S -> c d"),
        ("left-factor", "S -> a b | a c", "S' -> b", |from| Factored { from }, "S -> a c"),
        ("inline", "S -> a A | b\nA -> c", "S -> a c", |from| Inlined { from }, "S -> b"),
        ("merge", "S -> a B | A\nA -> c\nB -> c", "S -> a A", |from| Renamed { from }, "S -> A"),
        ("left-recursion", "S -> S a | S b | c", "S' -> a S'", |from| Tail { from }, "S -> S b"),
        ("gnf", "S -> A A | b\nA -> a", "S -> a A", |from| Substituted { from }, "S -> b"),
    ];
    for (pass, text, rule, reason, from) in cases {
        let run = edited(pass, text, |before, rewrite| {
            rewrite.provenances[rule_id(&rewrite.grammar, rule)] =
                Provenance::Added(reason(rule_id(before, from)));
        });
        let why = format!("{rule} does not follow from the reason given for it");
        assert_eq!(verdict(&run), Verified::Wrong { step: 0, why }, "{pass}");
    }
}

#[test]
fn a_false_reason_for_a_removal_is_refused() {
    let reasons = [
        Removal::Empty,
        Removal::Unit,
        Removal::Inaccessible,
        Removal::Split,
        Removal::Wrapped,
        Removal::Factored,
        Removal::UsedOnce,
        Removal::Inlined,
        Removal::Renamed,
        Removal::Substituted,
        Removal::Turned,
        Removal::Continued,
    ];
    for run in true_runs(25) {
        let fates = &run.steps.last().unwrap().rewrite.fates;
        let Some((rule, &Fate::Removed(given))) =
            fates.iter().rfind(|(_, fate)| matches!(fate, Fate::Removed(_)))
        else {
            continue;
        };
        // A rule of a nonterminal that is no longer needed may also have been rewritten before.
        for reason in
            reasons.into_iter().filter(|&reason| reason != given && given != Removal::Unneeded)
        {
            let mut forged = run.clone();
            forged.steps.last_mut().unwrap().rewrite.fates[rule] = Fate::Removed(reason);
            assert!(is_refused(&forged), "{reason:?} in place of {given:?}");
        }
    }
    let blames_a_useful_symbol = edited("useless", "S -> A B | a\nA -> a", |before, rewrite| {
        let useful = before.find_nonterminal("A").unwrap();
        rewrite.fates[RuleId::new(0)] = Fate::Removed(Removal::Useless(useful));
    });
    assert!(is_refused(&blames_a_useful_symbol));
}

#[test]
fn a_pass_that_does_too_little_or_records_wrongly_is_refused() {
    let text = "S -> A | B C | S a a | b\nA -> ε | a\nC -> c\nD -> d";
    for &pass in SIMPLIFY {
        let idle = edited(pass.name, text, |before, rewrite| {
            *rewrite = Rewrite::removing(before, &Budget::unlimited(), |_| None).unwrap()
        });
        assert!(is_refused(&idle), "{}", pass.name);
    }
    let edits: [fn(&Grammar, &mut Rewrite); 4] = [
        |_, rewrite| rewrite.grammar = rewrite.grammar.with_start(Id::new(1)),
        |_, rewrite| rewrite.provenances = Default::default(),
        |_, rewrite| rewrite.fates[RuleId::new(3)] = Fate::Kept(RuleId::new(9999)),
        |_, rewrite| {
            rewrite.provenances[RuleId::new(0)] =
                Provenance::Added(Addition::Piece { from: RuleId::new(9999) })
        },
    ];
    for edit in edits {
        for pass in ["empty", "unit", "useless", "binarize", "merge", "inline", "left-recursion"] {
            assert!(is_refused(&edited(pass, text, edit)), "{pass}");
        }
    }
}

#[test]
fn a_start_symbol_that_is_new_without_need_or_old_despite_it_is_refused() {
    let mut needless = run(&grammar("S -> a S | b"), &[passes::EMPTY]);
    needless.steps[0].pass = passes::EMPTY_TEXTBOOK;
    assert!(is_refused(&needless));
    let idle = edited("empty-textbook", "S -> a S | a | ε", |before, rewrite| {
        *rewrite = Rewrite::removing(before, &Budget::unlimited(), |_| None).unwrap()
    });
    assert!(is_refused(&idle));
}

#[test]
fn members_of_a_unit_cycle_cannot_vouch_for_each_other() {
    let run = run(&grammar("S -> A\nA -> S | a\nB -> b"), &[UNIT]);
    let stolen = run.input.rule(rule_id(&run.input, "B -> b"));
    let provenance = Provenance::Added(Addition::Inherited { from: stolen.id });
    let thieves = (0..2).map(|id| (Id::new(id), stolen.rhs.to_vec(), provenance));
    assert!(is_refused(&forged(&run, Removal::Unit, |rules| rules.extend(thieves))));
}

#[test]
fn a_helper_that_leads_back_to_itself_is_refused() {
    let run = run(&grammar("S -> a b c"), &[passes::BINARIZE]);
    let looping = |rules: &mut Rules| rules.push((rules[1].0, vec![rules[1].0.into()], rules[1].2));
    let why = "a helper leads back to itself".to_owned();
    assert_eq!(verdict(&forged(&run, Removal::Split, looping)), Verified::Wrong { step: 0, why });
}

#[test]
fn false_moves_are_refused() {
    let edits: [fn(&mut Vec<Move>); 3] = [
        |moves| _ = moves.pop(),
        |moves| moves.reverse(),
        |moves| {
            let Some(Move::Turn { goals, .. }) = moves.last_mut() else { panic!() };
            goals[0].tails[0].1 = Id::new(0);
        },
    ];
    for edit in edits {
        let text = "S -> A a | b\nA -> A c | S d | c";
        assert!(is_refused(&edited("left-recursion", text, |_, rewrite| edit(&mut rewrite.moves))));
    }
}

#[test]
fn the_loss_of_the_empty_sentence_is_told_only_when_there_was_one() {
    let after_strict = |text| verdict(&run(&grammar(text), &[EMPTY_STRICT, UNIT]));
    assert_eq!(after_strict("S -> a S | ε"), Verified::SameWithoutEmpty);
    assert_eq!(after_strict("S -> a A\nA -> ε"), Verified::Same);
}

#[test]
fn work_that_did_not_finish_claims_nothing() {
    let run = run(&grammar("S -> a S | A\nA -> ε"), SIMPLIFY);
    let budget = Budget::unlimited();
    assert!(matches!(verify_within(&run, &budget, 5), Ok(Verified::Unchecked { step: 0, .. })));
    budget.cancel();
    assert_eq!(verify(&run, &budget), Err(Stopped));
}

#[test]
fn work_grows_with_the_length_of_a_chain_and_not_its_square() {
    const LENGTH: u64 = 2_000;
    for link in ["", " | a", " | b A0"] {
        let chain: String = (0..LENGTH).map(|n| format!("A{n} -> A{}{link}\n", n + 1)).collect();
        let g = grammar(&format!("{chain}A{LENGTH} -> a | ε"));
        for passes in [SIMPLIFY, &[passes::MERGE], &[passes::INLINE]] {
            let verdict = verify_within(&run(&g, passes), &Budget::unlimited(), 100 * LENGTH);
            assert_eq!(verdict, Ok(Verified::Same));
        }
    }
}
