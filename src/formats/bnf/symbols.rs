//! BNF's right sides: names, and terminals with quotes or without.

use super::lexer::{Lexer, angled, ends_alternative, rule_ends_before};
use crate::formats::Highlight;
use crate::formats::ebnf_family::literals::{
    Spellings, bracketed, class, in_quotes, is_surely_class, tidied, unescaped,
};
use crate::formats::ebnf_family::tokens::Token;
use crate::formats::lexing::{Cursor, closing_quotes};
use crate::letters::is_empty_word;
use crate::text::{is_blank, is_space, is_word_char};

impl<'t> Lexer<'t> {
    /// Steps over the symbol or operator that begins with `c`.
    pub fn symbol(&mut self, c: char) {
        let (start, rest) = (self.rules.cursor.at, self.rules.cursor.rest());
        if self.lone_sign()
            || self.comment()
            || self.remark()
            || self.terminator(c)
            || self.string(c)
        {
            return;
        }
        if let Some(name) = self.name() {
            self.rules.push_next(name.len() + 2, Token::name(tidied(name)));
        } else if rest.starts_with("!!") && rest[2..].starts_with(is_blank) {
            self.prose();
        } else if c == '[' && bracketed(rest).is_some_and(is_surely_class) {
            let spellings = Spellings { codes: true, backslashes: true, line_ends: false };
            let set = class(&mut self.rules.cursor, spellings);
            self.seen.marks += 1;
            self.rules.push(start, Token::chars(set));
        } else if let Some(token) = self.operator(c) {
            self.seen.marks += usize::from(!matches!(token, Token::Bar));
            self.rules.push(start, token);
        } else {
            self.bare(c);
        }
    }

