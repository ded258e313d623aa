//! What the screen and the commands share: open files, and what is computed from them.

pub mod analysis;
pub mod apply;
mod atomic;
mod changes;
pub mod comparing;
pub mod conversion;
pub mod coverage;
pub mod describer;
pub mod destination;
mod document;
mod edit;
pub mod examples;
pub mod line_diff;
pub mod mismatch;
mod own_checklist;
pub mod portrait;
pub mod recovery;
pub mod remembered;
pub mod report;
pub mod sentence_file;
pub mod shown_diff;
mod side_testers;
mod stages;
mod text_tester;
pub mod usage;
mod watcher;
pub mod worker;
pub mod writeup;

pub use atomic::{Staged, stage, write_atomically};
pub use changes::{Changes, Side};
pub use document::{Document, SaveError, StagedSave};
pub use edit::Edit;
pub use text_tester::TextTester;
pub use watcher::Watchers;
