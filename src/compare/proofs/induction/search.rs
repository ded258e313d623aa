//! Looks for a proof, depth first, in rounds that let ever larger goals grow.
//!
//! A goal is *assumed* from when its proof is begun. If it then fails, everything assumed since is
//! forgotten, since that may have leant on it. A failure lasts for the round.

use super::goals::{GoalId, Goals};
use super::inferences::{Finder, Inference, Premise};
use super::samples::Samples;
use super::shapes::Joint;
use crate::analysis::Components;
use crate::compare::Operand;
use crate::grammar::{IdSet, IdVec};
use crate::limits::{Halt, Meter};

/// Goals that one search may name.
const MAX_GOALS: usize = 150_000;
/// The size of the largest goal that may grow.
const MAX_SIZE: usize = 40;
/// The nearest goals on the way to a goal that it may use as lemmas.
const HYPOTHESES: usize = 12;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    #[default]
    Untested,
    Plausible,
    HasShrinking,
    HasAll,
    /// It needs no premises.
    True,
    /// Or too long to test.
    False,
}

#[derive(Debug, Default)]
struct Entry {
    stage: Stage,
    inferences: Vec<Inference>,
    /// The inference that it is assumed by.
    chosen: Option<u32>,
    /// The last round in which it failed.
    failed_in: usize,
    /// The last walk that passed it.
    walked_in: u64,
}

/// A goal whose proof is under way.
#[derive(Debug)]
struct Frame {
    goal: GoalId,
    /// How many goals were assumed before it.
    mark: usize,
}

#[derive(Debug)]
pub struct ProofSearch {
    samples: Samples,
    goals: Goals,
    entries: IdVec<GoalId, Entry>,
    root: GoalId,
    /// The round, which is the size of the largest goal that may grow.
    round: usize,
    frames: Vec<Frame>,
    assumed: Vec<GoalId>,
    walks: u64,
}

impl ProofSearch {
    /// A search for a proof that the sentences of `operand` are sentences of the other.
    pub fn new(joint: &Joint, operand: Operand, meter: &mut Meter) -> Result<Self, Halt> {
        let mut goals = Goals::default();
        let root =
            goals.intern(&[joint.roots[operand].into()], &[[joint.roots[operand.other()].into()]]);
        Ok(Self {
            samples: Samples::of(&joint.grammar(operand.other()), meter)?,
            goals,
            entries: vec![Entry::default()].into(),
            root,
            round: 1,
            frames: Vec::new(),
            assumed: Vec::new(),
            walks: 0,
        })
    }

    /// Whether a proof was found. When stopped, it carries on at the next call.
    pub fn run(&mut self, meter: &mut Meter) -> Result<bool, Halt> {
        self.test(self.root, meter)?;
        loop {
            meter.spend(5)?;
            let Some(&Frame { goal, mark }) = self.frames.last() else {
                if self.is_settled(self.root) {
                    return self.is_proof(meter);
                } else if self.round == MAX_SIZE || self.entries[self.root].stage == Stage::False {
                    return Ok(false);
                }
                self.round += 1;
                self.frames.push(Frame { goal: self.root, mark: 0 });
                continue;
            };
            if self.goals.len() > MAX_GOALS {
                return Ok(false);
            }
            let is_alive = self.entries[goal].chosen.is_some()
                && self.premises(goal).iter().all(|it| !self.has_failed(it.goal));
            if !is_alive {
                let chosen = self.choose(goal, meter)?;
                if chosen.is_none() {
                    self.assumed.drain(mark..).for_each(|id| self.entries[id].chosen = None);
                    self.entries[goal].failed_in = self.round;
                    self.frames.pop();
                    continue;
                }
                if std::mem::replace(&mut self.entries[goal].chosen, chosen).is_none() {
                    self.assumed.push(goal);
                }
            }
            match self.premises(goal).iter().find(|it| !self.is_settled(it.goal)) {
                Some(next) => self.frames.push(Frame { goal: next.goal, mark: self.assumed.len() }),
                None => _ = self.frames.pop(),
            }
        }
    }

    fn premises(&self, goal: GoalId) -> &[Premise] {
        let entry = &self.entries[goal];
        entry.chosen.map_or(&[], |at| &entry.inferences[at as usize].premises)
    }

    fn is_settled(&self, goal: GoalId) -> bool {
        self.entries[goal].stage == Stage::True || self.entries[goal].chosen.is_some()
    }

    fn has_failed(&self, goal: GoalId) -> bool {
        self.entries[goal].stage == Stage::False || self.entries[goal].failed_in == self.round
    }

