//! Cuts the plain notation into tokens, a line at a time.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::lines::{Item, ItemKind, Token};
use super::spelling::{self, arrow_length, is_bar, is_quote};
use crate::byte_set::ByteSet;
use crate::formats::{Highlight, Parsed};
use crate::letters::is_empty_word;
use crate::source::{Diagnostic, FileId};
use crate::text::{Span, is_space, is_word_char};

/// The bytes after a `#` that decide whether it begins a comment.
const COMMENT_JUDGED: usize = 200;

const TASK: &str = "%task";

const NAME: ByteSet = ByteSet::alphanumeric_and("_");

pub type Tokens = Vec<(Span, Token)>;

/// The tokens of `text`, and whether any bare word is more than a name. Comments are coloured and
/// faults reported in `parsed`. With `has_colons`, each colon is an arrow.
pub fn lex(text: &str, has_colons: bool, parsed: &mut Parsed) -> (Tokens, bool) {
    let tokens = Vec::with_capacity(text.len() / 12);
    let mut lexer = Lexer {
        text,
        tokens,
        parsed,
        has_colons,
        uses_brackets: false,
        has_arrow: false,
        has_marks: false,
        heads: OnceCell::new(),
    };
    let mut start = 0;
    for end in memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]) {
        lexer.line(start, end);
        start = end + 1;
    }
    (lexer.tokens, lexer.has_marks)
}

struct Lexer<'a> {
    text: &'a str,
    tokens: Tokens,
    parsed: &'a mut Parsed,
    has_colons: bool,
    /// Whether a left side in angle brackets was seen. Only then does `<` end a word.
    uses_brackets: bool,
    /// Whether this line is past the place for an arrow.
    has_arrow: bool,
    has_marks: bool,
    heads: OnceCell<FxHashSet<&'a str>>,
}

impl<'a> Lexer<'a> {
    fn line(&mut self, mut at: usize, end: usize) {
        let is_open =
            |tokens: &Tokens| tokens.last().is_some_and(|&(_, token)| token != Token::Newline);
        self.has_arrow &= is_open(&self.tokens);
        loop {
            let rest = self.text[at..end].trim_start_matches(is_space);
            let gap = &self.text[at..end - rest.len()];
            at = end - rest.len();
            if rest.is_empty() {
                break;
            }
            let is_first = !is_open(&self.tokens);
            if is_first && rest.starts_with(TASK) && rest.split(is_space).next() == Some(TASK) {
                self.task(at, rest);
                break;
            }
            if (rest.starts_with('#') || rest.starts_with("//"))
                && (is_first || self.is_comment(gap, at, rest))
            {
                self.parsed.highlights.push((Span::new(at, end), Highlight::Comment));
                self.parsed.source.add_comments(FileId::OPENED, [Span::new(at, end)]);
                break;
            }
            if rest.starts_with('\\')
                && rest.trim_end() == "\\"
                && !is_first
                && self.continues_after(end)
            {
                return;
            }
            let (length, token) = self.token(at, rest, is_first);
            self.tokens.push((Span::new(at, at + length), token));
            at += length;
        }
        if is_open(&self.tokens) {
            self.tokens.push((Span::new(end, end), Token::Newline));
        }
    }

    /// The rest of a `%task` line is one item, whatever is in it.
    fn task(&mut self, at: usize, line: &str) {
        self.tokens.push((Span::new(at, at + TASK.len()), Token::Directive));
        let words = line[TASK.len()..].trim_start_matches(is_space);
        let start = at + line.len() - words.len();
        let span = Span::new(start, start + words.trim_end_matches(is_space).len());
        if !words.is_empty() {
            self.tokens.push((span, Token::Item(Item { kind: ItemKind::Bare, span })));
        }
    }

    /// NLTK joins lines that end in a backslash. Before another rule it is a terminal.
    fn continues_after(&self, end: usize) -> bool {
        let next =
            self.text.get(end + 1..).and_then(|rest| rest.lines().next()).unwrap_or_default();
        !next.trim().is_empty() && head_of(next).is_none()
    }

    fn token(&mut self, at: usize, rest: &str, is_first: bool) -> (usize, Token) {
        let item =
            |kind, length| (length, Token::Item(Item { kind, span: Span::new(at, at + length) }));
        let first = rest.chars().next().unwrap_or_default();
        if is_bar(first) {
            self.has_arrow |= is_first;
            return (first.len_utf8(), Token::Bar);
        }
        if let Some(length) = arrow_length(rest).filter(|_| !self.has_arrow) {
            self.has_arrow = true;
            return (length, Token::Arrow);
        }
        if self.has_colons && first == ':' {
            return (1, Token::Arrow);
        }
        // Grammophone once had no quotes, so in its files a lone one is a symbol.
        let is_lone_quote = || {
            first == '\''
                && rest.trim_end().ends_with('.')
                && rest[1..].starts_with([' ', '.'])
                && !rest[1..].contains('\'')
        };
        if is_quote(first) && !is_lone_quote() {
            return spelling::quoted_length(rest).map_or_else(
                || {
                    let error = Diagnostic::error(Span::new(at, at + rest.len()), "this quote is never closed");
                    let mend = "close it on this line; for the quote itself as a terminal, write \"'\" or '\"'";
                    self.parsed.diagnostics.push(error.mend(mend));
                    (rest.len(), Token::Bad)
                },
                |length| item(ItemKind::Quoted, length),
            );
        }
        if let Some(length) = bracketed_length(rest) {
            self.uses_brackets |= is_first;
            return item(ItemKind::Bracketed, length);
        }
        if let Some(length) = spelling::class_length(rest) {
            return item(ItemKind::Class, length);
        }
        let (length, plain) = self.word_length(rest);
        if is_first && first == '%' && head_of(rest).is_none() {
            self.has_arrow = true;
            // NLTK allows a space in this one.
            return (
                if rest.starts_with("% start ") { "% start".len() } else { length },
                Token::Directive,
            );
        }
        let is_mark = |c| !is_word_char(c) && (plain == 0 || !matches!(c, '-' | '\''));
        self.has_marks |= rest[plain..length].contains(is_mark);
        item(ItemKind::Bare, length)
    }

