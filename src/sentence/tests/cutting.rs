//! Cutting text, with each kind of lexicon.

use std::sync::Arc;

use super::{parse, parse_with};
use crate::grammar::{Alphabet, CharSet, Grammar, GrammarBuilder};
use crate::limits::{Budget, Halt, Meter};
use crate::sentence::cut::Cut;
use crate::sentence::*;
use crate::testing::grammar;
use crate::text::Span;

fn words(cutter: &Cutter, text: &str) -> Vec<String> {
    let Cut::Tokens(tokens) = cutter.cut(text, &Budget::unlimited()).unwrap().cut else { panic!() };
    tokens.list.iter().map(|&(word, _)| tokens.words.get(word).to_owned()).collect()
}

#[test]
fn text_is_cut_as_it_was_meant() {
    for (rules, text, expected) in [
        ("S -> a S | b", "aab a", "a,a,b,a"),
        ("S -> a S | b", "axyb", "a,xy,b"),
        ("E -> E + E | E * E | id", "id+id*id", "id,+,id,*,id"),
        ("E -> E + E | id", "idid+x", "idid,+,x"),
        ("S -> a | n | the | dog | cat", "an adog", "an,adog"),
        ("S -> print N | 1 | 2", "print12", "print,1,2"),
        ("S -> '<' | '<=' | '=>' | '='", "<= <=> <==", "<=,<,=>,<=,="),
        ("S -> a | b | 'ab'", "ab aab", "ab,a,ab"),
        ("S -> to 'New York'", "to New York", "to,New York"),
        ("S -> 猫 が 走る", "猫が走る", "猫,が,走る"),
        ("S -> a '|' b", "a '|' \"b\"", "a,|,b"),
        ("S -> a | \"'\"", "'a'", "',a,'"),
        ("S -> a | ε", " ε ", ""),
        ("S -> 'ε' | a", "ε", "ε"),
    ] {
        let cutter = Cutter::new(&Lexicon::Spelled, &[&grammar(rules)]);
        assert_eq!(words(&cutter, text).join(","), expected, "{rules}");
    }
}

#[test]
fn both_grammars_get_the_same_cut() {
    let cutter = Cutter::new(&Lexicon::Spelled, &[&grammar("S -> a b"), &grammar("S -> 'ab'")]);
    assert_eq!(words(&cutter, "ab"), ["ab"]);
}

