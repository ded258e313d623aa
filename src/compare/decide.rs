//! Lets the methods take turns until one of them decides.

use super::exhaustive::{Exhaustive, Outcome};
use super::letters::over_letters;
use super::{Comparison, Counterexample, Method, Progress, Verdict};
use crate::grammar::Grammar;
use crate::limits::{Budget, Stopped};
use crate::sentence::generate::{Effort, Walker, examples};

/// Runs until the question is decided or `budget` ends.
pub fn compare(
    first: &Grammar,
    second: &Grammar,
    budget: &Budget,
    progress: &mut dyn FnMut(&Progress),
) -> Comparison {
    let mut looked = Progress::default();
    let mut decide = || -> Result<Verdict, Stopped> {
        let effort = &mut Effort::unlimited(budget);
        let sides = over_letters([first, second], effort)?;
        let walkers = [Walker::of(&sides[0], effort)?, Walker::of(&sides[1], effort)?];
        let mut exhaustive = Exhaustive::new(&walkers, effort)?;
        let outcome = exhaustive.run(effort);
        looked.checked_up_to = exhaustive.agreed_below.checked_sub(1);
        progress(&looked);
        Ok(match outcome? {
            Outcome::Equal => Verdict::Equal(Method::Enumeration.into()),
            Outcome::Different(produced_by, letters) => {
                let words = examples(&sides[0]);
                let sentence = letters.iter().map(|&id| words[id].clone()).collect();
                Verdict::Different(Counterexample { sentence, produced_by, is_shortest: true })
            }
            Outcome::Unknown => Verdict::Undecided,
        })
    };
    let verdict = decide().unwrap_or(Verdict::Undecided);
    Comparison { verdict, checked_up_to: looked.checked_up_to, sampled: 0, spelled_out: false }
}
