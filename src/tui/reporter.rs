//! Sends requests to the worker, and decides which of its reports are worth a frame.

use std::time::{Duration, Instant};

use super::pane::Context;
use crate::formats::LoadedGrammar;
use crate::workbench::Edit;
use crate::workbench::report::{Report, Request};
use crate::workbench::worker::Worker;

/// How long an unfinished report is held back, so that quick work never flickers through "…".
const PATIENCE: Duration = Duration::from_millis(25);

pub struct Reporter {
    /// The one on the screen.
    pub report: Report,
    pub max_rules: usize,
    worker: Worker,
    request: Request,
    /// Until then, only a finished report is shown.
    patient_until: Option<Instant>,
    held_back: Option<Report>,
}

impl Reporter {
    pub fn new(worker: Worker, max_rules: usize) -> Self {
        Self {
            report: Report::default(),
            max_rules,
            worker,
            request: Request::default(),
            patient_until: None,
            held_back: None,
        }
    }

    /// Does nothing if `request` is the same as the last.
    pub fn ask(&mut self, edits: Vec<Edit>, request: Request) {
        if request == self.request {
            return;
        }
        self.worker.request(edits, request.clone());
        self.request = request;
        self.held_back = None;
        self.patient_until.get_or_insert_with(|| Instant::now() + PATIENCE);
    }

    /// Returns whether `report` is now the one to show.
    pub fn receive(&mut self, report: Report) -> bool {
        if report.serial != self.worker.serial() {
            return false;
        }
        let is_patient = self.patient_until.is_some_and(|due| Instant::now() < due);
        if is_patient && !report.is_complete {
            self.held_back = Some(report);
            return false;
        }
        self.report = report;
        self.held_back = None;
        self.patient_until = None;
        true
    }

    pub fn wake_at(&self) -> Option<Instant> {
        self.patient_until
    }

    /// Stops waiting for a finished report. Returns whether there is a new one to show.
    pub fn wake(&mut self) -> bool {
        self.patient_until = None;
        self.held_back.take().is_some_and(|report| self.receive(report))
    }

    /// Whether the report answers the last request.
    pub fn is_current(&self) -> bool {
        self.report.serial == self.worker.serial()
    }

    pub fn is_finished(&self) -> bool {
        self.is_current() && self.report.is_complete
    }

    /// Whether work has gone on long enough to be worth mentioning.
    pub fn is_busy(&self) -> bool {
        self.patient_until.is_none() && !self.is_finished()
    }

    /// What a pane without the focus sees.
    pub fn context<'a>(&'a self, baseline: Option<&'a LoadedGrammar>) -> Context<'a> {
        Context {
            report: &self.report,
            request: &self.request,
            baseline,
            is_current: self.is_current(),
            is_behind: self.patient_until.is_none() && !self.is_current(),
            has_focus: false,
            is_under_dialog: false,
            is_sidebar_hidden: false,
            is_reviewing: false,
            cursor: Default::default(),
        }
    }
}
