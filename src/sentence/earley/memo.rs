//! Remembers the results of a function of two ids.
//!
//! The tester spends most of its time waiting for one look-up before it can begin the next. Here
//! a look-up mostly reads memory once, where a general hash map reads it twice.

use std::marker::PhantomData;

use crate::grammar::Id;

/// No pair of ids is this.
const VACANT: [u32; 2] = [u32::MAX; 2];

#[derive(Debug)]
pub struct Memo<A, B, Value> {
    /// Their number is a power of two, and at least half are vacant.
    slots: Vec<([u32; 2], Value)>,
    filled: usize,
    ids: PhantomData<(A, B)>,
}

impl<A: Id, B: Id, Value: Copy + Default> Memo<A, B, Value> {
    pub fn new() -> Self {
        Self { slots: vec![(VACANT, Value::default()); 16], filled: 0, ids: PhantomData }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.slots[..])
    }

    #[inline(always)]
    pub fn get(&self, a: A, b: B) -> Option<Value> {
        let (key, value) = self.slots[self.slot_of([a.index() as u32, b.index() as u32])];
        (key != VACANT).then_some(value)
    }

    pub fn insert(&mut self, a: A, b: B, value: Value) {
        self.filled += 1;
        if 2 * self.filled > self.slots.len() {
            let wider = vec![(VACANT, Value::default()); 2 * self.slots.len()];
            for (key, value) in std::mem::replace(&mut self.slots, wider) {
                if key != VACANT {
                    self.put(key, value);
                }
            }
        }
        self.put([a.index() as u32, b.index() as u32], value);
    }

    fn put(&mut self, key: [u32; 2], value: Value) {
        let at = self.slot_of(key);
        self.slots[at] = (key, value);
    }

    /// The slot that has `key`, or else the one that it would get.
    #[inline(always)]
    fn slot_of(&self, key @ [a, b]: [u32; 2]) -> usize {
        let hash = (u64::from(b) << 32 | u64::from(a)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut at = (hash >> (64 - self.slots.len().trailing_zeros())) as usize;
        while self.slots[at].0 != key && self.slots[at].0 != VACANT {
            at = (at + 1) & (self.slots.len() - 1);
        }
        at
    }
}
