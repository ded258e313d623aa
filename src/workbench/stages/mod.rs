//! Turns a request into a report, redoing only the stages that the request has made out of date.

mod baseline;
mod pages;
mod passes;
mod sentences;
mod text;

use std::sync::Arc;

use super::report::{PageTopic, Report, Request, View};
use super::side_testers::SideTesters;
use crate::formats::LoadedGrammar;
use crate::limits::{Budget, Stopped};

#[derive(Debug, Default)]
pub struct Stages {
    request: Request,
    report: Report,
    /// The last text without errors.
    loaded: Option<LoadedGrammar>,
    testers: Option<SideTesters>,
    is_read: bool,
    is_import_read: bool,
    is_linted: bool,
    is_run: bool,
    is_diffed: bool,
}

impl Stages {
    /// Forgets whatever `request` makes out of date.
    pub fn begin(&mut self, serial: u64, request: Request) {
        let old = std::mem::replace(&mut self.request, request);
        let new = &self.request;
        if old.subject.opening != new.subject.opening {
            *self = Self { request: new.clone(), ..Self::default() };
        } else {
            let passes_changed = (&old.passes, old.max_rules) != (&new.passes, new.max_rules);
            let baseline_changed = (&old.baseline, &old.pinned_forms, &old.assignment)
                != (&new.baseline, &new.pinned_forms, &new.assignment);
            self.is_read &= (&old.subject, &old.assignment) == (&new.subject, &new.assignment);
            self.is_import_read &= self.is_read && old.import == new.import;
            self.is_diffed &= old.view == new.view && !baseline_changed;
            self.report.totals.retain(|&view, _| view != View::Edits || !baseline_changed);
            self.report.detail.take_if(|_| old.selected != new.selected);
            let page_sentence_changed = old.selected != new.selected
                && matches!(new.page, Some((PageTopic::Analysis(topic, _), _)) if topic.needs_sentence());
            self.report.page.take_if(|_| old.page != new.page || page_sentence_changed);
            let sentences_changed = !Arc::ptr_eq(&old.sentences, &new.sentences);
            self.report.uncovered.take_if(|_| sentences_changed || !new.wants_coverage);
            if baseline_changed || old.compares_texts() != new.compares_texts() {
                self.forget_testers();
            }
            if baseline_changed {
                self.report.checklist = None;
                self.forget_comparison();
            }
            if passes_changed {
                self.forget_run();
            }
        }
        self.report.has_diff = self.is_read && self.is_run && self.is_diffed;
        (self.report.serial, self.report.is_complete) = (serial, false);
    }

    fn forget_testers(&mut self) {
        (self.testers, self.report.detail, self.report.marks) = (None, None, Arc::default());
    }

    fn forget_comparison(&mut self) {
        (self.report.comparison, self.report.mismatch, self.report.tally) = (None, None, None);
    }

    fn forget_run(&mut self) {
        (self.is_run, self.is_diffed) = (false, false);
        (self.report.checklist, self.report.same_language, self.report.page) = (None, None, None);
        self.forget_testers();
    }

    /// Works until the report is complete, posting it after each stage that took any work.
    pub fn finish(
        &mut self,
        text: &str,
        budget: &Budget,
        post: &dyn Fn(&Report),
    ) -> Result<(), Stopped> {
        if !self.is_read || !self.is_import_read {
            if !self.is_read {
                self.read(text, budget)?;
            }
            self.read_import();
            post(&self.report);
        }
        if let Some(loaded) = self.loaded.clone() {
            let run = self.run(&loaded, budget)?;
            self.diff(&loaded, &run, budget)?;
            post(&self.report);
            let testers = self.testers(&loaded, &run);
            budget.check()?;
            self.checklist(&loaded, &run, budget)?;
            self.totals(&run);
            self.detail(&testers, budget)?;
            post(&self.report);
            self.marks(&testers, budget, post)?;
            post(&self.report);
            self.lint(&loaded, budget)?;
            self.coverage(&loaded, &testers, budget)?;
            self.page(&loaded, &run, budget)?;
            post(&self.report);
            self.conflicts(&loaded, budget)?;
            self.same_language(&run, budget)?;
            post(&self.report);
            self.comparison(&loaded, budget)?;
            self.mismatch(&loaded, budget, post)?;
        }
        (self.report.has_diff, self.report.is_complete) = (true, true);
        post(&self.report);
        Ok(())
    }
}
