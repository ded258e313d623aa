//! The stages that hold the text's language against the baseline's.

use std::sync::Arc;
use std::time::Duration;

use super::Stages;
use crate::formats::LoadedGrammar;
use crate::limits::{Budget, Stopped};
use crate::workbench::comparing::compare_loaded;
use crate::workbench::mismatch::Mismatch;
use crate::workbench::report::Report;

/// How long the comparison with the baseline may look before it says "undecided".
const COMPARE_TIME: Duration = Duration::from_secs(10);

impl Stages {
    pub(super) fn comparison(
        &mut self,
        loaded: &LoadedGrammar,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        if let (None, Some(baseline)) = (&self.report.comparison, &self.request.baseline) {
            let finding =
                compare_loaded([baseline, loaded], &budget.at_most(COMPARE_TIME), &mut |_| {});
            budget.check()?;
            self.report.comparison = Some(finding.map(Arc::new));
        }
        Ok(())
    }

    pub(super) fn mismatch(
        &mut self,
        loaded: &LoadedGrammar,
        budget: &Budget,
        post: &dyn Fn(&Report),
    ) -> Result<(), Stopped> {
        let (Some(baseline), Some(Ok(finding)), None) =
            (&self.request.baseline, &self.report.comparison, &self.report.mismatch)
        else {
            return Ok(());
        };
        post(&self.report);
        let mismatch = Mismatch::of([baseline, loaded], finding, &budget.at_most(COMPARE_TIME));
        budget.check()?;
        let assignment = self.request.assignment.as_ref().filter(|_| finding.text.is_some());
        self.report.tally = assignment.and_then(|assignment| assignment.tally(&loaded.grammar));
        self.report.mismatch = Some(Arc::new(mismatch));
        Ok(())
    }
}
