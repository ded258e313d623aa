//! The working of the step that the sidebar has selected, or of all.

use crate::tui::page_pane::{PagePane, Pages};
use crate::tui::pane::{Context, Effect, PaneCommand, command};
use crate::workbench::report::{PageTopic, View};

pub type WorkingPane = PagePane<WorkingPages>;

#[derive(Debug, Default)]
pub struct WorkingPages;

/// Edits have no working.
fn of_passes(view: View) -> View {
    if view == View::Edits { View::AllPasses } else { view }
}

impl Pages for WorkingPages {
    #[rustfmt::skip]
    const COMMANDS: &[PaneCommand<WorkingPane>] = &[
        command(&["n", "Space"], "next step", "Show the next step alone, and after the last all", |_, _| Ok(Effect::TurnStep { forwards: true })),
        command(&["p"], "previous", "Show the previous step alone", |_, _| Ok(Effect::TurnStep { forwards: false })),
        command(&["/"], "find", "Find in the working…", |_, _| Ok(Effect::AskToFind)),
    ];

    const GUIDE: [&str; 2] = [
        "Working",
        "Each step as you would hand it in. Ctrl+E writes it as LaTeX, Markdown or text, and Alt+T \
         lets you try the steps yourself.",
    ];

    fn topic(&self, view: View) -> PageTopic {
        PageTopic::Working(of_passes(view))
    }

    fn title(&self, context: Context<'_>) -> String {
        format!("Working: {}", context.name_of(of_passes(context.request.view)))
    }
}
