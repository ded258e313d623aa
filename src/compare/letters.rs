//! One alphabet for several grammars.
//!
//! A *letter* is a longer word, or a class of characters that no terminal of any of the grammars
//! tells apart. Swapping a character for another of its class changes no grammar's verdict on a
//! sentence, so languages that agree over one member of each class agree everywhere.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::analysis::Live;
use crate::grammar::{
    Alphabet, CharSet, Grammar, GrammarBuilder, IdVec, Symbol, SymbolKind, Terminal, TerminalId,
};
use crate::limits::{DEFAULT_MAX_RULES, Halt, Meter};
use crate::passes::{Pass, RuleLimit, Run};
use crate::sentence::generate::example;

/// The rules that some sentence uses.
fn trimmed(grammar: &Grammar, meter: &mut Meter) -> Result<Grammar, Halt> {
    meter.spend(8 * grammar.rule_count())?;
    Ok(Live::part_of(grammar))
}

/// Absent if a step would make more than `max_rules`.
pub fn after_passes(
    grammar: &Grammar,
    passes: &[&'static Pass],
    max_rules: usize,
    meter: &Meter,
) -> Result<Option<Grammar>, Halt> {
    let run = Run::of(grammar, passes, &RuleLimit { max_rules, budget: meter.budget().clone() })?;
    Ok(run.refused.is_none().then(|| run.output().clone()))
}

/// A sentence of a grammar over letters, as text.
pub fn words(grammar: &Grammar, sentence: &[TerminalId]) -> Vec<String> {
    sentence.iter().map(|&id| example(grammar.terminal(id))).collect()
}

/// The grammar with each word replaced by its characters, if it has a word of several.
pub fn spelled_out(grammar: &Grammar, meter: &mut Meter) -> Result<Option<Grammar>, Halt> {
    if grammar.used_terminals().iter().all(|id| grammar.terminal(id).as_chars().is_some()) {
        return Ok(None);
    }
    let mut builder = GrammarBuilder::extending(grammar);
    let spell = |(id, terminal): (TerminalId, &Terminal)| match terminal {
        Terminal::Word(word) => word.chars().map(|c| builder.word(&c.to_string()).into()).collect(),
        Terminal::Chars(_) => vec![id.into()],
    };
    let spellings = grammar.terminals().map(spell).collect();
    substituted(grammar, builder, &spellings, meter).map(Some)
}

/// The grammar with `a` in place of each `A` whose only rule is `A -> a`, trimmed.
pub fn unwrapped(grammar: &Grammar, meter: &mut Meter) -> Result<Grammar, Halt> {
    let unwrap = |&symbol: &Symbol| {
        let mut rules = symbol.nonterminal().into_iter().flat_map(|id| grammar.rules_of(id));
        match (rules.next().map(|rule| rule.rhs), rules.next()) {
            (Some(&[only]), None) if only.is_terminal() => only,
            _ => symbol,
        }
    };
    let mut builder = GrammarBuilder::extending(grammar);
    for rule in grammar.rules() {
        meter.spend(10 + rule.rhs.len())?;
        builder.add(rule.lhs, &Vec::from_iter(rule.rhs.iter().map(unwrap)), ());
    }
    trimmed(&builder.finish(grammar.start()).0, meter)
}

/// Finishes `builder` with the rules of `grammar`, each terminal replaced by its spelling.
fn substituted(
    grammar: &Grammar,
    mut builder: GrammarBuilder,
    spellings: &IdVec<TerminalId, Vec<Symbol>>,
    meter: &mut Meter,
) -> Result<Grammar, Halt> {
    let mut rhs = Vec::new();
    for rule in grammar.rules() {
        rhs.clear();
        for &symbol in rule.rhs {
            match symbol.kind() {
                SymbolKind::Terminal(id) => rhs.extend(&spellings[id]),
                SymbolKind::Nonterminal(_) => rhs.push(symbol),
            }
        }
        meter.spend(10 + rhs.len())?;
        builder.add(rule.lhs, &rhs, ());
    }
    Ok(builder.finish(grammar.start()).0)
}

/// The grammars, trimmed, with the same letters under the same ids as their only terminals. Each
/// character set becomes a helper with a rule for each of its classes, which keeps trees one to
/// one. It stops if those would be more than [`DEFAULT_MAX_RULES`].
pub fn over_letters<const N: usize>(
    grammars: [&Grammar; N],
    meter: &mut Meter,
) -> Result<[Grammar; N], Halt> {
    let mut grammars = grammars.map(Grammar::clone);
    let mut sets = IndexSet::<CharSet, FxBuildHasher>::default();
    let mut letters = Vec::new();
    for grammar in &mut grammars {
        *grammar = trimmed(grammar, meter)?;
        for id in grammar.used_terminals().iter() {
            meter.spend(20)?;
            match (grammar.terminal(id).as_chars(), grammar.terminal(id)) {
                (Some(set), _) => _ = sets.insert(set),
                (None, Terminal::Word(word)) => letters.push(word.to_string()),
                (None, Terminal::Chars(_)) => {}
            }
        }
    }
    let members = class_members(&sets, meter)?;
    letters.extend(members.iter().map(char::to_string));
    letters.sort_unstable();
    for grammar in &mut grammars {
        let mut builder = GrammarBuilder::new(Alphabet::Words);
        for letter in &letters {
            meter.spend(10)?;
            builder.word(letter);
        }
        for id in grammar.nonterminals() {
            meter.spend(10)?;
            builder.nonterminal(grammar.name(id));
        }
        let mut spellings = IdVec::filled(Vec::new(), grammar.terminal_count());
        for id in grammar.used_terminals().iter() {
            meter.spend(10)?;
            spellings[id].push(match grammar.terminal(id) {
                Terminal::Word(word) => builder.word(word).into(),
                Terminal::Chars(set) => {
                    meter.spend(2 * members.len())?;
                    let helper = builder.helper(grammar.start(), &set.to_string());
                    for member in members.iter().filter(|&&member| set.contains(member)) {
                        let letter = builder.word(&member.to_string());
                        builder.add(helper, &[letter.into()], ());
                    }
                    if builder.added() > DEFAULT_MAX_RULES {
                        return Err(Halt::Stopped);
                    }
                    helper.into()
                }
            });
        }
        *grammar = substituted(grammar, builder, &spellings, meter)?;
    }
    Ok(grammars)
}

/// One member of each class of characters that lie in the same, and some, of `sets`.
fn class_members(
    sets: &IndexSet<CharSet, FxBuildHasher>,
    meter: &mut Meter,
) -> Result<Vec<char>, Halt> {
    let ranges = sets.iter().flat_map(CharSet::ranges);
    let mut edges: Vec<u32> = ranges.flat_map(|&(low, high)| [low, high + 1]).collect();
    edges.sort_unstable();
    edges.dedup();
    // The class of the stretch from each edge to the next. Each set splits the classes it meets.
    let mut classes = vec![0usize; edges.len()];
    let mut count = 0;
    for set in sets {
        let mut inside = FxHashMap::default();
        for &(low, high) in set.ranges() {
            let place = |code| edges.partition_point(|&edge| edge < code);
            for class in &mut classes[place(low)..place(high + 1)] {
                meter.spend(3)?;
                *class = *inside.entry(*class).or_insert_with(|| {
                    count += 1;
                    count
                });
            }
        }
    }
    let stretches = edges.windows(2).zip(classes).filter(|&(_, class)| class != 0);
    let mut stretches: Vec<_> = stretches.map(|(at, class)| (class, (at[0], at[1] - 1))).collect();
    stretches.sort_unstable();
    let mut members = Vec::new();
    for class in stretches.chunk_by(|a, b| a.0 == b.0) {
        meter.spend(50)?;
        members.extend(CharSet::of(class.iter().map(|&(_, range)| range)).example());
    }
    Ok(members)
}
