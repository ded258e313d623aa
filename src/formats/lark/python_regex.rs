//! Rewrites a regular expression from Python's syntax to fancy-regex's, where the two differ.

use std::fmt::Write;

use crate::formats::lexing::Cursor;

/// What an escape stands for.
enum Escape<'t> {
    Char(u32),
    /// A class such as `\d`, as it is written in both.
    Class(&'t str),
}

#[derive(Clone, Copy, Default)]
struct Flags {
    is_verbose: bool,
    is_ascii: bool,
    ignores_case: bool,
}

/// Where case is ignored, Python takes these for one letter.
const DOTTED_AND_DOTLESS: &str = "iIİı";

/// Fails with the reason, where Python would too and fancy-regex would not.
pub fn translate(python: &str) -> Result<String, String> {
    let cursor = Cursor::new(python);
    let mut translation =
        Translation { cursor, out: String::new(), flags: Flags::default(), outer: Vec::new() };
    while let Some(c) = translation.cursor.bump() {
        translation.step(c)?;
    }
    Ok(translation.out)
}

struct Translation<'t> {
    cursor: Cursor<'t>,
    out: String,
    flags: Flags,
    /// The flags outside each open group.
    outer: Vec<Flags>,
}

impl<'t> Translation<'t> {
    fn step(&mut self, c: char) -> Result<(), String> {
        match c {
            ' ' | '\t'..='\r' if self.flags.is_verbose => {}
            '#' if self.flags.is_verbose => _ = self.cursor.eat_line(),
            '\\' => self.escape_outside_class()?,
            '[' => self.class()?,
            '(' => self.group(),
            ')' => {
                self.flags = self.outer.pop().unwrap_or_default();
                self.out.push(c);
            }
            '{' => self.counts(),
            // Python's `$` also matches before a last line end.
            '$' => self.out.push_str(r"(?:$|(?=\n\z))"),
            '}' | ']' => self.push_char(c.into()),
            _ if self.folds_dots() && DOTTED_AND_DOTLESS.contains(c) => {
                _ = write!(self.out, "[{DOTTED_AND_DOTLESS}]");
            }
            _ => self.out.push(c),
        }
        Ok(())
    }

    fn folds_dots(&self) -> bool {
        self.flags.ignores_case && !self.flags.is_ascii
    }

    fn push_char(&mut self, code: u32) {
        match char::from_u32(code) {
            Some(c) if c.is_alphanumeric() => self.out.push(c),
            Some(_) => _ = write!(self.out, "\\x{{{code:x}}}"),
            // A surrogate, which no text holds.
            None => self.out.push_str(r"[^\s\S]"),
        }
    }

    fn push_class(&mut self, class: &str) {
        self.out.push_str(match (class, self.flags.is_ascii) {
            (r"\d", true) => "[0-9]",
            (r"\D", true) => "[^0-9]",
            (r"\w", true) => "[0-9A-Za-z_]",
            (r"\W", true) => "[^0-9A-Za-z_]",
            (r"\s", true) => r"[ \t-\r]",
            (r"\S", true) => r"[^ \t-\r]",
            // Python goes by `isalnum` and `isspace`, which are not Unicode's words and spaces.
            (r"\w", false) => r"[\p{L}\p{N}_]",
            (r"\W", false) => r"[^\p{L}\p{N}_]",
            (r"\s", false) => r"[\s\x1c-\x1f]",
            (r"\S", false) => r"[^\s\x1c-\x1f]",
            _ => class,
        });
    }

    fn group(&mut self) {
        if self.cursor.eat("?#") {
            self.cursor.eat_while(|c| c != ')');
            self.cursor.bump();
            return;
        }
        let letters = self.cursor.rest().strip_prefix('?').map(|rest| {
            let after = rest.trim_start_matches(|c| "aiLlmsux-".contains(c));
            (&rest[..rest.len() - after.len()], after.chars().next())
        });
        self.outer.push(self.flags);
        let Some((letters, Some(end @ (':' | ')')))) = letters else {
            self.out.push('(');
            // A group's name is no text to match.
            if self.cursor.rest().starts_with("?P") || self.cursor.rest().starts_with("?(") {
                self.out.push_str(self.cursor.eat_while(|c| !matches!(c, '>' | ')')));
            }
            return;
        };
        self.cursor.at += letters.len() + 2;
        let (on, off) = letters.split_once('-').unwrap_or((letters, ""));
        self.flags.is_verbose = (self.flags.is_verbose || on.contains('x')) && !off.contains('x');
        self.flags.is_ascii = (self.flags.is_ascii || on.contains('a')) && !on.contains('u');
        self.flags.ignores_case =
            (self.flags.ignores_case || on.contains('i')) && !off.contains('i');
        let shared = letters.replace(|c| !"ims-".contains(c), "");
        let shared = shared.trim_end_matches('-');
        if end == ')' {
            self.outer.pop();
        }
        if end == ':' || !shared.is_empty() {
            _ = write!(self.out, "(?{shared}{end}");
        }
    }

