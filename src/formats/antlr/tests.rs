use super::{READER, likeness};
use crate::formats::testing::{Opened, check_edits, check_fixes};
use crate::formats::{Highlight, Likeness};
use crate::limits::Budget;
use crate::sentence::Lexicon;
use crate::source::{Choices, Severity};

/// The first line is the grammar's name, so `rules` begin on line 2.
fn open(rules: &str) -> Opened {
    Opened::text(&READER, &format!("grammar G;\n{rules}"))
}

/// Each token as `NAME:text`, and then `!` if the lexer is stuck.
#[track_caller]
fn check_tokens(rules: &str, text: &str, expected: &str) {
    let opened = open(rules);
    let Lexicon::Lexer(lexer) = &opened.loaded().lexicon else { panic!("no lexer") };
    let lexed = lexer.lex(text, &Budget::unlimited()).unwrap();
    let tokens = lexed.iter().map(|(name, span)| format!("{name}:{}", &text[span.range()]));
    let shown: Vec<_> = tokens.chain(lexed.stuck_at.map(|_| "!".into())).collect();
    assert_eq!(shown.join(" "), expected);
}

const DECORATED: &str = r#"/** Sums. */ grammar Sums;
options { language = Java; superClass = a.b.Base; }
tokens { SPARE, }
@parser::header { String s = "}"; }
file : items+=sum[0]*? EOF ;
sum[int[] n] returns [int v] throws E locals [int w] options { k = 1; } @init { w = 0; }
  : <assoc=right> l=sum op=('+' | MINUS) sum # Add
  | {ready()}?<fail={"no"}> (options { greedy = false; } : NUM) {$v = '}';} # Number
  | '(' ~(')' | NUM) . ')' # Odd
  ;
  catch [Exception e] { } finally { }
MINUS : '-' ;
NUM : DIGIT+ ('\u002e' [0-9\p{Nd}]*)? ;
fragment DIGIT : '0'..'9' ;
SPACE : [ \t]+ -> channel(HIDDEN) ;
"#;

#[test]
fn labels_options_and_code_leave_the_language_alone() {
    let opened = Opened::text(&READER, DECORATED);
    opened.check(&["", "1 + 2.5-3 4", "(+1)", "(-))"], &["1 +", "(1 1)", "())1)", "(+)", "1 ?"]);
    assert_eq!(opened.messages(Severity::Warning), [""; 0]);
    assert_eq!(
        opened.messages(Severity::Note),
        [
            "5: no start symbol is named, so file is taken",
            "8: predicates are taken as true, so the tester may accept more than ANTLR's parser"
        ]
    );
}

#[test]
fn a_literal_is_the_token_that_it_spells_or_else_one_of_its_own() {
    let opened = open("s: '+' PLUS '*' 'ID' ID; PLUS: '+'; ID: [A-Z]+; S: ' ' -> skip;");
    assert_eq!(opened.rules(), ["s -> PLUS PLUS * \"'ID'\" ID"]);
    opened.check(&["++* ID IDS"], &["++* ID ID"]);
}

#[test]
fn the_longest_match_wins_and_then_the_first_rule() {
    let rules = "IF: 'if'; ID: [a-z]+; DOTS: '...'; DOT: '.'; S: ' ' -> skip;";
    check_tokens(rules, "if iff ....", "IF:if ID:iff DOTS:... DOT:.");
    check_tokens(rules, "..é", "DOT:. DOT:. !");
}

#[test]
fn non_greedy_loops_stop_as_in_antlr() {
    check_tokens("C: '/*' .*? '*/'; X: .;", "/*a*/b*/", "C:/*a*/ X:b X:* X:/");
    check_tokens("A: 'a' .*? 'b'; B: 'a' [a-z]* 'z';", "abz", "B:abz");
    check_tokens("A: .*? ('a' | 'ab'); X: .;", "ab", "A:a X:b");
    check_tokens("A: .*? ('ab' | 'a'); X: .;", "ab", "A:ab");
    check_tokens("A: 'a'+? 'b'??; X: .;", "aab", "A:a A:a X:b");
    check_tokens("C: '(' (C | .)*? ')'; X: .;", "(a(b)c)d)", "C:(a(b)c) X:d X:)");
}

#[test]
fn commands_change_types_channels_and_modes() {
    let rules =
        "Q: '\"' -> more, pushMode(IN); N: [0-9] -> type(W); W: [a-z]; H: '#' -> channel(2);
        V: '!' -> channel(DEFAULT_TOKEN_CHANNEL); P: '}' -> popMode;
        mode IN; S: '\"' -> popMode; ANY: . -> more;";
    check_tokens(rules, "a\"b#\"1#!", "W:a S:\"b#\" W:1 V:!");
    check_tokens(rules, "a}", "W:a !");
}

