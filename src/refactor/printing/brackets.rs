//! New groups, options and repeats.

use super::HouseStyle;
use crate::formats::operators::Operators;
use crate::refactor::notation::Notation;
use crate::refactor::sketch::{Sketch, Snippet, SnippetKind};
use crate::source::Place;

/// A style, with the operators to write in it.
#[derive(Clone, Copy)]
pub struct Brackets<'a> {
    style: &'a HouseStyle,
    operators: &'static Operators,
}

impl HouseStyle {
    /// Absent where the file uses no operators.
    pub fn brackets(&self) -> Option<Brackets<'_>> {
        Some(Brackets { style: self, operators: self.operators? })
    }

    /// Absent only where the file cannot have any.
    pub fn any_brackets(&self, notation: &Notation) -> Option<Brackets<'_>> {
        Some(Brackets { style: self, operators: self.operators.or(notation.operators)? })
    }
}

impl Brackets<'_> {
    pub fn group(self, body: &[Sketch]) -> String {
        self.filled(self.operators.group, body)
    }

    /// The snippets that match any one of `sketches`.
    pub fn any_of(self, sketches: &[Sketch], place: Place) -> Vec<Snippet> {
        let body: Vec<_> = sketches.iter().filter(|it| !it.is_empty()).cloned().collect();
        let (text, kind) = match &body[..] {
            [] => return Vec::new(),
            _ if body.len() < sketches.len() => {
                let text = self.filled(self.operators.optional, &body);
                (text, SnippetKind::Repeat { body, min: 0, max: Some(1) })
            }
            [only] => {
                let mut snippets = only.snippets.clone();
                snippets.iter_mut().take(1).for_each(|first| first.gap = None);
                return snippets;
            }
            _ => (self.group(&body), SnippetKind::Group(body)),
        };
        vec![Snippet::new(kind, text, place)]
    }

    /// The snippets that match `body` any number of times, or with `min` 1 at least once.
    pub fn repeat(self, body: &[Sketch], min: u64, place: Place) -> Vec<Snippet> {
        let Some(template) = self.operators.repeat(min, None) else {
            return [self.any_of(body, place), self.repeat(body, 0, place)].concat();
        };
        let kind = SnippetKind::Repeat { body: body.to_vec(), min, max: None };
        vec![Snippet::new(kind, self.filled(template, body), place)]
    }

    fn filled(self, template: &str, body: &[Sketch]) -> String {
        if template.contains('_') {
            let padding = self.style.padding;
            return template
                .replace('_', &format!("{padding}{}{padding}", self.style.choices(body)));
        }
        match body {
            [only] if only.snippets.len() == 1 && only.snippets[0].is_atom() => {
                template.replace('#', &only.snippets[0].text)
            }
            _ => template.replace('#', &self.group(body)),
        }
    }
}
