//! Outsize input gets an answer or a refusal that names the limit, under a cap on memory and on
//! processor time. The caps are loose: they catch an explosion, and measure no speed.
#![cfg(target_os = "linux")]

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::GRAMLAB;

const CAPS: &str = "ulimit -v 1500000; ulimit -t 100; exec \"$0\" \"$@\"";

/// Writes `files`, runs gramlab beside them, and expects `status` and `words` in what it prints.
#[track_caller]
fn check(files: &[(&str, &str)], arguments: &str, status: i32, words: &str) {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    check_in(folder.path(), arguments, status, words);
}

#[track_caller]
fn check_in(folder: &Path, arguments: &str, status: i32, words: &str) {
    let mut command = Command::new("sh");
    let output = command
        .args(["-c", CAPS, GRAMLAB])
        .args(arguments.split(' '))
        .current_dir(folder)
        .output()
        .unwrap();
    let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    let start: String = printed.chars().take(1500).collect();
    assert!(
        output.status.code() == Some(status) && printed.contains(words),
        "gramlab {arguments}: {}\n{start}",
        output.status
    );
}

#[test]
fn sixty_nullable_symbols() {
    let names = (0..60).map(|n| format!("A{n}"));
    let rules: String = names.clone().map(|name| format!("{name} -> 't{name}' | ε\n")).collect();
    let files = [("g", &*format!("S -> {}\n{rules}", names.collect::<Vec<_>>().join(" ")))];
    check(
        &files,
        "simplify g",
        2,
        "g:1:6: error: `empty` is refused, as the result would pass the limit of 2,000,000 rules",
    );
    check(&files, "test g tA7 --passes binarize,empty,unit", 0, "accepted by both");
}

#[test]
fn a_hundred_thousand_copies_of_a_nullable_symbol() {
    check(
        &[("g", &format!("S -> {}\nA -> a | ε", "A ".repeat(100_000)))],
        "simplify g",
        2,
        "limit of 200,000,000 symbols",
    );
}

#[test]
fn a_chain_of_200_000_unit_rules() {
    let chain: String = (0..200_000).map(|n| format!("A{n} -> A{}\n", n + 1)).collect();
    check(
        &[("g", &(chain + "A200000 -> a"))],
        "test g a --passes empty,unit,useless,inaccessible",
        0,
        "accepted by both",
    );
}

#[test]
fn a_hundred_thousand_nested_brackets() {
    let nested = format!("{}\"x\" {}", "(\"y\" ".repeat(100_000), ")".repeat(100_000));
    for (name, text) in [
        ("g.abnf", format!("a = {nested}\n")),
        ("g.gbnf", format!("root ::= {nested}\n")),
        ("g.lark", format!("start: {nested}\n")),
    ] {
        check(&[(name, &text)], &format!("check {name}"), 2, "limit of 200");
    }
    check(
        &[("g.json", &format!("{{\"rules\": {}", "[".repeat(100_000)))],
        "check g.json",
        2,
        "error",
    );
    let sentence = format!("{}{}", "(".repeat(100_000), ")".repeat(100_000));
    check(&[("g", "S -> ( S ) | ε"), ("s", &sentence)], "test g --input s --dot", 0, "digraph");
}

#[test]
fn a_repeat_of_four_thousand_million() {
    check(&[("g.abnf", "a = 4000000000\"x\"\n")], "check g.abnf", 2, "limit of 100,000");
}

#[test]
fn a_right_recursive_sentence_of_400_000_tokens() {
    check(
        &[("g", "S -> a S | b"), ("s", &("a ".repeat(399_999) + "b"))],
        "test g --input s",
        0,
        "accepted",
    );
}

#[test]
fn import_cycles_end() {
    let antlr =
        [("A.g4", "grammar A; import B; a : b ;"), ("B.g4", "grammar B; import A; b : 'x' ;")];
    check(&antlr, "test A.g4 x", 0, "accepted");
    let lark = [("a.lark", "%import .b.y\nstart: y\nx: y"), ("b.lark", "%import .a.x\ny: x")];
    check(&lark, "check a.lark", 2, "import");
    check(&[("g", "%lexer g\nS -> a")], "test g a", 0, "no lexer rules");
}

