//! The stages that write what a pane has asked for: an analysis, the working, or the conflicts.

use std::sync::Arc;

use super::Stages;
use crate::formats::LoadedGrammar;
use crate::limits::{Budget, Stopped};
use crate::passes::Run;
use crate::workbench::analysis::{Conflicts, Page, PageLine, Tone};
use crate::workbench::report::{PageTopic, View};
use crate::workbench::writeup::working_page;
use crate::workbench::{Side, sentence_file};

impl Stages {
    pub(super) fn page(
        &mut self,
        loaded: &LoadedGrammar,
        run: &Run,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let (None, Some((topic, width))) = (&self.report.page, self.request.page) else {
            return Ok(());
        };
        let lines = match topic {
            PageTopic::Analysis(topic, side) => {
                let shown = if side == Side::Before { loaded } else { &loaded.rewritten(run) };
                let sentence = self.request.selected.as_deref().map(sentence_file::text_of);
                topic.page_of(shown, sentence.as_deref(), width, budget)?.lines
            }
            PageTopic::Working(view) => working(run, view, width, budget)?,
        };
        self.report.page = Some(Arc::new(lines));
        Ok(())
    }

    pub(super) fn conflicts(
        &mut self,
        loaded: &LoadedGrammar,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let is_wanted = self.request.wants_conflicts && Conflicts::are_known(loaded);
        if is_wanted && self.report.conflicts.is_none() {
            self.report.conflicts = Some(Arc::new(Conflicts::of(loaded, budget)?));
        }
        Ok(())
    }
}

fn working(run: &Run, view: View, width: usize, budget: &Budget) -> Result<Vec<PageLine>, Stopped> {
    if view == View::AllPasses {
        return Ok(working_page(run, None, width, budget)?.lines);
    }
    let mut page = Page::of_width(width);
    for step in view.steps(run) {
        page.gap();
        page.lines.extend(working_page(run, Some(step), width, budget)?.lines);
    }
    if page.lines.is_empty() {
        page.line(Tone::Faint, "This pass was not run.");
    }
    Ok(page.lines)
}
