//! What the lexers share: a cursor, and parser errors in plain words.

use lalrpop_util::{ErrorRecovery, ParseError};

use super::Highlight;
use crate::source::Diagnostic;
use crate::text::{Span, is_blank, is_space, printable, shortened};

/// A token between its start and its end, as lalrpop takes it.
pub type Spanned<T> = (usize, T, usize);

/// Errors that a cursor keeps. More would only bury the first.
pub const MAX_ERRORS: usize = 100;

/// A place in a text, with the colours and messages gathered on the way there.
#[derive(Debug, Default)]
pub struct Cursor<'t> {
    pub text: &'t str,
    pub at: usize,
    pub highlights: Vec<(Span, Highlight)>,
    pub diagnostics: Vec<Diagnostic>,
    pub comments: Vec<Span>,
    /// While set, nothing is reported after an error, as it would only follow from that.
    pub is_recovering: bool,
    errors: usize,
}

/// The characters that may close a string that `open` begins, if it is a quote. Word processors
/// curl quotes either way, or just one of a pair.
pub fn closing_quotes(open: char) -> Option<&'static [char]> {
    match open {
        '"' => Some(&['"']),
        '\'' => Some(&['\'']),
        '“' | '”' | '„' => Some(&['”', '“', '"']),
        '‘' | '’' | '‚' => Some(&['’', '‘', '\'']),
        _ => None,
    }
}

/// The code that `digits` spell. Unlike `from_str_radix`, this takes no sign.
pub fn hexadecimal(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, ..Self::default() }
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    /// Steps over `prefix` if it comes next.
    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    pub fn eat_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'t str {
        let (start, rest) = (self.at, self.rest());
        self.at += rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.since(start)
    }

    /// Steps up to `rest`, which is a later part of the text that runs to its end.
    pub fn skip_to(&mut self, rest: &str) {
        self.at = self.text.len() - rest.len();
    }

    pub fn eat_digits(&mut self) -> &'t str {
        self.eat_while(|c| c.is_ascii_digit())
    }

    /// Steps up to the first character that `ends` accepts. It is also told whether a backslash
    /// escapes that character.
    pub fn eat_escaped(&mut self, ends: impl Fn(char, bool) -> bool) -> &'t str {
        let mut is_escaped = false;
        self.eat_while(|c| {
            let goes_on = !ends(c, is_escaped);
            is_escaped = !is_escaped && c == '\\';
            goes_on
        })
    }

    /// Steps up to the end of the line, and not over it.
    pub fn eat_line(&mut self) -> &'t str {
        self.eat_while(|c| c != '\n')
    }

    /// Steps over white space, line ends included.
    pub fn skip_space(&mut self) -> &'t str {
        self.eat_while(is_space)
    }

    /// Steps over white space within the line.
    pub fn skip_blanks(&mut self) -> &'t str {
        self.eat_while(is_blank)
    }

    pub fn since(&self, start: usize) -> &'t str {
        &self.text[start..self.at]
    }

    pub fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    /// Colours the text from `start` to here.
    pub fn mark(&mut self, start: usize, highlight: Highlight) {
        if start < self.at {
            self.highlights.push((self.span_from(start), highlight));
        }
    }

    /// Keeps and colours the comment from `start` to here.
    pub fn mark_comment(&mut self, start: usize) {
        self.comments.push(self.span_from(start));
        self.mark(start, Highlight::Comment);
    }

    /// Keeps `diagnostic`, unless it is an error past [`MAX_ERRORS`].
    pub fn report(&mut self, diagnostic: Diagnostic) {
        if self.is_recovering && self.errors > 0 {
            return;
        }
        self.errors += usize::from(diagnostic.is_error());
        if !diagnostic.is_error() || self.errors <= MAX_ERRORS {
            self.diagnostics.push(diagnostic);
        }
    }

    /// The errors so far, kept or not.
    pub fn error_count(&self) -> usize {
        self.errors
    }

    /// Reports an error in the text from `start` to here.
    pub fn error(&mut self, start: usize, message: impl Into<String>, mend: impl Into<String>) {
        self.report(Diagnostic::error(self.span_from(start), message).mend(mend));
    }

    /// Steps over a comment from `open` to the end of the line, if one comes next.
    pub fn line_comment(&mut self, open: &str) -> bool {
        let start = self.at;
        let found = self.eat(open);
        if found {
            self.eat_line();
            self.mark_comment(start);
        }
        found
    }

    /// Steps over a comment from `open` to `close`, if one comes next.
    pub fn block_comment(&mut self, open: &str, close: &str) -> bool {
        let start = self.at;
        if !self.eat(open) {
            return false;
        }
        match self.rest().find(close) {
            Some(length) => self.at += length + close.len(),
            None => {
                self.error(start, "this comment is never closed", format!("end it with {close}"));
                self.at = self.text.len();
            }
        }
        self.mark_comment(start);
        true
    }

    /// Steps over the quoted string that comes next, and gives the text between its quotes as
    /// written. With `backslashes`, an escaped quote does not close it. A string that is still
    /// open at the end of its line is reported, and ends there.
    pub fn quoted(&mut self, backslashes: bool) -> &'t str {
        let start = self.at;
        let closers = self.bump().and_then(closing_quotes).unwrap_or(&['"']);
        let inside = self.eat_escaped(|c, is_escaped| {
            c == '\n' || closers.contains(&c) && !(backslashes && is_escaped)
        });
        if self.peek().is_some_and(|c| c != '\n') {
            self.bump();
        } else {
            let mend = format!("end it with {} on the same line", closers[0]);
            self.error(start, "this string is never closed", mend);
        }
        self.mark(start, Highlight::Terminal);
        inside
    }

    /// Steps over a character that begins no token of `notation`, and reports it.
    pub fn stray(&mut self, notation: &str) {
        let start = self.at;
        let Some(c) = self.bump() else { return };
        self.eat_while(|next| next == c);
        let shown = match c.is_ascii_graphic() {
            true => format!("`{c}`"),
            false => format!("`{}` (U+{:04X})", printable(c.encode_utf8(&mut [0; 4])), c as u32),
        };
        let message = format!("{shown} has no meaning here in {notation}");
        self.error(start, message, "remove it, or quote it if it is a terminal");
    }

    /// Reports what a parser recovered from, and what stopped it, and gives what it made.
    pub fn parsed<Tree, T>(
        &mut self,
        result: Result<Tree, ParseError<usize, T, Diagnostic>>,
        recovered: Vec<ErrorRecovery<usize, T, Diagnostic>>,
    ) -> Option<Tree> {
        for recovery in recovered {
            self.report(parse_error(recovery.error, self.text));
        }
        result.map_err(|error| self.report(parse_error(error, self.text))).ok()
    }
}

