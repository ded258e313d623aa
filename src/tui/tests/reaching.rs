//! Commands are within reach on any terminal, and under the words that users know.

use super::*;
use crate::tui::commands::{self, SYNONYMS};
use crate::tui::key::{PALETTE_KEY, may_not_arrive};
use crate::tui::panes::PaneId;

impl User {
    fn look_for(&mut self, words: &str) -> &mut Self {
        self.press(PALETTE_KEY).send(TerminalEvent::Paste(words.into())).settle()
    }

    /// The row of the palette that Enter would choose.
    fn best_match(&self) -> String {
        let screen = self.screen();
        screen.lines().skip_while(|line| !line.contains(" Commands ")).nth(2).unwrap().to_owned()
    }

    fn key_bar(&self) -> String {
        self.screen().lines().last().unwrap().to_owned()
    }
}

#[test]
fn every_command_has_a_plain_key_or_is_in_the_palette() {
    assert!(!may_not_arrive(PALETTE_KEY));
    let mut user = User::with_text("S -> a");
    for (section, commands) in commands::sections() {
        let pane = PaneId::ALL.iter().find(|id| id.title() == section);
        for label in commands.iter().map(|command| command.label) {
            // The palette leaves out the commands of a pane that is yet to be filled.
            if pane.is_some_and(|&id| user.ui.app.panes.get(id).is_empty()) {
                assert!(!label.keys.iter().all(|key| may_not_arrive(key)), "{}", label.title);
                continue;
            }
            let title =
                pane.map_or(label.title.to_owned(), |_| format!("{section}: {}", label.title));
            let found = user.look_for(&title).best_match();
            assert!(found.contains(&String::from_iter(title.chars().take(50))), "{title}: {found}");
            user.press("Esc");
        }
    }
}

#[test]
fn the_key_bar_always_leads_to_the_palette() {
    let check = |user: &mut User| {
        let bar = user.key_bar();
        let column = bar.split_once("Ctrl+L menu").unwrap_or_else(|| panic!("{bar}")).0.width();
        user.click(column as u16, 23).sees(" Commands ").press("Esc");
    };
    let mut user = User::with_text("S -> a");
    for &id in PaneId::ALL {
        user.ui.app.focus_on(id);
        check(user.settle());
    }
    user.ui.app.focus_on(PaneId::Sentences);
    check(user.press("a"));
    check(user.press("a Enter"));
    // The help covers the key bar, and names the key in its first lines.
    user.press("F1").sees(PALETTE_KEY).press(PALETTE_KEY).sees(" Commands ").press("Esc");
    for dialog in ["Ctrl+O", "Ctrl+E", "Ctrl+Q"] {
        check(user.press(dialog));
        user.press(dialog).press(PALETTE_KEY).sees(" Commands ").press("Esc");
    }
    check(user.press("Alt+T Enter"));
    user.resize(40, 24);
    check(&mut user);
}

#[test]
fn a_command_that_a_message_names_leads_the_palette() {
    let mut user = User::with_text("S -> a");
    user.press("Ctrl+C").sees("press Ctrl+Q").press("Ctrl+L Enter");
    assert!(user.ui.app.quitting.is_some());

    let mut user = User::with_text("S -> a");
    user.type_in("˙").sees("For Alt+H").press(PALETTE_KEY);
    assert!(user.best_match().contains("Give a hint"), "{}", user.screen());
    assert!(!user.press("Esc").type_in("˙").screen().contains("For Alt+H"));
    assert_eq!(user.text(), "˙˙S -> a");
}

#[test]
fn each_synonym_leads_to_its_commands() {
    let mut user = User::with_text("S -> S a | b");
    for (words, labels) in SYNONYMS {
        for word in words.split(", ") {
            let found = user.look_for(word).best_match();
            assert!(found.contains(labels[0]), "{word}: {found}");
            labels.iter().for_each(|label| _ = user.sees(label));
            user.press("Esc");
        }
    }
}

#[test]
fn users_words_do_the_job() {
    for (words, outcome) in [
        ("latex", "-result.tex"),
        ("homework", "-result.tex"),
        ("epsilon", "εS -> S S"),
        ("nullable", "Symbols, before"),
        ("follow sets", "Symbols, before"),
        ("conflicts", "LL and LR, before"),
        ("cnf", "[x] cnf"),
        ("ambigu", "✓×"),
        ("dangling", "dangling-else"),
    ] {
        User::with_text("S -> S S | a").look_for(words).press("Enter").sees(outcome);
    }
}

#[test]
fn a_second_enter_starts_the_next_sentence() {
    let mut user = User::with_text("S -> a");
    user.ui.app.focus_on(PaneId::Sentences);
    user.type_in("ab").press("Enter Enter").type_in("aabb").press("Enter Enter Enter");
    assert_eq!(**user.ui.app.panes.sentences.list.all(), ["ab", "aabb", "ε"]);
    user.press("Up Enter c Enter Left d").look_for("line end").press("Enter e Enter");
    assert_eq!(**user.ui.app.panes.sentences.list.all(), ["ab", "aabbcd␊e", "ε"]);
}
