//! What a reader is given, and what it gives back.

use std::sync::Arc;

use super::lexing::Cursor;
use crate::grammar::Symbol;
use crate::lowering::Conventions;
use crate::source::{Choices, Diagnostic, FileId, Source, SourceFile};
use crate::text::Span;

/// One row of the table of readers.
#[derive(Debug)]
pub struct Reader {
    /// Its name for `--from`.
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// Runs on each file that is opened, so it must be quick on megabytes.
    pub likeness: fn(&str) -> Likeness,
    pub parse: fn(&ReaderInput<'_>) -> Parsed,
}

impl PartialEq for Reader {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// How much a text looks like a format, judged by its content alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    No,
    /// It could be this, and the extension may decide.
    Possible,
    /// It has this format's marks.
    Likely,
    /// It can be nothing else.
    Certain,
}

#[derive(Clone, Copy, Debug)]
pub struct ReaderInput<'a> {
    /// What to parse. Its offsets are those of the file.
    pub text: &'a str,
    /// What to tell the format by: the text without any document round it.
    pub bare_text: &'a str,
    /// The file's, or what a document says in its place. Empty if there is none.
    pub extension: &'a str,
    pub file: &'a Arc<SourceFile>,
    pub choices: &'a Choices,
}

impl<'a> ReaderInput<'a> {
    pub fn of(file: &'a Arc<SourceFile>, choices: &'a Choices) -> Self {
        Self { text: &file.text, bare_text: &file.text, extension: file.extension(), file, choices }
    }
}

/// How the editor colours a piece of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    /// A nonterminal on the left of a rule.
    Definition,
    Nonterminal,
    Terminal,
    /// Arrows, bars, brackets and ε.
    Operator,
    Directive,
    /// Comments, and code that is skipped.
    Comment,
}

impl Highlight {
    /// Of a symbol on a right side.
    pub fn of(symbol: Symbol) -> Self {
        if symbol.is_terminal() { Self::Terminal } else { Self::Nonterminal }
    }
}

/// Errors never stop the colours, but with one the source may be incomplete.
#[derive(Debug, Default)]
pub struct Parsed {
    /// Its `files` may stay empty where nothing is imported.
    pub source: Source,
    pub conventions: Conventions,
    pub diagnostics: Vec<Diagnostic>,
    /// Spans that do not overlap, in any order.
    pub highlights: Vec<(Span, Highlight)>,
    /// How the text was understood, for the title bar: "plain, spaced symbols".
    pub dialect: String,
}

impl Parsed {
    /// What a cursor over the opened file gathered.
    pub fn of(cursor: Cursor<'_>, dialect: impl Into<String>) -> Self {
        let Cursor { diagnostics, highlights, comments, .. } = cursor;
        let mut parsed =
            Self { diagnostics, highlights, dialect: dialect.into(), ..Self::default() };
        parsed.source.add_comments(FileId::OPENED, comments);
        parsed
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}
