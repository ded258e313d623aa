//! The one way to make a grammar.

use std::fmt::Write;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{
    Alphabet, BodyId, CharSet, Grammar, Groups, Id, IdVec, NonterminalId, RuleId, Rules, Symbol,
    Tables, Terminal, TerminalId,
};

/// Collects rules, each with a tag that says where it came from: a span for a reader, a reason
/// for a pass, or `()`.
#[derive(Debug)]
pub struct GrammarBuilder<Tag = ()> {
    tables: Tables,
    sides: Vec<(NonterminalId, BodyId)>,
    tags: Vec<Tag>,
    /// The last number tried after each stem, so that many helpers cost no more than one each.
    numbers: FxHashMap<Box<str>, u32>,
    name: String,
}

impl<Tag: Copy> GrammarBuilder<Tag> {
    pub fn new(alphabet: Alphabet) -> Self {
        Self::with_tables(Tables { alphabet, ..Tables::default() })
    }

    /// Starts with the symbols and bodies of `grammar`, under the same ids, but with no rules.
    pub fn extending(grammar: &Grammar) -> Self {
        Self::with_tables(grammar.tables.clone())
    }

    fn with_tables(tables: Tables) -> Self {
        Self {
            tables,
            sides: Vec::new(),
            tags: Vec::new(),
            numbers: FxHashMap::default(),
            name: String::new(),
        }
    }

    /// The nonterminal of this name, made if need be. They are listed in the order they are made.
    pub fn nonterminal(&mut self, name: &str) -> NonterminalId {
        self.find_nonterminal(name).unwrap_or_else(|| {
            let table = Arc::make_mut(&mut self.tables.nonterminals);
            let id = table.names.intern(name);
            table.owners.push(id)
        })
    }

    pub fn find_nonterminal(&self, name: &str) -> Option<NonterminalId> {
        self.tables.nonterminals.names.find(name)
    }

    pub fn name(&self, id: NonterminalId) -> &str {
        self.tables.nonterminals.names.get(id)
    }

    /// A helper named as `owner` with as many primes as it takes to be new: `S'`.
    pub fn primed(&mut self, owner: NonterminalId) -> NonterminalId {
        self.name = self.name(owner).to_owned();
        loop {
            self.name.push('\'');
            if let Some(id) = self.claim_name(owner) {
                return id;
            }
        }
    }

    /// A helper named `wanted` if that is free, or else `wanted2`, `wanted3` and so on.
    pub fn helper(&mut self, owner: NonterminalId, wanted: &str) -> NonterminalId {
        wanted.clone_into(&mut self.name);
        self.claim_name(owner).unwrap_or_else(|| self.numbered_from(owner, wanted, 2))
    }

    /// A helper named `stem1`, `stem2` and so on.
    pub fn numbered(&mut self, owner: NonterminalId, stem: &str) -> NonterminalId {
        self.numbered_from(owner, stem, 1)
    }

    fn numbered_from(&mut self, owner: NonterminalId, stem: &str, first: u32) -> NonterminalId {
        let mut number = self.numbers.get(stem).map_or(first, |last| last + 1);
        let id = loop {
            stem.clone_into(&mut self.name);
            _ = write!(self.name, "{number}");
            match self.claim_name(owner) {
                Some(id) => break id,
                None => number += 1,
            }
        };
        match self.numbers.get_mut(stem) {
            Some(last) => *last = number,
            None => _ = self.numbers.insert(stem.into(), number),
        }
        id
    }

    /// Makes a helper of `self.name`, unless a nonterminal or a terminal is called that.
    fn claim_name(&mut self, owner: NonterminalId) -> Option<NonterminalId> {
        if self.tables.terminals.contains(self.name.as_str()) {
            return None;
        }
        let table = Arc::make_mut(&mut self.tables.nonterminals);
        let is_new = table.names.intern(&self.name).index() == table.owners.len();
        is_new.then(|| table.owners.push(table.owners[owner]))
    }

    /// The terminal that matches `word`, which must not be empty.
    pub fn word(&mut self, word: &str) -> TerminalId {
        match self.tables.terminals.get_index_of(word) {
            Some(index) => Id::new(index),
            None => self.terminal(&Terminal::Word(word.into())),
        }
    }

    /// Appends the terminals that spell `text`: one word, or in a grammar of characters one for
    /// each character. An empty text adds none.
    pub fn spell(&mut self, text: &str, rhs: &mut Vec<Symbol>) {
        if self.tables.alphabet == Alphabet::Characters || text.is_empty() {
            rhs.extend(text.chars().map(|c| Symbol::from(self.word(c.encode_utf8(&mut [0; 4])))));
        } else {
            rhs.push(self.word(text).into());
        }
    }