    /// The length of the word that `rest` begins with, and of its ASCII letters and digits up front.
    fn word_length(&self, rest: &str) -> (usize, usize) {
        let plain = NAME.run_length(rest);
        if plain > 0 && matches!(rest.as_bytes().get(plain), None | Some(b' ')) {
            return (plain, plain);
        }
        let ends_word = |&(offset, c): &(usize, char)| {
            let here = &rest[plain + offset..];
            plain + offset > 0
                && (is_space(c)
                    || is_bar(c)
                    || (self.has_colons && c == ':')
                    || (!self.has_arrow && arrow_length(here).is_some())
                    || (c == '<' && self.uses_brackets && bracketed_length(here).is_some())
                    || (matches!(c, '"' | '“') && spelling::quoted_length(here).is_some())
                    || (c == '\'' && is_quote_after_sign(&rest[..plain + offset], here)))
        };
        let end = rest[plain..].char_indices().find(ends_word);
        (end.map_or(rest.len(), |(offset, _)| plain + offset), plain)
    }

    /// Whether the `#` or `//` that `rest` begins with starts prose, or is a terminal.
    fn is_comment(&mut self, gap: &str, at: usize, rest: &str) -> bool {
        let marker = if rest.starts_with('#') { "#" } else { "//" };
        let tail = &rest[marker.len()..rest.floor_char_boundary(COMMENT_JUDGED)];
        let (before, previous) = self.tokens[self.tokens.len() - 1];
        let opens_alternative = matches!(previous, Token::Arrow | Token::Bar);
        let mut words = tail
            .split(is_bar)
            .next()
            .unwrap_or_default()
            .split(is_space)
            .filter(|word| !word.is_empty())
            .peekable();
        if words.peek().is_none() || gap.is_empty() {
            return false;
        }
        let is_set_off = tail.starts_with(is_space);
        let before = &self.text[before.range()];
        let follows_an_end = before.ends_with(['.', ';', '\'', '"']) || is_empty_word(before);
        if self.has_colons
            || !opens_alternative
                && (gap != " "
                    || (is_set_off && follows_an_end && !tail.trim_start().starts_with(is_quote)))
        {
            return true;
        }
        let heads = self.heads.get_or_init(|| self.text.lines().filter_map(head_of).collect());
        let is_prose =
            words.take(50).any(|word| is_prose(word, heads)) && (is_set_off || !opens_alternative);
        let span = Span::new(at, at + marker.len());
        if is_prose && (opens_alternative || !is_set_off) {
            let warning = Diagnostic::warning(
                span,
                format!("the rest of the line from {marker} is read as a comment"),
            );
            self.parsed.diagnostics.push(
                warning
                    .mend(format!("for a terminal, write '{marker}'"))
                    .fix_as(&format!("'{marker}'")),
            );
        } else if !is_prose && is_set_off {
            let warning = Diagnostic::warning(
                span,
                format!("{marker} is read as a terminal here, not as a comment"),
            );
            let mend =
                format!("write '{marker}' to settle it, or put the comment on a line of its own");
            self.parsed.diagnostics.push(warning.mend(mend).fix_as(&format!("'{marker}'")));
        }
        is_prose
    }
}

/// Whether the `'` that begins `rest` opens a quote, as in `(','`, where no prime could stand.
fn is_quote_after_sign(before: &str, rest: &str) -> bool {
    before.ends_with(['(', '[', '{', '*', '+', '?', ',']) && spelling::quoted_length(rest).is_some()
}

/// A word of lower-case letters that is no symbol of this grammar.
fn is_prose(word: &str, heads: &FxHashSet<&str>) -> bool {
    let letters = word.trim_end_matches(['.', ',', ';', ':', '!', '?']);
    letters.chars().skip(1).all(char::is_lowercase)
        && letters.chars().count() > 1
        && letters.starts_with(char::is_alphabetic)
        && !matches!(letters, "id" | "num")
        && !heads.contains(letters)
        && !(letters.len() <= 3 && letters.get(..1).is_some_and(|first| heads.contains(first)))
}

/// The left side of `line`, if it looks like a rule.
pub fn head_of(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(is_space);
    let length = bracketed_length(line).or_else(|| {
        line.char_indices()
            .find(|&(at, c)| is_space(c) || arrow_length(&line[at..]).is_some())
            .map(|(at, _)| at)
    })?;
    arrow_length(line[length..].trim_start_matches(is_space))
        .filter(|_| length > 0)
        .map(|_| &line[..length])
}

/// The length of the `<name>` that `text` begins with. `< S >` and `a <= b` have none.
fn bracketed_length(text: &str) -> Option<usize> {
    let inner = text.strip_prefix('<')?;
    if inner.starts_with(['"', '\'']) {
        return spelling::quoted_length(inner)
            .filter(|&length| length > 2 && inner[length..].starts_with('>'))
            .map(|length| length + 2);
    }
    let name = &inner[..inner.find(['>', '<', '|'])?];
    let is_name = name.starts_with(is_word_char)
        && !name.ends_with(is_space)
        && inner[name.len()..].starts_with('>');
    is_name.then_some(name.len() + 2)
}
