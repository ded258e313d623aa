use super::*;
use crate::formats::testing::Opened;

const KEY: &str = "S -> aSb | aSbb | ε";
const RULES: &str = "S: S -> a S b; S -> a S b b; S -> ε";

fn likeliest(key: &LoadedGrammar, text: &str) -> Result<Interpretation, Notice> {
    let request = ReadRequest { text: text.to_owned(), ..ReadRequest::default() };
    Ok(interpretations(key, &request)?.remove(0))
}

/// The start symbol and sorted rules of the likeliest reading, and its leniencies.
#[track_caller]
fn read(key: &str, text: &str) -> (String, Vec<String>) {
    let key = Opened::detected(key);
    let answer = likeliest(key.loaded(), text).unwrap_or_else(|error| panic!("{text}: {error}"));
    let grammar = &answer.loaded.grammar;
    let rules = crate::testing::rules(grammar);
    let leniencies = answer.notices(key.loaded()).into_iter().filter(|it| it.is_leniency);
    let start = grammar.name(grammar.start());
    (format!("{start}: {}", rules.join("; ")), leniencies.map(|it| it.to_string()).collect())
}

#[test]
fn ways_of_writing_cost_nothing_and_are_listed() {
    for (text, leniency) in [
        ("S -> a S b | a S bb | ε", "line 1: 'bb' is read as b b"),
        ("S -> a S b | a S 'bb' | ε", "line 1: 'bb' is read as b b"),
        ("S -> aSb | aSbb | e", "line 1: 'e' is read as ε"),
        ("S -> aSb | aSbb | eps", "line 1: 'eps' is read as ε"),
        ("S -> aSb | aSbb | λ", "line 1: 'λ' is read as ε"),
        ("S -> aSb | aSbb | #", "line 1: '#' is read as ε"),
        ("S -> aSb | aSbb | empty", "line 1: 'empty' is read as ε"),
        ("S -> aεSb | aSbb | ε", "line 1: 'aεSb' is read as aSb"),
        ("S -> aSb, aSbb, ε", "line 1: ',' is read as |"),
        ("S -> aSb | aSbb or ε", "line 1: 'or' is read as |"),
        ("S -> aSb | aSbb | ε  (base case)", "line 1: '(base case)' is no rule, and is skipped"),
        ("Question 3: S -> aSb | aSbb | ε", "line 1: 'Question 3:' is no rule, and is skipped"),
        (
            "Task 2 -> mine\nS -> aSb | aSbb | ε",
            "line 1: 'Task 2 -> mine' is no rule, and is skipped",
        ),
        ("S = aSb | aSbb | ε", "line 1: '=' is read as ->"),
        ("Ada O'Neil\nS -> aSb | aSbb | ε", "line 1: 'Ada O'Neil' is no rule, and is skipped"),
        ("20231187\nS -> aSb | aSbb | ε", "line 1: '20231187' is no rule, and is skipped"),
        ("Name: Ada\n\nS -> aSb | aSbb | ε", "line 1: 'Name: Ada' is no rule, and is skipped"),
        ("S -> aSb | aSbb | ε\n\nThank you!", "line 3: 'Thank you!' is no rule, and is skipped"),
        ("张伟\nS -> aSb | aSbb | ε", "line 1: '张伟' is no rule, and is skipped"),
    ] {
        assert_eq!(read(KEY, text), (RULES.to_owned(), vec![leniency.to_owned()]), "{text}");
    }
    assert_eq!(read(KEY, KEY), (RULES.to_owned(), Vec::new()));
}

#[test]
fn leniencies_add_up_and_keep_their_lines() {
    let text = "Ada Byron\n\nMy answer is this: S -> a S b\nS -> a S bb\nS -> e\n";
    let (rules, leniencies) = read(KEY, text);
    let lines: Vec<_> = leniencies.iter().map(|it| &it[..6]).collect();
    assert_eq!((rules.as_str(), lines), (RULES, vec!["line 1", "line 3", "line 4", "line 5"]));
}

#[test]
fn words_are_cut_into_the_keys_terminals() {
    for (key, text, rules) in [
        ("S -> if S fi | x", "S -> ifSfi | x", "S: S -> if S fi; S -> x"),
        ("S -> 'a' S 'bb' | ε", "S -> aSbb | ε", "S: S -> a S bb; S -> ε"),
        ("S -> i d S | ε", "S -> idS | ε", "S: S -> i d S; S -> ε"),
        ("S -> 0 S 1 | ε", "%spaced\nS -> 0 S1 | ε", "S: S -> 0 S 1; S -> ε"),
        ("S -> 'λ' | a S", "S -> λ | a S", "S: S -> a S; S -> λ"),
    ] {
        let (found, leniencies) = read(key, text);
        assert_eq!((found.replace('\'', "").as_str(), leniencies.len()), (rules, 1), "{text}");
    }
}

#[test]
fn what_may_be_a_mistake_is_left_as_it_is() {
    for (key, text) in [
        // These are terminals of the key.
        ("S -> a S b | e S | ε", "S -> a S b | e S | e"),
        ("S -> a S b | # S | ε", "S -> a S b | #"),
        ("%spaced\nS -> a S b b | bb", "S -> a S bb | bb"),
        ("S -> 'a' S 'bb' | ε", "S -> a S b b | ε"),
        // These are slips, and no ways of writing.
        (KEY, "S -> aSb | aSbb | ∅"),
        (KEY, "S -> aSb | aSbb | 'e'"),
        (KEY, "S -> a S b | a S bc | ε"),
        (KEY, "S -> a s b | a S b b | ε"),
        ("S -> a S | ε", "S -> a*"),
        ("S -> 0 S1 | 0\nS1 -> S 1", "S -> 0 S1 | 0"),
        // What the student put on top, or named as the start, stays.
        (KEY, "T -> S | b\nS -> aSb | aSbb | ε"),
        (KEY, "%start B\nB -> b | bb\nS -> aSB | ε"),
        ("S -> a\nD -> S", "S -> a\nD -> S"),
        ("S -> a", "S -> a\nD -> S"),
    ] {
        assert_eq!(read(key, text).1, [""; 0], "{text}");
    }
}

#[test]
fn a_broken_rule_is_never_skipped() {
    let key = Opened::detected(KEY);
    for line in ["aa", "aSa", "aSc", "S aSa", "S aac", "aS b -> a", "S -> 'a"] {
        let error = likeliest(key.loaded(), &format!("{KEY}\n{line}")).map(drop).unwrap_err();
        assert_eq!(error.place.map(|(line, _)| line), Some(2), "{line}");
    }
    assert!(likeliest(key.loaded(), &format!("S aSa\n{KEY}")).is_err());
}

#[test]
fn rules_may_come_in_any_order() {
    for (text, start) in [
        ("B -> b | bb\nS -> aSB | ε", "S"),
        ("B -> Sb | Sbb\nS -> aB | ε", "S"),
        ("B -> b | bb\nX -> aXB | ε", "X"),
        ("S -> aSb | aSbb | ab | abb\nS0 -> S | ε", "S0"),
    ] {
        let (rules, leniencies) = read(KEY, text);
        assert_eq!((rules.split(':').next(), leniencies.len()), (Some(start), 1), "{text}");
    }
}
