//! Pages and JSON, as a user reads them.

use serde_json::{Value, json};

use super::json::JsonAnswer;
use super::*;
use crate::formats::plain;
use crate::formats::testing::Opened;
use crate::grammar::Grammar;
use crate::testing::{grammar, random_grammar};

const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";

fn loaded(grammar: &Grammar) -> LoadedGrammar {
    Opened::text(&plain::READER, &plain::write(grammar, None)).loaded().clone()
}

fn text(topic: Topic, grammar: &Grammar, sentence: &str) -> String {
    let page = topic.page_of(&loaded(grammar), Some(sentence), WRAP_WIDTH, &Budget::unlimited());
    page.unwrap().lines.iter().map(|line| line.text.clone() + "\n").collect()
}

fn report(topic: Topic, grammar: &Grammar, sentence: &str) -> Value {
    let report = JsonAnswer::of(&[topic], &loaded(grammar), sentence, &Budget::unlimited());
    serde_json::from_str(&report.unwrap().text()).unwrap()
}

#[test]
fn every_page_on_the_expression_grammar() {
    let g = grammar(EXPRESSIONS);
    let pages = Topic::ALL.map(|it| format!("== {}\n{}", it.title(), text(it, &g, "id+id*id")));
    insta::assert_snapshot!(pages.join("\n"));
}

#[test]
fn json_tells_the_end_from_a_dollar() {
    let g = grammar("S -> A $ | A\nA -> a | ε");
    let a = &report(Topic::Symbols, &g, "")["nonterminals"][1];
    assert_eq!((&a["first"], &a["follow"]), (&json!(["a"]), &json!(["$", null])));
    assert!(text(Topic::Symbols, &g, "").contains("'$' $"));
    let ll1 = &report(Topic::Classes, &g, "")["classes"]["ll1"];
    let both = json!([{"expand": "S -> A $"}, {"expand": "S -> A"}]);
    assert_eq!(
        ll1["examples"],
        json!([{"nonterminal": "S", "on": ["a"], "do": both, "input": []}])
    );
}

#[test]
fn a_long_page_says_what_it_left_out() {
    let rules = (0..3_000).map(|at| format!("N{at} -> x N{} | y\n", at + 1));
    let g = grammar(&(rules.collect::<String>() + "N3000 -> y"));
    for topic in [Topic::Symbols, Topic::Table(Class::Ll1), Topic::Table(Class::Lalr1)] {
        let page = text(topic, &g, "");
        assert!(page.lines().count() < 5_100 && page.contains(" left out; "), "{topic:?}");
    }
    assert!(text(Topic::Cyk, &g, &"x".repeat(201)).contains("limit of 200 terminals"));
}

#[test]
fn every_topic_takes_any_grammar_and_prints_nothing_raw() {
    let odd = grammar("<a\x1bb> -> '\\n' | '\x1b' <a\x1bb> | '\x1b' <a\x1bb> '\\n'");
    let cases = (0..40).map(|seed| (random_grammar(seed), ["", "a", "aab"][seed as usize % 3]));
    for (g, sentence) in cases.chain([(odd, "\x1b '\\n'")]) {
        for topic in Topic::ALL {
            let page = text(topic, &g, sentence);
            assert!(!page.is_empty() && !page.contains('\x1b'), "{page}");
            assert!(report(topic, &g, sentence).is_object());
        }
    }
}
