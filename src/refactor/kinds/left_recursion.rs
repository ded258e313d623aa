//! Removes left recursion, or for ANTLR the kinds that it refuses.
//!
//! The rules of a cycle are taken in turn, as in Paull's method. An alternative that leads back to
//! its own rule, through earlier ones or past symbols that can vanish, has its first symbol written
//! out. Then the recursion is direct, and becomes a repeat or a new rule.

use rustc_hash::FxHashSet;

use super::lists::{List, check_flattening};
use super::substitution::substituted;
use crate::refactor::Refusal;
use crate::refactor::actions::{Owner, Spliced, pass_on_as};
use crate::refactor::corners::Corners;
use crate::refactor::editing::{Replacements, replaced};
use crate::refactor::patch::Patch;
use crate::refactor::refusals::MAX_WRITTEN_OUT;
use crate::refactor::sketch::{Sketch, Snippet, SnippetKind};
use crate::source::{DeclarationKind, Definition, Occurrence, OccurrenceKind, Role};
use crate::text::listed;

/// Symbols that an alternative may gain. Writing out what can vanish may never end.
const MAX_GROWTH: usize = 100;

/// With `only`, just the cycle that this rule is in.
pub fn remove_left_recursion(patch: &mut Patch<'_>, only: Option<&str>) -> Result<(), Refusal> {
    let only = only.map(|name| patch.resolve(name)).transpose()?;
    let mut corners = Corners::of(patch);
    let (mut rewritten, mut cycles) = (Vec::new(), corners.cycles());
    cycles.retain(|it| only.is_none_or(|name| it.contains(&name)));
    for cycle in &mut cycles {
        patch.check_stack(cycle.iter().copied())?;
        // The others are written out in the last, which is best one that is left-recursive already.
        let recurs = |&name: &&str| corners.rules[name].iter().any(|it| it.begins_with(name));
        if let Some(at) = cycle.iter().position(recurs).or(corners.allows_direct.then_some(0)) {
            cycle[at..].rotate_left(1);
        }
        let mut later: FxHashSet<_> = cycle.iter().copied().collect();
        for &name in &*cycle {
            later.remove(name);
            patch.check_time()?;
            let keeps_direct = corners.allows_direct && later.is_empty();
            let made = remove_from(patch, &mut corners, name, &later, keeps_direct)?;
            rewritten.extend(made.map(|replacements| (name, replacements)));
        }
    }
    let unused = left_unused(patch, &mut corners, &cycles)?;
    rewritten.retain(|(name, _)| !unused.contains(name));
    if !rewritten.is_empty() {
        let names = listed(rewritten.iter().map(|(name, _)| name), 5);
        patch.remarks.push(format!("The trees of {names} change."));
    }
    if !unused.is_empty() {
        let names = listed(&unused, 5);
        patch.remarks.push(format!("Nothing uses {names} any more, so the rules are removed."));
    }
    for (name, replacements) in rewritten {
        patch.rewrite(&patch.rule(name)?, replacements)?;
    }
    for name in unused {
        patch.check_time()?;
        patch.remove_rule(name);
    }
    patch.freed = cycles.concat();
    Ok(())
}

/// The rules of the cycles that have been written out wherever they were used.
fn left_unused<'s>(
    patch: &Patch<'s>,
    corners: &mut Corners<'s>,
    cycles: &[Vec<&'s str>],
) -> Result<Vec<&'s str>, Refusal> {
    let can_go = |name: &str| {
        let is_in_rule =
            |place| patch.source.definition_at(place).is_some_and(|it| it.role == Role::Rule);
        let is_seen = |it: &Occurrence| match it.kind {
            OccurrenceKind::Mention => patch.listing(it.place).is_some(),
            _ => is_in_rule(it.place),
        };
        name != patch.start()
            && patch.rule(name).is_ok()
            && patch.source.occurrences(name).iter().all(is_seen)
    };
    // The last of a cycle is where the others went.
    let mut unused = Vec::new();
    for &name in cycles.iter().flat_map(|cycle| cycle.iter().rev().skip(1)) {
        patch.check_time()?;
        let others = corners.rules.iter().filter(|(user, _)| *user != name).flat_map(|(_, it)| it);
        let is_used = others.flat_map(|it| &it.snippets).any(|it| it.uses(name));
        if !is_used && !corners.with_tails.contains(&name) && can_go(name) {
            unused.extend(corners.rules.remove(name).map(|_| name));
        }
    }
    Ok(unused)
}

