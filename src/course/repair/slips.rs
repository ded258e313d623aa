//! The rules that undo one slip.
//!
//! A *slip* is a rule missing or in excess, or a rule with a symbol dropped, added or replaced, two
//! symbols swapped, something in place of ε, or the wrong left side.

use super::LooseRule;
use super::recogniser::{Frontier, Gaps};
use crate::grammar::{Grammar, NonterminalId, Symbol};
use crate::limits::{Halt, Meter};

/// What a repair may write.
#[derive(Debug)]
pub struct Inventory {
    pub nonterminals: Vec<NonterminalId>,
    /// Those, and the terminals of the key.
    symbols: Vec<Symbol>,
}

impl Inventory {
    pub fn new(answer: &Grammar, terminals: Vec<Symbol>) -> Self {
        let nonterminals: Vec<_> = answer.mentioned().iter().collect();
        let symbols =
            terminals.into_iter().chain(nonterminals.iter().map(|&id| id.into())).collect();
        Self { nonterminals, symbols }
    }

    /// What a rule may have been meant to be, if its left side is right.
    pub fn with_other_body(&self, (lhs, rhs): &LooseRule) -> Vec<LooseRule> {
        let mut bodies = Vec::new();
        let spliced = |from, to, new: &[Symbol]| [&rhs[..from], new, &rhs[to..]].concat();
        bodies.extend((0..rhs.len()).map(|at| spliced(at, at + 1, &[])));
        for at in 0..=rhs.len() {
            // After its like, a symbol would give what it gave before its like.
            let unlike = self.symbols.iter().filter(|&it| rhs[..at].last() != Some(it));
            bodies.extend(unlike.map(|&symbol| spliced(at, at, &[symbol])));
        }
        for at in 0..rhs.len() {
            bodies.extend(self.symbols.iter().map(|&symbol| spliced(at, at + 1, &[symbol])));
        }
        for distance in 1..rhs.len() {
            for at in distance..rhs.len() {
                let mut swapped = rhs.clone();
                swapped.swap(at - distance, at);
                bodies.push(swapped);
            }
        }
        bodies.extend((rhs.len() > 1).then(Vec::new));
        bodies.into_iter().filter(|body| body != rhs).map(|body| (*lhs, body)).collect()
    }

    pub fn with_other_lhs(&self, (lhs, rhs): &LooseRule) -> Vec<LooseRule> {
        self.nonterminals.iter().filter(|&id| id != lhs).map(|&id| (id, rhs.clone())).collect()
    }

    /// Gives `visit` each right side of `length` symbols that `gaps` admit, until it returns true.
    pub fn any_body(
        &self,
        length: usize,
        gaps: &Gaps,
        meter: &mut Meter,
        visit: &mut impl FnMut(&[Symbol], &mut Meter) -> Result<bool, Halt>,
    ) -> Result<bool, Halt> {
        let mut body = Vec::new();
        // How far each beginning of the body reaches, and the symbols still to try after it.
        let mut path: Vec<(Frontier, _)> = vec![(gaps.anywhere(), self.symbols.iter())];
        while let Some((frontier, untried)) = path.last_mut() {
            meter.spend(2)?;
            if body.len() == length && visit(&body, meter)? {
                return Ok(true);
            }
            let Some(&symbol) = untried.next().filter(|_| body.len() < length) else {
                path.pop();
                body.pop();
                continue;
            };
            if let Some(further) = gaps.after(*frontier, symbol) {
                body.push(symbol);
                path.push((further, self.symbols.iter()));
            }
        }
        Ok(false)
    }
}