#[test]
fn lexer_rules_may_ask_for_the_end_or_match_nothing() {
    check_tokens("L: '#' ~'\\n'* ('\\n' | EOF);", "#a\n#b", "L:#a\n L:#b");
    check_tokens("A: 'a'*;", "aab", "A:aa !");
    check_tokens(
        "A: 'a' -> pushMode(M); mode M; B: 'b'; OUT: -> skip, popMode;",
        "aba",
        "A:a B:b A:a",
    );
    check_tokens("A: -> skip, mode(M); mode M; B: -> skip, mode(DEFAULT_MODE);", "x", "!");
}

#[test]
fn case_is_ignored_where_the_options_say_so() {
    let rules = "options { caseInsensitive = true; }
        X options { caseInsensitive = false; }: 'x'; K: 'né'; L: [a-c]; O: ~[d];";
    check_tokens(rules, "NÉxXBD", "K:NÉ X:x O:X L:B !");
}

#[test]
fn sets_hold_escapes_and_properties() {
    let rules = r"D: [-\]a\-]; G: [\p{Greek}]; E: '\uD83D\uDE00' | [\u{1F601}]; O: [\P{L}];";
    check_tokens(rules, "-]λ😀😁1b", "D:- D:] G:λ E:😀 E:😁 O:1 !");
    open("A: [z-a];").check_error("the range z-a runs backwards");
    open(r"A: '\q';").check_error(r"\q is not an escape");
    open(r"A: '\u+041';").check_error(r"\u is not an escape");
    open(r"A: [\p{Nope}];").check_error("the Unicode property Nope is not known");
}

#[test]
fn eof_matches_only_at_the_end() {
    let lines = "file: line* EOF; line: 'a' (NL | EOF); NL: ';';";
    open(lines).check(&["", "a", "a;a", "a;a;"], &["aa", "a;aa;", ";"]);
    assert_eq!(open("file: A EOF; A: 'a';").rules(), ["file -> A"]);
    let text = "grammar G; file: one B; one: A EOF; A: 'a'; B: 'b';";
    Opened::files(&READER, &[("G.g4", text)], Some("one")).check(&["a"], &["ab"]);
    Opened::files(&READER, &[("G.g4", text)], Some("file")).check(&[], &["a", "ab"]);
    open("s: '(' s ')' | A EOF | B; A: 'a'; B: 'b';").check(&["a", "(b)"], &["(a)", "(a"]);
}

#[test]
fn starts_from_the_rule_for_a_whole_text() {
    assert_eq!(open("atom: A; list: atom+; top: list EOF; A: 'a';").start(), "top");
    assert_eq!(open("one_line: s EOF; file_input: s* EOF; s: A; A: 'a';").start(), "file_input");
    assert_eq!(open("e: e '+' t | t; t: '(' e ')' | A; spare: A; A: 'a';").start(), "e");
}

const PARSER: &str = "parser grammar P;\noptions { tokenVocab = L; }\ns: A '+' A EOF;";
const LEXER: &str = "lexer grammar L;\nA: [a-z]+;\nPLUS: '+';";

#[test]
fn a_parser_grammar_uses_its_lexer_or_else_token_names() {
    Opened::files(&READER, &[("P.g4", PARSER), ("L.g4", LEXER)], None).check(&["x+yz"], &["A + A"]);
    let alone = Opened::text(&READER, PARSER);
    alone.check(&["A + A"], &["x+yz"]);
    let warning = "2: L.g4 is not found, so a sentence is token names";
    assert_eq!(alone.messages(Severity::Warning), [warning]);
    let broken = [("P.g4", PARSER), ("L.g4", "lexer grammar L;\n\nA: B;")];
    Opened::files(&READER, &broken, None).check_error("2: in L.g4, line 3: B is no lexer rule");
}

#[test]
fn a_lexer_grammar_accepts_any_run_of_tokens() {
    let opened = Opened::text(&READER, LEXER);
    opened.check(&["++x"], &["1"]);
    assert!(opened.messages(Severity::Warning)[0].contains("only lexer rules"));
}

