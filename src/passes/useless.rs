//! The paper's `g_use`.

use super::{Removal, Rewrite};
use crate::analysis::Useful;
use crate::grammar::Grammar;

/// Drops every rule that mentions a symbol deriving no sentence.
pub fn remove_useless(grammar: &Grammar) -> Rewrite {
    let useful = Useful::of(grammar);
    Rewrite::removing(grammar, |rule| useful.first_useless(rule).map(Removal::Useless))
}
