use super::{READER, likeness};
use crate::formats::testing::{Opened, check_edits, check_fixes};
use crate::formats::{Highlight, Likeness};
use crate::source::Severity;

fn open(text: &str) -> Opened {
    Opened::text(&READER, text)
}

#[track_caller]
fn check_regex(regex: &str, accepted: &[&str], rejected: &[&str]) {
    open(&format!("start: {regex}")).check(accepted, rejected);
}

const LISTS: &str = r##"// Lists of values.
?start: value
!value.2: "[" [_list{value, ","}] "]" -> list
    # between alternatives
    | "null"i | NUMBER | STRING \
    | "#" HEX~2..3
_list{item, sep}: item (sep item)*
HEX.-1: "0".."9" | /[a-f]/i
%import common (NUMBER, WS)
%import common.ESCAPED_STRING -> STRING
%ignore WS
%ignore /;[^\n]*/
"##;

#[test]
fn reads_rules_terminals_templates_and_directives() {
    let opened = open(LISTS);
    opened.check(
        &["[]", " [1.5e3, NuLL, [\"a\\\"\"]] ; done", "#0F", "# a b c"],
        &["[1,]", "#1", "#1234", "\"a\\\"", ""],
    );
    assert!(opened.rules().contains(&"_list{value,','} -> value _list{value,','}_star".into()));
    assert_eq!(opened.messages(Severity::Warning), [""; 0]);
    assert_eq!(opened.messages(Severity::Note), [""; 0]);
}

#[test]
fn a_terminal_is_tried_where_it_can_be_used_and_matches_in_one_way() {
    open("start: \"if\" NAME\nNAME: /[a-z]+/").check(&["ifx", "ifif"], &["if"]);
    open("start: NAME \"x\"\nNAME: /[a-z]+/").check(&[], &["ax"]);
    open("start: A\nA: \"l\" | \"ll\"").check(&["l", "ll"], &[]);
    check_regex("/l|ll/", &["l"], &["ll"]);
    check_regex("/a{3}.*?a{3}/", &["aaaaaa"], &["aaaaaaa"]);
}

#[test]
fn a_string_is_the_terminal_that_it_equals_or_else_its_own() {
    let opened = open("start: \"+\" \"-\" \"A\" A /b/ \"c\" \"c\"i\nPLUS: \"+\"\nA: \"a\"");
    assert_eq!(opened.rules(), ["start -> PLUS - '\"A\"' A /b/ c '\"c\"i'"]);
    opened.check(&["+-AabcC"], &["+-aabcC", "+-AabCc"]);
}

