//! Who gets the room, and moving the borders.

use ratatui::layout::Rect;

use super::*;
use crate::tui::layout::Slot;

const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n";

impl User {
    pub(super) fn area(&self, slot: Slot) -> Rect {
        self.ui.app.tiling.areas.area(slot)
    }

    fn all_areas(&self) -> [Rect; 6] {
        Slot::ALL.map(|slot| self.area(slot))
    }

    fn drag(&mut self, from: (u16, u16), to: (u16, u16)) -> &mut Self {
        self.click(from.0, from.1).point(MouseEventKind::Drag(MouseButton::Left), to.0, to.1);
        self.settle().point(MouseEventKind::Up(MouseButton::Left), to.0, to.1).settle()
    }
}

fn long_rules(count: usize) -> String {
    let rule =
        |n| format!("S{n} -> if condition then S{} else something_else | stop\n", (n + 1) % count);
    (0..count).map(rule).collect()
}

#[test]
fn an_empty_tester_is_small_until_it_is_used() {
    let mut user = User::with_text(EXPRESSIONS);
    assert_eq!(user.resize(160, 45).area(Slot::TesterList).height, 4);
    assert!(user.press("Tab Tab").area(Slot::TesterList).height >= 14);
}

#[test]
fn a_tree_gets_its_rows_from_half_empty_panes() {
    let mut user = User::start(launch(), None);
    user.resize(160, 45).sees("- Spare -> id id").sees("✓ start on no RHS");
    assert!(!user.screen().contains("↓ more"), "{}", user.screen());
}

#[test]
fn long_lines_get_width() {
    let mut few = User::with_text(&long_rules(3));
    few.sees("[x] empty").sees("Diff: all passes");
    assert_eq!(few.area(Slot::Editor).width, 54);

    let mut many = User::with_text(&long_rules(30));
    assert!(many.sees("Shift+Tab passes").area(Slot::Editor).width >= 48);
    many.press("Shift+Tab").sees("[x] empty").sees("Diff: all passes");
    many.press("Esc").resize(160, 45).sees("S1 -> if condition then S2 else something_else | stop");
}

#[test]
fn nothing_else_moves_while_the_user_types() {
    for (width, height) in [(80, 24), (160, 45)] {
        let mut user = User::start(launch(), None);
        let before = user.resize(width, height).press("Ctrl+End").all_areas();
        assert_eq!(user.type_in("Spare -> id").all_areas(), before);
        // A line that comes to the edge widens the editor, once.
        let before = user.type_in(&" | id id".repeat(9)).press("Enter").all_areas();
        assert!(user.area(Slot::Editor).width >= 48, "{}", user.screen());
        for line in long_rules(12).lines() {
            for word in line.split_inclusive(' ') {
                assert_eq!(user.type_in(word).all_areas(), before);
            }
            assert_eq!(user.press("Enter").all_areas(), before);
        }
        let before = user.press("Tab Tab").all_areas();
        for word in "[ id , [ [ [ id ] ] ] ]".split_inclusive(' ') {
            assert_eq!(user.type_in(word).all_areas(), before);
        }
    }
}

#[test]
fn the_mouse_drags_borders_and_a_double_click_lets_go() {
    let mut user = User::start(launch(), None);
    let automatic = user.resize(160, 45).area(Slot::Editor);
    let (x, y) = (automatic.right(), automatic.y + 2);
    assert_eq!(user.drag((x, y), (x + 9, y)).area(Slot::Editor).width, automatic.width + 9);
    assert_eq!(user.ui.app.tiling.focus, Slot::Editor);
    assert_eq!(user.press("Tab").area(Slot::Editor).width, automatic.width + 9);
    assert_eq!(user.drag((x + 9, y), (0, y)).area(Slot::Editor).width, 12);

    let top = user.area(Slot::TesterList).y;
    assert_eq!(user.drag((5, top), (5, top + 4)).area(Slot::TesterList).y, top + 4);
    user.click(5, top + 4).click(5, top + 4);
    assert_eq!(user.area(Slot::TesterList).y, top);
    user.drag((9, top), (9, top));
    assert_eq!(user.ui.app.tiling.focus, Slot::TesterList);
}

#[test]
fn keys_move_borders_and_give_them_back() {
    let mut user = User::start(launch(), None);
    let (automatic, text) = (user.resize(160, 45).area(Slot::Editor), user.text());
    let moved = user.press("Alt+Y Right Right Up").sees("a automatic").area(Slot::Editor);
    assert_eq!((moved.width, moved.height), (automatic.width + 4, automatic.height - 1));
    assert_eq!(user.press("Enter Right").area(Slot::Editor), moved);
    assert_eq!(user.press("Tab b a Esc Esc").area(Slot::Editor), automatic);
    assert_eq!(user.text(), text);
}

#[test]
fn a_message_covers_no_pane() {
    let mut user = User::start(launch(), None);
    for keys in ["F7", "Tab Tab F9", "Tab o", "F2 o"] {
        let message = user.press(keys).ui.app.tiling.areas.message;
        assert!(!message.is_empty(), "{keys}");
        assert!(!user.all_areas().iter().any(|area| area.intersects(message)), "{keys}");
    }
}

#[test]
fn a_dialog_keeps_clear_of_the_cursors_line() {
    let rules: String = (0..30).map(|n| format!("S{n} -> a S{} | b\n", (n + 1) % 30)).collect();
    let mut user = User::with_text(&rules);
    for line in 0..16 {
        for keys in ["F10", "F10 Enter", "Shift+F12", "Ctrl+F", "Ctrl+P"] {
            user.press(keys).sees("═").sees(&format!("S{line} -> a S")).press("Esc");
        }
        user.press("Down Home");
    }
}

#[test]
fn an_empty_file_invites_typing() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = User::with_file(&folder.path().join("new.cfg"));
    user.sees("Type rules here").sees("The diff appears as you type");
    assert!(!user.screen().contains(['✗']) && !user.screen().contains("rror"), "{}", user.screen());
    assert!(user.area(Slot::Editor).width >= 50);
    user.press("F5").sees("There are no rules yet");
    assert!(!user.type_in("S -> a").sees("+ S' -> a").screen().contains("Type rules"));
}