#[test]
fn what_is_spelled_cuts_back() {
    let g = grammar(r#"S -> a | b | 'a b' | ' ' | "'" | '\n' | 'c d' | 'ε'"#);
    let (cutter, mut rng) = (Cutter::new(&Lexicon::Spelled, &[&g]), fastrand::Rng::with_seed(1));
    let all = ["a", "b", "a b", " ", "'", "\n", "c d", "ε"];
    for _ in 0..500 {
        let sentence: Vec<_> =
            (0..rng.usize(..4)).map(|_| all[rng.usize(..8)].to_owned()).collect();
        assert_eq!(words(&cutter, &cutter.spell(&sentence)), sentence);
    }
}

/// `S -> [a-z] S | [a-c ] | a`
fn with_sets(alphabet: Alphabet) -> Grammar {
    let mut builder = GrammarBuilder::new(alphabet);
    let s = builder.nonterminal("S");
    let [letter, last, a] = [&[(97, 122)][..], &[(97, 99), (32, 32)], &[(97, 97)]]
        .map(|ranges| builder.chars(&CharSet::of(ranges.iter().copied())).unwrap().into());
    [&[letter, s.into()][..], &[last], &[a]].iter().for_each(|rhs| builder.add(s, rhs, ()));
    builder.finish(s).0
}

#[test]
fn one_character_may_match_several_terminals() {
    let g = with_sets(Alphabet::Characters);
    assert_eq!(parse(&g, "xa").unwrap().count.to_string(), "2 trees");
    assert_eq!(parse(&g, "x ").unwrap().tree.derivation(&g).last().unwrap(), "x ' '");
    assert_eq!(parse(&g, "x a").unwrap_err(), "unexpected 'a' after ' '; expected the end");
    assert!(parse(&with_sets(Alphabet::Words), "xy a").is_ok());
    let a = g.find_word("a").unwrap();
    assert_eq!(Tester::new(&g).accepts(&[a, a], &Budget::unlimited()), Ok(true));
}

/// `NAME` is a run of letters, spaces are ignored, and `+` is itself.
#[derive(Debug)]
struct Names;

fn run_ends(text: &str, at: usize, member: fn(&u8) -> bool) -> impl Iterator<Item = usize> {
    at + 1..=at + text.bytes().skip(at).take_while(member).count()
}

impl Scanner for Names {
    fn match_terminal(
        &self,
        terminal: &str,
        text: &str,
        at: usize,
        _: &mut Meter<'_>,
    ) -> Result<Vec<usize>, Halt> {
        Ok(match terminal {
            "NAME" => run_ends(text, at, u8::is_ascii_alphabetic).collect(),
            _ => Vec::from_iter(text[at..].starts_with(terminal).then_some(at + terminal.len())),
        })
    }

    fn match_ignored(&self, text: &str, at: usize, _: &mut Meter<'_>) -> Result<Vec<usize>, Halt> {
        Ok(run_ends(text, at, u8::is_ascii_whitespace).collect())
    }

    fn example(&self, terminal: &str) -> Option<String> {
        (terminal == "NAME").then(|| "x".to_owned())
    }
}

/// The same, but with no spaces allowed.
impl Lexer for Names {
    fn lex(&self, text: &str, _: &Budget) -> Result<Tokens, Halt> {
        let (mut lexed, mut at) = (Tokens::default(), 0);
        while at < text.len() && lexed.stuck_at.is_none() {
            let name = run_ends(text, at, u8::is_ascii_alphabetic).last();
            let (terminal, span) =
                (name.map_or("+", |_| "NAME"), Span::new(at, name.unwrap_or(at + 1)));
            match name.is_some() || text[at..].starts_with('+') {
                true => _ = lexed.push(terminal, span),
                false => lexed.stuck_at = Some(span),
            }
            at = span.end as usize;
        }
        Ok(lexed)
    }

    fn example(&self, terminal: &str) -> Option<String> {
        Scanner::example(self, terminal)
    }
}

#[test]
fn a_scanner_makes_a_lattice_in_which_ignored_text_adds_no_trees() {
    let (g, lexicon) =
        (grammar("S -> NAME NAME | S + NAME | ε"), Lexicon::Scanner(Arc::new(Names)));
    let answer =
        |text| parse_with(&g, &lexicon, text).map_or_else(|why| why, |it| it.count.to_string());
    assert_eq!(answer("   "), "1 tree");
    assert_eq!(answer("  ab   c  +  d  "), "1 tree");
    assert_eq!(answer("abcd"), "3 trees");
    assert_eq!(answer("a b  cd"), "unexpected 'cd' after 'b'; expected '+' or the end");
    assert_eq!(answer("a b + "), "the sentence ends too soon, after '+'; expected 'NAME'");
    let tree = parse_with(&g, &lexicon, " ab  c ").unwrap().tree;
    assert!(tree.preorder().filter_map(|node| tree.text(node)).eq(["ab", "c"]));
    assert_eq!(Cutter::new(&lexicon, &[&g]).spell(&["NAME".into(), "NAME".into()]), "x x");
}

#[test]
fn a_lexer_cuts_first() {
    let (g, lexicon) = (grammar("S -> NAME + NAME"), Lexicon::Lexer(Arc::new(Names)));
    assert_eq!(
        parse_with(&g, &lexicon, "ab+c").unwrap().tree.draw(&g, 40, 9)[2],
        "NAME 'ab'  +  NAME 'c'"
    );
    let why = |text| parse_with(&g, &lexicon, text).unwrap_err();
    assert_eq!(why("a+b?"), "no lexer rule matches '?' after 'b'; expected the end");
    assert_eq!(why("a++"), "unexpected '+' after '+'; expected 'NAME'");
    assert_eq!(Cutter::new(&lexicon, &[&g]).spell(&["NAME".into(), "+".into()]), "x+");
}
