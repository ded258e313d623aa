//! The many ways to write a comment.

use super::Lexer;
use crate::formats::ebnf_family::literals::starts_with_code;
use crate::source::Diagnostic;
use crate::text::{Span, is_blank};

impl Lexer<'_> {
    /// Steps over a comment, if one comes next.
    pub(super) fn comment(&mut self) -> bool {
        if self.is_remark() {
            self.seen.remarks += 1;
            return self.rules.cursor.line_comment("");
        }
        let ends_no_rule =
            self.rules.current().is_none() || !self.is_first_pass() && !self.style.is_terminated();
        let cursor = &mut self.rules.cursor;
        let (start, rest) = (cursor.at, cursor.rest());
        if is_constraint(rest) && cursor.block_comment("[", "]") {
            let message = "constraints are left out, so the tester may accept more";
            let comment = format!("/* {} */", cursor.since(start).replace("*/", "* /"));
            let warning = (message, "a context-free grammar cannot check them");
            self.rules.warn_with_fix(start, warning, "make them comments", comment);
        } else if cursor.block_comment("/*", "*/") {
            self.seen.marks += 1;
            let option: String = cursor.since(start).split_whitespace().collect();
            match option.as_str() {
                "/*ws:definition*/" => self.skipped.extend(self.rules.current().map(String::from)),
                "/*ws:explicit*/" => self.warn_of_rex(start),
                _ => {}
            }
            self.prose_comment(start);
        } else if rest.starts_with("(*") && !rest.starts_with("(*)") {
            self.nested_comment();
        } else if rest.starts_with(';') && self.indent.is_some() && ends_no_rule {
            self.rules.oddities += 1;
            self.rules.cursor.line_comment(";");
        } else {
            let is_section = rest.starts_with("<?TOKENS?>");
            return (!is_section && cursor.block_comment("<?", "?>"))
                || cursor.line_comment("//")
                || (!starts_with_code(rest) && cursor.line_comment("#"));
        }
        true
    }

    /// A comment that is a rule's whole right side defines it in words, as in Go's specification.
    fn prose_comment(&mut self, start: usize) {
        let rest = self.rules.cursor.rest().trim_start_matches(is_blank);
        let words = self.rules.cursor.since(start).trim_matches(['/', '*', '(', ')', ' ']);
        let is_whole = self.rules.current().is_some()
            && self.rules.last().is_none()
            && rest.starts_with(['.', ';']);
        if is_whole
            && !["empty", "epsilon", "nothing", "ε", ""].contains(&words.to_lowercase().as_str())
        {
            self.rules.cursor.highlights.pop();
            self.rules.cursor.comments.pop();
            self.rules.push_prose(start, words);
        }
    }

    fn nested_comment(&mut self) {
        let cursor = &mut self.rules.cursor;
        let start = cursor.at;
        let mut depth = 0usize;
        loop {
            if cursor.eat("(*") {
                depth += 1;
            } else if cursor.eat("*)") {
                depth -= 1;
            } else if cursor.bump().is_none() {
                let error =
                    Diagnostic::error(Span::new(start, start + 2), "this comment is never closed");
                cursor.report(error.mend("end it, and each comment inside it, with *)"));
                depth = 0;
            }
            if depth == 0 {
                break;
            }
        }
        cursor.mark_comment(start);
        self.seen.marks += 1;
        self.prose_comment(start);
    }

    /// Whether a comment begins here with `--` or `!`.
    fn is_remark(&self) -> bool {
        let Some(remark) = self.remarks.at(self.rules.cursor.rest()) else { return false };
        if self.rules.current().is_none() {
            return !self.rules.is_skipping() || self.indent.is_some();
        }
        let style = if self.is_first_pass() { &self.seen } else { &self.style };
        match remark.is_bang {
            true if !style.is_w3c() => {
                remark.is_usual && (style.bars > 0 || !style.allows_bang_as_bar())
            }
            true => {
                remark.is_usual
                    || (style.strings > 0 && remark.prose_length() > 1 && style.bars > 0)
            }
            // Without quotes in the text, it may well be a terminal.
            false if style.strings == 0 => remark.is_usual && remark.prose_length() > 0,
            false => remark.is_usual || remark.prose_length() > 0,
        }
    }
}

/// Whether `text` begins with the W3C's `[WFC: …]` or `[VC: …]`.
fn is_constraint(text: &str) -> bool {
    let Some(inside) = text.strip_prefix('[').map(str::trim_start) else { return false };
    let is_kind =
        |kind: &&str| inside.get(..kind.len()).is_some_and(|it| it.eq_ignore_ascii_case(kind));
    ["wfc:", "vc:"].iter().any(is_kind)
}
