//! Every refactoring that is offered, at seeded places of the tree's files and of generated ones.

use std::collections::BTreeMap;
use std::path::Path;

use fastrand::Rng;

use super::*;
use crate::fuzzing::refactorings::{check_offer, offered, spans};

/// A refusal with one of these comes of a patch that was wrong, and not of the grammar.
const FAULTS: [&str; 6] = [
    "would have an error",
    "would be read",
    "twice over",
    "would be lost",
    "in the time allowed",
    "would still be used",
];

/// A notation: its format, what begins a file, a rule with `N` and `_`, a terminal, a bar, the
/// empty alternative, and its brackets.
type Mould = (
    &'static str,
    &'static str,
    &'static str,
    &'static str,
    &'static str,
    &'static str,
    &'static [&'static str],
);

const MOULDS: [Mould; 9] = [
    ("plain", "# é, in a comment\n", "N -> _\n", "_", " | ", "ε", &[]),
    ("bison", "/* é */\n%%\n", "N\n  : _\n  ;\n\n", "'_'", "\n  | ", "%empty", &[]),
    (
        "antlr",
        "grammar G; // é\n",
        "N : _ ; // note\n",
        "'_'",
        " /* or */ | ",
        "",
        &["(_)", "(_)?", "(_)*", "(_)+"],
    ),
    ("lark", "// é\n", "N: _\n", "\"_\"", "\n    | ", "", &["(_)", "[_]", "(_)*", "(_)+"]),
    ("abnf", "; é\n", "N = _ ; note\n", "%s\"_\"", " / ", "\"\"", &["(_)", "[_]", "*(_)", "1*(_)"]),
    ("gbnf", "# é\n", "N ::= _\n", "\"_\"", " | ", "\"\"", &["(_)", "(_)?", "(_)*", "(_){2}"]),
    (
        "ebnf",
        "/* é */\n",
        "N ::= _\n\n",
        "'_'",
        "\n   | ",
        "''",
        &["( _ )", "( _ )?", "( _ )*", "( _ )+"],
    ),
    ("ebnf", "(* é *)\n", "N = _ .\n", "\"_\"", " | ", "\"\"", &["(_)", "[_]", "{_}"]),
    ("bnf", "", "<N> ::= _\n", "\"_\"", " | ", "\"\"", &[]),
];

fn generated(mould: Mould, rng: &mut Rng) -> String {
    const NAMES: [&str; 4] = ["top", "one", "two", "three"];
    fn choice(mould: Mould, depth: usize, rng: &mut Rng) -> String {
        let (format, _, _, terminal, bar, empty, brackets) = mould;
        let mut sequence = |is_first: bool| {
            let item = |rng: &mut Rng| match rng.usize(..8) {
                0 if depth < 2 && !brackets.is_empty() => {
                    rng.choice(brackets).unwrap().replace('_', &choice(mould, depth + 1, rng))
                }
                // A cycle through nested brackets can take a minute to prove.
                0..3 if depth > 0 => NAMES[3].to_owned(),
                0..3 if format == "bnf" => format!("<{}>", NAMES[rng.usize(1..4)]),
                0..3 => NAMES[rng.usize(1..4)].to_owned(),
                _ => terminal.replace('_', ["a", "b", "c"][rng.usize(..3)]),
            };
            let items: Vec<_> =
                (0..rng.usize(usize::from(is_first || depth > 0)..4)).map(|_| item(rng)).collect();
            if items.is_empty() { empty.to_owned() } else { items.join(" ") }
        };
        let mut alternatives: Vec<_> = (0..3).map(|at| sequence(at == 0)).collect();
        alternatives.truncate(rng.usize(1..4));
        alternatives.join(bar)
    }
    let rule = |name| mould.2.replace('N', name).replace('_', &choice(mould, 0, rng));
    mould.1.to_owned() + &NAMES.map(rule).concat()
}

/// How often each kind of refactoring was made.
type Tally = BTreeMap<String, usize>;

/// Returns the refusals that are faults.
fn try_everywhere(
    format: &str,
    text: &str,
    places: usize,
    rng: &mut Rng,
    tally: &mut Tally,
) -> Vec<String> {
    let mut choices = Choices { format: Some(format.to_owned()), ..Choices::default() };
    let Some(guessed) = opened(format, text).loaded else { return Vec::new() };
    choices.start = Some(guessed.grammar.name(guessed.grammar.start()).to_owned());
    let loaded = Opened::with(None, text, choices.clone()).loaded.unwrap();
    let mut spans = spans(&loaded);
    rng.shuffle(&mut spans);
    let (mut tried, mut faults) = (Vec::new(), Vec::new());
    for refactoring in spans.into_iter().take(places).flat_map(|span| offered(&loaded, span)) {
        if tried.contains(&refactoring) {
            continue;
        }
        let about = format!("{refactoring:?} on\n{text}");
        match refactoring.make(&loaded, &choices, &budget()) {
            Ok(offer) => {
                check_offer(&loaded, &refactoring, &offer, &about);
                let kind = format!("{refactoring:?}").split([' ', '(']).next().unwrap().to_owned();
                *tally.entry(kind).or_default() += usize::from(!offer.files.is_empty());
            }
            Err(Refusal { message, .. }) if FAULTS.iter().any(|it| message.contains(it)) => {
                faults.push(format!("{message}: {about}"));
            }
            Err(_) => {}
        }
        tried.push(refactoring);
    }
    faults
}

fn check_tally(tally: &Tally, at_least: usize) {
    assert!(tally.len() == 8 && tally.values().all(|&count| count >= at_least), "{tally:?}");
}

/// Some of them are read by guesses that an edit may tip, so here any refusal will do.
#[test]
fn on_the_files_of_the_tree() {
    let (mut rng, mut tally) = (Rng::with_seed(1), Tally::new());
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let formats = ["plain", "bison", "antlr", "lark", "abnf", "ebnf", "bnf", "gbnf"];
    let folders = formats.map(|format| (format, root.join("tests/seeds").join(format)));
    for (format, folder) in folders.into_iter().chain([("plain", root.join("grammars"))]) {
        let mut paths: Vec<_> = folder.read_dir().unwrap().map(|it| it.unwrap().path()).collect();
        paths.retain(|it| it.is_file() && it.extension().is_none_or(|it| it == "cfg"));
        paths.sort();
        for path in paths {
            try_everywhere(
                format,
                &std::fs::read_to_string(path).unwrap(),
                12,
                &mut rng,
                &mut tally,
            );
        }
    }
    for case in super::cases::cases() {
        try_everywhere(&case.format, &case.before, 4, &mut rng, &mut tally);
    }
    check_tally(&tally, 5);
}

#[test]
fn on_generated_files() {
    let seeds = std::env::var("GRAMLAB_SEEDS").map_or(4, |count| count.parse().unwrap());
    let mut tally = Tally::new();
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        for mould in MOULDS {
            let faults =
                try_everywhere(mould.0, &generated(mould, &mut rng), 8, &mut rng, &mut tally);
            assert!(faults.is_empty(), "{}", faults.concat());
        }
    }
    check_tally(&tally, 1);
}
