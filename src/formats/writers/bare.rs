//! For the formats without operators: a grammar's own rules, with classes written out. They need no
//! [`Rulebook`](super::Rulebook), which would keep a text for each use of a symbol.

use super::Unwritable;
use super::layout::Signs;
use crate::grammar::{
    Alphabet, CharSet, Grammar, GrammarBuilder, IdVec, NonterminalId, Symbol, SymbolKind, Terminal,
    TerminalId,
};
use crate::text::{grouped, printable, quoted, shortened};

/// The largest class that is written as one rule for each character.
const MAX_WRITTEN_OUT: usize = 1000;

/// A grammar with its symbols as a format spells them.
pub struct BareRules<'g> {
    pub grammar: &'g Grammar,
    pub signs: Signs,
    pub names: IdVec<NonterminalId, String>,
    pub terminals: IdVec<TerminalId, String>,
    /// Spells a run of characters as one string, where the format reads it back as the run.
    pub run: Option<fn(&str) -> String>,
}

impl BareRules<'_> {
    fn sequence(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return self.signs.empty.to_owned();
        }
        let run = self.run.filter(|_| self.grammar.alphabet() == Alphabet::Characters);
        let word = |symbol: &Symbol| match self.grammar.terminal(symbol.terminal()?) {
            Terminal::Word(word) => Some(&**word),
            Terminal::Chars(_) => None,
        };
        let are_joined = |a: &_, b: &_| run.is_some() && word(a).is_some() && word(b).is_some();
        let mut out = String::new();
        for part in symbols.chunk_by(are_joined) {
            if !out.is_empty() {
                out.push(' ');
            }
            match (run.filter(|_| part.len() > 1), part[0].kind()) {
                (Some(run), _) => out += &run(&String::from_iter(part.iter().filter_map(word))),
                (None, SymbolKind::Terminal(id)) => out += &self.terminals[id],
                (None, SymbolKind::Nonterminal(id)) => out += &self.names[id],
            }
        }
        out
    }

    /// The right sides of `id`. Most tools want at least one, so without any it is given itself,
    /// which derives nothing either.
    pub fn alternatives(&self, id: NonterminalId) -> Vec<String> {
        match self.grammar.has_rules(id) {
            true => self.grammar.rules_of(id).map(|rule| self.sequence(rule.rhs)).collect(),
            false => vec![self.names[id].clone()],
        }
    }

    pub fn rule(&self, id: NonterminalId) -> String {
        self.signs.rule(&self.names[id], &self.alternatives(id))
    }
}

/// The mentioned nonterminals, the start symbol first.
pub fn written_nonterminals(grammar: &Grammar) -> impl Iterator<Item = NonterminalId> {
    let mentioned = grammar.mentioned();
    grammar.listing_order().into_iter().filter(move |&id| mentioned.contains(id))
}

/// The spelling of each terminal that some rule uses.
pub fn spelled(
    grammar: &Grammar,
    mut spell: impl FnMut(&Terminal) -> Result<String, Unwritable>,
) -> Result<IdVec<TerminalId, String>, Unwritable> {
    let used = grammar.used_terminals();
    let spelling =
        |(id, terminal)| if used.contains(id) { spell(terminal) } else { Ok(String::new()) };
    grammar.terminals().map(spelling).collect()
}

/// As [`spelled`], for a grammar that [`without_classes`] gave.
pub fn spelled_words(
    grammar: &Grammar,
    mut spell: impl FnMut(&str) -> Result<String, Unwritable>,
) -> Result<IdVec<TerminalId, String>, Unwritable> {
    spelled(grammar, |terminal| match terminal {
        Terminal::Word(word) => spell(word),
        Terminal::Chars(set) => Err(Unwritable(format!("the class {set} is not a word"))),
    })
}

/// `grammar` with a helper in place of each class, for a `format` that has none.
pub fn without_classes(grammar: &Grammar, format: &str) -> Result<Grammar, Unwritable> {
    let grammar = without_small_classes(grammar);
    for rule in grammar.rules() {
        for id in rule.rhs.iter().filter_map(|symbol| symbol.terminal()) {
            if let Terminal::Chars(set) = grammar.terminal(id) {
                return Err(too_wide(set, grammar.name(rule.lhs), format));
            }
        }
    }
    Ok(grammar)
}

pub fn without_small_classes(grammar: &Grammar) -> Grammar {
    if grammar.terminals().all(|(_, terminal)| matches!(terminal, Terminal::Word(_))) {
        return grammar.clone();
    }
    let mut builder = GrammarBuilder::extending(grammar);
    let mut helpers: IdVec<TerminalId, Option<NonterminalId>> =
        IdVec::filled(None, grammar.terminal_count());
    for rule in grammar.rules() {
        let mut rhs = rule.rhs.to_vec();
        for symbol in &mut rhs {
            let Some(id) = symbol.terminal() else { continue };
            let Terminal::Chars(set) = grammar.terminal(id) else { continue };
            if set.len() > MAX_WRITTEN_OUT {
                continue;
            }
            let helper = helpers[id].get_or_insert_with(|| {
                let helper = builder.helper(rule.lhs, &format!("{}_char", grammar.name(rule.lhs)));
                for c in set.chars() {
                    let word = builder.word(c.encode_utf8(&mut [0; 4]));
                    builder.add(helper, &[word.into()], ());
                }
                helper
            });
            *symbol = (*helper).into();
        }
        builder.add(rule.lhs, &rhs, ());
    }
    builder.finish(grammar.start()).0
}

fn too_wide(set: &CharSet, owner: &str, format: &str) -> Unwritable {
    Unwritable(format!(
        "{format} has no classes, and {} in {} has {} characters, past the limit of {} to write out; abnf, antlr, ebnf, gbnf and lark can hold it",
        shortened(&set.to_string(), 40),
        printable(owner),
        grouped(set.len()),
        grouped(MAX_WRITTEN_OUT),
    ))
}

pub fn refused_word(format: &str, word: &str, reason: &str) -> Unwritable {
    Unwritable(format!(
        "{format} cannot hold the terminal {}: {reason}",
        quoted(&shortened(word, 40))
    ))
}
