//! Finds a text's format from its content. The extension only breaks ties, as real ones lie.

use super::{Likeness, READERS, Reader, ReaderInput, plain};

/// These would read a faulty textbook grammar without an error, and take its terminals for signs.
const TAKE_MISTYPED_PLAIN: [&str; 4] = ["abnf", "ebnf", "bnf", "gbnf"];

/// The readers worth trying, best first. Never empty, as any text could be the plain notation.
///
/// A text with a slip in it must get the errors of its own format, and not be read as another
/// that happens to take it. So there are several only where nothing tells them apart.
pub fn candidates(input: &ReaderInput<'_>) -> Vec<&'static Reader> {
    let is_named = |reader: &&&Reader| {
        reader.extensions.iter().any(|known| known.eq_ignore_ascii_case(input.extension))
    };
    let likeness = |reader: &Reader| (reader.likeness)(input.bare_text);
    let first_named = READERS.iter().find(is_named).map(|&reader| (likeness(reader), reader));
    // Nothing could beat this, so the others need not look.
    if let Some((Likeness::Certain, named)) = first_named {
        return vec![named];
    }
    let scored = READERS.map(|reader| match first_named {
        Some(known) if known.1 == reader => known,
        _ => (likeness(reader), reader),
    });
    let best = scored.iter().map(|&(likeness, _)| likeness).fold(Likeness::Possible, Ord::max);
    let mut tied: Vec<_> = scored
        .into_iter()
        .filter(|&(likeness, _)| likeness == best)
        .map(|(_, reader)| reader)
        .collect();
    if let Some(&named) = tied.iter().find(is_named) {
        return vec![named];
    }
    if tied.first().is_some_and(|first| first.name == plain::READER.name) {
        tied.retain(|reader| !TAKE_MISTYPED_PLAIN.contains(&reader.name));
    }
    tied
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::testing::Opened;
    use crate::source::Choices;

    fn detected(text: &str, file: &str) -> &'static str {
        Opened::with(Some(file.into()), text, Choices::default()).reading.reader.name
    }

    const SAMPLES: [(&str, &str); 8] = [
        (
            "abnf",
            "; lists -> items\nlist = item *(\",\" item)\nitem = 1*DIGIT / %x61-7A\n     / <more>\nmore = [\"-\"] 2item\n",
        ),
        (
            "ebnf",
            "list ::= item (',' item)*\nitem ::= [0-9]+ | #x61 | more - 'x'\nmore ::= '-'? item\n",
        ),
        (
            "ebnf",
            "(* lists *)\nlist = item, {\",\", item};\nitem = \"a\" | more;\nmore = [\"-\"], 2 * item, ? x ?;\n",
        ),
        (
            "ebnf",
            "List = item { \",\" item } .\nitem = \"a\" … \"z\" | more .\nmore = [ \"-\" ] item .\n",
        ),
        (
            "bnf",
            "<list> ::= <item> { \",\" <item> }\n<item> ::= \"a\" | <more>\n<more> ::= [ \"-\" ] <item>\n",
        ),
        (
            "bnf",
            "<list> ::= <item> [ { , <item> }... ]\n<item> ::= A | <more>...\n<more> ::= !! prose\n",
        ),
        (
            "gbnf",
            "root ::= item (\",\" item)*\nitem ::= [0-9]{1,3} | more \"\\n\"\nmore ::= \"-\"? item root\n",
        ),
        (
            "jflap",
            "<?xml version=\"1.0\"?><structure><type>grammar</type>\n<production><left>S</left><right>aS</right></production></structure>",
        ),
    ];

    #[test]
    fn content_outweighs_the_extension() {
        for (format, text) in SAMPLES {
            for file in
                ["g", "g.txt", "g.cfg", "g.bnf", "g.abnf", "g.y", "g.lark", "g.g4", "g.json"]
            {
                assert_eq!(detected(text, file), format, "{text} in {file}");
            }
        }
    }

    #[test]
    fn textbook_grammars_are_plain() {
        let texts = [
            "S -> a [ S ] b*",
            "E ::= E + T | ( E )",
            "E ::= E+T | T*F",
            "E' ::= + T E' | '|' T",
            "<e> -> { <e> }",
        ];
        for (text, file) in
            texts.iter().flat_map(|text| ["g", "g.bnf", "g.ebnf"].map(|file| (text, file)))
        {
            assert_eq!(detected(text, file), "plain", "{text} in {file}");
        }
        assert_eq!(detected("R ::= R* | (R) | a", "g"), "plain");
        assert_eq!(detected("<e> ::= <e> + <t> | ( <e> )", "g"), "plain");
        assert_eq!(detected("S ::= a A\nA b c", "g"), "plain");
        assert_eq!(detected("E ::=\n  E + T", "g"), "plain");
        assert_eq!(detected("list\n  ::= list COMMA\n  ITEM | ITEM", "g"), "ebnf");
    }

    #[test]
    fn the_extension_decides_where_the_content_cannot() {
        assert_eq!(detected("<s> ::= \"a\" <s> | \"b\"", "g.bnf"), "bnf");
        assert_eq!(detected("s = \"a\" [s]", "g.abnf"), "abnf");
        assert_eq!(detected("s = \"a\" [s]", "g.EBNF"), "ebnf");
        assert_eq!(detected("s ::= \"a\"+", "g.gbnf"), "gbnf");
        assert_eq!(detected("s ::= \"a\"+", "g"), "ebnf");
        assert_eq!(detected("s : 'a' [s]", "g.ebnf"), "ebnf");
    }

    #[test]
    fn one_slip_does_not_change_the_format() {
        for (format, text) in SAMPLES {
            let later = text.find('\n').unwrap() + 1;
            for (at, c) in text.char_indices().filter(|&(at, _)| at > later) {
                for slip in ["", "\"", "(", "~"] {
                    let slipped = [&text[..at], slip, &text[at + c.len_utf8()..]].concat();
                    assert_eq!(detected(&slipped, "g"), format, "{slipped}");
                }
            }
        }
    }

    #[test]
    fn mangled_texts_give_sound_spans_in_every_reader() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..600 {
            let mut text: Vec<char> = SAMPLES[rng.usize(..SAMPLES.len())].1.chars().collect();
            for _ in 0..rng.usize(1..6) {
                let other: Vec<char> = SAMPLES[rng.usize(..SAMPLES.len())]
                    .1
                    .chars()
                    .chain("“é\\`\u{a0}’".chars())
                    .collect();
                let (at, from) = (rng.usize(..=text.len()), rng.usize(..other.len()));
                let (cut, added) = (rng.usize(..4).min(text.len() - at), rng.usize(..5));
                text.splice(at..at + cut, other[from..].iter().copied().take(added));
            }
            text.truncate(rng.usize(..text.len() * 3 + 1));
            let text = String::from_iter(text);
            for reader in
                READERS.iter().filter(|reader| SAMPLES.iter().any(|(name, _)| *name == reader.name))
            {
                Opened::text(reader, &text).check_spans();
            }
        }
    }
}
