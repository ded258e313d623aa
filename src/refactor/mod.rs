//! Refactorings: edits to the user's own text that keep its language.
//!
//! - [`Refactoring::at`] lists those that apply at a cursor or a selection, each with a
//!   [`title`](Refactoring::title).
//! - [`Refactoring::make`] gives an [`Offer`], or a [`Refusal`] that names its line.
//! - [`Refactoring::for_passes`] is the in-place form of passes that have one.
//! - [`write_files`] puts an offer's edits on the disk, in every file or in none.
//!
//! Each file of `kinds/` adds text edits to a [`Patch`]. It works on *sketches*, which are
//! alternatives cut into *snippets* of their own text, and `printing/` writes those as the text
//! around is written. `actions/` carries Bison's and ANTLR's code along. What else differs between
//! notations is in `notation.rs`. No patch is trusted: `proof/` reads the new text back and
//! compares it with the old, and there is no offer unless the rules are proved equal.

mod actions;
mod corners;
mod cutting;
mod deriving;
mod editing;
mod kinds;
mod menu;
mod naming;
mod notation;
mod patch;
mod printing;
mod proof;
mod refusals;
mod skeleton;
mod sketch;
#[cfg(test)]
mod tests;
mod writing;

use std::sync::Arc;

pub use writing::{edited_bytes, write_files};

use self::kinds::{
    dead, extract, factor, inline, left_recursion, rename, to_operator, to_recursion,
};
use self::patch::Patch;
use crate::formats::LoadedGrammar;
use crate::limits::Budget;
use crate::passes::{INACCESSIBLE, Pass, USELESS};
use crate::source::diff::WrittenDiff;
use crate::source::{Choices, Place, SourceFile, TextEdit};
use crate::text::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refactoring {
    /// [`at`](Self::at) leaves `new` the same as `old`, for the user to change.
    Rename {
        old: String,
        new: String,
    },
    RemoveDead(Dead),
    Inline(String),
    /// Without a name, one is made up.
    Extract {
        selection: Span,
        name: Option<String>,
    },
    LeftFactor(String),
    /// That of one rule's cycle, or all.
    LeftRecursion(Option<String>),
    /// A recursive list becomes `*` or `+`.
    ToOperator(String),
    /// The repeat that holds `at`, or else the rule's outermost ones, become recursive lists.
    ToRecursion {
        name: String,
        at: Option<Span>,
    },
}

/// Which rules count as dead, by the names of the passes that remove them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dead {
    Useless,
    Inaccessible,
    /// The useless ones, and then the inaccessible.
    All,
}

/// An edit whose rules are proved equal to the old ones.
#[derive(Clone, Debug)]
pub struct Offer {
    /// The files that change, the opened one first. Empty if there was nothing to do.
    pub files: Vec<FileEdits>,
    /// The new texts, as read back.
    pub after: LoadedGrammar,
    pub diff: WrittenDiff,
    /// Whether the proof covers the whole files, with their precedence and token rules.
    pub is_proved: bool,
    /// How it was proved, or what keeps the proof to the rules, as a clause in lower case.
    pub verdict: String,
    /// What else changes, such as conflicts and trees. Each is a sentence.
    pub remarks: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct FileEdits {
    /// As it was read.
    pub file: Arc<SourceFile>,
    /// In the order of the text. They do not overlap.
    pub edits: Vec<TextEdit>,
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Refusal {
    /// A clause in lower case, which names the line of `place`.
    pub message: String,
    pub place: Option<Place>,
}

impl Refactoring {
    /// What does in place all that `passes` do, if something does.
    pub fn for_passes(passes: &[&Pass]) -> Option<Self> {
        if passes.is_empty() || passes.iter().any(|it| ![USELESS, INACCESSIBLE].contains(it)) {
            return None;
        }
        let dead = match passes.iter().position(|&pass| pass == USELESS) {
            None => Dead::Inaccessible,
            Some(at) if passes[at..].contains(&INACCESSIBLE) => Dead::All,
            Some(0) => Dead::Useless,
            // What only useless rules use would stay, so this is neither.
            Some(_) => return None,
        };
        Some(Self::RemoveDead(dead))
    }

    /// An order, in lower case: "inline term".
    pub fn title(&self) -> String {
        match self {
            Self::Rename { old, new } if old == new => format!("rename {old}"),
            Self::Rename { old, new } => format!("rename {old} to {new}"),
            Self::RemoveDead(Dead::Useless) => "remove the useless rules".to_owned(),
            Self::RemoveDead(Dead::Inaccessible) => "remove the inaccessible rules".to_owned(),
            Self::RemoveDead(Dead::All) => "remove the dead rules".to_owned(),
            Self::Inline(name) => format!("inline {name}"),
            Self::Extract { name: Some(name), .. } => format!("extract {name}"),
            Self::Extract { name: None, .. } => "extract the selection".to_owned(),
            Self::LeftFactor(name) => format!("left-factor {name}"),
            Self::LeftRecursion(Some(name)) => format!("remove the left recursion of {name}"),
            Self::LeftRecursion(None) => "remove left recursion".to_owned(),
            Self::ToOperator(name) => format!("write {name} with * or +"),
            Self::ToRecursion { at: Some(_), .. } => {
                "write this repeat as a recursive list".to_owned()
            }
            Self::ToRecursion { name, .. } => {
                format!("write the repeats of {name} as recursive lists")
            }
        }
    }

    /// `choices` are those that `loaded` was read under. Give `budget` a deadline, as a search for
    /// a proof may never end.
    pub fn make(
        &self,
        loaded: &LoadedGrammar,
        choices: &Choices,
        budget: &Budget,
    ) -> Result<Offer, Refusal> {
        let mut patch = Patch::new(loaded)?;
        patch.budget = budget.clone();
        match self {
            Self::Rename { old, new } => rename::rename(&mut patch, old, new)?,
            Self::RemoveDead(dead) => dead::remove_dead(&mut patch, *dead)?,
            Self::Inline(name) => inline::inline(&mut patch, name)?,
            Self::Extract { selection, name } => {
                extract::extract(&mut patch, *selection, name.as_deref())?
            }
            Self::LeftFactor(name) => factor::left_factor(&mut patch, name)?,
            Self::LeftRecursion(only) => {
                left_recursion::remove_left_recursion(&mut patch, only.as_deref())?
            }
            Self::ToOperator(name) => to_operator::to_operator(&mut patch, name)?,
            Self::ToRecursion { name, at } => to_recursion::to_recursion(&mut patch, name, *at)?,
        }
        patch.check_weights()?;
        patch.unlist()?;
        patch.rescue_comments()?;
        proof::offer(patch, choices, budget)
    }
}

impl FileEdits {
    pub fn new_text(&self) -> String {
        TextEdit::apply(&self.edits, &self.file.text)
    }
}

impl Refusal {
    fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), place: None }
    }
}
