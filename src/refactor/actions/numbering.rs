//! Makes a sketch what Bison must have: its references numbered, and its value passed on.

use super::code::{Reference, Referent};
use super::linking::known_as;
use super::{Owner, pass_on_as};
use crate::refactor::Refusal;
use crate::refactor::patch::Patch;
use crate::refactor::sketch::{Link, LinkTarget, Sketch, Snippet, SnippetId, SnippetKind};

impl Patch<'_> {
    pub fn numbered(&self, sketch: &Sketch, owner: &Owner) -> Result<Sketch, Refusal> {
        let mut sketch = sketch.clone();
        sketch.value = sketch.value.filter(|_| owner.is_read);
        self.keep_precedence(&mut sketch);
        end_with_trailing_action(&mut sketch, owner);
        let stack = [&owner.beneath[..], &sketch.snippets].concat();
        yield_value(&mut sketch, &stack, owner);
        for action in sketch.actions_mut() {
            let references =
                action.links.iter().map(|it| self.renumbered(it, action, &stack, owner));
            for reference in references.collect::<Result<Vec<_>, _>>()?.into_iter().rev() {
                action.text.replace_range(reference.range.clone(), &reference.to_string());
            }
        }
        Ok(sketch)
    }

    /// Says by `%prec` what a token said that is now elsewhere, unless another token ends `sketch`.
    fn keep_precedence(&self, sketch: &mut Sketch) {
        let last = sketch.snippets.iter().rposition(Snippet::is_symbol).unwrap_or_default();
        if let Some(token) = &sketch.precedence
            && self.last_terminal(&sketch.snippets) != Some(token)
            && self.last_terminal(&sketch.snippets[last..]).is_none()
            && !sketch.ending.iter().any(|it| it.text.starts_with("%prec"))
        {
            let prec =
                Snippet::new(SnippetKind::Annotation, format!("%prec {token}"), sketch.place);
            sketch.ending.insert(0, prec);
        }
    }

    /// `stack` is what lies beneath `owner`, and then the snippets of the alternative of `action`.
    fn renumbered(
        &self,
        link: &Link,
        action: &Snippet,
        stack: &[Snippet],
        owner: &Owner,
    ) -> Result<Reference, Refusal> {
        let mut reference = link.reference.clone();
        let is_named = |wanted: Option<&str>| {
            let own = stack[owner.beneath.len()..].iter().map(known_as);
            let bearers = own.chain([Some(&*owner.name)]).filter(|&name| name == wanted);
            wanted.is_some() && link.reference.name() == wanted && bearers.count() == 1
        };
        // A name stays while it means the same. Bison knows the type of a symbol of the rule
        // itself, and must be told that of any other snippet.
        let (declared, untyped) = if link.target == LinkTarget::Result {
            let is_in_the_middle = stack.iter().any(|it| it.id == action.id);
            if is_in_the_middle || !is_named(Some(&owner.name)) {
                reference.referent = Referent::Result;
            }
            (&owner.tag, is_in_the_middle.then_some(action))
        } else if let Some(at) =
            stack.iter().position(|it| link.target == LinkTarget::Snippet(it.id))
        {
            let (snippet, number) = (&stack[at], at as i64 + 1 - owner.beneath.len() as i64);
            if number < 1 || !is_named(known_as(snippet)) {
                reference.referent = Referent::Number(number);
            }
            (&snippet.tag, (number < 1 || snippet.is_action()).then_some(snippet))
        } else {
            let message =
                format!("the action on {{line}} has {reference}, which would stand for nothing");
            return Err(self.refusal(action.place, message));
        };
        if let Some(snippet) = untyped.filter(|it| !(it.is_action() && it.text.starts_with('<'))) {
            reference.tag = reference.tag.or(snippet.tag.clone());
        }
        let needs_type = !reference.is_location && !self.tags().is_empty();
        if needs_type && reference.tag.is_none() && declared.is_none() {
            let message =
                "the alternative on {line} would have to pass on a value that has no %type";
            return Err(self.refusal(action.place, message));
        }
        Ok(reference)
    }
}

/// Makes an action that nothing follows any more the last action, if the value stays the same.
fn end_with_trailing_action(sketch: &mut Sketch, owner: &Owner) {
    let (value, has_last_action) = (sketch.value, sketch.last_action().is_some());
    let can_end = |last: &mut Snippet| {
        let is_plain = last.is_action() && last.text.starts_with('{') && last.text.ends_with('}');
        let keeps_value =
            if value == Some(last.id) { last.tag == owner.tag } else { !last.has_result() };
        !has_last_action && is_plain && keeps_value
    };
    if let Some(last) = sketch.snippets.pop_if(can_end) {
        sketch.value = value.filter(|&it| it != last.id);
        sketch.ending.push(last);
    }
}

/// Gives `sketch` the last action that it needs for its value to be the rule's.
fn yield_value(sketch: &mut Sketch, stack: &[Snippet], owner: &Owner) {
    let first = sketch.snippets.first();
    let is_implied = |id: &SnippetId| first.is_some_and(|it| it.id == *id && it.tag == owner.tag);
    let to_pass_on = sketch.value.filter(|id| !is_implied(id));
    // Bison warns where a rule with a type has no action, and cannot take its first value.
    let is_clash = owner.tag.is_some() && first.is_some_and(|it| it.tag != owner.tag);
    let ends_in_action = sketch.snippets.last().is_some_and(Snippet::is_action);
    if sketch.last_action().is_none() && (to_pass_on.is_some() || is_clash || ends_in_action) {
        sketch.ending.push(Snippet::empty_action(sketch.place));
    }
    if let Some(id) = to_pass_on
        && let Some(action) = sketch.ending.iter_mut().find(|it| it.is_action())
    {
        pass_on_as(owner, action, id, stack);
    }
}
