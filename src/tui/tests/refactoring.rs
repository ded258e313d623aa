//! Refactorings: the list, the preview, and applying one to every file or to none.

use std::fs;

use super::navigating::{LEXER, PARSER, split_grammar};
use super::*;
use crate::source::Choices;

const BISON: &str =
    "%token NUM\n%%\nsum : sum '+' term { $$ = $sum + $3; } // add\n    | term ;\nterm : NUM ;\n";

impl User {
    fn refactor(&mut self, words: &str) -> &mut Self {
        self.press("F10").type_in(words).press("Enter")
    }

    fn rename(&mut self, name: &str) -> &mut Self {
        self.refactor("rename").type_in(name).press("Enter")
    }
}

#[test]
fn a_rename_is_previewed_and_is_one_step() {
    let mut user = User::with_text(BISON);
    insta::assert_snapshot!("preview", user.go("5").rename("atom").screen());
    assert_eq!(user.text(), BISON);
    assert_eq!(user.press("Enter").is_at("5:1").text(), BISON.replace("term", "atom"));
    assert_eq!(user.sees("Diff: all passes").press("Ctrl+Z").text(), BISON);
}

#[test]
fn a_preview_is_dropped_by_esc_and_by_an_edit() {
    let mut user = User::with_text(BISON);
    user.resize(160, 50).go("5").rename("atom").press("Esc").sees("Diff: all passes");
    user.rename("atom").press("Shift+Tab").sees("Diff: rename term to atom");
    user.type_in(" ").sees("Diff: all passes").press("Ctrl+P").type_in("apply the refactoring");
    assert_eq!(user.sees("Nothing matches").text(), BISON.replace("\nterm", "\n term"));
}

#[test]
fn an_edit_while_it_is_proved_drops_it() {
    let mut user = User::with_text(BISON);
    user.go("5").refactor("rename").type_in("atom").send(TerminalEvent::Key(key_event("Enter")));
    user.type_in(" ").sees("changed meanwhile").sees("Diff: all passes");
}

#[test]
fn a_bad_name_can_be_corrected_and_a_refusal_leads_to_its_line() {
    let mut user = User::with_text(BISON);
    user.go("5").press("Ctrl+P").type_in("refactor: rename term").press("Enter");
    user.type_in("1 x").press("Enter").sees("Cannot rename").type_in("atom").press("Enter");
    user.sees("Proved equal");

    let mut user = User::with_text("%%\na : error 'x' ;\nb : a error ;\n");
    user.go("3:8").rename("oops").sees("on line 2").press("Enter").is_at("2:5");
}

#[test]
fn a_chosen_start_symbol_follows_its_rename() {
    let choices = Choices { start: Some("term".into()), ..Choices::default() };
    let mut user = User::start(Launch { unfiled: piped(BISON), choices, ..launch() }, None);
    user.go("5").rename("atom").press("Enter").sees("start atom").press("Ctrl+Z");
    user.sees("start term").press("Ctrl+Y").sees("start atom");
}

#[test]
fn an_edit_of_two_files_is_undone_and_saved_in_both_or_neither() {
    let (_folder, paths) = split_grammar();
    let on_disk = || paths.each_ref().map(|path| fs::read_to_string(path).unwrap());
    let mut user = User::with_file(&paths[0]);
    user.go("4:8").rename("INT").sees("It changes L.g4").sees("+ INT : [0-9]+").press("Enter");
    assert_eq!(on_disk(), [PARSER, LEXER]);
    user.press("Ctrl+Z").sees("Undone in P.g4 and L.g4");
    assert!(!user.ui.app.has_unsaved_work());
    user.press("Ctrl+Y").go("4:8").press("F12").type_in(" ").press("Ctrl+B Ctrl+Z");
    user.sees("which has later edits").press("Ctrl+Z Ctrl+Z");
    assert!(!user.ui.app.has_unsaved_work());

    // A second refactoring is proved against the lexer as it is in the editor.
    user.press("Ctrl+Y Esc").go("4").rename("atom").sees("Proved equal").press("Enter");
    for path in &paths {
        let writable = fs::metadata(path).unwrap().permissions();
        let mut locked = writable.clone();
        locked.set_readonly(true);
        fs::set_permissions(path, locked).unwrap();
        user.press("Ctrl+S").sees("read-only");
        assert_eq!(on_disk(), [PARSER, LEXER]);
        fs::set_permissions(path, writable).unwrap();
    }
    user.press("Ctrl+S").sees("Saved P.g4 and L.g4");
    assert_eq!(
        on_disk(),
        [PARSER, LEXER].map(|it| it.replace("NUM", "INT").replace("term", "atom"))
    );
}

#[test]
fn nothing_is_applied_if_an_import_has_changed_since_the_preview() {
    let (_folder, [parser, lexer]) = split_grammar();
    let mut user = User::with_file(&parser);
    user.go("4:8").rename("INT");
    fs::write(&lexer, format!("{LEXER}X : 'x' ;\n")).unwrap();
    user.press("Enter").sees("Nothing is changed");
    assert!(!user.ui.app.has_unsaved_work());
    user.rename("INT").press("Enter").sees("also in L.g4");
}

#[test]
fn a_selection_is_extracted_under_the_name_given() {
    let mut user = User::with_text("grammar G;\ns : 'a' 'b' 'c' ;\n");
    user.go("2:9").press(&["Shift+Right"; 7].join(" ")).refactor("extract").type_in("tail");
    let text = user.press("Enter").sees("Proved equal").press("Enter").text();
    assert!(text.contains("s : 'a' tail ;") && text.contains("tail : 'b' 'c' ;"), "{text}");
}

#[test]
fn f5_removes_dead_rules_in_place_unless_another_pass_has_work() {
    let live = "%token A\n%%\ns : A A { go(); } ; // stays\n";
    let text = format!("{live}spare : A A A ;\n");
    let mut user = User::with_text(&text);
    user.press("Shift+Tab Down Space Esc F5").sees("Done: remove the");
    assert_eq!(user.text(), live);
    assert_eq!(user.press("Ctrl+Z").text(), text);
    User::with_text(&format!("{live}s : t ;\nt : A ;\n")).press("F5").sees("new plain grammar");
}

#[test]
fn in_a_large_file_the_refactorings_join_a_picker_that_is_open_already() {
    let mut user = User::with_text(&format!("S -> a b | a c\n{}", "# padding\n".repeat(4000)));
    user.send(TerminalEvent::Key(key_event("F10"))).draw();
    assert!(!user.sees("Refactor").screen().contains("left-factor"));
    user.settle().sees("left-factor S").press("Esc");
    user.send(TerminalEvent::Key(key_event("Ctrl+P")))
        .type_in("rename S")
        .sees("Refactor: rename S");
}

#[test]
fn the_warning_of_mutual_left_recursion_has_a_fix() {
    let mut user = User::with_text("grammar G;\ns : a EOF ;\na : b | 'x' ;\nb : a 'y' ;\n");
    user.press("F8").sees("Alt+X: remove the left").press("Alt+X Enter");
    assert!(user.text().contains("a : a 'y' | 'x' ;"), "{}", user.text());
}
