//! Jumps over chains of states that are only done. This is what makes right recursion linear.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::{Closed, StateId, SymbolsId};
use super::chart::{Chart, Entry, Place, widen};
use super::items::ItemId;
use crate::limits::{Halt, Meter};

/// The most ends that one shortcut takes over from another.
const MAX_WIDTH: usize = 4;

/// Some symbols that began at `origin` are done. What follows from that is the same at any place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Completion {
    pub origin: Place,
    pub done: SymbolsId,
}

/// Where completions lead, past all states that have no live item.
#[derive(Debug, Default)]
pub struct Shortcuts {
    known: FxHashMap<Completion, Range<u32>>,
    ends: Vec<Entry>,
}

impl Shortcuts {
    pub fn clear(&mut self) {
        self.known.clear();
        self.ends.clear();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.ends[..]) + self.known.len() * 30
    }

    fn get(&self, from: Completion) -> Option<&[Entry]> {
        Some(&self.ends[widen(self.known.get(&from)?)])
    }

    /// They are sorted, and there are none unless the shortcut was found.
    pub fn ends(&self, from: Completion) -> &[Entry] {
        self.get(from).unwrap_or_default()
    }
}

impl Chart {
    /// What `from` makes of the entry numbered `at` of its origin, if that waited for it.
    fn follow(
        &mut self,
        from: Completion,
        at: usize,
        meter: &mut Meter,
    ) -> Result<Option<(Entry, Closed)>, Halt> {
        let Entry { origin, state } = self.entries(from.origin)[at];
        let entry = Entry { origin, state: self.automaton.advance(state, from.done) };
        self.automaton.work += 1;
        self.pace(meter)?;
        Ok((entry.state != StateId::EMPTY).then(|| (entry, self.close(entry))))
    }

    pub(super) fn find_shortcut(
        &mut self,
        first: Completion,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        if self.shortcuts.get(first).is_some() {
            return Ok(());
        }
        let (mut pending, mut ends) = (vec![first], Vec::new());
        while let Some(&from) = pending.last() {
            if self.shortcuts.get(from).is_some() {
                pending.pop();
                continue;
            }
            ends.clear();
            let depth = pending.len();
            for at in 0..self.entries(from.origin).len() {
                let Some((entry, closed)) = self.follow(from, at, meter)? else { continue };
                let is_end = closed.live != StateId::EMPTY || entry.origin == 0;
                let next = Completion { origin: entry.origin, done: closed.done };
                match self.shortcuts.get(next) {
                    None if !is_end => pending.push(next),
                    Some(further) if !is_end && further.len() <= MAX_WIDTH => {
                        ends.extend_from_slice(further)
                    }
                    _ => ends.push(entry),
                }
            }
            if pending.len() == depth {
                ends.sort_unstable();
                ends.dedup();
                let Shortcuts { known, ends: all } = &mut self.shortcuts;
                known.insert(from, all.len() as u32..(all.len() + ends.len()) as u32);
                all.extend_from_slice(&ends);
            }
        }
        Ok(())
    }

    /// The states that the shortcuts `taken` jumped over on their way to `item` at `origin`, with
    /// their origins. Chains that lead elsewhere are left alone, however long they are.
    pub(super) fn jumped_over(
        &mut self,
        taken: Vec<Completion>,
        (item, origin): (ItemId, Place),
        meter: &mut Meter,
    ) -> Result<Vec<(Place, Closed)>, Halt> {
        let leads_there = |chart: &Self, from| {
            let ends = chart.shortcuts.ends(from);
            let ends = ends[ends.partition_point(|end| end.origin < origin)..].iter();
            let mut there = ends.take_while(|end| end.origin == origin);
            there.any(|end| chart.automaton.states.contains(end.state, item))
        };
        let (mut pending, mut seen, mut states) = (taken, FxHashSet::default(), Vec::new());
        pending.retain(|&from| leads_there(self, from));
        while let Some(from) = pending.pop() {
            for at in 0..self.entries(from.origin).len() {
                let Some((entry, closed)) = self.follow(from, at, meter)? else { continue };
                let next = Completion { origin: entry.origin, done: closed.done };
                if leads_there(self, next) && seen.insert(entry) {
                    states.push((entry.origin, closed));
                    pending.push(next);
                }
            }
        }
        Ok(states)
    }
}
