//! The verdicts that more than one pane tells of: a refused pass, and the text against its baseline.

use super::pane::{Context, WhyText};
use super::theme;
use crate::compare::Verdict;
use crate::course::forms;
use crate::passes::{CheckLine, Status};
use crate::text::shortened;
use crate::workbench::comparing::Finding;
use crate::workbench::mismatch::Mismatch;
use crate::workbench::sentence_file;

/// The verdict on the baseline, if it has been established for the text as it is.
pub fn comparison(context: Context<'_>) -> Option<CheckLine> {
    context.baseline?;
    Some(match context.verdicts()?.comparison.as_ref()? {
        Ok(finding) => comparison_line(finding, context.report.mismatch.as_deref()),
        Err(cause) => {
            let detail = format!("gramlab {cause}. The tester still tries both.");
            CheckLine::new(Status::Open, "baseline: no verdict", detail)
        }
    })
}

/// A sentence that the text has lost against its baseline, and one that it has gained.
pub fn lost_and_gained(context: Context<'_>) -> [Option<String>; 2] {
    let verdicts = context.baseline.and(context.verdicts());
    match verdicts.and_then(|it| it.comparison.as_ref()) {
        Some(Ok(finding)) => telling_texts(finding, context.report.mismatch.as_deref()),
        _ => [None, None],
    }
}

fn telling_texts(finding: &Finding, mismatch: Option<&Mismatch>) -> [Option<String>; 2] {
    let mut texts = [None; 2];
    if let Verdict::Different(found) = &finding.comparison.verdict {
        texts[found.produced_by] = finding.text.as_ref();
        if let Some(Mismatch { missing, extra, .. }) = mismatch {
            texts = [(missing, texts[0]), (extra, texts[1])]
                .map(|(witness, known)| witness.as_ref().map(|it| &it.text).or(known));
        }
    }
    texts.map(|text| Some(sentence_file::shown(&shortened(text?, 300))))
}

fn comparison_line(finding: &Finding, mismatch: Option<&Mismatch>) -> CheckLine {
    let Finding { comparison, description, caveats, .. } = finding;
    let caveats = caveats.join(" ");
    match &comparison.verdict {
        Verdict::Equal(_) if caveats.is_empty() => {
            let detail = format!("The same language, proved: {description}.");
            CheckLine::new(Status::Holds, "same as baseline", detail)
        }
        Verdict::Equal(_) => {
            let detail =
                format!("The rules have the same language. {caveats} The proof: {description}.");
            CheckLine::new(Status::Holds, "rules equivalent", detail)
        }
        Verdict::Different(found) => {
            let texts = telling_texts(finding, mismatch);
            let told = ["the baseline", "your grammar"].into_iter().zip(texts);
            let told = told
                .filter_map(|(owner, text)| Some(format!("Only {owner} produces: {}  ", text?)));
            let told: String = told.collect();
            let but = description.split_once("; but ");
            let undefined = but.map(|(_, told)| format!("But {told}. ")).unwrap_or_default();
            let shortest =
                if found.is_shortest { "No shorter sentence tells them apart. " } else { "" };
            let detail =
                format!("{told}(F7 tests, Alt+H explains). {undefined}{shortest}{caveats}");
            CheckLine::new(Status::Fails, "unlike baseline (F7)", detail)
        }
        Verdict::Undecided => {
            let detail = format!("Undecided: {description}. {caveats}");
            CheckLine::new(Status::Open, "baseline: undecided", detail)
        }
    }
}

pub fn explain_refusal(context: Context<'_>) -> Option<WhyText> {
    let refused = context.run()?.refused.as_ref()?;
    let paragraphs = vec![
        (format!("→ {}", refused.cause.remedy), theme::PLAIN),
        (format!("✗ {}", refused.cause), theme::BAD),
    ];
    Some(WhyText { title: format!("{} is refused", refused.pass.name), paragraphs })
}

/// What matters more than any one rule: a refusal, or the verdict while edits are compared.
pub fn explain_pressing(context: Context<'_>) -> Option<WhyText> {
    if let Some(refusal) = explain_refusal(context) {
        return Some(refusal);
    }
    let line = comparison(context).filter(|_| context.request.compares_texts())?;
    let (mark, style) = theme::status(line.status);
    let mut paragraphs = vec![(format!("{mark} {}", line.detail), style)];
    let mut lines = context.report.checklist.iter().flatten();
    if let Some(unmet) = lines.find(|it| it.status == Status::Fails) {
        // A form that was asked for in so many words comes before a proof, which may fill the pane.
        let is_asked = context.request.pinned_forms.is_some()
            || forms::written_in(context.baseline?.source()).next().is_some();
        let at = usize::from(line.status != Status::Holds || !is_asked);
        paragraphs.insert(at, (format!("✗ {}", unmet.detail), theme::BAD));
    }
    Some(WhyText { title: "Against the baseline".to_owned(), paragraphs })
}
