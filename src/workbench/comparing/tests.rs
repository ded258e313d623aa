use super::*;
use crate::compare::Verdict;
use crate::formats::reader_named;
use crate::formats::testing::Opened;

fn finding_of(first: &Opened, second: &Opened) -> Finding {
    compare_loaded([first.loaded(), second.loaded()], &Budget::unlimited(), &mut |_| {}).unwrap()
}

fn finding(first: &str, second: &str) -> Finding {
    finding_of(&Opened::detected(first), &Opened::detected(second))
}

#[test]
fn equal_is_withheld_where_part_of_a_rule_was_not_read() {
    let pairs = [
        ("s ::= w - 'if'\nw ::= [a-z]+", "s ::= w\nw ::= [a-z]+"),
        ("s = %x61 / <some prose>", "s = %x61 / <other>"),
    ];
    for (first, second) in pairs {
        let found = finding(first, second);
        assert_eq!(found.comparison.verdict, Verdict::Undecided);
        assert!(found.caveats[0].starts_with("Not compared: g:1: "), "{found:?}");
    }
}

#[test]
fn a_part_that_differs_and_was_not_compared_is_named() {
    let bison = "%left '+'\n  '-'\n%right U\n%%\ne : e '+' e | '-' e %prec U | 'n' ;\n";
    let antlr = "grammar G;\ns : {p()}? A B ;\nA : 'a' D ;\nB : [a-z] ;\nfragment D : [0-9] ;";
    let lark = "start: A \"b\"\nA: \"a\" _D\n_D: /[0-9]/\nSPARE: \"s\"\n%ignore \" \"\n";
    let found = finding(antlr, &antlr.replace("p()", "q()"));
    assert_eq!(found.comparison.verdict, Verdict::Undecided);
    assert!(found.description.contains("the alternatives with predicates in s"), "{found:?}");
    let harmless =
        [(bison, "\n  '-'", " /* and */ '-'"), (antlr, " : ", "\n:"), (lark, "\"s\"", "\"t\"")];
    for (text, from, to) in harmless {
        assert!(finding(text, &text.replace(from, to)).is_equal(), "{from} to {to}");
    }
}

#[test]
fn a_missing_lexer_is_no_difference() {
    let parser = ("P.g4", "parser grammar P; options { tokenVocab=L; } s : 'a' EOF ;");
    let open = |files: &[_]| Opened::files(reader_named("antlr").unwrap(), files, None);
    let found =
        finding_of(&open(&[parser]), &open(&[parser, ("L.g4", "lexer grammar L; A : 'a' ;")]));
    assert_eq!(found.comparison.verdict, Verdict::Undecided);
    assert!(found.description.contains("lexer of g was not found"), "{found:?}");
}

#[test]
fn changes_out_of_reach_and_names_without_rules_are_told() {
    let found = finding("S -> a\nSpare -> b", "S -> a\nSpare -> c");
    assert!(found.is_equal() && found.caveats[0].ends_with("changed rules: Spare."), "{found:?}");
    assert!(finding("S -> a | b E", "S -> a").description.ends_with("but in g E has no rules"));
}

#[test]
fn tokens_that_differ_only_in_name_are_no_counterexample() {
    assert_eq!(
        finding("start: /[ab]/", "start: \"a\" | \"b\"").comparison.verdict,
        Verdict::Undecided
    );
    assert!(!matches!(
        finding("start: \"a\"i", "start: \"a\"").comparison.verdict,
        Verdict::Equal(_)
    ));
    assert!(
        finding("S -> 'ab' | 'c'", "S -> 'a' 'b' | 'c'").caveats[0].starts_with("Tested alone")
    );
}

#[test]
fn both_directions_are_told_with_a_sentence_for_each_changed_definition() {
    let found = finding("S -> A B | c\nA -> a\nB -> b | b b", "S -> A B\nA -> a | x\nB -> b | y");
    let texts = |side: usize| Vec::from_iter(found.only[side].iter().map(|it| it.text.as_str()));
    assert_eq!((texts(0), texts(1)), (vec!["c", "a b b"], vec!["a y", "x b"]));
    assert_eq!(found.only[0][1].definition.as_deref(), Some("B"));
}
