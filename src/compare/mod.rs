//! Two grammars side by side: which rules differ, and whether their languages do.

mod aimed;
mod decide;
pub mod diff;
mod exhaustive;
mod letters;
mod matching;
mod proofs;
mod shrink;
mod verdict;

pub use decide::compare;
pub use matching::renaming;
pub use verdict::{Comparison, Counterexample, Method, Progress, Proof, Side, Verdict};
