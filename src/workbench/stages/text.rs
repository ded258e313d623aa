//! The stages that need only the text: reading it, and its lints.

use std::sync::Arc;

use super::Stages;
use crate::analysis::Live;
use crate::formats::{LoadedGrammar, ReadRequest};
use crate::limits::{Budget, Stopped};
use crate::lint;
use crate::source::FileId;
use crate::text::Span;

impl Stages {
    pub(super) fn read(&mut self, text: &str, budget: &Budget) -> Result<(), Stopped> {
        let subject = &self.request.subject;
        let (past_path, revision) = subject.past.clone().filter(|_| subject.path.is_none()).unzip();
        let request = ReadRequest {
            name: subject.name.clone(),
            path: subject.path.clone().or(past_path),
            revision,
            text: text.to_owned(),
            encoding: subject.encoding,
            choices: subject.choices.clone(),
            lately: self.loaded.as_ref().map(|loaded| loaded.reading.reader),
        };
        let assignment = self.request.assignment.as_ref();
        let lenient = assignment.map(|it| it.lenient_reading(&request, budget));
        if lenient.is_some() {
            // A choice of reading that was cut short must not stand.
            budget.check()?;
        }
        let (reading, loaded) = match lenient.flatten() {
            Some(loaded) => (Arc::clone(&loaded.reading), Some(loaded)),
            None => request.read_among(subject.drafts.clone()),
        };
        (self.report.reading, self.is_read) = (Some(reading), true);
        (self.report.uncovered, self.is_linted) = (None, false);
        self.report.dead = Arc::new(loaded.as_ref().map(dead_spans).unwrap_or_default());
        if loaded.is_some() {
            (self.loaded, self.report.conflicts) = (loaded, None);
            self.forget_comparison();
            self.forget_run();
        }
        Ok(())
    }

    /// For its colours. Read alone it may lack names that the whole grammar has.
    pub(super) fn read_import(&mut self) {
        let whole = self.report.reading.as_ref().map_or(&[][..], |it| &it.diagnostics);
        self.report.import = self.request.import.as_ref().map(|(path, text)| {
            let (path, text) = (Some(path.clone()), text.to_string());
            let (mut reading, _) = ReadRequest { path, text, ..ReadRequest::default() }.read();
            let file = Arc::clone(&reading.source.files[FileId::OPENED]);
            Arc::make_mut(&mut reading).diagnostics.retain(|own| {
                let told = file.message_for_importer(own);
                whole.iter().any(|it| it.message == told)
            });
            reading
        });
        self.is_import_read = true;
    }

    /// Lints may take a while, so they join the reader's warnings after the verdicts are out.
    pub(super) fn lint(&mut self, loaded: &LoadedGrammar, budget: &Budget) -> Result<(), Stopped> {
        if !self.is_linted && !self.report.is_stale() {
            let linted = lint::linted(loaded, budget);
            budget.check()?;
            (self.report.reading, self.is_linted) = (Some(linted.reading), true);
        }
        Ok(())
    }
}

/// The text of the rules that `useless` and then `inaccessible` would remove.
fn dead_spans(loaded: &LoadedGrammar) -> Vec<Span> {
    let grammar = &loaded.grammar;
    let live = Live::of(grammar);
    let is_dead = |rule: &crate::grammar::Rule<'_>| !live.contains(*rule);
    let mut dead: Vec<_> =
        grammar.rules().filter(is_dead).map(|rule| loaded.span_of(rule.id)).collect();
    if !dead.is_empty() {
        // One piece of text can stand for many rules, as an import does.
        let live: rustc_hash::FxHashSet<_> = grammar
            .rules()
            .filter(|rule| !is_dead(rule))
            .map(|rule| loaded.span_of(rule.id))
            .collect();
        dead.retain(|span| !live.contains(span));
    }
    disjoint(dead)
}

/// Sorted, with those that overlap joined.
pub(super) fn disjoint(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_unstable();
    spans.dedup_by(|later, earlier| {
        let overlaps = later.start < earlier.end;
        earlier.end = if overlaps { earlier.end.max(later.end) } else { earlier.end };
        overlaps
    });
    spans
}
