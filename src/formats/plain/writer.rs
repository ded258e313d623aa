//! Prints a grammar in the plain notation, so that it reads back as the same grammar.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::READER;
use super::lines::{Alternative, Item, ItemKind, WrittenRule};
use super::spelling::{content, is_bare_punctuation, is_capital, is_name};
use super::statements::Statements;
use crate::formats::ReadRequest;
use crate::grammar::{
    Alphabet, Grammar, IdVec, NonterminalId, Symbol, SymbolKind, Terminal, TerminalId,
};
use crate::letters::is_empty_word;
use crate::text::{is_word_char, quoted};

/// A nonterminal's alternatives share a line while it is no longer than this.
const LINE_WIDTH: usize = 80;

/// Larger grammars keep their quotes, as it would take too long to see that they can do without.
const MAX_RULES_READ_BACK: usize = 300;
const MAX_BYTES_READ_BACK: usize = 32 << 10;

/// `grammar` as text, without quotes where that reads back the same. `lexer` names the file
/// whose lexer rules cut its sentences.
pub fn write(grammar: &Grammar, lexer: Option<&Path>) -> String {
    let fitting = write_by(&Layout::of(grammar, Quoting::Fitting), lexer);
    let is_small =
        grammar.rule_count() <= MAX_RULES_READ_BACK && fitting.len() <= MAX_BYTES_READ_BACK;
    if !is_small || lexer.is_some() || grammar.alphabet() == Alphabet::Characters {
        return fitting;
    }
    let layout = Layout::of(grammar, Quoting::Bare);
    let is_quoted_word = |it: &str| it.starts_with(['\'', '"']) && it.contains(is_word_char);
    if grammar.used_terminals().iter().any(|id| is_quoted_word(&layout.terminals[id])) {
        return fitting;
    }
    let bare = write_by(&layout, None);
    if bare != fitting && read_alike(&bare, &fitting) { bare } else { fitting }
}

/// Whether `bare` is read as `sure` is, with no more doubts.
fn read_alike(bare: &str, sure: &str) -> bool {
    let meaning = |text: &str| {
        let (reading, loaded) = ReadRequest { text: text.to_owned(), ..Default::default() }.read();
        let grammar = loaded.filter(|_| *reading.reader == READER)?.grammar;
        let rules = write_by(&Layout::of(&grammar, Quoting::Quoted), None);
        Some((rules, reading.diagnostics.len()))
    };
    meaning(bare)
        .zip(meaning(sure))
        .is_some_and(|(bare, sure)| bare.0 == sure.0 && bare.1 <= sure.1)
}

fn write_by(layout: &Layout<'_>, lexer: Option<&Path>) -> String {
    let grammar = layout.grammar;
    let mut out = String::new();
    if grammar.alphabet() == Alphabet::Characters {
        out += "%characters\n";
    }
    if let Some(path) = lexer {
        out += &format!("%lexer {}\n", spell_word(&path.to_string_lossy()));
    }
    out += &layout.declarations();
    out.reserve(grammar.rule_count() * 48);
    grammar.listing_order().into_iter().for_each(|lhs| layout.write_rules(grammar, lhs, &mut out));
    out
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quoting {
    /// Terminals are bare where all are as short as a textbook's, and quoted otherwise.
    Fitting,
    /// Each terminal is bare if it can be, to sit among a user's own unquoted rules. The result
    /// depends on the rest of the file, so the caller must read it back.
    Bare,
    /// Every terminal is quoted.
    Quoted,
}

/// How each symbol of one grammar is spelled.
pub struct Layout<'g> {
    grammar: &'g Grammar,
    nonterminals: IdVec<NonterminalId, String>,
    terminals: IdVec<TerminalId, String>,
}

fn spell_name(name: &str) -> String {
    let is_inner = |c: char| is_word_char(c) || matches!(c, '\'' | '-');
    let is_misread = is_empty_word(name) || name.ends_with('-');
    if is_name(name) && name.chars().all(is_inner) && !is_misread {
        name.to_owned()
    } else if name.starts_with(is_word_char)
        && !name.ends_with(' ')
        && name.chars().all(|c| is_inner(c) || c == ' ')
    {
        format!("<{name}>")
    } else {
        format!("<{}>", spell_word(name))
    }
}

fn spell_word(word: &str) -> String {
    // A leading `'\' ` would be read as NLTK's backslash.
    quoted(word).replacen("\\' ", "\\'\\u{20}", 1)
}

fn is_short(word: &str) -> bool {
    matches!(word.as_bytes(), [b'a'..=b'd' | b'f'..=b'z' | b'0'..=b'9'] | b"id" | b"num")
}

