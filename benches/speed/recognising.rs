//! The tester, against Marpa and NLTK. gramlab's times include cutting the text into terminals.

use std::fs;
use std::path::Path;

use gramlab::{Grammar, Tester};
use serde_json::Value;

use crate::needs::Need::{File, Marpa, Python};
use crate::needs::{C11, COMMANDTALK, COMMANDTALK_SENTENCES, PYTHON, can_run};
use crate::{GRAMLAB, in_turns, output_of, peer, report, seconds};

const RUNS: usize = 11;

pub fn verdicts(tester: &Tester, sentences: &[String]) -> Value {
    sentences.iter().map(|sentence| tester.accepts(sentence).unwrap()).collect()
}

/// Marpa's times to prepare and to recognise.
fn marpa(grammar: &Grammar, sentences: &[String], scratch: &Path) -> (f64, f64) {
    fs::write(scratch.join("grammar.json"), grammar.write("json").unwrap()).unwrap();
    fs::write(scratch.join("sentences"), sentences.join("\n")).unwrap();
    let answer = peer(&[
        &"perl",
        &"benches/peers/marpa.pl",
        &scratch.join("grammar.json"),
        &scratch.join("sentences"),
    ]);
    assert_eq!(
        answer["verdicts"],
        verdicts(&grammar.tester(), sentences),
        "Marpa's verdicts differ"
    );
    (answer["prepare_seconds"].as_f64().unwrap(), answer["recognise_seconds"].as_f64().unwrap())
}

/// One C program of at least `tokens` tokens: random translation units, end to end.
pub fn c_program(tokens: usize) -> String {
    let (length, count) = (200, tokens.div_ceil(200).to_string());
    let file = C11.path();
    output_of(&[
        &GRAMLAB,
        &"generate",
        &file,
        &"--length",
        &length.to_string(),
        &"--count",
        &count,
        &"--seed",
        &"1",
    ])
    .replace('\n', " ")
}

pub fn run(scratch: &Path) {
    let [grammar, sentences] = [COMMANDTALK, COMMANDTALK_SENTENCES].map(File);
    if can_run("CommandTalk, against Marpa", &[grammar, sentences, Marpa]) {
        commandtalk_against_marpa(scratch);
    }
    if can_run("CommandTalk, against NLTK", &[grammar, sentences, Python("nltk")]) {
        commandtalk_against_nltk(scratch);
    }
    if can_run("tokens of C, against Marpa", &[File(C11), Marpa]) {
        let (grammar, program) = (Grammar::open(C11.path()).unwrap(), [c_program(100_000)]);
        let [ours, theirs] =
            in_turns(11, || [from_cold(&grammar, &program), marpa(&grammar, &program, scratch).1]);
        assert!(grammar.tester().accepts(&program[0]).unwrap());
        report("100,000 generated tokens of C", ours, "Marpa", theirs, 35.0);
    }
}

/// The time of a new tester, so that the tables built on the way are paid for.
fn from_cold(grammar: &Grammar, sentences: &[String]) -> f64 {
    seconds(RUNS, || grammar.tester(), |tester| (verdicts(&tester, sentences), tester))
}

/// The grammar, its sentences and the title of their rows.
fn commandtalk() -> (Grammar, Vec<String>, String) {
    let listed = fs::read(COMMANDTALK_SENTENCES.path()).unwrap();
    let listed = String::from_utf8_lossy(&listed);
    let lines = listed.lines().filter(|line| !line.starts_with('#'));
    let sentences: Vec<_> =
        lines.filter_map(|line| Some(line.split_once(" : ")?.1.to_owned())).collect();
    let work = format!("CommandTalk's {} sentences", sentences.len());
    (Grammar::open(COMMANDTALK.path()).unwrap(), sentences, work)
}

fn commandtalk_against_marpa(scratch: &Path) {
    let (grammar, sentences, work) = commandtalk();
    let from_file = |file| verdicts(&Grammar::open(file).unwrap().tester(), &sentences);
    let [alone, whole, preparing, recognising] = in_turns(3, || {
        let alone = from_cold(&grammar, &sentences);
        let whole = seconds(RUNS, || COMMANDTALK.path(), from_file);
        let (preparing, recognising) = marpa(&grammar, &sentences, scratch);
        [alone, whole, preparing, recognising]
    });
    report(&work, alone, "Marpa", recognising, 5.0);
    report("the same, with reading and preparing", whole, "Marpa", preparing + recognising, 50.0);
}

fn commandtalk_against_nltk(scratch: &Path) {
    let ((grammar, sentences, work), listed) = (commandtalk(), scratch.join("sentences"));
    fs::write(&listed, sentences.join("\n")).unwrap();
    let ours = from_cold(&grammar, &sentences);
    let nltk = peer(&[&PYTHON, &"benches/peers/nltk_recognise.py", &COMMANDTALK.path(), &listed]);
    assert_eq!(nltk["verdicts"], verdicts(&grammar.tester(), &sentences), "NLTK's verdicts differ");
    report(&work, ours, "NLTK", nltk["recognise_seconds"].as_f64().unwrap(), 1.0);
}
