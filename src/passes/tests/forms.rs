//! Every pass keeps the language and reaches its form, judged here without the checklist's help.

use std::collections::BTreeSet;

use super::{run, traps};
use crate::grammar::{Grammar, NonterminalId, Rule, Symbol};
use crate::limits::Budget;
use crate::passes::*;
use crate::sentence::Tester;
use crate::testing::{awkward_grammar, grammar, language, random_grammar, rules};

const FORMS: [&Pass; 8] =
    [CNF, CNF_SIPSER, CNF_HOPCROFT, GNF, LEFT_RECURSION, LEFT_FACTOR, MERGE, INLINE];

fn is_left_recursive(g: &Grammar) -> bool {
    let (mut nullable, mut begins) =
        (BTreeSet::<Symbol>::new(), BTreeSet::<(Symbol, Symbol)>::new());
    loop {
        let known = nullable.len() + begins.len();
        for rule in g.rules() {
            let vanishing = rule.rhs.iter().take_while(|it| nullable.contains(it)).count();
            nullable.extend((vanishing == rule.rhs.len()).then_some(Symbol::from(rule.lhs)));
            for &first in rule.rhs.iter().take(vanishing + 1).filter(|it| !it.is_terminal()) {
                let onward =
                    begins.range((first, Symbol::default())..).take_while(|pair| pair.0 == first);
                let corners: Vec<_> = onward.map(|pair| pair.1).chain([first]).collect();
                begins.extend(corners.into_iter().map(|corner| (rule.lhs.into(), corner)));
            }
        }
        if known == nullable.len() + begins.len() {
            return begins.iter().any(|(a, b)| a == b);
        }
    }
}

/// Whether two nonterminals stay in one class however often classes are split by their rules.
fn has_twins(g: &Grammar) -> bool {
    let defined: Vec<_> = g.nonterminals().filter(|&id| g.has_rules(id)).collect();
    let mut leaders = vec![0; defined.len()];
    for _ in 0..=defined.len() {
        let class = |&it: &Symbol| {
            defined
                .iter()
                .position(|&id| it == id.into())
                .map_or(it, |at| defined[leaders[at]].into())
        };
        let sides = |&id| {
            BTreeSet::from_iter(
                g.rules_of(id).map(|rule| Vec::from_iter(rule.rhs.iter().map(class))),
            )
        };
        let all: Vec<_> = defined.iter().map(sides).collect();
        leaders =
            all.iter().map(|own| all.iter().position(|other| other == own).unwrap()).collect();
    }
    leaders.iter().enumerate().any(|(at, &leader)| at != leader)
}

fn has_form(pass: &Pass, g: &Grammar) -> bool {
    let uses =
        |id: NonterminalId| g.rules().flat_map(Rule::nonterminals).filter(|&it| it == id).count();
    let shapes_fit = |fits: fn(&str) -> bool| {
        g.rules().all(|rule| {
            let shape: String =
                rule.rhs.iter().map(|it| if it.is_terminal() { 't' } else { 'N' }).collect();
            fits(&shape) || (shape.is_empty() && rule.lhs == g.start() && uses(rule.lhs) == 0)
        })
    };
    match pass.name {
        "cnf" | "cnf-sipser" | "cnf-hopcroft" => shapes_fit(|shape| shape == "t" || shape == "NN"),
        "gnf" => shapes_fit(|shape| shape.trim_end_matches('N') == "t"),
        "left-recursion" => !is_left_recursive(g),
        "left-factor" => {
            BTreeSet::from_iter(g.rules().map(|rule| (rule.lhs, rule.rhs.first()))).len()
                == g.rule_count()
        }
        "merge" => !has_twins(g),
        _ => {
            let reached = run(g, &[INACCESSIBLE]).output().clone();
            !g.nonterminals().any(|id| id != g.start() && reached.has_rules(id) && uses(id) == 1)
        }
    }
}

