//! The chart: for each place in a sentence, the live items by origin.

use std::collections::BinaryHeap;
use std::ops::Range;
use std::sync::Arc;

use super::automaton::{Closed, EarleyAutomaton, PredictionId, StateId, SymbolsId};
use super::items::Items;
use super::lookahead::Ahead;
use super::shortcuts::{Completion, Shortcuts};
use crate::grammar::{RuleId, Symbol, TerminalId};
use crate::limits::{Halt, Meter};
use crate::sentence::limits::MAX_CHART_BYTES;
use crate::text::Span;

/// The states with no live item that may be completed one by one, for each place of a sentence.
/// A shortcut costs more than that, unless it is taken again and again.
const PLAIN_COMPLETIONS: usize = 3;
/// Steps of the automaton between two looks at the memory in use.
const WORK_PER_CHECK: usize = 4096;

/// The number of a place, from 0.
pub type Place = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Entry {
    pub origin: Place,
    pub state: StateId,
}

/// A piece of text that leads from one place to a later one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Arrival {
    pub from: Place,
    /// The terminals that match it.
    pub token: StateId,
    pub span: Span,
}

impl Arrival {
    /// For a verdict, which does not need to know where the text is.
    #[inline]
    pub fn of(from: Place, token: StateId) -> [Self; 1] {
        [Self { from, token, span: Span::default() }]
    }
}

#[derive(Clone, Debug)]
struct Column {
    entries: Range<u32>,
    prediction: PredictionId,
}

/// The states that wait to be closed at one place, united by origin.
#[derive(Debug, Default)]
struct Agenda {
    states: Vec<StateId>,
    /// The latest origin, if it is not among the others. Mostly it is the only one.
    latest: Option<Place>,
    others: BinaryHeap<Place>,
}

impl Agenda {
    #[inline(always)]
    fn add(&mut self, automaton: &mut EarleyAutomaton, Entry { origin, state }: Entry) {
        let known = &mut self.states[origin as usize];
        if state == StateId::EMPTY || state == *known {
            return;
        }
        if *known != StateId::EMPTY {
            *known = automaton.states.union(*known, state, &mut automaton.work);
            return;
        }
        *known = state;
        match self.latest {
            None if self.others.is_empty() => self.latest = Some(origin),
            None => self.others.push(origin),
            Some(latest) => {
                self.latest = Some(latest.max(origin));
                self.others.push(latest.min(origin));
            }
        }
    }

    /// The latest origin first. Completing a state adds only earlier origins, so each comes once.
    #[inline(always)]
    fn pop(&mut self) -> Option<Entry> {
        let origin = match self.latest.take() {
            Some(latest) => latest,
            None if self.others.is_empty() => return None,
            None => self.others.pop()?,
        };
        Some(Entry { origin, state: std::mem::take(&mut self.states[origin as usize]) })
    }
}

/// What [`Chart::replay`] meets.
pub enum Replayed {
    /// The state of an origin, done items included.
    State(Place, Closed),
    /// An entry that a shortcut led to.
    Jump(Completion, Entry),
}

/// Serves sentence after sentence, keeping what its automaton has learnt.
#[derive(Debug)]
pub struct Chart {
    pub(super) automaton: EarleyAutomaton,
    pub(super) shortcuts: Shortcuts,
    columns: Vec<Column>,
    /// The live states of each place, the latest origin first.
    entries: Vec<Entry>,
    agenda: Agenda,
    /// What is done from place 0 to the last place.
    whole: SymbolsId,
    /// What is left of [`PLAIN_COMPLETIONS`].
    plain_completions: usize,
    /// What is predicted at every place, whatever came before.
    always_wanted: SymbolsId,
}

impl Chart {
    pub fn new(items: Arc<Items>) -> Self {
        Self {
            automaton: EarleyAutomaton::new(items),
            shortcuts: Shortcuts::default(),
            columns: Vec::new(),
            entries: Vec::new(),
            agenda: Agenda::default(),
            whole: SymbolsId::EMPTY,
            plain_completions: 0,
            always_wanted: SymbolsId::EMPTY,
        }
    }

