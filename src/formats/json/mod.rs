//! The JSON form of a grammar, read and written.

mod writing;

use serde::Deserialize;
use serde_json::value::RawValue;

pub use self::writing::{safe_for_terminals, symbol, write};
use super::{Highlight, Likeness, Parsed, Reader, ReaderInput};
use crate::grammar::{Alphabet, CharSet};
use crate::lowering::StartRule;
use crate::source::{Basis, Definition, Diagnostic, Expr, ExprKind, Guess};
use crate::text::{LineIndex, Span};

pub const READER: Reader = Reader { name: "json", extensions: &["json"], likeness, parse };

const VERSION: u64 = 1;
const SHAPE: &str = r#"gramlab's form is {"version": 1, "start": "S", "rules": [{"lhs": "S", "rhs": [{"t": "a"}, {"n": "S"}]}]}"#;

#[derive(Deserialize)]
struct StoredGrammar<'t> {
    start: String,
    /// Absent, it is characters if there are sets and no longer words.
    alphabet: Option<Alphabet>,
    /// Unparsed at first, so that each rule's place in the text is known.
    #[serde(borrow)]
    rules: Vec<&'t RawValue>,
}

#[derive(Deserialize)]
struct Versioned {
    version: Option<u64>,
}

#[derive(Deserialize)]
struct StoredRule {
    lhs: String,
    rhs: Vec<StoredSymbol>,
}

#[derive(Deserialize)]
struct StoredSymbol {
    t: Option<String>,
    n: Option<String>,
    chars: Option<Vec<(u32, u32)>>,
}

fn likeness(text: &str) -> Likeness {
    let inside = text.trim_start().strip_prefix('{');
    let opens_object = inside.is_some_and(|it| it.trim_start().starts_with(['"', '“', '}']));
    if opens_object { Likeness::Certain } else { Likeness::No }
}

fn parse(input: &ReaderInput<'_>) -> Parsed {
    let highlights = highlights(input.text);
    let mut parsed = Parsed { highlights, dialect: "JSON".to_owned(), ..Parsed::default() };
    let fault = load(input, &mut parsed).err();
    parsed.diagnostics.extend(fault);
    parsed
}

/// Parses `part`, a slice of `text`, placing any error in the whole.
fn deserialize<'t, T: Deserialize<'t>>(text: &str, part: &'t str) -> Result<T, Diagnostic> {
    serde_json::from_str(part).map_err(|error| {
        let lines = LineIndex::of(part);
        let line = lines.span_of(error.line().clamp(1, lines.count()) - 1);
        let within =
            part.floor_char_boundary(line.start as usize + error.column().saturating_sub(1));
        let at = span_of(text, part).start as usize + within;
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let mend = match text[at..].chars().next() {
            Some('“' | '”') => "JSON needs straight quotes, not typographic ones",
            Some('\u{a0}') => "JSON needs ordinary spaces, not no-break ones",
            _ => SHAPE,
        };
        let span = Span::new(at, text.ceil_char_boundary(at + 1));
        Diagnostic::error(span, format!("this is not a JSON grammar: {cause}")).mend(mend)
    })
}

fn span_of(text: &str, part: &str) -> Span {
    let start = part.as_ptr() as usize - text.as_ptr() as usize;
    Span::new(start, start + part.len())
}

fn load(input: &ReaderInput<'_>, parsed: &mut Parsed) -> Result<(), Diagnostic> {
    let text = input.text;
    let version = deserialize::<Versioned>(text, text)?.version.unwrap_or(VERSION);
    if version != VERSION {
        let message = format!(
            "this is version {version} of the JSON form, and this gramlab reads version {VERSION}"
        );
        return Err(Diagnostic::error(Span::default(), message)
            .mend("open it with the gramlab that wrote it"));
    }
    let file: StoredGrammar<'_> = deserialize(text, text)?;
    let mut rules = Vec::new();
    for raw in &file.rules {
        rules.push((deserialize::<StoredRule>(text, raw.get())?, span_of(text, raw.get())));
    }
    let symbols = || rules.iter().flat_map(|(rule, _)| &rule.rhs);
    let has_words =
        symbols().any(|symbol| symbol.t.as_ref().is_some_and(|word| word.chars().count() > 1));
    let (alphabet, basis) = Basis::settle(file.alphabet, input.choices.alphabet, || {
        let has_sets = symbols().any(|symbol| symbol.chars.is_some());
        if has_sets && !has_words { Alphabet::Characters } else { Alphabet::Words }
    });
    if file.start.is_empty() {
        return Err(
            Diagnostic::error(Span::default(), "the start symbol has an empty name").mend(SHAPE)
        );
    }
    for (rule, span) in rules {
        let fault = |message: &str| Diagnostic::error(span, message).mend(SHAPE);
        if rule.lhs.is_empty() {
            return Err(fault("this rule's left side has an empty name"));
        }
        let items = rule.rhs.into_iter().map(|symbol| Ok(Expr::new(meaning(symbol)?, span)));
        let body = Expr::sequence(items.collect::<Result<_, _>>().map_err(fault)?, span);
        parsed.source.definitions.push(Definition::new(rule.lhs, span, [(span, body)]));
    }
    parsed.source.definitions.push(Definition::ruleless(&file.start, Span::default()));
    parsed.source.guesses.push(Guess::of_alphabet(alphabet, basis));
    parsed.conventions.start = StartRule::Named(file.start, Span::default());
    (parsed.conventions.alphabet, parsed.conventions.allows_undefined) = (alphabet, true);
    Ok(())
}

