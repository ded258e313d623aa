//! Each writer's output is found to be in its format, and reads back as the same language.

mod operators;

use fastrand::Rng;

use super::{Export, Unwritable, WRITERS, Writer};
use crate::formats::ebnf::tests::accepts;
use crate::formats::reader_named;
use crate::formats::testing::Opened;
use crate::grammar::{Alphabet, CharSet, Grammar, GrammarBuilder, Id, Symbol, SymbolKind};
use crate::testing::{grammar, language, random_grammar};

#[rustfmt::skip]
const NAMES: [&str; 34] = [
    "S", "s", "S'", "S_prime", "S-prime", "S2", "a b", "a  b", "a_b", "<x>", "x|y", "\"q\"", "{",
    "\\", "1st", "_", "α", "ε", "eps", "DIGIT", "digit", "root", "start", "ws", "sentence", "error",
    "empty", "white space", "a\nb", "*/", "-->", "ac", "NUM", "%token",
];
#[rustfmt::skip]
const WORDS: [&str; 26] = [
    "a", "b", "ab", "A", "NUM", "num", "if", "error", "S", "->", "::=", "%%", "it's", "\"'\"",
    "\\n", "a\\", "a b", "/*", "!! x", "#x41", "<x>", "é€", "ε", "EOF", "\"\"", "a\u{202e}",
];
const CHARACTERS: &str = "abcA0 \t\n\"'\\/|<>[]{}()^-#;%&.*?!`“é€λ😀\u{1}\u{a0}";

fn writer(name: &str) -> &'static Writer {
    WRITERS.iter().find(|writer| writer.name == name).unwrap()
}

/// Just the rules of `grammar`.
fn export(grammar: &Grammar) -> Export<'_> {
    Export { grammar, lexer: None, written: None, tokens: None, name: "" }
}

fn written(format: &str, grammar: &Grammar) -> Result<String, Unwritable> {
    (writer(format).write)(&export(grammar))
}

#[track_caller]
fn read_back(format: &str, text: &str) -> Opened {
    // What is written for NLTK opens as the plain notation.
    let format = if format == "nltk" { "plain" } else { format };
    let opened = Opened::detected(text);
    assert_eq!(opened.reading.reader, reader_named(format).unwrap(), "{text}");
    opened
}

/// The shape of a random grammar, with names and terminals that need care.
fn awkward_grammar(seed: u64) -> Grammar {
    let (shape, mut rng) = (random_grammar(seed), Rng::with_seed(seed));
    let alphabet = if seed.is_multiple_of(2) { Alphabet::Words } else { Alphabet::Characters };
    let mut builder = GrammarBuilder::new(alphabet);
    let names: Vec<_> =
        (0..5).map(|_| builder.nonterminal(NAMES[rng.usize(..NAMES.len())])).collect();
    let characters: Vec<char> = CHARACTERS.chars().collect();
    let mut terminal = |_| {
        let kind = rng.u8(..4);
        if kind > 1 && alphabet == Alphabet::Words {
            return builder.word(WORDS[rng.usize(..WORDS.len())]);
        }
        let members = (0..if kind == 0 { 2 } else { 1 })
            .map(|_| characters[rng.usize(..characters.len())] as u32);
        let widths = [0, if kind == 0 { 2 } else { 0 }];
        builder
            .chars(&CharSet::of(members.zip(widths).map(|(low, width)| (low, low + width))))
            .unwrap()
    };
    let terminals: Vec<_> = (0..3).map(&mut terminal).collect();
    for rule in shape.rules() {
        let renamed = |symbol: &Symbol| match symbol.kind() {
            SymbolKind::Terminal(id) => Symbol::from(terminals[id.index()]),
            SymbolKind::Nonterminal(id) => names[id.index()].into(),
        };
        builder.add(names[rule.lhs.index()], &rule.rhs.iter().map(renamed).collect::<Vec<_>>(), ());
    }
    builder.finish(names[0]).0
}

