//! The commands' contract: their output, their JSON and their exit statuses.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::{GRAMLAB, Output, gramlab};

/// The exit status, standard output and standard error.
fn run(arguments: &[&str], input: impl Into<Vec<u8>>) -> (i32, String, String) {
    let Output { status, out, err } = gramlab(arguments, input);
    (status, out, err)
}

fn run_json(arguments: &[&str], input: &str) -> (i32, Value) {
    let output = gramlab(arguments, input);
    (output.status, output.json())
}

#[test]
fn the_papers_examples() {
    let (_, grammar) = run_json(
        &["simplify", "grammars/paper-nullable.cfg", "--passes", "empty", "--to", "json"],
        "",
    );
    assert_eq!(
        grammar["rules"].as_array().unwrap().iter().filter(|rule| rule["lhs"] == "X").count(),
        8
    );
    let (_, report) =
        run_json(&["test", "grammars/paper-derivation.cfg", "aab", "--derivation", "--json"], "");
    assert_eq!(report["sentences"][0]["before_derivation"], json!(["S", "a S", "a a S", "a a b"]));
}

#[test]
fn every_trap_holds_before_and_after() {
    for trap in serde_json::from_str::<Vec<Value>>(include_str!("../cases/traps.json")).unwrap() {
        for (field, expected) in [("accept", true), ("reject", false)] {
            let mut arguments =
                vec!["test", "-", "--json", "--passes", "binarize,empty,unit,useless,inaccessible"];
            arguments.extend(
                trap[field].as_array().unwrap().iter().map(|sentence| sentence.as_str().unwrap()),
            );
            if arguments.len() > 5 {
                let (status, report) = run_json(&arguments, trap["grammar"].as_str().unwrap());
                let agrees =
                    |entry: &Value| entry["before"] == expected && entry["after"] == expected;
                assert!(
                    status == 0 && report["sentences"].as_array().unwrap().iter().all(agrees),
                    "{trap}\n{report}"
                );
            }
        }
    }
}

#[test]
fn exit_statuses() {
    let status = |arguments: &[&str], input: &str| run(arguments, input).0;
    assert_eq!(status(&["test", "-", "a"], "S -> a"), 0);
    assert_eq!(status(&["test", "-", "a", "aa"], "S -> a"), 1);
    assert_eq!(status(&["test", "-", "aa", "--passes", "unit"], "S -> a"), 0);
    assert_eq!(status(&["test", "-", "", "--passes", "empty-strict"], "S -> ε"), 1);
    assert_eq!(
        status(&["test", "grammars/tour.cfg", "--against", "grammars/expressions.cfg"], ""),
        1
    );
    assert_eq!(status(&["diff", "-", "--passes", "unit"], "S -> a"), 0);
    assert_eq!(status(&["diff", "-"], "S -> a"), 1);
    assert_eq!(status(&["diff", "-", "grammars/paper-derivation.cfg"], "S -> b | a S"), 0);
    assert_eq!(
        status(
            &["test", "-", "b", "--start", "T", "--against", "grammars/paper-derivation.cfg"],
            "S -> a\nT -> b"
        ),
        0
    );
    assert_eq!(status(&["check", "-"], "S -> a"), 0);
    assert_eq!(status(&["check", "-", "--start", "T"], "S -> a"), 2);
    assert_eq!(status(&["simplify", "-", "--passes", "tidy"], "S -> a"), 2);
    assert_eq!(status(&["simplify", "-", "--max-rules", "3"], "S -> a S b S | ε"), 2);
    assert_eq!(status(&["diff", "-", "-"], "S -> a"), 2);
}

#[test]
fn check_names_the_symbols() {
    let (status, report) = run_json(&["check", "-", "--json"], "S -> A B | ε\nA -> a\nC -> S");
    let found = ["rules", "nullable", "useless", "inaccessible"].map(|field| report[field].clone());
    assert_eq!((status, found), (1, [json!(4), json!(["C", "S"]), json!(["B"]), json!(["C"])]));
}

#[test]
fn analyze_and_pump_answer_for_the_grammar_before_or_after() {
    let ll1 = |passes: &str| {
        let arguments = ["analyze", "grammars/expressions.cfg", "--json", "--passes", passes];
        run_json(&arguments, "").1["classes"]["ll1"]["verdict"].clone()
    };
    assert_eq!([ll1("useless"), ll1("left-recursion")], ["no", "yes"]);
    let (status, split) = run_json(&["pump", "grammars/expressions.cfg", "(id)", "--json"], "");
    assert_eq!(
        (status, json!([split["v"], split["w"], split["x"]])),
        (0, json!([["("], ["id"], [")"]]))
    );
    assert_eq!(run(&["pump", "grammars/expressions.cfg", "id"], "").0, 1);
}

#[test]
fn an_empty_language_is_an_answer() {
    let (status, out, errors) = run(&["simplify", "-"], "S -> S a");
    assert_eq!((status, &*out), (0, "%start S'\n%nonterminal S'\n"));
    assert!(errors.contains("the language is empty"));
}

