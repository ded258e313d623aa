//! Putting one alternative of a rule in the place of a use of that rule.

use crate::refactor::Refusal;
use crate::refactor::actions::Owner;
use crate::refactor::patch::Patch;
use crate::refactor::sketch::{Sketch, Snippet};

/// `sketch` with `choice` in place of one snippet. `owners` are the rules that the two are of.
pub fn substituted(
    patch: &Patch<'_>,
    sketch: &Sketch,
    at: usize,
    choice: &Sketch,
    owners: [&Owner; 2],
) -> Result<Sketch, Refusal> {
    patch.spend_on(sketch)?;
    patch.spend_on(choice)?;
    let (mut new, choice, old) = (sketch.clone(), choice.copied(), &sketch.snippets[at]);
    if old.label.is_some() && !patch.is_bison() {
        return Err(patch.label_lost(old.place));
    }
    let keeps_type =
        owners[0].tag == owners[1].tag || !choice.last_action().is_some_and(Snippet::has_result);
    let is_labelled = !choice.ending.is_empty() && patch.notation.labels_all_or_none;
    if sketch.snippets.len() == 1 && sketch.ending.is_empty() && keeps_type && !is_labelled {
        return Ok(choice);
    }
    let takes_precedence =
        at + 1 == sketch.snippets.len() && sketch.ending.iter().all(Snippet::is_action);
    for annotation in choice.ending.iter().filter(|it| !it.is_action()) {
        if !(annotation.text.starts_with("%prec") && takes_precedence) {
            return Err(patch.ending_lost(annotation));
        }
        new.ending.insert(0, Snippet { gap: None, ..annotation.clone() });
    }
    let mut spliced = patch.splice(&choice, owners[1])?;
    spliced.snippets.iter_mut().take(1).for_each(|first| first.gap.clone_from(&old.gap));
    // Bison's label goes to the symbol that now has the value.
    if let ([only], Some(label)) = (&mut spliced.snippets[..], &old.label)
        && only.is_symbol()
        && only.label.is_none()
    {
        (only.text, only.label) = (format!("{}[{label}]", only.text), Some(label.clone()));
    }
    new.redirect(old, &spliced);
    new.snippets.splice(at..=at, spliced.snippets);
    Ok(new)
}
