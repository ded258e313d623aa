//! `gramlab compare`, `generate` and `ambiguity`, as a user runs them.

use std::{env, fs};

use assert_cmd::Command;
use serde_json::{Value, json};

use crate::{GRAMLAB, Output};

/// Grammars that differ by one sentence, of 2^70 terminals: there is no proof, and nothing to show.
fn hard_pair() -> [String; 2] {
    let doubling: String = (0..70).map(|n| format!("N{n} -> N{0} N{0}\n", n + 1)).collect();
    ["S -> a S b | ε".to_owned(), format!("S -> T | N0\nT -> a T b | ε\n{doubling}N70 -> a")]
}

/// Runs `command` beside the files `a.cfg` and `b.cfg`, which hold `texts`. `$GRAMLAB` may name
/// another build to run.
fn run(command: &str, texts: &[impl AsRef<str>]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in ["a.cfg", "b.cfg"].iter().zip(texts) {
        fs::write(folder.path().join(name), text.as_ref()).unwrap();
    }
    let program = env::var_os("GRAMLAB").unwrap_or(GRAMLAB.into());
    let mut gramlab = Command::new(std::path::absolute(program).unwrap());
    Output::of(gramlab.current_dir(&folder).args(command.split(' ')))
}

fn pairs() -> impl Iterator<Item = Value> {
    let files = [
        include_str!("../cases/pairs.json"),
        include_str!("../cases/textbook-pairs.json"),
        include_str!("../cases/counting-pairs.json"),
    ];
    files.into_iter().flat_map(|it| serde_json::from_str::<Vec<Value>>(it).unwrap())
}

fn check_pair(pair: Value) {
    let text = |key: &str| pair[key].as_str().unwrap();
    let (texts, name) = ([text("first"), text("second")], text("name"));
    if pair["unproved"] == true {
        // No method reaches it, so it is only seen not to be refuted.
        assert_eq!(run("compare a.cfg b.cfg --time 2", &texts).status, 0, "{name}");
        return;
    }
    // The time is only there to end a search that would never end.
    let output = run("compare a.cfg b.cfg --json --time 300", &texts);
    let report = output.json();
    assert_eq!(report["verdict"], pair["verdict"], "{name}");
    assert_eq!(output.status, i32::from(pair["verdict"] == "different"), "{name}");
    if let Some(shortest) = pair["shortest"].as_str() {
        let found = report["counterexample"]["sentence"].as_array().unwrap();
        assert_eq!(found.len(), shortest.split_whitespace().count(), "{name}");
    }
}

#[test]
fn decides_a_sample_of_the_quick_pairs() {
    pairs().filter(|pair| pair["slow"] != true).step_by(4).for_each(check_pair);
}

#[test]
#[ignore = "slow in a debug build: .ci/run sets GRAMLAB to the release build"]
fn decides_every_pair() {
    pairs().for_each(check_pair);
}

#[test]
fn a_difference_is_shown_with_its_grammar() {
    let texts = ["S -> a S b | ε", "S -> a S b | a a b | ε"];
    let output = run("compare a.cfg b.cfg", &texts);
    let expected = "\
different: only the second grammar produces this sentence, and no shorter one tells them apart
  sentence:    a a b
  accepted by: b.cfg
  rejected by: a.cfg
";
    assert_eq!((output.status, &*output.out, &*output.err), (1, expected, ""));
    let report = run("compare a.cfg b.cfg --json", &texts).json();
    assert_eq!(report["checked_up_to"], 2);
    assert_eq!(
        report["counterexample"],
        json!({"sentence": ["a", "a", "b"], "produced_by": "second", "shortest": true, "text": "a a b"})
    );
}

#[test]
fn undecided_fails_only_under_require_proof() {
    let output = run("compare a.cfg b.cfg --time 0.2", &hard_pair());
    assert_eq!((output.status, &*output.err), (0, ""));
    assert!(output.out.starts_with("undecided: "), "{}", output.out);
    assert_eq!(run("compare a.cfg b.cfg --time 0.2 --require-proof", &hard_pair()).status, 3);
    assert_eq!(run("compare a.cfg a.cfg --require-proof", &hard_pair()).status, 0);
}

