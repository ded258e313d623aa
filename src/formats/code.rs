//! What Bison and ANTLR take from C: comments, and code whose strings may hold any bracket.

use crate::formats::Highlight;
use crate::formats::lexing::{Cursor, closing_quotes};

/// Steps over the block that comes next, from `open` to its matching `close`.
pub fn skip_code(cursor: &mut Cursor<'_>, open: &str, close: &str) {
    let start = cursor.at;
    cursor.eat(open);
    match code_length(cursor.rest(), open, close) {
        Some(length) => cursor.at += length,
        None => {
            let mend = format!("end it with {close}, or look for an open string or comment in it");
            cursor.error(start, format!("this {open} is never closed"), mend);
            cursor.at = cursor.text.len();
        }
    }
    cursor.mark(start, Highlight::Comment);
}

fn code_length(code: &str, open: &str, close: &str) -> Option<usize> {
    // A prologue does not nest.
    let nests = open.len() == 1;
    let is_plain = |c: char| c.is_ascii_alphanumeric() || matches!(c, ' ' | '\t' | '\n');
    let mut depth = 1usize;
    let mut rest = code;
    let mut unquoted_until = 0;
    loop {
        rest = rest.trim_start_matches(is_plain);
        let (at, c) = (code.len() - rest.len(), rest.chars().next()?);
        let mut length = c.len_utf8();
        if rest.starts_with(close) {
            depth -= 1;
            if depth == 0 {
                return Some(at + close.len());
            }
        } else if nests && rest.starts_with(open) {
            depth += 1;
        } else if let Some(comment) = rest.strip_prefix("/*") {
            length = comment.find("*/")? + 4;
        } else if rest.starts_with("//") {
            length = rest.find('\n')?;
        } else if c == '\\' {
            length += rest[1..].chars().next()?.len_utf8();
        } else if let Some(closers) = closing_quotes(c).filter(|_| at >= unquoted_until) {
            match string_length(&rest[length..], closers) {
                Ok(inside) => length += inside,
                // A quote that its line does not close is an apostrophe.
                Err(searched) if searched > LONG_LINE => unquoted_until = at + searched,
                Err(_) => {}
            }
        }
        rest = &rest[length..];
    }
}

/// Past this, a line is searched for a closing quote only once.
const LONG_LINE: usize = 1_000;

/// The length up to and with the closing quote, or else the length of the line.
fn string_length(text: &str, closers: &[char]) -> Result<usize, usize> {
    let mut chars = text.char_indices();
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '\n' => return Err(at),
            _ if closers.contains(&c) => return Ok(at + c.len_utf8()),
            _ => {}
        }
    }
    Err(text.len())
}

/// Steps over white space and comments.
pub fn skip_trivia(cursor: &mut Cursor<'_>) {
    loop {
        cursor.skip_space();
        if !cursor.block_comment("/*", "*/") && !cursor.line_comment("//") {
            break;
        }
    }
}