/// What becomes of `name`, if it must change. The `later` rules of its cycle are not looked into.
fn remove_from<'s>(
    patch: &mut Patch<'s>,
    corners: &mut Corners<'s>,
    name: &'s str,
    later: &FxHashSet<&str>,
    keeps_direct: bool,
) -> Result<Option<Replacements>, Refusal> {
    let is_indirect =
        |it: &Sketch| !it.begins_with(name) && corners.leads_to(it, name, |it| !later.contains(it));
    let old = corners.rules[name].clone();
    if !old.iter().any(|it| is_indirect(it) || it.begins_with(name) && !keeps_direct) {
        return Ok(None);
    }
    let rule = patch.rule(name)?;
    let mut replacements = Replacements::new();
    for sketch in &old {
        let (mut pending, mut done, mut count) = (vec![sketch.clone()], Vec::new(), 0);
        while let Some(next) = pending.pop() {
            match is_indirect(&next) {
                true => pending.extend(opened(patch, corners, &rule, &next)?.into_iter().rev()),
                false => done.push(next),
            }
            patch.check_time()?;
            count += 1;
            let length = pending.last().map_or(0, |it| it.snippets.len());
            if count > MAX_WRITTEN_OUT || length > sketch.snippets.len() + MAX_GROWTH {
                return Err(patch.too_many(sketch.place));
            }
        }
        replacements.push((count > 1).then_some(done));
    }
    let sketches = replaced(&old, &replacements);
    if sketches.iter().any(|it| it.begins_with(name)) && !keeps_direct {
        replacements.fill(Some(Vec::new()));
        replacements[0] = Some(without_direct(patch, corners, &rule, &sketches)?);
    }
    corners.rules.insert(name.to_owned(), replaced(&old, &replacements));
    Ok(Some(replacements))
}

/// `sketch` once for each choice of its first symbol.
fn opened<'s>(
    patch: &Patch<'s>,
    corners: &Corners<'s>,
    rule: &[&'s Definition],
    sketch: &Sketch,
) -> Result<Vec<Sketch>, Refusal> {
    let first = &sketch.snippets[0];
    let name = first.name().unwrap_or_default();
    let choices = match &first.kind {
        SnippetKind::Name(_) => {
            let user =
                rule.iter().find(|it| it.place(it.span).contains(first.place)).unwrap_or(&rule[0]);
            for &definition in patch.definitions_of(name) {
                patch.check_bare(definition)?;
                patch.check_graft(definition, user, first.place.span)?;
            }
            corners.rules.get(name).cloned().unwrap_or_default()
        }
        SnippetKind::Group(body) => body.clone(),
        SnippetKind::Repeat { body, min: min @ (0 | 1), max: max @ (None | Some(1)) } => {
            let style = patch.style(rule[0]);
            let mut more = Vec::new();
            if let (None, Some(brackets)) = (max, style.brackets()) {
                patch.check_repeatable(body)?;
                more = brackets.repeat(body, 0, first.place);
            }
            let once =
                body.iter().map(|it| Sketch::of([&it.snippets[..], &more].concat(), it.place));
            once.chain((*min == 0).then(|| Sketch::of(Vec::new(), first.place))).collect()
        }
        _ => Vec::new(),
    };
    if choices.is_empty() {
        let message = "the recursion on {line} lies behind something that cannot be written out";
        return Err(patch.refusal(first.place, message));
    }
    let (owner, inner) = (patch.owner(&rule[0].name), patch.owner(name));
    choices.iter().map(|choice| substituted(patch, sketch, 0, choice, [&owner, &inner])).collect()
}

