//! Lines that are no rules. Each is an error, and one fix mends all those of a kind.

use super::lines::{Item, ItemKind, Token};
use super::spelling::{is_bar, is_capital, is_name, is_prime, is_sentence};
use crate::source::{Diagnostic, TextEdit};
use crate::text::{Span, is_space, is_word_char};

/// Each error holds its own copy of the fix, so only this many of a kind get one.
const MAX_WITH_FIX: usize = 50;
/// And fewer, if their copies would hold more edits than this.
const MAX_COPIED_EDITS: usize = 50_000;
/// What people type for an arrow, the longest first, and what a slide's arrow becomes when copied.
const STAND_INS: [&str; 10] = [":=", "::", "<-", "←", "=", ":", ">", "-", "à", "®"];

#[derive(Default)]
pub struct Strays {
    /// Headings, names and prose.
    prose: Kind,
    /// Rules with another sign for the arrow.
    arrowless: Kind,
    others: Vec<Diagnostic>,
}

#[derive(Default)]
struct Kind {
    errors: Vec<Diagnostic>,
    edits: Vec<TextEdit>,
}

impl Kind {
    fn add(&mut self, error: Diagnostic, edits: impl IntoIterator<Item = TextEdit>) {
        self.errors.push(error);
        self.edits.extend(edits);
    }

    fn with_fix(self, title: &str) -> impl Iterator<Item = Diagnostic> {
        let copies = (MAX_COPIED_EDITS / self.edits.len().max(1)).clamp(1, MAX_WITH_FIX);
        self.errors.into_iter().enumerate().map(move |(at, error)| match at < copies {
            true => error.fix(title, self.edits.clone()),
            false => error,
        })
    }
}

fn comment_from(span: Span) -> TextEdit {
    TextEdit::insert(span.start, "# ")
}

impl Strays {
    pub fn is_empty(&self) -> bool {
        self.prose.errors.is_empty() && self.arrowless.errors.is_empty() && self.others.is_empty()
    }

    pub fn into_errors(self) -> Vec<Diagnostic> {
        let prose = self.prose.with_fix("make what is no rule a comment");
        prose.chain(self.arrowless.with_fix("write ->")).chain(self.others).collect()
    }

    /// A line that the parser gave up on at `fault`. `above` is the last token of the line before.
    pub fn add_line(
        &mut self,
        text: &str,
        line: &[(Span, Token)],
        (fault, token): (Span, Token),
        above: Option<(Span, Token)>,
        has_rules: bool,
    ) {
        let span = line.first().zip(line.last()).map_or(fault, |(first, last)| first.0.to(last.0));
        let has = |wanted| line.iter().any(|&(_, token)| token == wanted);
        let error =
            Diagnostic::error(span, "this line is not a rule: it has no arrow after a left side");
        let written = &text[span.range()];
        if has(Token::Bad) {
            // The lexer has reported it.
            self.prose
                .edits
                .extend((!has(Token::Arrow) && !has(Token::Bar)).then(|| comment_from(span)));
        } else if token == Token::Arrow {
            let error = Diagnostic::error(fault, "this arrow has no left side");
            let error =
                error.mend("put a nonterminal before it, or continue the rule above with |");
            self.prose.add(error, [comment_from(span)]);
        } else if has(Token::Directive) {
            let error = Diagnostic::error(fault, "a directive takes only names");
            self.others.push(error.mend("separate them with spaces"));
        } else if let Some((at, sign)) = stand_in(written, has_rules) {
            let start = span.start as usize + at;
            let edit = TextEdit::replace(Span::new(start, start + sign.len()), "->");
            self.arrowless.add(error.mend(format!("write -> in place of {sign}")), [edit]);
        } else if let Some((end, Token::Bar | Token::Arrow)) = above
            && !is_sentence(written)
            && !written.ends_with(':')
        {
            let error = error
                .mend("indent it to continue the rule above, or begin it with # for a comment");
            let gap = Span { start: end.end, end: span.start };
            self.others.push(match text[gap.range()].trim().is_empty() {
                true => error.fix("join it to the rule above", [TextEdit::replace(gap, " ")]),
                false => error.fix("make it a comment", [comment_from(span)]),
            });
        } else {
            let mend = "write it as A -> b c; or begin it with | to continue a rule, or with # for a comment";
            match has_rules {
                true => self.prose.add(error.mend(mend), [comment_from(span)]),
                false => self.others.push(error.mend(mend)),
            }
        }
    }

