//! What a reader is given, and what it gives back.

use std::path::Path;

use crate::grammar::{Grammar, IdVec, RuleId};
use crate::sentence::Lexicon;
use crate::text::Span;

const NO_START_NAMED: &str = "no start symbol is named";

/// A grammar's text, already decoded, with `\n` line ends.
#[derive(Clone, Copy, Debug, Default)]
pub struct Source<'a> {
    pub text: &'a str,
    /// For its extension, and for finding the files that it imports.
    pub path: Option<&'a Path>,
    /// The start symbol that the user chose, if any.
    pub start: Option<&'a str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// There is no grammar.
    Error,
    /// There is a grammar, but it may not be the one that was meant.
    Warning,
    /// Something was left out or chosen, and the user should know.
    Note,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

/// A message about a place in the text. An empty span at 0 means the whole file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    /// What to do about it.
    pub mend: Option<String>,
    /// What the grammar lacks of the text, if that is what this is about.
    pub gap: Option<Gap>,
}

/// Something in a text that its grammar does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// Part of a rule, such as a difference or prose. The rules may mean another language.
    InRule,
    /// What a parser does beyond its rules, such as precedence.
    BesideRules,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, span, message: message.into(), mend: None, gap: None }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub fn note(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(span, message) }
    }

    pub fn mend(self, mend: impl Into<String>) -> Self {
        Self { mend: Some(mend.into()), ..self }
    }

    /// The note that `name` was chosen as the start symbol. `hint` ends its mend.
    pub fn start_taken(span: Span, name: &str, hint: &str) -> Self {
        Self::note(span, format!("{NO_START_NAMED}, so {name} is taken"))
            .mend(format!("choose another with --start NAME{hint}"))
    }

    pub fn is_start_taken(&self) -> bool {
        self.message.starts_with(NO_START_NAMED)
    }

    pub fn gap(self, gap: Gap) -> Self {
        Self { gap: Some(gap), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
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

/// A grammar with its ties to the text.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub grammar: Grammar,
    /// The alternative that each rule came from. For a rule from another file, the import.
    pub spans: IdVec<RuleId, Span>,
    pub lexicon: Lexicon,
}

/// Everything that reading a text gave. Errors never stop the colours.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// Absent exactly when there is an error, once `formats::read` has returned.
    pub loaded: Option<Loaded>,
    pub diagnostics: Vec<Diagnostic>,
    /// Spans that do not overlap. `formats::read` sorts them.
    pub highlights: Vec<(Span, Highlight)>,
    /// How the text was understood, for the title bar: "plain, spaced symbols".
    pub dialect: String,
}

impl Reading {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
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

/// One row of the table of readers.
#[derive(Debug)]
pub struct Reader {
    /// Its name for `--from`.
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// Runs on each file that is opened, so it must be quick on megabytes.
    pub likeness: fn(&str) -> Likeness,
    pub read: fn(&Source<'_>) -> Reading,
}

impl PartialEq for Reader {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}
