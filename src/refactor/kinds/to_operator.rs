//! Writes a recursive list with `*` or `+`.

use super::lists::{List, check_flattening};
use crate::refactor::Refusal;
use crate::refactor::patch::Patch;

pub fn to_operator(patch: &mut Patch<'_>, name: &str) -> Result<(), Refusal> {
    let name = patch.resolve(name)?;
    let rule = patch.rule(name)?;
    let style = patch.style(rule[0]);
    let Some(brackets) = style.any_brackets(patch.notation) else {
        return Err(Refusal::new("this notation has no operator for a repeat"));
    };
    if style.brackets().is_none() {
        check_bare_signs(patch)?;
    }
    let sketches = patch.alternatives(&rule);
    let Some(list) = List::find(name, &sketches) else {
        let why = "is no list: it must recur at one end only, and have a way out";
        return Err(patch.refusal_of(rule[0], why));
    };
    check_flattening(patch, &rule)?;
    patch.check_repeatable(&list.repeated)?;
    if !patch.notation.hides(name) {
        let remark = format!("The trees change: one node for {name} now holds the whole list.");
        patch.remarks.push(remark);
    }
    let mut replacements = vec![Some(Vec::new()); sketches.len()];
    replacements[0] = Some(vec![list.with_operator(brackets, rule[0].place(rule[0].name_span))]);
    patch.rewrite(&rule, replacements)
}

/// The first operator of a file would make operators of the signs that it has as bare terminals.
fn check_bare_signs(patch: &Patch<'_>) -> Result<(), Refusal> {
    let mut signs = Vec::new();
    for definition in patch.source.definitions.iter().filter(|_| patch.notation.is_whole) {
        definition.body.visit(&mut |expr| {
            let place = definition.place(expr.span);
            let is_sign = expr.only_char().is_some_and(|c| "()[]{}*+?".contains(c));
            signs.extend((is_sign && patch.text(place).len() == 1).then_some(place));
        });
    }
    let Some(&place) = signs.first() else { return Ok(()) };
    let sign = patch.text(place);
    Err(patch.refusal(place, format!("the {sign} on {{line}} would be an operator too; quote it")))
}
