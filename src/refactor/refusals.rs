//! Reasons to refuse that several refactorings share.

use super::Refusal;
use super::patch::{Patch, end_of_head};
use super::sketch::{Sketch, Snippet};
use crate::source::{Definition, FileId, Place};
use crate::text::{Span, grouped, is_blank};

/// Alternatives that one may be written out as, where there are no brackets.
pub const MAX_WRITTEN_OUT: usize = 2_000;

impl Patch<'_> {
    /// `message` has `{line}` where the line is to be named.
    pub fn refusal(&self, place: Place, message: impl AsRef<str>) -> Refusal {
        let message = message.as_ref().replacen("{line}", &self.source.line_in_words(place), 1);
        Refusal { message, place: Some(place) }
    }

    /// Refuses with `message` if a fault was found.
    pub fn refuse_at(&self, fault: Option<Place>, message: &str) -> Result<(), Refusal> {
        fault.map_or(Ok(()), |place| Err(self.refusal(place, message)))
    }

    /// A refusal that begins with the name of `definition`, and its line.
    pub fn refusal_of(&self, definition: &Definition, why: &str) -> Refusal {
        let place = definition.place(definition.name_span);
        let line = self.source.line_in_words(place);
        Refusal { message: format!("{}, on {line}, {why}", definition.name), place: Some(place) }
    }

    pub fn too_many(&self, place: Place) -> Refusal {
        let limit = grouped(MAX_WRITTEN_OUT);
        let message =
            format!("the alternative on {{line}} would grow too long, or become more than {limit}");
        self.refusal(place, message)
    }

    pub fn label_lost(&self, place: Place) -> Refusal {
        let text = self.text(place);
        let message =
            format!("the label or the arguments of {text}, on {{line}}, would have no symbol");
        self.refusal(place, message)
    }

    pub fn ending_lost(&self, Snippet { text, place, .. }: &Snippet) -> Refusal {
        let message =
            format!("{text}, on {{line}}, is about a whole alternative, and would have no place");
        self.refusal(*place, message)
    }

    /// Refuses sketches that have something about the whole alternative, such as its label.
    pub fn check_no_ending(&self, sketches: &[Sketch]) -> Result<(), Refusal> {
        let ending = sketches.iter().find_map(|sketch| sketch.ending.first());
        ending.map_or(Ok(()), |ending| Err(self.ending_lost(ending)))
    }

    /// Refuses a rule that has more than alternatives: arguments, results, options or handlers.
    pub fn check_bare(&self, definition: &Definition) -> Result<(), Refusal> {
        let head = Span { start: definition.name_span.end, end: end_of_head(definition) };
        let attached = definition.attachments_in(head).next().map(|it| it.span);
        let handlers = Span { start: definition.span.end, ..self.whole(definition) };
        let extra = attached.or((!handlers.range().is_empty()).then_some(handlers));
        let name = &definition.name;
        self.refuse_at(
            extra.map(|span| definition.place(span)),
            &format!(
                "{name} has code or options of its own on {{line}}, which would have no place"
            ),
        )
    }

    /// What prose stands for may depend on the name of the rule that has it.
    pub fn check_prose(&self, definition: &Definition, span: Span) -> Result<(), Refusal> {
        let mut prose = None;
        definition.body.visit_names(&mut |name, at| {
            if name.starts_with('<') && span.contains(at) {
                prose.get_or_insert(definition.place(at));
            }
        });
        self.refuse_at(prose, "the prose on {line} must stay in the rule that it describes")
    }

    /// A repeat of something that can be empty is a loop that may never end.
    pub fn check_repeatable(&self, body: &[Sketch]) -> Result<(), Refusal> {
        let nullable = self.nullable();
        let empty = body.iter().find(|it| it.is_nullable(&|name| nullable.contains(name)));
        self.refuse_at(
            empty.map(|sketch| sketch.place),
            "what the alternative on {line} adds can be empty, so its repeat need never end",
        )
    }

    /// Refuses to rewrite a rule that has weights such as `[0.4]`, which would no longer add up.
    pub fn check_weights(&self) -> Result<(), Refusal> {
        let (None, Some(edits)) = (&self.renamed, self.edits.get(&FileId::OPENED)) else {
            return Ok(());
        };
        let is_edited = |span: Span| {
            edits.iter().any(|it| it.span.start < span.end && span.start < it.span.end)
        };
        let text = &self.source.opened().text;
        let mut rules = self.source.definitions.iter().filter(|it| it.file == FileId::OPENED);
        let weighted = rules.find(|rule| has_weights(rule, text) && is_edited(rule.span));
        self.refuse_at(
            weighted.map(|rule| rule.place(rule.span)),
            "the weights on {line} would have to be worked out anew",
        )
    }
}

/// A reader may keep a weight as an attachment, or pass over it.
fn has_weights(rule: &Definition, text: &str) -> bool {
    let is_weight_at = |at: u32| {
        let inside = text[at as usize..].trim_start_matches(is_blank).strip_prefix('[');
        let number = inside.and_then(|it| it.split(']').next());
        number.is_some_and(|it| it.trim().parse::<f64>().is_ok())
    };
    rule.attachments.iter().any(|it| !it.kind.is_code() && is_weight_at(it.span.start))
        || rule.alternatives().any(|(extent, _)| is_weight_at(extent.end))
}
