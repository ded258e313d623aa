mod pasted;
mod samples;

use serde_json::Value;

use super::*;
use crate::encoding;
use crate::formats::Reading;
use crate::formats::testing::Opened;
use crate::source::Severity;
use crate::testing::{awkward_grammar, exact_rules, grammar, random_grammar};

fn reading(text: &str) -> Arc<Reading> {
    Opened::text(&READER, text).reading
}

fn lines_with(severity: Severity, text: &str) -> Vec<usize> {
    let reading = reading(text);
    reading.of_severity(severity).map(|found| reading.file().line_of(found.span)).collect()
}

#[track_caller]
fn check(text: &str, expected: &str, warning_lines: &[usize]) {
    assert_eq!(exact_rules(&grammar(text)).join("; "), expected);
    assert_eq!(
        lines_with(Severity::Warning, text),
        warning_lines,
        "{:?}",
        reading(text).diagnostics
    );
    pasted::check_fixes(text);
}

#[test]
fn the_sample_cases() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../../../tests/cases/notation.json")).unwrap();
    for case in cases {
        let text = encoding::with_newlines(case["text"].as_str().unwrap());
        let line = |field: &str| Vec::from_iter(case[field].as_u64().map(|line| line as usize));
        assert_eq!(lines_with(Severity::Error, &text), line("error_line"), "{case}");
        pasted::check_fixes(&text);
        if let Some(expected) = case["rules"].as_array() {
            let mut expected: Vec<_> = expected.iter().map(|rule| rule.as_str().unwrap()).collect();
            expected.sort_unstable();
            let Opened { reading, loaded } = Opened::detected(&text);
            let g = loaded.unwrap().grammar;
            assert_eq!(exact_rules(&g), expected, "{case} as {}", reading.reader.name);
            assert_eq!(g.name(g.start()), case["start"]);
            assert_eq!(lines_with(Severity::Warning, &text), line("warning_line"), "{case}");
        }
    }
}

#[test]
fn gluing_is_worked_out_from_the_whole_file() {
    check("S -> ab | ba", "S -> 'a' 'b'; S -> 'b' 'a'", &[]);
    check("S -> yes | no", "S -> 'no'; S -> 'yes'", &[]);
    check("S -> aSb | a S", "S -> 'a' S; S -> 'a' S 'b'", &[]);
    check("S -> 0S1 | SS", "S -> '0' S '1'; S -> S S", &[]);
    check("E -> NUMBER | E + E", "E -> 'NUMBER'; E -> E '+' E", &[]);
    check("Sum -> Sum+number | (Sum)", "Sum -> '(' Sum ')'; Sum -> Sum '+' 'number'", &[]);
    check("S → S’a\nS’ → ϵ", "S -> S' 'a'; S' ->", &[]);
    check("S -> m S n | mn", "S -> 'm' 'n'; S -> 'm' S 'n'", &[]);
    check("S -> A A\nA -> aa", "A -> 'a' 'a'; S -> A A", &[]);
    check("S -> ab | ba.", "S -> 'ab'; S -> 'ba'", &[]);
    check(
        "Set -> id := Set\n | Set+Set | (Set)",
        "Set -> '(' Set ')'; Set -> 'id' ':=' Set; Set -> Set '+' Set",
        &[],
    );
    check("%compact\nS -> no", "S -> 'n' 'o'", &[]);
    check("%spaced\nS -> ab", "S -> 'ab'", &[]);
    check("<s>::=<s>+<s>|x", "s -> 'x'; s -> s '+' s", &[]);
}

