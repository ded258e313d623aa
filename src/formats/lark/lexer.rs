//! The tokens of a Lark file.

use super::pattern::Pattern;
use super::tree::is_terminal_name;
use crate::formats::Highlight;
use crate::formats::lexing::{Cursor, Spanned, closing_quotes};
use crate::limits::MAX_NESTING;
use crate::source::{Diagnostic, TextEdit};
use crate::text::{Span, is_blank};

#[derive(Clone, Debug)]
pub enum Token<'t> {
    Name(&'t str),
    Number(u64),
    Pattern(Pattern),
    /// `.2` after a name.
    Priority,
    /// Punctuation, a directive or a line end.
    Mark(&'static str),
}

pub const DIRECTIVES: [&str; 5] = ["%ignore", "%import", "%declare", "%override", "%extend"];
/// Longer ones first.
const PUNCTUATION: [&str; 16] =
    ["->", "..", "~", "{", "}", ".", ":", ",", "|", "(", ")", "[", "]", "?", "*", "+"];

pub fn tokens<'t>(cursor: &mut Cursor<'t>) -> Vec<Spanned<Token<'t>>> {
    let mut tokens: Vec<Spanned<Token<'t>>> = Vec::new();
    let mut depth = 0u32;
    loop {
        let line_end = skip_trivia(cursor);
        let (start, next) = (cursor.at, cursor.peek());
        if let Some(at) = line_end.or(next.is_none().then_some(start))
            && next != Some('|')
        {
            tokens.push((at, Token::Mark("\n"), at));
            depth = 0;
        }
        let Some(c) = next else { return tokens };
        let after = match tokens.last() {
            Some((_, Token::Mark(mark), _)) => mark,
            Some(_) => "",
            None => "\n",
        };
        let Some(token) = token(cursor, c, after) else { continue };
        match token {
            Token::Mark("(" | "[" | "{") => depth += 1,
            Token::Mark(")" | "]" | "}") => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MAX_NESTING {
            cursor.report(Diagnostic::too_deep(cursor.span_from(start)));
            return Vec::new();
        }
        tokens.push((start, token, cursor.at));
    }
}

/// Steps over white space and comments, and gives the place of the first line end among them.
pub fn skip_trivia(cursor: &mut Cursor<'_>) -> Option<usize> {
    let mut line_end = None;
    loop {
        cursor.skip_blanks();
        let continued = cursor
            .rest()
            .strip_prefix('\\')
            .and_then(|after| after.trim_start_matches(is_blank).strip_prefix('\n'));
        if let Some(next_line) = continued {
            cursor.skip_to(next_line);
        } else if cursor.eat("\n") {
            line_end.get_or_insert(cursor.at - 1);
        } else if !cursor.line_comment("//") && !cursor.line_comment("#") {
            return line_end;
        }
    }
}

pub fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// The token that begins with `c`. `after` is the mark before it, if any.
fn token<'t>(cursor: &mut Cursor<'t>, c: char, after: &str) -> Option<Token<'t>> {
    let start = cursor.at;
    let is_head = matches!(after, "\n" | "%override" | "%extend");
    let (token, highlight) = match c {
        // These only shape the tree.
        '?' | '!' if is_head => {
            cursor.eat_while(|c| matches!(c, '?' | '!'));
            (None, Highlight::Operator)
        }
        '0'..='9' | '+' if c != '+' || matches!(after, "~" | "..") => {
            cursor.eat("+");
            let count = cursor.eat_digits().parse().unwrap_or(u64::MAX);
            (Some(Token::Number(count)), Highlight::Operator)
        }
        '.' if eat_priority(cursor) => (Some(Token::Priority), Highlight::Directive),
        '%' => (directive(cursor), Highlight::Directive),
        '/' => return Some(regex(cursor)),
        _ if closing_quotes(c).is_some() => return Some(string(cursor, c, after)),
        _ if is_name_part(c) => {
            let name = name(cursor);
            let highlight = match after {
                _ if is_head => Highlight::Definition,
                _ if is_terminal_name(name) => Highlight::Terminal,
                "->" | "%import" => Highlight::Directive,
                _ => Highlight::Nonterminal,
            };
            (Some(Token::Name(name)), highlight)
        }
        _ => {
            let Some(mark) = PUNCTUATION.into_iter().find(|mark| cursor.eat(mark)) else {
                cursor.stray("a Lark grammar");
                return None;
            };
            (Some(Token::Mark(mark)), Highlight::Operator)
        }
    };
    cursor.mark(start, highlight);
    token
}

