//! Editable text, for the grammar pane and for one-line fields.

mod buffer;
mod history;
mod keys;
pub mod line;

pub use buffer::{Buffer, Place};
pub use history::Version;