    fn test(&mut self, goal: GoalId, meter: &mut Meter) -> Result<(), Halt> {
        if self.entries[goal].stage != Stage::Untested {
            return Ok(());
        } else if self.goals.is_trivial(goal) {
            self.entries[goal].stage = Stage::True;
            return Ok(());
        }
        let (left, rights) = (self.goals.left(goal), self.goals.rights(goal));
        let passed = self.samples.of_form(
            left,
            |tables, sample| rights.clone().any(|it| tables.derives(it, sample, &(0..left.len()))),
            meter,
        )?;
        self.entries[goal].stage = match passed {
            None => Stage::False,
            Some(_) if left.iter().all(|symbol| symbol.is_terminal()) => Stage::True,
            Some(_) => Stage::Plausible,
        };
        Ok(())
    }

    /// Finds the inferences for `goal` that this round allows, if that is not yet done.
    fn expand(&mut self, id: GoalId, meter: &mut Meter) -> Result<(), Halt> {
        let may_grow = self.goals.size(id) <= self.round;
        let mut stage = self.entries[id].stage;
        if stage >= if may_grow { Stage::HasAll } else { Stage::HasShrinking } {
            return Ok(());
        }
        let goal = self.goals.get(id);
        let samples = self.samples.of_form(&goal.left, |_, _| true, meter)?.unwrap_or_default();
        let (tables, goals) = (&self.samples, &mut self.goals);
        let mut finder =
            Finder { goal: &goal, samples: &samples, tables, goals, found: Vec::new(), round: 0 };
        if stage == Stage::Plausible {
            stage = if finder.shrinking(meter)? { Stage::HasAll } else { Stage::HasShrinking };
        }
        if stage == Stage::HasShrinking && may_grow {
            finder.round = finder.goals.size(id);
            let earlier = self.frames.iter().rev().skip(1).take(HYPOTHESES);
            finder.growing(&Vec::from_iter(earlier.map(|frame| frame.goal)), meter)?;
            stage = Stage::HasAll;
        }
        self.entries[id].inferences.append(&mut finder.found);
        self.entries[id].stage = stage;
        while self.entries.len() < self.goals.len() {
            self.entries.push(Entry::default());
        }
        Ok(())
    }

    /// The inference for `goal` that leaves least to prove, of those that might work.
    fn choose(&mut self, goal: GoalId, meter: &mut Meter) -> Result<Option<u32>, Halt> {
        self.expand(goal, meter)?;
        let mut ranked = Vec::new();
        for (inference, at) in self.entries[goal].inferences.iter().zip(0u32..) {
            meter.spend(2 * inference.premises.len())?;
            if inference.round > self.round {
                continue;
            }
            let open = inference.premises.iter().map(|it| it.goal);
            let open = open.filter(|&id| !self.is_settled(id) && !self.goals.is_trivial(id));
            ranked.push((open.map(|id| self.goals.size(id).pow(2)).sum::<usize>(), at));
        }
        ranked.sort_unstable();
        'inferences: for (_, at) in ranked {
            let Inference { premises, is_exact, .. } =
                self.entries[goal].inferences[at as usize].clone();
            meter.spend(3 + premises.len())?;
            let is_doomed = premises.iter().any(|it| self.has_failed(it.goal));
            for premise in &premises {
                if !is_doomed {
                    self.test(premise.goal, meter)?;
                }
                match self.entries[premise.goal].stage {
                    Stage::False if is_exact => {
                        self.entries[goal].stage = Stage::False;
                        return Ok(None);
                    }
                    Stage::False => continue 'inferences,
                    _ => {}
                }
            }
            if !is_doomed && !self.leads_back(&premises, goal, meter)? {
                return Ok(Some(at));
            }
        }
        Ok(None)
    }

    /// Whether `premises` lean on `goal` with no shorter sentence on the way.
    fn leads_back(
        &mut self,
        premises: &[Premise],
        goal: GoalId,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        self.walks += 1;
        let mut pending = premises.to_vec();
        while let Some(Premise { goal: id, is_shorter }) = pending.pop() {
            meter.spend(1)?;
            if is_shorter || self.entries[id].walked_in == self.walks {
                continue;
            } else if id == goal {
                return Ok(true);
            }
            self.entries[id].walked_in = self.walks;
            pending.extend(self.premises(id));
        }
        Ok(false)
    }

    /// Checks what the root leans on, trusting nothing about how it was found.
    fn is_proof(&self, meter: &mut Meter) -> Result<bool, Halt> {
        let (mut seen, mut pending) = (IdSet::empty(self.entries.len()), vec![self.root]);
        let mut level = Vec::new();
        while let Some(goal) = pending.pop() {
            if !self.is_settled(goal) {
                return Ok(false);
            } else if seen.insert(goal) {
                let premises = self.premises(goal).iter();
                pending.extend(premises.clone().map(|it| it.goal));
                level.extend(premises.filter(|it| !it.is_shorter).map(|it| (goal, it.goal)));
            }
        }
        let cycles = Components::of(self.entries.len(), &level, meter)?;
        Ok(level.iter().all(|&(goal, premise)| !cycles.together(goal, premise)))
    }
}
