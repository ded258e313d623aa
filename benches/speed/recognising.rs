//! The tester, against Marpa and NLTK. gramlab's times include cutting the text into terminals.

use std::fs;
use std::path::Path;

use gramlab::{Grammar, Tester};
use serde_json::Value;

use crate::{COMMANDTALK, GRAMLAB, PYTHON, corpus, in_turns, output_of, peer, report, seconds};

const RUNS: usize = 11;

fn verdicts(tester: &Tester, sentences: &[String]) -> Value {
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
    let file = corpus("plain/c11.cfg");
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
    let grammar = Grammar::open(corpus(COMMANDTALK)).unwrap();
    let listed =
        String::from_utf8_lossy(&fs::read(corpus("nltk/commandtalk_sentences.txt")).unwrap())
            .into_owned();
    let lines = listed.lines().filter(|line| !line.starts_with('#'));
    let sentences: Vec<_> =
        lines.filter_map(|line| Some(line.split_once(" : ")?.1.to_owned())).collect();
    let [alone, whole, preparing, recognising] = in_turns(3, || {
        // A new tester each time, so that tables built on the way are paid for.
        let alone =
            seconds(RUNS, || grammar.tester(), |tester| (verdicts(&tester, &sentences), tester));
        let whole = seconds(
            RUNS,
            || (),
            |()| verdicts(&Grammar::open(corpus(COMMANDTALK)).unwrap().tester(), &sentences),
        );
        let (preparing, recognising) = marpa(&grammar, &sentences, scratch);
        [alone, whole, preparing, recognising]
    });
    let work = format!("CommandTalk's {} sentences", sentences.len());
    report(&work, alone, "Marpa", recognising, 5.0);
    report("the same, with reading and preparing", whole, "Marpa", preparing + recognising, 50.0);
    let nltk = peer(&[
        &PYTHON,
        &"benches/peers/nltk_recognise.py",
        &corpus(COMMANDTALK),
        &scratch.join("sentences"),
    ]);
    assert_eq!(nltk["verdicts"], verdicts(&grammar.tester(), &sentences), "NLTK's verdicts differ");
    report(&work, alone, "NLTK", nltk["recognise_seconds"].as_f64().unwrap(), 1.0);

    let (grammar, program) =
        (Grammar::open(corpus("plain/c11.cfg")).unwrap(), [c_program(100_000)]);
    let recognise = |tester: Tester| (assert!(tester.accepts(&program[0]).unwrap()), tester);
    let [ours, theirs] = in_turns(11, || {
        [seconds(RUNS, || grammar.tester(), recognise), marpa(&grammar, &program, scratch).1]
    });
    report("100,000 generated tokens of C", ours, "Marpa", theirs, 10.0);
}