    /// A `%` that begins no directive, as in a comment of LaTeX's.
    pub fn add_remark(&mut self, error: Diagnostic) {
        let edit = comment_from(error.span);
        self.prose.add(error, [edit]);
    }

    /// A rule with several items before its arrow. `line` is all of it.
    pub fn add_long_head(&mut self, text: &str, head: &[Item], line: Span) {
        let [.., before, last] = *head else { return };
        let span = head[0].span.to(last.span);
        let word = |item: &Item| &text[item.span.range()];
        let is_symbol = |item: &Item| item.kind != ItemKind::Bare || looks_like_symbols(word(item));
        let is_prose = is_sentence(&text[last.span.start as usize..line.end as usize]);
        if head.iter().all(is_symbol) {
            let message =
                "the left side has more than one symbol, so this rule is not context-free";
            let mend = "keep one nonterminal there; a name with spaces goes in <angle brackets>";
            self.others.push(Diagnostic::error(span, message).mend(mend));
        } else if !is_prose && (word(&before).ends_with([':', '.', ')']) || is_symbol(&last)) {
            let error =
                Diagnostic::error(span, "there are words before the left side of this rule");
            let error = error.mend("put them on a line of their own, after a #");
            let gap = Span { start: before.span.end, end: last.span.start };
            self.prose.add(error, [comment_from(span), TextEdit::replace(gap, "\n")]);
        } else if head.len() <= 3 && head.iter().all(|item| is_name(word(item))) && !is_prose {
            let error = Diagnostic::error(span, "the left side has several words");
            let mend = "a name with spaces goes in <angle brackets>, wherever it is used";
            self.others.push(error.mend(mend));
        } else {
            let error = Diagnostic::error(line, "this line has an arrow, but it is not a rule");
            let error =
                error.mend("keep one name before the arrow, or begin it with # for a comment");
            self.prose.add(error, [comment_from(span)]);
        }
    }
}

/// `a`, `S'`, `NP` and `aB`, but not `Let`, `2.` or `Q1:`.
fn looks_like_symbols(word: &str) -> bool {
    let is_short = word.chars().nth(3).is_none() && word.chars().all(char::is_alphanumeric);
    word.chars().nth(1).is_none()
        || is_capital(word)
        || (is_short && word.chars().skip(1).any(char::is_uppercase))
}

/// The sign after the first name of `line`, with its offset, if that was meant as an arrow.
fn stand_in(line: &str, has_rules: bool) -> Option<(usize, &'static str)> {
    let name_length = match line.starts_with('<') {
        true => line.find('>')? + 1,
        false => line.find(|c| !is_word_char(c) && !is_prime(c)).filter(|&at| at > 0)?,
    };
    let (name, rest) = line.split_at(name_length);
    let after = rest.trim_start_matches(is_space);
    let sign = STAND_INS.into_iter().find(|sign| after.starts_with(sign))?;
    // Beside real rules, `L = {…}` is about the grammar, and `Name: …` is a heading anywhere.
    let is_nonterminal =
        name.starts_with('<') || (is_capital(name) && !name.starts_with(['L', 'G', 'Q']));
    let is_spaced = after.len() < rest.len() && sign != "-";
    let is_rule = is_nonterminal
        || (!has_rules && is_spaced)
        || (line.contains(is_bar) && !line.contains('{'));
    (is_rule && after.len() > sign.len() && !is_sentence(after))
        .then_some((line.len() - after.len(), sign))
}

#[cfg(test)]
mod tests {
    use crate::formats::plain::READER;
    use crate::formats::testing::Opened;

    #[test]
    fn a_long_fix_is_not_copied_to_fifty_errors() {
        let with_fix = |lines| {
            let opened = Opened::text(&READER, &("No rule\n".repeat(lines) + "S -> a"));
            opened.reading.diagnostics.iter().filter(|it| it.fix.is_some()).count()
        };
        assert_eq!([with_fix(100), with_fix(10_000)], [50, 5]);
    }
}