#[test]
fn imports_give_way_to_the_importer_and_may_form_a_cycle() {
    let files = [
        ("A.g4", "grammar A;\nimport B, X = C;\ns: item+ EOF; one: 'one'; KEY: 'key';"),
        ("B.g4", "grammar B; import A, C; item: one | KEY ID; one: 'uno';"),
        ("imports/C.g4", "lexer grammar C; ID: [a-z]+; S: ' ' -> skip;"),
    ];
    let opened = Opened::files(&READER, &files, None);
    opened.check(&["one key uno"], &["uno", "key key"]);
    assert!(opened.messages(Severity::Note)[0].contains("A.g4 imports B.g4 imports A.g4"));
    open("import Gone; s: 'a';").check_error("2: Gone.g4 is not found");
}

#[test]
fn says_which_tokens_no_text_can_give() {
    let opened = open("tokens { INDENT } s: INDENT F TYPO A;\nfragment F: 'f'; A: 'a' { act(); };");
    assert_eq!(
        opened.messages(Severity::Warning),
        [
            "2: F is a fragment, so no text matches it",
            "2: TYPO has no lexer rule, so no text matches it"
        ]
    );
    assert!(
        opened.messages(Severity::Note)[1].contains("is not run and no lexer rule makes INDENT")
    );
}

#[test]
fn each_token_has_an_example_that_lexes_back() {
    let opened = open(
        "s: 'a' ID NUM STR; ID: [a-z]+; NUM: [0-9]+ '.' [0-9]; S: ' ' -> skip;
         Q: '<' -> more, mode(M); mode M; STR: '>' -> mode(DEFAULT_MODE);",
    );
    assert_eq!(opened.spell(&["a", "ID", "NUM", "STR"]), "a b 0.0 <>");
}

#[test]
fn reports_several_errors_and_still_colours() {
    let opened = open("a: b (c;\nb: 'x' c\nc: \"y\";\nd: [a-z] | ;");
    assert_eq!(
        opened.messages(Severity::Error),
        [
            "2: `;` cannot come here",
            "3: the rule before c does not end",
            "4: ANTLR's literals have single quotes",
            "5: a character set belongs in a lexer rule"
        ]
    );
    assert_eq!(opened.coloured(Highlight::Terminal), ["'x'", "\"y\""]);
    open("s: A; s: B;").check_error("s is defined twice");
    open("A: 'a' -> pushMode(M);").check_error("there is no mode M");
    open("s: 'a' -> skip;").check_error("belongs in a lexer rule");
}

#[test]
fn refuses_what_would_not_end_or_fit() {
    open(&format!("s: {}A{};", "(".repeat(100_000), ")".repeat(100_000)))
        .check_error("limit of 200");
    let deepest = format!("{}'a'{}", "('b' | 'c' ".repeat(199), ")*".repeat(199));
    open(&format!("s: {deepest} EOF; A: 'x' {deepest};")).check(&["", "cb"], &["a"]);
    open("A: B 'a'; B: 'b'? A;").check_error("begins with itself");
    open("A: E A 'a'; fragment E: 'e'?;").check_error("limit of 500,000");
}

#[test]
fn a_cancelled_budget_stops_the_lexer() {
    let opened = open("C: '/*' .*? '*/'; X: .;");
    let Lexicon::Lexer(lexer) = &opened.loaded().lexicon else { panic!("no lexer") };
    let budget = Budget::unlimited();
    budget.cancel();
    assert!(lexer.lex(&"/* ".repeat(1_000_000), &budget).is_err());
}

#[test]
fn is_known_by_its_first_words() {
    assert_eq!(likeness(DECORATED), Likeness::Certain);
    assert_eq!(likeness(LEXER), Likeness::Certain);
    assert_eq!(likeness("grammar -> rule grammar ;"), Likeness::No);
}

#[test]
fn pasted_text_reads_as_clean_text_or_draws_a_warning() {
    let pasted = open("s\u{a0}:\u{a0}‘a’ B; B: ‘b’;");
    pasted.check(&["ab"], &["a"]);
    assert_eq!(pasted.messages(Severity::Warning), [""; 0]);
    assert_eq!(
        open("s: ‘a’;\nS: [\u{a0}];\nQ: ‘”’;").messages(Severity::Warning),
        [
            "3: this holds a no-break space, and matches only that",
            "4: this holds a curly quote, and matches only that"
        ]
    );
    assert_eq!(open("s: '”';").messages(Severity::Warning), [""; 0]);
}

#[test]
fn survives_random_edits() {
    check_edits(&READER, DECORATED);
}

