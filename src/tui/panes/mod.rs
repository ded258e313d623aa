//! Every pane, in one table. A pane uses no other, and never the `App`.

pub mod analysis;
pub mod derivation;
pub mod diagram;
pub mod diff;
pub mod grammar;
pub mod passes;
pub mod preview;
pub mod result;
pub mod review;
pub mod sentences;
pub mod task;
pub mod why;
pub mod working;

use super::layout::Slot;
use super::pane::{CommandLabel, Context, Pane, Reply};

/// From the table, makes an id and a field for each pane, and the ways from one to the other.
macro_rules! panes {
    ($($id:ident, $field:ident: $pane:ty, in $slot:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum PaneId {
            $($id,)*
        }

        #[derive(Default)]
        pub struct Panes {
            $(pub $field: $pane,)*
        }

        impl PaneId {
            pub const ALL: &[Self] = &[$(Self::$id,)*];

            /// What the help and the palette call it.
            pub fn title(self) -> &'static str {
                match self {
                    $(Self::$id => stringify!($id),)*
                }
            }

            pub fn slot(self) -> Slot {
                match self {
                    $(Self::$id => Slot::$slot,)*
                }
            }

            pub fn command_labels(self) -> Vec<CommandLabel> {
                match self {
                    $(Self::$id => <$pane>::commands().iter().map(|row| row.label).collect(),)*
                }
            }
        }

        impl Panes {
            pub fn get(&self, id: PaneId) -> &dyn Pane {
                match id {
                    $(PaneId::$id => &self.$field,)*
                }
            }

            pub fn get_mut(&mut self, id: PaneId) -> &mut dyn Pane {
                match id {
                    $(PaneId::$id => &mut self.$field,)*
                }
            }

            /// Runs the command at `place` among the pane's own.
            pub fn run(&mut self, id: PaneId, place: usize, context: Context<'_>) -> Reply {
                match id {
                    $(PaneId::$id => (<$pane>::commands()[place].run)(&mut self.$field, context),)*
                }
            }
        }
    };
}

// In the order of the help. The first pane of each slot is the one that it usually shows.
panes! {
    Grammar, grammar: grammar::GrammarPane, in Editor;
    Passes, passes: passes::PassesPane, in Sidebar;
    Diff, diff: diff::DiffPane, in Output;
    Result, result: result::ResultPane, in Output;
    Review, review: review::ReviewPane, in Output;
    Analysis, analysis: analysis::AnalysisPane, in Output;
    Working, working: working::WorkingPane, in Output;
    Diagram, diagram: diagram::DiagramPane, in Output;
    Preview, preview: preview::PreviewPane, in Output;
    Task, task: task::TaskPane, in Output;
    Sentences, sentences: sentences::SentencesPane, in TesterList;
    Derivation, derivation: derivation::DerivationPane, in TesterDetail;
    Why, why: why::WhyPane, in Why;
}

impl PaneId {
    pub fn usual_in(slot: Slot) -> Self {
        let first = Self::ALL.iter().find(|pane| pane.slot() == slot);
        *first.expect("the table has a pane for each slot")
    }
}
