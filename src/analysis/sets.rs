//! Sets of ids: stored once each, or held for a moment.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::grammar::{Id, IdSet, IdVec, Interner};

/// Sorted sets of `T`, each with an id `I`. The default id is the empty set.
#[derive(Debug)]
pub struct Sets<I, T> {
    sets: Interner<I, Vec<T>>,
    unions: FxHashMap<(I, I), I>,
    buffer: Vec<T>,
}

impl<I: Id + Ord + Hash + Default, T: Copy + Ord + Hash> Sets<I, T> {
    pub fn new() -> Self {
        let mut sets = Interner::<I, Vec<T>>::default();
        sets.intern(&[]);
        Self { sets, unions: FxHashMap::default(), buffer: Vec::new() }
    }

    #[inline]
    pub fn get(&self, id: I) -> &[T] {
        self.sets.get(id)
    }

    pub fn contains(&self, id: I, member: T) -> bool {
        self.get(id).binary_search(&member).is_ok()
    }

    /// The id of the set of `members`, which may come in any order and repeat.
    pub fn intern(&mut self, members: impl IntoIterator<Item = T>) -> I {
        self.buffer.clear();
        self.buffer.extend(members);
        self.intern_buffer()
    }

    fn intern_buffer(&mut self) -> I {
        // The members come as a few sorted runs, which the stable sort merges.
        self.buffer.sort();
        self.buffer.dedup();
        self.sets.intern(&self.buffer)
    }

    /// Adds to `work` the members that it had to look at.
    #[inline]
    pub fn union(&mut self, a: I, b: I, work: &mut usize) -> I {
        let (low, high) = (a.min(b), a.max(b));
        if low == high || low == I::default() {
            return high;
        }
        match self.unions.get(&(low, high)) {
            Some(&known) => known,
            None => self.unite(low, high, work),
        }
    }

    /// The union of all of `sets`, which it uses up.
    pub fn union_all(&mut self, sets: &mut Vec<I>, work: &mut usize) -> I {
        *work += sets.len();
        sets.sort_unstable();
        sets.dedup();
        // In pairs, so that many small sets are not each merged into one large one.
        while sets.len() > 1 {
            for at in 0..sets.len().div_ceil(2) {
                let other = sets.get(2 * at + 1).copied().unwrap_or_default();
                sets[at] = self.union(sets[2 * at], other, work);
            }
            sets.truncate(sets.len().div_ceil(2));
        }
        sets.pop().unwrap_or_default()
    }

    #[cold]
    fn unite(&mut self, low: I, high: I, work: &mut usize) -> I {
        self.buffer.clear();
        self.buffer.extend_from_slice(self.sets.get(low));
        self.buffer.extend_from_slice(self.sets.get(high));
        *work += self.buffer.len();
        let union = self.intern_buffer();
        self.unions.insert((low, high), union);
        union
    }

    pub fn bytes(&self) -> usize {
        self.sets.size() * size_of::<T>() + (self.sets.len() + self.unions.len()) * 20
    }
}

/// A set that is emptied in constant time.
#[derive(Debug)]
pub struct Marks<I> {
    rounds: IdVec<I, u32>,
    round: u32,
}

impl<I: Id> Marks<I> {
    pub fn new(count: usize) -> Self {
        Self { rounds: IdVec::filled(0, count), round: 1 }
    }

    /// Each round adds to a table of bounded size, so rounds never run out.
    pub fn clear(&mut self) {
        self.round += 1;
    }

    /// Returns whether `id` is new to the set.
    #[inline]
    pub fn insert(&mut self, id: I) -> bool {
        std::mem::replace(&mut self.rounds[id], self.round) != self.round
    }

    #[inline]
    pub fn contains(&self, id: I) -> bool {
        self.rounds[id] == self.round
    }
}

/// A fixed set, as bits unless those would be far larger than a list.
#[derive(Debug)]
pub enum Compact<I> {
    Few(Vec<I>),
    Many(IdSet<I>),
}

impl<I: Id + Ord> Compact<I> {
    /// The set of `members`, which are below `count`, and its size in bytes.
    pub fn of(members: &[I], count: usize) -> (Self, usize) {
        if count > 8192 + members.len() * 64 {
            let mut few = members.to_vec();
            few.sort_unstable();
            return (Self::Few(few), size_of_val(members));
        }
        let mut many = IdSet::empty(count);
        members.iter().for_each(|&id| _ = many.insert(id));
        (Self::Many(many), count / 8)
    }

    #[inline]
    pub fn contains(&self, id: I) -> bool {
        match self {
            Self::Few(few) => few.binary_search(&id).is_ok(),
            Self::Many(many) => many.contains(id),
        }
    }

    /// Gives `visit` the value of each of the sorted `pairs` whose id is in the set. Returns
    /// roughly how many it looked at.
    #[inline]
    pub fn select<T: Copy>(&self, pairs: &[(I, T)], mut visit: impl FnMut(T)) -> usize {
        match self {
            Self::Few(few) if few.len() * 8 < pairs.len() => {
                for &id in few {
                    let from = &pairs[pairs.partition_point(|pair| pair.0 < id)..];
                    from.iter().take_while(|pair| pair.0 == id).for_each(|pair| visit(pair.1));
                }
                few.len() * 8
            }
            _ => {
                pairs.iter().filter(|pair| self.contains(pair.0)).for_each(|pair| visit(pair.1));
                pairs.len()
            }
        }
    }
}
