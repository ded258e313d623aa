//! The working, answers held against a baseline, practice and exercises.

use std::fs;

use insta::assert_snapshot;

use super::*;
use crate::course::assignment::read_plain;
use crate::course::exercise::Exercise;
use crate::workbench::recovery::Orphan;

const NULLABLE: &str = "S -> a A b | A\nA -> c A | ε\n";

impl User {
    fn rewrite(&mut self, text: &str) -> &mut Self {
        self.press("Ctrl+A").send(TerminalEvent::Paste(text.into())).settle()
    }

    #[track_caller]
    fn does_not_see(&mut self, text: &str) -> &mut Self {
        assert!(!self.screen().contains(text), "{text:?} in\n{}", self.screen());
        self
    }
}

fn against(baseline: &str, text: &str) -> User {
    let baseline = Some((read_plain("task.cfg", baseline.to_owned()).unwrap(), None));
    User::start(Launch { unfiled: piped(text), baseline, ..launch() }, None)
}

fn answering(exercise: Exercise) -> User {
    User::start(Launch { exercise: Some(exercise), ..launch() }, None)
}

#[test]
fn the_working_follows_the_selected_step() {
    let mut user = User::with_text(NULLABLE);
    user.press("Alt+W").sees("Working: all passes").sees("The grammar");
    user.press("n").sees("Working: empty").sees("Round 2: S by S -> A.");
    user.press("Shift+Tab Shift+Tab Down").sees("Working: unit").sees("Step 2: Remove unit");
    user.press("Alt+W").sees("Diff: unit");
}

#[test]
fn an_unchanged_copy_of_an_exercise_is_not_all_green() {
    let mut user = against(NULLABLE, NULLABLE);
    user.sees("Your text").sees("✓ same as baseline").sees("✗ no empty rules");
    user.sees("On line 2: A -> ε is an empty rule").does_not_see("After the passes");
    let asking = format!("%form cnf\n{NULLABLE}");
    against(&asking, NULLABLE).sees("✗ Chomsky form").does_not_see("no empty rules");
    let task = format!("%task Write it.\n%form cfn\n{NULLABLE}");
    against(&task, &task).sees("? a copy of the task").sees("? unknown form");
}

#[test]
fn the_form_of_a_pinned_result_is_asked_of_the_text() {
    let mut user = User::with_text("S -> a S | b\n");
    user.press("Ctrl+P").type_in("Preset: Chomsky").press("Enter").sees("After the passes");
    user.press("Alt+P Right").sees("Your text").sees("✗ Chomsky form").sees("On line 1: S -> a S");
    user.rewrite("S -> X S | b\nX -> a").sees("✓ Chomsky form").sees("✓ same as baseline");
}

#[test]
fn a_wrong_answer_gets_a_sentence_each_way_and_hints_that_grow() {
    let mut user = against("%task\n%task aⁿbⁿ\nS -> a S b | ε", "S -> a S b | b");
    user.sees("Only the baseline produces: ε").sees("your grammar").press("Alt+H");
    user.sees("It misses: ε").sees("It should not have: b").sees("S => b").sees("rules of S");
    user.does_not_see("`S -> b`").press("Alt+H").sees("Look at `S -> b`");
    user.press("Alt+H").sees("to `S -> ε`").press("Alt+H").sees("no further hint");
    user.press("Esc").sees("Diff: your edits").press("F7");
    assert_eq!(**user.ui.app.panes.sentences.list.all(), ["ε", "b"]);
}

#[test]
fn no_pane_shows_the_key() {
    let key = "%task Some a, then as many b.\nHush -> a Psst | ε\nPsst -> Hush b\nMum -> Word";
    let mut user = answering(Exercise::of("e", read_plain("e", key.into()).unwrap()).unwrap());
    assert_eq!(user.does_not_see("a S b").does_not_see("error").text(), "");
    let tour = "F7 Tab t o Tab Home Down End Enter Esc F6 b n F6 Alt+W n Esc F4 Alt+P Alt+O Alt+U \
                Alt+H Alt+H Alt+H Alt+G Esc Ctrl+R Esc F9 Down Down Esc";
    for text in ["S -> a S b | b", "S -> a S b | ε | a b", "S -> a S b | 'x", "Ada\nS = aSb, é"] {
        user.resize(160, 50).rewrite(text);
        for name in tour.split_whitespace() {
            user.press(name).does_not_see("Hush").does_not_see("Psst").does_not_see("Mum");
        }
        user.press("Ctrl+P").type_in("diff: fold").press("Enter").does_not_see("Hush");
        user.press("Esc").sees("Exercise: e");
    }
}

