use crate::compare::exhaustive::Outcome;
use crate::grammar::Grammar;
use crate::limits::Stopped;
use crate::sentence::generate::Effort;

pub fn decide(_: &[Grammar; 2], _: &mut Effort) -> Result<Outcome, Stopped> {
    Ok(Outcome::Unknown)
}