/// The values of this test and of the next three are those of ANTLR 4.13.2.
#[test]
fn properties_go_by_antlrs_names() {
    let samples = [
        ("Alnum", "aⅣ٣", "_²"),
        ("XDigit", "fＦ٣", "g"),
        ("Blank", "\t\u{a0}", "\n"),
        ("Graph", "a\u{ad}", " \u{378}"),
        ("Print", "a ", "\t\u{2028}"),
        ("Control", "\0\u{ad}", "a"),
        ("East_Asian_Width=Wide", "漢\u{3099}", "aＡ"),
        ("ea=Na", "a", "é"),
        ("InBasic_Latin", "a\x7f", "\u{80}"),
        ("Block=Latin-1-Supplement", "é", "a"),
        ("InGreek", "λϢ", "ἀ"),
        ("InLatin_Ext_A", "Ā", "é"),
        ("blk=CJK_Ext_A", "㐀", "一"),
        ("InPunctuation", "—", "!"),
        ("InHigh_Surrogates", "", "a😀"),
        ("Inherited", "\u{301}", "a"),
    ];
    for (name, members, others) in samples {
        let set = super::properties::members(name).expect(name);
        assert!(members.chars().all(|c| set.contains(c)), "{name}");
        assert!(!others.chars().any(|c| set.contains(c)), "{name}");
    }
    check_tokens("options { caseInsensitive = true; } A: 'İ' | 'ᾀ';", "iᾈ", "A:i A:ᾈ");
    check_tokens("options { caseInsensitive = 'true'; } A: 'a';", "aA", "A:a !");
}

#[test]
fn a_type_may_be_a_tokens_number() {
    let rules = "s: 'c' A; Z: 'z' -> more; A: 'a'; B: 'b' -> type(2); D: 'd' -> type(1);";
    check_tokens(rules, "bd", "A:b c:d");
    let lexer = "lexer grammar L; tokens { A } PLUS: '+'; X: 'x' -> type(1);";
    Opened::files(&READER, &[("P.g4", PARSER), ("L.g4", lexer)], None).check(&["x+x"], &["x"]);
}

#[test]
fn a_literal_names_only_a_bare_rule_that_spells_it_alike() {
    let named = ["A: 'a';", "A: 'a' {};", "A: 'a' -> channel(0);"];
    let apart = [
        r"A: '\u0061';",
        "A: 'a' {} {};",
        "A: 'a' {} -> channel(0);",
        "A: 'a' -> channel(0), mode(DEFAULT_MODE);",
        "A options { caseInsensitive = true; }: 'a';",
    ];
    for rule in named.iter().chain(&apart) {
        let opened = open(&format!("s: 'a' 'a' | A; {rule}"));
        assert_eq!(
            (opened.accepts("aa"), opened.accepts("a")),
            (true, named.contains(rule)),
            "{rule}"
        );
    }
}

#[test]
fn code_ends_where_antlr_ends_it() {
    open("s: 'a' { x = \"a\n}\"; y = \'\'\'\n}\'\'\' \\} } 'b';").check(&["ab"], &[]);
    open("s: t℮[a // b] 'b'; t℮[int n]: 'a';").check(&["ab"], &[]);
}

#[test]
fn an_excerpt_is_read_whatever_its_file_is_called() {
    let excerpts = [
        ("pair : KEY NUM ;\nKEY : [a-z]+ ;\nNUM : [0-9]+ ;\nSP : [ ]+ -> skip ;", "k 1"),
        ("// lists\nlist\n  : ID (',' ID)*\n  ;\nID : [a-z] ;", "a,b"),
        ("list : ID (COMMA ID)* ;", "ID COMMA ID"),
        ("NUM : DIGIT+ ;\nfragment DIGIT : [0-9] ;", "12"),
    ];
    for (text, sentence) in excerpts {
        for file in ["g", "g.g4", "g.txt", "g.cfg", "g.y", "g.lark"] {
            let opened = Opened::with(Some(file.into()), text, Choices::default());
            assert_eq!(opened.reading.reader.name, "antlr", "{text} in {file}");
            opened.check(&[sentence], &["?"]);
        }
    }
    assert_eq!(Opened::detected("e : e '+' 'n' | 'n' ;").reading.reader.name, "bison");
    assert_eq!(likeness("e : e + t | t ;"), Likeness::No);
}

#[test]
fn each_warning_is_settled_by_its_fix() {
    check_fixes(
        &READER,
        "s: F NAMF NAMF;\nfragment F: 'f'; NAME: 'n';",
        "grammar Name;\ns: F NAME NAME;\nF: 'f'; NAME: 'n';",
    );
}
