//! A file for each refactoring, and two for what pairs of them share.

pub mod dead;
pub mod extract;
pub mod factor;
pub mod inline;
pub mod left_recursion;
pub mod lists;
pub mod rename;
mod substitution;
pub mod to_operator;
pub mod to_recursion;