/// A parser's error in plain words. The mend lists what could have come instead, by the names in
/// the grammar's `extern` block: so name tokens for people, as `"a name"` or `"|"`. Tokens whose
/// names are not quoted there are left out of the list.
pub fn parse_error<T>(error: ParseError<usize, T, Diagnostic>, text: &str) -> Diagnostic {
    let (start, end, expected) = match error {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
            (start, end, expected)
        }
        ParseError::ExtraToken { token: (start, _, end) } => (start, end, Vec::new()),
        ParseError::UnrecognizedEof { location, expected } => (location, location, expected),
        ParseError::InvalidToken { location } => (location, location, Vec::new()),
    };
    let message = match text[start..end].trim() {
        "" if text[end..].trim_start().is_empty() => "the text ends in the middle of a rule".into(),
        "" => "the rule ends too early".into(),
        found => format!("`{}` cannot come here", printable(&shortened(found, 40))),
    };
    let names = expected.iter().filter_map(|name| name.strip_prefix('"')?.strip_suffix('"'));
    let mut names: Vec<_> = names
        .map(|name| if name.contains(' ') { name.to_owned() } else { format!("`{name}`") })
        .collect();
    // A missing closing bracket is the likeliest fault, and the list may be cut short.
    names.sort_by_key(|name| {
        (!matches!(&**name, "`)`" | "`]`" | "`}`" | "`;`"), name.starts_with('`'))
    });
    names.truncate(6);
    let error = Diagnostic::error(Span::new(start, end), message);
    match names.split_last() {
        Some((only, [])) => error.mend(format!("expected {only}")),
        Some((last, earlier)) => error.mend(format!("expected {} or {last}", earlier.join(", "))),
        None => error,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_end_at_their_own_kind_of_quote() {
        assert_eq!(Cursor::new(r#""a\"b" c"#).quoted(true), r#"a\"b"#);
        assert_eq!(Cursor::new(r#""a\"b" c"#).quoted(false), r"a\");
        assert_eq!(Cursor::new("“it's” c").quoted(false), "it's");
        let mut open = Cursor::new("'a\nb'");
        assert_eq!(open.quoted(true), "a");
        assert_eq!(open.diagnostics[0].message, "this string is never closed");
    }

    #[test]
    fn parser_errors_name_what_was_found_and_what_was_wanted() {
        let expected = ["\"|\"", "\"a name\"", "Bad", "\")\""].map(String::from).to_vec();
        let error =
            parse_error(ParseError::UnrecognizedToken { token: (2, (), 3), expected }, "a ]");
        assert_eq!(error.message, "`]` cannot come here");
        assert_eq!(error.mend.unwrap(), "expected `)`, a name or `|`");
    }
}
