//! Rewrites a plain text to hold another grammar, disturbing it as little as it can.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::writer::{Layout, Quoting};
use crate::formats::LoadedGrammar;
use crate::grammar::{BodyId, Grammar, IdSet, NonterminalId};
use crate::source::{DeclarationKind, Definition, Expr, ExprKind, Role, Source, SourceFile};

/// Every comment of `source`, and what it sets as an exercise, each on a line of its own.
pub fn comments(source: &Source) -> String {
    let exercise = source.declarations.iter().filter(|declaration| {
        matches!(declaration.kind, DeclarationKind::Task(_) | DeclarationKind::Forms(_))
    });
    let exercise = exercise.map(|declaration| format!("{}\n", source.text_at(declaration.place)));
    exercise.chain(source.comments.iter().map(|&it| comment_line(source.text_at(it)))).collect()
}

/// A comment that may have been LaTeX's, as a line that is one anywhere.
fn comment_line(comment: &str) -> String {
    let marker = if comment.starts_with(['#', '/']) { "" } else { "# " };
    format!("{marker}{comment}\n")
}

/// A rule as written, with its continuation lines.
struct Passage {
    lhs: NonterminalId,
    rows: Range<usize>,
    /// Whether all its alternatives are in the new grammar.
    is_kept: bool,
}

/// The text of `old`, changed to hold `new`, which passes made from it. What words mean depends
/// on the whole file, so the caller must read the result back.
pub fn splice(old: &LoadedGrammar, new: &Grammar, quoting: Quoting) -> String {
    let (source, SourceFile { text, lines, .. }) = (old.source(), old.reading.file());
    let comments: FxHashMap<_, _> =
        source.comments.iter().map(|it| (lines.row_of(it.span.start), it.span)).collect();
    let end_mark = source.definitions.first().and_then(|first| {
        let (last, _) = first.alternatives().last()?;
        let after = text.get(last.end as usize..first.span.end as usize)?;
        after.chars().last().filter(|mark| matches!(mark, '.' | ';'))
    });
    let mut unwritten: FxHashSet<(NonterminalId, BodyId)> =
        new.rules().map(|rule| (rule.lhs, rule.body)).collect();
    let passages = passages(old, &mut unwritten);
    let layout = Layout::of(new, quoting);
    let rest = new.filtered(|rule| unwritten.contains(&(rule.lhs, rule.body)));
    let write = |lhs: NonterminalId, out: &mut String| {
        layout.write_rules(&rest, lhs, out);
        if let Some(mark) = end_mark.filter(|_| rest.has_rules(lhs)) {
            out.pop();
            out.extend([' ', mark, '\n']);
        }
    };
    // What a nonterminal gains goes after its last passage, and its new helpers after that.
    let mut is_written = IdSet::empty(new.nonterminal_count());
    let last_of: FxHashMap<_, _> =
        passages.iter().enumerate().map(|(at, passage)| (passage.lhs, at)).collect();
    let mut helpers: FxHashMap<NonterminalId, Vec<NonterminalId>> = FxHashMap::default();
    new.nonterminals().for_each(|id| helpers.entry(new.owner(id)).or_default().push(id));
    let mut out = String::new();
    let copy = |rows: Range<usize>, is_kept: bool, out: &mut String| {
        for row in rows {
            let line = &text[lines.span_of(row).range()];
            let is_outdated = line
                .split_whitespace()
                .next()
                .is_some_and(|word| matches!(word, "%start" | "%nonterminal" | "%ebnf"));
            if is_kept && !is_outdated {
                out.extend([line, "\n"]);
            } else if let Some(span) = comments.get(&row) {
                *out += &comment_line(&text[span.range()]);
            }
        }
    };
    let mut row = passages.first().map_or(0, |first| first.rows.start);
    copy(0..row, true, &mut out);
    out += &layout.declarations();
    if !last_of.contains_key(&new.start()) {
        is_written.insert(new.start());
        write(new.start(), &mut out);
    } else if new.has_rules(new.start())
        && !passages.first().is_some_and(|first| {
            first.lhs == new.start() && (first.is_kept || last_of[&first.lhs] == 0)
        })
    {
        out += &format!("%start {}\n", layout.name(new.start()));
    }
    for (at, passage) in passages.iter().enumerate() {
        copy(row..passage.rows.start, true, &mut out);
        copy(row.max(passage.rows.start)..passage.rows.end, passage.is_kept, &mut out);
        row = passage.rows.end;
        let due =
            helpers.get(&passage.lhs).filter(|_| last_of[&passage.lhs] == at).into_iter().flatten();
        due.filter(|&&id| is_written.insert(id)).for_each(|&id| write(id, &mut out));
    }
    new.nonterminals().filter(|&id| is_written.insert(id)).for_each(|id| write(id, &mut out));
    copy(row..lines.count() - usize::from(text.ends_with('\n')), true, &mut out);
    out
}

/// Takes the rules of the passages that are kept out of `unwritten`.
fn passages(
    old: &LoadedGrammar,
    unwritten: &mut FxHashSet<(NonterminalId, BodyId)>,
) -> Vec<Passage> {
    let (grammar, lines) = (&old.grammar, &old.reading.file().lines);
    let rule_at: FxHashMap<_, _> =
        grammar.rules().map(|rule| (old.span_of(rule.id), (rule.lhs, rule.body))).collect();
    let passage = |written: &Definition| {
        let lhs = grammar.find_nonterminal(&written.name)?;
        let rows = lines.row_of(written.span.start)..lines.row_of(written.span.end) + 1;
        // An alternative that repeats an earlier one has no rule of its own, and is dropped.
        let rules: Option<Vec<_>> =
            written.alternatives().map(|(_, body)| rule_at.get(&body.span)).collect();
        // The helpers that operators stand for are written out, and so is the rule that uses them.
        let is_operator =
            |expr: &Expr| matches!(expr.kind, ExprKind::Repeat { .. } | ExprKind::Choice(_));
        let rules =
            rules.filter(|_| !written.alternatives().any(|(_, body)| body.any(is_operator)));
        let kept = rules.filter(|rules| rules.iter().all(|&rule| unwritten.contains(rule)));
        kept.iter().flatten().for_each(|&rule| _ = unwritten.remove(rule));
        Some(Passage { lhs, rows, is_kept: kept.is_some() })
    };
    let written = old.source().definitions.iter().filter(|it| it.role == Role::Rule);
    written.filter_map(passage).collect()
}
