use std::time::Duration;

use super::assignment::{Assignment, KeyRole, read_plain};
use super::exercise::{BUILT_IN, Exercise};
use super::practice::Practice;
use super::requirement::Requirement;
use crate::compare::{Verdict, compare};
use crate::formats::{LoadedGrammar, plain};
use crate::limits::Budget;
use crate::passes::{PASSES, PRESETS, RuleLimit, Run, SIMPLIFY, UNIT, preset_named};
use crate::testing::{language, random_grammar, rules};

fn read(text: &str) -> LoadedGrammar {
    read_plain("answer", text.replace("; ", "\n")).unwrap()
}

fn budget() -> Budget {
    Budget::unlimited().at_most(Duration::from_secs(60))
}

fn is_right(assignment: &Assignment, text: &str) -> bool {
    let Ok(answer) = read_plain("answer", text.replace("; ", "\n")) else { return false };
    let verdict =
        || compare(&assignment.key.grammar, &answer.grammar, &budget(), &mut |_| {}).verdict;
    assignment.requirements.iter().all(|it| it.holds_of(&answer.grammar, &budget()))
        && matches!(verdict(), Verdict::Equal(_))
}

#[rustfmt::skip]
const ANSWERS: [(&str, &str); BUILT_IN.len()] = [
    ("anbn", "X -> aY | ε; Y -> Xb"),
    ("twice", "S -> aTbb; T -> aTbb | ε"),
    ("more-b", "S -> AB; A -> aAb | ε; B -> bB | b"),
    ("palindromes", "P -> aPa | bPb | M; M -> a | b | ε"),
    ("balanced", "S -> SS | (S) | ε"),
    ("sum", "S -> aSc | bBc | ε; B -> bBc | ε"),
    ("either", "S -> L | R; L -> Lc | P; P -> aPb | ε; R -> aR | Q; Q -> bQc | ε"),
    ("as-many", "S -> SS | aSb | bSa | ε"),
    ("even-a", "E -> ε | bE | aaE | abO; O -> bO | aE"),
    ("no-empty", "S -> AbB | Ab | bB | b | cS; A -> aA | a; B -> AA | A | c"),
    ("no-unit", "S -> Sb | aA | c; A -> aA | c"),
    ("no-useless", "S -> aS | C; C -> cC | c"),
    ("simplify", "Z -> aSA | aS | c; S -> aSA | aS | c; A -> b"),
    ("chomsky", "S -> XY | CA | c; Y -> SB; A -> CA | c; X -> a; B -> b; C -> c"),
    ("greibach", "S -> aABB | aB | aABBT | aBT; T -> cT | c; A -> aAB | a; B -> b"),
    ("left-recursion", "S -> Aa | b; A -> bdT; T -> cT | adT | ε"),
    ("left-factor", "S -> aX | f; X -> SY | d; Y -> b | c"),
    ("unambiguous", "E -> E+T | T; T -> T*F | F; F -> (E) | n"),
    ("ll1", "L -> I M; M -> , I M | ε; I -> n A; A -> ( L ) | ε"),
];

#[test]
fn each_exercise_takes_another_right_answer_and_not_its_starting_text() {
    for (built_in, (name, answer)) in BUILT_IN.iter().zip(ANSWERS) {
        assert_eq!(built_in.name, name);
        let exercise = Exercise::built_in(name).unwrap().unwrap();
        let assignment = &exercise.assignment;
        assert_eq!(assignment.key.reading.diagnostics, [], "{name}");
        assert_eq!(exercise.starting_text().is_empty(), built_in.about.starts_with("write"));
        assert_eq!(exercise.is_drill(), built_in.about.starts_with("drill"), "{name}");
        assert_ne!(rules(&read(answer).grammar), rules(&assignment.key.grammar));
        assert!(is_right(assignment, answer), "{name}");
        assert!(!is_right(assignment, &exercise.starting_text()), "{name}");
    }
}

#[test]
fn a_drill_depends_on_its_seed_and_is_solved_by_the_passes() {
    for built_in in BUILT_IN.iter().filter(|it| it.about.starts_with("drill")) {
        let drill =
            |seed| Exercise::built_in(&format!("{}@{seed}", built_in.name)).unwrap().unwrap();
        assert_eq!(drill(1).starting_text(), drill(1).starting_text());
        assert_ne!(drill(1).starting_text(), drill(2).starting_text());
        for exercise in (1..=12).map(drill) {
            let (assignment, text) = (&exercise.assignment, exercise.starting_text());
            let passes = preset_named("chomsky").unwrap().passes;
            let passes = if built_in.name == "chomsky" { passes } else { SIMPLIFY };
            let run = Run::of(&assignment.key.grammar, passes, &RuleLimit::default()).unwrap();
            assert!(is_right(assignment, &plain::write(run.output(), None)), "{text}");
            assert!(!is_right(assignment, &text), "{text}");
        }
    }
    assert!(Exercise::built_in("anbn@1").unwrap().is_err());
}

