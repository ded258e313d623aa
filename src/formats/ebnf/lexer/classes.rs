//! Square brackets, which hold a class in some EBNFs and something optional in others.

use super::{Lexer, is_name_start, name_length};
use crate::formats::ebnf_family::literals::{Spellings, bracketed, class, is_surely_class};
use crate::formats::ebnf_family::tokens::Token;
use crate::formats::lexing::{Cursor, closing_quotes};
use crate::formats::writers::literals::{self, w3c_code};
use crate::text::is_blank;

/// What shows that the author of a class took a backslash to begin an escape.
const USUAL_ESCAPES: [&str; 8] = ["\\n", "\\t", "\\r", "\\x", "\\u", "\\s", "\\d", "\\w"];

impl Lexer<'_> {
    /// Whether the `[` that comes next begins a class, and not something optional.
    pub(super) fn is_class(&mut self) -> bool {
        let rest = self.rules.cursor.rest();
        let Some(inside) = bracketed(rest) else { return false };
        let is_sure = is_surely_class(inside);
        let trimmed = inside.trim_start();
        let first_name = &trimmed[..name_length(trimmed, &['-'])];
        // `[a]` would be a strange class, and `[a b]` a stranger one.
        let is_named = self.style.names.contains(first_name) && (!is_sure || first_name == inside);
        if is_named && first_name == inside && self.style.has_only_classes() {
            return self.settle_named_brackets(inside);
        }
        let is_defined = |name| self.style.names.contains(name);
        let is_difference = !self.style.is_w3c()
            && inside.split_once('-').is_some_and(|(a, b)| is_defined(a) && is_defined(b));
        let is_option = is_named || is_difference || (!is_sure && starts_with_string(&rest[1..]));
        self.seen.options += usize::from(is_option);
        self.seen.operators += usize::from(is_option);
        // No class lists a letter twice, as `[suffix]` would.
        let is_word = first_name == inside
            && !inside.contains('-')
            && inside.char_indices().any(|(at, c)| inside[..at].contains(c));
        let is_padded = inside.starts_with(' ')
            && inside.ends_with(' ')
            && inside.contains(char::is_alphabetic);
        let has_options = self.style.options + self.seen.options > 0;
        let looks_optional = is_word || is_padded || (has_options && is_wordy(trimmed));
        !is_option && (is_sure || (self.seen.is_w3c() && !looks_optional))
    }

    /// Whether `[name]` is a class, as the W3C has it, though there is a rule of that name. Many
    /// texts mean an option by it, so it is one unless its letters make a likely class.
    fn settle_named_brackets(&mut self, name: &str) -> bool {
        let letters = name.to_ascii_lowercase();
        let are_neighbours = |two: &[u8]| matches!(two[1].checked_sub(two[0]), Some(0 | 1));
        let is_class = letters.as_bytes().windows(2).all(are_neighbours);
        let warning = match is_class {
            true => (
                "this is read as a class, though it names a rule",
                "for an option, put ? after the name",
            ),
            false => (
                "this is read as an option, though to the W3C it is a class",
                "put ? after the name",
            ),
        };
        let start = self.rules.cursor.at;
        self.rules.cursor.at += name.len() + 2;
        self.rules.warn_with_fix(start, warning, "write it with ?", format!("{name}?"));
        self.rules.cursor.at = start;
        self.seen.operators += 1;
        is_class
    }

    pub(super) fn class(&mut self) {
        let cursor = &mut self.rules.cursor;
        let start = cursor.at;
        let spellings =
            Spellings { codes: true, backslashes: self.style.escapes_quotes, line_ends: false };
        let set = class(cursor, spellings);
        let written = cursor.since(start);
        let is_sure = bracketed(written).is_some_and(is_surely_class);
        self.seen.marks += usize::from(is_sure);
        self.seen.classes += usize::from(is_sure);
        if !self.style.escapes_quotes && USUAL_ESCAPES.iter().any(|it| written.contains(it)) {
            let mut escaped = Cursor::new(written);
            let meant = class(&mut escaped, Spellings { backslashes: true, ..spellings });
            let codes = (escaped.error_count() == 0).then(|| literals::class(&meant, w3c_code));
            self.warn_of_backslash(start, codes);
        }
        self.rules.push(start, Token::chars(set));
    }
}

/// Whether `text` begins with a whole quoted string, as `"+" | "-"]` does and `"']` does not.
fn starts_with_string(text: &str) -> bool {
    let mut chars = text.trim_start_matches(is_blank).chars();
    let Some(closers) = chars.next().and_then(closing_quotes) else { return false };
    let rest = chars.as_str();
    let mut near = rest.char_indices().take(100);
    let Some((length, _)) = near.find(|(_, c)| *c == '\n' || closers.contains(c)) else {
        return false;
    };
    let mut after = rest[length..].chars();
    let (inside, closer, next) = (&rest[..length], after.next(), after.next());
    let is_one_token = !inside.contains(']') || matches!(inside, "]" | "]]" | "[]");
    closer != Some('\n')
        && !inside.is_empty()
        && is_one_token
        && next.is_some_and(|c| " \n]|,".contains(c))
}

/// Whether `text` begins as a name or a group does.
fn is_wordy(text: &str) -> bool {
    text.starts_with(['(', '{', '['])
        || (text.starts_with(is_name_start) && name_length(text, &[]) > 2)
}
