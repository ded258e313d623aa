//! What Bison and ANTLR take from C: comments, and code whose strings may hold any bracket.

use crate::byte_set::ByteSet;
use crate::formats::Highlight;
use crate::formats::lexing::{Cursor, closing_quotes};
use crate::text::is_blank;

/// The tool whose idea of code is to be followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    /// C's own: a backslash joins two lines anywhere, and `<%` and `%>` are braces.
    Bison,
    /// A backslash escapes anywhere, a string may span lines, and only braces hold comments.
    Antlr,
}

/// Steps over the block that comes next, from `open` to its matching `close`.
pub fn skip_code(cursor: &mut Cursor<'_>, host: Host, open: &str, close: &str) {
    let start = cursor.at;
    cursor.eat(open);
    let mut code = CodeCursor { rest: cursor.rest(), host, unquoted_until: usize::MAX };
    match code.skip_block(open, close) {
        Some(()) => cursor.skip_to(code.rest),
        None => {
            let mend = format!("end it with {close}, or look for an open string or comment in it");
            cursor.error(start, format!("this {open} is never closed"), mend);
            cursor.at = cursor.text.len();
        }
    }
    cursor.mark(start, Highlight::Comment);
}

/// What begins no bracket, string, comment or escape.
const PLAIN: ByteSet = ByteSet::alphanumeric_and(" \t\n_$@.,;:=+-()&|!?");

/// Past this, a line is searched for a closing quote only once.
const LONG_LINE: usize = 1_000;

/// Each step gives `None` where the text ends first.
#[derive(Clone, Copy)]
struct CodeCursor<'t> {
    rest: &'t str,
    host: Host,
    /// No quote opens a string until just this many bytes are left.
    unquoted_until: usize,
}

impl CodeCursor<'_> {
    fn skip_block(&mut self, open: &str, close: &str) -> Option<()> {
        // A prologue does not nest.
        let nests = open.len() == 1;
        let has_digraphs = nests && self.host == Host::Bison;
        let has_comments = open.ends_with('{');
        let mut depth = 0isize;
        loop {
            self.rest = PLAIN.skip(self.rest);
            if self.eat(close) {
                depth -= 1;
                if depth < 0 {
                    return Some(());
                }
            } else if (nests && self.eat(open)) || (has_digraphs && self.eat("<%")) {
                depth += 1;
            } else if has_digraphs && self.eat("%>") {
                depth -= 1;
            } else if has_comments && self.eat("/*") {
                while !self.eat("*/") {
                    self.bump()?;
                    self.rest = PLAIN.skip(self.rest);
                }
            } else if has_comments && self.eat("//") {
                while self.bump()? != '\n' {}
            } else if !(has_digraphs && self.eat("<<")) {
                self.skip_other()?;
            }
        }
    }

    fn skip_other(&mut self) -> Option<()> {
        let c = self.bump()?;
        if c == '\\' && self.host == Host::Antlr {
            self.bump()?;
        } else if let Some(closers) = closing_quotes(c)
            && self.rest.len() < self.unquoted_until
        {
            let mut string = *self;
            let spans_lines = self.host == Host::Antlr && (c == '"' || string.eat("''"));
            match string.skip_string(closers, spans_lines) {
                Some(()) => *self = string,
                // A quote that is not closed is an apostrophe.
                None if self.rest.len() - string.rest.len() > LONG_LINE => {
                    self.unquoted_until = string.rest.len();
                }
                None => {}
            }
            if spans_lines && c == '\'' {
                self.eat("''");
            }
        }
        Some(())
    }

    fn skip_string(&mut self, closers: &[char], spans_lines: bool) -> Option<()> {
        loop {
            match self.bump()? {
                '\\' => _ = self.bump()?,
                '\n' if !spans_lines => return None,
                c if closers.contains(&c) => return Some(()),
                _ => {}
            }
        }
    }

    /// The next character, past any backslash that joins two lines.
    fn bump(&mut self) -> Option<char> {
        loop {
            let mut chars = self.rest.chars();
            let c = chars.next()?;
            self.rest = chars.as_str();
            if c != '\\' || self.host != Host::Bison {
                return Some(c);
            }
            match self.rest.trim_start_matches(is_blank).strip_prefix('\n') {
                Some(next_line) => self.rest = next_line,
                None => return Some(c),
            }
        }
    }

    fn eat(&mut self, wanted: &str) -> bool {
        let mut ahead = *self;
        let is_found = wanted.chars().all(|c| ahead.bump() == Some(c));
        if is_found {
            *self = ahead;
        }
        is_found
    }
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
