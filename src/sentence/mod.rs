//! Sentences: cutting text into terminals, and testing it against a grammar.

mod lexicon;

pub use lexicon::{Lexed, Lexer, Lexicon, Scanner, Token};
