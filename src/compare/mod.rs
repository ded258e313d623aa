//! Two grammars side by side: which rules differ, and whether their languages do.

mod aimed;
mod ambiguity;
mod decide;
pub mod diff;
mod directions;
mod exhaustive;
mod letters;
mod matching;
mod pair;
mod probes;
mod proofs;
mod refuter;
mod roamer;
mod shrink;
#[cfg(test)]
mod tests;
pub mod tokens;
mod verdict;

pub use ambiguity::{Ambiguity, AmbiguityReport, find_ambiguity};
pub use decide::{compare, compare_within};
pub use directions::{Surplus, both_directions};
pub use matching::renaming;
pub use verdict::{Comparison, Counterexample, Method, Operand, Progress, Proof, Verdict};
