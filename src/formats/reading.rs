//! Reads a text: finds its format, parses it and lowers it.

use std::path::PathBuf;
use std::sync::Arc;

use super::embedded::Embedded;
use super::{
    Highlight, LoadedGrammar, Parsed, READERS, Reader, ReaderInput, detect, foreign, reader_named,
};
use crate::encoding::{CODE_PAGE_MEND, Encoding};
use crate::lowering::{Lowered, lower};
use crate::revision::Revision;
use crate::source::{
    Basis, Choices, Diagnostic, Guess, Omission, Question, Severity, Source, SourceFile,
    UnsavedTexts,
};
use crate::text::Span;

#[derive(Clone, Debug, Default)]
pub struct ReadRequest {
    /// What to call it in messages.
    pub name: String,
    /// For its extension, and for finding the files that it imports.
    pub path: Option<PathBuf>,
    /// For a file out of git.
    pub revision: Option<Revision>,
    /// With `\n` line ends.
    pub text: String,
    /// What the text was decoded from.
    pub encoding: Encoding,
    pub choices: Choices,
    /// The format that it last had. While no reader accepts the text, this one's errors are the
    /// ones to show: a half-typed rule should not turn the file into another format.
    pub lately: Option<&'static Reader>,
}

/// A text with what its reader said of it. It may have errors.
#[derive(Clone, Debug)]
pub struct Reading {
    pub name: String,
    pub reader: &'static Reader,
    pub dialect: String,
    pub source: Arc<Source>,
    /// Sorted, as the highlights are.
    pub diagnostics: Vec<Diagnostic>,
    pub highlights: Vec<(Span, Highlight)>,
}

/// One reader's try at a text.
struct Attempt {
    reader: &'static Reader,
    parsed: Parsed,
    /// Absent exactly when there is an error.
    lowered: Option<Lowered>,
}

impl ReadRequest {
    /// The grammar is absent exactly when the reading has an error.
    pub fn read(self) -> (Arc<Reading>, Option<LoadedGrammar>) {
        self.read_among(UnsavedTexts::default())
    }

    /// As [`read`](Self::read) for a grammar to set beside another. It keeps its own start symbol
    /// if it does not have the one chosen.
    pub fn read_as_second(mut self) -> (Arc<Reading>, Option<LoadedGrammar>) {
        if self.choices.start.is_some() {
            if let read @ (_, Some(_)) = self.clone().read() {
                return read;
            }
            self.choices.start = None;
        }
        self.read()
    }

    /// As [`read`](Self::read), with `drafts` in place of some imported files.
    pub fn read_among(self, drafts: UnsavedTexts) -> (Arc<Reading>, Option<LoadedGrammar>) {
        let file = SourceFile::among(drafts, self.path, self.text, self.revision);
        let input = ReaderInput::of(&file, &self.choices);
        let chosen = self.choices.format.as_deref().and_then(reader_named);
        let Attempt { reader, parsed, lowered } = Attempt::best(&input, chosen, self.lately);
        let Parsed { mut source, mut diagnostics, mut highlights, dialect, .. } = parsed;
        let basis = if chosen.is_some() { Basis::Chosen } else { Basis::Guessed };
        let formats = READERS.map(|reader| reader.name);
        source.guesses.push(Guess::among(Question::Format, reader.name, basis, formats));
        source.guesses.sort_by_key(|guess| guess.question);
        source.comments.sort_unstable();
        highlights.sort_by_key(|(span, _)| span.start);
        diagnostics.extend(code_page_warning(&file.text, &highlights, self.encoding));
        diagnostics.sort_by_key(|diagnostic| (diagnostic.span.start, diagnostic.severity));
        source.omissions = diagnostics.iter().filter_map(omission).collect();
        let source = Arc::new(source);
        let reading =
            Arc::new(Reading { name: self.name, reader, dialect, source, diagnostics, highlights });
        let loaded = lowered.map(|lowered| LoadedGrammar::new(Arc::clone(&reading), lowered));
        (reading, loaded)
    }
}

/// The reader that is tried first on a text, found without reading it.
pub fn likeliest(path: Option<PathBuf>, text: String, choices: &Choices) -> &'static Reader {
    let file = SourceFile::opened(path, text, None);
    let detected = || detect::candidates(&ReaderInput::of(&file, choices)).first().copied();
    choices.format.as_deref().and_then(reader_named).or_else(detected).unwrap_or(READERS[0])
}

impl Attempt {
    fn by(reader: &'static Reader, input: &ReaderInput<'_>) -> Self {
        let mut parsed = (reader.parse)(input);
        if parsed.source.files.len() == 0 {
            parsed.source.files.push(Arc::clone(input.file));
        }
        let mut lowered = None;
        if !parsed.has_errors() {
            let conventions = std::mem::take(&mut parsed.conventions);
            let is_alphabet_open = conventions.unsaid.is_some();
            lowered =
                lower(&mut parsed.source, conventions, input.choices, &mut parsed.diagnostics);
            if let Some(lowered) = lowered.as_ref().filter(|_| is_alphabet_open) {
                parsed.dialect += &format!(", {}", lowered.grammar.alphabet().name());
            }
        }
        Self { reader, lowered: lowered.filter(|_| !parsed.has_errors()), parsed }
    }

