//! Earley's operations on whole states, each worked out once.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::items::{ItemId, Items, Slot};
use super::lookahead::{Ahead, Lookahead};
use super::memo::Memo;
use crate::analysis::{Compact, Marks, Sets};
use crate::grammar::{Id, IdVec, TerminalId, id_type};

/// Working out lookahead for this many items takes about as long as it saves on one terminal.
const ITEMS_PER_TERMINAL: usize = 8;

id_type!(
    /// A set of items.
    StateId
);
id_type!(
    /// A set of symbols.
    SymbolsId
);
id_type!(
    /// The nonterminals that may begin at a place.
    PredictionId
);
id_type!(ClosedId);

impl StateId {
    pub const EMPTY: Self = Self(0);
}

impl SymbolsId {
    pub const EMPTY: Self = Self(0);
}

/// A state together with the predicted rules that its done items begin.
#[derive(Clone, Copy, Debug, Default)]
pub struct Closed {
    pub all: StateId,
    pub live: StateId,
    /// The left sides of the done items.
    pub done: SymbolsId,
    /// The nonterminals after the dots of the live items.
    pub wanted: SymbolsId,
    /// What must come next for the live items to be of use.
    pub goes_on_with: Ahead,
    /// What must come next for the done items to be of use to an earlier origin.
    pub ends_before: Ahead,
}

#[derive(Debug)]
pub struct EarleyAutomaton {
    pub items: Arc<Items>,
    pub states: Sets<StateId, ItemId>,
    pub symbols: Sets<SymbolsId, Slot>,
    /// Steps taken that no meter has been told of yet.
    pub work: usize,
    /// Absent until enough text has come to pay for it.
    lookahead: Option<Lookahead>,
    terminals_announced: usize,
    predictions: IdVec<PredictionId, Compact<Slot>>,
    prediction_bytes: usize,
    predicted: IdVec<SymbolsId, Option<PredictionId>>,
    closures: Memo<PredictionId, StateId, ClosedId>,
    closed: IdVec<ClosedId, Closed>,
    /// By their states.
    closed_ids: FxHashMap<StateId, ClosedId>,
    advances: Memo<StateId, SymbolsId, StateId>,
    openings: FxHashMap<PredictionId, SymbolsId>,
    tokens: IdVec<TerminalId, (StateId, Ahead)>,
    seen_items: Marks<ItemId>,
    seen_slots: Marks<Slot>,
    found_items: Vec<ItemId>,
    found_slots: Vec<Slot>,
}

impl EarleyAutomaton {
    pub fn new(items: Arc<Items>) -> Self {
        let grammar = &items.grammar;
        Self {
            states: Sets::new(),
            symbols: Sets::new(),
            work: 0,
            lookahead: None,
            terminals_announced: 0,
            predictions: IdVec::default(),
            prediction_bytes: 0,
            predicted: IdVec::default(),
            closures: Memo::new(),
            closed: IdVec::default(),
            closed_ids: FxHashMap::default(),
            advances: Memo::new(),
            openings: FxHashMap::default(),
            tokens: IdVec::filled(Default::default(), grammar.terminal_count()),
            seen_items: Marks::new(items.items.len()),
            seen_slots: Marks::new(items.slot_count()),
            found_items: Vec::new(),
            found_slots: Vec::new(),
            items,
        }
    }

    /// Roughly the memory of all that is remembered.
    pub fn bytes(&self) -> usize {
        let tables = self.closures.bytes() + self.advances.bytes() + self.closed.len() * 70;
        self.states.bytes() + self.symbols.bytes() + self.prediction_bytes + tables
    }

    /// Says that `count` more terminals are about to be read.
    pub fn announce(&mut self, count: usize) {
        self.terminals_announced += count;
        let is_worth_it = self.terminals_announced > self.items.items.len() / ITEMS_PER_TERMINAL;
        if is_worth_it && self.lookahead.is_none() {
            self.lookahead = Some(Lookahead::of(&self.items));
            self.closed = self.closed.values().iter().map(|&it| self.looking_ahead(it)).collect();
        }
    }

    /// `token` as what comes next.
    pub fn ahead(&self, token: StateId) -> Ahead {
        self.states.get(token).iter().map(|&item| Ahead::terminal(item)).collect()
    }

    /// The state of having just read any of `terminals`.
    pub fn token(&mut self, terminals: impl IntoIterator<Item = TerminalId>) -> StateId {
        self.states.intern(terminals.into_iter().map(|id| ItemId::new(id.index())))
    }

    /// The state of having just read something that `terminal` matches, and that as what is ahead.
    #[inline]
    pub fn token_of(&mut self, terminal: TerminalId) -> (StateId, Ahead) {
        if self.tokens[terminal].0 == StateId::EMPTY {
            let token = self.token(self.items.covering(terminal));
            self.tokens[terminal] = (token, self.ahead(token));
        }
        self.tokens[terminal]
    }

    /// The same for `word`. The state is empty if no terminal matches it.
    pub fn token_of_word(&mut self, word: &str) -> (StateId, Ahead) {
        if let Some(terminal) = self.items.grammar.find_word(word) {
            return self.token_of(terminal);
        }
        let token = self.token(Vec::from_iter(self.items.matching(word)));
        (token, self.ahead(token))
    }

    /// The nonterminals of `wanted`, and all that they can begin with.
    #[inline]
    pub fn predict(&mut self, wanted: SymbolsId) -> PredictionId {
        match self.predicted.get(wanted) {
            Some(&Some(known)) => known,
            _ => self.work_out_prediction(wanted),
        }
    }