/// The new alternatives of a rule `A -> A α | β`.
fn without_direct<'s>(
    patch: &mut Patch<'s>,
    corners: &mut Corners<'s>,
    rule: &[&'s Definition],
    sketches: &[Sketch],
) -> Result<Vec<Sketch>, Refusal> {
    let (name, head) = (&*rule[0].name, rule[0].place(rule[0].name_span));
    let (list, style) = (List::of(name, sketches, true), patch.style(rule[0]));
    if list.bases.is_empty() {
        return Err(patch.refusal_of(rule[0], "derives no sentence; remove it as a dead rule"));
    }
    // Such a one has an option before the name.
    if let Some(sketch) = list.bases.iter().find(|it| it.begins_with(name)) {
        return Err(patch.label_lost(sketch.place));
    }
    if list.repeated.is_empty() {
        return Ok(list.bases);
    }
    patch.check_repeatable(&list.repeated)?;
    if let Some(brackets) = style.brackets() {
        check_flattening(patch, rule)?;
        return Ok(vec![list.with_operator(brackets, head)]);
    }
    check_precedence(patch, name, sketches)?;
    let (tail, [bases, repeated]) = with_tail(patch, rule[0], sketches)?;
    patch.add_rule(rule[0], &tail, &repeated)?;
    corners.with_tails.push(name);
    corners.nullable.insert(tail.name.clone());
    corners.rules.insert(tail.name.clone(), repeated);
    Ok(bases)
}

/// Precedence chooses among the trees of `e: e '+' e`, and the new rules would have other trees.
fn check_precedence(patch: &Patch<'_>, name: &str, sketches: &[Sketch]) -> Result<(), Refusal> {
    let mut declarations = patch.source.declarations.iter();
    let has_levels = declarations.any(|it| matches!(it.kind, DeclarationKind::Precedence(..)));
    let has_actions = sketches.iter().any(|it| it.last_action().is_some());
    let operator = sketches.iter().find(|it| it.ends_with(name) && it.snippets.len() > 1);
    let message = format!(
        "{name} recurs at its right end too, on {{line}}, so its operands would be grouped otherwise"
    );
    patch.refuse_at(operator.filter(|_| has_levels || has_actions).map(|it| it.place), &message)
}

/// `A -> β A'` and `A' -> α A' | ε`. In Bison, the value of `A` so far lies just beneath each `A'`,
/// so every action runs when it did, on the same values.
fn with_tail(
    patch: &mut Patch<'_>,
    model: &Definition,
    sketches: &[Sketch],
) -> Result<(Owner, [Vec<Sketch>; 2]), Refusal> {
    let (name, place) = (&*model.name, model.place(model.name_span));
    let owner = patch.owner(name);
    let so_far = patch.use_of(&owner, model);
    let tail_name = patch.fresh_name(name, "tail");
    let tag = owner.tag.clone().filter(|_| owner.is_read);
    let tail =
        Owner { name: tail_name, tag, is_read: owner.is_read, beneath: vec![so_far.clone()] };
    let (mut bases, mut repeated) = (Vec::new(), Vec::new());
    let is_idle =
        |it: &Sketch| it.begins_with(name) && it.snippets.len() == 1 && it.ending.is_empty();
    for sketch in sketches.iter().filter(|it| !is_idle(it)) {
        let (mut sketch, recurs) = (sketch.clone(), sketch.begins_with(name));
        if recurs {
            let own = sketch.snippets.remove(0);
            let beneath = Spliced { snippets: Vec::new(), value: Some(so_far.id), location: None };
            sketch.redirect(&own, &beneath);
        }
        let Spliced { mut snippets, value, .. } = patch.splice(&sketch, &owner)?;
        let is_on_top = snippets.last().map_or(so_far.id, |it| it.id) == value.unwrap_or(so_far.id);
        if let Some(value) = value.filter(|_| owner.is_read && !is_on_top) {
            let last = snippets.pop_if(|_| sketch.last_action().is_some());
            let mut action = last.unwrap_or_else(|| Snippet::empty_action(sketch.place));
            pass_on_as(&owner, &mut action, value, &snippets);
            snippets.push(Snippet { tag: owner.tag.clone(), ..action });
        }
        let call = patch.use_of(&tail, model);
        sketch.value = Some(call.id);
        sketch.snippets = snippets.into_iter().chain([call]).collect();
        sketch.ending.retain(|it| !it.is_action());
        if recurs { repeated.push(sketch) } else { bases.push(sketch) }
    }
    repeated.push(Sketch { value: Some(so_far.id), ..Sketch::of(Vec::new(), place) });
    Ok((tail, [bases, repeated]))
}
