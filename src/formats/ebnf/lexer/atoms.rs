//! Names, counts, strings and prose.

use super::{
    Lexer, MAX_NAME_WORDS, angled_length, is_name_start, name_length, past_comments, words_length,
};
use crate::formats::ebnf::style::without_gaps;
use crate::formats::ebnf_family::literals::{hex_code, in_quotes, tidied, unescaped};
use crate::formats::ebnf_family::tokens::{Count, Token};
use crate::formats::lexing::closing_quotes;
use crate::formats::writers::literals::w3c_code;
use crate::grammar::CharSet;
use crate::text::{is_blank, is_space, is_word_char};

/// Runs of digits in one count. More are a row of bare numbers.
const MAX_COUNT_PARTS: usize = 20;

impl Lexer<'_> {
    /// Steps over the operand that begins with `c`, if one does.
    pub(super) fn atom(&mut self, c: char) -> bool {
        let (start, rest) = (self.rules.cursor.at, self.rules.cursor.rest());
        match c {
            _ if is_name_start(c) => self.name(),
            _ if c.is_ascii_digit() => self.number(),
            _ if closing_quotes(c).is_some() => self.string(),
            '`' => self.raw_string(),
            '[' if self.is_class() => self.class(),
            '?' if self.is_special() => {
                let words = rest[1..].split('?').next().unwrap_or_default();
                self.rules.cursor.at += words.len() + 2;
                self.rules.push_prose(start, words);
            }
            '<' => {
                let Some(length) = angled_length(rest) else { return false };
                self.rules.push_next(length, Token::name(tidied(&rest[1..length - 1])));
            }
            '#' => {
                let Some(code) = hex_code(&mut self.rules.cursor) else { return false };
                self.seen.marks += 1;
                self.seen.classes += 1;
                match char::from_u32(code) {
                    Some(c) => self.word(start, c.into()),
                    None => self.rules.push(start, Token::chars(CharSet::default())),
                }
            }
            // REx's end of the input.
            '$' if self.is_rex => self.rules.push_next(1, Token::word("")),
            '.' if !rest.starts_with("..") && !self.is_stop() => {
                self.rules.push_next(1, Token::chars(CharSet::any()));
            }
            _ => return false,
        }
        true
    }

    /// Whether the `.` that comes next ends a rule. The first pass has only its place to go by.
    fn is_stop(&self) -> bool {
        if !self.is_first_pass() {
            return self.style.ends_with_stops();
        }
        let after = self.rules.cursor.rest()[1..].trim_start_matches(is_blank);
        let ends_line =
            after.is_empty() || after.starts_with(['\n', '/', '#']) || after.starts_with("(*");
        !self.seen.is_w3c() || (ends_line && self.rules.after_operand())
    }

    fn word(&mut self, start: usize, word: String) {
        // No string holds both kinds of quote, so the writer spells such a word in touching parts.
        match self.style.joins_words {
            true => self.rules.push_joined(start, word),
            false => self.rules.push(start, Token::word(word)),
        }
    }

    fn name(&mut self) {
        let rest = self.rules.cursor.rest();
        let is_defined = |length: usize| self.style.names.contains(&rest[..length]);
        let (short, usual) = (name_length(rest, &[]), name_length(rest, &['-']));
        let dotted = name_length(rest, &['-', '.']);
        let words = if self.style.is_iso() { words_length(rest) } else { usual };
        if let Some((length, name)) = self.name_with_gaps(rest, words.max(dotted)) {
            return self.rules.push_next(length, Token::name(name));
        }
        let length = if words > usual
            && (!is_defined(usual) || self.style.names.contains(&tidied(&rest[..words])))
        {
            words
        } else if dotted > usual && is_defined(dotted) {
            dotted
        } else if usual > short
            && !is_defined(usual)
            && is_defined(short)
            && self.style.names.contains(&rest[short + 1..usual])
        {
            // `A-B`, where both are rules, is a difference.
            short
        } else {
            usual
        };
        let name = if length > usual { tidied(&rest[..length]) } else { rest[..length].to_owned() };
        self.rules.push_next(length, Token::name(name));
    }

    /// The rule that the words at the start of `text` name, where gaps and line ends in a name do
    /// not count, and their length. That is `shortest` at least.
    fn name_with_gaps(&self, text: &str, shortest: usize) -> Option<(usize, String)> {
        if self.style.spellings.is_empty() {
            return None;
        }
        let longer = |&length: &usize| {
            let next = text[length..].trim_start_matches(is_space);
            next.starts_with(is_word_char)
                .then(|| text.len() - next.len() + name_length(next, &['-']))
        };
        let lengths = std::iter::successors(Some(shortest), longer).take(MAX_NAME_WORDS);
        let named = lengths.filter_map(|length| {
            Some((length, self.style.spellings.get(&without_gaps(&text[..length]))?))
        });
        named.last().map(|(length, name)| (length, name.clone()))
    }

    /// The digits of the `3 *` that comes next, and its length. In ISO's style it may have gaps.
    fn count(&self) -> Option<(String, usize)> {
        let text = self.rules.cursor.rest();
        let has_gaps = self.style.has_empty_items();
        let (mut digits, mut rest) = (String::new(), text);
        for _ in 0..if has_gaps { MAX_COUNT_PARTS } else { 1 } {
            let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
            digits += &rest[..rest.len() - after.len()];
            rest = match has_gaps {
                true => past_comments(after.trim_start_matches(is_space)),
                false => after.trim_start_matches(is_blank),
            };
            if rest.starts_with('*') {
                return Some((digits, text.len() - rest.len() + 1));
            }
        }
        None
    }

    fn number(&mut self) {
        if let Some((digits, length)) = self.count() {
            self.rules.oddities += usize::from(!self.style.is_iso() && !self.style.is_terminated());
            return self.rules.push_next(length, Token::Before(Count::between(&digits, &digits)));
        }
        let cursor = &mut self.rules.cursor;
        let start = cursor.at;
        cursor.eat_while(is_word_char);
        let word = cursor.since(start);
        self.rules.oddities += 1;
        let warning =
            ("a bare number is read as a terminal", "quote it, or for a count write 3 * item");
        self.rules.warn_with_fix(start, warning, "quote it", in_quotes(word));
        self.rules.push(start, Token::word(word));
    }

    fn string(&mut self) {
        let cursor = &mut self.rules.cursor;
        let start = cursor.at;
        self.seen.strings += 1;
        // Wirth doubles a quote inside a string.
        if !cursor.rest().starts_with("\"\"\"\"\"") && cursor.eat("\"\"\"\"") {
            return self.rules.push(start, Token::word("\""));
        }
        let text = cursor.quoted(self.style.escapes_quotes);
        // The SQL standard's prose, quoted by those who turn its BNF into EBNF.
        if let Some(words) = text.strip_prefix("!! ") {
            self.rules.cursor.highlights.pop();
            return self.rules.push_prose(start, words);
        }
        match unescaped(text) {
            Ok(meant) if self.style.has_escapes() => return self.word(start, meant),
            Ok(meant) if meant != text => self.warn_of_backslash(start, Some(with_codes(&meant))),
            _ => {}
        }
        self.word(start, text.to_owned());
    }

    /// `meant` says with codes what the text would mean if it had escapes.
    pub(super) fn warn_of_backslash(&mut self, start: usize, meant: Option<String>) {
        self.rules.oddities += 1;
        let message = "a backslash stands for itself in this kind of EBNF, and begins no escape";
        let mend = "write #xA for a line end, and #x9 for a tab";
        match meant {
            Some(meant) => self.rules.warn_with_fix(start, (message, mend), "write codes", meant),
            None => self.rules.warn_once(start, message, mend),
        }
    }

    fn raw_string(&mut self) {
        let cursor = &mut self.rules.cursor;
        let start = cursor.at;
        cursor.bump();
        let text = cursor.eat_while(|c| c != '`' && c != '\n');
        if !cursor.eat("`") {
            cursor.error(start, "this string is never closed", "end it with ` on the same line");
        }
        self.seen.strings += 1;
        self.seen.go_marks += 1;
        self.rules.push(start, Token::word(text));
    }

    /// Whether the `?` that comes next begins one of ISO's special sequences.
    fn is_special(&self) -> bool {
        let cursor = &self.rules.cursor;
        // Prose may run over lines, but not into another rule.
        let rest = &cursor.rest()[1..];
        let is_closed = || {
            rest.find('?')
                .is_some_and(|end| !rest[..end].lines().skip(1).any(|line| line.contains('=')))
        };
        let follows_operand = match self.seen.is_w3c() || self.style.is_iso() {
            true => self.rules.after_operand(),
            false => self.rules.touches_operand(cursor.at),
        };
        !follows_operand && is_closed()
    }
}

/// `word` as one item, with a code for each character that a string should not hold.
fn with_codes(word: &str) -> String {
    let chars: Vec<char> = word.chars().collect();
    let is_coded = |c: &char| c.is_control() || matches!(c, '\\' | '"');
    let parts = chars.chunk_by(|a, b| !is_coded(a) && !is_coded(b)).map(|run| match run {
        [c] if is_coded(c) => w3c_code(*c),
        _ => in_quotes(&String::from_iter(run)),
    });
    match &parts.collect::<Vec<_>>()[..] {
        [only] => only.clone(),
        several => format!("({})", several.join(" ")),
    }
}
