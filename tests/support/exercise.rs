//! What must hold for any text at all, for the fuzzer and for its seeded stand-in.

use gramlab::Grammar;

/// Larger grammars would spend the fuzzer's time on passes and not on readers.
const MAX_RULES: usize = 300;

/// Reads `text` as `format`, or as what it looks like, and uses whatever grammar comes of it.
pub fn exercise(text: &str, format: Option<&str>) {
    let grammar = match format
        .map_or_else(|| Grammar::parse(text), |format| Grammar::parse_as(text, format))
    {
        Ok(grammar) if grammar.rule_count() <= MAX_RULES => grammar,
        Ok(_) => return,
        Err(error) => {
            return assert!(
                error.to_string().starts_with("grammar:"),
                "an error without a place: {error}"
            );
        }
    };
    let printed = grammar.write("plain").unwrap();
    let read_back = Grammar::parse(&printed).unwrap_or_else(|error| panic!("{error}\n{printed}"));
    assert_eq!(read_back.rule_count(), grammar.rule_count(), "{printed}");
    let tester = grammar.tester();
    for sentence in ["", "a", "1 + (2)", "é\n"] {
        // A limit may stop the tester, but nothing may make it panic.
        _ = tester.accepts(sentence);
    }
}
