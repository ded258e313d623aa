//! The marks as JSON.

use serde_json::{Value, json};

use super::Marked;
use crate::compare::Surplus;
use crate::course::forms::{Form, Judgement};
use crate::course::leniency::Notice;
use crate::course::marking::FormGrade;
use crate::course::repair::Repair;
use crate::formats::json::symbol;
use crate::grammar::{Grammar, Rule};

pub fn report(marks: &[Marked], forms: &[&Form]) -> Value {
    let names: Value = forms.iter().map(|form| form.name).collect();
    json!({"answers": Value::from_iter(marks.iter().map(answer)), "forms": names})
}

fn answer(Marked { file, grade }: &Marked) -> Value {
    let mistake = grade.mistake.as_ref();
    let warning = |Notice { place, message, mend, is_leniency, .. }: &Notice| {
        let (line, column) = place.unwrap_or((1, 1));
        json!({
            "file": file, "line": line, "column": column, "message": message, "mend": mend,
            "leniency": is_leniency,
        })
    };
    json!({
        "file": file,
        "verdict": grade.standing.name(),
        "score": grade.score,
        "missing": mistake.and_then(|it| it.missing.sentence()),
        "missing_status": mistake.map(|it| status(&it.missing)),
        "extra": mistake.and_then(|it| it.extra.sentence()),
        "extra_status": mistake.map(|it| status(&it.extra)),
        "repair": mistake.and_then(|it| it.repair.as_ref()).map(repair),
        "forms": Value::from_iter(grade.forms.iter().map(|it| (it.form.name, it.judgement.holds()))),
        "form_faults": Value::from_iter(grade.forms.iter().filter_map(form_fault)),
        "reason": grade.reason,
        "checked_up_to": grade.checked_up_to,
        "warnings": Value::from_iter(grade.notices.iter().map(warning)),
    })
}

fn status(surplus: &Surplus) -> &'static str {
    match surplus {
        Surplus::Found { is_shortest: true, .. } => "shortest",
        Surplus::Found { .. } => "found",
        Surplus::NoneExists => "none-exists",
        Surplus::NoneFound(_) => "none-found",
    }
}

fn form_fault(FormGrade { form, judgement, line }: &FormGrade) -> Option<Value> {
    let (Judgement::Fails { why, .. } | Judgement::Undecided { why }) = judgement else {
        return None;
    };
    Some(json!({"form": form.name, "line": line, "message": why}))
}

fn repair(repair: &Repair) -> Value {
    json!({
        "removed": rules(&repair.answer, &repair.removed()),
        "added": rules(&repair.repaired, &repair.added()),
        "hints": repair.hints(),
    })
}

fn rules(grammar: &Grammar, rules: &[Rule]) -> Value {
    let rule = |rule: &Rule| {
        let rhs: Value = rule.rhs.iter().map(|&it| symbol(grammar, it)).collect();
        json!({"lhs": grammar.name(rule.lhs), "rhs": rhs})
    };
    rules.iter().map(rule).collect()
}
