use insta::assert_snapshot;
use ratatui::style::{Color, Modifier};

use super::*;
use crate::tui::commands::{self, EVERYWHERE, LEARNING};
use crate::tui::theme::Palette;

const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n";

#[test]
fn the_first_screen_small_and_large() {
    let mut user = User::start(launch(), None);
    assert_snapshot!("first_80x24", user.screen());
    assert!(
        include_str!("../../../README.md").contains(&user.screen()),
        "the README shows another screen"
    );
    assert_snapshot!("first_160x50", user.resize(160, 50).screen());
}

#[test]
fn errors_show_in_place_and_the_last_result_stays() {
    let mut user = User::with_text(EXPRESSIONS);
    user.press("Ctrl+End").type_in("G g").press("Enter").type_in("H -> 'x");
    assert_snapshot!("errors", user.screen());
    let cells = &user.terminal.backend().buffer().content;
    let underlined: String = cells
        .iter()
        .filter(|cell| cell.modifier.contains(Modifier::UNDERLINED))
        .map(|cell| cell.symbol())
        .collect();
    assert_eq!(underlined, "G g'x");
    user.press("F5").sees("The grammar has errors");
}

#[test]
fn one_step_side_by_side() {
    let mut user = User::with_text("S -> a A b | A\nA -> c | ε\n");
    assert_snapshot!("step_side_by_side", user.press("Shift+Tab Down Tab Tab s F2").screen());
}

#[test]
fn the_wrong_order_fails_the_checklist_and_names_the_mend() {
    let mut user = User::with_text("S -> A B | a\nA -> a\n");
    user.press("Shift+Tab Down Down Down Shift+Down").sees("✗ none inaccessible");
    user.press("End Up").sees("Run `inaccessible` after `useless`");
}

#[test]
fn a_disagreement_is_loud() {
    let mut user = User::with_text("S -> a S | ε\n");
    user.press("Ctrl+P").type_in("switch empty-strict on").press("Enter Tab Tab Enter Enter");
    user.sees("≠ ε").sees("disagree on 1").sees("lost ε");
}

#[test]
fn a_refusal_names_its_remedy_and_ticking_it_works() {
    let names = (0..30).map(|n| format!("A{n}"));
    let rules: String = names.clone().map(|name| format!("{name} -> a | ε\n")).collect();
    let mut user =
        User::with_text(&format!("S -> {}\n{rules}", names.collect::<Vec<_>>().join(" ")));
    user.sees("refused").sees("`binarize`");
    user.press("Ctrl+P").type_in("switch binarize").press("Enter").sees("✓ no ε but the start's");
}

#[test]
fn pinning_then_editing_gives_a_proof_or_a_counterexample() {
    let mut user = User::with_text("S -> a S b | ε");
    user.press("F4 End").type_in(" | a b").sees("✓ same as baseline");
    user.type_in(" b").press("F7");
    assert_snapshot!("counterexample", user.screen());
}

#[test]
fn an_answer_is_checked_against_the_pinned_result() {
    let mut user = User::with_text("S -> a S b | ε");
    user.press("Alt+P")
        .sees("✗ start on no RHS")
        .press("F4")
        .sees("Pin again?")
        .press("Enter Ctrl+A")
        .type_in("Z -> aSb | ε")
        .press("Enter")
        .type_in("S -> aSb | ab");
    user.sees("renamed: S' → Z").sees("- S' -> a b").sees("Only the baseline produces: a b");
}

#[test]
fn applying_is_one_step_that_undoes_with_its_passes() {
    let mut user = User::with_text(EXPRESSIONS);
    user.press("F5").sees("[ ] empty");
    assert!(user.text().starts_with("E' -> E + T | T * F | ( E ) | id\n"), "{}", user.text());
    user.press("Ctrl+Z").sees("[x] empty");
    assert_eq!(user.text(), EXPRESSIONS);
}

#[test]
fn search_opens_folds_and_enter_goes_to_the_source() {
    let rules: String = (0..100).map(|n| format!("S -> 'w{n}' S\n")).collect();
    let mut user = User::with_text(&format!("{rules}S -> 'end'"));
    user.press("Tab End").sees("⋯ 101 unchanged");
    user.press("/").type_in("S -> w57").press("Enter Enter");
    assert_eq!(user.ui.app.panes.grammar.buffer.cursor().row, 57);
    user.press("Ctrl+G")
        .type_in("3")
        .press("Enter Ctrl+F")
        .type_in("W1")
        .press("Enter")
        .sees("There is no \"W1\"");
    user.press("Ctrl+A").type_in("w1").press("Enter F3");
    assert_eq!(user.ui.app.panes.grammar.buffer.cursor().row, 11);
}