    /// The whole text as a grammar, or failing that as a document with a grammar in it.
    fn best(
        input: &ReaderInput<'_>,
        chosen: Option<&'static Reader>,
        lately: Option<&'static Reader>,
    ) -> Self {
        let attempt = |input: &ReaderInput<'_>| match chosen {
            Some(reader) => Self::by(reader, input),
            None => Self::detected(input, lately),
        };
        let whole = attempt(input);
        if whole.lowered.is_some() && !input.file.is_markdown() {
            return whole;
        }
        let Some(embedded) = Embedded::in_file(input.file) else { return whole };
        let (text, extension) = (embedded.blanked(input.text), embedded.extension.clone());
        let extension = extension.as_deref().unwrap_or(input.extension);
        let bare_text = &embedded.joined(input.text);
        let mut inner = attempt(&ReaderInput { text: &text, bare_text, extension, ..*input });
        embedded.complete(input.text, &mut inner.parsed);
        // A grammar with a slip in it may have a fence in a comment.
        let is_document = input.file.is_markdown() || inner.error_count() <= whole.error_count();
        if is_document { inner } else { whole }
    }

    fn refused(input: &ReaderInput<'_>, error: Diagnostic) -> Self {
        let dialect = "another tool's notation".to_owned();
        let mut parsed = Parsed { diagnostics: vec![error], dialect, ..Parsed::default() };
        parsed.source.files.push(Arc::clone(input.file));
        Self { reader: READERS[0], parsed, lowered: None }
    }

    fn detected(input: &ReaderInput<'_>, lately: Option<&'static Reader>) -> Self {
        if let Some(error) = foreign::refusal(input.bare_text, input.extension) {
            return Self::refused(input, error);
        }
        let mut candidates = detect::candidates(input).into_iter().map(|it| Self::by(it, input));
        let first = candidates.next().unwrap_or_else(|| Self::by(READERS[0], input));
        if first.lowered.is_some() {
            return first;
        }
        if let Some(later) = candidates.find(|attempt| attempt.lowered.is_some()) {
            return later;
        }
        let earlier = lately.filter(|&it| it != first.reader).map(|it| Self::by(it, input));
        earlier.filter(|it| (1..=first.error_count()).contains(&it.error_count())).unwrap_or(first)
    }

    fn error_count(&self) -> usize {
        self.parsed.diagnostics.iter().filter(|found| found.is_error()).count()
    }
}

fn omission(diagnostic: &Diagnostic) -> Option<Omission> {
    let Diagnostic { gap, span, message, .. } = diagnostic;
    Some(Omission { gap: (*gap)?, span: *span, message: message.clone() })
}

pub struct LineHighlights<'r>(&'r [(Span, Highlight)]);

impl LineHighlights<'_> {
    /// How the byte at `offset` in the file is coloured.
    pub fn at(&self, offset: u32) -> Option<Highlight> {
        highlight_at(self.0, offset)
    }
}

fn highlight_at(highlights: &[(Span, Highlight)], offset: u32) -> Option<Highlight> {
    let begun = highlights.partition_point(|(span, _)| span.start <= offset);
    let &(span, kind) = highlights[..begun].last()?;
    (offset < span.end).then_some(kind)
}

/// A warning that the code page was a guess, where the guess reaches beyond comments and code.
fn code_page_warning(
    text: &str,
    highlights: &[(Span, Highlight)],
    encoding: Encoding,
) -> Option<Diagnostic> {
    let message = encoding.doubt()?;
    let is_skipped = |span: Span| highlight_at(highlights, span.start) == Some(Highlight::Comment);
    let mut at = 0;
    let mut spans = std::iter::from_fn(|| {
        let start = at + encoding_rs::Encoding::ascii_valid_up_to(&text.as_bytes()[at..]);
        at = start + text[start..].chars().next()?.len_utf8();
        Some(Span::new(start, at))
    });
    let warning = Diagnostic::warning(spans.find(|&span| !is_skipped(span))?, message);
    Some(warning.mend(CODE_PAGE_MEND))
}

impl Reading {
    /// The opened file.
    pub fn file(&self) -> &SourceFile {
        self.source.opened()
    }

    /// The row and column of a diagnostic or a rule, from 0.
    pub fn place_of(&self, span: Span) -> (usize, usize) {
        self.file().lines.place_of(&self.file().text, span.start)
    }

    pub fn line(&self, row: usize) -> &str {
        &self.file().text[self.file().lines.span_of(row).range()]
    }

    /// The colours of `line` alone, which spares each of its bytes a search of the whole file.
    pub fn highlights_on(&self, line: Span) -> LineHighlights<'_> {
        let begun_by = |offset| self.highlights.partition_point(|(span, _)| span.start <= offset);
        LineHighlights(&self.highlights[begun_by(line.start).saturating_sub(1)..begun_by(line.end)])
    }

    pub fn of_severity(&self, severity: Severity) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(move |found| found.severity == severity)
    }
}
