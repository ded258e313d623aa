//! Nothing is lost, whatever happens to the files.

use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;

use super::*;

fn file(name: &str, bytes: &[u8]) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    (folder, path)
}

#[test]
fn saving_keeps_the_encoding_and_asks_before_changing_it() {
    let (_folder, path) = file("g.cfg", b"S -> \xE9\r\n");
    let mut user = User::with_file(&path);
    user.sees("Windows-1252").press("End").type_in(" | b").press("Ctrl+S");
    assert_eq!(fs::read(&path).unwrap(), b"S -> \xE9 | b\r\n");
    user.type_in(" | ε").press("Ctrl+S").sees("line 1 has 'ε'").press("Enter");
    assert_eq!(fs::read_to_string(&path).unwrap(), "S -> é | b | ε\r\n");
}

#[test]
fn a_change_on_disk_reloads_a_clean_buffer_and_never_a_modified_one() {
    let (_folder, path) = file("g.cfg", b"S -> a");
    let mut user = User::with_file(&path);
    fs::write(&path, "S -> b").unwrap();
    assert_eq!(user.send(TerminalEvent::FocusGained).settle().text(), "S -> b");
    user.press("End").type_in(" c");
    fs::write(&path, "S -> d").unwrap();
    user.send(TerminalEvent::FocusGained)
        .press("Ctrl+S")
        .sees("has changed on disk")
        .press("Enter");
    assert_eq!(
        (fs::read_to_string(&path).unwrap(), user.text()),
        ("S -> d".into(), "S -> b c".into())
    );
    user.press("Ctrl+S o");
    assert_eq!(fs::read_to_string(&path).unwrap(), "S -> b c");
}

#[test]
fn a_failed_save_says_why_and_does_not_quit() {
    let (folder, path) = file("g.cfg", b"S -> a");
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    let mut user = User::with_file(&path);
    user.press("End").type_in(" b").press("Ctrl+Q s").sees("read-only");
    assert!(user.ui.app.quitting.is_none());
    let elsewhere = folder.path().join("h.cfg");
    user.press("Alt+S").type_in(elsewhere.to_str().unwrap()).press("Enter Ctrl+Q");
    assert_eq!(
        (fs::read_to_string(elsewhere).unwrap(), user.ui.app.quitting.is_some()),
        ("S -> a b".into(), true)
    );
}

#[test]
fn applying_to_another_format_opens_a_plain_grammar_that_tests_the_same_text() {
    let source = "grammar Sum;\nsum : sum '+' term | term ; // keep me\nterm : NUMBER ;\nNUMBER : [0-9]+ ;\nSPACE : ' ' -> skip ;\n";
    let (_folder, path) = file("Sum.g4", source.as_bytes());
    fs::write(path.with_extension("sentences"), "12 + 345\n").unwrap();
    let mut user = User::with_file(&path);
    user.press("F5 Esc").sees("Sum-result.cfg ●").sees("%lexer 'Sum.g4'").sees("rules ✓");
    assert_eq!(fs::read_to_string(&path).unwrap(), source);
}

#[test]
fn exporting_asks_before_overwriting() {
    let (folder, path) = file("g.cfg", b"S -> A\nA -> a");
    let target = folder.path().join("g-result.cfg");
    fs::write(&target, "precious").unwrap();
    let mut user = User::with_file(&path);
    user.press("Ctrl+E Enter Enter").sees("Overwrite?").press("Enter");
    assert_eq!(fs::read_to_string(&target).unwrap(), "precious");
    user.press("Ctrl+E Enter Enter o");
    assert_eq!(fs::read_to_string(&target).unwrap(), "S' -> a\n");
}

#[test]
fn an_export_has_the_tokens_and_shows_a_difference() {
    let (folder, path) =
        file("G.g4", b"grammar G; s : 'if' ID+ EOF ; ID : [a-z]+ ; W : ' ' -> skip ;");
    let mut user = User::with_file(&path);
    user.press("Ctrl+E").type_in("gbnf").press("Enter Enter").sees("Exported with warnings");
    let text = fs::read_to_string(folder.path().join("G-result.gbnf")).unwrap();
    assert!(text.contains("ID ::= [a-z]+"), "{text}");
}

#[test]
fn recovered_work_does_not_overwrite_a_newer_file_unasked() {
    let (folder, path) = file("g.cfg", b"S -> a");
    let start = || {
        User::start(
            Launch { file: Some(path.clone()), ..launch() },
            Some(&folder.path().join("recovery")),
        )
    };
    start().press("End").type_in(" b").press("Tab Tab").type_in("ab");
    fs::write(&path, "S -> newer").unwrap();
    let mut user = start();
    user.sees("Unsaved work was kept").press("r Ctrl+S").sees("has changed on disk");
    assert_eq!(
        (user.text(), user.ui.app.panes.sentences.list.all().concat()),
        ("S -> a b".into(), "ab".into())
    );
    user.press("Esc Ctrl+Q d");
    drop(user);
    assert!(start().ui.app.dialog.is_none());
}

#[test]
fn recovery_leaves_sentences_alone_unless_they_were_edited_and_then_asks() {
    for typed in ["", "ab"] {
        let (folder, path) = file("g.cfg", b"S -> a");
        let (sentences, recovery) =
            (path.with_extension("sentences"), folder.path().join("recovery"));
        let start =
            || User::start(Launch { file: Some(path.clone()), ..launch() }, Some(&recovery));
        fs::write(&sentences, "a\n").unwrap();
        start().press("End").type_in(" b").press("Tab Tab").type_in(typed);
        fs::write(&sentences, "a\nnewer\n").unwrap();
        let mut user = start();
        // A stray d does not destroy the work.
        user.press("d Ctrl+P").type_in("recover").press("Enter Enter r Ctrl+S");
        assert_eq!(user.ui.app.dialog.is_some(), !typed.is_empty());
        assert_eq!(
            [&path, &sentences].map(|file| fs::read_to_string(file).unwrap()),
            ["S -> a b", "a\nnewer\n"]
        );
    }
}

#[test]
fn a_clean_buffer_that_the_disk_no_longer_has_is_not_called_saved() {
    let (_folder, path) = file("g.cfg", b"S -> a");
    let mut user = User::with_file(&path);
    user.type_in("X");
    fs::write(&path, "S -> other").unwrap();
    user.press("Ctrl+Z Ctrl+S");
    assert!(user.screen().contains("has changed on disk") || user.text() == "S -> other");
    fs::remove_file(&path).unwrap();
    user.press("Esc").send(TerminalEvent::FocusGained).press("Ctrl+Q").sees("unsaved changes");
}

#[test]
fn a_baseline_file_is_followed_on_disk() {
    let (_folder, other) = file("other.cfg", b"S -> a");
    let mut user = User::with_text("S -> a");
    user.press("Alt+O").type_in(other.to_str().unwrap()).press("Enter").sees("same as baseline");
    fs::write(&other, "S -> z").unwrap();
    user.send(TerminalEvent::FocusGained).settle().sees("unlike baseline");
}