#[test]
fn what_is_no_grammar_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("binary"), b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").unwrap();
    fs::File::create(folder.path().join("huge")).unwrap().set_len(1 << 30).unwrap();
    check_in(folder.path(), "check binary", 2, "it is not text");
    check_in(folder.path(), "check .", 2, "it is a folder");
    check_in(folder.path(), "check huge", 2, "limit of 256 MiB");
    check_in(folder.path(), "check missing", 2, "cannot read missing");
}

/// `template` once for each number, with `#` as the number and `@` as the next.
fn numbered(template: &str, count: usize) -> String {
    let one = |n: usize| template.replace('#', &n.to_string()).replace('@', &(n + 1).to_string());
    (0..count).map(one).collect()
}

#[test]
fn a_refactoring_that_would_explode_is_refused() {
    let wide = format!("S -> {}\nX -> a | b", "X ".repeat(60));
    check(&[("g", &wide)], "refactor g inline X", 2, "more than 2,000");
    let square = format!("S -> {}\nX -> {}", "X ".repeat(5_000), "a ".repeat(5_000));
    check(&[("g", &square)], "refactor g inline X --time 100", 2, "limit of 4 MiB");
    let bracketed =
        format!("start: {}\nx: {}\"u\"\n", "x ".repeat(20_000), numbered("\"token #\" | ", 300));
    check(&[("g.lark", &bracketed)], "refactor g.lark inline x --time 100", 2, "limit of 4 MiB");
    let doubling = numbered("A# -> A@ a | A@ b | c\n", 40) + "A40 -> A0 a";
    check(&[("g", &doubling)], "refactor g left-recursion", 2, "more than 2,000");
}

#[test]
fn a_refactoring_keeps_to_its_time_before_the_proof_too() {
    let lists = numbered("A# -> A# a | b A@\n", 10_000) + "A10000 -> a";
    check(&[("g", &lists)], "refactor g left-recursion --time 1", 2, "in the time allowed");
    let repeats = format!("root ::= {}\n", numbered("\"x#\"* ", 10_000));
    check(&[("g.gbnf", &repeats)], "refactor g.gbnf to-recursion root --time 1", 2, "time allowed");
}

#[test]
fn an_answer_at_its_limits() {
    let key = ("key", "S -> a S b | ε\n");
    let padded = |bytes: usize| format!("{}#{}", key.1, "x".repeat(bytes - key.1.len() - 1));
    check(&[key, ("a", &padded(1 << 20))], "grade key a", 0, "correct");
    check(&[key, ("a", &padded((1 << 20) + 1))], "grade key a", 1, "limit of 1,048,576 bytes");
    let after_prose = |lines| "Here is my answer\n".repeat(lines) + key.1;
    check(&[key, ("a", &after_prose(800))], "grade key a", 0, "correct");
    check(&[key, ("a", &after_prose(801))], "grade key a", 1, "line 801");
    let long = format!("S -> a S b | ε | '{}'", "x".repeat(5_000));
    check(&[key, ("a", &long)], "grade key a --csv -", 1, "xxx…\",,");
}

#[test]
fn a_diagram_is_cut_at_its_limits() {
    let long = format!("S -> {}", numbered("t# ", 10_100));
    check(&[("g", &long)], "diagram g", 0, "… 50 more");
    let deep = format!("root ::= {}\"x\"{}\n", "(\"y\" | \"z\" ".repeat(199), ")*".repeat(199));
    for medium in ["text", "svg", "html"] {
        check(&[("g.gbnf", &deep)], &format!("diagram g.gbnf --width 20 --to {medium}"), 0, "…");
    }
    let names = numbered(&format!("A#{} -> a\n", "x".repeat(200)), 500);
    check(&[("g", &names)], &format!("diagram g {}", "Z".repeat(50_000)), 2, "the nearest name");
}
