//! Takes out the alternatives that derive no sentence, and the rules that no sentence uses.

use crate::lowering::EOF;
use crate::refactor::deriving::holds;
use crate::refactor::patch::Patch;
use crate::refactor::sketch::{Sketch, Snippet, SnippetKind};
use crate::refactor::{Dead, Refusal};
use crate::source::{Basis, Definition, Expr, ExprKind, FileId, Names, Question, Role};
use crate::text::{Span, listed};

pub fn remove_dead(patch: &mut Patch<'_>, dead: Dead) -> Result<(), Refusal> {
    let (source, start) = (patch.source, patch.start());
    // Outside the plain notation, a name without rules is one that is defined somewhere else.
    let is_given = |name: &str| {
        dead == Dead::Inaccessible
            || !patch.notation.is_whole && !is_written(patch, name)
            || patch.is_token(name)
    };
    let useful = patch.names_that(is_given, |_| true);
    if !useful.contains(start) && dead != Dead::Inaccessible {
        return Err(Refusal::new(format!(
            "the start symbol {start} derives no sentence, so no rule would be left"
        )));
    }
    let reached = reached(patch, &useful);
    let mut removed = Names::default();
    let is_inaccessible = |name: &str| dead != Dead::Useless && !reached.contains(name);
    let own = source.definitions.iter().filter(|it| it.file == FileId::OPENED);
    for definition in own.filter(|it| matches!(it.role, Role::Rule | Role::Inactive)) {
        patch.check_time()?;
        let (name, is_rule) = (definition.name.as_str(), definition.role == Role::Rule);
        if is_inaccessible(name) || is_rule && !useful.contains(name) {
            removed.insert(name);
            patch.dead.push(definition.place(patch.whole(definition)));
            patch.remove_definition(definition);
        } else if is_rule && definition.body.any(|it| !is_useful(it, &useful)) {
            prune(patch, definition, &useful);
        }
    }
    let mentions = source.mentions.iter().filter(|(name, _)| removed.contains(name.as_str()));
    patch.unlisted.extend(mentions.map(|(_, place)| *place));
    // A name that is only declared goes once nothing uses it.
    let declared = source.definitions.iter().filter(|it| it.role == Role::Supplied);
    let declared = declared.filter(|it| is_inaccessible(&it.name));
    patch.unlisted.extend(declared.map(|it| it.place(it.name_span)));
    if !removed.is_empty() {
        let is_guessed = source.guess(Question::Start).is_some_and(|it| it.basis == Basis::Guessed);
        let guess = if is_guessed { ", which is taken to be the start symbol," } else { "" };
        patch.remarks.push(format!("No sentence of {start}{guess} uses {}.", listed(removed, 10)));
    }
    Ok(())
}

fn is_written(patch: &Patch<'_>, name: &str) -> bool {
    patch.index.bodies(name).is_some_and(|bodies| {
        bodies.iter().any(|it| !matches!(&it.kind, ExprKind::Choice(items) if items.is_empty()))
    })
}

fn is_useful(expr: &Expr, useful: &Names<'_>) -> bool {
    holds(expr, &|name| useful.contains(name), &|_| true)
}

/// The rules with `EOF` that nothing uses, unless the user has said where to start.
fn other_entries<'s>(patch: &Patch<'s>) -> Vec<&'s str> {
    if patch.source.guess(Question::Start).is_some_and(|it| it.basis == Basis::Chosen) {
        return Vec::new();
    }
    let is_eof = |expr: &Expr| matches!(&expr.kind, ExprKind::Name(name) if name == EOF);
    let unused = Names::from_iter(patch.index.roots());
    let rules = patch.source.definitions.iter().filter(|it| it.role == Role::Rule);
    let names = rules.filter(|it| it.body.any(is_eof)).map(|it| it.name.as_str());
    names.filter(|&name| name != patch.start() && unused.contains(name)).collect()
}

