//! ABNF's tokens, by RFC 5234 and RFC 7405.

use rustc_hash::FxHashMap;

use crate::formats::Highlight;
use crate::formats::ebnf_family::literals::code;
use crate::formats::ebnf_family::rules::Gatherer;
use crate::formats::ebnf_family::tokens::{Count, Token, backwards};
use crate::formats::lexing::{Cursor, closing_quotes};
use crate::grammar::CharSet;
use crate::source::{Diagnostic, Expr, ExprKind};
use crate::text::{Span, is_space};

pub struct Lexer<'t> {
    pub rules: Gatherer<'t>,
    /// Each rule's `=` or `=/`, by the place of its name.
    pub signs: FxHashMap<Span, Span>,
    /// Whether anything was met that few other notations have.
    pub has_marks: bool,
    /// How far in the current rule's name stands. Its later lines stand further in.
    margin: usize,
}

fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '-' || c == '_'
}

/// A range may end past Unicode, as those for UCS-4 do.
fn high_end(cursor: &mut Cursor<'_>, radix: u32) -> u32 {
    match cursor.eat_while(|c| c.is_digit(radix)) {
        "" => code(cursor, radix),
        digits => u32::from_str_radix(digits, radix).unwrap_or(u32::MAX),
    }
}

impl<'t> Lexer<'t> {
    pub fn run(text: &'t str) -> Self {
        let rules = Gatherer::new(text, "name = \"x\"");
        let mut lexer = Self { rules, signs: FxHashMap::default(), has_marks: false, margin: 0 };
        while !lexer.rules.cursor.rest().is_empty() {
            lexer.line();
            lexer.rules.cursor.eat("\n");
        }
        lexer.end_rule();
        lexer
    }

    fn line(&mut self) {
        let blanks = self.rules.cursor.skip_blanks();
        let indent =
            blanks.chars().filter(|&c| c != '\x0c').map(|c| if c == '\t' { 8 } else { 1 }).sum();
        if self.head(indent > self.margin && self.rules.current().is_some()) {
            self.margin = indent;
        } else if indent <= self.margin
            && self.rules.after_operand()
            && self.rules.awaited().is_none()
            && self.rules.cursor.peek().is_some_and(|c| !"\n;/|".contains(c))
        {
            self.end_rule();
        }
        loop {
            self.rules.cursor.skip_blanks();
            match self.rules.cursor.peek() {
                None | Some('\n') => return,
                Some(c) => self.token(c),
            }
        }
    }

