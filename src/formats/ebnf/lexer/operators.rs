//! Brackets, bars and repeat signs.

use super::Lexer;
use crate::formats::ebnf_family::literals::braced_count;
use crate::formats::ebnf_family::tokens::{Count, Token};
use crate::source::ExprKind;
use crate::text::{is_blank, is_word_char};

impl Lexer<'_> {
    /// Steps over the operator that begins with `c`, if one does.
    pub(super) fn operator(&mut self, c: char) -> Option<Token> {
        let start = self.rules.cursor.at;
        let touches = self.rules.touches_operand(start);
        let awaited = self.rules.awaited();
        let cursor = &mut self.rules.cursor;
        if ["…", "...", ".."].iter().any(|dots| cursor.eat(dots)) {
            self.seen.go_marks += 1;
            return Some(Token::Range);
        }
        if let Some(count) = touches.then(|| braced_count(cursor)).flatten() {
            return Some(Token::After(count));
        }
        // ISO's spellings for keyboards without brackets.
        let spellings = [("(/", '['), ("(:", '{'), ("/)", ']'), (":)", '}')];
        let fits = |meant: char| matches!(meant, '[' | '{') || awaited == Some(meant);
        if let Some(&(_, meant)) =
            spellings.iter().find(|&&(spelled, meant)| fits(meant) && cursor.eat(spelled))
        {
            return Token::punctuation(meant);
        }
        let token = match c {
            ',' => Token::Comma,
            '-' | '−' | '–' => Token::Minus,
            '/' | '!' => Token::Bar,
            '&' if self.is_rex => Token::Lookahead,
            _ => Token::punctuation(c)?,
        };
        cursor.bump();
        Some(self.checked(token, c, start, touches))
    }

    /// Counts the operator `c` towards the style, and warns of it where it may be misread.
    fn checked(&mut self, token: Token, c: char, start: usize, touches: bool) -> Token {
        let rest = self.rules.cursor.rest();
        match token {
            Token::Comma => self.seen.commas += 1,
            Token::Bar if c == '!' && !self.style.allows_bang_as_bar() => {
                let mend = "quote it if it is a terminal";
                self.rules.cursor.error(start, "`!` has no meaning here in EBNF", mend);
            }
            Token::Bar if c == '/' && !self.style.is_iso() => {
                self.rules.oddities += 1;
                let message = "`/` is read as `|`, so no alternative is preferred";
                let warning = (message, "write |, or quote it if it is a terminal");
                self.rules.warn_with_fix(start, warning, "write |", "|");
            }
            Token::Bar => {
                self.seen.bars += usize::from(c == '|');
                self.seen.operators += usize::from(self.rules.awaited().is_some());
            }
            Token::Lookahead => {
                let message = "what follows `&` is not looked for, so the tester may accept more";
                self.rules.warn_of_gap(start, message, "a context-free grammar cannot look ahead");
            }
            Token::After(_) if touches && !rest.starts_with(is_word_char) => {
                self.seen.operators += 1;
                if let Some(Token::Atom(ExprKind::Name(name))) = self.rules.last() {
                    self.seen.repeated_rules +=
                        usize::from(name.len() > 2 && self.style.names.contains(name));
                }
            }
            Token::After(_)
                if self.style.strings + self.style.marks == 0 || !self.style.is_w3c() =>
            {
                self.rules.oddities += 1;
                let message = "this sign is read as a repeat of what comes before it";
                let warning = (message, "quote it if it is a terminal");
                self.rules.warn_with_fix(start, warning, "quote it", format!("\"{c}\""));
            }
            Token::CloseBrace(_) => {
                self.seen.operators += 1;
                self.seen.braces += 1;
                return Token::CloseBrace(self.count_of_braces());
            }
            _ => {}
        }
        token
    }

    /// After `}`. `{x}-` is ISO's idiom for one or more, and `{x}+` and `{x}*` are textbooks'.
    fn count_of_braces(&mut self) -> Count {
        let cursor = &mut self.rules.cursor;
        if let Some(after_minus) = cursor.rest().trim_start_matches(is_blank).strip_prefix('-')
            && let next = after_minus.trim_start().chars().next()
            && next.is_none_or(|c| ",;.|)]}".contains(c))
        {
            // Where it can, the minus stays, as `x` may match the empty string itself.
            if next.is_none() || !self.style.has_empty_items() {
                cursor.skip_to(after_minus);
            }
            return Count::SOME;
        }
        if cursor.eat("+") {
            return Count::SOME;
        }
        cursor.eat("*");
        Count::ANY
    }
}
