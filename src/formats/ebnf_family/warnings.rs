//! Warnings that are given once for a whole text, however often their cause recurs.

use super::rules::Gatherer;
use crate::source::{Diagnostic, Fix, Gap, TextEdit};

impl Gatherer<'_> {
    /// Warns of the text from `start` to the cursor, unless the same was said before.
    pub fn warn_once(&mut self, start: usize, message: &'static str, mend: &'static str) {
        self.report_once(start, message, |warning| warning.mend(mend));
    }

    /// As [`warn_once`](Self::warn_once), of something that the rules are read without.
    pub fn warn_of_gap(&mut self, start: usize, message: &'static str, mend: &'static str) {
        self.report_once(start, message, |warning| warning.mend(mend).gap(Gap::InRule));
    }

    /// As [`warn_once`](Self::warn_once), with a fix that gathers the edits of every call.
    pub fn warn_with_fix(
        &mut self,
        start: usize,
        (message, mend): (&'static str, &'static str),
        title: &str,
        text: impl Into<String>,
    ) {
        self.report_once(start, message, |warning| warning.mend(mend).fix(title, []));
        self.add_to_fix(message, [TextEdit::replace(self.cursor.span_from(start), text)]);
    }

    /// Adds to the fix of the warning with this message, if it was given and has one.
    pub fn add_to_fix(&mut self, message: &str, more: impl IntoIterator<Item = TextEdit>) {
        let warning = self.warned.get(message).map(|&at| &mut self.cursor.diagnostics[at]);
        if let Some(Fix::Edits { edits, .. }) = warning.and_then(|it| it.fix.as_deref_mut()) {
            edits.extend(more);
        }
    }

    fn report_once(
        &mut self,
        start: usize,
        message: &'static str,
        finish: impl FnOnce(Diagnostic) -> Diagnostic,
    ) {
        if !self.is_skipping() && !self.warned.contains_key(message) {
            self.warned.insert(message, self.cursor.diagnostics.len());
            let span = self.cursor.span_from(start);
            self.cursor.report(finish(Diagnostic::warning(span, message)));
        }
    }
}
