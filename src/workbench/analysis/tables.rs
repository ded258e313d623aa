//! The page of one parsing table: a grid where that fits, and otherwise a list by row.

use indexmap::IndexMap;

use super::classes::{GROUPS_WITH_TABLE, write_conflicts, write_verdict};
use super::page::{GridRow, Page, Tone, capped, padded};
use super::wording::{Wording, listed_nonterminals};
use crate::analysis::parsers::{Action, Class, Label, Parsers, RowSubject, Table};
use crate::analysis::undefined_in_words;
use crate::grammar::{Grammar, Id, ids};
use crate::limits::{Budget, Halt};
use crate::text::grouped;

/// Items, lookaheads or moves shown of one row.
const SHOWN: usize = 40;
/// A grammar with more rules gets a list, which needs no numbers for them.
const MAX_NUMBERED_RULES: usize = 100;

pub fn write(
    page: &mut Page,
    grammar: &Grammar,
    class: Class,
    budget: &Budget,
) -> Result<(), Halt> {
    let mut parsers = Parsers::of(grammar, budget)?;
    let finding = parsers.finding(class, GROUPS_WITH_TABLE)?;
    let view =
        TablePage { wording: Wording::of(&parsers), parsers: &parsers, table: &finding.table };
    write_verdict(page, &finding, undefined_in_words(grammar).as_deref());
    view.wording.note_trimming(page, grammar);
    if let Some(limit) = &view.table.cut_short {
        page.prose(Tone::Bad, &format!("Rows and actions are missing from this table: {limit}."));
    }
    page.gap();
    let rows = 0..view.table.row_count();
    let is_grid = view.write_grid(page);
    write_conflicts(page, &parsers, &view.wording, &finding);
    if !is_grid {
        page.heading("Table");
        page.entries("row", rows, |page, row| {
            view.write_items(page, row, class == Class::Lr1);
            view.write_actions(page, row);
            budget.check()
        })?;
    } else if class != Class::Ll1 {
        page.heading("States, by the items that they are entered with");
        page.entries("state", rows, |page, row| {
            view.write_items(page, row, true);
            budget.check()
        })?;
    }
    Ok(())
}

struct TablePage<'a> {
    parsers: &'a Parsers<'a>,
    table: &'a Table,
    wording: Wording,
}

