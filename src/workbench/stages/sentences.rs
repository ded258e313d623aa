//! The stages that try the sentences.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Stages;
use super::text::disjoint;
use crate::formats::LoadedGrammar;
use crate::limits::{Budget, Stopped};
use crate::passes::Run;
use crate::source::FileId;
use crate::workbench::coverage::Coverage;
use crate::workbench::report::{Report, Uncovered};
use crate::workbench::sentence_file;
use crate::workbench::side_testers::SideTesters;

/// How often a long list of sentences shows its progress.
const PROGRESS_EVERY: Duration = Duration::from_millis(100);

impl Stages {
    pub(super) fn testers(&mut self, loaded: &LoadedGrammar, run: &Run) -> SideTesters {
        let baseline = self.request.baseline.as_ref().filter(|_| self.request.compares_texts());
        let make = || match baseline {
            Some(baseline) => SideTesters::between(baseline, loaded),
            None => SideTesters::of_passes(loaded, run.output()),
        };
        self.testers.get_or_insert_with(make).clone()
    }

    pub(super) fn detail(&mut self, testers: &SideTesters, budget: &Budget) -> Result<(), Stopped> {
        if let (None, Some(sentence)) = (&self.report.detail, &self.request.selected) {
            self.report.detail = Some(Arc::new(testers.detail(sentence, budget)?));
        }
        Ok(())
    }

    pub(super) fn marks(
        &mut self,
        testers: &SideTesters,
        budget: &Budget,
        post: &dyn Fn(&Report),
    ) -> Result<(), Stopped> {
        let sentences = Arc::clone(&self.request.sentences);
        // Each keystroke in a sentence leaves the mark of a text that is gone.
        if self.report.marks.len() > sentences.len() + 64 {
            let wanted: rustc_hash::FxHashSet<_> = sentences.iter().collect();
            Arc::make_mut(&mut self.report.marks).retain(|sentence, _| wanted.contains(sentence));
        }
        let mut posted = Instant::now();
        for sentence in sentences.iter() {
            if !self.report.marks.contains_key(sentence) {
                let marks = testers.marks(sentence, budget)?;
                Arc::make_mut(&mut self.report.marks).insert(sentence.clone(), marks);
            }
            if posted.elapsed() > PROGRESS_EVERY {
                post(&self.report);
                posted = Instant::now();
            }
        }
        Ok(())
    }

    pub(super) fn coverage(
        &mut self,
        loaded: &LoadedGrammar,
        testers: &SideTesters,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let is_wanted = self.request.wants_coverage && !self.report.is_stale();
        if is_wanted && self.report.uncovered.is_none() {
            let (side, mut coverage) = (self.request.own_side(), Coverage::of(loaded));
            for sentence in self.request.sentences.iter() {
                let text = sentence_file::text_of(sentence);
                if let Ok(Ok(parse)) = testers.tester.parse(side, &text, budget) {
                    coverage.add(&parse);
                }
                budget.check()?;
            }
            let summary = coverage.summary(loaded);
            let counts = (summary.used, summary.alternatives);
            let opened = summary.unused.iter().filter(|it| it.place.file == FileId::OPENED);
            let spans = disjoint(opened.map(|it| it.place.span).collect());
            self.report.uncovered = Some(Arc::new(Uncovered { spans, counts }));
        }
        Ok(())
    }
}
