use crate::formats::testing::{Opened, check_fixes};
use crate::formats::{Reading, reader_named};
use crate::source::{Choices, Severity};

pub fn reading(format: &str, text: &str) -> std::sync::Arc<Reading> {
    Opened::text(reader_named(format).unwrap(), text).reading
}

/// Checks that `text` is found to be in `format`, and its verdicts.
#[track_caller]
pub fn accepts(format: &str, text: &str, accepted: &[&str], rejected: &[&str]) {
    let opened = Opened::detected(text);
    assert_eq!(opened.reading.reader.name, format);
    opened.check_spans();
    opened.check(accepted, rejected);
}

/// Checks the errors and warnings: each is `line:column` and then the start of its message.
#[track_caller]
pub fn says(format: &str, text: &str, expected: &[&str]) {
    let reading = reading(format, text);
    let found: Vec<_> = (reading.diagnostics.iter())
        .filter(|diagnostic| diagnostic.severity != Severity::Note)
        .map(|diagnostic| {
            let (row, column) = reading.place_of(diagnostic.span);
            format!("{}:{} {}", row + 1, column + 1, diagnostic.message)
        })
        .collect();
    let agree = found.len() == expected.len()
        && found.iter().zip(expected).all(|(found, expected)| found.starts_with(expected));
    assert!(agree, "{found:#?}");
}

#[test]
fn a_grammar_that_spells_its_spaces_reads_characters() {
    let text = "[1] tag ::= '<' Name (S Name)* S? '>' [ WFC: Unique ]\n[2] S ::= (#x20 | #x9)+\n[3a] Name ::= [a-z] [-a-z#x30-#x39]*";
    accepts("ebnf", text, &["<a>", "<a-1 b\t>"], &["< a>", "<1>", "<a> "]);
    assert_eq!(reading("ebnf", text).dialect, "W3C EBNF, characters");
    says("ebnf", text, &["1:39 constraints are left out"]);
}

#[test]
fn an_accent_may_follow_its_letter_in_a_name() {
    let text = "liste ::= e\u{301}le\u{301}ment+\ne\u{301}le\u{301}ment ::= 'a' | 'b'";
    accepts("ebnf", text, &["a b"], &[""]);
    says("ebnf", text, &[]);
}

#[test]
fn rules_for_tokens_become_a_scanner() {
    let phrases = "query ::= 'GET' NAME (',' NAME)* ('TOP' INT)?\n";
    let tokens = "NAME ::= '?' [a-z]+\nINT ::= [0-9]+\n";
    for text in [format!("{phrases}{tokens}"), format!("{phrases}@terminals\n{tokens}")] {
        accepts("ebnf", &text, &["GET ?a,?bc TOP 10", " GET?a\n"], &["GET ? a", "GET ?a TOP 1 0"]);
        let choices = Choices { start: Some("INT".into()), ..Choices::default() };
        assert!(Opened::with(None, &text, choices).accepts("10"));
    }
}

#[test]
fn a_token_and_a_keyword_of_one_spelling_stay_apart() {
    accepts(
        "ebnf",
        "cast ::= INT 'as' 'INT'\nINT ::= [0-9]+",
        &["1 as INT"],
        &["INT as 1", "1 as 1"],
    );
}

#[test]
fn rex_skips_what_its_rule_says() {
    let text = "list ::= Word+ EOF\nWs ::= Blank | Note /* ws: definition */\nNote ::= '(' (Word^x | Note)* ')'\n\
        <?TOKENS?>\nWord ::= [a-z]+ &[^a-z]\nBlank ::= ' '+\nEOF ::= $\nWord << 'if'\n";
    accepts("ebnf", text, &["a (b(c)) d"], &["a (b(c) d", "a\tb"]);
    says("ebnf", text, &["3:19 REx's finer control", "5:17 what follows `&`"]);
}

#[test]
fn go_has_tokens_in_lower_case_and_its_start_at_the_end() {
    let text = "unicode_letter = /* a letter */ .\ndigit = \"0\" … \"9\" .\nname = unicode_letter { unicode_letter | digit } .\n\
        text = `\"` { digit | `\\` } \"\\\"\" .\nDecl = \"var\" name [ \"=\" text ] .\nFile = { Decl \";\" } .\n";
    accepts("ebnf", text, &["var é1; var x = \"1\\\";", ""], &["var var;", "varx;", "var a b;"]);
    assert_eq!(reading("ebnf", text).dialect, "Go EBNF, words");
}

