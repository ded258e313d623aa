//! The textual formats and the writers, through the command line.

use crate::gramlab;

#[track_caller]
fn converted(input: impl Into<Vec<u8>>, format: &str) -> String {
    let done = gramlab(&["convert", "-", "--to", format], input);
    assert_eq!(done.status, 0, "{}", done.err);
    done.out
}

#[track_caller]
fn verdicts(grammar: impl Into<Vec<u8>>, options: &[&str], sentences: &[&str]) -> Vec<bool> {
    let done = gramlab(&[&["test", "-", "--json"], options, &["--"], sentences].concat(), grammar);
    let report = done.json();
    report["sentences"].as_array().unwrap().iter().map(|it| it["before"] == true).collect()
}

#[test]
fn tested_sentences_still_pass_in_every_format() {
    let grammar = "E -> E + T | T\nT -> ( E ) | x | ε";
    for format in ["bnf", "ebnf", "abnf", "gbnf", "bison", "antlr", "lark", "nltk", "jflap"] {
        let found = verdicts(
            converted(grammar, format),
            &[],
            &["x + ( x )", "x+(x)", "", "x x", "X", "( x"],
        );
        assert_eq!(found, [true, true, true, false, false, false], "{format}");
    }
}

#[test]
fn characters_stay_characters_in_the_formats_that_can_say_so() {
    let grammar = "pair = 1*DIGIT \" k\" [%x22 / %xE9]";
    for format in ["bnf", "ebnf", "abnf", "gbnf", "lark", "antlr"] {
        let found = verdicts(converted(grammar, format), &[], &["12 K\"", "1 ké", "1 2 k", "1k"]);
        assert_eq!(found, [true, true, false, false], "{format}");
    }
}

#[test]
fn tokens_are_written_on_request_and_else_said_to_be_left_out() {
    let grammar = "grammar G; s : '[' N* ']' {go();} EOF ; N : [0-9] ; W : ' '+ -> skip ;";
    let bare = gramlab(&["convert", "-", "--to", "abnf"], grammar);
    assert!(bare.err.contains("left out: actions and token rules; --with-tokens"), "{}", bare.err);
    let whole = gramlab(&["convert", "-", "--to", "abnf", "--with-tokens"], grammar);
    assert!(whole.err.contains("left out: actions\n"), "{}", whole.err);
    assert!(whole.status == 0 && !whole.err.contains("warning"), "{}", whole.err);
    assert_eq!(verdicts(whole.out, &[], &["[ 1 23]", "[N]"]), [true, false]);
    let unable = gramlab(&["convert", "-", "--to", "bison", "--with-tokens"], grammar);
    assert!(unable.err.contains("warning: bison has no token rules"), "{}", unable.err);
}

#[test]
fn a_refusal_names_what_the_format_cannot_hold() {
    let done = gramlab(&["convert", "-", "--to", "jflap"], "S -> id S | ε");
    assert_eq!((done.status, done.out.as_str()), (2, ""));
    assert!(done.err.contains("JFLAP cannot hold the terminal 'id'"), "{}", done.err);
}

#[test]
fn a_slip_is_reported_in_the_file_s_own_format() {
    let done = gramlab(&["check", "-"], "list = item *(\",\" item\nitem = 1*DIGIT\n");
    assert_eq!(done.status, 2);
    assert!(done.err.contains(":1:14: error: this bracket is never closed"), "{}", done.err);
}

#[test]
fn text_pasted_from_slides_gives_the_same_grammar() {
    let grammars = [
        "list = item *(\",\" item)\nitem = \"a\" / %x30-39\n",
        "list ::= item (\",\" item)*\nitem ::= \"a\" | #x30\n",
        "the list = item, {\",\", item};\nitem = \"a\";\n",
        "<the list> ::= <item> { \",\" <item> }\n<item> ::= \"a\" | <the list>\n",
        "root ::= item (\",\" item)*\nitem ::= \"a\" | [0-9]\n",
    ];
    for clean in grammars {
        let mut quotes = ['“', '”'].into_iter().cycle();
        let pasted: String = (clean.chars())
            .map(|c| match c {
                '"' => quotes.next().unwrap(),
                ' ' => '\u{a0}',
                '\n' => '\r',
                c => c,
            })
            .collect();
        let wide: Vec<u8> =
            format!("\u{feff}{pasted}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(converted(wide, "json"), converted(clean, "json"));
    }
}

#[test]
fn a_guessed_code_page_is_told_of_in_any_format() {
    let jflap = b"<structure><type>grammar</type><production><left>S</left><right>\xEB</right></production></structure>";
    assert!(gramlab(&["check", "-"], *jflap).err.contains("read as Windows-1252"));
    assert_eq!(gramlab(&["check", "-"], *b"# caf\xE9\nS -> a").err, "");
}

#[test]
fn a_match_past_its_limit_gives_no_verdict() {
    let done = gramlab(
        &["test", "-", "--from", "lark", &"a".repeat(60)],
        r"start: /((?=a)a+)+\1b/ | /a+c/",
    );
    assert!(
        done.status == 2 && done.err.contains("passes the limit of 1,000,000 steps"),
        "{}",
        done.err
    );
}