#[test]
fn sentences_are_added_edited_deleted_and_brought_back() {
    let mut user = User::with_text("E -> E + E | n");
    user.press("Tab Tab")
        .type_in("n+n+n")
        .sees("✓×2")
        .press("Enter")
        .type_in("n x")
        .sees("unknown word 'x'");
    user.press("Esc Up Enter Backspace Backspace Enter");
    assert_eq!(**user.ui.app.panes.sentences.list.all(), ["n+n"]);
    user.press("Delete Ctrl+Z Ctrl+Z");
    assert_eq!(**user.ui.app.panes.sentences.list.all(), ["n+n+n"]);
    user.press("F9").sees("n + n ");
}

#[test]
fn a_rejection_points_at_its_place() {
    let mut user =
        User::with_text("uri = 1*ALPHA \":\" *( ALPHA / DIGIT / \"/\" / \".\" / \"-\" )\n");
    user.press("Tab Tab")
        .type_in("http://a b")
        .sees("both ✗ http://a▸ b")
        .sees("in uri")
        .sees("[\\--9A-Za-z]");
    assert!(user.press("Tab Enter").ui.app.panes.grammar.buffer.cursor().column > 16);
}

#[test]
fn a_changed_lexer_rule_is_a_difference() {
    let mut user = User::with_text("grammar G;\ns : N ;\nN : [0-9]");
    user.press("Ctrl+End").type_in(" ;").press("F4 Left Left").type_in("+");
    user.sees("unlike baseline").sees("Only your grammar produces: 00");
}

#[test]
fn the_mouse_places_selects_and_toggles() {
    let mut user = User::with_text(EXPRESSIONS);
    user.click(2, 4).sees("[ ] unit");
    user.press("Esc")
        .click(34, 3)
        .point(MouseEventKind::Drag(MouseButton::Left), 39, 3)
        .type_in("x");
    assert_eq!(user.text().lines().nth(1), Some("T -> x | F"));
}

#[test]
fn escapes_stay_text_and_no_colour_means_none() {
    let mut user = User::with_text("S -> '\x1b[31m' \u{9b}x \u{202e}\n");
    user.ui.palette = Palette::Colourless;
    user.send(TerminalEvent::Paste("\x1b]0;title\x07 -> a\r".into())).settle().sees("␛]0;title␇");
    assert!(!user.screen().contains(|c| c != '\n' && crate::text::is_unprintable(c)));
    assert!(
        user.terminal
            .backend()
            .buffer()
            .content
            .iter()
            .all(|cell| cell.fg == Color::Reset && cell.bg == Color::Reset)
    );
}

#[test]
fn the_analysis_follows_the_passes() {
    let mut user = User::with_text(EXPRESSIONS);
    user.press("Ctrl+P").type_in("Ready for LL").press("Enter F6 n b");
    assert_snapshot!("analysis", user.screen());
}

#[test]
fn a_pane_that_shares_a_slot_is_shown_by_its_commands_and_starts_afresh() {
    let mut user = User::with_text(EXPRESSIONS);
    user.press("Ctrl+P").type_in("choose a page").press("Enter");
    user.type_in("lalr").press("Enter").sees("LALR(1) table, before");
    user.press("Ctrl+P").type_in("diff: fold").press("Enter").sees("Diff: all passes");
    user.press("F6").sees("Symbols, before").press("Esc").sees("Diff: all passes");
}

#[test]
fn what_one_pane_cuts_or_copies_another_pastes() {
    let mut user = User::with_text("S -> a\nS -> b\n");
    user.press("Ctrl+X Ctrl+End Ctrl+V");
    assert_eq!(user.text(), "S -> b\nS -> a\n");
    user.press("Tab Tab a Enter Tab Ctrl+C Esc Ctrl+V");
    assert_eq!(user.text(), "S -> b\nS -> a\na");
}

#[test]
fn every_command_is_in_the_manual_and_no_key_is_taken_twice() {
    let manual = include_str!("../../../docs/keys.md");
    for (_, commands) in commands::sections() {
        for command in commands.iter().map(|command| command.label) {
            let row = format!("| {} | {} |", command.keys.join(", "), command.title);
            assert!(manual.contains(&row), "docs/keys.md lacks {row}");
            for key in command.keys {
                let rivals = commands
                    .iter()
                    .chain(EVERYWHERE)
                    .chain(LEARNING)
                    .map(|other| other.label)
                    .filter(|other| other.keys.contains(key) && other.title != command.title);
                assert_eq!(rivals.count(), 0, "{key}");
                assert_eq!(crate::tui::key::Key::from(key_event(key)).name, *key);
            }
        }
    }
}
