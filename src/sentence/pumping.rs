//! The pumping lemma's split of a sentence, read from its tree.

use std::ops::Range;

use super::{NodeId, Sentence, Tester, Tree};
use crate::grammar::{Grammar, IdVec, NonterminalId, ids};
use crate::limits::{Budget, Halt};

/// One terminal of a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    /// Its name, or for a character set the character.
    pub word: String,
    pub text: String,
}

/// A sentence `u v w x y`, where `A =>* v A x`, `A =>* w` and `v x` is not empty.
#[derive(Clone, Debug)]
pub struct Pumping {
    /// The `A`.
    pub repeated: NonterminalId,
    pieces: Vec<Piece>,
    /// The pieces of `v w x`, and of `w`.
    outer: Range<usize>,
    inner: Range<usize>,
}

impl Pumping {
    /// The split of `tree` with the shortest `v w x`, if some nonterminal repeats on a path
    /// with terminals between.
    pub fn of(grammar: &Grammar, tree: &Tree) -> Option<Self> {
        let mut widths: IdVec<NodeId, usize> = IdVec::filled(0, tree.len());
        for node in ids(tree.len()).rev() {
            let below: usize = tree.children(node).map(|child| widths[child]).sum();
            widths[node] = below + usize::from(tree.rule(node).is_none());
        }
        // For each nonterminal, the pieces under each of its nodes on the path from the root.
        let mut above = IdVec::filled(Vec::<Range<usize>>::new(), grammar.nonterminal_count());
        let (mut best, mut pieces) = (None::<Self>, Vec::new());
        let mut pending = vec![(tree.root(), true)];
        while let Some((node, entering)) = pending.pop() {
            let Some(repeated) = tree.symbol(node).nonterminal() else {
                let word = tree.word(grammar, node).to_owned();
                pieces.push(Piece { word, text: tree.text(node).unwrap_or_default().to_owned() });
                continue;
            };
            if !entering {
                above[repeated].pop();
                continue;
            }
            let inner = pieces.len()..pieces.len() + widths[node];
            if let Some(outer) = above[repeated].last().filter(|outer| outer.len() > inner.len())
                && best.as_ref().is_none_or(|best| outer.len() < best.outer.len())
            {
                let (outer, inner) = (outer.clone(), inner.clone());
                best = Some(Self { repeated, pieces: Vec::new(), outer, inner });
            }
            above[repeated].push(inner);
            pending.push((node, false));
            pending.extend(tree.children(node).rev().map(|child| (child, true)));
        }
        best.map(|best| Self { pieces, ..best })
    }

    /// `u`, `v`, `w`, `x` and `y`.
    pub fn parts(&self) -> [&[Piece]; 5] {
        let Self { pieces, outer, inner, .. } = self;
        let cuts = [0, outer.start, inner.start, inner.end, outer.end, pieces.len()];
        std::array::from_fn(|at| &pieces[cuts[at]..cuts[at + 1]])
    }

    /// The sentence with `v` and `x` each there `times` times.
    pub fn pumped(&self, times: usize) -> impl Iterator<Item = &Piece> {
        let repeats = self.parts().into_iter().zip([1, times, 1, times, 1]);
        repeats.flat_map(|(part, times)| std::iter::repeat_n(part, times).flatten())
    }

    /// Whether `tester` accepts the terminals of [`pumped`](Self::pumped).
    pub fn confirm(&self, times: usize, tester: &Tester, budget: &Budget) -> Result<bool, Halt> {
        let words: Vec<_> = self.pumped(times).map(|piece| piece.word.clone()).collect();
        Ok(tester.test(&Sentence::of_words(&words), budget)?.is_accepted())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::LanguageSize;
    use crate::testing::{language, random_grammar};

    #[test]
    fn pumped_sentences_stay_in_the_language() {
        let (budget, mut splits) = (Budget::unlimited(), 0);
        for seed in 0..300 {
            let grammar = random_grammar(seed);
            let (tester, sentences) = (Tester::new(&grammar), language(&grammar, 5));
            for words in sentences.iter().take(10) {
                let parse = tester.parse(&Sentence::of_words(words), &budget).unwrap().unwrap();
                let Some(pumping) = Pumping::of(&grammar, &parse.tree) else { continue };
                splits += 1;
                assert_eq!(LanguageSize::of(&grammar).name(), "infinite");
                let pumped =
                    |times| pumping.pumped(times).map(|it| it.word.clone()).collect::<Vec<_>>();
                assert!(pumped(1) == *words && pumped(0).len() < words.len());
                for times in 0..4 {
                    assert!(pumped(times).len() > 5 || sentences.contains(&pumped(times)));
                    assert_eq!(pumping.confirm(times, &tester, &budget), Ok(true), "seed {seed}");
                }
            }
        }
        assert!(splits > 300);
    }
}
