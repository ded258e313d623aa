//! Holds long work to its budget and to a limit on its steps.

use crate::limits::{Budget, Stopped};
use crate::text::grouped;

const STEPS_BETWEEN_CHECKS: u64 = 50_000;

/// Why there is no answer.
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
    pub fn past(limit: impl std::fmt::Display, of_what: &str) -> Self {
        Self::Limit(format!("this passes the limit of {} {of_what}", grouped(limit)))
    }
}

/// Counts steps, and looks at the budget once in many of them.
#[derive(Debug)]
pub struct Meter<'b> {
    budget: &'b Budget,
    limit: u64,
    /// What the limit is called: "steps of the tester".
    unit: &'static str,
    steps: u64,
    next_check: u64,
}

impl<'b> Meter<'b> {
    pub fn new(budget: &'b Budget, limit: u64, unit: &'static str) -> Self {
        Self { budget, limit, unit, steps: 0, next_check: STEPS_BETWEEN_CHECKS }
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
        if self.steps > self.limit { Err(Halt::past(self.limit, self.unit)) } else { Ok(()) }
    }
}

/// Tells a passed limit, which is an answer of a kind, from being stopped.
pub fn limit_apart<T>(result: Result<T, Halt>) -> Result<Result<T, String>, Stopped> {
    match result {
        Ok(value) => Ok(Ok(value)),
        Err(Halt::Limit(limit)) => Ok(Err(limit)),
        Err(Halt::Stopped) => Err(Stopped),
    }
}
