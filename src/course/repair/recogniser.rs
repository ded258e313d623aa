//! Tests short sentences with no tables, so that rules which are tried only once cost little.

use super::LooseRule;
use crate::grammar::{Grammar, Id, IdVec, NonterminalId, Symbol, SymbolKind, TerminalId};
use crate::limits::{Halt, Meter};

/// A set of places in a sentence, as bits. Place 0 is before the first word.
pub type Places = u64;

/// Words in a sentence of the bank.
pub const MAX_WORDS: usize = Places::BITS as usize - 1;
/// Missing sentences, and extra ones, that are enough to guide a search.
pub const GUIDES: usize = 5;

#[derive(Clone, Debug)]
pub struct Sample {
    pub length: usize,
    /// The places before the words that each terminal matches.
    pub matches: IdVec<TerminalId, Places>,
    pub is_in_key: bool,
}

/// What each nonterminal derives within one sample.
#[derive(Debug, Default)]
struct Derived {
    /// For each nonterminal and each place, where its phrases from that place end.
    ends: Vec<Places>,
}

impl Derived {
    /// Where `symbol` can end in `sample`, when it begins at any of `starts`.
    #[inline]
    fn after(&self, sample: &Sample, mut starts: Places, symbol: Symbol) -> Places {
        let row = match symbol.kind() {
            SymbolKind::Terminal(id) => return (starts & sample.matches[id]) << 1,
            SymbolKind::Nonterminal(id) => id.index() * (sample.length + 1),
        };
        let mut ends = 0;
        while starts != 0 {
            ends |= self.ends[row + starts.trailing_zeros() as usize];
            starts &= starts - 1;
        }
        ends
    }
}

/// Tests samples against rules over the answer's symbols.
#[derive(Debug)]
pub struct Recogniser {
    start: NonterminalId,
    nonterminal_count: usize,
    /// Of the last sample.
    derived: Derived,
}

impl Recogniser {
    pub fn new(answer: &Grammar) -> Self {
        let (start, nonterminal_count) = (answer.start(), answer.nonterminal_count());
        Self { start, nonterminal_count, derived: Derived::default() }
    }

    pub fn accepts(
        &mut self,
        rules: &[LooseRule],
        sample: &Sample,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let (derived, width) = (&mut self.derived, sample.length + 1);
        derived.ends.clear();
        derived.ends.resize(self.nonterminal_count * width, 0);
        let mut rounds = 0;
        // A phrase is made of phrases from its own place and from later ones.
        for place in (0..width).rev() {
            let mut has_grown = true;
            while std::mem::take(&mut has_grown) {
                rounds += 1;
                for (lhs, rhs) in rules.iter().rev() {
                    let mut ends = 1 << place;
                    for &symbol in rhs {
                        ends = derived.after(sample, ends, symbol);
                        if ends == 0 {
                            break;
                        }
                    }
                    let known = &mut derived.ends[lhs.index() * width + place];
                    has_grown |= ends & !*known != 0;
                    *known |= ends;
                }
            }
        }
        meter.spend(4 + rounds * rules.len() / 2)?;
        Ok(derived.ends[self.start.index() * width] >> sample.length & 1 == 1)
    }
}

/// Missing sentences, and what the rules at hand derive within them.
///
/// If one more rule brings them all in, each has a tree with a lowest use of that rule. So the old
/// rules derive some part of every one of them from its right side, which few right sides can do.
#[derive(Debug)]
pub struct Gaps<'s>(Vec<(&'s Sample, Derived)>);

/// For each missing sentence, where the beginning of a right side can end.
pub type Frontier = [Places; GUIDES];

impl<'s> Gaps<'s> {
    pub fn of(
        rules: &[LooseRule],
        missing: &'s [Sample],
        recogniser: &mut Recogniser,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let mut gaps = Vec::new();
        for sample in missing {
            recogniser.accepts(rules, sample, meter)?;
            gaps.push((sample, std::mem::take(&mut recogniser.derived)));
        }
        Ok(Self(gaps))
    }

    pub fn anywhere(&self) -> Frontier {
        let mut frontier = Frontier::default();
        for (places, (sample, _)) in frontier.iter_mut().zip(&self.0) {
            *places = Places::MAX >> (MAX_WORDS - sample.length);
        }
        frontier
    }

    /// `None` if some sentence has no such part.
    pub fn after(&self, mut frontier: Frontier, symbol: Symbol) -> Option<Frontier> {
        for (places, (sample, derived)) in frontier.iter_mut().zip(&self.0) {
            *places = Some(derived.after(sample, *places, symbol)).filter(|&ends| ends != 0)?;
        }
        Some(frontier)
    }

    pub fn admit(&self, rhs: &[Symbol]) -> bool {
        rhs.iter()
            .try_fold(self.anywhere(), |frontier, &symbol| self.after(frontier, symbol))
            .is_some()
    }
}