/// Runs `passes`, and asserts that the checker agrees and that each change has its words.
#[track_caller]
pub fn checked(g: &Grammar, passes: &[&'static Pass]) -> Run {
    let run = run(g, passes);
    assert!(run.refused.is_none(), "{:?}", run.refused);
    assert_eq!(verify(&run, &Budget::unlimited()), Ok(Verified::Same), "{:?}", rules(g));
    let mut explainer = Explainer::new(&run);
    for (at, step) in run.steps.iter().enumerate() {
        assert!(step.pass.name.len() <= 14);
        let mut told = Vec::new();
        step.after()
            .rules()
            .take(50)
            .for_each(|rule| told.extend(explainer.added(at..at + 1, rule.id)));
        step.before
            .rules()
            .take(50)
            .for_each(|rule| told.extend(explainer.removed(at..at + 1, rule.id)));
        for Explanation { text, .. } in told {
            assert!(
                text.ends_with('.') && !text.starts_with('.') && !text.contains(": ."),
                "{text}"
            );
        }
    }
    run
}

#[test]
fn each_pass_keeps_the_language_and_reaches_its_form() {
    for seed in 0..300 {
        let g = random_grammar(seed);
        let sentences = language(&g, 4);
        for pass in FORMS {
            let run = checked(&g, &[pass]);
            assert_eq!(language(run.output(), 4), sentences, "{} on seed {seed}", pass.name);
            assert!(has_form(pass, run.output()), "{} on seed {seed}", pass.name);
            let lines = checklist(&run);
            assert_eq!((lines.len(), lines[5].status), (6, Status::Holds));
            let form = pass.property.unwrap();
            assert_eq!(
                (form.offenders)(&g).is_none(),
                has_form(pass, &g),
                "{} on seed {seed}",
                pass.name
            );
            assert!(form.label.chars().count() <= 20);
        }
    }
}

#[test]
fn passes_in_any_order_keep_the_language_whatever_the_names() {
    let keeping: Vec<_> = PASSES.iter().copied().filter(|&pass| pass != EMPTY_STRICT).collect();
    for seed in 0..150 {
        let (g, mut rng) = (awkward_grammar(seed), fastrand::Rng::with_seed(seed));
        let passes: Vec<_> = (0..3).map(|_| *rng.choice(&keeping).unwrap()).collect();
        let run = run(&g, &passes);
        assert_eq!(verify(&run, &Budget::unlimited()), Ok(Verified::Same), "seed {seed}");
        assert_eq!(language(run.output(), 2), language(&g, 2), "seed {seed}");
    }
}

#[test]
fn the_traps_keep_their_verdicts() {
    for trap in traps() {
        let single = FORMS.iter().map(std::slice::from_ref);
        for passes in single.chain(PRESETS[1..].iter().map(|preset| preset.passes)) {
            // The books' order is refused on a rule with very many nullable symbols.
            let follows_a_book = [EMPTY_TEXTBOOK, CNF_SIPSER, CNF_HOPCROFT].contains(&passes[0]);
            let remedy: &[&Pass] = if follows_a_book { &[BINARIZE] } else { &[] };
            let after = checked(&trap.grammar, &[remedy, passes].concat()).output().clone();
            assert!(passes.iter().all(|pass| pass.property.is_none() || has_form(pass, &after)));
            let tester = Tester::new(&after);
            for (sentence, expected) in &trap.verdicts {
                let words: Option<Vec<_>> =
                    sentence.split_whitespace().map(|it| after.find_word(it)).collect();
                let accepted =
                    words.is_some_and(|it| tester.accepts(&it, &Budget::unlimited()).unwrap());
                assert_eq!(accepted, *expected, "{sentence:?} after {}", passes[0].name);
            }
        }
    }
}

fn step_names(run: &Run) -> Vec<&'static str> {
    run.steps.iter().map(|step| step.pass.name).collect()
}

#[test]
fn only_the_steps_that_a_grammar_needs_are_run() {
    let cases: [(&Pass, &str, &[&str]); 6] = [
        (CNF, "S -> A A | ε\nA -> a", &["cnf"]),
        (CNF, "S -> a S b | ε", &["binarize", "empty", "unit", "cnf"]),
        (GNF, "S -> a S b | c", &["terminals", "gnf"]),
        (LEFT_RECURSION, "S -> S a | A\nA -> ε | b", &["left-recursion"]),
        (LEFT_RECURSION, "S -> A S a | b\nA -> ε | c", &["empty", "left-recursion"]),
        (LEFT_RECURSION, "S -> A | S a\nA -> S | b", &["unit", "left-recursion"]),
    ];
    for (pass, text, expected) in cases {
        let run = checked(&grammar(text), &[MERGE, pass]);
        assert_eq!(step_names(&run)[1..], *expected, "{text}");
        assert!(run.steps[1..].iter().all(|step| step.chosen == 1));
    }
    let run = checked(&grammar("S -> A | B\nA -> C x\nB -> C x\nC -> c"), &[INLINE]);
    assert_eq!(step_names(&run), ["inline", "inline"]);
}

#[test]
fn indirect_recursion_gets_the_textbook_result() {
    let run = checked(&grammar("S -> A a | b\nA -> A c | S d | ε"), &[LEFT_RECURSION]);
    let expected = grammar("S -> A a | b\nA -> b d A' | A'\nA' -> c A' | a d A' | ε");
    assert_eq!(rules(run.output()), rules(&expected));
}

