//! The tester's limits, and the meter that holds work to them.

use crate::limits::{Budget, Stopped};
use crate::text::grouped;

/// Steps in testing one sentence, and again in building its tree. A step takes nanoseconds.
pub const MAX_STEPS: u64 = 1_000_000_000;
/// Bytes in the chart of one sentence and the states that it needs.
pub const MAX_CHART_BYTES: usize = 512 << 20;
/// Nodes in one tree.
pub const MAX_TREE_NODES: usize = 8_000_000;
/// Steps in counting the trees of one sentence.
pub const MAX_COUNTING_STEPS: u64 = 200_000_000;

const STEPS_BETWEEN_CHECKS: u64 = 50_000;

/// Why the tester gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Halt {
    #[error("{}", Stopped)]
    Stopped,
    /// Names the limit that was passed.
    #[error("{0}")]
    Limit(String),
}

impl From<Stopped> for Halt {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

impl Halt {
    pub(super) fn past(limit: impl std::fmt::Display, of_what: &str) -> Self {
        Self::Limit(format!("this passes the tester's limit of {} {of_what}", grouped(limit)))
    }
}

/// Counts steps, and looks at the budget once in many of them.
#[derive(Debug)]
pub struct Meter<'b> {
    budget: &'b Budget,
    limit: u64,
    steps: u64,
    next_check: u64,
}

impl<'b> Meter<'b> {
    pub fn new(budget: &'b Budget, limit: u64) -> Self {
        Self { budget, limit, steps: 0, next_check: STEPS_BETWEEN_CHECKS }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        self.steps += steps as u64;
        if self.steps < self.next_check { Ok(()) } else { self.check() }
    }

    #[cold]
    fn check(&mut self) -> Result<(), Halt> {
        self.next_check = self.steps + STEPS_BETWEEN_CHECKS;
        self.budget.check()?;
        if self.steps > self.limit { Err(Halt::past(self.limit, "steps")) } else { Ok(()) }
    }
}
