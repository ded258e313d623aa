//! Reads an edit back, and makes an offer of it only if the rules are proved equal.

mod checks;
mod conflicts;
mod reading;

use rustc_hash::FxHashMap;

use self::checks::{check_actions, check_names, check_recursion, is_renamed};
use self::conflicts::ConflictChange;
use self::reading::read_back;
use super::patch::Patch;
use super::{Offer, Refusal};
use crate::analysis::Accessible;
use crate::compare::{self, Method, Verdict};
use crate::formats::LoadedGrammar;
use crate::grammar::Grammar;
use crate::limits::Budget;
use crate::source::diff::{Part, WrittenDiff};
use crate::source::{Choices, FileId, Gluing, Question, TextEdit};
use crate::text::{listed, printable, quoted, shortened};
use crate::workbench::comparing::{Regrouped, compare_loaded};
use crate::workbench::sentence_file;

pub fn offer(mut patch: Patch<'_>, choices: &Choices, budget: &Budget) -> Result<Offer, Refusal> {
    let refusal = match attempt(&mut patch, choices, budget) {
        Ok(offer) => return Ok(offer),
        Err(refusal) => refusal,
    };
    // An edit can tip a guess of the plain notation, which a directive settles.
    let gluing = patch.source.guess(Question::Gluing);
    let (Some(gluing), Some(first)) = (gluing, patch.source.definitions.first()) else {
        return Err(refusal);
    };
    let lines = &patch.source.opened().lines;
    let top = lines.span_of(lines.row_of(first.span.start)).start;
    let gluing = if gluing.answer == Gluing::Spaced.name() { "%spaced\n" } else { "%compact\n" };
    let edits = patch.edits.clone();
    let start = format!("%start {}\n", patch.loaded.grammar.show(patch.loaded.grammar.start()));
    for directives in [gluing, "%ebnf\n", &format!("{gluing}%ebnf\n"), &start] {
        patch.edits.clone_from(&edits);
        patch.edits.entry(FileId::OPENED).or_default().insert(0, TextEdit::insert(top, directives));
        if let Ok(offer) = attempt(&mut patch, choices, budget) {
            return Ok(offer);
        }
    }
    Err(refusal)
}

fn attempt(patch: &mut Patch<'_>, choices: &Choices, budget: &Budget) -> Result<Offer, Refusal> {
    let (before, files) = (patch.loaded, patch.files()?);
    let mut remarks = patch.remarks.clone();
    let after = match files.is_empty() {
        true => before.clone(),
        false => read_back(patch, &files, choices, &mut remarks)?,
    };
    let renaming: FxHashMap<_, _> =
        patch.renamed.iter().map(|[old, new]| (&**old, &**new)).collect();
    let diff = WrittenDiff::of(before.source(), after.source(), &renaming);
    let verdict = "there is nothing to change".to_owned();
    let mut offer = Offer { files, after, diff, is_proved: true, verdict, remarks };
    match &patch.renamed {
        _ if offer.files.is_empty() => {}
        Some([old, new]) if is_renamed([before, &offer.after], [old, new]) => {
            offer.verdict = "every rule is the same, but for the name".to_owned();
        }
        Some([_, new]) => {
            return Err(Refusal::new(format!(
                "with the name {new} the text would be read as other rules; choose another"
            )));
        }
        None => {
            check_names(patch, &offer.after)?;
            check_actions(patch, &offer.after)?;
            check_recursion(patch, &offer.after)?;
            let rules = prove_rules([&before.grammar, &offer.after.grammar], budget)?;
            let mut conflicts = ConflictChange::of(patch, &offer.after, budget)?;
            if !conflicts.expectations.is_empty() {
                for (place, text) in conflicts.expectations {
                    patch.replace(place, text);
                }
                return attempt(patch, choices, budget);
            }
            offer.remarks.append(&mut conflicts.remarks);
            prove_files(before, &mut offer, &rules, &conflicts, budget)?;
        }
    }
    Ok(offer)
}

