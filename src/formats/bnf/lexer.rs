//! BNF's lines: where rules begin and end, and what lies between them.

use super::style::Style;
use crate::formats::Highlight;
use crate::formats::ebnf_family::literals::tidied;
use crate::formats::ebnf_family::remarks::RemarkSigns;
use crate::formats::ebnf_family::rules::Gatherer;
use crate::source::Diagnostic;
use crate::text::{Span, is_blank, is_space};

/// How far ahead the other half of a pair is looked for.
const MAX_LOOKAHEAD: usize = 2000;

pub struct Lexer<'t> {
    pub rules: Gatherer<'t>,
    pub style: Style,
    pub seen: Style,
    /// For each open parenthesis, whether it groups.
    pub parentheses: Vec<bool>,
    pub remarks: RemarkSigns,
    /// The terminals without quotes.
    pub bare: Vec<Span>,
    /// Whether the rules stand in a document, marked up with lines such as `--p` and `--hr`.
    pub is_document: bool,
    pub in_paragraph: bool,
    /// The sign that defines the first rule.
    first_sign: Option<&'static str>,
}

pub fn ahead(text: &str) -> &str {
    &text[..text.floor_char_boundary(MAX_LOOKAHEAD)]
}

pub fn ends_alternative(text: &str) -> bool {
    let next = text.trim_start_matches(is_blank);
    next.is_empty() || next.starts_with(['|', '\n'])
}

/// What stands between the angle brackets that `text` begins with.
pub fn angled(text: &str) -> Option<&str> {
    let name = text.strip_prefix('<')?;
    let end = name.find(['>', '<', '|', '\n'])?;
    name[end..].starts_with('>').then(|| &name[..end]).filter(|name| !name.trim().is_empty())
}

/// The name and the defining sign that `text` begins with, and what follows them.
pub fn head(text: &str) -> Option<(&str, &'static str, &str)> {
    let name = angled(text)?;
    let after = &text[name.len() + 2..];
    let sign = after.trim_start_matches(is_space);
    let found =
        ["::=", ":==", ":=", "->", "→", "="].into_iter().find(|found| sign.starts_with(found))?;
    Some((name, found, &sign[found.len()..]))
}

/// Whether the rule ends before `text`, as another begins or the text ends.
pub fn rule_ends_before(text: &str) -> bool {
    let next = text.trim_start_matches(is_space);
    let gap = &text[..text.len() - next.len()];
    let is_new_line = gap.contains('\n');
    let is_remark = RemarkSigns::default().at(next).is_some_and(|remark| match is_new_line {
        true => !remark.is_bang || (gap.ends_with('\n') && !next.starts_with("!!")),
        false => !remark.is_bang && remark.prose_length() > 1,
    });
    next.is_empty() || is_remark || (is_new_line && head(next).is_some())
}

impl<'t> Lexer<'t> {
    /// Lexes `text` in the style that it turns out to have.
    pub fn run(text: &'t str) -> Self {
        let surveyed = |escapes_quotes| {
            let survey = Self::pass(text, Style { escapes_quotes, ..Style::default() }, true);
            let style = Style { names: survey.rules.names, escapes_quotes, ..survey.seen };
            Self::pass(text, style, false)
        };
        // `"\""` is a quote, unless the text has `"\"` for a backslash.
        let escaped = text.contains("\\\"") || text.contains("\\'");
        let faults = |lexer: &Self| lexer.rules.faults() + lexer.seen.bare;
        let literal = surveyed(false);
        let escaped = escaped.then(|| surveyed(true));
        escaped.filter(|escaped| faults(escaped) < faults(&literal)).unwrap_or(literal)
    }

    /// Whether terminals have quotes. The first pass has only what it has seen so far to go by.
    pub fn seems_quoted(&self) -> bool {
        if self.style.rules == 0 { self.seen.is_quoted() } else { self.style.is_quoted() }
    }

    fn pass(text: &'t str, style: Style, is_survey: bool) -> Self {
        let mut lexer = Self {
            rules: Gatherer::new(text, "<name> ::= \"x\"").surveying(is_survey),
            style,
            seen: Style::default(),
            parentheses: Vec::new(),
            remarks: RemarkSigns::of(text),
            bare: Vec::new(),
            is_document: text.lines().any(|line| matches!(line.trim_end(), "--p" | "--hr")),
            in_paragraph: false,
            first_sign: None,
        };
        while !lexer.rules.cursor.rest().is_empty() {
            lexer.line();
            lexer.rules.cursor.eat("\n");
        }
        lexer.rules.end();
        lexer.complete_quoting_fixes();
        lexer
    }

    fn line(&mut self) {
        let is_indented = !self.rules.cursor.skip_blanks().is_empty();
        if self.is_document && self.markup() || self.comment_line(is_indented) {
            return;
        }
        if !self.head() {
            self.continuation(is_indented);
        }
        loop {
            self.rules.cursor.skip_blanks();
            match self.rules.cursor.peek() {
                None | Some('\n') => return,
                Some(_)
                    if head(self.rules.cursor.rest()).is_some_and(|(_, sign, _)| sign == "::=")
                        && self.rules.current().is_none() =>
                {
                    self.head();
                }
                Some(c) => self.symbol(c),
            }
        }
    }

    fn head(&mut self) -> bool {
        let start = self.rules.cursor.at;
        let Some((name, sign, after)) = head(self.rules.cursor.rest()) else { return false };
        // A line that goes on with a rule may well begin `<name> =`.
        if *self.first_sign.get_or_insert(sign) != sign && sign != "::=" {
            return false;
        }
        self.rules.cursor.skip_to(after);
        let span = Span::new(start, start + name.len() + 2);
        self.rules.begin(tidied(name), span, self.rules.cursor.at - sign.len());
        self.parentheses.clear();
        self.seen.rules += 1;
        self.seen.arrows += usize::from(matches!(sign, "->" | "→"));
        self.seen.marks += usize::from(sign != "::=");
        true
    }

    /// A head that has lost its sign must not join the rule before it.
    fn continuation(&mut self, is_indented: bool) {
        let (start, rest) = (self.rules.cursor.at, self.rules.cursor.rest());
        if rest.is_empty() || ["\n", "|", "/*", "(*"].iter().any(|it| rest.starts_with(it)) {
            return;
        }
        let is_open = !self.rules.after_operand() || self.rules.awaited().is_some();
        if is_indented || is_open {
            self.seen.marks += usize::from(self.rules.current().is_some());
            return;
        }
        let cursor = &mut self.rules.cursor;
        cursor.eat_line();
        cursor.mark(start, Highlight::Terminal);
        let error = Diagnostic::error(cursor.span_from(start), "this line is not a rule")
            .mend("begin it with `<name> ::=`, or indent it to go on with the rule above");
        self.rules.end();
        self.rules.cursor.report(error);
        self.rules.skip();
    }
}
