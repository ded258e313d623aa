//! An engineer's file on the screen: the real parser, lints, coverage and git.

use std::fs;
use std::process::Command;

use super::*;

fn git(folder: &Path, words: &str) -> bool {
    let mut git = Command::new("git");
    git.current_dir(folder).args(["-c", "user.name=t", "-c", "user.email=t@example.org"]);
    git.args(words.split(' ')).output().is_ok_and(|it| it.status.success())
}

#[test]
fn lints_join_the_warnings() {
    let mut user = User::with_text("%%\ns : 'a' | 'b' | 'a' ;");
    user.press("F8").sees("s has this alternative already");
}

#[test]
fn coverage_follows_the_sentences() {
    let mut user = User::with_text("S -> a S\n   | b\n   | c");
    user.press("Ctrl+P").type_in("coverage").press("Enter").sees("0/3 used").sees("2○");
    user.type_in("a b").press("Enter").sees("2/3 used").sees("3○").sees("2    | b");
    user.press("Ctrl+P").type_in("coverage").press("Enter").sees("3    | c");
}

#[test]
fn the_last_commit_becomes_the_baseline() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("g.cfg");
    fs::write(&path, "S -> a | b\n").unwrap();
    let compare = |user: &mut User| _ = user.press("Ctrl+P").type_in("HEAD").press("Enter");
    let git = |words| git(folder.path(), words);
    if !git("init") {
        return eprintln!("skipped, as git is not installed");
    }
    let mut user = User::with_file(&path);
    compare(&mut user);
    user.sees("git has no file g.cfg at HEAD");
    assert!(git("add g.cfg") && git("commit --no-gpg-sign -m first"));
    user.press("End").type_in(" | c");
    compare(&mut user);
    user.sees("+ S -> c").sees("unlike baseline");
}

#[test]
fn the_real_parser_stands_beside_the_rules() {
    let mut user = User::with_text("%nonassoc '<'\n%left '+'\n%%\ne : e '<' e | e '+' e | 'n' ;");
    user.resize(160, 50).press("Tab Tab").type_in("n + n + n").press("Enter");
    user.sees("2 trees").sees("Bison ✓").sees("%left");
    user.type_in("n < n < n").press("Enter").sees("✓→✗").sees("Bison ✗").sees("%nonassoc");
    user.press("Esc Down Down Tab Tab Tab Enter");
    assert_eq!(user.ui.app.panes.grammar.buffer.cursor().row, 0);
}

#[test]
fn a_predicate_is_set_from_the_palette() {
    let mut user = User::with_text("grammar G;\ns : {this.old()}? 'a' EOF | 'b' EOF ;");
    user.press("Tab Tab").type_in("a").press("Enter").sees("it rests on the predicate");
    assert!(!user.sees("\"predicate\"").screen().contains("--predicate"));
    user.press("Ctrl+P").type_in("predicate").press("Enter").sees("not set, 1 use");
    user.press("Enter Enter").sees("is now false").sees("both ✗");
}

const DANGLING: &str =
    "%token IF ELSE X\n%%\ns : IF s\n  | IF s ELSE s\n  | X\n  | X ;\nspare : X X ;\n";

fn opened_plainly(path: &Path) -> User {
    User::start(Launch { file: Some(path.to_owned()), are_passes_named: false, ..launch() }, None)
}

fn step_count(user: &User) -> usize {
    user.ui.app.report().pass_work.as_ref().unwrap().run.steps.len()
}

#[test]
fn another_tools_file_opens_on_its_review_and_runs_no_pass() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("g.y");
    fs::write(&path, DANGLING).unwrap();
    let mut user = opened_plainly(&path);
    insta::assert_snapshot!("review", user.screen());
    assert_eq!(step_count(user.press("Tab Tab Tab Tab Tab F6 Esc")), 0);

    user.press("Tab Down Enter Down Down Down Enter");
    assert_eq!(user.ui.app.panes.grammar.buffer.cursor().row, 4);
    user.press("Shift+Tab").sees("[x] empty").sees("Diff: all passes");
    assert_eq!(step_count(&user), 4);
    assert_eq!(step_count(user.press("r").sees("p runs the passes")), 0);
    assert_eq!(step_count(user.press("F5").sees("Press F5 again")), 4);
    assert_eq!(user.text(), DANGLING);

    User::with_file(&path).sees("Diff: all passes");
    for (name, text, pane) in [
        ("g.g4", "grammar G;\ns : 'a' EOF ;", "Review"),
        ("g.lark", "start: \"a\"\n", "Review"),
        ("g.cfg", "S -> a\n", "Diff: all passes"),
        ("g.bnf", "<s> ::= a\n", "Diff: all passes"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
        opened_plainly(&folder.path().join(name)).sees(pane);
    }
}

#[test]
fn the_review_follows_the_last_commit() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("g.y");
    fs::write(&path, "%%\ns : 'a' ;\n").unwrap();
    let commit = || git(folder.path(), "commit --no-gpg-sign -am more");
    if !git(folder.path(), "init") {
        return eprintln!("skipped, as git is not installed");
    }
    assert!(!opened_plainly(&path).screen().contains("commit"));
    assert!(git(folder.path(), "add g.y") && commit());
    let mut user = opened_plainly(&path);
    user.resize(160, 45).sees("as last committed").press("Down End Left").type_in("| 'b' ");
    user.sees("+1 since the last commit").sees("+ s : 'b'").sees("unlike baseline");
    user.press("Tab d").sees("Diff: your edits").press("Esc").sees("Review").press("Ctrl+S");
    opened_plainly(&path).sees("+1 since the last commit");

    user.press("Shift+Tab").sees("Diff: all passes").sees("✓ same language");
    user.press("r").sees("+1 since the last commit");
    assert!(commit());
    user.send(TerminalEvent::FocusGained).settle().sees("as last committed");
}
