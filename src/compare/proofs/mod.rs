//! Proofs that two languages are equal. Each file begins with the reason why its method is sound.
//!
//! All of them take two trimmed grammars over the same letters: see [`super::letters`].

pub mod automata;
mod balance;
pub mod copies;
pub mod counting;
mod derivation;
mod induction;
mod local;
mod matched;
mod semilinear;

pub use balance::Balance;
pub use induction::Induction;
pub use matched::Matched;

use crate::analysis::Components;
use crate::grammar::{Grammar, NonterminalId};
use crate::limits::{Halt, Meter};

/// The cycles in the relation between each left side and the nonterminals of its rules that
/// `counts` accepts, given their places.
fn recursion(
    grammar: &Grammar,
    counts: impl Fn(usize, NonterminalId) -> bool,
    meter: &mut Meter,
) -> Result<Components<NonterminalId>, Halt> {
    let mut edges = Vec::new();
    for rule in grammar.rules() {
        meter.spend(1 + rule.rhs.len())?;
        for (at, symbol) in rule.rhs.iter().enumerate() {
            if let Some(id) = symbol.nonterminal().filter(|&id| counts(at, id)) {
                edges.push((rule.lhs, id));
            }
        }
    }
    Components::of(grammar.nonterminal_count(), &edges, meter)
}
