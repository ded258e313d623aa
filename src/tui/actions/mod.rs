//! What the commands do where that reaches beyond one pane, by subject.

pub mod baseline;
pub mod choosing;
pub mod drawing;
pub mod editing;
pub mod effects;
pub mod exporting;
pub mod guessing;
mod importing;
pub mod learning;
pub mod moving;
pub mod navigating;
pub mod opening;
mod paths;
pub mod practising;
pub mod predicates;
pub mod recovering;
pub mod refactoring;
pub mod replacing;
pub mod resizing;
pub mod results;
pub mod reviewing;
pub mod saving;
pub mod searching;
