//! The parser that Bison builds from a file.
//!
//! - A *production* is an alternative as written, or a mid-rule action. Unlike rules, productions
//!   have an order and may repeat.
//! - A *contest* is a state and a token with several actions. Precedence gives *rulings* on it, and
//!   if several actions remain it is a *conflict*. A *clash* is a state's conflicts that are alike.

mod automaton;
mod conflicts;
mod contrast;
mod examples;
mod lockstep;
mod lookaheads;
mod operators;
mod parser;
mod running;
mod sampling;
mod spec;
mod splitting;
mod table;
#[cfg(test)]
mod tests;
mod ways;
mod wording;

pub use conflicts::{Clash, KINDS};
pub use contrast::Contrast;
pub use examples::Showing;
pub use lockstep::{Lockstep, Tokens};
pub(super) use parser::parser;
pub use sampling::Sampler;
pub use spec::{ProductionId, SymbolId};
pub use table::{Action, Ruling, Table};

use crate::formats::{LoadedGrammar, bison};

/// Whether these are the rules of a Bison file, and not what passes made of them.
pub fn is_bison(loaded: &LoadedGrammar) -> bool {
    loaded.is_as_read() && loaded.reading.reader.name == bison::READER.name
}