    /// Roughly the memory in use.
    pub fn bytes(&self) -> usize {
        let lists = size_of_val(&self.columns[..])
            + size_of_val(&self.entries[..])
            + size_of_val(&self.agenda.states[..]);
        self.automaton.bytes() + self.shortcuts.bytes() + lists
    }

    /// Starts a sentence of the start symbol.
    pub fn begin(&mut self) {
        let items = &self.automaton.items;
        let start = self.automaton.symbols.intern([items.slot(items.grammar.start())]);
        self.begin_with(start, SymbolsId::EMPTY);
    }

    /// Starts a sentence in which any nonterminal may begin at any place, and no shortcut is taken.
    pub fn begin_everywhere(&mut self) {
        let items = &self.automaton.items;
        let all =
            self.automaton.symbols.intern(items.grammar.nonterminals().map(|id| items.slot(id)));
        self.begin_with(all, all);
        self.plain_completions = usize::MAX / 2;
    }

    fn begin_with(&mut self, wanted: SymbolsId, always_wanted: SymbolsId) {
        while self.agenda.pop().is_some() {}
        self.agenda.states.clear();
        self.columns.clear();
        self.entries.clear();
        self.shortcuts.clear();
        (self.whole, self.always_wanted) = (SymbolsId::EMPTY, always_wanted);
        (self.plain_completions, self.automaton.work) = (0, 0);
        self.push_column(0, wanted);
    }

    #[inline(always)]
    fn push_column(&mut self, first_entry: usize, wanted: SymbolsId) {
        let entries = first_entry as u32..self.entries.len() as u32;
        self.columns.push(Column { entries, prediction: self.automaton.predict(wanted) });
        self.agenda.states.push(StateId::EMPTY);
    }

    /// Forgets `place`, which is not the first, and those after it.
    pub(super) fn retract(&mut self, place: Place) {
        self.entries.truncate(self.columns[place as usize].entries.start as usize);
        self.columns.truncate(place as usize);
        self.agenda.states.truncate(place as usize);
        self.whole = SymbolsId::EMPTY;
    }

    #[inline]
    pub(super) fn last_place(&self) -> Place {
        self.columns.len() as Place - 1
    }

    #[inline]
    pub(super) fn entries(&self, place: Place) -> &[Entry] {
        &self.entries[widen(&self.columns[place as usize].entries)]
    }

    /// Whether the text up to the last place is a sentence.
    pub(super) fn accepts(&self) -> bool {
        let items = &self.automaton.items;
        let start = items.grammar.start();
        (self.last_place() == 0 && items.nullable.contains(start))
            || self.automaton.symbols.contains(self.whole, items.slot(start))
    }

    /// The terminals that can follow the text up to `place` in some sentence, if that place was
    /// added with nothing known ahead.
    pub(super) fn expected(&mut self, place: Place) -> Vec<TerminalId> {
        let opening = self.automaton.opening_terminals(self.columns[place as usize].prediction);
        let EarleyAutomaton { items, states, symbols, .. } = &self.automaton;
        let waiting = self.entries(place).iter().flat_map(|entry| states.get(entry.state));
        let slots = waiting.map(|&item| &items.items[item].slot).chain(symbols.get(opening));
        let mut expected: Vec<_> =
            slots.filter_map(|&slot| items.symbol(slot).terminal()).collect();
        self.automaton.work += expected.len();
        expected.sort_unstable();
        expected.dedup();
        expected
    }

    /// The innermost rule under way at `place`, and its next symbol. One that cannot end there is preferred.
    pub(super) fn innermost(&self, place: Place) -> Option<(RuleId, Symbol)> {
        let EarleyAutomaton { items, states, .. } = &self.automaton;
        let waiting = self.entries(place).iter().flat_map(|entry| states.get(entry.state));
        let &item = waiting.min_by_key(|&&item| items.items[item].skips)?;
        Some((items.rule_of(item).id, items.symbol(items.items[item].slot)))
    }

