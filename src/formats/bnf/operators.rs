//! Brackets, bars, dots and repeat signs, each an operator in one text and a terminal in the next.

use super::lexer::{Lexer, ahead, ends_alternative, rule_ends_before};
use crate::formats::ebnf_family::literals::in_quotes;
use crate::formats::ebnf_family::tokens::{Count, Token};
use crate::source::TextEdit;
use crate::text::{Span, is_blank, is_space};

/// Among bare terminals an operator may well have been meant as one more.
const DOUBTFUL_SIGNS: [(&str, &str); 4] = [
    ("[]", "[ ] is read as an optional part"),
    ("{}", "{ } is read as a part that repeats"),
    ("()", "these parentheses are read as a group"),
    ("*+?", "a sign that touches an item is read as a repeat of it"),
];

impl Lexer<'_> {
    /// Steps over the operator that begins with `c`, if one does.
    pub fn operator(&mut self, c: char) -> Option<Token> {
        let (start, rest) = (self.rules.cursor.at, self.rules.cursor.rest());
        if let Some(after) = rest.strip_prefix("...").or_else(|| rest.strip_prefix('…')) {
            return self.dots(after);
        }
        let mut token = Token::punctuation(c)?;
        if !self.is_operator(c) {
            return None;
        }
        self.rules.cursor.bump();
        if c == '}' {
            token = Token::CloseBrace(self.count_of_braces());
        }
        if !self.style.is_quoted() && !self.style.is_sql() {
            self.explain(c, start);
        }
        Some(token)
    }

    /// A range, or the SQL standard's repeat. `after` follows the dots.
    fn dots(&mut self, after: &str) -> Option<Token> {
        let token = match self.rules.last() {
            Some(Token::Bar) if after.trim_start().starts_with('|') => Token::Range,
            _ if !self.rules.after_operand() => return None,
            _ if self.style.is_quoted() && !ends_alternative(after) => Token::Range,
            _ => {
                self.seen.sql_marks += usize::from(!self.seen.is_quoted());
                Token::After(Count::SOME)
            }
        };
        let (start, before) = (self.rules.cursor.at, self.rules.cursor.since(0));
        self.rules.cursor.skip_to(after);
        if before.trim_end().ends_with([',', ';', '+']) {
            let message = "`...` is read as a repeat of the one sign before it";
            self.rules.warn_once(start, message, "write a list as <item> [ , <item> ]...");
        }
        Some(token)
    }

    /// Whether the sign `c`, which comes next, is no terminal. It also keeps count of parentheses.
    fn is_operator(&mut self, c: char) -> bool {
        let cursor = &self.rules.cursor;
        let (before, rest) = (cursor.since(0), cursor.rest());
        let (after, next) = (&rest[1..], rest[1..].trim_start_matches(is_blank));
        let (is_quoted, is_first) = (self.style.is_quoted(), !self.rules.after_operand());
        let is_all_quoted = is_quoted && self.style.bare == 0;
        let is_alone = is_first && next.starts_with('|');
        match c {
            '|' => is_quoted || !after.starts_with('|'),
            '[' | '{' => {
                let holds_nothing = next.starts_with([']', '}']);
                is_quoted || !(is_alone || holds_nothing || is_first && rule_ends_before(after))
            }
            ']' | '}' => {
                let holds_nothing = before.trim_end_matches(is_blank).ends_with(['[', '{']);
                is_quoted || !(holds_nothing || is_first && self.rules.awaited().is_none())
            }
            '(' => {
                let groups = !is_alone && (is_all_quoted || holds_operator(after));
                self.parentheses.push(groups);
                groups
            }
            ')' => self.parentheses.pop().unwrap_or(is_all_quoted),
            _ => {
                self.rules.touches_operand(cursor.at)
                    && before.ends_with(['>', ')', ']', '"', '\''])
                    && (is_quoted || starts_with_repeat(rest))
            }
        }
    }

    /// After `}`, which may have a repeat sign of its own.
    fn count_of_braces(&mut self) -> Count {
        let cursor = &mut self.rules.cursor;
        let sign = if starts_with_repeat(cursor.rest()) { cursor.bump() } else { None };
        match sign.and_then(Token::punctuation) {
            Some(Token::After(count)) => count,
            _ if self.style.is_sql() => Count::ONCE,
            _ => Count::ANY,
        }
    }

    fn explain(&mut self, c: char, start: usize) {
        if let Some((_, message)) = DOUBTFUL_SIGNS.iter().find(|(signs, _)| signs.contains(c)) {
            let signs = self.rules.cursor.since(start).chars();
            let quoted: Vec<_> = signs.map(|sign| format!("\"{sign}\"")).collect();
            let warning = (*message, "quote the signs that are terminals");
            self.rules.warn_with_fix(start, warning, "quote them as terminals", quoted.join(" "));
        }
    }

    /// Once some terminals have quotes, bare signs are read otherwise, so a fix quotes them all.
    pub fn complete_quoting_fixes(&mut self) {
        let text = self.rules.cursor.text;
        for (_, message) in DOUBTFUL_SIGNS {
            let quoted = |&span: &Span| TextEdit::replace(span, in_quotes(&text[span.range()]));
            self.rules.add_to_fix(message, self.bare.iter().map(quoted));
        }
    }
}

/// Whether `text`, which touches an item, begins with a sign that repeats it.
fn starts_with_repeat(text: &str) -> bool {
    let after = text.strip_prefix(['*', '+', '?']);
    after
        .is_some_and(|after| after.chars().next().is_none_or(|c| is_space(c) || ")]}|".contains(c)))
}

/// Whether the parentheses that `inside` begins within hold a bar or are followed by a repeat.
fn holds_operator(inside: &str) -> bool {
    let (mut depth, mut has_bar, mut last) = (0usize, false, '(');
    for (at, c) in ahead(inside).char_indices() {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' if depth == 0 => {
                return (has_bar && last != '|') || starts_with_repeat(&inside[at + 1..]);
            }
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            '|' => has_bar |= depth == 0,
            '\n' if rule_ends_before(&inside[at..]) => break,
            _ => {}
        }
        last = if is_space(c) { last } else { c };
    }
    false
}
