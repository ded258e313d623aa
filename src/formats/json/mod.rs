//! The JSON form of a grammar, read and written.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::{Diagnostic, Highlight, Likeness, Loaded, Reader, Reading, Source};
use crate::grammar::{Alphabet, CharSet, Grammar, GrammarBuilder, Symbol, SymbolKind, Terminal};
use crate::sentence::Lexicon;
use crate::text::{LineIndex, Span, is_unprintable};

pub const READER: Reader = Reader { name: "json", extensions: &["json"], likeness, read };

const VERSION: u64 = 1;
const SHAPE: &str = r#"gramlab's form is {"version": 1, "start": "S", "rules": [{"lhs": "S", "rhs": [{"t": "a"}, {"n": "S"}]}]}"#;

#[derive(Deserialize)]
struct File<'t> {
    start: String,
    /// Absent, it is characters if there are sets and no longer words.
    alphabet: Option<StoredAlphabet>,
    /// Unparsed at first, so that each rule's place in the text is known.
    #[serde(borrow)]
    rules: Vec<&'t RawValue>,
}

#[derive(Deserialize)]
struct Versioned {
    version: Option<u64>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredAlphabet {
    Words,
    Characters,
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
    let opens_object = text
        .trim_start()
        .strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with(['"', '“', '}']));
    if opens_object { Likeness::Certain } else { Likeness::No }
}

fn read(source: &Source<'_>) -> Reading {
    let (loaded, diagnostics) = match load(source.text) {
        Ok(loaded) => (Some(loaded), Vec::new()),
        Err(error) => (None, vec![error]),
    };
    Reading { loaded, diagnostics, highlights: highlights(source.text), dialect: "JSON".to_owned() }
}

/// Parses `part`, a slice of `text`, placing any error in the whole.
fn parse<'t, T: Deserialize<'t>>(text: &str, part: &'t str) -> Result<T, Diagnostic> {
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
        Diagnostic::error(
            Span::new(at, text.ceil_char_boundary(at + 1)),
            format!("this is not a JSON grammar: {cause}"),
        )
        .mend(mend)
    })
}

fn span_of(text: &str, part: &str) -> Span {
    let start = part.as_ptr() as usize - text.as_ptr() as usize;
    Span::new(start, start + part.len())
}

fn load(text: &str) -> Result<Loaded, Diagnostic> {
    if let Some(version) =
        parse::<Versioned>(text, text)?.version.filter(|&version| version != VERSION)
    {
        let message = format!(
            "this is version {version} of the JSON form, and this gramlab reads version {VERSION}"
        );
        return Err(Diagnostic::error(Span::default(), message)
            .mend("open it with the gramlab that wrote it"));
    }
    let file: File<'_> = parse(text, text)?;
    let rules = file
        .rules
        .iter()
        .map(|raw| Ok((parse::<StoredRule>(text, raw.get())?, span_of(text, raw.get()))));
    let rules = rules.collect::<Result<Vec<_>, Diagnostic>>()?;
    let symbols = || rules.iter().flat_map(|(rule, _)| &rule.rhs);
    let has_words =
        symbols().any(|symbol| symbol.t.as_ref().is_some_and(|word| word.chars().count() > 1));
    let alphabet = match file.alphabet {
        Some(StoredAlphabet::Characters) => Alphabet::Characters,
        None if !has_words && symbols().any(|symbol| symbol.chars.is_some()) => {
            Alphabet::Characters
        }
        _ => Alphabet::Words,
    };
    if file.start.is_empty() {
        return Err(
            Diagnostic::error(Span::default(), "the start symbol has an empty name").mend(SHAPE)
        );
    }
    let mut builder = GrammarBuilder::new(alphabet);
    let heads: Vec<_> = rules.iter().map(|(rule, _)| builder.nonterminal(&rule.lhs)).collect();
    for ((rule, span), lhs) in rules.iter().zip(heads) {
        let mut rhs = Vec::new();
        let fault = |message: &str| Diagnostic::error(*span, message).mend(SHAPE);
        if rule.lhs.is_empty() {
            return Err(fault("this rule's left side has an empty name"));
        }
        rule.rhs
            .iter()
            .try_for_each(|symbol| append(symbol, &mut builder, &mut rhs))
            .map_err(fault)?;
        builder.add(lhs, &rhs, *span);
    }
    let start = builder.nonterminal(&file.start);
    let (grammar, spans) = builder.finish(start);
    Ok(Loaded { grammar, spans, lexicon: Lexicon::Spelled })
}

