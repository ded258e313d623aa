//! `gramlab grade`, as a teacher runs it.

use std::fs;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::Output;

const KEY: &str = "S -> a S b | ε";

/// A folder with `key.cfg` and some other files.
struct Class(TempDir);

impl Class {
    fn with(key: &str, files: &[(&str, &str)]) -> Self {
        let class = Self(TempDir::new().unwrap());
        for (name, text) in files.iter().chain([&("key.cfg", key)]) {
            let path = class.0.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        class
    }

    fn grade(&self, arguments: &str) -> Output {
        let mut command = cargo_bin_cmd!("gramlab");
        command.current_dir(self.0.path()).args(["grade", "key.cfg"]).args(arguments.split(' '));
        Output::of(&mut command)
    }

    fn answers(&self, arguments: &str) -> Vec<Value> {
        let report = self.grade(&format!("{arguments} --json")).json();
        report["answers"].as_array().unwrap().clone()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

fn column<'a>(answers: &'a [Value], field: &str) -> Vec<&'a str> {
    answers.iter().map(|answer| answer[field].as_str().unwrap_or_default()).collect()
}

#[test]
fn the_table_tells_each_answer() {
    let class = Class::with(
        KEY,
        &[("in/ada.txt", "Ada\nS -> aSb | e"), ("in/bo.cfg", "S -> aSb | ab"), ("in/cy.cfg", "")],
    );
    let expected = "\
key.cfg: start S, terminals a b

verdict     score  file
correct     1.00   in/ada.txt
  lenient: line 1: 'Ada' is no rule, and is skipped
  lenient: line 2: 'e' is read as ε
wrong       0.53   in/bo.cfg
  missing: ε
  extra:   (there is none)
  repair:  Add `S -> ε`.
unreadable  0.00   in/cy.cfg
  why:     it is empty

3 answers: 1 correct, 1 wrong, 1 unreadable.
";
    let output = class.grade("in");
    assert_eq!((output.status, &*output.out.replace('\\', "/"), &*output.err), (1, expected, ""));
    assert_eq!(class.grade("in/ada.txt").status, 0);
}

#[test]
fn json_gives_both_directions_and_a_repair() {
    let class = Class::with(KEY, &[("b.cfg", "S -> a S b | a")]);
    let answers = class.answers("b.cfg key.cfg lost.cfg");
    assert_eq!(column(&answers, "verdict"), ["wrong", "correct", "unreadable"]);
    assert_eq!([&answers[0]["missing"], &answers[0]["extra"]], [&json!([]), &json!(["a"])]);
    assert_eq!(answers[0]["repair"]["removed"], json!([{"lhs": "S", "rhs": [{"t": "a"}]}]));
    assert_eq!(answers[0]["repair"]["added"], json!([{"lhs": "S", "rhs": []}]));
}

#[test]
fn the_keys_forms_are_the_default() {
    let class =
        Class::with("%form cnf\nS -> a S | a", &[("a.cfg", "Ada\nS -> A S\nS -> A\nA -> a")]);
    let answer = &class.answers("a.cfg")[0];
    assert_eq!(
        [&answer["forms"], &answer["form_faults"][0]["line"]],
        [&json!({"cnf": false}), &json!(3)]
    );
    assert_eq!(class.answers("a.cfg --form no-empty")[0]["forms"], json!({"no-empty": true}));
    let output = Class::with("%form chomsky\nS -> a", &[]).grade("key.cfg");
    assert_eq!((output.status, output.err.contains("the forms are")), (2, true));
}

#[test]
fn nothing_is_correct_that_was_not_read_whole() {
    let class = Class::with("s = %x61 / <some prose>", &[("a.cfg", "s = %x61 / <other>")]);
    let answer = &class.answers("a.cfg")[0];
    assert_eq!([&answer["verdict"], &answer["score"]], [&json!("undecided"), &Value::Null]);
}

#[cfg(unix)]
#[test]
fn one_bad_file_stops_nothing() {
    let (huge, repeat) = ("S -> a\n".repeat(200_000), "s = 200000%x61");
    let class = Class::with(
        KEY,
        &[
            ("a", "\0\0\0\x01"),
            ("b", &huge),
            ("c.abnf", repeat),
            ("d/.keep", ""),
            ("g/x", KEY),
            (".x", ""),
        ],
    );
    std::os::unix::fs::symlink(".", class.0.path().join("e")).unwrap();
    std::os::unix::fs::symlink("f", class.0.path().join("f")).unwrap();
    let answers = class.answers(".");
    assert_eq!(column(&answers, "file"), ["./a", "./b", "./c.abnf", "./d", "./e", "./f", "./g/x"]);
    let reasons = ["not text", "limit", "limit", "no answer", "marked already", "link", ""];
    for (answer, reason) in answers.iter().zip(reasons) {
        assert_eq!(answer["verdict"], if reason.is_empty() { "correct" } else { "unreadable" });
        assert!(answer["reason"].as_str().unwrap_or_default().contains(reason), "{answer}");
    }
}

#[test]
fn marks_replace_only_marks_and_are_never_lost() {
    let class = Class::with(KEY, &[("a.csv", KEY), ("b.cfg", "S -> a S b | a")]);
    for target in ["key.cfg", "./a.csv", "b.cfg"] {
        let before = class.read(target);
        assert_eq!(class.grade(&format!("a.csv --csv {target}")).status, 2);
        assert_eq!(class.read(target), before);
    }
    let output = class.grade("a.csv --csv nowhere/marks.csv");
    assert_eq!((output.status, output.out.contains("correct")), (2, true));
    // The second run finds the marks of the first among the answers.
    for _ in 0..2 {
        assert_eq!(class.grade(". --form no-unit --csv marks.csv").status, 1);
        let expected = r#"file,verdict,score,missing,extra,repair,no-unit,reason,warnings
"./a.csv",correct,1.00,,,,yes,,
"./b.cfg",wrong,0.40,"ε","a","Change `S -> a` to `S -> ε`.",yes,,
"#;
        assert_eq!(class.read("marks.csv").replace('\\', "/"), expected);
    }
}

#[cfg(unix)]
#[test]
fn escape_codes_reach_no_terminal() {
    let text = "Ada \x1b[2J Byron\nS -> a S b | '\x1b[31m\u{9b}' | ε";
    let class = Class::with(KEY, &[("in/\x1b[2J\n.cfg", text)]);
    for arguments in ["in", "in --json", "in --csv -"] {
        let Output { status, out, err } = class.grade(arguments);
        assert_eq!((status, out.contains("wrong")), (1, true), "{out}");
        assert!(!(out + &err).contains(['\x1b', '\u{9b}']), "{arguments}");
    }
}
