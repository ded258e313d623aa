//! EBNF's tokens: the W3C's with REx's additions, ISO 14977's, Wirth's and Go's.

mod atoms;
mod classes;
mod comments;
mod operators;

use super::style::{Style, without_gaps};
use crate::formats::Highlight;
use crate::formats::ebnf_family::declared::declared;
use crate::formats::ebnf_family::literals::tidied;
use crate::formats::ebnf_family::remarks::RemarkSigns;
use crate::formats::ebnf_family::rules::Gatherer;
use crate::formats::ebnf_family::tokens::Token;
use crate::grammar::Alphabet;
use crate::source::{Diagnostic, TextEdit};
use crate::text::{Span, is_blank, is_space, is_word_char};

/// The name of the rule that `@pass` defines.
const PASS: &str = "@pass";
/// ISO's names may have spaces. More words than this are prose.
const MAX_NAME_WORDS: usize = 12;
/// Comments between a name and its sign.
const MAX_HEAD_COMMENTS: usize = 5;
/// Hyphens and dots in one name.
const MAX_NAME_PARTS: usize = 50;

pub struct Lexer<'t> {
    pub rules: Gatherer<'t>,
    /// What the first pass met, and what this one has.
    pub style: Style,
    pub seen: Style,
    remarks: RemarkSigns,
    /// Where `@terminals` or `<?TOKENS?>` stands.
    pub tokens_from: Option<u32>,
    /// The rules for what may stand between tokens.
    pub skipped: Vec<String>,
    /// Whether the text is for REx, which skips nothing unless a rule says so.
    pub is_rex: bool,
    /// How far in the current line and the current rule's first line begin.
    indent: Option<usize>,
    margin: usize,
}

/// The start of a rule, by offsets from where it begins.
struct Head {
    name: std::ops::Range<usize>,
    sign: std::ops::Range<usize>,
}

