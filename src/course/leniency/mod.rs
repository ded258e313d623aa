//! Reads an answer with the key's terminals and start symbol at hand.
//!
//! A reading is chosen by how its symbols fit the key's, and never by its language. So nothing here
//! searches for a way to make an answer right, and a word whose symbols all fit is never touched.

mod cutting;
mod known;
mod layout;
mod manuscript;
mod remarks;
mod start;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

use self::known::KnownSymbols;
use self::manuscript::Manuscript;
use crate::formats::{LoadedGrammar, ReadRequest, Reading, plain};
use crate::grammar::{RuleId, Symbol};
use crate::source::{Diagnostic, Place, Severity};
use crate::text::{Span, listed, shortened};

/// What a teacher should know of one place in an answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    /// The line and column, from 1, in the text that was handed in. Absent for all of it.
    pub place: Option<(usize, usize)>,
    span: Span,
    pub message: String,
    pub mend: Option<String>,
    /// Whether it tells of a leniency.
    pub is_leniency: bool,
}

impl Notice {
    pub fn about_all(message: String) -> Self {
        Self { place: None, span: Span::default(), message, mend: None, is_leniency: false }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Some((line, _)) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

/// One way to read an answer.
#[derive(Clone, Debug)]
pub struct Interpretation {
    pub loaded: LoadedGrammar,
    manuscript: Manuscript,
    /// The leniencies beyond the manuscript's own, by their places in it.
    leniencies: Vec<(Span, String)>,
}

/// The plausible readings of an answer, the likeliest first, or why there is none. The reading that
/// other commands make is always among them, so leniency never costs marks.
pub fn interpretations(
    key: &LoadedGrammar,
    request: &ReadRequest,
) -> Result<Vec<Interpretation>, Notice> {
    let written = Manuscript::of(request.clone());
    let is_plain = *written.reading.reader == plain::READER;
    let extension = written.reading.file().extension().to_lowercase();
    let has_own_extension = written.reading.reader.extensions.contains(&extension.as_str());
    let strict = Interpretation::strict(&written);
    // A heading or an odd arrow can make plain rules look like another notation, and a student's
    // BNF is often no more than plain rules.
    let fitted = match &strict {
        _ if is_plain => Some(layout::fitted(key, written.as_plain())?),
        _ if request.choices.format.is_some() => None,
        Some(strict) if strict.misfits(key) == 0 => None,
        Some(strict) => layout::fitted(key, written.as_plain()).ok().filter(|it| {
            let has_every_rule =
                it.loaded.grammar.rule_count() >= strict.loaded.grammar.rule_count();
            it.misfits(key) < strict.misfits(key) && (has_every_rule || !has_own_extension)
        }),
        None if has_own_extension && written.reading.reader.name != "bnf" => None,
        None => layout::fitted(key, written.as_plain()).ok(),
    };
    let mut all: Vec<_> = fitted.into_iter().collect();
    all.extend(strict.filter(|_| all.iter().all(|it| !is_plain || it.is_lenient())));
    let likeliest = all.first().ok_or_else(|| written.first_error())?;
    if let Some(started) = start::moved(key, likeliest) {
        all.insert(0, started);
    }
    Ok(all)
}

impl Interpretation {
    fn strict(manuscript: &Manuscript) -> Option<Self> {
        Some(Self {
            loaded: manuscript.loaded.clone()?,
            manuscript: manuscript.clone(),
            leniencies: Vec::new(),
        })
    }

    pub fn is_lenient(&self) -> bool {
        !self.leniencies.is_empty() || !self.manuscript.leniencies.is_empty()
    }

    /// How many of the symbols on its right sides neither it nor the key knows.
    fn misfits(&self, key: &LoadedGrammar) -> usize {
        let (grammar, known) = (&self.loaded.grammar, KnownSymbols::of(key, &self.loaded.reading));
        let symbols = grammar.rules().flat_map(|rule| rule.rhs);
        symbols.filter(|&&symbol| !known.fits(grammar, symbol)).count()
    }

    /// From 1, in the text that was handed in.
    pub fn line_of(&self, rule: RuleId) -> usize {
        self.manuscript.place_of(self.loaded.span_of(rule)).0
    }

    /// Each leniency, and each warning that still applies, in the order of the text.
    pub fn notices(&self, key: &LoadedGrammar) -> Vec<Notice> {
        let (manuscript, known) = (&self.manuscript, KnownSymbols::of(key, &self.loaded.reading));
        let mut notices = manuscript.leniencies.clone();
        for (span, message) in &self.leniencies {
            notices.push(manuscript.leniency(*span, message.clone()));
        }
        let is_settled = |span: Span| {
            let overlaps = |other: Span| other.start < span.end && span.start < other.end;
            self.leniencies.iter().any(|&(other, _)| overlaps(other))
                || known.is_terminal(manuscript.text_at(span))
        };
        let warnings = manuscript.reading.of_severity(Severity::Warning);
        let warnings = warnings.take(manuscript::MAX_HEEDED).filter(|it| !is_settled(it.span));
        notices.extend(warnings.map(|warning| manuscript.told(warning)));
        notices.extend(self.strange_terminals(&known));
        for file in self.loaded.source().files.values().iter().skip(1) {
            let message = format!("it takes rules from another file, {}", file.name());
            notices.push(manuscript.notice(file.in_opened(Span::default()), message));
        }
        notices.sort_by_key(|notice| notice.place);
        notices
    }

    /// The grammar tied to the text that was handed in, whose only diagnostics are then the notices.
    pub fn in_own_text(&self, key: &LoadedGrammar) -> LoadedGrammar {
        let own = &self.manuscript.handed_in;
        let warning = |Notice { span, message, mend, .. }| {
            let twin = own.diagnostics.iter().find(|it| it.span.start == span.start);
            let fix = twin.and_then(|it| it.fix.clone());
            let span = twin.map_or(span, |it| it.span.covering(span));
            Diagnostic { mend, fix, ..Diagnostic::warning(span, message) }
        };
        let diagnostics = self.notices(key).into_iter().map(warning).collect();
        let reading = Arc::new(Reading { diagnostics, ..Reading::clone(own) });
        let unedited = |place: Place| Place { span: self.manuscript.unedited(place.span), ..place };
        self.loaded.tied_to(reading, &unedited)
    }

    fn strange_terminals(&self, known: &KnownSymbols<'_>) -> Option<Notice> {
        let grammar = &self.loaded.grammar;
        let is_strange = |symbol| !known.fits(grammar, symbol);
        let has_strange = |rhs: &[Symbol]| rhs.iter().any(|&it| it.is_terminal() && is_strange(it));
        let rule = grammar.rules().find(|rule| has_strange(rule.rhs))?;
        let used = grammar.used_terminals();
        let strange = used.iter().filter(|&id| is_strange(id.into()));
        let names = listed(strange.map(|id| shortened(&grammar.show(id), 30).into_owned()), 5);
        let message = format!("the key's terminals do not include {names}");
        Some(self.manuscript.notice(self.loaded.span_of(rule.id), message))
    }
}

/// A piece of the student's text, for a message.
fn excerpt(text: &str) -> String {
    format!("'{}'", shortened(text.trim(), 40))
}
