//! Sentences of one grammar at random.

use fastrand::Rng;

use crate::grammar::{NonterminalId, Rule, Symbol, TerminalId};
use crate::limits::{Halt, Meter};
use crate::sentence::generate::{Network, Sampler, Shortfall, Walker};

/// Terminals that a uniform sample may have beyond the shortest sentence.
const MAX_UNIFORM_SPARE: usize = 120;

#[derive(Debug)]
pub struct Roamer<'w> {
    walker: &'w Walker,
    rules: Vec<Rule<'w>>,
    sampler: Option<Sampler>,
    drawn: usize,
}

impl<'w> Roamer<'w> {
    pub fn new(walker: &'w Walker) -> Self {
        Self { walker, rules: walker.live_rules().collect(), sampler: None, drawn: 0 }
    }

    /// Through a random rule, or now and then uniform for a length. They grow as more are drawn.
    pub fn draw(
        &mut self,
        rng: &mut Rng,
        meter: &mut Meter,
    ) -> Result<Option<Vec<TerminalId>>, Halt> {
        self.drawn += 1;
        let Some(rule) = rng.choice(&self.rules) else { return Ok(None) };
        if rng.bool() {
            let form = self.walker.random_filling(rule.rhs, rng.u64(..8), rng, meter)?;
            return form
                .map_or(Ok(None), |it| in_random_context(self.walker, rule.lhs, &it, rng, meter));
        }
        let sampler = match &mut self.sampler {
            Some(known) => known,
            none => none.insert(Sampler::new(Network::of(self.walker, meter)?)),
        };
        let least = self.walker.shortest.length(self.walker.grammar.start()).unwrap_or(0) as usize;
        let spare = (8 + self.drawn.isqrt() / 2).min(MAX_UNIFORM_SPARE);
        match sampler.draw(least.saturating_add(rng.usize(..=spare)), rng, meter) {
            Err(Shortfall::Stopped) => Err(Halt::Stopped),
            drawn => Ok(drawn.unwrap_or_default()),
        }
    }
}

pub fn symbols(sentence: &[TerminalId]) -> Vec<Symbol> {
    sentence.iter().map(|&id| id.into()).collect()
}

pub fn in_random_context(
    walker: &Walker,
    id: NonterminalId,
    piece: &[TerminalId],
    rng: &mut Rng,
    meter: &mut Meter,
) -> Result<Option<Vec<TerminalId>>, Halt> {
    let most_steps = 2 << rng.u32(..4);
    let way = walker.random_way_up(id, rng.usize(..=most_steps), rng);
    let form = walker.in_context(id, &symbols(piece), &way, meter)?;
    walker.random_filling(&form, [0, 0, 2, 6][rng.usize(..4)], rng, meter)
}
