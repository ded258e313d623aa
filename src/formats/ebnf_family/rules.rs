//! Gathers a lexer's tokens into rules. Each rule is parsed by itself, so an error spoils only one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::declared::{declared, spacer};
use super::literals::tidied;
use super::parser::BodyParser;
use super::tokens::Token;
use crate::formats::lexing::{Cursor, Spanned};
use crate::formats::{Highlight, Likeness, Parsed};
use crate::grammar::Alphabet;
use crate::limits::MAX_NESTING;
use crate::lowering::{StartRule, Unsaid};
use crate::source::{Definition, Diagnostic, ExprKind};
use crate::text::Span;

#[derive(Debug, Default)]
pub struct Gatherer<'t> {
    pub cursor: Cursor<'t>,
    pub definitions: Vec<Definition>,
    /// The name of every rule begun, well formed or not.
    pub names: FxHashSet<String>,
    /// What is described in words, by the name that stands for it.
    pub prose: FxHashSet<String>,
    /// The warnings that are given only once, and have been, each with its place among the
    /// diagnostics.
    pub(super) warned: FxHashMap<&'static str, usize>,
    /// Things that were understood, though they belong to another notation.
    pub oddities: usize,
    /// Whether something other than a comment came before the first rule.
    pub has_preamble: bool,
    /// How a rule begins, for mends.
    example: &'static str,
    head: Option<(String, Span)>,
    /// Whether right sides are only lexed, and not parsed.
    is_survey: bool,
    errors_before: usize,
    tokens: Vec<Spanned<Token>>,
    open: Vec<(char, Span)>,
}

impl<'t> Gatherer<'t> {
    pub fn new(text: &'t str, example: &'static str) -> Self {
        Self { cursor: Cursor::new(text), example, ..Self::default() }
    }

    /// For a first pass, which only looks at the tokens.
    pub fn surveying(self, is_survey: bool) -> Self {
        Self { is_survey, ..self }
    }

    /// How badly the text fits the notation, to choose between two that look alike.
    pub fn faults(&self) -> usize {
        self.cursor.error_count() + self.oddities
    }

    /// Whether the text is mostly rules, as opposed to something else with a few in it.
    pub fn is_plausible(&self) -> bool {
        !self.names.is_empty()
            && (!self.has_preamble || self.cursor.error_count() < self.names.len())
    }

    /// The likeness of a text that has its notation's marks.
    pub fn marked(&self) -> Likeness {
        let is_declared = self.faults() == 0 && declared(&self.cursor).is_some();
        if is_declared { Likeness::Certain } else { Likeness::Likely }
    }

    /// The name of the rule being gathered.
    pub fn current(&self) -> Option<&str> {
        self.head.as_ref().map(|(name, _)| name.as_str())
    }

    pub fn last(&self) -> Option<&Token> {
        self.tokens.last().map(|(_, token, _)| token)
    }

    /// Where the last token ends.
    pub fn end_of_last(&self) -> Option<usize> {
        self.tokens.last().map(|&(.., end)| end)
    }

    pub fn after_operand(&self) -> bool {
        self.last().is_some_and(Token::ends_operand)
    }

    /// Whether an operand ends exactly at `at`.
    pub fn touches_operand(&self, at: usize) -> bool {
        self.tokens.last().is_some_and(|(_, token, end)| *end == at && token.ends_operand())
    }

    /// The bracket that would close the innermost open one.
    pub fn awaited(&self) -> Option<char> {
        self.open.last().map(|&(closer, _)| closer)
    }

    /// Begins a rule. The cursor is just past its defining sign, which began at `sign`.
    pub fn begin(&mut self, name: String, span: Span, sign: usize) {
        self.end();
        self.cursor.highlights.push((span, Highlight::Definition));
        self.cursor.mark(sign, Highlight::Operator);
        self.names.insert(name.clone());
        self.head = Some((name, span));
        self.resume();
        self.errors_before = self.cursor.error_count();
    }

    /// Adds the token that runs from `start` to the cursor.
    pub fn push(&mut self, start: usize, token: Token) {
        let span = self.cursor.span_from(start);
        if self.cursor.highlights.last().is_none_or(|(last, _)| last.end <= span.start) {
            self.cursor.mark(start, token.highlight());
        }
        if self.head.is_none() {
            return self.outside(span);
        }
        if let Some(closer) = token.closer() {
            self.open.push((closer, span));
            if self.open.len() > MAX_NESTING as usize {
                self.cursor.report(Diagnostic::too_deep(span));
                return self.skip();
            }
        } else if let Some(closer) = token.as_closer() {
            match self.open.pop() {
                Some((awaited, _)) if awaited == closer => {}
                open => return self.mismatched(span, open),
            }
        }
        match (token, self.tokens.last_mut()) {
            (Token::Range, Some((_, last @ Token::Bar, end))) => {
                (*last, *end) = (Token::AndSoOn, self.cursor.at);
            }
            (token, _) => self.tokens.push((start, token, self.cursor.at)),
        }
    }

    /// Steps over the token that is the next `length` bytes, and adds it.
    pub fn push_next(&mut self, length: usize, token: Token) {
        let start = self.cursor.at;
        self.cursor.at += length;
        self.push(start, token);
    }