#[test]
fn greibach_form_of_the_usual_exercise_is_the_usual_answer() {
    let run = checked(&grammar("A1 -> A2 A3\nA2 -> A3 A1 | b\nA3 -> A1 A2 | a"), &[GNF]);
    let all = rules(run.output());
    let last: Vec<_> = all.iter().filter(|rule| rule.starts_with("A3 ")).collect();
    assert_eq!(last, ["A3 -> a", "A3 -> a A3'", "A3 -> b A3 A2", "A3 -> b A3 A2 A3'"]);
    assert_eq!(all.len(), 24);
}

#[test]
fn reasons_say_what_a_tail_stands_for() {
    let run = checked(&grammar("E -> E + T | T\nT -> id"), &[LEFT_RECURSION]);
    let mut explainer = Explainer::new(&run);
    let told = run.output().rules().flat_map(|rule| explainer.added(0..1, rule.id));
    let tail = "E' stands for the rest of E after a leading E.";
    let expected = [
        format!("By E -> T, E can begin with T. {tail}"),
        format!("{tail} By E -> E + T, that can begin with + T."),
        format!("{tail} That may be nothing, which ends the repetition."),
    ];
    assert_eq!(told.map(|it| it.text).collect::<Vec<_>>(), expected);
}

/// Each level has two rules that begin with the next, so writing them out doubles at each.
fn ladder(levels: usize, last: &str) -> Grammar {
    let rungs: String = (0..levels).map(|n| format!("A{n} -> A{0} a | A{0} b\n", n + 1)).collect();
    grammar(&format!("{rungs}A{levels} -> {last}"))
}

#[test]
fn what_would_explode_stays_small() {
    for (pass, last) in [(GNF, "c"), (GNF, "A0 c | c"), (LEFT_RECURSION, "A0 c | c")] {
        let run = checked(&ladder(60, last), &[pass]);
        assert!(run.output().rule_count() < 250 && has_form(pass, run.output()));
        let small = ladder(11, last);
        let run = checked(&small, &[pass]);
        assert!(run.output().find_nonterminal("A0_after_A1").is_some());
        assert_eq!(language(run.output(), 12), language(&small, 12));
    }
    let names: Vec<_> = (0..60).map(|n| format!("A{n}")).collect();
    let optional: String = names.iter().map(|name| format!("{name} -> a | ε\n")).collect();
    let g = grammar(&format!("S -> {} S b | c\n{optional}", names.join(" ")));
    for pass in [CNF, LEFT_RECURSION, INLINE] {
        assert!(checked(&g, &[pass]).output().rule_count() < 5_000, "{}", pass.name);
    }
}

#[test]
fn no_pass_passes_its_rule_limit_or_outlives_its_budget() {
    let g = grammar("S -> S a A | S a b | A c c\nA -> S d | a | b");
    for pass in [CNF, GNF, LEFT_RECURSION, LEFT_FACTOR] {
        let size = run(&g, &[pass]).output().rule_count();
        let tight =
            Run::of(&g, &[pass], &RuleLimit { max_rules: g.rule_count(), ..RuleLimit::default() })
                .unwrap();
        assert!(size > g.rule_count() && !step_names(&tight).contains(&pass.name));
        let cause = tight.refused.as_ref().unwrap().cause.clone();
        assert!(cause.message.contains("limit of 6 rules"), "{cause}");
        assert!(tight.source_of(tight.steps.len(), cause.rule).is_some());
    }
    let cancelled = RuleLimit::default();
    cancelled.budget.cancel();
    assert!(
        PASSES.iter().all(|pass| matches!((pass.run)(&g, &cancelled), Err(Refusal::Stopped(_))))
    );
}

#[test]
fn following_the_advice_mends_the_line() {
    for seed in 0..400 {
        let (g, mut rng) = (random_grammar(seed), fastrand::Rng::with_seed(seed));
        let passes: Vec<_> = (0..rng.usize(..3)).map(|_| *rng.choice(PASSES).unwrap()).collect();
        for (at, line) in checklist(&run(&g, &passes))
            .iter()
            .enumerate()
            .filter(|(_, line)| line.status == Status::Fails)
        {
            let (_, advice) = line.detail.split_once("Run `").unwrap();
            let followers = advice.split_once("Follow it").map_or("", |(_, rest)| rest);
            let advised = advice.split('`').take(1).chain(followers.split('`').skip(1).step_by(2));
            let longer: Vec<_> = passes
                .iter()
                .copied()
                .chain(advised.map(|name| pass_named(name).unwrap()))
                .collect();
            assert_ne!(
                checklist(&run(&g, &longer))[at].status,
                Status::Fails,
                "seed {seed}: {line:?}"
            );
        }
    }
}

#[test]
fn an_empty_language_is_an_answer_and_no_failure() {
    let lines = checklist(&run(&grammar("S -> S A\nA -> a"), &[USELESS]));
    assert_eq!((lines[2].status, lines[2].label.as_str()), (Status::Open, "empty language"));
}
