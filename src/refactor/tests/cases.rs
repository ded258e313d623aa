//! The cases of `tests/cases/refactorings.txt`, and what an offer says.

use super::*;
use crate::passes::{EMPTY, INACCESSIBLE, USELESS};
use crate::refactor::Dead;
use crate::text::Span;

pub struct Case {
    pub format: String,
    command: String,
    pub before: String,
    after: Result<String, String>,
}

pub fn cases() -> Vec<Case> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/refactorings.txt");
    let text = std::fs::read_to_string(path).unwrap();
    let case = |text: &str| {
        let (title, text) = text.split_once('\n').unwrap();
        let (format, command) = title.split_once(' ').unwrap();
        let (before, after) = text.split_once("\n---").unwrap();
        let after =
            after.strip_prefix('\n').map(|it| format!("{it}\n")).ok_or(after.trim().to_owned());
        Case {
            format: format.into(),
            command: command.into(),
            before: format!("{before}\n"),
            after,
        }
    };
    text.trim_end().split("\n=== ").skip(1).map(case).collect()
}

fn refactoring(case: &Case) -> Refactoring {
    let words: Vec<_> = case.command.split(' ').map(String::from).collect();
    let name = words.get(1).cloned().unwrap_or_default();
    match &*words[0] {
        "remove-dead" => Refactoring::RemoveDead(Dead::All),
        "inline" => Refactoring::Inline(name),
        "left-factor" => Refactoring::LeftFactor(name),
        "left-recursion" => Refactoring::LeftRecursion(None),
        "to-operator" => Refactoring::ToOperator(name),
        "to-recursion" => Refactoring::ToRecursion { name, at: None },
        _ => {
            let (text, opened) =
                (case.command.split('`').nth(1).unwrap(), opened(&case.format, &case.before));
            Refactoring::extracting(opened.loaded(), &name, text, &words[words.len() - 1]).unwrap()
        }
    }
}

#[test]
fn each_text_becomes_what_its_case_says() {
    let mut failures = String::new();
    for case in cases() {
        let made = made(&case.format, &case.before, &refactoring(&case));
        match (made.map(|it| it.after.reading.file().text.clone()), &case.after) {
            (Ok(text), Ok(expected)) if text == *expected => {}
            (Err(refusal), Err(part)) if refusal.message.contains(part) => {}
            (found, _) => {
                let found = found.unwrap_or_else(|refusal| refusal.message + "\n");
                failures += &format!(
                    "=== {} {}\n{}--- gave\n{found}",
                    case.format, case.command, case.before
                );
            }
        }
    }
    assert!(failures.is_empty(), "\n{failures}");
}

#[test]
fn an_offer_says_what_else_changes() {
    let offer = made("plain", "E -> E + n | n\n", &Refactoring::LeftRecursion(None)).unwrap();
    assert!(offer.is_proved);
    assert_eq!(
        offer.remarks,
        ["The trees of E change.", "The LL(1) conflicts of the rules go from 1 to 0."]
    );
    assert_eq!(offer.diff.totals(), (2, 3));

    let offer =
        made("plain", "S -> s\nA -> a b | a c\n", &Refactoring::LeftFactor("A".into())).unwrap();
    assert!(
        offer.remarks.contains(&"S never reaches A, whose rules were proved apart.".to_owned())
    );
}

#[test]
fn a_sentence_in_a_remark_is_as_it_is_typed() {
    let text = "%%\ns: e '\\n';\ne: e '+' 'n' | 'n';\n";
    let remarks = made("bison", text, &Refactoring::LeftRecursion(None)).unwrap().remarks;
    assert!(remarks.concat().contains(r"groups 'n + n + n \n' as"), "{remarks:?}");
}

#[test]
fn what_was_not_compared_is_not_called_proved() {
    let text = "grammar G;\ns : 'a' {p()}? 'b' | 'a' 'c' ;\n";
    let offer = made("antlr", text, &Refactoring::LeftFactor("s".into())).unwrap();
    assert!(!offer.is_proved && offer.verdict.contains("predicates"), "{}", offer.verdict);

    let text = "%left '+'\n%%\ne: e '+' e | t;\nt: 'n' | 'm';\n";
    let offer = made("bison", text, &Refactoring::Inline("t".into())).unwrap();
    assert!(!offer.is_proved && offer.verdict.contains("settling"), "{}", offer.verdict);

    let (opened, ended) = (opened("plain", "E -> E + n | n\n"), Budget::unlimited());
    ended.cancel();
    assert!(
        Refactoring::LeftRecursion(None)
            .make(opened.loaded(), &Choices::default(), &ended)
            .is_err()
    );
}

#[test]
fn the_cursor_decides_what_is_offered() {
    let text = "start: list x* | list\nlist: list x | x\nx: \"x\"\ndead: x\n";
    let titles = |part: &str, length: usize| {
        let at = text.find(part).unwrap();
        let found = Refactoring::at(opened("lark", text).loaded(), Span::new(at, at + length));
        found.iter().map(Refactoring::title).collect::<Vec<_>>().join("; ")
    };
    assert_eq!(
        titles("x*", 0),
        "rename x; inline x; left-factor start; write this repeat as a recursive list; remove the dead rules"
    );
    assert_eq!(
        titles("list x |", 6),
        "extract the selection; remove the left recursion of list; write list with * or +; remove the dead rules"
    );
}

#[test]
fn two_passes_can_be_done_in_place() {
    let text = "S -> a | U B\nU -> U\nB -> b\nC -> c\n";
    let applied =
        |passes: &[_], after| check("plain", Refactoring::for_passes(passes).unwrap(), text, after);
    applied(&[USELESS], "S -> a\nB -> b\nC -> c\n");
    applied(&[INACCESSIBLE], "S -> a | U B\nU -> U\nB -> b\n");
    applied(&[USELESS, INACCESSIBLE], "S -> a\n");
    assert_eq!(Refactoring::for_passes(&[EMPTY, USELESS]), None);
}
