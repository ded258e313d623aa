//! One page of the analysis.

use crate::tui::page_pane::{PagePane, Pages};
use crate::tui::pane::{Context, Effect, PaneCommand, Reply, command};
use crate::workbench::Side;
use crate::workbench::analysis::Topic;
use crate::workbench::report::{PageTopic, View};

pub type AnalysisPane = PagePane<AnalysisPages>;

#[derive(Debug, Default)]
pub struct AnalysisPages {
    /// A place in `Topic::ALL`.
    page: usize,
    is_after_passes: bool,
}

impl AnalysisPages {
    fn turn(&mut self, pages: usize) -> Reply {
        self.page = (self.page + pages) % Topic::ALL.len();
        Ok(Effect::Nothing)
    }

    fn switch_side(&mut self) -> Reply {
        self.is_after_passes = !self.is_after_passes;
        Ok(Effect::Nothing)
    }
}

fn pick_page() -> Effect {
    let item = |topic: Topic| {
        let note = if topic.needs_sentence() { "of the selected sentence" } else { "" };
        (topic.title(), note.to_owned())
    };
    Effect::Pick { title: "Analysis", items: Topic::ALL.map(item).into() }
}

impl Pages for AnalysisPages {
    #[rustfmt::skip]
    const COMMANDS: &[PaneCommand<AnalysisPane>] = &[
        command(&["n", "Space"], "next page", "Show the next page of the analysis", |pane, _| pane.pages.turn(1)),
        command(&["p"], "previous", "Show the previous page of the analysis", |pane, _| pane.pages.turn(Topic::ALL.len() - 1)),
        command(&["Enter"], "pages", "Choose a page of the analysis…", |_, _| Ok(pick_page())),
        command(&["b"], "before/after", "Analyse the grammar before the passes, or after", |pane, _| pane.pages.switch_side()),
    ];

    const GUIDE: [&str; 2] = [
        "Analysis",
        "In the analysis, Enter lists the pages, and b switches between your rules and the result. \
         F6 closes it.",
    ];

    fn topic(&self, _: View) -> PageTopic {
        let side = if self.is_after_passes { Side::After } else { Side::Before };
        PageTopic::Analysis(Topic::ALL[self.page], side)
    }

    fn title(&self, context: Context<'_>) -> String {
        let side = match self.is_after_passes {
            _ if context.request.passes.is_empty() => "",
            true => ", after the passes",
            false => ", before the passes",
        };
        format!("{}{side} ({}/{})", Topic::ALL[self.page].title(), self.page + 1, Topic::ALL.len())
    }

    fn picked(&mut self, item: usize) {
        self.page = item;
    }
}