#[test]
fn doubtful_guesses_draw_warnings() {
    check("S -> a,S,a", "S -> 'a' ',' S ',' 'a'", &[1]);
    check("S -> if c then S | aSb", "S -> 'aSb'; S -> 'if' 'c' 'then' S", &[1]);
    check("E -> E+E | int", "E -> 'i' 'n' 't'; E -> E '+' E", &[1]);
    check("E -> E+E | \"int\"", "E -> 'int'; E -> E '+' E", &[]);
    check("S -> a # S", "S -> 'a' '#' S", &[1]);
    check("S -> a ; | b ;", "S -> 'a' ';'; S -> 'b'", &[1]);
    check("S -> aS | ^", "S -> '^'; S -> 'a' S", &[1]);
    check("S -> aS / b | c", "S -> 'a' S '/' 'b'; S -> 'c'", &[1]);
    check("S -> a ; S => b", "S -> 'a' ';' S '=>' 'b'", &[1]);
    check("S -> aA\nA -> bA.", "A -> 'b' A '.'; S -> 'a' A", &[2]);
    check("S -> aA | bB", "S -> 'a' A; S -> 'b' B", &[1, 1]);
    check("S -> ABC", "S -> A B C", &[1, 1, 1]);
    check("S0 -> S\nS -> 0S0", "S -> '0' S0; S0 -> S", &[2]);
    check("E -> E || x", "E ->; E -> 'x'; E -> E", &[1]);
    check("E ->\n | x", "E ->; E -> 'x'", &[1]);
    check("D -> 0 | ... | [a-z]", "D -> '...'; D -> '0'; D -> '[a-z]'", &[1, 1]);
    check("S -> a S | lamda", "S -> 'a' S; S -> 'lamda'", &[1]);
    check("S -> a -- some prose", "S -> 'a' '--' 'some' 'prose'", &[1]);
    check("S -> aS ¦ 𝜆 // a^n", "S ->; S -> 'a' S", &[]);
    check("<S> -> 0<S>1 | 01", "S -> '0' '1'; S -> '0' S '1'", &[]);
    check("S -> a ε", "S -> 'a' 'ε'", &[1]);
    check("S -> a A\nA -> a\naA -> b", "A -> 'a'; S -> 'a' A; aA -> 'b'", &[3]);
    check("S -> Noun\nNoun -> noun", "Noun -> 'noun'; S -> Noun", &[]);
}

#[test]
fn other_tools_files() {
    check("S -> a A. A ->\n  b\n  | B .", "A -> 'B'; A -> 'b'; S -> 'a' A", &[]);
    check("S -> 'a' [0.5] | \\\n  S '\\' [.5]", "S -> 'a'; S -> S '\\'", &[]);
    check("S\u{a0}->\u{a0}“a b” | ‘c’", "S -> 'a b'; S -> 'c'", &[]);
    check("S : a T ; T:\n '+' B | ; # end", "S -> 'a' T; T ->; T -> '+' 'B'", &[]);
    check("S -> ' Q.\nQ -> '.", "Q -> '''; S -> ''' Q", &[]);
    check("% start T\nS -> 'x'\nT -> S", "S -> 'x'; T -> S", &[]);
    assert_eq!(lines_with(Severity::Error, "S -> NP[NUM=?n]\nNP[NUM=sg] -> 'it'"), [2]);
    check("%characters\nS -> 'ab' %[^\\n]", "S -> 'a' 'b' [^\\n]", &[]);
}

#[test]
fn an_exercise_keeps_its_task_and_forms() {
    use crate::source::DeclarationKind::{Forms, Task};
    let text = "%task Don't use S -> a | b # or \"c. \n%task\n%form cnf, ll1 gnf,lr1\nS -> a .";
    check(text, "S -> 'a'", &[]);
    let kinds = Vec::from_iter(reading(text).source.declarations.iter().map(|it| it.kind.clone()));
    let forms = ["cnf", "ll1", "gnf", "lr1"].map(String::from).to_vec();
    assert_eq!(
        kinds,
        [Task("Don't use S -> a | b # or \"c.".into()), Task("".into()), Forms(forms)]
    );
}

#[test]
fn all_errors_show_at_once() {
    assert_eq!(
        lines_with(Severity::Error, "S = a\n-> b\nA -> 'x\n%left +\nB -> b\n'c' -> d\nx | y"),
        [1, 2, 3, 4, 6, 7]
    );
    assert_eq!(lines_with(Severity::Error, "S -> a A.\nA b c.\nA -> b."), [2]);
}

#[test]
fn quotes_are_printed_only_where_they_are_needed() {
    for bare in [
        "S -> i E t S S' | a\nE -> b\nS' -> e S | ε\n",
        "Stmt -> if Cond then Stmt | go\nCond -> yes | no\n",
    ] {
        assert_eq!(write(&grammar(bare), None), bare);
    }
    for quoted in ["S -> 'ab' | 'aSb'\n", "S -> 'if' S | 'A'\n", "S -> 'go' | 'eps'\n"] {
        assert_eq!(write(&grammar(quoted), None), quoted);
    }
}

#[test]
fn what_is_printed_reads_back_the_same() {
    for g in (0..3000).map(awkward_grammar).chain((0..300).map(random_grammar)) {
        let text = write(&g, None);
        let back = Opened::detected(&text).loaded().grammar.clone();
        assert_eq!(exact_rules(&back), exact_rules(&g), "{text}");
        assert_eq!(back.name(back.start()), g.name(g.start()), "{text}");
    }
}
