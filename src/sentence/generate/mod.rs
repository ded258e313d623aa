//! Sentences made from a grammar.
