//! The parts of a grade in words, for the table and for a spreadsheet.

use crate::compare::Surplus;
use crate::course::forms::Judgement;
use crate::course::leniency::Notice;
use crate::course::marking::{FormGrade, Grade, Standing};
use crate::course::repair::Repair;
use crate::text::{counted, shortened};

/// Characters of a sentence. JSON has all of it.
const MAX_SENTENCE: usize = 300;
/// Characters of any text that quotes the answer.
const MAX_REMARK: usize = 1_000;

pub fn sentence(terminals: &[String]) -> String {
    match terminals {
        [] => "ε".to_owned(),
        _ => shortened(&terminals.join(" "), MAX_SENTENCE).into_owned(),
    }
}

pub fn surplus(surplus: &Surplus) -> String {
    match surplus {
        Surplus::Found { sentence: it, is_shortest: true } => sentence(it),
        Surplus::Found { sentence: it, .. } => sentence(it) + " (there may be a shorter one)",
        Surplus::NoneExists => "(there is none)".to_owned(),
        Surplus::NoneFound(looked) => format!("(none among {looked})"),
    }
}

pub fn repair(repair: &Repair) -> String {
    shortened(&repair.hints().pop().unwrap_or_default(), MAX_REMARK).into_owned()
}

/// Absent for a form that holds.
pub fn form_fault(grade: &FormGrade) -> Option<String> {
    let (title, line) = (grade.form.title, grade.line.unwrap_or(1));
    match &grade.judgement {
        Judgement::Holds => None,
        Judgement::Fails { why, .. } => {
            Some(format!("line {line}: not {title}: {}", shortened(why, MAX_REMARK)))
        }
        Judgement::Undecided { why } => Some(format!("may or may not be {title}. {why}")),
    }
}

/// The first `limit` notices, and how many more there are. Each has whether it is a leniency.
pub fn notices(grade: &Grade, limit: usize) -> Vec<(bool, String)> {
    // Its only notice is its reason.
    if grade.standing == Standing::Unreadable {
        return Vec::new();
    }
    let told = |it: &Notice| (it.is_leniency, shortened(&it.to_string(), MAX_REMARK).into_owned());
    let mut lines: Vec<_> = grade.notices.iter().take(limit).map(told).collect();
    if let Some(more @ 1..) = grade.notices.len().checked_sub(limit) {
        lines.push((false, format!("--json lists {}", counted(more, "more warning"))));
    }
    lines
}

pub fn score(grade: &Grade) -> String {
    grade.score.map(|score| format!("{score:.2}")).unwrap_or_default()
}