    /// Adds `word` to the end of the word that it touches, or else as a token of its own.
    pub fn push_joined(&mut self, start: usize, word: String) {
        match self.tokens.last_mut() {
            Some((_, Token::Atom(ExprKind::Word(last)), end)) if *end == start => {
                last.push_str(&word);
                *end = self.cursor.at;
            }
            _ => self.push(start, Token::word(word)),
        }
    }

    /// Adds something that is described in words.
    pub fn push_prose(&mut self, start: usize, words: &str) {
        let name = format!("<{}>", tidied(words));
        self.cursor.mark(start, Highlight::Directive);
        self.prose.insert(name.clone());
        self.push(start, Token::name(name));
    }

    /// Takes back the last token, which turned out to begin something that is not a rule.
    pub fn retract(&mut self) {
        self.tokens.pop();
    }

    /// Reports text that belongs to no rule, once until the next rule.
    pub fn outside(&mut self, span: Span) {
        self.has_preamble |= self.names.is_empty();
        if !self.is_skipping() {
            let mend = format!("begin a rule as in `{}`, or make this a comment", self.example);
            self.cursor.report(Diagnostic::error(span, "this is not part of any rule").mend(mend));
        }
        self.skip();
    }

    /// Steps over a character that begins no token, and reports the first such of a rule.
    pub fn stray(&mut self, notation: &str) {
        let start = self.cursor.at;
        if self.head.is_some() {
            self.cursor.stray(notation);
            self.skip();
        } else {
            self.cursor.bump();
            self.outside(self.cursor.span_from(start));
        }
    }

    fn mismatched(&mut self, span: Span, open: Option<(char, Span)>) {
        let found = &self.cursor.text[span.range()];
        let error = match open {
            Some((awaited, _)) => {
                Diagnostic::error(span, format!("`{found}` closes the wrong bracket"))
                    .mend(format!("put `{awaited}` before it"))
            }
            None => Diagnostic::error(span, format!("`{found}` closes nothing"))
                .mend("open it earlier, or quote it if it is a terminal"),
        };
        if !self.is_spoiled() {
            self.cursor.report(error);
        }
        self.skip();
    }

    fn is_spoiled(&self) -> bool {
        self.cursor.error_count() > self.errors_before
    }

    /// Drops the rule being gathered, and all tokens until the next one.
    pub fn skip(&mut self) {
        (self.head, self.cursor.is_recovering) = (None, true);
        self.tokens.clear();
        self.open.clear();
    }

    pub fn is_skipping(&self) -> bool {
        self.cursor.is_recovering
    }

    /// Stops dropping tokens, as the sign that ends a rule has come.
    pub fn resume(&mut self) {
        self.cursor.is_recovering = false;
    }

    /// Ends the rule being gathered, if there is one.
    pub fn end(&mut self) {
        let mut tokens = std::mem::take(&mut self.tokens);
        let unclosed = std::mem::take(&mut self.open).pop();
        let Some((name, name_span)) = self.head.take().filter(|_| !self.is_spoiled()) else {
            return;
        };
        if let Some((closer, span)) = unclosed {
            let mend = format!("close it with `{closer}`, or quote it if it is a terminal");
            let error = Diagnostic::error(span, "this bracket is never closed");
            return self.cursor.report(error.mend(mend));
        }
        if self.is_survey {
            return;
        }
        let end = tokens.last().map_or(name_span.end as usize, |&(.., end)| end);
        tokens.push((end, Token::End, end));
        let result = BodyParser::new().parse(tokens.into_iter().map(Ok));
        if let Some(alternatives) = self.cursor.parsed(result, Vec::new()) {
            self.definitions.push(Definition::new(name, name_span, alternatives));
        }
    }

    /// Ends the rule being gathered with the mark that runs from `start` to the cursor.
    pub fn end_with_mark(&mut self, start: usize) {
        self.cursor.mark(start, Highlight::Operator);
        let count = self.definitions.len();
        self.end();
        if let Some(ended) = self.definitions.get_mut(count) {
            ended.span.end = self.cursor.at as u32;
        }
    }

    pub fn into_parsed(self, dialect: impl Into<String>, defining_sign: &'static str) -> Parsed {
        // The writers begin with this comment, and then the start symbol's rule.
        let first = self.definitions.first().map(|first| first.span.start);
        let is_written =
            declared(&self.cursor).is_some_and(|comment| Some(comment.span.start) < first);
        let mut parsed = Parsed::of(self.cursor, dialect);
        parsed.conventions.start =
            if is_written { StartRule::First } else { StartRule::FirstUnlessPart };
        parsed.source.definitions = self.definitions;
        parsed.source.defining_sign = Some(defining_sign);
        parsed
    }

    /// For a notation of characters. It is one of words again if a comment names their spacer.
    pub fn into_characters(mut self, notation: &str, defining_sign: &'static str) -> Parsed {
        let spacer = spacer(&mut self.cursor, &self.definitions);
        let alphabet = if spacer.is_some() { Alphabet::Words } else { Alphabet::Characters };
        let mut parsed =
            self.into_parsed(format!("{notation}, {}", alphabet.name()), defining_sign);
        (parsed.conventions.alphabet, parsed.conventions.spacer) = (alphabet, spacer);
        parsed
    }

    /// For BNF and EBNF, which leave the rest to be worked out from the rules.
    pub fn unsaid(&mut self) -> Unsaid {
        let alphabet = declared(&self.cursor).map(|declared| declared.alphabet);
        Unsaid { alphabet, prose: std::mem::take(&mut self.prose), ..Unsaid::default() }
    }
}