    fn name(&self) -> Option<&'t str> {
        // `< a >` is three terminals, unless there is such a rule.
        let is_tight = |name: &str| name.trim() == name && name != "=";
        angled(self.rules.cursor.rest())
            .filter(|name| is_tight(name) || self.style.names.contains(&tidied(name)))
    }

    /// A right side that is only signs, as in `<left bracket> ::= [`, is a terminal.
    fn lone_sign(&mut self) -> bool {
        if self.rules.last().is_some() || self.rules.current().is_none() {
            return false;
        }
        let rest = self.rules.cursor.rest();
        let after = rest.trim_start_matches(|c: char| c.is_ascii_punctuation());
        let sign = &rest[..rest.len() - after.len()];
        let is_quoted = sign.len() > 1 && sign.contains(['"', '\'']);
        let is_ending = sign.parse().is_ok_and(|c| self.style.is_terminator(c));
        let is_lone = (1..=3).contains(&sign.len())
            && !is_quoted
            && !is_ending
            && self.name().is_none()
            && rule_ends_before(after);
        if is_lone {
            self.rules.push_next(sign.len(), Token::word(sign));
        }
        is_lone
    }

    fn terminator(&mut self, c: char) -> bool {
        let (start, rest) = (self.rules.cursor.at, self.rules.cursor.rest());
        if !matches!(c, ';' | '.') || rest.starts_with("..") {
            return false;
        }
        let is_last = rule_ends_before(&rest[1..]);
        match c {
            ';' => self.seen.semicolons += usize::from(is_last),
            _ => self.seen.stops += usize::from(is_last),
        }
        let ends = (is_last && self.style.is_terminator(c)) || (c == ';' && self.seems_quoted());
        if ends {
            self.rules.cursor.bump();
            self.rules.end_with_mark(start);
        }
        ends
    }

    fn string(&mut self, c: char) -> bool {
        let Some(closers) = closing_quotes(c) else { return false };
        let cursor = &mut self.rules.cursor;
        let (start, rest) = (cursor.at, cursor.rest());
        // A line end between quotes, which an editor may have put blanks before.
        let next_line = rest[c.len_utf8()..].trim_start_matches(is_blank).strip_prefix('\n');
        if let Some(after) = next_line.and_then(|line| line.strip_prefix(closers)) {
            cursor.skip_to(after);
            self.seen.marks += 1;
            self.rules.push(start, Token::word("\n"));
            return true;
        }
        let after = &rest[c.len_utf8()..];
        let end = after
            .find(|c| c == '\n' || closers.contains(&c))
            .filter(|&end| !after[end..].starts_with('\n'));
        // Bare quotes go round a name, as in `" <characters> "`, or stand as alternatives.
        let is_bare = end.is_none_or(|end| {
            let inside = after[..end].trim();
            angled(inside).is_some_and(|name| self.style.names.contains(name))
                || (inside.len() > 2 && inside.starts_with('|') && inside.ends_with('|'))
        });
        if is_bare && !self.style.is_quoted() {
            return false;
        }
        let text = cursor.quoted(self.style.escapes_quotes);
        let word = unescaped(text).unwrap_or_else(|_| text.to_owned());
        self.seen.quoted += 1;
        self.seen.marks += usize::from(word.contains(char::is_whitespace));
        self.rules.push(start, Token::word(word));
        true
    }

    /// `!!` begins prose: the whole right side, or a remark after it.
    fn prose(&mut self) {
        let start = self.rules.cursor.at;
        let words = &self.rules.cursor.eat_line()[2..];
        self.seen.sql_marks += 1;
        self.seen.marks += 1;
        if !self.rules.after_operand() {
            return self.rules.push_prose(start, words);
        }
        self.rules.cursor.mark(start, Highlight::Comment);
        let mend = "the tester may accept more than the standard does";
        self.rules.warn_of_gap(start, "what follows `!!` is left out", mend);
    }

    fn bare(&mut self, c: char) {
        let cursor = &mut self.rules.cursor;
        let (start, rest) = (cursor.at, cursor.rest());
        if is_word_char(c) {
            eat_word(cursor);
        } else if !cursor.eat("||") && !cursor.eat("%empty") {
            eat_signs(cursor);
        }
        let word = cursor.since(start);
        if word == "<" && rest[1..].starts_with(char::is_alphabetic) {
            cursor.eat_while(is_word_char);
            let mend = "end it with >, or put a space after a terminal <";
            return cursor.error(start, "this name is never closed", mend);
        }
        if word == "::=" && self.rules.current().is_some() {
            let mend = "begin each rule on a line of its own, with one name in angle brackets";
            return self.rules.cursor.error(start, "`::=` cannot come here", mend);
        }
        let is_alone = ends_alternative(&rest[word.len()..]) && !self.rules.after_operand();
        if is_alone && is_empty_word(word) {
            return self.rules.push(start, Token::word(""));
        }
        self.seen.bare += usize::from(!matches!(word, "(" | ")"));
        if self.style.is_quoted() {
            let warning = (
                "this has no quotes or angle brackets, and is read as a terminal",
                "quote it, or bracket it if it is a nonterminal",
            );
            let is_rule = self.style.names.contains(word);
            let marked = if is_rule { format!("<{word}>") } else { in_quotes(word) };
            self.rules.warn_with_fix(start, warning, "add quotes or brackets", marked);
        }
        self.bare.push(self.rules.cursor.span_from(start));
        self.rules.push(start, Token::word(word));
    }
}

/// With its hyphens, unless it begins with just one letter, as `a-b` does.
fn eat_word(cursor: &mut Cursor<'_>) {
    let takes_hyphens = cursor.eat_while(is_word_char).len() > 1;
    let goes_on = |rest: &str| rest.starts_with('-') && rest[1..].starts_with(char::is_alphabetic);
    while takes_hyphens && goes_on(cursor.rest()) {
        cursor.bump();
        cursor.eat_while(is_word_char);
    }
}

/// A run of signs such as `<=`, or one that stands alone.
fn eat_signs(cursor: &mut Cursor<'_>) {
    let stands_alone = |c: char| "()[]{}|,;".contains(c) || closing_quotes(c).is_some();
    if cursor.bump().is_some_and(stands_alone) {
        return;
    }
    let joins = |c: char| !is_space(c) && !is_word_char(c) && !stands_alone(c);
    while cursor.peek().is_some_and(joins) && angled(cursor.rest()).is_none() {
        cursor.bump();
    }
}