/// Whether these rules could be printed in [`Quoting::Fitting`]. Nothing in such a text is tidied
/// or taken for an operator, so that it reads back as the grammar that it was printed from.
pub(super) fn could_have_written(text: &str, statements: &Statements) -> bool {
    let Statements { rules, declared_nonterminals, .. } = statements;
    let heads = rules.iter().map(|rule| &rule.head).chain(declared_nonterminals);
    let names: FxHashSet<_> = heads.map(|item| &text[item.span.range()]).collect();
    let is_free = |word: &str| !names.contains(&*spell_name(word));
    let (mut has_bare, mut has_needless_quotes) = (false, false);
    let mut is_printed = |item: Item, is_alone: bool| {
        let (written, word) = (&text[item.span.range()], content(text, item));
        match item.kind {
            _ if names.contains(written) => written == spell_name(&word),
            ItemKind::Bare if written == "ε" => is_alone,
            ItemKind::Bare => {
                has_bare = true;
                is_short(written) || is_bare_punctuation(written)
            }
            ItemKind::Quoted | ItemKind::Class => {
                has_needless_quotes |=
                    word.contains(is_word_char) || (is_bare_punctuation(&word) && is_free(&word));
                item.kind == ItemKind::Class || written == spell_word(&word)
            }
            ItemKind::Bracketed | ItemKind::Operator => false,
        }
    };
    let is_printed_rule = |rule: &WrittenRule| {
        text[rule.head.span.end as usize..].starts_with(" -> ")
            && is_printed(rule.head, false)
            && rule.alternatives.iter().all(|Alternative { items, .. }| {
                items.windows(2).all(|pair| pair[0].span.end + 1 == pair[1].span.start)
                    && items.iter().all(|&item| is_printed(item, items.len() == 1))
            })
    };
    statements.end_mark.is_none()
        && statements.declared_terminals.is_empty()
        && rules.iter().all(is_printed_rule)
        && !(has_bare && has_needless_quotes)
}

impl<'g> Layout<'g> {
    pub fn of(grammar: &'g Grammar, quoting: Quoting) -> Self {
        let is_free = |word: &str| grammar.find_nonterminal(word).is_none();
        let is_short = |word: &str| is_short(word) && is_free(word);
        let used = grammar.used_terminals();
        let all_short = used.iter().all(|id| match grammar.terminal(id) {
            Terminal::Word(word) => is_short(word) || !word.contains(is_word_char),
            Terminal::Chars(_) => false,
        });
        let is_bare = |word: &str| match quoting {
            Quoting::Fitting => {
                all_short && is_free(word) && (is_short(word) || is_bare_punctuation(word))
            }
            Quoting::Quoted => false,
            Quoting::Bare => {
                let is_plain_word =
                    word.chars().all(is_word_char) && !is_capital(word) && !is_empty_word(word);
                let is_plain_mark = word.chars().all(|c| "()[]{}+-*/=,:!?^&@~$<>".contains(c))
                    && !word.starts_with("//");
                is_free(word) && (is_plain_word || is_plain_mark)
            }
        };
        let terminals = grammar.terminals().map(|(_, terminal)| match terminal {
            Terminal::Word(word) if is_bare(word) => word.to_string(),
            Terminal::Word(word) => spell_word(word),
            Terminal::Chars(set) => format!("%{set}"),
        });
        let nonterminals = grammar.nonterminals().map(|id| spell_name(grammar.name(id))).collect();
        Self { grammar, nonterminals, terminals: terminals.collect() }
    }

    pub fn name(&self, id: NonterminalId) -> &str {
        &self.nonterminals[id]
    }

    /// The lines that settle what the rules alone would leave in doubt.
    pub fn declarations(&self) -> String {
        let grammar = self.grammar;
        let mut out = String::new();
        if !grammar.has_rules(grammar.start()) {
            out += &format!("%start {}\n", self.name(grammar.start()));
        }
        for id in grammar.mentioned().iter().filter(|&id| !grammar.has_rules(id)) {
            out += &format!("%nonterminal {}\n", self.name(id));
        }
        out
    }

    fn spelling(&self, symbol: Symbol) -> &str {
        match symbol.kind() {
            SymbolKind::Terminal(id) => &self.terminals[id],
            SymbolKind::Nonterminal(id) => &self.nonterminals[id],
        }
    }

    /// Appends the rules that `lhs` has in `part`, which is this grammar or some of it.
    pub fn write_rules(&self, part: &Grammar, lhs: NonterminalId, out: &mut String) {
        let rules = part.rules_of(lhs);
        if rules.len() == 0 {
            return;
        }
        let name = self.name(lhs);
        let symbols = rules.clone().take(LINE_WIDTH).flat_map(|rule| rule.rhs);
        let width = name.len()
            + 2 * rules.len()
            + symbols.map(|&symbol| self.spelling(symbol).len() + 1).sum::<usize>();
        let indent = " ".repeat(name.chars().count().min(3));
        let separator = if width <= LINE_WIDTH { " |".to_owned() } else { format!("\n{indent} |") };
        out.push_str(name);
        for (at, rule) in rules.enumerate() {
            out.push_str(if at == 0 { " ->" } else { &separator });
            if rule.rhs.is_empty() {
                out.push_str(if self.grammar.find_nonterminal("ε").is_some() {
                    " ''"
                } else {
                    " ε"
                });
            }
            for &symbol in rule.rhs {
                out.push(' ');
                out.push_str(self.spelling(symbol));
            }
        }
        out.push('\n');
    }
}
