//! What the screen and the commands share: open files, and what is computed from them.

pub mod analysis;
mod changes;
mod document;
mod input;
pub mod sentence_file;
mod trial;
pub mod writeup;

pub use changes::{Changes, Reason, Side, SourceLine};
pub use document::{Document, SaveError, write_atomically};
pub use input::{Draft, Format, Input};
pub use trial::Trial;
