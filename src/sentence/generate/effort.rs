//! Work counted in steps, so that methods can take turns and yet every run gives the same answer.

use crate::limits::{Budget, Stopped};

const STEPS_BETWEEN_CHECKS: u64 = 20_000;

/// An allowance of steps within a budget. A step is meant to take about ten nanoseconds.
#[derive(Debug)]
pub struct Effort<'b> {
    budget: &'b Budget,
    spent: u64,
    limit: u64,
    next_check: u64,
}

impl<'b> Effort<'b> {
    pub fn unlimited(budget: &'b Budget) -> Self {
        Self { budget, spent: 0, limit: u64::MAX, next_check: 0 }
    }

    pub fn budget(&self) -> &'b Budget {
        self.budget
    }

    /// Fails once the allowance or the budget has ended.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Stopped> {
        self.spent += steps as u64;
        if self.spent < self.next_check { Ok(()) } else { self.check() }
    }

    /// Counts work that is done already, and whose result is worth keeping.
    pub fn charge(&mut self, steps: usize) {
        self.spent += steps as u64;
    }

    /// Lets `work` run past the allowance, though not past the budget.
    pub fn in_one_go<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let limit = std::mem::replace(&mut self.limit, u64::MAX);
        let result = work(self);
        (self.limit, self.next_check) = (limit, self.next_check.min(limit));
        result
    }

    #[cold]
    fn check(&mut self) -> Result<(), Stopped> {
        if self.spent > self.limit {
            return Err(Stopped);
        }
        self.budget.check()?;
        self.next_check = self.limit.min(self.spent + STEPS_BETWEEN_CHECKS);
        Ok(())
    }

    /// Lets `work` spend at most `steps` of this allowance. `None` if that was not enough.
    pub fn turn<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Self) -> Result<T, Stopped>,
    ) -> Result<Option<T>, Stopped> {
        let limit = self.limit;
        (self.limit, self.next_check) = (limit.min(self.spent.saturating_add(steps)), 0);
        let result = work(self);
        self.limit = limit;
        match result {
            Ok(value) => Ok(Some(value)),
            Err(Stopped) => self.check().map(|()| None),
        }
    }
}