    /// The terminal that matches one character of `set`. No terminal matches the empty set.
    pub fn chars(&mut self, set: &CharSet) -> Option<TerminalId> {
        let first = set.chars().next()?;
        Some(match set.len() {
            1 => self.word(first.encode_utf8(&mut [0; 4])),
            _ => self.terminal(&Terminal::Chars(set.clone())),
        })
    }

    /// The id here of another grammar's terminal.
    pub fn terminal(&mut self, terminal: &Terminal) -> TerminalId {
        let known = self.tables.terminals.get_index_of(terminal);
        Id::new(known.unwrap_or_else(|| {
            Arc::make_mut(&mut self.tables.terminals).insert_full(terminal.clone()).0
        }))
    }

    /// The id of the right side `rhs`.
    #[inline]
    pub fn body(&mut self, rhs: &[Symbol]) -> BodyId {
        Arc::make_mut(&mut self.tables.bodies).intern(rhs)
    }

    /// Adds `lhs -> rhs`. Of equal rules, the first is kept, with its tag.
    #[inline]
    pub fn add(&mut self, lhs: NonterminalId, rhs: &[Symbol], tag: Tag) {
        let body = self.body(rhs);
        self.add_body(lhs, body, tag);
    }

    /// As [`add`](Self::add), without hashing, for a right side that has an id already.
    #[inline]
    pub fn add_body(&mut self, lhs: NonterminalId, body: BodyId, tag: Tag) {
        self.sides.push((lhs, body));
        self.tags.push(tag);
    }

    /// Makes room for `rules` more rules.
    pub fn reserve(&mut self, rules: usize) {
        self.sides.reserve(rules);
        self.tags.reserve(rules);
    }

    /// The rules added so far, repeats included.
    pub fn added(&self) -> usize {
        self.sides.len()
    }

    /// The symbols in all distinct right sides so far.
    pub fn symbol_count(&self) -> usize {
        self.tables.bodies.size()
    }

    /// The grammar, and the tag of each of its rules.
    pub fn finish(self, start: NonterminalId) -> (Grammar, IdVec<RuleId, Tag>) {
        let Self { tables, mut sides, mut tags, .. } = self;
        let count = tables.nonterminals.names.len();
        if !sides.is_sorted_by_key(|&(lhs, _)| lhs) {
            let groups =
                Groups::of(count, sides.iter().zip(0u32..).map(|(&(lhs, _), at)| (lhs, at)));
            let order = || {
                super::ids::<NonterminalId>(count)
                    .flat_map(|lhs| &groups[lhs])
                    .map(|&at| at as usize)
            };
            (sides, tags) =
                (order().map(|at| sides[at]).collect(), order().map(|at| tags[at]).collect());
        }
        let mut last_user: IdVec<BodyId, u32> = IdVec::filled(0, tables.bodies.len());
        let mut kept = 0;
        for at in 0..sides.len() {
            let (lhs, body) = sides[at];
            let stamp = lhs.index() as u32 + 1;
            if std::mem::replace(&mut last_user[body], stamp) != stamp {
                (sides[kept], tags[kept]) = (sides[at], tags[at]);
                kept += 1;
            }
        }
        sides.truncate(kept);
        tags.truncate(kept);
        (Grammar { tables, rules: Arc::new(Rules::of_sorted(sides, count)), start }, tags.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_are_grouped_and_a_repeat_keeps_the_first_tag() {
        let mut builder = GrammarBuilder::new(Alphabet::Words);
        let (s, a) = (builder.nonterminal("S"), builder.nonterminal("A"));
        builder.add(a, &[], 1);
        builder.add(s, &[a.into()], 2);
        builder.add(a, &[], 3);
        let (grammar, tags) = builder.finish(s);
        assert_eq!(
            grammar.rules().map(|rule| grammar.show_rule(rule)).collect::<Vec<_>>(),
            ["S -> A", "A -> ε"]
        );
        assert_eq!(tags.values(), [2, 1]);
    }

    #[test]
    fn helpers_clash_with_no_name_and_follow_their_owner() {
        let mut builder = GrammarBuilder::<()>::new(Alphabet::Words);
        let s = builder.nonterminal("S");
        builder.nonterminal("S'");
        builder.word("S_1");
        builder.primed(s);
        builder.numbered(s, "S_");
        builder.helper(s, "S");
        let (grammar, _) = builder.finish(s);
        let names: Vec<_> =
            grammar.listing_order().into_iter().map(|id| grammar.name(id)).collect();
        assert_eq!(names, ["S", "S''", "S_2", "S2", "S'"]);
    }
}
