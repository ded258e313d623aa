//! Edits that put alternatives and definitions into a text, and take them out.

mod lines;
mod listings;

use super::Refusal;
use super::actions::Owner;
use super::patch::{Patch, extents};
use super::skeleton::Skeleton;
use super::sketch::Sketch;
use crate::source::{Definition, FileId, OccurrenceKind, Place, Role};
use crate::text::{Span, is_blank};

/// What takes the place of each alternative. `None` leaves it as it is.
pub type Replacements = Vec<Option<Vec<Sketch>>>;

/// Whether something stands in the place of an alternative that has this replacement.
pub fn is_kept(replacement: &Option<Vec<Sketch>>) -> bool {
    replacement.as_ref().is_none_or(|sketches| !sketches.is_empty())
}

/// `sketches` after `replacements`.
pub fn replaced(sketches: &[Sketch], replacements: &Replacements) -> Vec<Sketch> {
    let pairs = sketches.iter().zip(replacements);
    pairs
        .flat_map(|(old, new)| new.as_deref().unwrap_or(std::slice::from_ref(old)))
        .cloned()
        .collect()
}

impl<'s> Patch<'s> {
    /// The definitions of a rule that may be rewritten.
    pub fn rule(&self, name: &str) -> Result<Vec<&'s Definition>, Refusal> {
        let mut definitions = self.definitions_of(name).to_vec();
        definitions.retain(|it| it.role != Role::Inactive);
        definitions.sort_by_key(|it| it.place(it.span));
        for definition in &definitions {
            if definition.role == Role::Token {
                return Err(self.refusal_of(definition, "spells a token"));
            } else if !self.is_editable(definition) {
                return Err(
                    self.refusal_of(definition, "belongs to a module, which others may import")
                );
            }
        }
        let is_built_on = self.source.definitions.iter().any(|it| {
            it.name == name && it.role == Role::Supplied && it.alternatives().next().is_some()
        });
        match definitions.is_empty() || is_built_on {
            true => Err(Refusal::new(format!("the rules of {name} are not written in this file"))),
            false => Ok(definitions),
        }
    }

    pub fn is_editable(&self, definition: &Definition) -> bool {
        definition.file == FileId::OPENED || !self.notation.has_modules
    }

    /// `replacements` has an entry for each alternative of each definition of `rule`.
    pub fn rewrite(
        &mut self,
        rule: &[&'s Definition],
        replacements: Replacements,
    ) -> Result<(), Refusal> {
        let mut rest = &replacements[..];
        for definition in rule {
            let (own, later) = rest.split_at(definition.alternatives().count());
            rest = later;
            if own.iter().any(Option::is_some) {
                self.rewrite_definition(definition, own)?;
            }
        }
        Ok(())
    }

    fn rewrite_definition(
        &mut self,
        definition: &'s Definition,
        replacements: &[Option<Vec<Sketch>>],
    ) -> Result<(), Refusal> {
        let (style, owner) = (self.style(definition), self.owner(&definition.name));
        self.remove_alternatives(definition, &Vec::from_iter(replacements.iter().map(is_kept)));
        for (extent, sketches) in extents(definition).into_iter().zip(replacements) {
            if let Some(sketches @ [_, ..]) = sketches.as_deref() {
                let space = if extent.range().is_empty() { " " } else { "" };
                let text = style.joined(&self.printed(&style, sketches, &owner)?);
                self.replace(definition.place(extent), format!("{space}{text}"));
            }
        }
        Ok(())
    }

    /// Takes out each alternative that is not kept, with its bar. The comments beside it stay.
    pub fn remove_alternatives(&mut self, definition: &Definition, is_kept: &[bool]) {
        let Some(first_kept) = is_kept.iter().position(|&it| it) else {
            return self.remove_definition(definition);
        };
        let extents = extents(definition);
        if first_kept > 0 {
            let leading = Span { start: extents[0].start, end: extents[first_kept].start };
            self.replace(definition.place(leading), "");
        }
        let skeleton = Skeleton::of(self, definition);
        let text = &self.source.files[definition.file].text;
        for at in (first_kept..extents.len()).filter(|&at| !is_kept[at]) {
            let (earlier, end) = (extents[at - 1].end as usize, extents[at].end as usize);
            let between = Span::new(earlier, extents[at].start as usize);
            let bar = skeleton.find(between, b"|/!").map_or(earlier, |it| it as usize);
            let start = earlier + text[earlier..bar].trim_end().len();
            let next = text.len() - text[end..].trim_start_matches(is_blank).len();
            // What follows must not end up in a comment of the line before, nor seem to be one.
            let follows_comment = start > earlier && !text[next..].starts_with('\n');
            let keeps_line = text[start..bar].contains('\n')
                && (follows_comment || self.comment_at(definition.file, next).is_some());
            let span = if keeps_line { Span::new(bar, next) } else { Span::new(start, end) };
            self.replace(definition.place(span), "");
        }
    }

    /// Takes out a rule that nothing uses any more, and takes it off its declarations.
    pub fn remove_rule(&mut self, name: &str) {
        for definition in self.definitions_of(name).to_vec() {
            self.remove_definition(definition);
        }
        let mut mentions = self.source.occurrences(name);
        mentions.retain(|it| it.kind == OccurrenceKind::Mention);
        self.unlisted.extend(mentions.iter().map(|it| it.place));
    }

    pub fn remove_definition(&mut self, definition: &Definition) {
        self.remove_statement(definition.place(self.whole(definition)));
    }

    /// Writes a new rule after `model`, and in its manner.
    pub fn add_rule(
        &mut self,
        model: &'s Definition,
        owner: &Owner,
        sketches: &[Sketch],
    ) -> Result<(), Refusal> {
        let (style, whole) = (self.style(model), model.place(self.whole(model)));
        let (indent, _) = self.line_before(whole);
        // Lark's `!` keeps the tokens of a rule in the tree.
        let marks = self.text(model.place(Span { end: model.name_span.start, ..model.span }));
        let name = String::from_iter(marks.matches('!')) + &self.use_of(owner, model).text;
        let alternatives = self.printed(&style, sketches, owner)?;
        let text = style.definition(&name, indent.chars().count(), &alternatives);
        let gap = if self.stands_apart(whole) { "\n\n" } else { "\n" };
        match self.end_of_line(whole) {
            Some(at) => self.insert(whole.file, at, format!("{gap}{indent}{text}")),
            None => self.insert(whole.file, whole.span.end, format!(" {text}")),
        }
        self.declare_type(owner);
        Ok(())
    }

    /// Whether blank lines part the definition at `place` from the rules next to it.
    fn stands_apart(&self, place: Place) -> bool {
        let Span { start, end } = place.span;
        let is_rule = |it: &&Definition| it.file == place.file && it.role == Role::Rule;
        let spans = || self.source.definitions.iter().filter(is_rule).map(|it| it.span);
        let next = spans().map(|it| it.start).filter(|&it| it >= end).min();
        let earlier = spans().map(|it| it.end).filter(|&it| it <= start).max();
        if next.or(earlier).is_none() {
            return self.text(place).contains('\n');
        }
        let has_blank_line =
            |start, end| self.text(Place { span: Span { start, end }, ..place }).contains("\n\n");
        next.is_none_or(|next| has_blank_line(end, next))
            && earlier.is_none_or(|earlier| has_blank_line(earlier, start))
    }
}
