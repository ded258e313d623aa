//! An answer's text under edits, whose places still lead back to the text that was handed in.

use std::sync::Arc;

use super::Notice;
use crate::formats::{LoadedGrammar, ReadRequest, Reading, plain};
use crate::source::{Diagnostic, Severity, TextEdit};
use crate::text::Span;

/// Diagnostics of one reading that are looked at.
pub const MAX_HEEDED: usize = 200;

#[derive(Clone, Debug)]
pub struct Manuscript {
    pub reading: Arc<Reading>,
    /// Absent if the reading has an error.
    pub loaded: Option<LoadedGrammar>,
    /// What the edits were for.
    pub leniencies: Vec<Notice>,
    request: ReadRequest,
    pub handed_in: Arc<Reading>,
    /// Each list is sorted, and applies to what the one before it left.
    edits: Vec<Vec<TextEdit>>,
}

impl Manuscript {
    pub fn of(request: ReadRequest) -> Self {
        let (reading, loaded) = request.clone().read();
        let handed_in = Arc::clone(&reading);
        Self { reading, loaded, leniencies: Vec::new(), request, handed_in, edits: Vec::new() }
    }

    /// For one that has no edits yet.
    pub fn as_plain(&self) -> Self {
        let mut manuscript = self.clone();
        manuscript.request.choices.format = Some(plain::READER.name.to_owned());
        if *self.reading.reader != plain::READER {
            return Self::of(manuscript.request);
        }
        manuscript
    }

    /// An edit that overlaps an earlier one is left out.
    pub fn edited(&self, mut edits: Vec<TextEdit>, leniencies: Vec<Notice>) -> Self {
        edits.sort_by_key(|edit| edit.span);
        edits.dedup_by(|later, earlier| later == earlier || later.span.start < earlier.span.end);
        let mut manuscript = self.clone();
        manuscript.request.text = TextEdit::apply(&edits, self.text());
        (manuscript.reading, manuscript.loaded) = manuscript.request.clone().read();
        manuscript.edits.push(edits);
        manuscript.leniencies.extend(leniencies);
        manuscript
    }

    pub fn text(&self) -> &str {
        &self.request.text
    }

    pub fn text_at(&self, span: Span) -> &str {
        self.text().get(span.range()).unwrap_or_default()
    }

    /// The line on which `span` begins.
    pub fn line_at(&self, span: Span) -> Span {
        let lines = &self.reading.file().lines;
        lines.span_of(lines.row_of(span.start))
    }

    /// Where `span` was in the text that was handed in.
    pub fn unedited(&self, span: Span) -> Span {
        let unedited = |offset| self.edits.iter().rev().fold(offset, |at, edits| before(edits, at));
        Span { start: unedited(span.start), end: unedited(span.end) }
    }

    /// The line and column, from 1, in the text that was handed in.
    pub fn place_of(&self, span: Span) -> (usize, usize) {
        let (row, column) = self.handed_in.place_of(self.unedited(span));
        (row + 1, column + 1)
    }

    pub fn notice(&self, span: Span, message: String) -> Notice {
        let (place, span) = (Some(self.place_of(span)), self.unedited(span));
        Notice { place, span, ..Notice::about_all(message) }
    }

    pub fn leniency(&self, span: Span, message: String) -> Notice {
        Notice { is_leniency: true, ..self.notice(span, message) }
    }

    pub fn told(&self, diagnostic: &Diagnostic) -> Notice {
        let Diagnostic { span, message, mend, .. } = diagnostic.clone();
        match span == Span::default() {
            true => Notice { mend, ..Notice::about_all(message) },
            false => Notice { mend, ..self.notice(span, message) },
        }
    }

    pub fn first_error(&self) -> Notice {
        let has_rules = !self.reading.source.definitions.is_empty();
        match self.reading.of_severity(Severity::Error).next() {
            Some(error) if has_rules || error.span != Span::default() => self.told(error),
            _ => Notice::about_all("there is no rule in it".to_owned()),
        }
    }
}

/// Where `offset` was before `edits`. In new text, that is the start of what it replaced.
fn before(edits: &[TextEdit], offset: u32) -> u32 {
    let (mut old_end, mut new_end) = (0, 0);
    for edit in edits {
        let new_start = new_end + (edit.span.start - old_end);
        if offset < new_start {
            break;
        }
        (old_end, new_end) = (edit.span.end, new_start + edit.text.len() as u32);
        if offset < new_end {
            return edit.span.start;
        }
    }
    old_end + (offset - new_end)
}
