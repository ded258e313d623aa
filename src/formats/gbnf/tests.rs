use crate::formats::ebnf::tests::{accepts, says};

#[test]
fn root_is_the_start_wherever_it_stands() {
    accepts(
        "gbnf",
        "pad ::= | \" \" # or none\nroot ::= pad [a-c]{2} \"x\"{1,} .{0,2}",
        &["abx", " ccxxé\n"],
        &["ax", "abx123", ""],
    );
}

#[test]
fn escapes_work_in_strings_and_classes() {
    accepts(
        "gbnf",
        r#"root ::= "\"\x41\u00e9\U0001F600\n" [^\]\\\t-] [ぁ-ゟ]"#,
        &["\"Aé😀\nxあ"],
        &["\"Aé😀\n-あ", "\"Aé😀\n]あ"],
    );
}

#[test]
fn a_rule_ends_with_its_line_outside_brackets() {
    accepts("gbnf", "root ::=\n (\"a\"\n \"b\") |\n \"c\"\n | \"d\"\n", &["ab", "c", "d"], &[""]);
    says("gbnf", "root ::= \"a\"\n  \"b\"\n", &["2:3 this is not part of any rule"]);
}

#[test]
fn the_last_definition_wins() {
    let text = "root ::= \"a\"\nroot ::= \"b\"";
    accepts("gbnf", text, &["b"], &["a"]);
    says("gbnf", text, &["1:1 root is defined again later"]);
}

#[test]
fn tokens_of_the_model_are_warned_of() {
    let text = "root ::= <think> !</think>* </think> \"a\"";
    accepts("gbnf", text, &["<think>hm</think>a"], &["a"]);
    says("gbnf", text, &["1:10 a model's token"]);
}

#[test]
fn every_faulty_rule_is_reported() {
    let text = "root ::= \"\\q\"\na ::= [a-\nb ::= a{x}\nc ::= 'x'";
    says(
        "gbnf",
        text,
        &[
            "1:11 this backslash",
            "2:7 this class is never closed",
            "3:8 this is not a count",
            "4:7 `'` has no meaning",
        ],
    );
}
