//! The paper's `g_use`.

use super::{Allowance, Refusal, Removal, Rewrite};
use crate::analysis::Useful;
use crate::grammar::Grammar;

/// Drops every rule that mentions a symbol deriving no sentence.
pub fn remove_useless(grammar: &Grammar, allowance: &Allowance) -> Result<Rewrite, Refusal> {
    let useful = Useful::of(grammar);
    Rewrite::removing(grammar, &allowance.budget, |rule| {
        useful.first_useless(rule).map(Removal::Useless)
    })
}
