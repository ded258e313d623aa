//! The parts of parsing tables, as short text.

use std::borrow::Cow;

use super::page::{Page, PageStatus, Tone};
use crate::analysis::parsers::{Action, Item, Label, Parsers};
use crate::analysis::{Column, Columns, undefined_in_words};
use crate::grammar::{Grammar, Id, NonterminalId, RuleId, Symbol, Terminal};
use crate::sentence::Rejection;
use crate::text::{counted, grouped, is_unprintable, quoted, shortened};
use crate::tools::bison::KINDS;

/// The end of the input.
const END: &str = "$";
/// Symbols shown on each side of a dot, or at the start of a rule.
const SHOWN_SYMBOLS: usize = 30;

/// The nonterminals that the rules mention, in the order to list them.
pub fn listed_nonterminals(grammar: &Grammar) -> Vec<NonterminalId> {
    let (mentioned, mut order) = (grammar.mentioned(), grammar.listing_order());
    order.retain(|&id| mentioned.contains(id));
    order
}

/// How each column is shown, by its index.
pub fn column_names(grammar: &Grammar, columns: &Columns) -> Vec<String> {
    let name = |column| match columns.content(column) {
        None => END.to_owned(),
        Some(Terminal::Chars(set)) => shortened(&set.to_string(), 40).into_owned(),
        Some(Terminal::Word(word)) => match grammar.find_word(word) {
            Some(id) if !matches!(&**word, END | "•") => grammar.show(id).into_owned(),
            _ => quoted(word),
        },
    };
    (0..columns.count()).map(|at| name(Column::new(at))).collect()
}

pub struct Wording {
    pub grammar: Grammar,
    columns: Vec<String>,
    /// The left side of the rule that an LR parser adds.
    top: String,
}

impl Wording {
    pub fn of(parsers: &Parsers) -> Self {
        let grammar = parsers.grammar.clone();
        let mut top = format!("{}'", grammar.show(grammar.start()));
        while grammar.find_nonterminal(&top).is_some() {
            top.push('\'');
        }
        Self { columns: column_names(&grammar, parsers.columns()), top, grammar }
    }

    pub fn column(&self, column: Column) -> &str {
        &self.columns[column.index()]
    }

    pub fn label(&self, label: Label) -> Cow<'_, str> {
        match label {
            Label::Nonterminal(id) => self.grammar.show(id),
            Label::Column(column) => self.column(column).into(),
        }
    }

    /// The right side of `rule`.
    pub fn body(&self, rule: RuleId) -> String {
        self.leading(self.grammar.rule(rule).rhs)
    }

    fn leading(&self, symbols: &[Symbol]) -> String {
        let shown = self.grammar.show_symbols(&symbols[..symbols.len().min(SHOWN_SYMBOLS)]);
        if symbols.len() > SHOWN_SYMBOLS { shown + " …" } else { shown }
    }

    pub fn rule(&self, rule: RuleId) -> String {
        format!("{} -> {}", self.grammar.show(self.grammar.rule(rule).lhs), self.body(rule))
    }

    pub fn item(&self, Item { rule, dot }: Item) -> String {
        let start = [self.grammar.start().into()];
        let (lhs, rhs) = match rule.map(|rule| self.grammar.rule(rule)) {
            Some(rule) => (self.grammar.show(rule.lhs), rule.rhs),
            None => (self.top.as_str().into(), &start[..]),
        };
        let (before, after) = rhs.split_at(dot as usize);
        let hidden = before.len().saturating_sub(SHOWN_SYMBOLS);
        let side = |symbols: &[Symbol]| match symbols {
            [] => String::new(),
            _ => format!(" {}", self.leading(symbols)),
        };
        let dots = if hidden > 0 { " …" } else { "" };
        format!("{lhs} ->{dots}{} •{}", side(&before[hidden..]), side(after))
    }

    /// In full: "reduce E -> E + T".
    pub fn action(&self, action: Action) -> String {
        match action {
            Action::Shift(state) => format!("shift {}", state.index()),
            Action::Goto(state) => format!("go to {}", state.index()),
            Action::Accept => "accept".to_owned(),
            Action::Reduce(rule) => format!("reduce {}", self.rule(rule)),
            Action::Expand(rule) => self.rule(rule),
        }
    }

    /// Says which rules of `whole` the tables leave out, if any.
    pub fn note_trimming(&self, page: &mut Page, whole: &Grammar) {
        let note = match whole.rule_count() - self.grammar.rule_count() {
            _ if self.grammar.rule_count() == 0 => {
                "The language is empty, so a parser has no rule to use.".to_owned()
            }
            0 => return,
            dead => format!("Left out, as in no sentence's tree: {}.", counted(dead, "rule")),
        };
        page.prose(Tone::Faint, &note);
        if let Some(undefined) = undefined_in_words(whole) {
            let warning = format!("{undefined}, so each rule that needs one is left out.");
            page.prose(Tone::Bad, &warning);
        }
    }
}

/// "2 shift/reduce and 1 reduce/reduce conflicts", of counts that are not both 0.
pub fn conflicts_by_kind(counts: [usize; 2]) -> String {
    let kinds = counts.into_iter().zip(KINDS).filter(|&(count, _)| count > 0);
    let kinds: Vec<_> = kinds.map(|(count, kind)| format!("{} {kind}", grouped(count))).collect();
    let plural = if counts[0] + counts[1] == 1 { "" } else { "s" };
    format!("{} conflict{plural}", kinds.join(" and "))
}

/// A piece of a sentence, quoted if it has spaces or unprintables.
pub fn shown_text(text: &str) -> String {
    let text = shortened(text, 40);
    let is_awkward = text.contains(|c: char| c.is_whitespace() || is_unprintable(c));
    if is_awkward { quoted(&text) } else { text.into_owned() }
}

pub fn write_rejection(page: &mut Page, grammar: &Grammar, rejection: &Rejection) {
    page.prose(Tone::Bad, &format!("✗ rejected: {}", rejection.describe(grammar)));
    page.status = PageStatus::Finding;
}
