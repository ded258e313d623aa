//! Keeping actions right while their symbols move.
//!
//! In Bison, an action's references become *links* to snippets (`linking.rs`). They follow those snippets
//! (`moving.rs`), and are numbered again by where the snippets end up (`numbering.rs`). A snippet of the
//! rule that uses this one has a number of 0 or less, as in Bison's `$0`.
//!
//! In ANTLR they are names, so text can move only with its names (`scopes.rs`).

pub mod code;
mod declarations;
mod linking;
mod moving;
mod numbering;
mod scopes;

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::declarations::declared_words;
pub use self::moving::{Spliced, pass_on_as};
use super::sketch::Snippet;
use crate::source::Place;

/// What is worked out once for a whole Bison file.
#[derive(Default)]
pub struct Values<'s> {
    /// The type of each symbol, by its spelling.
    tags: OnceCell<FxHashMap<&'s str, &'s str>>,
    /// The symbols whose values are read.
    read: OnceCell<FxHashSet<String>>,
    /// The actions with `$0` or less, each with its rule.
    deep: OnceCell<Vec<(&'s str, Place)>>,
}

/// The rule that a sketch is written for.
#[derive(Clone, Debug, Default)]
pub struct Owner {
    pub name: String,
    pub tag: Option<String>,
    /// Whether any action can read its value.
    pub is_read: bool,
    /// The snippets that are on the stack beneath it, wherever it is used.
    pub beneath: Vec<Snippet>,
}