#[test]
fn an_answer_is_read_as_grade_reads_it() {
    let mut user = answering(Exercise::built_in("anbn").unwrap().unwrap());
    user.rewrite("Ada\nS -> aSb | e").sees("Right!");
    // The first rule is meant here, though the key's start symbol is S.
    user.rewrite("T -> a S | ε\nS -> T b").sees("Right!");
    let mut user = answering(Exercise::built_in("no-unit").unwrap().unwrap());
    user.rewrite("Question 3: S = Sb, aA, c\nA = B\nB = aA, c").sees("On line 2: A -> B");
}

#[test]
fn a_leniently_read_answer_is_not_refactored() {
    let mut user = answering(Exercise::built_in("anbn").unwrap().unwrap());
    user.rewrite("Ada\nS -> aSb | e").sees("Right!").press("Home F10");
    user.sees("read leniently");
}

#[test]
fn a_transformation_starts_from_its_grammar_and_a_drill_has_more() {
    let mut user = answering(Exercise::built_in("no-unit").unwrap().unwrap());
    assert_snapshot!("exercise", user.screen());
    user.rewrite("S -> Sb | aA | c\nA -> aA | c").sees("Right!");
    user.type_in("'x").does_not_see("Right!").press("Ctrl+Z Alt+M").sees("unsaved changes");
    user.press("d").sees("Exercise: no-unit@1").sees("✗ no unit rules");
    user.press("Alt+N").sees("Exercise: no-useless").press("Alt+Q").sees("[x] empty");
}

#[test]
fn practice_asks_for_the_set_and_then_for_the_rules() {
    let mut user = User::with_text(NULLABLE);
    user.press("Alt+T Enter").sees("Which nonterminals are nullable?");
    user.type_in("A").press("Enter").sees("Still missing: 1 nonterminal");
    user.press("Alt+H Alt+H").sees("Look at `S -> A`").type_in(" S").press("Enter");
    user.sees("Nullable: {A, S}").sees("✗ no empty rules").press("Alt+N").sees("not proved right");
    user.rewrite("Z -> S | ε\nS -> a A b | A\nA -> c A | c");
    assert_snapshot!("practice", user.screen());
    user.rewrite("Z -> S | ε\nS -> a A b | a b | A\nA -> c A | c").sees("Right!");
    user.press("Alt+N").sees("step 2").press("Alt+D").sees("(Z, A)").press("Alt+D Alt+N");
    user.sees("step 3").press("Alt+D Alt+D Alt+N").sees("That was the last step");
    assert_eq!(user.press("Alt+Q").sees("[x] empty").text(), NULLABLE);
}

#[test]
fn practice_loses_nothing_of_the_users_own() {
    let folder = tempfile::tempdir().unwrap();
    let (path, state) = (folder.path().join("g.cfg"), folder.path().join("state"));
    fs::write(&path, NULLABLE).unwrap();
    let start = || User::start(Launch { file: Some(path.clone()), ..launch() }, Some(&state));
    let practise = |user: &mut User| {
        user.press("Ctrl+End").type_in("# mine").press("Alt+T Enter Alt+D Alt+D");
    };
    let mine = format!("{NULLABLE}# mine");

    let mut user = start();
    practise(&mut user);
    user.press("Ctrl+S").sees("scratch copy").press("Ctrl+Q").sees("g.cfg has unsaved changes");
    assert_eq!(user.press("Esc").text(), mine);
    assert_eq!(user.press("Ctrl+Z Ctrl+Z").text(), NULLABLE);
    practise(&mut user);
    drop(user);
    let orphans = Orphan::all_in(&state.join("recovery"));
    assert_eq!(Vec::from_iter(orphans.iter().map(|orphan| &orphan.text)), [&mine]);
    assert_eq!(fs::read_to_string(&path).unwrap(), NULLABLE);
}