    /// After `{`, which stands for itself unless counts follow.
    fn counts(&mut self) {
        let mut ahead = Cursor::new(self.cursor.rest());
        let min = ahead.eat_digits();
        let max = ahead.eat(",").then(|| ahead.eat_digits());
        match (min, max, ahead.eat("}")) {
            (_, _, false) | ("", None, _) => return self.push_char('{'.into()),
            (_, None, _) => _ = write!(self.out, "{{{min}}}"),
            (_, Some(max), _) => _ = write!(self.out, "{{{min:0>1},{max}}}"),
        }
        self.cursor.at += ahead.at;
    }

    fn escape_outside_class(&mut self) -> Result<(), String> {
        let rest = self.cursor.rest();
        let is_octal =
            rest.bytes().take(3).filter(|byte| (b'0'..=b'7').contains(byte)).count() == 3;
        match self.cursor.peek() {
            Some(c @ ('b' | 'B')) if self.flags.is_ascii => {
                self.cursor.bump();
                let (after_word, after_other) = if c == 'b' { ('!', '=') } else { ('=', '!') };
                let word = "[0-9A-Za-z_]";
                _ = write!(
                    self.out,
                    "(?:(?<={word})(?{after_word}{word})|(?<!{word})(?{after_other}{word}))"
                );
            }
            Some(c @ ('A' | 'b' | 'B' | 'Z' | 'z')) => {
                self.cursor.bump();
                self.out.extend(['\\', if c == 'Z' { 'z' } else { c }]);
            }
            Some('1'..='9') if !is_octal => {
                let group = self.digits(10, 2);
                _ = write!(self.out, "(?:\\{group})");
            }
            _ => match self.escape()? {
                Escape::Char(code) => self.push_char(code),
                Escape::Class(class) => self.push_class(class),
            },
        }
        Ok(())
    }

    fn digits(&mut self, radix: u32, most: usize) -> String {
        let digits = self.cursor.rest().chars().take(most).take_while(|c| c.is_digit(radix));
        let digits: String = digits.collect();
        self.cursor.at += digits.len();
        digits
    }

    /// After a backslash.
    fn escape(&mut self) -> Result<Escape<'t>, String> {
        let start = self.cursor.at - 1;
        let code = match self.cursor.bump() {
            Some('d' | 'D' | 's' | 'S' | 'w' | 'W') => {
                return Ok(Escape::Class(self.cursor.since(start)));
            }
            Some('p' | 'P') => {
                if self.cursor.bump() == Some('{') {
                    self.cursor.eat_while(|c| c != '}');
                    self.cursor.bump();
                }
                return Ok(Escape::Class(self.cursor.since(start)));
            }
            Some('0'..='7') => {
                self.cursor.at -= 1;
                u32::from_str_radix(&self.digits(8, 3), 8).ok()
            }
            Some('u') => u32::from_str_radix(&self.digits(16, 4), 16).ok(),
            Some(c) if !c.is_ascii_alphanumeric() => Some(c.into()),
            other => other.and_then(|c| "abv".find(c)).map(|at| b"\x07\x08\x0b"[at].into()),
        };
        code.map(Escape::Char)
            .ok_or_else(|| format!("{} is not an escape", self.cursor.since(start)))
    }

    /// After `[`. In Python no class holds another, and `&&`, `--` and `~~` mean nothing special.
    fn class(&mut self) -> Result<(), String> {
        self.out.push_str(if self.cursor.eat("^") { "[^" } else { "[" });
        let first = self.cursor.at;
        while self.cursor.at == first || !self.cursor.eat("]") {
            let low = match self.member()? {
                Escape::Char(low) => low,
                Escape::Class(class) => {
                    self.push_class(class);
                    continue;
                }
            };
            let is_range = !self.cursor.rest().starts_with("-]") && self.cursor.eat("-");
            match if is_range { self.member()? } else { Escape::Char(low) } {
                Escape::Char(high) if low <= high => self.push_range(low, high),
                _ => return Err("a range in [ ] must go from a character to a later one".into()),
            }
        }
        self.out.push(']');
        Ok(())
    }

    fn member(&mut self) -> Result<Escape<'t>, String> {
        match self.cursor.bump() {
            Some('\\') => self.escape(),
            Some(c) => Ok(Escape::Char(c.into())),
            None => Err("a [ is never closed".into()),
        }
    }

    fn push_range(&mut self, low: u32, high: u32) {
        if self.folds_dots() && DOTTED_AND_DOTLESS.chars().any(|c| (low..=high).contains(&c.into()))
        {
            self.out.push_str(DOTTED_AND_DOTLESS);
        }
        let or_else = |code, instead| char::from_u32(code).map_or(instead, u32::from);
        match (or_else(low, 0xE000), or_else(high, 0xD7FF)) {
            (first, last) if first < last => {
                self.push_char(first);
                self.out.push('-');
                self.push_char(last);
            }
            (first, last) => self.push_char(if first == last { first } else { low }),
        }
    }
}
