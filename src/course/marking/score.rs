//! The score of an answer. `docs/teachers.md` states the rule.

use super::{JudgedReading, Mistake};
use crate::compare::{Method, Verdict};
use crate::course::repair::Repair;
use crate::grammar::Grammar;

/// What a wrong language can get at most.
const NEAR_MISS: f64 = 0.8;
/// What is left for each form that fails.
const WITHOUT_FORM: f64 = 0.5;

/// In hundredths. Absent if the language is undecided and was hardly looked at.
pub fn of(trial: &JudgedReading, mistake: Option<&Mistake>, key: &Grammar) -> Option<f64> {
    let failed_forms = trial.forms.iter().filter(|it| it.judgement.holds() == Some(false)).count();
    let language = match mistake {
        Some(mistake) => mistake.repair.as_ref().map_or(0.0, |it| NEAR_MISS * share_kept(it)),
        None if failed_forms > 0 && is_copy(trial, key) => 0.0,
        None if trial.is_language_trusted() => 1.0,
        None => return None,
    };
    Some((100.0 * language * WITHOUT_FORM.powi(failed_forms as i32)).round() / 100.0)
}

/// Of the rules before the repair or after it, whichever are more.
fn share_kept(repair: &Repair) -> f64 {
    let (before, after) = (repair.answer.rule_count(), repair.repaired.rule_count());
    (before - repair.removed().len()) as f64 / before.max(after).max(1) as f64
}

/// Whether it is the exercise, handed back as it was or under other names.
fn is_copy(trial: &JudgedReading, key: &Grammar) -> bool {
    let Verdict::Equal(proof) = trial.verdict() else { return false };
    matches!(proof.method, Method::SameRules | Method::Renaming)
        && !proof.after_simplifying
        && trial.answer.loaded.grammar.rule_count() == key.rule_count()
}
