//! Writes `*` and `+` as recursive lists.

use crate::refactor::Refusal;
use crate::refactor::actions::Owner;
use crate::refactor::notation::Tolerance;
use crate::refactor::patch::Patch;
use crate::refactor::sketch::{Sketch, Snippet, SnippetKind};
use crate::source::{Definition, Place};
use crate::text::Span;

pub fn to_recursion(patch: &mut Patch<'_>, name: &str, at: Option<Span>) -> Result<(), Refusal> {
    let name = patch.resolve(name)?;
    let rule = patch.rule(name)?;
    let has_one_alternative = rule.iter().flat_map(|it| it.alternatives()).count() == 1;
    let mut lists = Vec::new();
    for &definition in &rule {
        let is_simple = has_one_alternative && patch.check_bare(definition).is_ok();
        for sketch in patch.sketches(definition) {
            for snippet in repeats(&sketch, at.map(Place::opened)) {
                let lead = if is_simple { lead(patch, name, &sketch, snippet) } else { None };
                lists.push(write_out(patch, definition, snippet, lead)?);
            }
        }
    }
    if lists.is_empty() {
        return Err(patch.refusal_of(rule[0], "has no * or + to write out"));
    }
    if lists.iter().any(|it| !patch.notation.hides(it)) {
        let remark = "The trees change: each item of the list now has a node of its own.";
        patch.remarks.push(remark.to_owned());
    }
    Ok(())
}

/// The `*` and `+` that are under no other, or with `at` the innermost one that holds it.
pub fn repeats(sketch: &Sketch, at: Option<Place>) -> Vec<&Snippet> {
    let mut found = Vec::new();
    for snippet in sketch.snippets.iter().filter(|it| at.is_none_or(|at| it.place.contains(at))) {
        let is_list = matches!(snippet.kind, SnippetKind::Repeat { min: 0 | 1, max: None, .. });
        let before = found.len();
        if !is_list || at.is_some() {
            snippet.inner().iter().for_each(|inner| found.extend(repeats(inner, at)));
        }
        if is_list && found.len() == before {
            found.push(snippet);
        }
    }
    found
}

/// What comes before `repeat`, if the rule `name` that is just `sketch` can be the list itself.
fn lead<'d>(
    patch: &Patch<'_>,
    name: &str,
    sketch: &'d Sketch,
    repeat: &Snippet,
) -> Option<&'d [Snippet]> {
    let (last, lead) = sketch.snippets.split_last()?;
    let can_be_base = matches!(repeat.kind, SnippetKind::Repeat { min: 0, .. })
        && patch.notation.left_recursion == Tolerance::Any
        && !sketch.begins_with(name)
        && lead.iter().all(|it| it.inner().is_empty());
    let is_last = last.id == repeat.id && sketch.ending.is_empty();
    (is_last && (lead.is_empty() || can_be_base)).then_some(lead)
}

/// Returns the name of the list: with a `lead` that of `definition`, and else a new one.
fn write_out<'s>(
    patch: &mut Patch<'s>,
    definition: &'s Definition,
    repeat: &Snippet,
    lead: Option<&[Snippet]>,
) -> Result<String, Refusal> {
    let min = u64::from(matches!(repeat.kind, SnippetKind::Repeat { min: 1, .. }));
    let body = labelled(patch, repeat, repeat.inner())?;
    patch.check_cut(definition, repeat.place.span)?;
    if let Some(lead) = lead {
        let owner = patch.owner(&definition.name);
        let sketches = recursive(patch, definition, &owner, &body, min, lead);
        patch.rewrite(&[definition], vec![Some(sketches)])?;
        return Ok(owner.name);
    }
    let is_stem =
        |it: &&str| body.len() == 1 && !patch.is_token(it) && patch.notation.is_bare_name(it);
    let item = body[0].snippets.iter().find_map(Snippet::name).filter(is_stem);
    let name = patch.fresh_name(item.unwrap_or(&definition.name), "list");
    let owner = Owner { name, ..Owner::default() };
    patch.replace(repeat.place, patch.use_of(&owner, definition).text);
    let sketches = recursive(patch, definition, &owner, &body, min, &[]);
    patch.add_rule(definition, &owner, &sketches)?;
    Ok(owner.name)
}

/// What a repeat holds, with the label that ANTLR writes before it.
fn labelled(patch: &Patch<'_>, snippet: &Snippet, body: &[Sketch]) -> Result<Vec<Sketch>, Refusal> {
    if patch.is_antlr() && snippet.text.ends_with('?') {
        return Err(patch
            .refusal(snippet.place, "the repeat on {line} is not greedy, which no rule can say"));
    }
    if snippet.label.is_none() {
        return Ok(body.to_vec());
    }
    let text = snippet.text.trim_end_matches(['*', '+']).trim_end().to_owned();
    Ok(vec![Sketch::of(
        vec![Snippet::new(SnippetKind::Compound, text, snippet.place)],
        snippet.place,
    )])
}

/// The alternatives of `owner` for `lead` and then `body` at least `min` times.
fn recursive(
    patch: &Patch<'_>,
    model: &Definition,
    owner: &Owner,
    body: &[Sketch],
    min: u64,
    lead: &[Snippet],
) -> Vec<Sketch> {
    let with_call = |item: &Sketch| {
        let mut sketch = item.clone();
        let at =
            if patch.notation.left_recursion == Tolerance::Any { 0 } else { item.snippets.len() };
        sketch.snippets.insert(at, patch.use_of(owner, model));
        sketch
    };
    let bases =
        if min == 0 { vec![Sketch::of(lead.to_vec(), body[0].place)] } else { body.to_vec() };
    body.iter().map(with_call).chain(bases).collect()
}