    /// Adds the place that `arrivals` lead to, without what `ahead` rules out. Returns whether a
    /// sentence may pass through it, which is exact if nothing is known ahead.
    #[inline(always)]
    pub(super) fn extend(
        &mut self,
        arrivals: &[Arrival],
        ahead: Ahead,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        self.start_place(arrivals);
        let (first_entry, mut wanted) = (self.entries.len(), self.always_wanted);
        self.whole = SymbolsId::EMPTY;
        while let Some(entry @ Entry { origin, .. }) = self.agenda.pop() {
            self.pace(meter)?;
            let closed = self.close(entry);
            if closed.goes_on_with.allows(ahead) {
                self.entries.push(Entry { origin, state: closed.live });
                let EarleyAutomaton { symbols, work, .. } = &mut self.automaton;
                wanted = symbols.union(wanted, closed.wanted, work);
            }
            if origin == 0 {
                self.whole = closed.done;
            } else if closed.ends_before.allows(ahead) {
                self.complete(origin, closed, meter)?;
            }
        }
        self.push_column(first_entry, wanted);
        Ok(self.entries.len() > first_entry || self.accepts())
    }

    /// Works a place out again, as [`extend`](Self::extend) did, and tells `visit` of each step.
    pub(super) fn replay(
        &mut self,
        arrivals: &[Arrival],
        ahead: Ahead,
        meter: &mut Meter,
        visit: &mut dyn FnMut(Replayed),
    ) -> Result<(), Halt> {
        // An earlier replay may have been halted half way.
        while self.agenda.pop().is_some() {}
        self.start_place(arrivals);
        while let Some(entry @ Entry { origin, .. }) = self.agenda.pop() {
            self.pace(meter)?;
            let closed = self.close(entry);
            visit(Replayed::State(origin, closed));
            if closed.ends_before.allows(ahead)
                && let Some(taken) = self.complete(origin, closed, meter)?
            {
                self.shortcuts.ends(taken).iter().for_each(|&it| visit(Replayed::Jump(taken, it)));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn start_place(&mut self, arrivals: &[Arrival]) {
        for &Arrival { from, token, .. } in arrivals {
            self.agenda.add(&mut self.automaton, Entry { origin: from, state: token });
        }
        self.plain_completions += PLAIN_COMPLETIONS;
    }

    #[inline(always)]
    pub(super) fn close(&mut self, entry: Entry) -> Closed {
        self.automaton.work += 4;
        self.automaton.close(self.columns[entry.origin as usize].prediction, entry.state)
    }

    /// Checks the limits now and then.
    #[inline(always)]
    pub(super) fn pace(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        if self.automaton.work > WORK_PER_CHECK { self.check_limits(meter) } else { Ok(()) }
    }

    /// Tells `meter` of the work that was done.
    #[cold]
    pub(super) fn check_limits(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        meter.spend(std::mem::take(&mut self.automaton.work))?;
        if self.bytes() > MAX_CHART_BYTES { Err(too_large()) } else { Ok(()) }
    }

    /// Earley's completion: advances what waited at `origin` for a done item of `closed`. Returns
    /// the shortcut that it took instead, if any.
    #[inline(always)]
    fn complete(
        &mut self,
        origin: Place,
        Closed { live, done, .. }: Closed,
        meter: &mut Meter,
    ) -> Result<Option<Completion>, Halt> {
        if live == StateId::EMPTY {
            if self.plain_completions == 0 {
                return self.jump(Completion { origin, done }, meter).map(Some);
            }
            self.plain_completions -= 1;
        }
        let waiting = &self.entries[widen(&self.columns[origin as usize].entries)];
        self.automaton.work += waiting.len();
        // In an ambiguous sentence, long runs of entries have one state.
        let (mut before, mut state) = (StateId::EMPTY, StateId::EMPTY);
        for entry in waiting {
            if entry.state != before {
                (before, state) = (entry.state, self.automaton.advance(entry.state, done));
            }
            self.agenda.add(&mut self.automaton, Entry { origin: entry.origin, state });
        }
        Ok(None)
    }

    #[inline(never)]
    fn jump(&mut self, from: Completion, meter: &mut Meter) -> Result<Completion, Halt> {
        self.find_shortcut(from, meter)?;
        for &entry in self.shortcuts.ends(from) {
            self.automaton.work += 1;
            self.agenda.add(&mut self.automaton, entry);
        }
        Ok(from)
    }
}

#[inline]
pub fn widen(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

pub fn too_large() -> Halt {
    Halt::past(MAX_CHART_BYTES >> 20, "MB in the tester's chart")
}