#[test]
fn regular_expressions_are_pythons() {
    check_regex(r"/[][&&~~+--]+/", &["[]&~,"], &["a"]);
    check_regex(r"/a{,2}b{x}\<\/\101\0?/", &["aab{x}</A"], &["aaab{x}</A"]);
    check_regex(r"/(?P<q>[ab])c(?P=q)\1(?#note)/", &["acaa"], &["acab"]);
    check_regex("/a [ ] # comment\n b/x", &["a b"], &["ab"]);
    check_regex(r#"/a$/ "\n"?"#, &["a", "a\n"], &[]);
    check_regex(r"/(?a)\w/ /\w/ /[^\ud800-\udfff]\Z/", &["aéé"], &["ééé"]);
    check_regex(r#""a" /(?<=a)b\b/ /./s"#, &["ab\n"], &["abc"]);
    check_regex(r#""\\\d\x41\"""#, &["\\\\dA\""], &[]);
    open(r"start: /\q/").check_error(r"\q is not an escape");
    open(r#"start: "\x+1""#).check_error("an escape here names no character");
    open("start: /(a/").check_error("this pattern cannot be used");
    open("start: /[z-a]/").check_error("a range in [ ]");
}

#[test]
fn the_library_has_the_common_terminals() {
    let check = |name: &str, accepted: &[&str], rejected: &[&str]| {
        open(&format!("start: X\n%import {name} -> X")).check(accepted, rejected);
    };
    check("common.SIGNED_FLOAT", &["-1.", ".5e-3", "1E5"], &["1", "."]);
    check("common.C_COMMENT", &["/* a\n*/"], &["/**/ */"]);
    check("common.CNAME", &["_a1"], &["1a", "é"]);
    check("unicode.WS", &["\u{a0}\n"], &["a"]);
    check("python.LONG_STRING", &["rb'''a\n\\''''"], &["'''''''"]);
    open("start: X\n%import common.NUMBR -> X").check_error("2: common has no NUMBR");
}

#[test]
fn imports_bring_what_they_use_under_a_prefix() {
    let inner = "pair: item item\nitem: WORD\nWORD: LETTER+\nLETTER: \"a\"\nwrap{x}: \"(\" x \")\"\n%ignore \"_\"";
    let open_with =
        |outer: &str| Opened::files(&READER, &[("g.lark", outer), ("lib/m.lark", inner)], None);
    let opened = open_with(
        "start: wrap{two} item\nitem: \"i\"\n%import .lib.m.pair -> two\n%import .lib.m.wrap\n%ignore \" \"",
    );
    opened.check(&["(a aa)i"], &["(i i)i", "(a_a)i"]);
    assert!(opened.rules().contains(&"two -> lib__m__item lib__m__item".into()));
    let changed = "start: WORD \",\" LETTER\n%import .lib.m (WORD, LETTER)\n";
    open_with(&format!("{changed}%extend LETTER: \"b\"")).check(&["ab,b"], &[]);
    open_with(&format!("{changed}%override LETTER: \"b\"")).check(&["aa,b"], &["b,b", "a,a"]);
    open_with("start: x\n%import .gone.x").check_error("2: gone.lark is not found");
}

#[test]
fn says_what_it_chose_and_what_it_cannot_do() {
    let opened = open("line: block\nfile: block+\nblock: _IN WORD* _OUT\n%declare _IN _OUT");
    opened.check(&["_IN_OUT"], &["_IN"]);
    assert_eq!(
        opened.messages(Severity::Note),
        [
            "2: no start symbol is named, so file is taken",
            "4: code outside the grammar makes _IN and _OUT, so the tester may accept more or less than Lark"
        ]
    );
    assert_eq!(
        opened.messages(Severity::Warning),
        ["3: WORD is not defined, so it matches only its name"]
    );
    assert!(open("start: /a*/").messages(Severity::Warning)[0].contains("can match no text"));
    assert!(
        open("start: /(a+(?!b))+c/").messages(Severity::Warning)[0].contains("1,000,000 steps")
    );
    open("A: \"a\"\nB: A A").check(&["aaa"], &["b"]);
}

#[test]
fn each_terminal_has_an_example_that_matches() {
    let opened = open(
        "start: NUMBER STRING ODD\nODD: /(?!a)[ab]x{2}/\n%import common.NUMBER\n%import python.STRING",
    );
    opened.check(&[&opened.spell(&["NUMBER", "STRING", "ODD"])], &[]);
}

#[test]
fn the_scanner_knows_terminals_that_no_rule_uses() {
    assert_eq!(open("start: \"a\"\nSPARE: /[0-9]x/\nBAD: /(/").spell(&["SPARE"]), "0x");
}

#[test]
fn reports_several_errors_and_still_colours() {
    let opened = open("a: (b\nb \"x\"\ncamelCase: 'y'\nd: /e\n%foo");
    assert_eq!(
        opened.messages(Severity::Error),
        [
            "1: the rule ends too early",
            "2: `\"x\"` cannot come here",
            "3: Lark does not allow both cases in one name",
            "3: Lark's strings have double quotes",
            "4: this regular expression is never closed",
            "5: Lark has no such directive"
        ]
    );
    assert_eq!(opened.coloured(Highlight::Definition), ["a", "b", "camelCase", "d"]);
    open("a: \"x\"\na: \"y\"").check_error("2: a is defined twice");
    open("start: A\nA: b").check_error("2: b is a rule");
    open("start: t{a, a}\nt{x}: x").check_error("1: t has the wrong number of arguments");
}

#[test]
fn refuses_what_would_not_end_or_fit() {
    open(&format!("start: {}a{}", "(".repeat(100_000), ")".repeat(100_000)))
        .check_error("limit of 200");
    open(&format!("start: /{}a{}/", "(".repeat(100_000), ")".repeat(100_000)))
        .check_error("limit of 63");
    let deepest = format!("{}\"a\"{}", "(\"b\" | \"c\" ".repeat(199), ")*".repeat(199));
    open(&format!("start: {deepest}")).check(&["cb"], &["a"]);
    open(&format!("start: A\nA: {deepest}")).check_error("limit of 63");
    open("start: \"x\"~4000000000").check_error("limit of 100,000");
    open("start: A\nA: \"x\"~4000000000").check_error("limit of 100,000");
    open("start: /(x{1000}){1000}/").check_error("limit of 100,000");
    open("start: A\nA: B\nB: \"b\" A").check_error("cannot be part of itself");
    open("start: t{\"a\"}\nt{x}: x | t{t{x}}").check_error("the templates pass the limit");
    let doubling: String = (0..60).map(|n| format!("T{n}: T{0} T{0}\n", n + 1)).collect();
    open(&format!("start: T0\n{doubling}T60: \"a\"")).check_error("limit of 16 MiB");
    let cycle = [("a.lark", "start: y\n%import .b.y"), ("b.lark", "y: start\n%import .a.start")];
    Opened::files(&READER, &cycle, None).check_error("a.lark imports b.lark imports a.lark");
    check_regex("/(a+)+b/", &[], &[&"a".repeat(1_000)]);
}

#[test]
fn is_known_by_its_directives_or_its_start_rule() {
    assert_eq!(likeness(LISTS), Likeness::Likely);
    assert_eq!(likeness("start: \"a\"+"), Likeness::Likely);
    assert_eq!(likeness("s: \"a\"+"), Likeness::Possible);
    assert_eq!(likeness("start: S\nS -> a S b"), Likeness::Possible);
    assert_eq!(likeness("%start S\nS ::= a"), Likeness::No);
    open("start\u{a0}:\u{a0}“a”i").check(&["A"], &["b"]);
}

#[test]
fn survives_random_edits() {
    check_edits(&READER, LISTS);
}

/// The values of this test and of the next two are those of Lark 1.3.1.
#[test]
fn classes_and_cases_are_pythons() {
    check_regex(r"/\w+/", &["a²½", "é_"], &["e\u{301}", "‿", "ⓐ"]);
    check_regex(r"/[^\W\d]\s\S/", &["²\x1ca"], &["1 a", "a \x1c"]);
    check_regex(r"/(?a:a\b)é(?a:\B)é/", &["aéé"], &[]);
    check_regex(r#""i"i /[a-z]/i /(?P<id>i)(?P=id)/i"#, &["İıii"], &["éıii"]);
    check_regex(r#""a"~+2"#, &["aa"], &["a"]);
}

#[test]
fn backslashes_are_lost_where_lark_loses_them() {
    check_regex(r#"/"([^\\"]|\\.)*"/"#, &[r#""\""#], &[r#""\"""#]);
    check_regex(r#"/"([^\\\"]|\\.)*"/"#, &[r#""\"""#], &[r#""\""#]);
    check_regex(r#""\x5c\x5c" "\\\\""#, &[r"\\\"], &[r"\\\\"]);
}

#[test]
fn extending_a_part_of_a_common_terminal_changes_the_whole() {
    let extended = |whole: &str, part: &str| {
        open(&format!("start: {whole}\n%import common ({whole}, {part})\n%extend {part}: \"é\""))
    };
    extended("CNAME", "LETTER").check(&["aé"], &["1é"]);
    extended("WORD", "LCASE_LETTER").check(&["éA"], &[]);
    extended("SIGNED_NUMBER", "DIGIT").check(&["-1é.ée+é"], &[]);
    extended("NEWLINE", "LF").check(&["\ré"], &[]);
    open("start: X\nX: ESCAPED_STRING \"x\"\n%import common.ESCAPED_STRING")
        .check(&[r#""a"b"x"#], &[]);
    assert_eq!(open("start: INT /[0-9]/\n%import common.INT").rules(), ["start -> INT /[0-9]/"]);
}

#[test]
fn each_warning_is_settled_by_its_fix() {
    check_fixes(
        &READER,
        "start: INT NAMF _IN\nNAME: \"n\"",
        "start: INT NAME _IN\nNAME: \"n\"\n%import common.INT\n%declare _IN\n",
    );
    check_fixes(&READER, "A: \"a\"\nB: \"b\"\n", "A: \"a\"\nB: \"b\"\nstart: (A | B)*\n");
    check_fixes(&READER, r#"start: /[^\\"]\\"/"#, r#"start: /[^\\\"]\\\"/"#);
    check_fixes(&READER, r#"start: "^".."a" "A".."]""#, r#"start: "\x5e".."a" "A".."\x5d""#);
}