/// The names that the useful alternatives lead to, from all that something outside may use.
fn reached<'s>(patch: &mut Patch<'s>, useful: &Names<'s>) -> Names<'s> {
    let (source, entries) = (patch.source, other_entries(patch));
    if !entries.is_empty() {
        let names = listed(&entries, 10);
        patch
            .remarks
            .push(format!("A rule with EOF may be another way in, so these stay: {names}."));
    }
    let mut reached: Names<'s> = [patch.start()].into_iter().chain(entries).collect();
    let is_fixed = |it: &&Definition| it.file != FileId::OPENED || it.role.is_lexical();
    reached.extend(source.definitions.iter().filter(is_fixed).map(|it| it.name.as_str()));
    reached.extend(source.lexer_roots.iter().map(String::as_str));
    for (name, place) in &source.mentions {
        if source.definition_at(*place).is_none() && patch.listing(*place).is_none() {
            reached.insert(name);
        }
    }
    let mut next = 0;
    while let Some(&name) = reached.get_index(next) {
        next += 1;
        // A use of a template keeps the template.
        reached.extend(name.split_once('{').map(|(template, _)| template));
        for body in patch.index.bodies(name).into_iter().flatten() {
            add_used(body, useful, &mut reached);
        }
    }
    reached
}

fn add_used<'s>(expr: &'s Expr, useful: &Names<'_>, reached: &mut Names<'s>) {
    match &expr.kind {
        _ if !is_useful(expr, useful) => {}
        ExprKind::Sequence(items) | ExprKind::Choice(items) => {
            items.iter().for_each(|it| add_used(it, useful, reached))
        }
        ExprKind::Repeat { item, .. } => add_used(item, useful, reached),
        _ => expr.visit_names(&mut |name, _| _ = reached.insert(name)),
    }
}

fn prune<'s>(patch: &mut Patch<'s>, definition: &'s Definition, useful: &Names<'_>) {
    let sketches = patch.sketches(definition);
    let is_kept: Vec<_> =
        definition.alternatives().map(|(_, body)| is_useful(body, useful)).collect();
    patch.remove_alternatives(definition, &is_kept);
    for (sketch, is_kept) in sketches.iter().zip(is_kept) {
        match is_kept {
            true => prune_within(patch, definition, sketch, useful),
            false => patch.dead.push(sketch.place),
        }
    }
}

fn is_live(sketch: &Sketch, useful: &Names<'_>) -> bool {
    sketch.snippets.iter().all(|snippet| match &snippet.kind {
        SnippetKind::Name(name) => useful.contains(&**name),
        SnippetKind::Group(body) | SnippetKind::Repeat { body, min: 1.., .. } => {
            body.iter().any(|it| is_live(it, useful))
        }
        _ => true,
    })
}

/// Takes the dead parts out of the brackets of a live alternative.
fn prune_within<'s>(
    patch: &mut Patch<'s>,
    definition: &'s Definition,
    sketch: &Sketch,
    useful: &Names<'_>,
) {
    let is_gone = |snippet: &Snippet| {
        !snippet.inner().is_empty() && !snippet.inner().iter().any(|it| is_live(it, useful))
    };
    let spans: Vec<_> = sketch.snippets.iter().map(|it| (it.place.span, is_gone(it))).collect();
    if !spans.is_empty() && spans.iter().all(|&(_, is_gone)| is_gone) {
        let empty = patch.style(definition).text(&Sketch::of(Vec::new(), sketch.place));
        return patch.replace(definition.place(spans[0].0.to(spans[spans.len() - 1].0)), empty);
    }
    remove_among(patch, definition, &spans);
    for inner in sketch.snippets.iter().filter(|it| !is_gone(it)).map(Snippet::inner) {
        let spans: Vec<_> = inner.iter().map(|it| (it.place.span, !is_live(it, useful))).collect();
        remove_among(patch, definition, &spans);
        for sketch in inner.iter().filter(|it| is_live(it, useful)) {
            prune_within(patch, definition, sketch, useful);
        }
    }
}

/// Takes out the flagged spans, each with what parts it from a neighbour. Some span stays.
fn remove_among(patch: &mut Patch<'_>, definition: &Definition, spans: &[(Span, bool)]) {
    let first_kept = spans.iter().position(|&(_, is_gone)| !is_gone).unwrap_or_default();
    for (at, &(span, _)) in spans.iter().enumerate().filter(|(_, (_, is_gone))| *is_gone) {
        patch.dead.push(definition.place(span));
        let span = match at < first_kept {
            true => Span { end: spans[at + 1].0.start, ..span },
            false => Span { start: spans[at - 1].0.end, ..span },
        };
        patch.replace(definition.place(span), "");
    }
}