impl TablePage<'_> {
    /// Returns whether a grid fits. An LL(1) grid has right sides in its cells if it can.
    fn write_grid(&self, page: &mut Page) -> bool {
        let grammar = &self.wording.grammar;
        let is_ll = self.table.class == Class::Ll1;
        if grammar.rule_count() > MAX_NUMBERED_RULES {
            return false;
        }
        let body = |action| match action {
            Action::Expand(rule) => self.wording.body(rule),
            other => code(other),
        };
        if is_ll && page.grid(self.grid_rows(body, " | ")) {
            return true;
        }
        if !page.grid(self.grid_rows(code, "/")) {
            return false;
        }
        if !is_ll {
            let key = "s3: shift and go to state 3.  r2: reduce by rule 2.  acc: accept.";
            page.line(Tone::Faint, key);
        }
        page.heading("Rules");
        for rule in grammar.rules() {
            let (number, text) = (rule.id.index() + 1, self.wording.rule(rule.id));
            page.line(Tone::Plain, format!("{number:>3}  {text}"));
        }
        true
    }

    fn grid_rows(
        &self,
        show: impl Fn(Action) -> String,
        separator: &str,
    ) -> impl Iterator<Item = GridRow> {
        let mut labels: Vec<_> = ids(self.parsers.columns().count()).map(Label::Column).collect();
        let is_ll = self.table.class == Class::Ll1;
        if !is_ll {
            let nonterminals = listed_nonterminals(&self.wording.grammar);
            labels.extend(nonterminals.into_iter().map(Label::Nonterminal));
        }
        let titles = labels.iter().map(|&label| self.wording.label(label).into_owned());
        let corner = if is_ll { "" } else { "state" }.to_owned();
        let header = (Tone::Heading, [corner].into_iter().chain(titles).collect());
        [header].into_iter().chain((0..self.table.row_count()).map(move |row| {
            let cells = self.parsers.cells(self.table, row);
            let cell = |label: &Label| match cells.iter().find(|it| it.0 == *label) {
                Some((_, actions)) => {
                    actions.iter().map(|&it| show(it)).collect::<Vec<_>>().join(separator)
                }
                None => "·".to_owned(),
            };
            let title = match *self.table.subject(row) {
                RowSubject::Nonterminal(id) => self.wording.grammar.show(id).into_owned(),
                RowSubject::State { .. } => row.to_string(),
            };
            let conflicting = cells.iter().any(|(_, actions)| actions.len() > 1);
            let (tone, mark) = if conflicting { (Tone::Bad, " ✗") } else { (Tone::Plain, "") };
            (tone, [title + mark].into_iter().chain(labels.iter().map(cell)).collect())
        }))
    }

    fn write_items(&self, page: &mut Page, row: usize, with_lookaheads: bool) {
        if let RowSubject::Nonterminal(id) = *self.table.subject(row) {
            return page.line(Tone::Heading, self.wording.grammar.show(id));
        }
        let kernel = self.parsers.kernel(self.table, row);
        for (at, &(item, lookaheads)) in kernel.iter().take(SHOWN).enumerate() {
            let title = padded(&if at == 0 { format!("state {row}") } else { String::new() }, 10);
            let text = format!("{title} {}", self.wording.item(item));
            match lookaheads.filter(|_| with_lookaheads) {
                Some(columns) => {
                    let columns =
                        capped(columns.iter().map(|&it| self.wording.column(it)), SHOWN / 4);
                    page.list(Tone::Plain, &(text + "  on "), columns);
                }
                None => page.line(Tone::Plain, text),
            }
        }
        if kernel.len() > SHOWN {
            page.line(Tone::Faint, format!("{:10} … {} more", "", grouped(kernel.len() - SHOWN)));
        }
    }

    /// The shifts together, the gotos together, and each other list of actions with its columns.
    fn write_actions(&self, page: &mut Page, row: usize) {
        let (mut shifts, mut gotos) = (Vec::new(), Vec::new());
        let mut others = IndexMap::<_, Vec<_>>::new();
        for (label, actions) in self.parsers.cells(self.table, row) {
            page.cells_read += actions.len();
            let name = self.wording.label(label);
            match actions[..] {
                [Action::Shift(to)] => shifts.push(format!("{name}→{}", to.index())),
                [Action::Goto(to)] => gotos.push(format!("{name}→{}", to.index())),
                _ => others.entry(actions).or_default().push(name),
            }
        }
        for (label, moves) in [("  shift    ", shifts), ("  go to    ", gotos)] {
            if !moves.is_empty() {
                page.list(Tone::Faint, label, capped(moves.into_iter(), SHOWN));
            }
        }
        for (actions, columns) in others.iter().take(SHOWN) {
            let (tone, mark) =
                if actions.len() > 1 { (Tone::Bad, "✗ ") } else { (Tone::Plain, "") };
            let actions =
                capped(actions.iter().map(|&it| self.wording.action(it)), 4).join("  or  ");
            let columns = capped(columns.iter().map(|it| &**it), SHOWN);
            page.list(tone, &format!("  {mark}{actions}  on "), columns);
        }
        if others.len() > SHOWN {
            page.line(Tone::Faint, format!("  … {} more", grouped(others.len() - SHOWN)));
        }
    }
}

/// As textbooks write it, with rules numbered from 1.
fn code(action: Action) -> String {
    match action {
        Action::Shift(state) => format!("s{}", state.index()),
        Action::Goto(state) => state.index().to_string(),
        Action::Accept => "acc".to_owned(),
        Action::Reduce(rule) => format!("r{}", rule.index() + 1),
        Action::Expand(rule) => (rule.index() + 1).to_string(),
    }
}
