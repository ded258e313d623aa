//! The small cases of `tests/cases/commands`, and the files that released versions stored.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use assert_cmd::cargo::cargo_bin_cmd;
use fancy_regex::Regex;
use serde::Deserialize;

use crate::Output;

/// The four texts are regular expressions.
#[derive(Deserialize)]
struct Case {
    name: String,
    files: BTreeMap<String, String>,
    args: Vec<String>,
    exit: Vec<i32>,
    stdout: Option<String>,
    not_stdout: Option<String>,
    warning: Option<String>,
    /// Where a text is truly ambiguous, a warning like this passes too.
    or_warning: Option<String>,
}

fn matches(pattern: &Option<String>, text: &str) -> Option<bool> {
    pattern.as_ref().map(|pattern| Regex::new(pattern).unwrap().is_match(text).unwrap())
}

impl Case {
    fn passes(&self) -> bool {
        let folder = tempfile::tempdir().unwrap();
        // Imports are looked for one folder up too.
        let root = folder.path().join("a/b");
        for (name, text) in &self.files {
            fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
            fs::write(root.join(name), text).unwrap();
        }
        let Output { status, out, err } =
            Output::of(cargo_bin_cmd!("gramlab").args(&self.args).current_dir(&root));
        let is_message = |line: &&str| {
            line.contains("warning: ")
                || line.contains("error: ")
                || line.trim_start().starts_with("= ")
        };
        let messages = err.lines().filter(is_message).collect::<Vec<_>>().join("\n");
        let is_kept = |(name, text): (&String, &String)| {
            fs::read(root.join(name)).unwrap() == text.as_bytes()
        };
        let is_right = self.exit.contains(&status)
            && matches(&self.stdout, &out) != Some(false)
            && matches(&self.not_stdout, &out) != Some(true)
            && matches(&self.warning, &messages) != Some(false);
        self.files.iter().all(is_kept)
            && !err.contains("Usage:")
            && (is_right || matches(&self.or_warning, &messages) == Some(true))
    }
}

#[test]
fn each_command_case_gets_its_answer() {
    let mut cases = Vec::new();
    for file in fs::read_dir("tests/cases/commands").unwrap() {
        let text = fs::read_to_string(file.unwrap().path()).unwrap();
        cases.extend(serde_json::from_str::<Vec<Case>>(&text).unwrap());
    }
    let failed: Vec<_> =
        cases.iter().filter(|case| !case.passes()).map(|case| &case.name).collect();
    assert!(failed.is_empty() && !cases.is_empty(), "{failed:?}");
}

/// Each folder of `tests/stored` holds what the release at that commit wrote.
#[test]
fn what_a_release_stored_opens_whole() {
    let stored = Path::new("tests/stored/0907517");
    let gramlab = |command: &str, file: &Path| {
        let done = cargo_bin_cmd!("gramlab").arg(command).arg(file).assert().success();
        String::from_utf8(done.get_output().stdout.clone()).unwrap()
    };
    for name in ["words.cfg", "words.json", "characters.cfg", "characters.json"] {
        let file = stored.join(name);
        assert_eq!(
            gramlab("convert", &file),
            fs::read_to_string(file.with_extension("cfg")).unwrap()
        );
    }
    for name in ["words.cfg", "words.json", "words.ebnf", "characters.cfg", "characters.abnf"] {
        assert!(
            gramlab("test", &stored.join(name)).ends_with("2 sentences, 0 rejected\n"),
            "{name}"
        );
    }
}

#[test]
fn a_code_page_is_guessed_from_the_signs_or_named() {
    let greek = b"S -> \xE1 S \xE2 | \xE5\n";
    let run = |options: &[&str]| {
        let mut command = cargo_bin_cmd!("gramlab");
        let done =
            command.args(["convert", "-"]).args(options).write_stdin(*greek).output().unwrap();
        [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
    };
    let [out, errors] = run(&[]);
    assert!(out == "S -> α S β | ε\n" && errors.contains("read as Windows-1253"), "{out}{errors}");
    assert_eq!(run(&["--encoding", "windows-1251"]), ["S -> б S в | е\n", ""]);
}

#[test]
fn a_result_replaces_no_import_and_hides_under_no_other_extension() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("A.g4", "grammar A; import B; s : b ;"),
        ("B.g4", "grammar B; b : 'x' ;"),
        ("g.cfg", "S -> S | a\n"),
    ];
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let simplify = |arguments: &str| {
        let mut command = cargo_bin_cmd!("gramlab");
        let done = command
            .arg("simplify")
            .args(arguments.split(' '))
            .current_dir(&folder)
            .output()
            .unwrap();
        (done.status.code().unwrap(), String::from_utf8(done.stderr).unwrap())
    };
    let (status, errors) = simplify("A.g4 --to plain -o B.g4");
    assert!(status == 2 && errors.contains("A.g4 is read from it"), "{errors}");
    assert_eq!(fs::read_to_string(folder.path().join("B.g4")).unwrap(), files[1].1);
    assert_eq!(simplify("g.cfg -o g.yy").0, 0);
    assert!(fs::read_to_string(folder.path().join("g.yy")).unwrap().contains("%%"));
    assert_eq!(simplify("g.cfg -o g.cfg").0, 0);
}
