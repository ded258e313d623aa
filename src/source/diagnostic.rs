//! A message about a place in a text, with the edit that would settle it.

use super::Question;
use crate::limits::MAX_NESTING;
use crate::text::Span;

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

/// An empty span at 0 means the whole file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    /// What a person can do about it, in words that hold on the screen and in a script alike.
    pub mend: Option<String>,
    /// What gramlab can do about it.
    pub fix: Option<Box<Fix>>,
    /// What the grammar lacks of the text, if that is what this is about.
    pub gap: Option<Gap>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fix {
    /// Edits to the opened file that do not overlap. The title is an order: "write ε".
    Edits { title: String, edits: Vec<TextEdit> },
    /// The user answers in place of a guess.
    Overrule(Question),
    /// The refactoring that removes this rule's left recursion, with its preview and its proof.
    RemoveLeftRecursion(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub span: Span,
    pub text: String,
}

impl TextEdit {
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    pub fn insert(at: u32, text: impl Into<String>) -> Self {
        Self::replace(Span { start: at, end: at }, text)
    }

    /// `text` after `edits`, which do not overlap.
    pub fn apply(edits: &[Self], text: &str) -> String {
        let mut edits: Vec<_> = edits.iter().collect();
        edits.sort_by_key(|edit| edit.span);
        let (mut out, mut copied) = (String::with_capacity(text.len()), 0);
        for edit in edits {
            out += &text[copied..edit.span.start as usize];
            out += &edit.text;
            copied = edit.span.end as usize;
        }
        out + &text[copied..]
    }
}

/// The kind of thing that a text has and its grammar does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// Part of a rule, such as a difference or prose. The rules may mean another language.
    InRule,
    /// What a parser does beyond its rules, such as precedence.
    BesideRules,
    /// A lexer that the text names and that was not found, so terminals go by other names.
    MissingFile,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { severity: Severity::Error, span, message, mend: None, fix: None, gap: None }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub fn note(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(span, message) }
    }

    /// The error for brackets past `MAX_NESTING`.
    pub fn too_deep(span: Span) -> Self {
        Self::error(span, format!("brackets are nested past the limit of {MAX_NESTING} levels"))
            .mend("move the inner part to a rule of its own")
    }

    pub fn mend(self, mend: impl Into<String>) -> Self {
        Self { mend: Some(mend.into()), ..self }
    }

    pub fn fix(self, title: impl Into<String>, edits: impl IntoIterator<Item = TextEdit>) -> Self {
        let fix = Fix::Edits { title: title.into(), edits: edits.into_iter().collect() };
        Self { fix: Some(Box::new(fix)), ..self }
    }

    /// With the fix that writes `text` in place of what this is about.
    pub fn fix_as(self, text: &str) -> Self {
        let edit = TextEdit::replace(self.span, text);
        match text {
            "" => self.fix("take it out", [edit]),
            _ => self.fix(format!("write {text}"), [edit]),
        }
    }

    pub fn overruled_by(self, question: Question) -> Self {
        Self { fix: Some(Box::new(Fix::Overrule(question))), ..self }
    }

    pub fn gap(self, gap: Gap) -> Self {
        Self { gap: Some(gap), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
