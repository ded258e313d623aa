//! The page of LL and LR verdicts, with the conflicts behind them.

use super::page::{Page, Tone, capped, padded};
use super::wording::{Wording, conflicts_by_kind};
use crate::analysis::parsers::{
    Action, Class, ClassVerdict, Conflict, ConflictExample, Conflicts, Membership, Parsers,
    RowSubject, Table,
};
use crate::analysis::undefined_in_words;
use crate::grammar::Grammar;
use crate::limits::{Budget, Halt};
use crate::text::counted;

/// Groups of conflicts told for each class here, and on the page of its table.
const GROUPS_IN_SUMMARY: usize = 5;
pub const GROUPS_WITH_TABLE: usize = 100;
/// Lookaheads, actions or shifting items shown of one group.
const SHOWN: usize = 8;
/// Symbols shown of an example: the last ones.
const SHOWN_OF_EXAMPLE: usize = 60;

pub fn write(page: &mut Page, grammar: &Grammar, budget: &Budget) -> Result<(), Halt> {
    let mut parsers = Parsers::of(grammar, budget)?;
    let (findings, wording) = (parsers.findings(GROUPS_IN_SUMMARY)?, Wording::of(&parsers));
    let undefined = undefined_in_words(grammar);
    findings.iter().for_each(|finding| write_verdict(page, finding, undefined.as_deref()));
    wording.note_trimming(page, grammar);
    for finding in &findings {
        write_conflicts(page, &parsers, &wording, finding);
    }
    Ok(())
}

/// A yes may hold only because the rules that use an `undefined` name are left out.
pub fn write_verdict(page: &mut Page, finding: &ClassVerdict, undefined: Option<&str>) {
    let ClassVerdict { membership, inferred, table, conflicts, .. } = finding;
    let (tone, verdict) = match membership {
        Membership::Yes => (Tone::Good, "✓ yes"),
        Membership::No => (Tone::Bad, "✗ no"),
        Membership::Undecided => (Tone::Plain, "? not decided"),
    };
    let detail = match inferred {
        Some(reason) => format!("since {reason}"),
        None => conflict_counts(table, conflicts),
    };
    let (tone, detail) = match undefined.filter(|_| *membership == Membership::Yes) {
        Some(undefined) => (Tone::Plain, format!("but {undefined}; {detail}")),
        None => (tone, detail),
    };
    let label = format!("{}{}  ", padded(table.class.title(), 9), padded(verdict, 5));
    page.list(tone, &label, detail.split(' '));
}

fn conflict_counts(table: &Table, conflicts: &Conflicts) -> String {
    let Conflicts { cells, shift_reduce, reduce_reduce, .. } = *conflicts;
    let (is_ll, states) = (table.class == Class::Ll1, counted(table.row_count(), "state"));
    let found = if cells == 0 {
        "no conflict".to_owned()
    } else if is_ll {
        counted(cells, "conflict")
    } else {
        conflicts_by_kind([shift_reduce, reduce_reduce])
    };
    match &table.cut_short {
        None if is_ll => found,
        None => format!("{found} in {states}"),
        Some(limit) if cells == 0 => format!("{found} in the first {states}; then {limit}"),
        Some(_) if is_ll => format!("at least {found}"),
        Some(_) => format!("at least {found} in the first {states}"),
    }
}

pub fn write_conflicts(
    page: &mut Page,
    parsers: &Parsers,
    wording: &Wording,
    finding: &ClassVerdict,
) {
    let ClassVerdict { table, conflicts, examples, .. } = finding;
    if conflicts.groups.is_empty() {
        return;
    }
    page.heading(format!("{} conflicts", table.class.title()));
    for (group, example) in conflicts.groups.iter().zip(examples) {
        write_group(page, parsers, wording, table, group);
        write_example(page, wording, table, &group[0], example.as_ref());
    }
    let untold = conflicts.cells - conflicts.groups.iter().map(Vec::len).sum::<usize>();
    if untold > 0 {
        page.line(Tone::Faint, format!("… and {} with a conflict", counted(untold, "more cell")));
    }
}

fn write_group(
    page: &mut Page,
    parsers: &Parsers,
    wording: &Wording,
    table: &Table,
    group: &[Conflict],
) {
    let conflict = &group[0];
    let place = match *table.subject(conflict.row) {
        RowSubject::Nonterminal(id) => wording.grammar.show(id).into_owned(),
        RowSubject::State { .. } => format!("state {}", conflict.row),
    };
    let columns = capped(group.iter().map(|it| wording.column(it.column)), SHOWN);
    page.list(Tone::Bad, &format!("{place}, on "), columns);
    let mut lines = Vec::new();
    for &action in &conflict.actions {
        match action {
            Action::Shift(target) => {
                let items = parsers.shifting(table, conflict.row, target);
                lines.extend(
                    items.into_iter().take(SHOWN / 2).map(|it| ("shift", wording.item(it))),
                );
            }
            Action::Reduce(rule) => lines.push(("reduce", wording.rule(rule))),
            Action::Expand(rule) => lines.push(("expand", wording.rule(rule))),
            Action::Accept | Action::Goto(_) => lines.push(("accept", String::new())),
        }
    }
    for line in capped(lines.iter().map(|(verb, text)| padded(verb, 8) + text), SHOWN) {
        page.line(Tone::Plain, format!("  {line}"));
    }
}

fn write_example(
    page: &mut Page,
    wording: &Wording,
    table: &Table,
    conflict: &Conflict,
    example: Option<&ConflictExample>,
) {
    let Some(ConflictExample { symbols, input }) = example else {
        return page.line(Tone::Faint, "  input   too long to show");
    };
    let ending = |words: Vec<String>| {
        let hidden = words.len().saturating_sub(SHOWN_OF_EXAMPLE);
        let dots = (hidden > 0).then(|| "…".to_owned());
        let next = ["•", wording.column(conflict.column)].map(String::from);
        dots.into_iter().chain(words.into_iter().skip(hidden)).chain(next).collect::<Vec<_>>()
    };
    let input = ending(input.iter().map(|&it| wording.column(it).to_owned()).collect());
    let stack = ending(symbols.iter().map(|&it| wording.label(it).into_owned()).collect());
    page.list(Tone::Plain, "  input   ", &input);
    if table.class != Class::Ll1 && stack != input {
        page.list(Tone::Faint, "  stack   ", stack);
    }
}