fn is_name_start(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

/// Text that is copied from a PDF often has each accent as a character of its own.
fn is_name_part(c: char) -> bool {
    is_word_char(c) || matches!(c, '\u{300}'..='\u{36f}')
}

/// The length of the name that `text` begins with. One of `joiners` counts only inside a name.
fn name_length(text: &str, joiners: &[char]) -> usize {
    let mut rest = text.trim_start_matches(is_name_part);
    for _ in 0..MAX_NAME_PARTS {
        match rest.strip_prefix(joiners).filter(|more| more.starts_with(is_word_char)) {
            Some(more) => rest = more.trim_start_matches(is_name_part),
            None => break,
        }
    }
    text.len() - rest.len()
}

/// The length of up to `MAX_NAME_WORDS` names with blanks between.
fn words_length(text: &str) -> usize {
    let mut length = name_length(text, &['-']);
    for _ in 1..MAX_NAME_WORDS {
        let next = text[length..].trim_start_matches(is_blank);
        if !next.starts_with(is_word_char) {
            break;
        }
        length = text.len() - next.len() + name_length(next, &['-']);
    }
    length
}

/// The length of a name such as `<if statement>`.
fn angled_length(text: &str) -> Option<usize> {
    let name = text.strip_prefix('<').filter(|name| name.starts_with(is_word_char))?;
    let end = name.find(['>', '<', '\n'])?;
    name[end..].starts_with('>').then_some(end + 2)
}

/// `text` from the first thing after the few short comments that it may begin with.
fn past_comments(text: &str) -> &str {
    let past_one = |text: &str| {
        let near = &text[..text.floor_char_boundary(500)];
        let mut kinds = [("//", "\n"), ("/*", "*/"), ("(*", "*)")].into_iter();
        let (_, close) = kinds.find(|(open, _)| near.starts_with(open))?;
        Some(near.find(close)? + close.len())
    };
    let mut rest = text;
    for _ in 0..MAX_HEAD_COMMENTS {
        let Some(length) = past_one(rest) else { break };
        rest = rest[length..].trim_start_matches(is_space);
    }
    rest
}

impl<'t> Lexer<'t> {
    /// Lexes `text` in the style that it turns out to have.
    pub fn run(text: &'t str) -> Self {
        let surveyed = |escapes_quotes| {
            let survey = Self::pass(text, Style { escapes_quotes, ..Style::default() }, true);
            let joins_words =
                declared(&survey.rules.cursor).is_some_and(|it| it.alphabet == Alphabet::Words);
            let style = Style { joins_words, escapes_quotes, ..survey.seen };
            Self::pass(text, style.with_names(survey.rules.names), false)
        };
        let literal = surveyed(false);
        let errors = literal.rules.cursor.error_count();
        let escaped = (errors > 0 && text.contains('\\')).then(|| surveyed(true));
        escaped.filter(|escaped| escaped.rules.cursor.error_count() < errors).unwrap_or(literal)
    }

    /// If so, the style is not known yet, and there is only what has been seen so far to go by.
    fn is_first_pass(&self) -> bool {
        self.style.rules == 0
    }

    fn pass(text: &'t str, style: Style, is_survey: bool) -> Self {
        let example = if style.is_w3c() { "name ::= \"x\"" } else { "name = \"x\" ;" };
        let mut lexer = Self {
            rules: Gatherer::new(text, example).surveying(is_survey),
            style,
            seen: Style::default(),
            remarks: RemarkSigns::of(text),
            tokens_from: None,
            skipped: Vec::new(),
            is_rex: false,
            indent: Some(0),
            margin: 0,
        };
        loop {
            let at_start = lexer.rules.cursor.at == 0;
            let space = lexer.rules.cursor.skip_space();
            let indent =
                space.rsplit_once('\n').map(|(_, indent)| indent).or(at_start.then_some(space));
            lexer.indent = indent.map(|indent| indent.chars().count()).or(lexer.indent);
            let Some(c) = lexer.rules.cursor.peek() else { break };
            if !lexer.comment() {
                if !lexer.directive() && !lexer.head() {
                    lexer.token(c);
                }
                lexer.indent = None;
            }
        }
        lexer.rules.end();
        lexer
    }

    fn directive(&mut self) -> bool {
        let start = self.rules.cursor.at;
        let mut sections = ["@terminals", "<?TOKENS?>"].into_iter();
        if let Some(section) = sections.find(|section| self.rules.cursor.eat(section)) {
            self.rules.end();
            self.rules.cursor.mark(start, Highlight::Directive);
            self.tokens_from = Some(start as u32);
            self.is_rex = section.starts_with('<');
            self.seen.marks += 1;
        } else if self.rules.cursor.eat(PASS) {
            let span = self.rules.cursor.span_from(start);
            self.rules.begin(PASS.to_owned(), span, span.end as usize);
            self.skipped.push(PASS.to_owned());
        } else if self.is_rex
            && ["<<", ">>", "\\\\", "=="].iter().any(|sign| self.rules.cursor.eat(sign))
        {
            self.rules.retract();
            self.rules.end();
            self.rules.skip();
            self.rules.cursor.mark(start, Highlight::Directive);
            self.warn_of_rex(start);
        } else {
            return false;
        }
        true
    }

    fn warn_of_rex(&mut self, start: usize) {
        let message = "REx's finer control of tokens and spaces is left out";
        self.rules.warn_of_gap(start, message, "the tester may accept more than REx's parser");
    }

    /// The head that `text` begins with. Only the W3C's `::=` is clear in the middle of a line.
    fn head_of(&self, text: &str, is_fresh: bool) -> Option<Head> {
        let numbered = text.strip_prefix('[').and_then(|number| {
            let label = number.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '*');
            label
                .strip_prefix(']')
                .filter(|_| is_fresh && number.starts_with(|c: char| c.is_ascii_digit()))
        });
        let named = numbered.map_or(text, |named| named.trim_start_matches(is_blank));
        let start = text.len() - named.len();
        let lengths = match angled_length(named) {
            Some(length) => [Some(length), None],
            None if named.starts_with(is_name_start) => {
                [Some(name_length(named, &['-', '.'])), is_fresh.then(|| words_length(named))]
            }
            None => return None,
        };
        lengths.into_iter().flatten().enumerate().find_map(|(attempt, length)| {
            let after = &named[length..];
            let mut sign = after.strip_prefix('?').unwrap_or(after).trim_start_matches(is_space);
            if is_fresh {
                sign = past_comments(sign);
            }
            let signs: &[&str] = match (attempt, is_fresh) {
                (0, true) => &["::=", ":=", "=", ":"],
                (0, false) => &["::="],
                _ => &["="],
            };
            let found = signs.iter().find(|found| sign.starts_with(**found))?;
            let at = text.len() - sign.len();
            let is_other_sign = found.len() == 1 && sign[1..].starts_with(['>', '=', ':']);
            (!is_other_sign)
                .then_some(Head { name: start..start + length, sign: at..at + found.len() })
        })
    }

    fn head(&mut self) -> bool {
        let (start, rest) = (self.rules.cursor.at, self.rules.cursor.rest());
        let is_fresh =
            self.indent.is_some() || (self.rules.current().is_none() && !self.rules.is_skipping());
        let Some(head) = self.head_of(rest, is_fresh) else {
            self.check_margin();
            return false;
        };
        let span = Span::new(start + head.name.start, start + head.name.end);
        self.check_terminator(span);
        self.rules.cursor.at = span.start as usize;
        self.rules.cursor.mark(start, Highlight::Comment);
        self.rules.cursor.at = start + head.sign.end;
        let name = &rest[head.name.clone()];
        let bare = name.trim_matches(['<', '>']);
        let spelling = self.style.spellings.get(&without_gaps(bare)).cloned();
        self.rules.begin(spelling.unwrap_or_else(|| tidied(bare)), span, start + head.sign.start);
        self.seen.rules += 1;
        self.seen.wrapped += usize::from(rest[..head.sign.start].contains('\n'));
        let sign = &rest[head.sign];
        self.seen.begins_with_colon |= self.seen.rules == 1 && sign == ":";
        self.seen.equals += usize::from(sign != "::=");
        self.rules.oddities += usize::from(self.style.is_w3c() && sign != "::=");
        self.seen.marks += usize::from(head.name.start > 0);
        self.seen.has_angled_names |= name.starts_with('<');
        self.margin = self.indent.unwrap_or(0);
        true
    }

    /// Warns if the rule before the name at `next` lacks the sign that ends the others.
    fn check_terminator(&mut self, next: Span) {
        let Some(open) = self.rules.current().filter(|&it| it != PASS) else { return };
        if self.style.is_terminated() {
            let message = format!("the rule for {open} is taken to end before this one");
            let stop = if self.style.stops > self.style.semicolons { '.' } else { ';' };
            let end = self.rules.end_of_last().unwrap_or(self.rules.cursor.at);
            let warning = Diagnostic::warning(next, message).mend(format!("end it with `{stop}`"));
            let edit = TextEdit::insert(end as u32, stop);
            self.rules.cursor.report(warning.fix(format!("add {stop}"), [edit]));
        }
    }

    /// Where nothing ends a rule, a head that has lost its sign would join the rule before it.
    fn check_margin(&mut self) {
        let (start, rest) = (self.rules.cursor.at, self.rules.cursor.rest());
        if self.indent.is_some_and(|indent| indent <= self.margin)
            && rest.starts_with(is_name_start)
            && self.rules.after_operand()
            && self.rules.awaited().is_none()
            && !self.is_rex
            && let Some(open) = self.rules.current()
        {
            let span = Span::new(start, start + name_length(rest, &['-']));
            let message = format!("this line is read as more of the rule for {open}");
            let warning = Diagnostic::warning(span, message)
                .mend("indent it, or if it is a new rule give it its sign")
                .fix("indent it", [TextEdit::insert(span.start, "    ")]);
            self.rules.cursor.report(warning);
        }
    }

    fn token(&mut self, c: char) {
        let start = self.rules.cursor.at;
        self.seen.wrapped += usize::from(c != '|' && self.indent > Some(self.margin));
        if self.atom(c) {
            return;
        }
        if self.is_after_empty_sequence(c) {
            self.rules.push(start, Token::word(""));
        }
        if let Some(token) = self.operator(c) {
            self.rules.push(start, token);
        } else if matches!(c, ';' | '.') {
            self.terminator(c);
        } else if c == '^' && self.rules.touches_operand(start) {
            // REx's lexical context, as in `QName^Token`.
            self.rules.cursor.bump();
            self.rules.cursor.eat_while(is_word_char);
            self.warn_of_rex(start);
        } else {
            self.rules.stray("EBNF");
        }
    }

    /// In ISO's notation, nothing at all may stand wherever an item may.
    fn is_after_empty_sequence(&self, next: char) -> bool {
        let ends_item = ",|!/;.)]}".contains(next) && !self.rules.cursor.rest().starts_with("..");
        let awaits_item = match self.rules.last() {
            Some(Token::Minus | Token::Comma | Token::Before(_)) => true,
            _ => next == ',' && self.rules.current().is_some() && !self.rules.after_operand(),
        };
        ends_item && self.style.has_empty_items() && awaits_item
    }

    fn terminator(&mut self, c: char) {
        let start = self.rules.cursor.at;
        self.rules.cursor.bump();
        match c {
            '.' => self.seen.stops += 1,
            _ => self.seen.semicolons += 1,
        }
        self.rules.end_with_mark(start);
        self.rules.resume();
    }
}
