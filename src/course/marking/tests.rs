use std::sync::atomic::{AtomicUsize, Ordering};

use super::*;
use crate::course::forms::form_named;
use crate::course::requirement::Requirement;
use crate::formats::testing::Opened;

const KEY: &str = "S -> a S b | ε";

fn marker(key: &str, forms: &[&str]) -> Marker {
    Marker {
        key: Opened::detected(key).loaded().clone(),
        forms: forms.iter().map(|name| form_named(name).unwrap()).collect(),
        effort: 1,
        time: Duration::MAX,
    }
}

fn request(text: &str) -> ReadRequest {
    ReadRequest { text: text.to_owned(), ..ReadRequest::default() }
}

fn mark(key: &str, forms: &[&str], answer: &str) -> (Standing, Option<f64>) {
    let grade = marker(key, forms).grade(&request(answer));
    (grade.standing, grade.score)
}

#[test]
fn the_score_follows_its_rule() {
    let chomsky = "Z -> A T | A B | ε\nS -> A T | A B\nT -> S B\nA -> a\nB -> b";
    for (forms, answer, standing, score) in [
        (&[][..], "X -> a X b | a b | ε", Standing::Correct, 1.0),
        (&["cnf"], chomsky, Standing::Correct, 1.0),
        (&[], "S -> a S b | a b", Standing::Wrong, 0.53),
        (&[], "S -> a S b | a", Standing::Wrong, 0.4),
        (&[], "S -> b", Standing::Wrong, 0.0),
        (&["cnf"], "S -> A S b | ε\nA -> a", Standing::Wrong, 0.5),
        (&["cnf", "no-empty", "no-unit"], "S -> A S b | ε\nA -> a", Standing::Wrong, 0.25),
        (&["cnf"], KEY, Standing::Wrong, 0.0),
        (&["cnf"], "X -> a X b | ε", Standing::Wrong, 0.0),
        (&[], "I do not know", Standing::Unreadable, 0.0),
    ] {
        assert_eq!(mark(KEY, forms, answer), (standing, Some(score)), "{answer}");
    }
}

#[test]
fn leniency_never_spoils_a_right_answer() {
    // The key's start symbol is a helper here, and the first rule is meant.
    assert_eq!(mark(KEY, &[], "T -> a S | ε\nS -> T b").0, Standing::Correct);
    assert_eq!(mark(KEY, &[], "T -> S b\nS -> a T | ε").0, Standing::Correct);
}

#[test]
fn leniency_never_rescues_a_wrong_answer() {
    for (key, answer) in [
        (KEY, "Z -> S | b\nS -> a S b | ε"),
        (KEY, "S -> a S b | ∅"),
        (KEY, "Question 1\nS -> a S bb | e"),
        ("S -> e S | ε", "S -> e S | e"),
        ("%spaced\nS -> a S b b | bb", "%spaced\nS -> a S bb | bb"),
    ] {
        assert_eq!(mark(key, &[], answer).0, Standing::Wrong, "{answer}");
    }
}

#[test]
fn a_text_with_two_cuts_is_ambiguous_when_marked_and_on_the_screen() {
    let lark = "start: op+\nop: \"<\" | \"<<\"\n";
    let (marker, budget) = (marker(lark, &["unambiguous"]), Budget::unlimited());
    assert_eq!(marker.grade(&request(lark)).standing, Standing::Wrong);
    let line = Requirement::Form(marker.forms[0]).check(&marker.key, &budget);
    assert!(line.detail.contains("The text '<<' can be cut"), "{line:?}");
}

#[test]
fn a_repair_keeps_the_forms_that_hold() {
    let (key, answer) = ("S -> a S | a", request("S -> A S\nA -> a"));
    let repair = marker(key, &["cnf"]).grade(&answer).mistake.unwrap().repair.unwrap();
    assert_eq!(repair.hints().pop().unwrap(), "Add `S -> a`.");
}

#[test]
fn running_out_of_time_is_not_wrong() {
    let marker = Marker { time: Duration::ZERO, ..marker(KEY, &[]) };
    let grade = marker.grade(&request("S -> a S b | a"));
    assert_eq!((grade.standing, grade.score), (Standing::Undecided, None));
    assert!(grade.notices[0].message.contains("time ran out"));
}

#[test]
fn a_batch_keeps_its_order_and_marks_twins_once() {
    let answers =
        [Ok(request(KEY)), Err("lost".to_owned()), Ok(request("S -> ε")), Ok(request(KEY))];
    let (calls, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let grades = marker(KEY, &[]).grade_all(&answers, &|count| {
        calls.fetch_add(1, Ordering::Relaxed);
        done.fetch_add(count, Ordering::Relaxed);
    });
    let standings: Vec<_> = grades.iter().map(|grade| grade.standing.name()).collect();
    assert_eq!(standings, ["correct", "unreadable", "wrong", "correct"]);
    assert_eq!((calls.into_inner(), done.into_inner()), (3, 4));
}
