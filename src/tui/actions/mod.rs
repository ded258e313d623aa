//! What the commands do, by subject. Each is a method of `App`.

mod baseline;
mod editing;
mod navigation;
mod opening;
mod recovering;
mod results;
mod saving;
mod searching;

use std::path::PathBuf;

use crate::workbench::recovery::{Orphan, Unsaved};
use crate::workbench::{Document, Watcher};

/// The files behind the grammar and the sentences. Either may have none yet.
#[derive(Debug, Default)]
pub struct Files {
    grammar: Option<Document>,
    sentences: Option<Document>,
    /// Whether the user named the sentence file, which then stays when the grammar is saved elsewhere.
    sentences_are_named: bool,
    baseline: Option<Document>,
    watchers: Vec<Watcher>,
    /// Whether the grammar's file has been deleted, which leaves the editor with the only copy.
    is_missing: bool,
    /// Whether the first report on this grammar is still to be summed up for the user.
    is_unannounced: bool,
    recovery_folder: Option<PathBuf>,
    /// Work that the user let go. It is deleted only on quitting, as one stray key could do that.
    unwanted: Vec<Orphan>,
    /// What the recovery copy was last told.
    pub kept: Option<Unsaved>,
    /// Recovered work that the recovery copy has yet to take over.
    pub adopted: Option<Orphan>,
}

impl Files {
    pub fn new(recovery_folder: Option<PathBuf>) -> Self {
        Self { recovery_folder, ..Self::default() }
    }
}
