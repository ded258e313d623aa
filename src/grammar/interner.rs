//! Stores each distinct name or right side once, end to end, so that a copy is a few `memcpy`s.

use std::hash::{BuildHasher, Hash};
use std::ops::{Deref, Index, Range};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::Id;

/// A growable buffer of slices: `String` or `Vec`.
pub trait Buffer:
    Default + Deref<Target: Hash + Eq + Index<Range<usize>, Output = Self::Target>>
{
    /// Appends `slice` and returns the new length.
    fn append_slice(&mut self, slice: &Self::Target) -> usize;
}

impl Buffer for String {
    fn append_slice(&mut self, slice: &str) -> usize {
        self.push_str(slice);
        self.len()
    }
}

impl<T: Copy + Hash + Eq> Buffer for Vec<T> {
    fn append_slice(&mut self, slice: &[T]) -> usize {
        self.extend_from_slice(slice);
        self.len()
    }
}

#[derive(Clone, Debug)]
pub struct Interner<I, B> {
    buffer: B,
    bounds: Vec<u32>,
    /// Half of each hash is kept, so that growing the table never reads the buffer.
    table: HashTable<(I, u32)>,
}

impl<I, B: Default> Default for Interner<I, B> {
    fn default() -> Self {
        Self { buffer: B::default(), bounds: vec![0], table: HashTable::new() }
    }
}

fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<I: Id, B: Buffer> Interner<I, B> {
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The length of everything stored.
    pub fn size(&self) -> usize {
        self.bounds[self.len()] as usize
    }

    #[inline]
    pub fn get(&self, id: I) -> &B::Target {
        &self.buffer[self.bounds[id.index()] as usize..self.bounds[id.index() + 1] as usize]
    }

    pub fn find(&self, slice: &B::Target) -> Option<I> {
        self.find_hashed(slice, FxBuildHasher.hash_one(slice) as u32)
    }

    #[inline]
    fn find_hashed(&self, slice: &B::Target, hash: u32) -> Option<I> {
        let same = |&(id, other): &(I, u32)| other == hash && self.get(id) == slice;
        self.table.find(widened(hash), same).map(|&(id, _)| id)
    }

    pub fn intern(&mut self, slice: &B::Target) -> I {
        let hash = FxBuildHasher.hash_one(slice) as u32;
        self.find_hashed(slice, hash).unwrap_or_else(|| {
            let id = I::new(self.len());
            self.bounds.push(self.buffer.append_slice(slice) as u32);
            self.table.insert_unique(widened(hash), (id, hash), |&(_, hash)| widened(hash));
            id
        })
    }
}
