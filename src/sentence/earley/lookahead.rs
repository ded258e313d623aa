//! Tells from the next terminal which items lead nowhere, so that the chart can leave them out.
//!
//! A set of terminals is one number here. In a large grammar several terminals share a bit, which
//! only lets more items through.

use std::collections::VecDeque;
use std::ops::{BitOr, BitOrAssign};

use super::items::{ItemId, Items, Slot};
use crate::grammar::{Groups, Id, IdVec, ids};

/// What comes after a place, or what may come there for an item to be of use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ahead(u128);

impl Ahead {
    /// Every item allows this.
    pub const UNKNOWN: Self = Self(1);
    pub const END: Self = Self(2);

    pub fn anything_if(condition: bool) -> Self {
        Self(if condition { u128::MAX } else { 0 })
    }

    /// The terminal whose item is `item`.
    pub fn terminal(item: ItemId) -> Self {
        Self(4 << (item.index() % 126))
    }

    #[inline]
    pub fn allows(self, next: Self) -> bool {
        self.0 & next.0 != 0
    }
}

impl BitOr for Ahead {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Ahead {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl FromIterator<Self> for Ahead {
    fn from_iter<Sets: IntoIterator<Item = Self>>(sets: Sets) -> Self {
        sets.into_iter().fold(Self::default(), Self::bitor)
    }
}

#[derive(Debug)]
pub struct Lookahead {
    /// What each symbol can begin with.
    pub first: IdVec<Slot, Ahead>,
    /// What can follow each symbol where it is not the first of its rule. Only there can a stored
    /// item be waiting for it.
    pub follow: IdVec<Slot, Ahead>,
}

impl Lookahead {
    pub fn of(items: &Items) -> Self {
        let unknown = IdVec::filled(Ahead::UNKNOWN, items.slot_count());
        let mut first = unknown.clone();
        for item in ids(items.grammar.terminal_count()) {
            first[items.items[item].slot] |= Ahead::terminal(item);
        }
        let openers = ids(items.slot_count())
            .flat_map(|slot| items.openers[slot].iter().map(move |&(lhs, _)| (slot, lhs)));
        spread(&mut first, &Vec::from_iter(openers));

        let (mut anywhere, mut follow) = (unknown.clone(), unknown);
        anywhere[items.slot(items.grammar.start())] |= Ahead::END;
        let (mut endings, mut later_endings) = (Vec::new(), Vec::new());
        // What the rest of the rule can begin with, and its left side if that rest is nullable.
        let (mut rest, mut ended) = (Ahead::default(), None);
        for (id, item) in items.items.iter().rev() {
            if item.done {
                (rest, ended) = (Ahead::default(), Some(item.slot));
                continue;
            }
            let ending = ended.map(|lhs| (lhs, item.slot));
            anywhere[item.slot] |= rest;
            endings.extend(ending);
            if !items.is_first(id) {
                follow[item.slot] |= rest;
                later_endings.extend(ending);
            }
            if !item.skips {
                (rest, ended) = (Ahead::default(), None);
            }
            rest |= first[item.slot];
        }
        spread(&mut anywhere, &endings);
        for (lhs, last) in later_endings {
            follow[last] |= anywhere[lhs];
        }
        Self { first, follow }
    }
}

/// Adds each set to those that `edges` lead to from it. No set can grow more than 128 times.
fn spread(sets: &mut IdVec<Slot, Ahead>, edges: &[(Slot, Slot)]) {
    let targets = Groups::of(sets.len(), edges.iter().copied());
    let mut pending: VecDeque<Slot> = ids(sets.len()).rev().collect();
    let mut is_pending = IdVec::filled(true, sets.len());
    while let Some(from) = pending.pop_front() {
        is_pending[from] = false;
        for &to in &targets[from] {
            let wider = sets[to] | sets[from];
            if wider != sets[to] && !std::mem::replace(&mut is_pending[to], true) {
                pending.push_back(to);
            }
            sets[to] = wider;
        }
    }
}