    fn head(&mut self, is_indented: bool) -> bool {
        let (start, rest) = (self.rules.cursor.at, self.rules.cursor.rest());
        let bare = rest.strip_prefix('<').unwrap_or(rest);
        let after = bare.trim_start_matches(is_name_char);
        let name = &bare[..bare.len() - after.len()];
        let after = after.strip_prefix('>').filter(|_| bare.len() < rest.len()).unwrap_or(after);
        if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return false;
        }
        let mut ahead = Cursor::new(after);
        ahead.skip_space();
        while ahead.line_comment(";") {
            ahead.skip_space();
        }
        let sign = ahead.rest();
        // A rule's later line may end in a name, and the next begin with RFC 2812's lone `=/`.
        let goes_on = is_indented && sign.starts_with("=/") && ahead.since(0).contains('\n');
        if !sign.starts_with('=') || sign.starts_with("=>") || goes_on {
            return false;
        }
        self.end_rule();
        let span = Span::new(start, start + rest.len() - after.len());
        let sign = start + rest.len() - sign.len();
        for comment in ahead.comments {
            self.rules.cursor.at = (span.end + comment.start) as usize;
            self.rules.cursor.line_comment(";");
        }
        self.rules.oddities += usize::from(bare.len() < rest.len());
        self.rules.cursor.at = sign + 1;
        self.has_marks |= self.rules.cursor.eat("/");
        self.signs.insert(span, self.rules.cursor.span_from(sign));
        self.rules.begin(name.to_owned(), span, sign);
        true
    }

    fn end_rule(&mut self) {
        if self.rules.awaited().is_none() {
            let cursor = &self.rules.cursor;
            let last = cursor.highlights.iter().rev().find(|(_, kind)| *kind != Highlight::Comment);
            self.need_operand(last.map(|&(span, _)| span).unwrap_or_default());
        }
        self.rules.end();
    }

    /// ABNF has no empty alternative, so one is a slip.
    fn need_operand(&mut self, span: Span) {
        if self.rules.current().is_some() && !self.rules.after_operand() {
            let error = Diagnostic::error(span, "an alternative is missing here");
            self.rules.cursor.report(error.mend("add one, or write \"\" for the empty string"));
            self.rules.skip();
        }
    }

    fn token(&mut self, c: char) {
        let start = self.rules.cursor.at;
        let token = match c {
            ';' => {
                let is_first = self.is_line_start();
                self.rules.cursor.line_comment(";");
                // A bare `;` ends a rule in EBNF.
                let is_bare = self.rules.cursor.since(start).trim() == ";";
                self.rules.oddities += usize::from(is_bare && !is_first);
                return;
            }
            'a'..='z' | 'A'..='Z' => Token::name(self.rules.cursor.eat_while(is_name_char)),
            '0'..='9' | '*' | '#' => self.count(),
            '%' => self.percent(),
            '<' => return self.prose(),
            // RFC 2812 adds alternatives on a line of their own, without the name.
            '=' if self.rules.after_operand()
                && self.is_line_start()
                && self.rules.cursor.eat("=/") =>
            {
                Token::Bar
            }
            '/' | '|' | '(' | ')' | '[' | ']' => {
                self.rules.cursor.bump();
                if c == '|' {
                    self.rules.oddities += 1;
                    let warning = ("`|` is read as ABNF's `/`", "write `/`");
                    self.rules.warn_with_fix(start, warning, "write /", "/");
                }
                if !matches!(c, '(' | '[') {
                    self.need_operand(self.rules.cursor.span_from(start));
                }
                Token::punctuation(c).unwrap_or(Token::Bar)
            }
            _ if closing_quotes(c).is_some_and(|closers| closers.contains(&'"')) => {
                self.string(false)
            }
            _ => return self.rules.stray("ABNF"),
        };
        self.has_marks |= matches!(c, '/' | '%' | '*' | '"' | '“' | '[' | '0'..='9');
        self.rules.push(start, token);
    }

    fn is_line_start(&self) -> bool {
        let before = self.rules.cursor.since(0).trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with('\n')
    }

    fn count(&mut self) -> Token {
        let cursor = &mut self.rules.cursor;
        let start = cursor.at;
        let min = cursor.eat_digits();
        let is_list = cursor.eat("#");
        let max = if is_list || cursor.eat("*") { cursor.eat_digits() } else { min };
        // `x* y` is another notation's `x` repeated, and must not pass for `y` repeated.
        if cursor.peek().is_some_and(is_space) {
            self.rules.oddities += 1;
            if self.rules.touches_operand(start) {
                let mend = "in ABNF a count comes first, as in *item";
                self.rules.cursor.error(start, "this count comes after its item", mend);
            }
        }
        if !is_list {
            return Token::Before(Count::between(min, max));
        }
        let message = "`#` is read as HTTP's list: items with commas and optional blanks between";
        self.rules.warn_once(start, message, "write the list out to allow empty items");
        Token::List(Count::between(min, max))
    }

    fn string(&mut self, exact_case: bool) -> Token {
        let start = self.rules.cursor.at;
        let text = self.rules.cursor.quoted(false);
        if exact_case || !text.contains(|c: char| c.is_ascii_alphabetic()) {
            return Token::word(text);
        }
        let span = self.rules.cursor.span_from(start);
        let either_case = |c: char| {
            let set = CharSet::single(c.to_ascii_lowercase())
                .union(&CharSet::single(c.to_ascii_uppercase()));
            Expr::new(ExprKind::Chars(set), span)
        };
        Token::Atom(Expr::sequence(text.chars().map(either_case).collect(), span).kind)
    }

    fn percent(&mut self) -> Token {
        let cursor = &mut self.rules.cursor;
        let start = cursor.at;
        cursor.eat("%");
        let kind = cursor.peek().filter(char::is_ascii_alphabetic).map(|c| c.to_ascii_lowercase());
        cursor.at += usize::from(kind.is_some());
        let radix = match kind {
            Some('b') => 2,
            Some('d') => 10,
            Some('x') => 16,
            Some(case @ ('s' | 'i')) if cursor.peek().and_then(closing_quotes).is_some() => {
                cursor.mark(start, Highlight::Terminal);
                return self.string(case == 's');
            }
            _ => {
                let mend = "write %x41, %d65, %b1000001 or %s\"A\"";
                cursor.error(start, "this `%` begins no value", mend);
                return Token::word("");
            }
        };
        let mut codes = vec![code(cursor, radix)];
        let token = if cursor.eat("-") {
            let high = high_end(cursor, radix);
            if high < codes[0] {
                cursor.report(backwards(cursor.span_from(start)));
            }
            Token::chars(CharSet::of([(codes[0], high)]))
        } else {
            while cursor.eat(".") {
                codes.push(code(cursor, radix));
            }
            Token::of_codes(&codes)
        };
        if !cursor.eat_while(|c| c.is_ascii_alphanumeric()).is_empty() {
            let message = format!("this is not a number in base {radix}");
            cursor.error(start, message, "check its digits");
        }
        token
    }

    fn prose(&mut self) {
        let cursor = &mut self.rules.cursor;
        let start = cursor.at;
        cursor.eat("<");
        // RFCs wrap long prose, though their own grammar forbids it.
        let mut is_wrapped = false;
        let words = cursor.eat_while(|c| {
            is_wrapped |= c == '\n';
            c != '>' && !(is_wrapped && c == '<')
        });
        let wraps_into_rule = words.lines().skip(1).any(|line| line.contains('='));
        if wraps_into_rule || !cursor.eat(">") {
            cursor.at = start;
            cursor.eat_line();
            return cursor.error(start, "this prose is never closed", "end it with >");
        }
        self.has_marks = true;
        self.rules.push_prose(start, words);
    }
}
