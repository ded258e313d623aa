//! The checklist of the user's own text, which takes the place of the result's beside a baseline.

use std::time::Duration;

use super::report::Request;
use crate::course::exercise::task_in;
use crate::course::forms;
use crate::course::requirement::{Requirement, distinct};
use crate::formats::LoadedGrammar;
use crate::limits::Budget;
use crate::passes::{CheckLine, Run, Status};

/// How long a form about parsing may take before it is undecided.
const FORM_TIME: Duration = Duration::from_secs(3);

/// An assignment says it all. Otherwise `%form` lines and a pinned result ask, and failing those
/// the ticked passes do.
pub fn requirements(request: &Request, text: &LoadedGrammar, run: &Run) -> Vec<Requirement> {
    if let Some(assignment) = &request.assignment {
        return assignment.requirements.clone();
    }
    let sources = || request.baseline.iter().chain([text]).map(LoadedGrammar::source);
    let written: Vec<_> =
        sources().flat_map(forms::written_in).flatten().map(Requirement::Form).collect();
    let is_exercise = !written.is_empty() || sources().any(|source| !task_in(source).is_empty());
    let of_passes = match &request.pinned_forms {
        Some(pinned) => pinned.clone(),
        None if is_exercise || !request.baseline.iter().all(is_bare_rules) => Vec::new(),
        None => {
            Requirement::of_passes(&request.passes, run.refused.is_none().then(|| run.output()))
        }
    };
    distinct([written, of_passes].concat())
}

/// Nobody who edits a real parser's grammar means to bring it into a course's form.
fn is_bare_rules(loaded: &LoadedGrammar) -> bool {
    let grammar = &loaded.grammar;
    loaded.source().beyond_rules().is_empty()
        && grammar.nonterminals().all(|id| loaded.helper_text(id).is_none())
}

pub fn lines(
    request: &Request,
    text: &LoadedGrammar,
    requirements: &[Requirement],
    budget: &Budget,
) -> Vec<CheckLine> {
    let checked = requirements.iter().map(|it| it.check(text, &budget.at_most(FORM_TIME)));
    let mut lines: Vec<_> = checked.collect();
    let Some(baseline) = request.baseline.as_ref().filter(|_| request.assignment.is_none()) else {
        return lines;
    };
    let mut written = [baseline, text].into_iter().flat_map(|it| forms::written_in(it.source()));
    if let Some(unknown) = written.find_map(Result::err) {
        let detail = format!("A %form line asks for {unknown}, which is no form.");
        lines.push(CheckLine::new(Status::Open, "unknown form", detail));
    }
    let is_copy = baseline.is_as_read() && baseline.reading.file().text == text.reading.file().text;
    if is_copy && !task_in(baseline.source()).is_empty() {
        let detail = "Your text is the exercise itself. --exercise opens it as a task to answer.";
        lines.push(CheckLine::new(Status::Open, "a copy of the task", detail));
    }
    lines
}
