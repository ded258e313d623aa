//! What the screen asks for, and what it gets back.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::analysis::{Conflicts, PageLine, Topic, WRAP_WIDTH};
use super::comparing::Finding;
use super::mismatch::Mismatch;
use super::shown_diff::ShownDiff;
use super::{Side, TextTester};
use crate::compare::Verdict;
use crate::course::assignment::Assignment;
use crate::course::requirement::Requirement;
use crate::encoding::Encoding;
use crate::formats::{LoadedGrammar, Reading};
use crate::limits::Halt;
use crate::passes::{CheckLine, Pass, Run, Status};
use crate::revision::Revision;
use crate::sentence::{Parse, Rejection, TreeCount};
use crate::source::{Choices, UnsavedTexts};
use crate::text::Span;
use crate::tools::Answer;

/// Which two grammars the diff shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum View {
    #[default]
    AllPasses,
    /// One of the passes asked for, with the steps that prepare for it.
    Pass(usize),
    /// One step of the run.
    Step(usize),
    /// The baseline and the text.
    Edits,
}

impl View {
    /// The steps of `run` that it is about.
    pub fn steps(self, run: &Run) -> Range<usize> {
        let count = run.steps.len();
        let first_of = |chosen: usize| run.steps.partition_point(|step| step.chosen < chosen);
        match self {
            Self::Pass(chosen) => first_of(chosen)..first_of(chosen + 1),
            Self::Step(step) => step.min(count)..(step + 1).min(count),
            Self::AllPasses | Self::Edits => 0..count,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PageTopic {
    Analysis(Topic, Side),
    Working(View),
}

/// Which text is meant, and how to read it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Subject {
    /// Changes when another grammar is opened, so that nothing of the last one is kept.
    pub opening: u64,
    /// Changes with each edit.
    pub edit_count: u64,
    pub name: String,
    pub path: Option<PathBuf>,
    /// Where git has it, for a text that came from there and has no file yet.
    pub past: Option<(PathBuf, Revision)>,
    pub encoding: Encoding,
    pub choices: Choices,
    /// The imported files that have unsaved edits.
    pub drafts: UnsavedTexts,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Request {
    pub subject: Subject,
    pub passes: Vec<&'static Pass>,
    pub max_rules: usize,
    pub baseline: Option<LoadedGrammar>,
    /// What the passes brought about, if the baseline is their result.
    pub pinned_forms: Option<Vec<Requirement>>,
    /// If there is one, the baseline is its key, of which no rule may be shown.
    pub assignment: Option<Arc<Assignment>>,
    pub view: View,
    /// As shown: see `sentence_file`.
    pub sentences: Arc<Vec<String>>,
    pub selected: Option<String>,
    pub wants_coverage: bool,
    pub wants_conflicts: bool,
    /// The imported file that the editor shows, with its text.
    pub import: Option<(PathBuf, Arc<str>)>,
    /// With the width to wrap it to.
    pub page: Option<(PageTopic, usize)>,
}

impl Request {
    /// Whether the tester's sides are the baseline and the text, and not before and after the passes.
    pub fn compares_texts(&self) -> bool {
        self.view == View::Edits || self.assignment.is_some()
    }

    /// Whether the tester's two sides are the same grammar.
    pub fn has_one_side(&self) -> bool {
        self.passes.is_empty() && !self.compares_texts()
    }

    /// The tester's side that has the editor's text.
    pub fn own_side(&self) -> usize {
        usize::from(self.compares_texts())
    }

    /// By the screen and not the pane, so that moving the focus does not compute the page again.
    pub fn ask_for_page(&mut self, topic: PageTopic, screen_width: u16) {
        self.page = Some((topic, usize::from(screen_width / 2).clamp(52, WRAP_WIDTH)));
    }
}

/// The passes' work on the last text that had no errors.
#[derive(Clone, Debug)]
pub struct PassWork {
    pub loaded: LoadedGrammar,
    pub run: Arc<Run>,
    /// Rules removed and added by each step.
    pub counts: Vec<(usize, usize)>,
}

/// One grammar's answer to one sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    /// The count is absent where making a tree passed a limit.
    Accepted(Option<TreeCount>),
    Rejected,
    /// Testing passed a limit.
    Unknown,
}

impl Mark {
    pub fn verdict(&self) -> Option<bool> {
        match self {
            Self::Accepted(_) => Some(true),
            Self::Rejected => Some(false),
            Self::Unknown => None,
        }
    }
}

/// Both sides' answers to one sentence.
#[derive(Clone, Debug)]
pub struct SentenceMarks {
    pub by_rules: [Mark; 2],
    /// Absent where no real parser is known, or its verdict is not.
    pub by_parser: [Option<bool>; 2],
}

impl SentenceMarks {
    /// Two real parsers have the last word.
    pub fn is_disputed(&self) -> bool {
        match (self.by_parser, self.by_rules.each_ref().map(Mark::verdict)) {
            ([Some(first), Some(second)], _) | (_, [Some(first), Some(second)]) => first != second,
            _ => false,
        }
    }
}

/// The selected sentence, on both sides.
#[derive(Debug)]
pub struct Detail {
    pub sentence: String,
    pub tester: Arc<TextTester>,
    pub answers: [Result<Result<Parse, Rejection>, Halt>; 2],
    /// The names without rules that a rejection may rest on, in words.
    pub undefined: [Option<String>; 2],
    pub real: [Option<RealAnswer>; 2],
}

#[derive(Debug)]
pub struct RealAnswer {
    pub tool: &'static str,
    pub answer: Answer,
}

/// What no sentence uses of the text.
#[derive(Debug)]
pub struct Uncovered {
    /// Sorted and disjoint.
    pub spans: Vec<Span>,
    /// Alternatives used, and alternatives in all.
    pub counts: (usize, usize),
}

/// Everything known so far. A verdict that is absent is still being worked out: it is taken away
/// as soon as it may no longer hold. The passes' work and the diff stay until their successors are ready.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// Counts the requests. This report answers the last of them.
    pub serial: u64,
    pub reading: Option<Arc<Reading>>,
    /// Of the imported file that the editor shows, with only the problems that `reading` has too.
    pub import: Option<Arc<Reading>>,
    /// The parts of `reading` whose rules take part in no sentence, sorted and disjoint.
    pub dead: Arc<Vec<Span>>,
    pub pass_work: Option<PassWork>,
    pub changes: Option<(View, Arc<ShownDiff>)>,
    /// Rules removed and added in each view that has been shown of this run.
    pub totals: FxHashMap<View, (usize, usize)>,
    /// Whether `reading`, `pass_work` and `changes` answer the request.
    pub has_diff: bool,
    /// What the text is held to beside a baseline. It comes with the diff.
    pub requirements: Vec<Requirement>,
    /// Of the text if there is a baseline, and otherwise of the result.
    pub checklist: Option<Vec<CheckLine>>,
    pub same_language: Option<CheckLine>,
    pub marks: Arc<FxHashMap<String, SentenceMarks>>,
    pub uncovered: Option<Arc<Uncovered>>,
    pub detail: Option<Arc<Detail>>,
    pub page: Option<Arc<Vec<PageLine>>>,
    pub conflicts: Option<Arc<Conflicts>>,
    /// The baseline against the text.
    pub comparison: Option<Result<Arc<Finding>, String>>,
    pub mismatch: Option<Arc<Mismatch>>,
    /// How a wrong answer's rules stand against the usual ones, in words.
    pub tally: Option<String>,
    pub is_complete: bool,
    /// A fault in gramlab itself that ended the work.
    pub fault: Option<String>,
}

impl Report {
    /// Whether the text is proved to have the baseline's language and every form asked for.
    pub fn is_solved(&self) -> bool {
        let finding = self.comparison.as_ref().and_then(|finding| finding.as_ref().ok());
        let all_hold = |lines: &Vec<CheckLine>| lines.iter().all(|it| it.status == Status::Holds);
        finding.is_some_and(|finding| matches!(finding.comparison.verdict, Verdict::Equal(_)))
            && self.checklist.as_ref().is_some_and(all_hold)
            && !self.is_stale()
    }

    pub fn is_blank(&self) -> bool {
        self.reading.as_ref().is_some_and(|reading| reading.file().text.trim().is_empty())
    }

    /// Whether the text has errors, so that all else is about an earlier text.
    pub fn is_stale(&self) -> bool {
        self.reading
            .as_ref()
            .is_some_and(|reading| reading.diagnostics.iter().any(|found| found.is_error()))
    }
}
