//! Comparing the user's own edits with a pinned text or a second file.

use std::path::PathBuf;

use crate::compare::Verdict;
use crate::formats::encoding;
use crate::tui::app::{App, Done, Then};
use crate::tui::dialog::Prompt;
use crate::tui::layout::Pane;
use crate::tui::panes::PassRow;
use crate::workbench::report::Outcome;
use crate::workbench::{Draft, Format, Input, Trial, sentence_file};

impl App {
    pub(super) fn set_baseline(&mut self, baseline: Input) {
        (self.baseline, self.passes.selected) = (Some(baseline), PassRow::Edits);
    }

    pub fn pin(&mut self) -> Done {
        self.with_outcome(|app, outcome| {
            app.set_baseline(outcome.input);
            app.tell("Pinned. Edit away: the diff, the tester and the verdict now compare your text with this one.")
        })
    }

    pub fn pin_result(&mut self) -> Done {
        self.with_outcome(|app, outcome| {
            let Outcome { input, run, .. } = super::results::whole(outcome)?;
            app.set_baseline(input.rewritten(&run));
            app.tell("The result is pinned. Edit the text into your own answer, and the diff shows what still differs.")
        })
    }

    pub fn unpin(&mut self) -> Done {
        self.baseline.take().ok_or("There is no baseline. F4 pins the text as one.")?;
        self.passes.selected = PassRow::AllPasses;
        Ok(())
    }

    pub fn ask_for_baseline(&mut self) -> Done {
        self.show(Prompt::path("Compare with", &self.folder(), |app, path: PathBuf| {
            let (text, _) = encoding::load(&path)
                .map_err(|error| format!("Cannot open {}: {error}", path.display()))?;
            app.errand(move |_| -> Then {
                let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
                let (draft, input) = Draft::read(name, Some(path), text, Format::Detected, None);
                Box::new(move |app| {
                    input.map(|input| app.set_baseline(input)).ok_or_else(|| first_error(&draft))
                })
            })
        }))
    }

    pub fn take_counterexample(&mut self) -> Done {
        let baseline = self
            .baseline
            .clone()
            .ok_or("There is nothing to compare with. F4 pins a baseline, and Alt+O opens one.")?;
        self.with_outcome(move |app, outcome| {
            baseline
                .check_comparable(&outcome.input)
                .map_err(|cause| format!("gramlab {cause}."))?;
            let comparison =
                app.report.comparison.clone().ok_or("The comparison is still running.")?;
            let text = match &comparison.verdict {
                Verdict::Different(found) => {
                    Trial::between(&baseline, &outcome.input).spell(found, comparison.spelled_out)
                }
                Verdict::Equal(_) => {
                    return Err("There is no counterexample: the two languages are equal.".into());
                }
                Verdict::Undecided => {
                    return Err(
                        "No counterexample was found, nor a proof that there is none.".into()
                    );
                }
            };
            app.sentences.add(vec![sentence_file::shown(&text)]);
            app.passes.selected = PassRow::Edits;
            app.focus_on(Pane::Sentences);
            Ok(())
        })
    }
}

fn first_error(draft: &Draft) -> String {
    let error = draft.diagnostics.iter().find(|found| found.is_error());
    let (line, message) =
        error.map_or((1, ""), |error| (draft.place_of(error.span).0 + 1, &error.message));
    format!("{} has an error on line {line}: {message}", draft.name)
}
