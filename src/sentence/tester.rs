//! Tests sentences against one grammar.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::earley::{self, Chart, Items, Trail};
use super::limits::meter;
use super::{Parse, Rejection, Sentence};
use crate::grammar::{Grammar, TerminalId};
use crate::limits::{Budget, Halt, Meter};

/// A chart that has grown past this is dropped, and its states are worked out afresh.
const KEPT_BYTES: usize = 16 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Acceptance {
    Accepted,
    Rejected(Rejection),
}

impl Acceptance {
    pub fn is_accepted(&self) -> bool {
        matches!(self, Self::Accepted)
    }
}

/// Free to make: its tables are built by the first sentence, and grow with those that follow.
#[derive(Debug)]
pub struct Tester {
    grammar: Grammar,
    items: OnceLock<Arc<Items>>,
    /// Charts that no thread is using.
    idle: Mutex<Vec<Chart>>,
}

impl Tester {
    pub fn new(grammar: &Grammar) -> Self {
        Self { grammar: grammar.clone(), items: OnceLock::new(), idle: Mutex::default() }
    }

    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Whether `terminals` is a sentence. Each also stands for the character sets that hold it.
    pub fn accepts(&self, terminals: &[TerminalId], budget: &Budget) -> Result<bool, Halt> {
        self.with_chart(budget, |chart, meter| earley::read_terminals(chart, terminals, meter))
    }

    pub fn test(&self, sentence: &Sentence, budget: &Budget) -> Result<Acceptance, Halt> {
        let rejection =
            self.with_chart(budget, |chart, meter| earley::read(chart, sentence, None, meter))?;
        Ok(rejection.map_or(Acceptance::Accepted, Acceptance::Rejected))
    }

    /// As [`test`](Self::test), with the trees. A tree can pass a limit where a verdict does not.
    pub fn parse(
        &self,
        sentence: &Sentence,
        budget: &Budget,
    ) -> Result<Result<Parse, Rejection>, Halt> {
        self.with_chart(budget, |chart, for_verdict| {
            let mut trail = Trail::default();
            match earley::read(chart, sentence, Some(&mut trail), for_verdict)? {
                Some(rejection) => Ok(Err(rejection)),
                None => earley::parse(chart, &sentence.text, &trail, meter(budget)).map(Ok),
            }
        })
    }

    /// The lengths, rising, of the beginnings of `text` whose characters are a sentence, ε aside.
    pub fn beginnings(&self, text: &str, meter: &mut Meter) -> Result<Vec<usize>, Halt> {
        self.with_idle_chart(|chart| earley::read_beginnings(chart, text, meter))
    }

    pub(super) fn with_chart<T>(
        &self,
        budget: &Budget,
        work: impl FnOnce(&mut Chart, &mut Meter) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        budget.check()?;
        self.with_idle_chart(|chart| work(chart, &mut meter(budget)))
    }

    fn with_idle_chart<T>(&self, work: impl FnOnce(&mut Chart) -> T) -> T {
        let idle = self.idle().pop();
        let mut chart = idle.unwrap_or_else(|| {
            Chart::new(self.items.get_or_init(|| Arc::new(Items::of(&self.grammar))).clone())
        });
        let result = work(&mut chart);
        if chart.bytes() <= KEPT_BYTES {
            self.idle().push(chart);
        }
        result
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Chart>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
