//! A quick, seeded stand-in for the fuzzer: each reader is given its seeds, damaged at random.

use std::fs;

use fastrand::Rng;

use super::{readers, refactorings};

const ROUNDS: usize = 150;
const SPLINTERS: [&str; 24] = [
    "'",
    "\"",
    "\\",
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    "<",
    ">",
    "/*",
    "%",
    "|",
    "\n",
    " ",
    "é",
    "\u{a0}",
    "“",
    "99999999999",
    "\0",
    "..",
    "-",
    "𝜀",
];

fn damaged(text: &str, rng: &mut Rng) -> String {
    let mut text = text.to_owned();
    for _ in 0..rng.usize(1..4) {
        let mut place = || text.floor_char_boundary(rng.usize(..=text.len()));
        let (start, other) = (place(), place());
        let end = text.floor_char_boundary(start + rng.usize(..12));
        match rng.u8(..8) {
            0 => text.truncate(start),
            1..=2 => text.replace_range(start..end, ""),
            3..=4 => text.insert_str(other, &text.clone()[start..end]),
            _ => text.insert_str(start, SPLINTERS[rng.usize(..SPLINTERS.len())]),
        }
    }
    text
}

/// `tests/seeds` has a folder for each format. Each finding of the fuzzer is kept there too.
#[test]
fn no_damage_makes_a_reader_panic() {
    for folder in fs::read_dir("tests/seeds").unwrap().map(Result::unwrap) {
        let format = folder.file_name().into_string().unwrap();
        for seed in fs::read_dir(folder.path()).unwrap().map(Result::unwrap) {
            let (text, mut rng) = (fs::read_to_string(seed.path()).unwrap(), Rng::with_seed(0));
            readers::exercise(&text, Some(&format));
            if seed.file_name().to_string_lossy().starts_with("found") {
                (0..16).for_each(|pick| refactorings::exercise(&text, pick));
                continue;
            }
            let rules = |grammar: Result<crate::Grammar, _>| {
                grammar.unwrap_or_else(|error| panic!("{seed:?}: {error}")).rule_count()
            };
            assert_eq!(
                rules(crate::Grammar::parse(&text)),
                rules(crate::Grammar::parse_as(&text, &format)),
                "{seed:?}"
            );
            for round in 0..ROUNDS {
                let text = damaged(&text, &mut rng);
                let outcome = std::panic::catch_unwind(|| {
                    readers::exercise(&text, (round % 4 > 0).then_some(&format))
                });
                assert!(outcome.is_ok(), "as {format}: {text:?}");
            }
        }
    }
}

#[test]
fn symbols_that_share_their_text_can_be_refactored_or_refused() {
    let text = "G = ({S, A_1}, {a, b},1. $S' \\to aA_{1} }, {a, b},1. $S' \\to aA_{1} \\mid b$\n";
    (0..16).for_each(|pick| refactorings::exercise(text, pick));
}