#[test]
fn every_format_reads_back_as_the_same_language() {
    for format in ["bnf", "ebnf", "abnf", "gbnf", "bison", "nltk", "jflap"] {
        let mut held = 0;
        for grammar in (0..200).map(awkward_grammar).chain((0..40).map(random_grammar)) {
            let Ok(text) = written(format, &grammar) else { continue };
            let back = read_back(format, &text).loaded.unwrap().grammar;
            assert_eq!(language(&back, 3), language(&grammar, 3), "{text}");
            if format == "nltk" {
                let asked_for = Opened::text(reader_named(format).unwrap(), &text);
                assert_eq!(
                    language(&asked_for.loaded().grammar, 3),
                    language(&grammar, 3),
                    "{text}"
                );
            }
            if format.ends_with("bnf") {
                assert_eq!(back.alphabet(), grammar.alphabet(), "{text}");
            }
            held += 1;
        }
        assert!(
            held >= if format.ends_with("bnf") { 240 } else { 100 },
            "{format} held only {held}"
        );
    }
}

/// Their classes are read back as tokens with names, so their texts are compared instead.
#[test]
fn lark_and_antlr_read_back_to_accept_the_same_texts() {
    for (format, seed) in (0..200).flat_map(|seed| [("lark", seed), ("antlr", seed)]) {
        let grammar = awkward_grammar(seed);
        let text = match written(format, &grammar) {
            Err(refusal) if format == "antlr" && refusal.0.contains("left recursion") => continue,
            text => text.unwrap(),
        };
        let back = read_back(format, &text);
        let sentences = language(&grammar, 3);
        let gap = if grammar.alphabet() == Alphabet::Words { " " } else { "" };
        for sentence in sentences.iter().filter(|sentence| **sentence != ["ε"]).take(20) {
            assert!(back.accepts(&sentence.join(gap)), "{text}\n{sentence:?}");
            let longer = [&sentence[..], &sentence[..sentence.len().min(1)]].concat();
            if gap.is_empty() && longer.len() <= 3 {
                assert_eq!(
                    back.accepts(&longer.concat()),
                    sentences.contains(&longer),
                    "{text}\n{longer:?}"
                );
            }
        }
    }
}

#[test]
fn other_tools_get_optional_spaces_round_words() {
    let expression = grammar("E -> E + id | id");
    for format in ["abnf", "gbnf"] {
        let text = written(format, &expression).unwrap();
        let without_comment = text.split_once('\n').unwrap().1;
        accepts(format, without_comment, &["id+id", " id + id "], &["i d", "ID", "id +"]);
    }
}

#[test]
fn gbnf_has_no_left_recursion() {
    let text = written("gbnf", &grammar("%characters\nS -> S 'a' | 'b'")).unwrap();
    assert_eq!(text, "# sentences: characters\nroot ::= S\nS ::= \"b\" \"a\"*\n");
    let text = written("gbnf", &grammar("S -> A a | b\nA -> S c")).unwrap();
    assert!(text.contains("Left recursion has been removed"), "{text}");
}

#[test]
fn what_a_format_cannot_hold_is_refused_by_name() {
    let refusal = |format, text| written(format, &grammar(text)).unwrap_err().0;
    assert!(refusal("jflap", "S -> id").contains("'id'"));
    assert!(refusal("jflap", "S -> 'A'").contains("capital"));
    assert!(refusal("nltk", r#"S -> 'a\'"'"#).contains("no escapes"));
    assert!(refusal("bison", "S -> a S").contains("S derives no sentence"));
    let wide = read_back("gbnf", "root ::= [^a] \"x\"").loaded.unwrap().grammar;
    assert!(written("bnf", &wide).unwrap_err().0.contains("[^a] in root"));
    let chain: String = (0..27).map(|at| format!("n{at} -> a | n{}\n", (at + 1) % 27)).collect();
    assert!(refusal("jflap", &chain).contains("none is left for n26"));
}

#[test]
fn classes_of_nearly_everything_are_kept() {
    for class in [r"[^\x00]", ".", r"[^\n\-\]]", r"[\uE000-\U0010FFFF]"] {
        let original =
            read_back("gbnf", &format!("root ::= {class} \"x\"")).loaded.unwrap().grammar;
        for format in ["ebnf", "gbnf"] {
            let back =
                read_back(format, &written(format, &original).unwrap()).loaded.unwrap().grammar;
            assert!(back.terminals().eq(original.terminals()), "{format} {class}");
        }
    }
}

#[test]
fn for_jflap_the_start_symbol_is_s_and_comes_first() {
    let text = written("jflap", &grammar("E -> S Z\nS -> a\nZ -> b")).unwrap();
    let back = read_back("jflap", &text);
    assert_eq!(back.start(), "S");
    assert_eq!(back.rules(), ["S -> Y Z", "Y -> a", "Z -> b"]);
}