/// Gives `offer` the verdict on the whole files. `rules` is how their rules were proved equal.
fn prove_files(
    before: &LoadedGrammar,
    offer: &mut Offer,
    rules: &str,
    conflicts: &ConflictChange,
    budget: &Budget,
) -> Result<(), Refusal> {
    let loaded = [before, &offer.after];
    let unreached = prove_unreached(loaded, &offer.diff, budget)?;
    let finding = compare_loaded(loaded, budget, &mut |_| {}).map_err(Refusal::new)?;
    (offer.is_proved, offer.verdict) = match (&finding.comparison.verdict, &finding.text) {
        (Verdict::Equal(proof), _)
            if conflicts.has_contests && proof.method != Method::SameTables =>
        {
            let lack = "Bison's way of settling their conflicts was only tried on sentences";
            (false, format!("the rules are equal ({rules}), but {lack}"))
        }
        (Verdict::Equal(_), _) => (true, finding.description),
        (Verdict::Different(found), text) => {
            let text = as_typed(text.as_deref().unwrap_or_default());
            // A conflict that is gone no longer keeps the parser from a sentence of its rules.
            if !(conflicts.are_fewer && finding.only[0].is_empty()) {
                let change = ["no longer", "also"][found.produced_by];
                return Err(Refusal::new(format!(
                    "the file's parser would {change} accept {text}"
                )));
            }
            let gain = format!("with fewer conflicts the parser also accepts {text}");
            (false, format!("the rules are equal ({rules}), and {gain}"))
        }
        _ if finding.description.starts_with("the rules") => (false, finding.description),
        _ => (
            false,
            format!("the rules are equal ({rules}); for the files, {}", finding.description),
        ),
    };
    if let Some(Regrouped { text, groupings: [was, is], .. }) = &finding.regrouped {
        let text = as_typed(text);
        offer.remarks.push(format!("The parser groups {text} as {is}, and no longer as {was}."));
    }
    if !unreached.is_empty() {
        let (start, names) = (before.grammar.name(before.grammar.start()), listed(unreached, 5));
        let remark = format!("{start} never reaches {names}, whose rules were proved apart.");
        offer.remarks.push(remark);
    }
    Ok(())
}

/// A sentence that is spelled for the tester has its escapes already.
fn as_typed(text: &str) -> String {
    format!("'{}'", printable(&sentence_file::shown(&shortened(text, 80))))
}

/// How the rules were proved equal.
fn prove_rules([before, after]: [&Grammar; 2], budget: &Budget) -> Result<String, Refusal> {
    let comparison = compare::compare(before, after, budget, &mut |_| {});
    match &comparison.verdict {
        Verdict::Equal(_) if before.alphabet() == after.alphabet() => Ok(comparison.describe()),
        Verdict::Undecided => {
            Err(Refusal::new(format!("in the time allowed, {}", comparison.describe())))
        }
        Verdict::Equal(_) => {
            Err(Refusal::new(format!("the new text would be read as {}", after.alphabet().name())))
        }
        Verdict::Different(found) => {
            let sentence = quoted(&shortened(&found.sentence.join(" "), 80));
            let change = ["lose", "gain"][found.produced_by];
            Err(Refusal::new(format!(
                "as the new text would be read, it would {change} the sentence {sentence}"
            )))
        }
    }
}

/// A proof from the start symbol says nothing of the changed rules that it never reaches.
fn prove_unreached<'d>(
    loaded: [&LoadedGrammar; 2],
    diff: &'d WrittenDiff,
    budget: &Budget,
) -> Result<Vec<&'d str>, Refusal> {
    let [before, after] = loaded.map(|it| &it.grammar);
    let (accessible, mut names) = (Accessible::of(before), Vec::new());
    for group in diff.changed().filter(|it| it.part == Part::Rule) {
        let ids = before.find_nonterminal(&group.name).zip(after.find_nonterminal(&group.name));
        if let Some((old, new)) = ids.filter(|&(old, _)| !accessible.contains(old)) {
            prove_rules([&before.with_start(old), &after.with_start(new)], budget)?;
            names.push(group.name.as_str());
        }
    }
    Ok(names)
}