#[test]
fn hints_on_a_transformation_grow_to_an_edit() {
    let Exercise { assignment, .. } = Exercise::built_in("no-unit").unwrap().unwrap();
    let hints = assignment.hints(Some(&assignment.key), &budget());
    assert_eq!(hints[1], "Remove unit rules. Look at the rules of S.");
    assert_eq!(hints[3], "Remove `S -> A`. Add `S -> a A` and `S -> c`.");
    let Exercise { assignment, .. } = Exercise::built_in("ll1").unwrap().unwrap();
    let hints = assignment.hints(Some(&assignment.key), &budget());
    assert!(hints[3].ends_with("Add `L -> I L'`, `L' -> , I L'` and `L' -> ε`."), "{hints:?}");
}

#[test]
fn an_unknown_form_is_refused() {
    let error = Exercise::of("e", read("%form cfn; S -> a")).unwrap_err();
    assert!(error.starts_with("answer asks for %form cfn, but the forms are no-empty"), "{error}");
}

#[test]
fn practice_of_every_pass_and_preset_ends_in_its_form_with_the_language_kept() {
    let limit = RuleLimit::default();
    let lists = PASSES.iter().map(std::slice::from_ref).chain(PRESETS.iter().map(|it| it.passes));
    for (passes, seed) in lists.flat_map(|passes| (0..12).map(move |seed| (passes, seed))) {
        let given = read(&plain::write(&random_grammar(seed), None));
        let run = Run::of(&given.grammar, passes, &limit).unwrap();
        let (mut answer, about) = (given.clone(), format!("{} on {seed}", passes[0].name));
        let mut step = Practice::begin(&given, passes, &limit).unwrap();
        while let Some(practice) = step {
            assert!(
                practice.number < 12 && !practice.assignment.requirements.is_empty(),
                "{about}"
            );
            answer = read(practice.model_text());
            step = practice.next(&answer, &limit).unwrap();
        }
        assert_eq!(language(&answer.grammar, 4), language(run.output(), 4), "{about}");
        let last = Requirement::of_passes(&passes[passes.len() - 1..], Some(run.output()));
        assert!(!last.is_empty() && last.iter().all(|it| it.holds_of(&answer.grammar, &budget())));
    }
}

#[test]
fn a_set_is_read_however_it_is_written_and_its_faults_give_nothing_away() {
    let question = |text, passes| {
        Practice::begin(&read(text), passes, &RuleLimit::default())
            .unwrap()
            .unwrap()
            .question
            .unwrap()
    };
    let nullable = question("S -> AB | c; A -> ε; B -> AA; C -> c", SIMPLIFY);
    for typed in ["S A B", "{B, A, S}", "ABS"] {
        assert_eq!(nullable.check(typed), Ok(()));
    }
    let fault = nullable.check("A C").unwrap_err();
    assert_eq!(fault, "Not in the set: C. Still missing: 2 nonterminals.");
    assert_eq!(nullable.check("Ax").unwrap_err(), "Ax is no nonterminal of this grammar.");
    assert_eq!(nullable.hints("A")[1..], ["Look at `B -> A A`.", "Add B."]);
    let pairs = question("S -> A; A -> B; B -> b", &[UNIT]);
    assert_eq!(pairs.check("(S,S) (S,A) (S, B) A->B"), Ok(()));
    assert_eq!(pairs.check("(S,A) (A,B)").unwrap_err(), "Still missing: 1 pair.");
}

#[test]
fn a_step_takes_any_names_and_goes_on_from_them() {
    let limit = RuleLimit::default();
    let step = Practice::begin(&read("S -> aSb | ε"), SIMPLIFY, &limit).unwrap().unwrap();
    assert_eq!(step.assignment.key_role, KeyRole::Model);
    assert!(!is_right(&step.assignment, "S -> aSb | ab"));
    let half = read("Z -> T | ε; T -> aTb");
    let tally = step.assignment.tally(&half.grammar).unwrap();
    assert_eq!(tally, "Beside the usual answer, T lacks 1 rule.");
    assert_eq!(step.assignment.hints(Some(&half), &budget()).last().unwrap(), "Add `T -> a b`.");
    let answer = "Z -> T | ε; T -> aTb | ab";
    assert!(is_right(&step.assignment, answer));
    let next = step.next(&read(answer), &limit).unwrap().unwrap();
    assert_eq!(next.question.unwrap().solution(), "Unit pairs: {(Z, T)}");
}
