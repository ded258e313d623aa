//! Turns a request into a report, redoing only the stages that the request has made out of date.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::analysis::{Page, PageLine, Tone};
use super::comparing::compare_loaded;
use super::coverage::Coverage;
use super::mismatch::Mismatch;
use super::report::{PageTopic, PassWork, Report, Request, Uncovered, View};
use super::shown_diff::ShownDiff;
use super::side_testers::SideTesters;
use super::writeup::working_page;
use super::{Changes, Side, own_checklist, sentence_file};
use crate::analysis::Live;
use crate::compare::diff::Diff;
use crate::formats::{LoadedGrammar, ReadRequest};
use crate::limits::{Budget, Stopped};
use crate::lint;
use crate::passes::{self, CheckLine, RuleLimit, Run, Status, Verified};
use crate::source::FileId;
use crate::text::{Span, counted};

/// How long the comparison with the baseline may look before it says "undecided".
const COMPARE_TIME: Duration = Duration::from_secs(10);
/// How often a long list of sentences shows its progress.
const PROGRESS_EVERY: Duration = Duration::from_millis(100);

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
            self.same_language(&run, budget)?;
            post(&self.report);
            self.comparison(&loaded, budget)?;
            self.mismatch(&loaded, budget, post)?;
        }
        (self.report.has_diff, self.report.is_complete) = (true, true);
        post(&self.report);
        Ok(())
    }

    fn read(&mut self, text: &str, budget: &Budget) -> Result<(), Stopped> {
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
            self.loaded = loaded;
            self.forget_comparison();
            self.forget_run();
        }
        Ok(())
    }

    /// For its colours. Read alone it may lack names that the whole grammar has.
    fn read_import(&mut self) {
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

    fn run(&mut self, loaded: &LoadedGrammar, budget: &Budget) -> Result<Arc<Run>, Stopped> {
        if let Some(pass_work) = self.report.pass_work.as_ref().filter(|_| self.is_run) {
            return Ok(Arc::clone(&pass_work.run));
        }
        let rule_limit = RuleLimit { max_rules: self.request.max_rules, budget: budget.clone() };
        let run = Arc::new(Run::of(&loaded.grammar, &self.request.passes, &rule_limit)?);
        self.report.totals.clear();
        let counts = run
            .steps
            .iter()
            .map(|step| (step.rewrite.removed_count(), step.rewrite.added_count()))
            .collect();
        (self.report.pass_work, self.is_run) =
            (Some(PassWork { loaded: loaded.clone(), run: Arc::clone(&run), counts }), true);
        Ok(run)
    }

    fn diff(
        &mut self,
        loaded: &LoadedGrammar,
        run: &Arc<Run>,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        if !self.is_diffed {
            budget.check()?;
            let view = self.request.view;
            let changes = match (view, &self.request.baseline) {
                (View::Edits, Some(baseline)) => Changes::between(baseline, loaded),
                _ => Changes::by_passes(loaded, run, view.steps(run)),
            };
            self.report.requirements = match self.request.baseline {
                Some(_) => own_checklist::requirements(&self.request, loaded, run),
                None => Vec::new(),
            };
            self.report.totals.insert(view, changes.totals());
            self.report.changes = Some((view, Arc::new(ShownDiff::of(changes))));
            self.is_diffed = true;
        }
        self.report.has_diff = true;
        Ok(())
    }

    fn checklist(
        &mut self,
        loaded: &LoadedGrammar,
        run: &Run,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        if self.report.checklist.is_none() {
            let lines = match self.request.baseline {
                Some(_) => {
                    own_checklist::lines(&self.request, loaded, &self.report.requirements, budget)
                }
                None => passes::checklist(run),
            };
            budget.check()?;
            self.report.checklist = Some(lines);
        }
        Ok(())
    }

    fn testers(&mut self, loaded: &LoadedGrammar, run: &Run) -> SideTesters {
        let baseline = self.request.baseline.as_ref().filter(|_| self.request.compares_texts());
        let make = || match baseline {
            Some(baseline) => SideTesters::between(baseline, loaded),
            None => SideTesters::of_passes(loaded, run.output()),
        };
        self.testers.get_or_insert_with(make).clone()
    }

    fn detail(&mut self, testers: &SideTesters, budget: &Budget) -> Result<(), Stopped> {
        if let (None, Some(sentence)) = (&self.report.detail, &self.request.selected) {
            self.report.detail = Some(Arc::new(testers.detail(sentence, budget)?));
        }
        Ok(())
    }

    fn marks(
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

    /// Lints may take a while, so they join the reader's warnings after the verdicts are out.
    fn lint(&mut self, loaded: &LoadedGrammar, budget: &Budget) -> Result<(), Stopped> {
        if !self.is_linted && !self.report.is_stale() {
            let linted = lint::linted(loaded, budget);
            budget.check()?;
            (self.report.reading, self.is_linted) = (Some(linted.reading), true);
        }
        Ok(())
    }

    fn coverage(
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

    fn page(&mut self, loaded: &LoadedGrammar, run: &Run, budget: &Budget) -> Result<(), Stopped> {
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

    fn same_language(&mut self, run: &Run, budget: &Budget) -> Result<(), Stopped> {
        if self.report.same_language.is_some() {
            return Ok(());
        }
        const PROOF: &str = "a separate checker confirmed each step against its definition, for which equality is a theorem";
        let line = match passes::verify(run, budget)? {
            Verified::Same if run.steps.is_empty() => CheckLine::new(
                Status::Holds,
                "same language",
                "No pass ran, so the grammar is the same.",
            ),
            Verified::Same => CheckLine::new(
                Status::Holds,
                "same language",
                format!("For every sentence: {PROOF}."),
            ),
            Verified::SameWithoutEmpty => {
                let detail = format!(
                    "`empty-strict` took ε out of the language. Every other sentence is kept: {PROOF}."
                );
                CheckLine::new(Status::Fails, "same, but lost ε", detail)
            }
            Verified::Unchecked { step, why } => {
                let detail = format!(
                    "`{}` was not checked: {why}. The tester still tries your {}.",
                    run.steps[step].pass.name,
                    counted(self.request.sentences.len(), "sentence")
                );
                CheckLine::new(Status::Open, "language unchecked", detail)
            }
            Verified::Wrong { step, why } => {
                let detail = format!(
                    "The checker refused `{}`: {why}. This is a fault in gramlab; do not use the result.",
                    run.steps[step].pass.name
                );
                CheckLine::new(Status::Fails, "check FAILED", detail)
            }
        };
        self.report.same_language = Some(line);
        Ok(())
    }

    fn comparison(&mut self, loaded: &LoadedGrammar, budget: &Budget) -> Result<(), Stopped> {
        if let (None, Some(baseline)) = (&self.report.comparison, &self.request.baseline) {
            let finding =
                compare_loaded([baseline, loaded], &budget.at_most(COMPARE_TIME), &mut |_| {});
            budget.check()?;
            self.report.comparison = Some(finding.map(Arc::new));
        }
        Ok(())
    }

    fn mismatch(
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

    /// The sidebar shows what all the passes do together, whichever diff is in view.
    fn totals(&mut self, run: &Run) {
        self.report.totals.entry(View::AllPasses).or_insert_with(|| {
            let diff = Diff::of(&run.input, run.output(), &[]);
            (diff.removed, diff.added)
        });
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
fn disjoint(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_unstable();
    spans.dedup_by(|later, earlier| {
        let overlaps = later.start < earlier.end;
        earlier.end = if overlaps { earlier.end.max(later.end) } else { earlier.end };
        overlaps
    });
    spans
}
