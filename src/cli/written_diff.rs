//! `gramlab diff` on two files of one notation.

use std::io::Write;

use anyhow::Result;
use serde_json::{Value, json};

use crate::source::Source;
use crate::source::diff::{Part, Piece, WrittenDiff};
use crate::text::{counted, grouped, printable};

pub fn print(
    diff: &WrittenDiff,
    sources: [&Source; 2],
    why: bool,
    out: &mut dyn Write,
) -> Result<()> {
    for group in &diff.groups {
        if let Some(old) = &group.renamed_from {
            writeln!(out, "{}", printable(&format!("~ {old} is renamed {}", group.name)))?;
        }
        if group.part == Part::TokenOrder {
            writeln!(out, "~ these token rules have moved, which changes their priority")?;
        }
        let sides = [('-', &group.removed, sources[0]), ('+', &group.added, sources[1])];
        for (sign, pieces, source) in sides {
            for piece in pieces {
                writeln!(out, "{sign} {}", printable(&(piece.head(source) + &piece.text(source))))?;
                if why {
                    writeln!(out, "    From {}.", source.line_in_words(piece.place))?;
                }
            }
        }
    }
    let rules = || diff.groups.iter().filter(|it| matches!(it.part, Part::Rule | Part::TokenRule));
    let before = rules().map(|group| group.same.len() + group.removed.len()).sum();
    let after = rules().map(|group| group.same.len() + group.added.len()).sum();
    print_totals(diff.totals(), [before, after], out)
}

pub fn print_totals(
    (removed, added): (usize, usize),
    [before, after]: [usize; 2],
    out: &mut dyn Write,
) -> Result<()> {
    let (removed, added) = (grouped(removed), grouped(added));
    let (before, after) = (counted(before, "rule"), grouped(after));
    Ok(writeln!(out, "# in all: {removed} removed, {added} added, {before} to {after}")?)
}

pub fn as_json(diff: &WrittenDiff, [before, after]: [&Source; 2]) -> Value {
    let texts =
        |pieces: &[Piece], source| Value::from_iter(pieces.iter().map(|it| it.text(source)));
    let entries = diff.changed().map(|group| {
        let kind = match group.part {
            Part::Rule => "rule",
            Part::TokenRule => "token",
            _ => "declarations",
        };
        let (removed, added) = (texts(&group.removed, before), texts(&group.added, after));
        json!({"name": group.name, "removed": removed, "added": added, "kind": kind})
    });
    entries.collect()
}
