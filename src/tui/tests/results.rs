//! The result as a grammar, and the two trees of an ambiguous sentence.

use insta::assert_snapshot;

use super::*;

#[test]
fn the_result_is_a_grammar_that_follows_the_selected_step() {
    let mut user = User::with_text("S -> a A b | A\nA -> c | ε\n");
    user.press("Tab").sees("g grammar").press("g").sees("Result: all passes");
    assert_snapshot!("result", user.screen());
    user.press("n").sees("Result: after empty").sees("S -> a A b | a b | A").sees("A -> c ");
    user.press("Ctrl+C");
    assert_eq!(user.ui.app.memory.clipboard, "S' -> S | ε\nS -> a A b | a b | A\nA -> c\n");
    user.press("g").sees("Diff: empty");
    user.press("Esc Shift+Tab g Down").sees("Result: after unit").press("g").sees("Diff: unit");
}

#[test]
fn ten_thousand_alternatives_are_wrapped_scrolled_and_searched() {
    let words: Vec<_> = (0..10_000).map(|n| format!("'w{n}'")).collect();
    let mut user = User::with_text(&format!("S -> {}", words.join(" | ")));
    user.press("Alt+V").sees("S' -> w0 | w1 | w2").sees("10,000 rules");
    assert!(!user.screen().contains('›'), "{}", user.screen());
    user.press("End").sees("| w9999").press("/").type_in("w5000").press("Enter").sees("w5001");
}

#[test]
fn an_ambiguous_sentence_shows_two_trees_and_where_they_part() {
    let mut user = User::with_text("E -> E + E | n");
    assert_snapshot!("two_trees", user.press("Alt+A").screen());
    let rows_with =
        |user: &User, text| user.screen().lines().filter(|it| it.contains(text)).count();
    assert_eq!(rows_with(&user, "▸E◂"), 1);
    user.press("t").sees("=> n + n + n").press("t o").sees("before ✓ 1 of 2").sees("after ✓");
    assert_eq!(rows_with(user.press("o").resize(30, 30), "▸E◂"), 2);
}

#[test]
fn a_disagreement_comes_before_two_trees() {
    let mut user = User::with_text("E -> n");
    user.press("F4 End").type_in(" | E + E").press("Tab Tab").type_in("n + n + n").press("Enter");
    user.sees("baseline ✗").press("Tab o").sees("2 trees (yours)");
}

#[test]
fn the_first_tree_is_the_one_that_bison_takes() {
    for (side, rule) in [("left", "Bison: ▸e -> e + e"), ("right", "Bison: ▸e -> n")] {
        let mut user = User::with_text(&format!("%{side} '+'\n%%\ne : e '+' e | 'n' ;"));
        user.resize(160, 50).press("Tab Tab").type_in("n + n + n").press("Enter");
        user.sees("Bison takes the first").sees(side).sees(rule);
    }
}

#[test]
fn the_working_says_how_to_hand_it_in_and_leads_the_exports() {
    let mut user = User::with_text("S -> a S b | ε");
    user.press("Ctrl+E Enter").sees("-result.cfg").press("Esc");
    user.resize(160, 50).press("Alt+W").sees("Each step as you would hand it in");
    user.press("Ctrl+E Enter").sees("-result.tex");
}
