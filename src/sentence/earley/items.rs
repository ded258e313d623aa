//! A grammar's dotted rules, and the indices that prediction needs. Made in linear time.

use std::ops::Range;

use crate::analysis::{Nullable, Useful, YieldsTerminal};
use crate::grammar::{
    CharSet, Grammar, Groups, Id, IdVec, NonterminalId, Rule, RuleId, Symbol, SymbolKind, Terminal,
    TerminalId, id_type,
};

id_type!(
    /// The terminals come first, and then each rule's dots from left to right.
    ItemId
);
id_type!(
    /// A symbol as a dense index: the nonterminals, then the terminals.
    Slot
);

impl ItemId {
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }

    pub fn previous(self) -> Self {
        Self(self.0 - 1)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Item {
    /// The symbol after the dot, or the left side of a done item.
    pub slot: Slot,
    pub done: bool,
    /// The symbol after the dot can match some text.
    pub live: bool,
    /// The symbol after the dot is nullable.
    pub skips: bool,
    /// All that is before the dot is nullable.
    pub opening: bool,
}

#[derive(Debug)]
pub struct Items {
    pub grammar: Grammar,
    pub nullable: Nullable,
    pub items: IdVec<ItemId, Item>,
    /// For each symbol, the rules that can begin with it: the left side and the item after it,
    /// in order.
    /// Rules with a useless symbol are left out, so every item in a chart leads to a sentence.
    pub openers: Groups<Slot, (Slot, ItemId)>,
    /// For each nonterminal, the nonterminals that its rules can begin with.
    pub corners: Groups<Slot, Slot>,
    /// Each rule's first item, and then the end of the last rule's.
    firsts: Vec<ItemId>,
    char_sets: Vec<(TerminalId, CharSet)>,
}

impl Items {
    pub fn of(grammar: &Grammar) -> Self {
        let (nullable, useful) = (Nullable::of(grammar), Useful::of(grammar));
        let usable = |rule: &Rule<'_>| useful.first_useless(*rule).is_none();
        let yields_terminal = YieldsTerminal::of(grammar, &nullable, &useful);
        let done = |slot| Item { slot, done: true, live: false, skips: false, opening: false };
        let mut items: IdVec<ItemId, Item> =
            grammar.terminals().map(|(id, _)| done(slot_of(grammar, id.into()))).collect();
        let mut firsts = Vec::with_capacity(grammar.rule_count() + 1);
        let (mut openers, mut corners) = (Vec::new(), Vec::new());
        let mut last_parent = IdVec::filled(None, grammar.nonterminal_count());
        for rule in grammar.rules() {
            firsts.push(ItemId::new(items.len()));
            let lhs = slot_of(grammar, rule.lhs.into());
            let mut opening = usable(&rule);
            for &symbol in rule.rhs {
                let (slot, skips) = (slot_of(grammar, symbol), nullable.contains(symbol));
                let live = yields_terminal.contains(symbol);
                let item = items.push(Item { slot, done: false, live, skips, opening });
                if opening && live {
                    openers.push((slot, (lhs, item.next())));
                    if !symbol.is_terminal() && last_parent[slot].replace(lhs) != Some(lhs) {
                        corners.push((lhs, slot));
                    }
                }
                opening &= skips;
            }
            items.push(Item { opening, ..done(lhs) });
        }
        firsts.push(ItemId::new(items.len()));
        let char_sets = grammar.terminals().filter_map(|(id, terminal)| match terminal {
            Terminal::Chars(set) => Some((id, set.clone())),
            Terminal::Word(_) => None,
        });
        let slot_count = grammar.nonterminal_count() + grammar.terminal_count();
        Self {
            grammar: grammar.clone(),
            nullable,
            items,
            openers: Groups::of(slot_count, openers.iter().copied()),
            corners: Groups::of(grammar.nonterminal_count(), corners.iter().copied()),
            firsts,
            char_sets: char_sets.collect(),
        }
    }

    pub fn slot_count(&self) -> usize {
        self.grammar.nonterminal_count() + self.grammar.terminal_count()
    }

    pub fn slot(&self, symbol: impl Into<Symbol>) -> Slot {
        slot_of(&self.grammar, symbol.into())
    }

    pub fn symbol(&self, slot: Slot) -> Symbol {
        match slot.index().checked_sub(self.grammar.nonterminal_count()) {
            Some(index) => TerminalId::new(index).into(),
            None => NonterminalId::new(slot.index()).into(),
        }
    }

    pub fn rule_of(&self, item: ItemId) -> Rule<'_> {
        self.grammar.rule(Id::new(self.firsts.partition_point(|&first| first <= item) - 1))
    }

    pub fn last_item(&self, rule: RuleId) -> ItemId {
        self.firsts[rule.index() + 1].previous()
    }

    /// Whether the dot of `item` is at the start of its rule.
    pub fn is_first(&self, item: ItemId) -> bool {
        item.index() == 0 || self.items[item.previous()].done
    }

    /// The items of all the rules of `lhs`.
    pub fn items_of(&self, lhs: NonterminalId) -> Range<ItemId> {
        let rules = self.grammar.rules_of(lhs);
        let first = rules.clone().next().map_or(0, |rule| rule.id.index());
        self.firsts[first]..self.firsts[first + rules.len()]
    }

    /// The terminals that match `word`: itself, and the character sets that hold it.
    pub fn matching(&self, word: &str) -> impl Iterator<Item = TerminalId> {
        let sets = word.parse().into_iter().flat_map(|c: char| {
            self.char_sets.iter().filter(move |(_, set)| set.contains(c)).map(|&(id, _)| id)
        });
        self.grammar.find_word(word).into_iter().chain(sets)
    }

    /// The terminals that match all that `terminal` does.
    pub fn covering(&self, terminal: TerminalId) -> Vec<TerminalId> {
        match self.grammar.terminal(terminal) {
            Terminal::Word(word) => self.matching(word).collect(),
            Terminal::Chars(own) => {
                let wider = self.char_sets.iter().filter(|(_, set)| own.minus(set).is_empty());
                wider.map(|&(id, _)| id).collect()
            }
        }
    }
}

fn slot_of(grammar: &Grammar, symbol: Symbol) -> Slot {
    Slot::new(match symbol.kind() {
        SymbolKind::Nonterminal(id) => id.index(),
        SymbolKind::Terminal(id) => grammar.nonterminal_count() + id.index(),
    })
}
