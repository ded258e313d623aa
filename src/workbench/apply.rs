//! The text that the editor gets when a result is applied to it.

use crate::compare::diff::Diff;
use crate::formats::plain::{self, Quoting};
use crate::formats::{LoadedGrammar, ReadRequest};
use crate::grammar::Grammar;
use crate::source::Choices;

/// `loaded`'s plain text, changed to mean `result` under `choices`. No comment is lost, and rules that stay keep
/// their lines wherever the notation's guesses allow it.
pub fn into_text(loaded: &LoadedGrammar, result: &Grammar, choices: &Choices) -> String {
    let path = &loaded.reading.file().path;
    let means_result = |candidate: &String| {
        let (path, text, choices) = (path.clone(), candidate.clone(), choices.clone());
        let (_, read) = ReadRequest { path, text, choices, ..ReadRequest::default() }.read();
        read.is_some_and(|read| {
            read.grammar.alphabet() == result.alphabet()
                && Diff::of(&read.grammar, result, &[]).is_empty()
        })
    };
    let quotings = if loaded.reading.dialect.ends_with(plain::QUOTED_DIALECT) {
        [Quoting::Quoted, Quoting::Fitting]
    } else {
        [Quoting::Bare, Quoting::Fitting]
    };
    let mut spliced = quotings.into_iter().map(|quoting| plain::splice(loaded, result, quoting));
    spliced.find(means_result).unwrap_or_else(|| {
        plain::comments(loaded.source())
            + &plain::write(result, loaded.lexer_file(path.as_deref()).as_deref())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::testing::Opened;
    use crate::passes::{Pass, RuleLimit, Run, SIMPLIFY, UNIT, USELESS};
    use crate::testing::{awkward_grammar, exact_rules, grammar};

    fn applied(text: &str, passes: &[&'static Pass]) -> String {
        let loaded = Opened::detected(text).loaded.unwrap();
        let run = Run::of(&loaded.grammar, passes, &RuleLimit::default()).unwrap();
        let new = into_text(&loaded, run.output(), &Choices::default());
        assert_eq!(exact_rules(&grammar(&new)), exact_rules(run.output()), "{new}");
        new
    }

    #[test]
    fn untouched_lines_and_every_comment_survive() {
        let text = "# top\nS  ->  a T   # keep me\n\nT -> U | t   # changed rule\nU -> u\n# end\n";
        assert_eq!(
            applied(text, &[UNIT]),
            "# top\nS  ->  a T   # keep me\n\n# changed rule\nT -> u | t\nU -> u\n# end\n"
        );
    }

    #[test]
    fn a_new_start_symbol_comes_first() {
        assert_eq!(
            applied("# pairs\nS -> aSb | ε\n", SIMPLIFY),
            "# pairs\nS' -> a S b | a b | ε\nS -> a S b | a b\n"
        );
        assert_eq!(applied("%start A\nS -> s\nA -> S S\n", SIMPLIFY), "A' -> S S\nS -> s\n");
    }

    #[test]
    fn each_dialect_keeps_its_style() {
        assert_eq!(applied("S -> A | x A.\nA -> b.\n", &[UNIT]), "S -> b | x A .\nA -> b.\n");
        assert_eq!(
            applied("S -> N | N N\nN -> 'dog'\n", &[UNIT]),
            "S -> 'dog' | N N\nN -> 'dog'\n"
        );
        assert_eq!(applied("# gone\nS -> S a\n", &[USELESS]), "# gone\n%start S\n%nonterminal S\n");
    }

    #[test]
    fn the_text_always_means_the_result() {
        for seed in 0..200 {
            let text = format!("# note\n{}", plain::write(&awkward_grammar(seed), None));
            assert!(applied(&text, SIMPLIFY).contains("# note\n"));
        }
    }
}
