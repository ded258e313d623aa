//! Two grammars made ready for comparing.

use super::letters::{over_letters, spelled_out};
use crate::grammar::Grammar;
use crate::limits::{Halt, Meter};
use crate::sentence::Tester;
use crate::sentence::generate::Walker;

/// Steps in a first turn, and the further ones for each rule.
pub const LEAST_TURN: u64 = 50_000;
const TURN_PER_RULE: u64 = 40;

pub struct Pair {
    /// As they were given, or spelled out.
    pub given: [Grammar; 2],
    pub is_spelled_out: bool,
    /// Trimmed, and over the same letters.
    pub grammars: [Grammar; 2],
    pub walkers: [Walker; 2],
    pub testers: [Tester; 2],
}

impl Pair {
    pub fn of(given: [&Grammar; 2], meter: &mut Meter) -> Result<Self, Halt> {
        let (mut given, mut is_spelled_out) = (given.map(Grammar::clone), false);
        if given[0].alphabet() != given[1].alphabet() {
            for grammar in &mut given {
                if let Some(spelled) = spelled_out(grammar, meter)? {
                    (*grammar, is_spelled_out) = (spelled, true);
                }
            }
        }
        let grammars = over_letters(given.each_ref(), meter)?;
        let walkers = [Walker::of(&grammars[0], meter)?, Walker::of(&grammars[1], meter)?];
        let testers = grammars.each_ref().map(Tester::new);
        Ok(Self { given, is_spelled_out, grammars, walkers, testers })
    }

    pub fn first_turn(&self) -> u64 {
        let rules: usize = self.grammars.iter().map(Grammar::rule_count).sum();
        LEAST_TURN + TURN_PER_RULE * rules as u64
    }
}