    #[cold]
    fn work_out_prediction(&mut self, wanted: SymbolsId) -> PredictionId {
        let (found, seen) = (&mut self.found_slots, &mut self.seen_slots);
        found.clear();
        seen.clear();
        found.extend(self.symbols.get(wanted).iter().filter(|&&slot| seen.insert(slot)));
        let mut next = 0;
        while let Some(&slot) = found.get(next) {
            next += 1;
            let corners = &self.items.corners[slot];
            self.work += corners.len() + 1;
            found.extend(corners.iter().filter(|&&corner| seen.insert(corner)));
        }
        let (set, bytes) = Compact::of(found, self.items.grammar.nonterminal_count());
        self.prediction_bytes += bytes + 64;
        let id = self.predictions.push(set);
        while self.predicted.len() <= wanted.index() {
            self.predicted.push(None);
        }
        self.predicted[wanted] = Some(id);
        id
    }

    /// The terminals that the rules of `prediction` can begin with.
    pub fn opening_terminals(&mut self, prediction: PredictionId) -> SymbolsId {
        *self.openings.entry(prediction).or_insert_with(|| {
            let (items, predicted) = (&self.items, &self.predictions[prediction]);
            let slots = items.grammar.terminals().map(|(id, _)| items.slot(id));
            self.symbols.intern(slots.filter(|&slot| {
                self.work += items.openers[slot].len() + 1;
                items.openers[slot].iter().any(|&(lhs, _)| predicted.contains(lhs))
            }))
        })
    }

    /// The items of `state` that wait for one of `done`, with their dots moved past it.
    #[inline(always)]
    pub fn advance(&mut self, state: StateId, done: SymbolsId) -> StateId {
        match self.advances.get(state, done) {
            Some(known) => known,
            None => self.work_out_advance(state, done),
        }
    }

    #[cold]
    fn work_out_advance(&mut self, state: StateId, done: SymbolsId) -> StateId {
        self.start_search();
        let (waiting, symbols) = (self.states.get(state), self.symbols.get(done));
        symbols.iter().for_each(|&slot| _ = self.seen_slots.insert(slot));
        for &item in waiting {
            if self.seen_slots.contains(self.items.items[item].slot) {
                add_item(&self.items, item.next(), &mut self.seen_items, &mut self.found_items);
            }
        }
        self.work += waiting.len() + symbols.len() + self.found_items.len();
        let advanced = self.states.intern(self.found_items.iter().copied());
        self.advances.insert(state, done, advanced);
        advanced
    }

    /// Closes `state`, whose origin is a place with `prediction`.
    #[inline(always)]
    pub fn close(&mut self, prediction: PredictionId, state: StateId) -> Closed {
        let id = match self.closures.get(prediction, state) {
            Some(known) => known,
            None => self.work_out_closure(prediction, state),
        };
        self.closed[id]
    }

    #[cold]
    fn work_out_closure(&mut self, prediction: PredictionId, state: StateId) -> ClosedId {
        self.start_search();
        let (items, predicted) = (&*self.items, &self.predictions[prediction]);
        let (found, seen) = (&mut self.found_items, &mut self.seen_items);
        found.extend(self.states.get(state).iter().filter(|&&item| seen.insert(item)));
        let mut next = 0;
        while let Some(item) = found.get(next).map(|&id| items.items[id]) {
            next += 1;
            if item.done && self.seen_slots.insert(item.slot) {
                self.found_slots.push(item.slot);
                self.work += predicted.select(&items.openers[item.slot], |opened| {
                    add_item(items, opened, seen, found)
                });
            }
        }
        self.work += found.len() * 4;
        let all = self.states.intern(found.iter().copied());
        let id = self.closed_ids.get(&all).copied().unwrap_or_else(|| self.add_closed(all));
        self.closures.insert(prediction, state, id);
        id
    }

    /// Takes apart `all`, which a search has just closed.
    fn add_closed(&mut self, all: StateId) -> ClosedId {
        let (items, live) = (&self.items, &mut self.found_items);
        live.clear();
        live.extend(self.states.get(all).iter().filter(|&&id| items.items[id].live));
        self.seen_slots.clear();
        let wanted = live.iter().map(|&id| items.items[id].slot);
        let wanted = wanted
            .filter(|&slot| !items.symbol(slot).is_terminal() && self.seen_slots.insert(slot));
        let closed = Closed {
            all,
            live: self.states.intern(live.iter().copied()),
            done: self.symbols.intern(self.found_slots.iter().copied()),
            wanted: self.symbols.intern(wanted),
            goes_on_with: Ahead::anything_if(!live.is_empty()),
            ends_before: Ahead::anything_if(!self.found_slots.is_empty()),
        };
        let id = self.closed.push(self.looking_ahead(closed));
        self.closed_ids.insert(all, id);
        id
    }

    fn looking_ahead(&self, closed: Closed) -> Closed {
        let Some(Lookahead { first, follow }) = &self.lookahead else { return closed };
        let (live, done) = (self.states.get(closed.live), self.symbols.get(closed.done));
        Closed {
            goes_on_with: live.iter().map(|&item| first[self.items.items[item].slot]).collect(),
            ends_before: done.iter().map(|&slot| follow[slot]).collect(),
            ..closed
        }
    }

    fn start_search(&mut self) {
        self.seen_items.clear();
        self.seen_slots.clear();
        self.found_items.clear();
        self.found_slots.clear();
    }
}

/// Adds `item`, and the items that follow from it by skipping nullable symbols.
#[inline]
fn add_item(items: &Items, mut item: ItemId, seen: &mut Marks<ItemId>, found: &mut Vec<ItemId>) {
    while seen.insert(item) {
        found.push(item);
        if !items.items[item].skips {
            break;
        }
        item = item.next();
    }
}