fn meaning(symbol: StoredSymbol) -> Result<ExprKind, &'static str> {
    match (symbol.t, symbol.n, symbol.chars) {
        (Some(text), ..) | (_, Some(text), _) if text.is_empty() => {
            Err("a symbol of this rule is empty; for ε, leave \"rhs\" empty")
        }
        (Some(word), None, None) => Ok(ExprKind::Word(word)),
        (None, Some(name), None) => Ok(ExprKind::Name(name)),
        (None, None, Some(ranges)) => {
            let is_sound =
                ranges.iter().all(|&(low, high)| low <= high && high <= char::MAX as u32);
            let set = Some(CharSet::of(ranges)).filter(|set| is_sound && !set.is_empty());
            set.map(ExprKind::Chars).ok_or(
                "a set of this rule is empty, or has a range that runs backwards or past U+10FFFF",
            )
        }
        _ => Err("each symbol of this rule needs exactly one of \"t\", \"n\" and \"chars\""),
    }
}

/// Colours each string by the key before it.
fn highlights(text: &str) -> Vec<(Span, Highlight)> {
    let mut found = Vec::new();
    let (mut open, mut escaped, mut previous) = (None, false, "");
    for (at, byte) in text.bytes().enumerate() {
        match (open, byte) {
            (Some(_), _) if std::mem::take(&mut escaped) => {}
            (Some(_), b'\\') => escaped = true,
            (Some(_), b'\n') => open = None,
            (Some(start), b'"') => {
                let highlight = match previous {
                    "\"lhs\"" => Highlight::Definition,
                    "\"n\"" | "\"start\"" => Highlight::Nonterminal,
                    "\"t\"" => Highlight::Terminal,
                    _ => Highlight::Operator,
                };
                previous = if highlight == Highlight::Operator { &text[start..=at] } else { "" };
                found.push((Span::new(start, at + 1), highlight));
                open = None;
            }
            (None, b'"') => open = Some(at),
            _ => {}
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::testing::Opened;
    use crate::grammar::Grammar;
    use crate::testing::{awkward_grammar, rules};

    fn load(text: &str) -> Result<Grammar, Diagnostic> {
        let Opened { reading, loaded } = Opened::text(&READER, text);
        loaded.map(|loaded| loaded.grammar).ok_or_else(|| reading.diagnostics[0].clone())
    }

    #[test]
    fn what_is_written_reads_back_the_same() {
        for grammar in (0..300).map(awkward_grammar) {
            let back = load(&write(&grammar)).unwrap();
            assert_eq!(write(&back).lines().count(), write(&grammar).lines().count());
            assert_eq!(crate::testing::exact_rules(&back), crate::testing::exact_rules(&grammar));
        }
    }

    #[test]
    fn reads_version_one_with_unknown_fields() {
        let text = r#"{"version": 1, "start": "S", "x": 0, "rules": [{"lhs": "S", "rhs": [{"t": "a"}, {"n": "S"}, {"chars": [[48, 57]]}]}]}"#;
        let grammar = load(text).unwrap();
        assert_eq!(
            (rules(&grammar), grammar.alphabet()),
            (vec!["S -> a S [0-9]".to_owned()], Alphabet::Characters)
        );
    }

    #[test]
    fn errors_point_at_the_rule() {
        let text =
            "{\"start\": \"S\", \"rules\": [\n{\"lhs\": \"S\", \"rhs\": []},\n{\"lhs\": \"S\"}]}";
        assert_eq!(LineIndex::of(text).row_of(load(text).unwrap_err().span.start), 2);
        assert!(load(r#"{"version": 2}"#).unwrap_err().message.contains("version 2"));
    }
}
