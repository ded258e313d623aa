//! Proves that each language includes the other, by induction on the length of a sentence.
//!
//! A *goal* `α ⊆ {β…}` says that each sentence of the form `α` is a sentence of some `β`. An
//! *inference* reduces a goal to premises, which are goals too: by cases on the rules of a
//! nonterminal, by a derivative, by splitting both sides, or by a lemma about a part. A proof may
//! use a goal within its own proof. The idea of derivatives of the Greibach form, with tests to
//! choose among splits, is from Madhavan, Mayer, Gulwani and Kuncak, "Automating Grammar
//! Comparison" (OOPSLA 2015).
//!
//! # Why it is sound
//!
//! Every inference in [`inferences`] has this property: a sentence that breaks its goal yields one
//! that breaks some premise and is no longer, and that is strictly shorter if the premise is marked
//! so. A proof is a set of goals, each with an inference whose premises are in the set, in which
//! every cycle passes through a marked premise. If any goal of a proof were false, following the
//! broken premises would go on for ever, and so pass marked ones for ever, with ever shorter
//! sentences. That is impossible. [`search`] checks both conditions afresh on the finished proof.
//!
//! Sample sentences only choose which inferences to try. The one exception is a goal whose left is
//! all terminals, where the sample is the only sentence and the test is exact.
//!
//! Each direction may be proved in any of the [`shapes`], which all keep the sentences other than ε
//! or all reverse them. ε is checked apart.

mod goals;
mod inferences;
mod samples;
mod search;
mod shapes;

use search::ProofSearch;
use shapes::{Joint, Shape};

use crate::analysis::Nullable;
use crate::compare::Operand;
use crate::grammar::Grammar;
use crate::limits::{Halt, Meter};

/// Steps that one search takes before the next has its turn.
const TURN_STEPS: u64 = 100_000;

#[derive(Debug)]
pub struct Induction {
    grammars: [Grammar; 2],
    untried: Vec<Shape>,
    joints: Vec<Joint>,
    /// Searches for a proof that a grammar's sentences are the other's, and the steps of their turns.
    searches: std::collections::VecDeque<(Operand, ProofSearch, u64)>,
    has_empty: [bool; 2],
    /// Whether that is still to be proved.
    is_open: [bool; 2],
}

impl Induction {
    pub fn new(grammars: &[Grammar; 2]) -> Self {
        let has_empty = grammars.each_ref().map(|it| Nullable::of(it).contains(it.start()));
        Self {
            grammars: grammars.clone(),
            untried: Shape::ALL.into_iter().rev().collect(),
            joints: Vec::new(),
            searches: <_>::default(),
            has_empty,
            is_open: [true; 2],
        }
    }

    pub fn is_open(&self, operand: Operand) -> bool {
        self.is_open[operand]
    }

    /// Asks for no proof that the sentences of `operand` are the other's.
    pub fn settle(&mut self, operand: Operand) {
        self.is_open[operand] = false;
        self.searches.retain(|(other, ..)| *other != operand);
    }

    /// True when proved, and false when nothing is left to try. When stopped, it carries on at the
    /// next call.
    pub fn run(&mut self, meter: &mut Meter) -> Result<bool, Halt> {
        let open = Vec::from_iter(Operand::BOTH.into_iter().filter(|&it| self.is_open[it]));
        if open.iter().any(|&it| self.has_empty[it] && !self.has_empty[it.other()]) {
            return Ok(false);
        }
        while let Some(&shape) = self.untried.last() {
            let joint = Joint::of(&self.grammars, shape, meter)?;
            if let Some(joint) = joint.filter(|joint| !self.joints.contains(joint)) {
                let search = |&it| Ok((it, ProofSearch::new(&joint, it, meter)?, TURN_STEPS));
                self.searches.extend(open.iter().map(search).collect::<Result<Vec<_>, Halt>>()?);
                self.joints.push(joint);
            }
            self.untried.pop();
        }
        while let Some((operand, search, steps)) = self.searches.front_mut() {
            let operand = *operand;
            match meter.turn(*steps, |meter| search.run(meter))? {
                Some(true) => self.settle(operand),
                Some(false) => _ = self.searches.pop_front(),
                None => {
                    // Growing turns let a search past a step that is larger than one turn.
                    *steps += *steps / 8;
                    self.searches.rotate_left(1);
                }
            }
        }
        Ok(self.is_open == [false; 2])
    }
}
