//! Sentences: cutting text into terminals, and testing it against a grammar.

mod borrowing;
mod cut;
mod cyk;
mod derivation;
mod drawing;
mod earley;
pub mod generate;
mod lexicon;
mod limits;
mod pumping;
mod rejection;
mod tester;
#[cfg(test)]
mod tests;
pub mod token_nfa;
mod tokens;
mod tree;
mod vocabulary;

pub use cut::{Cutter, Sentence};
pub use cyk::CykTable;
pub use drawing::PARTING_MARKS;
pub use lexicon::{Lexer, Lexicon, Scanner};
pub use pumping::{Piece, Pumping};
pub use rejection::Rejection;
pub use tester::{Acceptance, Tester};
pub use tokens::{Tokens, WordId};
pub use tree::{NodeId, Parse, Tree, TreeCount};
