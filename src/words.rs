//! Finding known words in text that has no spaces between them.

use std::cmp::Reverse;
use std::ops::Range;

use crate::limits::{Budget, Stopped};

/// The distinct lengths of some words, so that the words at a place cost one look-up for each.
#[derive(Clone, Debug, Default)]
pub struct Lengths(Vec<Reverse<usize>>);

impl Lengths {
    /// An empty word is never found, as whoever cut it off would get no further.
    pub fn insert(&mut self, bytes: usize) {
        if bytes > 0
            && let Err(at) = self.0.binary_search(&Reverse(bytes))
        {
            self.0.insert(at, Reverse(bytes));
        }
    }

    /// The beginnings of `text` that could be words, the longest first.
    pub fn beginnings<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str> {
        let too_long = self.0.partition_point(|&Reverse(length)| length > text.len());
        self.0[too_long..].iter().filter_map(|&Reverse(length)| text.get(..length))
    }

    /// Cuts `text` into words and unknown parts, leaving as little as it can unknown, and
    /// otherwise taking the longest word first. It cuts only at offsets that `can_cut` accepts.
    pub fn best_cover(
        &self,
        text: &str,
        is_word: impl Fn(&str) -> bool,
        can_cut: impl Fn(usize) -> bool,
        budget: &Budget,
    ) -> Result<Vec<Range<usize>>, Stopped> {
        // For each offset, the unknown bytes from there on, and where the first part ends.
        let mut best = vec![(0u32, 0u32); text.len() + 1];
        let mut next_cut = text.len();
        for at in (0..text.len()).rev().filter(|&at| text.is_char_boundary(at) && can_cut(at)) {
            if at.is_multiple_of(1024) {
                budget.check()?;
            }
            let words =
                self.beginnings(&text[at..]).filter(|it| can_cut(at + it.len()) && is_word(it));
            let known = words.map(|word| (best[at + word.len()].0, (at + word.len()) as u32));
            let unknown = (best[next_cut].0 + (next_cut - at) as u32, next_cut as u32);
            best[at] =
                known.chain([unknown]).min_by_key(|&(unknown, _)| unknown).unwrap_or(unknown);
            next_cut = at;
        }
        let end_of = |at: usize| best[at].1 as usize;
        let is_unknown = |at: usize| at < text.len() && !is_word(&text[at..end_of(at)]);
        let (mut parts, mut at) = (Vec::new(), 0);
        while at < text.len() {
            let mut end = end_of(at);
            if is_unknown(at) {
                while is_unknown(end) {
                    end = end_of(end);
                }
            }
            parts.push(at..end);
            at = end;
        }
        Ok(parts)
    }
}

impl FromIterator<usize> for Lengths {
    fn from_iter<T: IntoIterator<Item = usize>>(lengths: T) -> Self {
        let mut all = Self::default();
        lengths.into_iter().for_each(|length| all.insert(length));
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn beginnings_come_longest_first_and_are_never_empty() {
        let lengths = Lengths::from_iter([1, 0, 3, 9, 2]);
        assert_eq!(Vec::from_iter(lengths.beginnings("aéb")), ["aé", "a"]);
    }
}