#[test]
fn a_string_may_end_before_the_last_quote_that_its_rule_allows() {
    let text = "Pair = text \",\" text .\ntext = `\"` { unicode_char } `\"` .";
    accepts("ebnf", text, &[r#""a", "b""#], &[r#""a""#]);
}

#[test]
fn iso_has_spaced_names_counts_and_other_brackets() {
    let text = "(* a (* nested *) remark *)\nwhole thing = 2 * small  part, {'b'}-, (/ 'c' /), (: 'd' ! 'e' :);\nsmall part = 'a' | ;";
    accepts("ebnf", text, &["aab", "b b c d e", "ab"], &["aaab", "aa", "bcc"]);
    says("ebnf", text, &[]);
}

#[test]
fn wirth_doubles_quotes_and_leaves_tokens_undefined() {
    let text = "call = ident \"(\" [args] \")\" .\nargs = \"\"\"\" {\",\" argz} .";
    accepts("ebnf", text, &["ident ( \" , argz )", "ident()"], &["x()"]);
    says(
        "ebnf",
        text,
        &["1:8 no rule spells out ident and argz", "2:18 argz has no rules, and is one slip"],
    );
}

#[test]
fn keywords_and_names_spelled_by_letter_can_be_typed_together() {
    let text =
        "stmt = 'let', name, '=', name;\nname = letter, {letter};\nletter = 'a' | ... | 'z';";
    accepts("ebnf", text, &["let abc = lettuce"], &["let = a"]);
}

#[test]
fn square_brackets_are_classes_or_options_by_what_they_hold() {
    accepts(
        "ebnf",
        "n ::= [sign] [0-9]+ ['.'] [eE]\nsign ::= [+-]",
        &["-1.e", "12E"],
        &["s1e", "1'e"],
    );
    accepts("ebnf", "q ::= [\"'] [^'\\] [#x41#x5D]", &["\"aA", "'b]"], &["'\\A"]);
}

#[test]
fn repeats_of_rules_need_no_quotes_to_be_told_from_terminals() {
    accepts(
        "ebnf",
        "Program ::= Call*\nCall ::= id Args? [suffix]\nArgs ::= num+",
        &["id num num suffix id"],
        &["id s"],
    );
}

#[test]
fn differences_are_exact_on_sets_and_warned_of_otherwise() {
    let text = "s ::= (c - ('a' | v))+ (w - 'no')\nc ::= [a-z]\nv ::= [eiou] - 'u'\nw ::= '1' | 'no'\n/* sentences: characters */";
    accepts("ebnf", text, &["bu1"], &["a1", "e1", "bno"]);
    says("ebnf", text, &[]);
    says("ebnf", "s ::= [a-z]+ - 'if'", &["1:7 what follows this `-` is not taken away"]);
    says("ebnf", "s ::= s - 'a' | 'b'", &["1:7 what follows this `-`"]);
}

#[test]
fn prose_is_a_usual_class_or_a_token_or_nothing() {
    accepts("ebnf", "s = 'a', gap, 'b'; gap = ? white space ?;", &["a b"], &["ab"]);
    accepts("ebnf", "s = 'a', name; name = ? any\n word ?;", &["a name"], &["a"]);
    says("ebnf", "s = [0-9], ? a prime ?;", &["1:12 <a prime> is given only in words"]);
}

#[test]
fn a_comment_settles_the_alphabet() {
    accepts("ebnf", "s = 'a', 'b';", &["a b", "ab"], &[]);
    accepts("ebnf", "(* sentences: characters *)\ns = 'a', 'b';", &["ab"], &["a b"]);
}

#[test]
fn every_faulty_rule_is_reported() {
    let text = "a ::= ('x' | b\nb ::= 'y\nc ::= [z-a] )\nd ::= * 'x'\ne ::= 'x' ~\nf ::= 'x' -\n";
    let expected = [
        "1:7 this bracket is never closed",
        "2:7 this string is never closed",
        "3:8 this range runs backwards",
        "4:7 `*` cannot come here",
        "5:11 `~` has no meaning",
        "6:12 the text ends",
    ];
    says("ebnf", text, &expected);
    assert!(reading("ebnf", text).highlights.len() > 20);
}

#[test]
fn slips_that_still_parse_are_warned_of() {
    says("ebnf", "a = 'x', b\nb = 'y';\nc = 'z';", &["2:1 the rule for a is taken to end"]);
    says("ebnf", "a ::= 'x' a?\na 'y'", &["2:1 this line is read as more of the rule for a"]);
    says("ebnf", "a ::= 'x'+ '\\n'", &["1:12 a backslash stands for itself"]);
}

#[test]
fn among_the_w3cs_classes_a_rules_name_in_brackets_is_warned_of() {
    let text = "s ::= [e] [0-9]\ne ::= 'q'";
    accepts("ebnf", text, &["e1"], &["q1", "1"]);
    says("ebnf", text, &["1:7 this is read as a class"]);
    let text = "s ::= [sign] [0-9]\nsign ::= '-'";
    accepts("ebnf", text, &["-1", "1"], &["s1"]);
    says("ebnf", text, &["1:7 this is read as an option"]);
    accepts("ebnf", "s ::= [e] {[0-9]}\ne ::= 'q'", &["q1", "1"], &["e1"]);
}

#[test]
fn iso_has_no_classes_and_its_gaps_do_not_count() {
    accepts("ebnf", "s = [a-b], 'x'; a = '1' | '2'; b = '2';", &["1x", "x"], &["2x", "ax"]);
    let text =
        "s = long name, longname, lo\n ng name; long name (* a *) (* b *) = 'a'; longname = 'b';";
    accepts("ebnf", text, &["a b a"], &["a a"]);
    says("ebnf", text, &[]);
    accepts("ebnf", "s = long name ! 'b'; long name = 'a';", &["a", "b"], &["ab"]);
}

#[test]
fn in_iso_a_count_may_have_gaps() {
    for count in ["1 2 *", "12\n *", "1 (* a dozen *) 2*"] {
        let text = format!("s = {count} 'a', 'b';");
        accepts("ebnf", &text, &["aaaaaaaaaaaab"], &["1aab", "b"]);
        says("ebnf", &text, &[]);
    }
}

#[test]
fn in_iso_nothing_is_an_item_and_may_be_taken_away() {
    accepts("ebnf", "s = , 'a', , 3 * , 'b', ;", &["ab"], &["a"]);
    for item in ["t -", "(['a'], {'a'}) -", "{['a']} - ''", "{['a']}-", "u -", "2 * t -"] {
        let text = format!("s = {item} , 'b'; t = {{'a'}}; u = u, 'a' | ;");
        accepts("ebnf", &text, &["ab", "aaab"], &["b"]);
        says("ebnf", &text, &[]);
    }
    says("ebnf", "s = t - , 'b'; t = t, t | 'a' | ;", &["1:5 what follows this `-`"]);
}

#[test]
fn dashes_or_an_exclamation_mark_may_begin_comments() {
    for sign in ["--", "!"] {
        let iso =
            "% lists, it's\nlist = item, {',', item}; % a, b\n% items\nitem = 'a' % one\n | '--';";
        let w3c =
            "list ::= item (',' item)* % one or more\n% items\nitem ::= 'a'\n  % or\n  | '--' %x";
        for text in [iso, w3c].map(|text| text.replace('%', sign)) {
            accepts("ebnf", &text, &["a , --"], &["a a"]);
            says("ebnf", &text, &[]);
        }
    }
    accepts("ebnf", "! bars\ns = 'a', t\n! t\n! 'c';\nt = 'b';", &["ab", "b", "c"], &["a"]);
    assert_eq!(Opened::detected("e ::= e -- | -- e | x").rules().len(), 3);
}

#[test]
fn each_warning_is_settled_by_its_fix() {
    let check = |text, settled| check_fixes(&super::READER, text, settled);
    check(
        r"s ::= 'a\n'+ / [^\t] / 0 [e] [WFC: x]
e ::= '\t'
'z'",
        r#"s ::= ("a" #xA)+ | [^#x9] | "0" e? /* [WFC: x] */
e ::= #x9
'z'"#,
    );
    check("e = t + t\nt = 'x';\nu = 'y';", "e = t \"+\" t;\nt = 'x';\nu = 'y';");
    check("s ::= 'a' - 'z'\ns 'x'", "s ::= 'a' … 'z'\n    s 'x'");
}