fn append(
    symbol: &StoredSymbol,
    builder: &mut GrammarBuilder<Span>,
    rhs: &mut Vec<Symbol>,
) -> Result<(), &'static str> {
    match (symbol.t.as_deref(), symbol.n.as_deref(), &symbol.chars) {
        (Some(""), ..) | (_, Some(""), _) => {
            return Err("a symbol of this rule is empty; for ε, leave \"rhs\" empty");
        }
        (Some(word), None, None) => builder.spell(word, rhs),
        (None, Some(name), None) => rhs.push(builder.nonterminal(name).into()),
        (None, None, Some(ranges)) => {
            let is_sound =
                ranges.iter().all(|&(low, high)| low <= high && high <= char::MAX as u32);
            let terminal = builder.chars(&CharSet::of(ranges.iter().copied())).filter(|_| is_sound);
            rhs.push(terminal.ok_or("a set of this rule is empty, or has a range that runs backwards or past U+10FFFF")?.into());
        }
        _ => {
            return Err("each symbol of this rule needs exactly one of \"t\", \"n\" and \"chars\"");
        }
    }
    Ok(())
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

/// `json` with the control characters that JSON allows raw, but a terminal obeys, as escapes.
pub fn safe_for_terminals(json: String) -> String {
    let is_unsafe = |c: char| c != '\n' && is_unprintable(c);
    if !json.contains(is_unsafe) {
        return json;
    }
    json.chars()
        .map(|c| if is_unsafe(c) { format!("\\u{:04x}", c as u32) } else { c.to_string() })
        .collect()
}

/// One symbol of a right side, as the JSON form has it.
pub fn symbol(grammar: &Grammar, symbol: Symbol) -> Value {
    match symbol.kind() {
        SymbolKind::Nonterminal(id) => json!({"n": grammar.name(id)}),
        SymbolKind::Terminal(id) => match grammar.terminal(id) {
            Terminal::Word(word) => json!({"t": word}),
            Terminal::Chars(set) => json!({"chars": set.ranges()}),
        },
    }
}

/// One rule to a line, so that version control shows rule changes.
pub fn write(grammar: &Grammar) -> String {
    fn json(value: impl Serialize) -> String {
        safe_for_terminals(serde_json::to_string(&value).unwrap_or_default())
    }
    let alphabet = if grammar.alphabet() == Alphabet::Words { "words" } else { "characters" };
    let start = json(grammar.name(grammar.start()));
    let mut out = format!(
        "{{\"version\": {VERSION}, \"start\": {start}, \"alphabet\": \"{alphabet}\", \"rules\": ["
    );
    let mut spellings = rustc_hash::FxHashMap::default();
    let mut separator = "\n";
    for lhs in grammar.listing_order() {
        let opening = format!("  {{\"lhs\": {}, \"rhs\": [", json(grammar.name(lhs)));
        for rule in grammar.rules_of(lhs) {
            out.extend([std::mem::replace(&mut separator, ",\n"), &opening]);
            for (at, &symbol) in rule.rhs.iter().enumerate() {
                out.push_str(if at > 0 { ", " } else { "" });
                out.push_str(
                    spellings.entry(symbol).or_insert_with(|| json(self::symbol(grammar, symbol))),
                );
            }
            out.push_str("]}");
        }
    }
    out + "\n]}\n"
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{awkward_grammar, rules};

    #[test]
    fn what_is_written_reads_back_the_same() {
        for grammar in (0..300).map(awkward_grammar) {
            let back = load(&write(&grammar)).unwrap().grammar;
            assert_eq!(write(&back).lines().count(), write(&grammar).lines().count());
            assert_eq!(crate::testing::exact_rules(&back), crate::testing::exact_rules(&grammar));
        }
    }

    #[test]
    fn reads_version_one_with_unknown_fields() {
        let text = r#"{"version": 1, "start": "S", "x": 0, "rules": [{"lhs": "S", "rhs": [{"t": "a"}, {"n": "S"}, {"chars": [[48, 57]]}]}]}"#;
        let grammar = load(text).unwrap().grammar;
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