#[test]
fn diff_gives_reasons_and_lines() {
    let (_, out, _) =
        run(&["diff", "-", "--passes", "empty", "--why"], "S -> a A\nA -> B B\nB -> ε");
    assert!(out.contains("+ S -> a\n    empty: This is S -> a A without A. A is nullable: A => B B => B => ε. From line 1.\n"), "{out}");
}

#[test]
fn diagnostics_have_their_place_their_line_and_no_raw_escape() {
    let (status, out, errors) = run(&["check", "-"], "S -> a\n\tA \x1b[2J\n");
    assert_eq!((status, &*out), (2, ""));
    assert!(errors.starts_with("<stdin>:2:2: error: "), "{errors}");
    assert!(errors.contains(" 2 |     A \\u{1b}[2J\n   |     ^^^^^^^^^^^\n"), "{errors}");
}

#[test]
fn files_as_people_save_them_read_alike() {
    let clean = "S -> 'é' S | 'b'\nT -> 'c'\n";
    let utf16: Vec<u8> = format!("\u{feff}{}", clean.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let slides = "S\u{a0}→\u{a0}‘é’ S | “b”\rT → ‘c’\r";
    for bytes in [utf16, b"S -> '\xE9' S | 'b'\nT -> 'c'".to_vec(), slides.into()] {
        assert_eq!(run(&["convert", "-", "--to", "plain"], bytes).1, clean.replace('\'', ""));
    }
}

#[test]
fn check_judges_the_forms_asked_for_and_nothing_else() {
    let text = "S -> a\nA -> a | A A A";
    let (status, out, _) = run(&["check", "-", "--form", "no-unit,cnf", "--quiet"], text);
    let fault = "not in Chomsky normal form: A -> A A A has 3 symbols";
    assert!(status == 1 && out.starts_with(&format!("<stdin>:2:10: {fault}")), "{out}");
    assert_eq!(out.lines().count(), 1);
    let (status, report) = run_json(&["check", "-", "--form", "no-unit,ll1", "--json"], text);
    assert_eq!((status, &report["forms"]), (0, &json!({"no-unit": true, "ll1": true})));
    let (status, out, _) = run(&["check", "-", "--quiet"], text);
    assert_eq!((status, out.as_str()), (1, "<stdin>: inaccessible: A\n"));
}

#[test]
fn check_goes_on_past_a_bad_file_and_counts_warnings_only_if_strict() {
    let (status, out, errors) = run(&["check", "missing.cfg", "-"], "S -> a");
    assert!(status == 2 && out.contains("1 rule") && errors.contains("missing.cfg"));
    let undefined = "S -> a B";
    assert_eq!(run(&["check", "-", "--form", "gnf"], undefined).0, 0);
    assert_eq!(run(&["check", "-", "--form", "gnf", "--strict"], undefined).0, 1);
    assert_eq!(run(&["check", "-", "--strict"], "S -> a").0, 0);
}

#[test]
fn a_preset_stands_for_its_passes() {
    let sum = "E -> E + E | a";
    assert_eq!(run(&["diff", "-", "--preset", "textbook"], sum).0, 0);
    let by_passes = run(&["simplify", "-", "--passes", "gnf"], sum);
    assert_eq!(run(&["simplify", "-", "--preset", "Greibach"], sum), by_passes);
    let tested = run(&["test", "-", "a + a", "--passes", "cnf"], sum);
    assert_eq!(run(&["test", "-", "a + a", "--preset", "chomsky"], sum), tested);
    assert_eq!(run(&["simplify", "-", "--preset", "textbook", "--passes", "unit"], sum).0, 2);
}

#[test]
fn write_ups_tell_each_step() {
    insta::assert_snapshot!(
        "markdown",
        run(&["simplify", "-", "--to", "markdown"], "S -> <a_b> '|' | ε\n<a_b> -> '{'").1
    );
    insta::assert_snapshot!(
        "latex",
        run(
            &["simplify", "-", "--passes", "unit", "--to", "latex"],
            "S -> <a_b>\n<a_b> -> '\\\\' '{'"
        )
        .1
    );
    let arguments = ["simplify", "-", "--preset", "chomsky-sipser", "--to", "working"];
    insta::assert_snapshot!("working", run(&arguments, "S -> ASA | aB\nA -> B | S\nB -> b | ε").1);
    insta::assert_snapshot!("dot", run(&["test", "-", "\"", "--dot"], "S -> '\"' A\nA -> ε").1);
}

#[test]
fn without_a_terminal_it_points_to_the_commands() {
    let (status, _, errors) = run(&[], "");
    assert!(
        status == 2 && errors.contains("needs a terminal") && errors.contains("gramlab simplify"),
        "{errors}"
    );
}

#[test]
fn each_command_has_examples_and_completions() {
    let (_, completions, _) = run(&["completions", "bash"], "");
    for command in "simplify diff test check convert compare generate ambiguity analyze pump combine completions".split(' ') {
        assert!(run(&[command, "--help"], "").1.contains(&format!("  gramlab {command} ")), "{command}");
        assert!(completions.contains(command));
    }
}

#[test]
fn a_closed_pipe_is_no_crash() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = std::process::Command::new(GRAMLAB);
    let output = command
        .args(["simplify", "grammars/small-language.cfg"])
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}
