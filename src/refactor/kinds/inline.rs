//! Puts a rule's alternatives in the place of each use, and takes the rule out.

use super::substitution::substituted;
use crate::refactor::Refusal;
use crate::refactor::patch::Patch;
use crate::refactor::refusals::MAX_WRITTEN_OUT;
use crate::refactor::skeleton::Skeleton;
use crate::refactor::sketch::{Sketch, Snippet, SnippetKind};
use crate::source::{AttachmentKind, Definition, ExprKind, OccurrenceKind, Role};
use crate::text::Span;

pub fn inline(patch: &mut Patch<'_>, name: &str) -> Result<(), Refusal> {
    let name = patch.resolve(name)?;
    let rule = patch.rule(name)?;
    let users = uses(patch, name, &rule)?;
    patch.check_stack(users.iter().map(|it| &*it.name))?;
    let sketches = patch.alternatives(&rule);
    for user in users {
        inline_into(patch, user, &rule, &sketches)?;
    }
    patch.remove_rule(name);
    if rule[0].role == Role::Rule && !patch.notation.hides(name) {
        patch.remarks.push(format!("The trees change: they no longer have a node for {name}."));
    }
    Ok(())
}

/// The definitions that use `name`. Any other mention must be a declaration that lists it.
fn uses<'s>(
    patch: &Patch<'s>,
    name: &str,
    rule: &[&'s Definition],
) -> Result<Vec<&'s Definition>, Refusal> {
    if name == patch.start() {
        return Err(patch.refusal_of(rule[0], "is the start symbol"));
    }
    for definition in rule {
        patch.check_bare(definition)?;
        patch.check_prose(definition, definition.span)?;
    }
    let mut users = Vec::<&Definition>::new();
    for occurrence in patch.source.occurrences(name) {
        patch.check_time()?;
        let (place, user) = (occurrence.place, patch.source.definition_at(occurrence.place));
        match (occurrence.kind, user) {
            (OccurrenceKind::Definition, _) => {}
            (OccurrenceKind::Use, Some(user)) if user.name == name => {
                return Err(patch.refusal(place, format!("{name} uses itself, on {{line}}")));
            }
            (OccurrenceKind::Use, Some(user)) if patch.is_editable(user) => {
                let is_new = users.last().is_none_or(|&last| !std::ptr::eq(last, user));
                users.extend(is_new.then_some(user));
            }
            _ if patch.listing(place).is_some() => {}
            _ => {
                let message = format!("only a name can stand where {name} does on {{line}}");
                return Err(patch.refusal(place, message));
            }
        }
    }
    match users.is_empty() {
        true => Err(patch.refusal_of(rule[0], "is never used; remove it as a dead rule")),
        false => Ok(users),
    }
}

fn inline_into<'s>(
    patch: &mut Patch<'s>,
    user: &'s Definition,
    rule: &[&'s Definition],
    sketches: &[Sketch],
) -> Result<(), Refusal> {
    let (name, style) = (&*rule[0].name, patch.style(user));
    let mut replacements = Vec::new();
    for ((_, body), sketch) in user.alternatives().zip(patch.sketches(user)) {
        let mut uses = Vec::new();
        body.visit_names(&mut |used, span| uses.extend((used == name).then_some(span)));
        for definition in rule {
            for &span in &uses {
                patch.check_time()?;
                patch.check_graft(definition, user, span)?;
            }
        }
        let is_outermost =
            sketch.snippets.iter().filter(|it| it.name() == Some(name)).count() == uses.len();
        let is_alone = sketch.snippets.len() == 1
            && sketch.snippets[0].label.is_none()
            && sketch.ending.is_empty();
        let is_written_out =
            style.brackets().is_none() || is_alone || sketches.iter().all(Sketch::is_empty);
        if uses.is_empty() {
            replacements.push(None);
        } else if is_outermost && is_written_out {
            replacements.push(Some(written_out(patch, sketch, &user.name, name, sketches)?));
        } else {
            replacements.push(None);
            uses.into_iter().try_for_each(|span| in_brackets(patch, user, span, sketches))?;
        }
    }
    patch.rewrite(&[user], replacements)
}

/// A copy of `sketch` for each way to choose among `choices` at each use of `name`.
fn written_out(
    patch: &Patch<'_>,
    sketch: Sketch,
    user: &str,
    name: &str,
    choices: &[Sketch],
) -> Result<Vec<Sketch>, Refusal> {
    let (place, owners) = (sketch.place, [patch.owner(user), patch.owner(name)]);
    let (mut pending, mut done) = (vec![sketch], Vec::new());
    while let Some(sketch) = pending.pop() {
        match sketch.snippets.iter().position(|it| it.name() == Some(name)) {
            Some(at) => {
                for choice in choices.iter().rev() {
                    pending.push(substituted(patch, &sketch, at, choice, owners.each_ref())?);
                }
            }
            None => done.push(sketch),
        }
        if pending.len() + done.len() > MAX_WRITTEN_OUT {
            return Err(patch.too_many(place));
        }
    }
    Ok(done)
}

/// Writes `choices` for the use at `span`, in brackets if they need any.
fn in_brackets<'s>(
    patch: &mut Patch<'s>,
    user: &'s Definition,
    span: Span,
    choices: &[Sketch],
) -> Result<(), Refusal> {
    let (place, style) = (user.place(span), patch.style(user));
    patch.check_no_ending(choices)?;
    let Some(brackets) = style.any_brackets(patch.notation) else {
        return Err(patch.refusal(place, "the use on {line} would need brackets"));
    };
    let snippets = brackets.any_of(choices, place);
    let is_atom = matches!(&snippets[..], [only] if only.is_atom() && only.label.is_none());
    if let Some(label) = label_before(patch, user, span) {
        // A label can go to one symbol, or to a choice of tokens.
        let is_symbol = is_atom && choices.len() == 1 && snippets[0].inner().is_empty();
        let is_set = is_atom && choices.iter().all(|it| is_one_token(patch, it));
        if !is_symbol && !is_set {
            return Err(patch.label_lost(user.place(label.to(span))));
        }
        patch.check_relabel(user, label)?;
    }
    let is_operand = user.body.any(|expr| match &expr.kind {
        ExprKind::Repeat { item, .. } => item.span == span,
        ExprKind::Except(sides) => sides.iter().any(|it| it.span == span),
        _ => false,
    });
    let text = if Skeleton::of(patch, user).is_enclosed(span) {
        style.choices(choices)
    } else if is_operand && !is_atom {
        brackets.group(&[Sketch::of(snippets, place)])
    } else {
        style.text(&Sketch::of(snippets, place))
    };
    patch.spend(text.len())?;
    patch.replace(place, text);
    Ok(())
}

/// The label that only white space parts from `span`.
fn label_before(patch: &Patch<'_>, definition: &Definition, span: Span) -> Option<Span> {
    let labels = definition.attachments.iter().filter(|it| it.kind == AttachmentKind::Label);
    let last = labels.map(|it| it.span).rfind(|label| label.end <= span.start)?;
    let between = definition.place(Span { start: last.end, end: span.start });
    patch.text(between).trim().is_empty().then_some(last)
}

fn is_one_token(patch: &Patch<'_>, sketch: &Sketch) -> bool {
    match &sketch.snippets[..] {
        [Snippet { kind: SnippetKind::Terminal, .. }] => true,
        [Snippet { kind: SnippetKind::Name(name), .. }] => patch.is_token(name),
        _ => false,
    }
}
