//! Makes a rule of the selected symbols, or of the selected alternatives.

use std::ops::Range;

use crate::refactor::Refusal;
use crate::refactor::actions::{Owner, Spliced};
use crate::refactor::naming::unbracketed;
use crate::refactor::patch::Patch;
use crate::refactor::sketch::{LinkTarget, Sketch, Snippet, SnippetKind};
use crate::source::{Definition, Place, Role};
use crate::text::Span;

enum Selected<'d> {
    /// With their actions.
    Alternatives(&'d [Sketch]),
    Snippets {
        sketch: &'d Sketch,
        range: Range<usize>,
    },
}

pub fn extract(patch: &mut Patch<'_>, selection: Span, name: Option<&str>) -> Result<(), Refusal> {
    let place = trimmed(patch, selection);
    let definition = patch.source.definition_at(place).filter(|it| it.role == Role::Rule);
    let definition = definition
        .ok_or_else(|| patch.refusal(place, "the selection on {line} is not within one rule"))?;
    patch.check_prose(definition, place.span)?;
    let sketches = patch.sketches(definition);
    let Some(selected) = select(&sketches, place.span) else {
        let message = "the selection on {line} is neither whole symbols nor whole alternatives";
        return Err(patch.refusal(place, message));
    };
    let name = match name.map(unbracketed) {
        Some(name) => {
            let is_bracketed = patch.text(definition.place(definition.name_span)).starts_with('<');
            patch.check_new_name(name, false, is_bracketed)?;
            name.to_owned()
        }
        None => patch.fresh_name(&definition.name, "part"),
    };
    patch.check_stack([&*definition.name])?;
    if !patch.notation.hides(&name) {
        patch.remarks.push(format!("The trees change: they gain a node for {name}."));
    }
    match selected {
        Selected::Alternatives(moved) => alternatives(patch, definition, name, moved),
        Selected::Snippets { sketch, range } if patch.is_bison() => {
            with_values(patch, definition, name, sketch, range)
        }
        Selected::Snippets { sketch, range } => {
            symbols(patch, definition, name, &sketch.snippets[range])
        }
    }
}

fn trimmed(patch: &Patch<'_>, selection: Span) -> Place {
    let text = patch.source.opened().text.get(selection.range()).unwrap_or_default();
    let start = selection.start as usize + text.len() - text.trim_start().len();
    let end = patch.source.opened().text.len();
    Place::opened(Span::new(start.min(end), (start + text.trim().len()).min(end)))
}

fn select(all: &[Sketch], selection: Span) -> Option<Selected<'_>> {
    let touches = |span: Span| {
        span.start < selection.end && selection.start < span.end || selection.contains(span)
    };
    let touched = |spans: &mut dyn Iterator<Item = Span>| {
        let found: Vec<_> =
            spans.enumerate().filter(|&(_, span)| touches(span)).map(|(at, _)| at).collect();
        Some(*found.first()?..found.last()? + 1)
    };
    let range = touched(&mut all.iter().map(|it| it.place.span))?;
    let sketch = &all[range.start];
    if range.len() > 1 || sketch.last_action().is_some_and(|it| touches(it.place.span)) {
        let is_whole = all[range.clone()].iter().all(|it| selection.contains(it.place.span));
        return is_whole.then_some(Selected::Alternatives(&all[range]));
    }
    let range = touched(&mut sketch.snippets.iter().map(|it| it.place.span))?;
    // A label is taken along with its symbol.
    let is_taken = |it: &Snippet| {
        selection.contains(it.place.span) || it.label.is_some() && it.inner().is_empty()
    };
    match &sketch.snippets[range.clone()] {
        snippets if snippets.iter().all(is_taken) => {
            snippets.iter().any(Snippet::is_symbol).then_some(Selected::Snippets { sketch, range })
        }
        [only] if only.place.span.contains(selection) => select(only.inner(), selection),
        _ => None,
    }
}

