//! Choosing a refactoring: which are worth trying at a place, and what to ask the user.

use super::corners::Corners;
use super::kinds::factor;
use super::kinds::lists::List;
use super::kinds::to_recursion::repeats;
use super::patch::{Patch, end_of_head};
use super::{Dead, Refactoring, Refusal};
use crate::analysis::Live;
use crate::formats::LoadedGrammar;
use crate::source::{Definition, FileId, OccurrenceKind, Place, Role};
use crate::text::{Span, is_word_char};

impl Refactoring {
    /// Those worth trying on `selection`, which is empty for a cursor. Any may yet be refused.
    pub fn at(loaded: &LoadedGrammar, selection: Span) -> Vec<Self> {
        let Ok(patch) = Patch::new(loaded) else { return Vec::new() };
        let place = Place::opened(selection);
        let definition = patch.source.definition_at(place).filter(|it| it.role == Role::Rule);
        let mut found = Vec::new();
        if definition.is_some() && !selection.range().is_empty() {
            found.push(Self::Extract { selection, name: None });
        }
        // Prose goes by a name in angle brackets, which nobody wrote.
        if let Some(name) = patch.source.name_at(place).filter(|it| !it.starts_with('<')) {
            found.push(Self::Rename { old: name.into(), new: name.into() });
            if can_inline(&patch, name) {
                found.push(Self::Inline(name.into()));
            }
        }
        if let Some(definition) = definition {
            found.extend(for_rule(&patch, definition, selection));
        }
        let live = Live::of(&loaded.grammar);
        if loaded.grammar.rules().any(|rule| !live.contains(rule)) {
            found.push(Self::RemoveDead(Dead::All));
        }
        found
    }

    /// Extracts the first `text` in the alternatives of `rule`.
    pub fn extracting(
        loaded: &LoadedGrammar,
        rule: &str,
        text: &str,
        name: &str,
    ) -> Result<Self, Refusal> {
        let patch = Patch::new(loaded)?;
        let Some(selection) = find(&patch, patch.resolve(rule)?, text.trim()) else {
            let message = format!("{rule} does not have that text; give it as it is written");
            return Err(Refusal::new(message));
        };
        Ok(Self::Extract { selection, name: Some(name.to_owned()) })
    }

    /// Refuses a format that is not edited in place.
    pub fn check_format(loaded: &LoadedGrammar) -> Result<(), Refusal> {
        Patch::new(loaded).map(drop)
    }

    /// The name to start from, if one is to be asked for.
    pub fn name_to_ask(&self) -> Option<&str> {
        match self {
            Self::Rename { new, .. } => Some(new),
            Self::Extract { name, .. } => Some(name.as_deref().unwrap_or_default()),
            _ => None,
        }
    }

    /// With the user's answer, which may be empty.
    pub fn named(&self, answer: &str) -> Self {
        let mut named = self.clone();
        match &mut named {
            Self::Rename { new, .. } => *new = answer.to_owned(),
            Self::Extract { name, .. } => *name = (!answer.is_empty()).then(|| answer.to_owned()),
            _ => {}
        }
        named
    }
}

fn can_inline(patch: &Patch<'_>, name: &str) -> bool {
    let is_used = patch.source.occurrences(name).iter().any(|it| it.kind == OccurrenceKind::Use);
    let recurs = patch.index.uses([name]).contains_key(name);
    is_used && !recurs && patch.rule(name).is_ok() && name != patch.start()
}

/// Those for the rule that `selection` is in.
fn for_rule(patch: &Patch<'_>, definition: &Definition, selection: Span) -> Vec<Refactoring> {
    let name = &definition.name;
    let Ok(rule) = patch.rule(name) else { return Vec::new() };
    let sketches = patch.alternatives(&rule);
    let mut found = Vec::new();
    if !factor::groups(patch, name, &sketches).is_empty() {
        found.push(Refactoring::LeftFactor(name.clone()));
    }
    if Corners::of(patch).cycles().concat().contains(&name.as_str()) {
        found.push(Refactoring::LeftRecursion(Some(name.clone())));
    }
    if patch.notation.operators.is_some() && List::find(name, &sketches).is_some() {
        found.push(Refactoring::ToOperator(name.clone()));
    }
    if sketches.iter().any(|sketch| !repeats(sketch, Some(Place::opened(selection))).is_empty()) {
        found.push(Refactoring::ToRecursion { name: name.clone(), at: Some(selection) });
    }
    found
}

/// Where the alternatives of `name` first have `text`, other than within a word or a comment.
fn find(patch: &Patch<'_>, name: &str, text: &str) -> Option<Span> {
    let file = &patch.source.opened().text;
    let mut found = Vec::new();
    for definition in patch.definitions_of(name).iter().filter(|it| it.file == FileId::OPENED) {
        let start = end_of_head(definition) as usize;
        let matches = file[start..definition.span.end as usize].match_indices(text);
        found.extend(matches.map(|(at, _)| Span::new(start + at, start + at + text.len())));
    }
    found.retain(|&span| !patch.source.comments.iter().any(|it| it.contains(Place::opened(span))));
    let splits_word = |at: u32| {
        let (before, after) = file.split_at(at as usize);
        before.ends_with(is_word_char) && after.starts_with(is_word_char)
    };
    // Where symbols are glued, a part of a word will do.
    let whole = found.iter().find(|it| !splits_word(it.start) && !splits_word(it.end));
    whole.or(found.first()).copied()
}
