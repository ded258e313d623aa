//! Typed indices, and the collections they index.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use fixedbitset::FixedBitSet;

/// A dense index, from 0.
pub trait Id: Copy + Eq {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// A place in a list that has no id type of its own.
impl Id for usize {
    fn new(index: usize) -> Self {
        index
    }

    fn index(self) -> usize {
        self
    }
}

/// Declares a `u32` index type.
macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $crate::grammar::Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id_type;

id_type!(
    /// Stays the same in every grammar that passes make from this one.
    NonterminalId
);
id_type!(
    /// Stays the same in every grammar that passes make from this one.
    TerminalId
);
id_type!(
    /// A right side. Equal right sides have one id, here and in what passes make from here.
    BodyId
);
id_type!(
    /// A rule's place in one grammar.
    RuleId
);

/// The ids `0..count`.
pub fn ids<I: Id>(count: usize) -> impl ExactSizeIterator<Item = I> + DoubleEndedIterator + Clone {
    (0..count).map(I::new)
}

/// One value for each id.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IdVec<I, T> {
    values: Vec<T>,
    id: PhantomData<I>,
}

impl<I: Id, T> IdVec<I, T> {
    pub fn filled(value: T, count: usize) -> Self
    where
        T: Clone,
    {
        vec![value; count].into()
    }

    pub fn push(&mut self, value: T) -> I {
        self.values.push(value);
        I::new(self.values.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn get(&self, id: I) -> Option<&T> {
        self.values.get(id.index())
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (I, &T)> + DoubleEndedIterator {
        ids(self.len()).zip(&self.values)
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(values: Vec<T>) -> Self {
        Self { values, id: PhantomData }
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        Vec::from_iter(values).into()
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.values[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.values[id.index()]
    }
}

/// A set of ids below a fixed count.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IdSet<I> {
    bits: FixedBitSet,
    id: PhantomData<I>,
}

impl<I: Id> IdSet<I> {
    pub fn empty(count: usize) -> Self {
        Self { bits: FixedBitSet::with_capacity(count), id: PhantomData }
    }

    /// Returns whether `id` is new to the set.
    #[inline]
    pub fn insert(&mut self, id: I) -> bool {
        !self.bits.put(id.index())
    }

    #[inline]
    pub fn contains(&self, id: I) -> bool {
        self.bits.contains(id.index())
    }

    pub fn len(&self) -> usize {
        self.bits.count_ones(..)
    }

    pub fn iter(&self) -> impl Iterator<Item = I> {
        self.bits.ones().map(I::new)
    }
}

/// A list of values for each id, in one allocation.
#[derive(Clone, Debug)]
pub struct Groups<I, T> {
    starts: Vec<u32>,
    values: Vec<T>,
    id: PhantomData<I>,
}

impl<I: Id, T: Copy + Default> Groups<I, T> {
    /// Sorts `pairs` into `count` groups, keeping their order within each.
    pub fn of(count: usize, pairs: impl Iterator<Item = (I, T)> + Clone) -> Self {
        // Shifted by one, each start serves as its group's cursor and ends as the next start.
        let mut starts = vec![0u32; count + 2];
        pairs.clone().for_each(|(id, _)| starts[id.index() + 2] += 1);
        for at in 2..starts.len() {
            starts[at] += starts[at - 1];
        }
        let mut values = vec![T::default(); starts[count + 1] as usize];
        pairs.for_each(|(id, value)| {
            let cursor = &mut starts[id.index() + 1];
            values[*cursor as usize] = value;
            *cursor += 1;
        });
        Self { starts, values, id: PhantomData }
    }
}

impl<I: Id, T> Index<I> for Groups<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: I) -> &[T] {
        &self.values[self.starts[id.index()] as usize..self.starts[id.index() + 1] as usize]
    }
}
