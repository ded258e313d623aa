//! Sentences: cutting text into terminals, and testing it against a grammar.

mod cut;
mod derivation;
mod drawing;
mod earley;
pub mod generate;
mod lexicon;
mod meter;
mod rejection;
mod tester;
#[cfg(test)]
mod tests;
mod tree;
mod vocabulary;

pub use cut::{Cutter, Sentence};
pub use lexicon::{Lexed, Lexer, Lexicon, Scanner, Token};
pub use meter::Halt;
pub use rejection::Rejection;
pub use tester::{Tester, Verdict};
pub use tree::{NodeId, Parse, Tree, TreeCount};
