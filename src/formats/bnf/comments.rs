//! Comments, whose signs may all be bare terminals too, and the markup round the SQL standard's rules.

use super::lexer::{Lexer, ahead, angled, head};
use crate::text::{is_blank, is_space};

impl Lexer<'_> {
    /// Steps over a comment that has its line to itself.
    pub fn comment_line(&mut self, is_indented: bool) -> bool {
        let rest = self.rules.cursor.rest();
        let is_comment = match rest.strip_prefix(';') {
            Some(after) => {
                !is_indented
                    || self.style.is_quoted()
                    || after.trim_start_matches(is_blank).starts_with(char::is_alphabetic)
            }
            None => {
                rest.starts_with('#') || rest.starts_with("//") || self.is_remark_line(is_indented)
            }
        };
        self.seen.marks += usize::from(is_comment && rest.starts_with([';', '-', '!']));
        is_comment && self.rules.cursor.line_comment("")
    }

    pub fn comment(&mut self) -> bool {
        let rest = self.rules.cursor.rest();
        for (open, close) in [("/*", "*/"), ("(*", "*)")] {
            // Bare, these may be the signs of the language's own comments.
            let inside = rest
                .strip_prefix(open)
                .and_then(|inside| Some(&inside[..ahead(inside).find(close)?]));
            let is_prose = inside.is_some_and(|inside| {
                inside.split(is_space).any(|word| word.starts_with(char::is_alphabetic))
                    && !inside.trim_start().starts_with('<')
            });
            if (is_prose || self.style.is_quoted() || self.rules.current().is_none())
                && self.rules.cursor.block_comment(open, close)
            {
                self.seen.marks += 1;
                return true;
            }
        }
        let Some(words) = ["//", "#", ";"].iter().find_map(|open| rest.strip_prefix(open)) else {
            return false;
        };
        let line = ahead(words).lines().next().unwrap_or_default();
        let is_prose = line.split_whitespace().count() > 1
            && !line.contains(['<', '|'])
            && !rest.starts_with(';');
        let holds_rule = rest.starts_with(';') && (line.contains("::=") || line.trim().is_empty());
        let is_comment = is_prose || (self.style.is_quoted() && !holds_rule);
        // In the first pass too, the words of a comment must not count as terminals.
        let is_likely = self.seems_quoted() && !holds_rule;
        self.seen.marks += usize::from(is_comment && rest.starts_with(';'));
        (is_comment || is_likely) && self.rules.cursor.line_comment("")
    }

    /// Steps over a comment under `--` or `!` that follows something on its line.
    pub fn remark(&mut self) -> bool {
        let (start, rest) = (self.rules.cursor.at, self.rules.cursor.rest());
        let is_apart = self.rules.cursor.since(0).ends_with(is_blank) && !rest.starts_with("!!");
        let Some(remark) = self.remarks.at(rest).filter(|_| is_apart && !self.style.is_sql())
        else {
            return false;
        };
        let words = remark.prose_length();
        let is_sure = self.rules.current().is_none()
            || (self.seems_quoted() && (remark.is_usual || words > 0))
            || (remark.is_usual && words > 1);
        let is_likely = self.rules.after_operand()
            && !remark.words.contains(['<', '|'])
            && if remark.is_usual { words > 0 } else { words > 1 && !remark.is_bang };
        if !is_sure && !is_likely {
            return false;
        }
        self.seen.marks += 1;
        self.rules.cursor.line_comment("");
        if !is_sure {
            let warning = ("this is read as a comment", "quote the sign if it is a terminal");
            let words = self.rules.cursor.since(start).trim_start_matches(['-', '!']).trim();
            let comment = format!("/* {} */", words.replace("*/", "* /"));
            self.rules.warn_with_fix(start, warning, "write it as /* */", comment);
        }
        true
    }

    /// Whether this line is a comment under `--` or `!`, and not more of a rule.
    fn is_remark_line(&self, is_indented: bool) -> bool {
        let rest = self.rules.cursor.rest();
        let Some(remark) = self.remarks.at(rest) else { return false };
        let may_go_on = is_indented && self.rules.current().is_some() && !self.style.is_quoted();
        if !remark.is_bang {
            let is_awaited = may_go_on && !self.rules.after_operand();
            return !(is_awaited && angled(remark.words).is_some());
        }
        let is_prose = rest.starts_with("!! ") && self.rules.current().is_some();
        remark.is_usual && !is_prose && (!may_go_on || remark.prose_length() > 1)
    }

    /// Steps over a line of the document round the rules, if this is one.
    pub fn markup(&mut self) -> bool {
        let rest = self.rules.cursor.rest();
        let tag = rest.strip_prefix("--").map(|tag| tag.split(is_space).next().unwrap_or_default());
        self.in_paragraph = tag.map_or(self.in_paragraph, |tag| {
            tag == "p" || (self.in_paragraph && tag != "/p" && tag != "hr")
        });
        if tag.is_some() {
            self.rules.end();
            self.seen.marks += 1;
        }
        let is_prose =
            self.in_paragraph || (self.rules.current().is_none() && head(rest).is_none());
        is_prose && self.rules.cursor.line_comment("")
    }
}