fn eat_priority(cursor: &mut Cursor<'_>) -> bool {
    let number = cursor.rest()[1..].trim_start_matches([' ', '+', '-']);
    let after = number.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_priority = after.len() < number.len();
    if is_priority {
        cursor.skip_to(after);
    }
    is_priority
}

fn directive<'t>(cursor: &mut Cursor<'t>) -> Option<Token<'t>> {
    let start = cursor.at;
    cursor.bump();
    cursor.eat_while(|c| c.is_ascii_lowercase());
    let found = DIRECTIVES.into_iter().find(|&known| known == cursor.since(start));
    if found.is_none() {
        let mend = format!("write one of {}", DIRECTIVES.join(" "));
        cursor.error(start, "Lark has no such directive", mend);
        cursor.eat_line();
    }
    found.map(Token::Mark)
}

fn name<'t>(cursor: &mut Cursor<'t>) -> &'t str {
    let start = cursor.at;
    let name = cursor.eat_while(is_name_part);
    if name.contains(char::is_uppercase) && name.contains(char::is_lowercase) {
        let mend = "write a rule's name in small letters, and a terminal's in capitals";
        cursor.error(start, "Lark does not allow both cases in one name", mend);
    }
    name
}

fn string<'t>(cursor: &mut Cursor<'t>, quote: char, after: &str) -> Token<'t> {
    let start = cursor.at;
    let inside = cursor.quoted(true);
    if closing_quotes(quote).is_some_and(|closers| closers.contains(&'\'')) {
        cursor.error(start, "Lark's strings have double quotes", "write it as \"text\"");
    }
    // Lark puts the ends of a range between brackets as they are.
    let is_low_end = cursor.rest().trim_start_matches(' ').starts_with("..");
    if (inside == "^" && is_low_end) || (inside == "]" && after == "..") {
        let message = format!("Lark takes this {inside} for a sign, and misreads the range");
        let escape = format!("\"\\x{:x}\"", inside.as_bytes()[0]);
        let warning = Diagnostic::warning(cursor.span_from(start), message);
        cursor.report(warning.mend(format!("write {escape}")).fix_as(&escape));
    }
    let flag = cursor.at;
    cursor.eat("i");
    cursor.mark(flag, Highlight::Terminal);
    pattern(cursor, start, inside, false, cursor.since(flag))
}

fn regex<'t>(cursor: &mut Cursor<'t>) -> Token<'t> {
    let start = cursor.at;
    cursor.bump();
    let mut inside = cursor.eat_escaped(|c, is_escaped| c == '/' && !is_escaped);
    let is_closed = cursor.eat("/");
    let flags = cursor.eat_while(|c| "imslux".contains(c));
    if !is_closed || (inside.contains('\n') && !flags.contains('x')) {
        cursor.at = start;
        cursor.eat_line();
        let mend = "end it with / on the same line, or give it the flag x";
        cursor.error(start, "this regular expression is never closed", mend);
        inside = ".";
    }
    cursor.mark(start, Highlight::Terminal);
    warn_of_lost_backslashes(cursor, start + 1, inside);
    pattern(cursor, start, inside, true, flags)
}

/// `inside` is a regular expression that begins at `start`.
fn warn_of_lost_backslashes(cursor: &mut Cursor<'_>, start: usize, inside: &str) {
    let follows_pairs = |&at: &usize| {
        let backslashes = at - inside[..at].trim_end_matches('\\').len();
        backslashes > 0 && backslashes.is_multiple_of(2)
    };
    let quotes = inside.match_indices('"').map(|(at, _)| at).filter(follows_pairs);
    let quotes: Vec<_> = quotes.map(|at| start + at).collect();
    if let Some(&first) = quotes.first() {
        let message = r#"Lark drops a backslash here, so \\" matches only a quote"#;
        let edits = quotes.iter().map(|&at| TextEdit::insert(at as u32, "\\"));
        let warning = Diagnostic::warning(Span::new(first - 2, first + 1), message);
        cursor.report(warning.mend(r#"write \\\" to keep it"#).fix("add a backslash", edits));
    }
}

fn pattern<'t>(
    cursor: &mut Cursor<'t>,
    start: usize,
    inside: &str,
    is_regex: bool,
    flags: &str,
) -> Token<'t> {
    let pattern = Pattern::written(inside, is_regex, flags);
    if pattern.is_none() {
        let mend = "write \\xXX, \\uXXXX or \\UXXXXXXXX";
        cursor.error(start, "an escape here names no character", mend);
    } else if inside.is_empty() {
        cursor.error(start, "a string cannot be empty", "leave the alternative blank instead");
    }
    Token::Pattern(pattern.unwrap_or_default())
}