#[test]
fn a_bad_time_is_refused() {
    for time in ["0", "-1", "soon", "nan"] {
        let output = run(&format!("compare a.cfg b.cfg --time {time}"), &hard_pair());
        assert!(output.status == 2 && output.err.contains("seconds above 0"), "{}", output.err);
    }
    assert_eq!(run("compare a.cfg a.cfg --time inf", &hard_pair()).status, 0);
}

#[test]
fn generates_the_shortest_random_or_covering_sentences() {
    let brackets = ["S -> ( S ) S | ε"];
    assert_eq!(run("generate a.cfg -n 4", &brackets).out, "ε\n( )\n( ( ) )\n( ) ( )\n");
    let random =
        |seed| run(&format!("generate a.cfg --length 30 -n 3 --seed {seed}"), &brackets).out;
    assert_eq!(random(1).split_whitespace().count(), 90);
    assert!(random(1) == random(1) && random(1) != random(2));
    let covering = run("generate a.cfg --cover --json", &["S -> A A\nA -> a | b"]).json();
    assert_eq!(covering["sentences"], json!([{"text": "a b", "sentence": ["a", "b"]}]));
}

#[test]
fn generate_keeps_tabs_and_escapes_other_control_characters() {
    let output = run("generate a.cfg --from abnf", &["s = %x61 (%x09 / %x1B)\n"]);
    assert!(output.out.starts_with("a\t\n") && !output.out.contains('\x1b'), "{:?}", output.out);
    assert!(output.err.contains("--json has the exact text"));
}

#[test]
fn lexer_rules_are_compared_unless_only_the_rules_are_asked_for() {
    let antlr = |digits| format!("grammar G;\ns : N s | N ;\nN : [{digits}] ;\n");
    let output = run("compare a.cfg b.cfg", &[antlr("0-9"), antlr("0-7")]);
    assert!(output.out.starts_with("different") && output.out.contains("sentence:    8"));
    let output = run("compare a.cfg b.cfg --rules-only", &[antlr("0-9"), antlr("0-7")]);
    assert!(output.out.starts_with("equal") && output.out.contains("not the lexer rules"));
    let output = run("compare a.cfg b.cfg", &[antlr("0-7"), "s = 1*%x30-39\n".to_owned()]);
    assert!(output.status == 1 && output.out.contains("sentence:    9"), "{}", output.out);
    let output = run("compare a.cfg b.cfg --rules-only", &[antlr("0-9"), "s = %x30\n".to_owned()]);
    assert!(output.status == 2 && output.err.contains("cannot compare"), "{}", output.err);
}

#[test]
fn generate_says_why_it_has_nothing() {
    let odd = run("generate a.cfg --length 3", &["S -> a S b | ε"]);
    assert!(odd.out.is_empty() && odd.err.contains("no sentence has length 3"), "{}", odd.err);
    assert!(run("generate a.cfg", &["S -> a S"]).err.contains("the language is empty"));
}

#[test]
fn ambiguity_shows_two_trees_or_a_proof() {
    let sums = ["E -> E + E | n"];
    let output = run("ambiguity a.cfg", &sums);
    assert_eq!(output.status, 1);
    assert!(output.out.contains("2 trees") && output.out.contains("another:"), "{}", output.out);
    let example = &run("ambiguity a.cfg --json", &sums).json()["example"];
    assert_eq!(example["text"], "n + n + n");
    assert!(example["derivations"][1].is_array());
    assert_ne!(example["derivations"][0], example["derivations"][1]);
    let output = run("ambiguity a.cfg", &["E -> E + n | n"]);
    assert_eq!((output.status, &*output.out), (0, "unambiguous: the grammar is LALR(1)\n"));
    let open = ["S -> P c P\nP -> a P a | b P b | ε"];
    assert_eq!(run("ambiguity a.cfg --time 0.2 --require-proof", &open).status, 3);
}
