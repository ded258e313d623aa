use super::samples::{READ, REFUSED, WARNED, WITH_OPERATORS};
use super::*;
use crate::formats::testing::check_edits;
use crate::passes::{RuleLimit, Run, SIMPLIFY};
use crate::source::Fix;
use crate::workbench::apply::into_text;

fn all_texts() -> impl Iterator<Item = &'static str> {
    let triples = WITH_OPERATORS.iter().chain(WARNED).chain(REFUSED);
    READ.iter().map(|sample| sample.0).chain(triples.map(|sample| sample.0))
}

fn fixed(text: &str, diagnostic: &Diagnostic) -> String {
    match diagnostic.fix.as_deref() {
        Some(Fix::Edits { edits, .. }) => TextEdit::apply(edits, text),
        _ => panic!("no fix for {diagnostic:?} in\n{text}"),
    }
}

/// What is amiss, if `text` is not read as `meant` without a warning.
fn misreading(text: &str, meant: &str) -> Option<String> {
    let (opened, meant) = (Opened::detected(text), grammar(&format!("%spaced\n{meant}")));
    let read = opened.loaded.as_ref().map(|it| (exact_rules(&it.grammar), opened.start()));
    let is_right = read == Some((exact_rules(&meant), meant.name(meant.start())))
        && opened.messages(Severity::Warning).is_empty();
    let messages = [Severity::Error, Severity::Warning].map(|it| opened.messages(it));
    (!is_right).then(|| format!("{text}\n  as {}: {read:?} {messages:?}\n", opened.reading.dialect))
}

#[test]
fn pasted_grammars_are_read_as_meant() {
    let faults: String = READ.iter().filter_map(|(text, meant)| misreading(text, meant)).collect();
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn a_rule_that_reads_like_prose_is_still_a_rule() {
    let text = "S -> Noun Spare\nNoun -> the dog is in the house\nSpare -> id id";
    assert_eq!(Opened::detected(text).loaded().grammar.rule_count(), 3);
}

#[test]
fn operators_are_read_where_quotes_or_a_directive_show_them() {
    for (text, accepted, rejected) in WITH_OPERATORS {
        let opened = Opened::detected(text);
        opened.check(&[accepted], &[rejected]);
        assert_eq!(opened.messages(Severity::Warning), [""; 0], "{text}");
    }
    Opened::detected("%ebnf\nS -> a { b").check_error("no partner");
    Opened::detected(&format!("%ebnf\nS -> {}a{}", "[".repeat(9999), "]".repeat(9999)))
        .check_error("nested");
}

#[test]
fn one_fix_makes_a_doubtful_or_refused_text_mean_what_was_meant() {
    let mut faults = String::new();
    for (samples, severity) in [(WARNED, Severity::Warning), (REFUSED, Severity::Error)] {
        for (text, part, meant) in samples {
            let reading = Opened::detected(text).reading;
            match reading.of_severity(severity).find(|it| it.message.contains(part)) {
                Some(found) => faults.extend(misreading(&fixed(text, found), meant)),
                None => faults += &format!("{text}\n  {:?}\n", reading.diagnostics),
            }
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

/// Each warning of `text` must have a fix, after which there is one such warning fewer.
pub fn check_fixes(text: &str) {
    let before = reading(text);
    for warning in before.of_severity(Severity::Warning) {
        let count =
            |it: &Reading| it.diagnostics.iter().filter(|it| it.message == warning.message).count();
        let after = Opened::text(&READER, &fixed(text, warning));
        assert!(count(&after.reading) < count(&before), "{warning:?} stays in\n{text}");
        assert!(
            after.loaded.is_some() || before.diagnostics.iter().any(Diagnostic::is_error),
            "{text}"
        );
    }
}

#[test]
fn every_warning_has_a_fix_that_settles_it() {
    all_texts().for_each(check_fixes);
}

#[test]
fn only_several_symbols_on_the_left_are_called_not_context_free() {
    let is_said = |text: &str| {
        let errors = Opened::text(&READER, &format!("S -> a A\n{text}")).messages(Severity::Error);
        assert_eq!(errors.len(), 1, "{text}");
        errors[0].contains("not context-free")
    };
    assert!(["a A -> b", "0 A -> A 0", "<x> <y> -> z", "A B -> B A"].into_iter().all(is_said));
    let others = ["Answer: A -> b", "noun phrase -> a", "So we get A -> b", "Q2. A -> b"];
    assert!(!others.into_iter().any(is_said));
}

#[test]
fn spans_point_at_what_was_typed() {
    let opened = Opened::detected("1. $𝑆 \\to a S_{1} \\mid \\epsilon$\n2. $S_1 \\to \\{$");
    assert_eq!(opened.coloured(Highlight::Definition), ["𝑆", "S_1"]);
    assert_eq!(opened.coloured(Highlight::Nonterminal), ["S_{1}"]);
    assert_eq!(opened.coloured(Highlight::Terminal), ["a", "\\{"]);
    assert_eq!(opened.coloured(Highlight::Operator), ["\\to", "\\mid", "\\epsilon", "\\to"]);
    all_texts().for_each(|text| Opened::detected(text).check_spans());
}

#[test]
fn mangled_pastes_give_sound_spans() {
    for part in Vec::from_iter(all_texts()).chunks(3).step_by(12) {
        check_edits(&READER, &part.join("\n"));
    }
}

#[test]
fn an_applied_result_means_the_result_and_keeps_the_exercise() {
    for text in all_texts() {
        let Some(loaded) = Opened::detected(&format!("%task Simplify.\n{text}")).loaded else {
            continue;
        };
        let run = Run::of(&loaded.grammar, SIMPLIFY, &RuleLimit::default()).unwrap();
        let new = into_text(&loaded, run.output(), &Choices::default());
        assert_eq!(exact_rules(&grammar(&new)), exact_rules(run.output()), "{text}\n{new}");
        assert!(new.contains("%task Simplify.\n"), "{new}");
    }
}

#[test]
fn an_unused_rule_has_no_say_in_a_habit() {
    let unused = ["Z -> '(' z ( ',' z )* ')'", "Z -> z | Z / z", "Z -> ( z", "Z -> zZ/y"];
    let texts =
        ["S -> aS/b", "S → aA,\nA → b.", "S -> A { A }\nA -> a", "S -> 'a'+ 'b'?", "<s> -> X"];
    for (text, unused) in texts.iter().flat_map(|text| unused.map(|it| (text, it))) {
        let longer = exact_rules(&grammar(&format!("{text}\n{unused}")));
        assert!(
            exact_rules(&grammar(text)).iter().all(|it| longer.contains(it)),
            "{text}\n{unused}"
        );
    }
}

#[test]
fn what_is_printed_is_never_taken_for_a_habit() {
    let texts = [
        "S -> a S / b",
        "S -> A ,\nA -> b ,",
        "S -> [ '|' ] ++ *",
        "𝑆 -> a 𝑆 | '∘'",
        "S -> a { '.' a }",
    ];
    for text in texts {
        assert_eq!(write(&grammar(text), None).trim_end(), text);
    }
}

#[test]
fn a_sentence_is_spelled_as_a_grammar_is() {
    let empties = ["eps", "Epsilon", "λ", "Λ", "𝜀", "''", "%empty", "\\varepsilon"];
    Opened::detected("S -> a S | ε").check(&empties, &["e"]);
    Opened::detected("S -> e p s a | ε").check(&["lambda"], &["eps"]);
    Opened::detected("𝑆 → 𝑎𝑆𝑏 | 𝜀").check(&["𝑎𝑎𝑏𝑏", "ab"], &["𝑎𝑎𝑏"]);
}