fn alternatives<'s>(
    patch: &mut Patch<'s>,
    definition: &'s Definition,
    name: String,
    moved: &[Sketch],
) -> Result<(), Refusal> {
    let place = definition.place(moved[0].place.span.to(moved[moved.len() - 1].place.span));
    moved.iter().try_for_each(|it| patch.check_cut(definition, it.place.span))?;
    if patch.notation.labels_all_or_none {
        patch.check_no_ending(moved)?;
    }
    let owner = Owner { name, ..patch.owner(&definition.name) };
    let call = patch.use_of(&owner, definition);
    let is_outermost = definition.alternatives().any(|(extent, _)| extent == moved[0].place.span);
    let space = if is_outermost && moved[0].place.span.range().is_empty() { " " } else { "" };
    patch.replace(place, format!("{space}{}", call.text));
    patch.add_rule(definition, &owner, moved)
}

fn symbols<'s>(
    patch: &mut Patch<'s>,
    definition: &'s Definition,
    name: String,
    snippets: &[Snippet],
) -> Result<(), Refusal> {
    // What stands before an alternative, as `<assoc=right>` does, is about all of it.
    let snippets = &snippets[snippets.iter().take_while(|it| it.is_annotation()).count()..];
    let place =
        definition.place(snippets[0].place.span.to(snippets[snippets.len() - 1].place.span));
    patch.check_cut(definition, place.span)?;
    let owner = Owner { name, ..Owner::default() };
    patch.replace(place, patch.use_of(&owner, definition).text);
    match snippets {
        [Snippet { kind: SnippetKind::Group(body), label: None, .. }] => {
            patch.add_rule(definition, &owner, body)
        }
        _ => patch.add_rule(definition, &owner, &[Sketch::of(snippets.to_vec(), place)]),
    }
}

/// In Bison, the new rule hands back the one value that the rest of the alternative needs.
fn with_values<'s>(
    patch: &mut Patch<'s>,
    definition: &'s Definition,
    name: String,
    sketch: &Sketch,
    range: Range<usize>,
) -> Result<(), Refusal> {
    let mut rest = sketch.clone();
    let moved: Vec<_> = rest.snippets.drain(range.clone()).collect();
    let find = |id| moved.iter().find(|it| it.id == id);
    let mut wanted = sketch.value.filter(|_| patch.owner(&definition.name).is_read).and_then(find);
    for (link, place) in rest.links().filter(|(it, _)| !it.reference.is_location) {
        let LinkTarget::Snippet(id) = link.target else { continue };
        if let Some(snippet) = find(id)
            && wanted.replace(snippet).is_some_and(|other| other.id != id)
        {
            return Err(patch.refusal(
                place,
                "the action on {line} needs two values of the selection, and a rule gives one",
            ));
        }
    }
    let is_wanted = |target| wanted.is_some_and(|it| target == LinkTarget::Snippet(it.id));
    let first_use = rest.links().find(|(link, _)| is_wanted(link.target));
    let cast = first_use.and_then(|(link, _)| link.reference.tag.clone());
    let tag = wanted.and_then(|it| cast.or(it.tag.clone()));
    let owner = Owner {
        name,
        tag,
        is_read: wanted.is_some(),
        beneath: sketch.snippets[..range.start].to_vec(),
    };
    let call = Snippet { gap: moved[0].gap.clone(), ..patch.use_of(&owner, definition) };
    for snippet in &moved {
        let value = Some(call.id).filter(|_| is_wanted(LinkTarget::Snippet(snippet.id)));
        let location = Some(call.id).filter(|_| moved.len() == 1);
        rest.redirect(snippet, &Spliced { snippets: Vec::new(), value, location });
    }
    rest.snippets.insert(range.start, call);
    let texts = patch.printed(&patch.style(definition), &[rest], &patch.owner(&definition.name))?;
    patch.replace(sketch.place, texts.concat());
    let precedence = sketch.precedence.clone().filter(|_| range.end == sketch.snippets.len());
    let new = Sketch {
        value: wanted.map(|it| it.id),
        precedence,
        ..Sketch::of(moved.clone(), sketch.place)
    };
    patch.add_rule(definition, &owner, &[new])
}
