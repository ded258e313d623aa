//! The conflicts that Bison reports for a file, as a page.

pub mod json;
pub mod review;

use super::page::{Page, PageStatus, Tone, capped};
use super::wording::conflicts_by_kind;
use crate::analysis::undefined_in_words;
use crate::formats::LoadedGrammar;
use crate::limits::{Budget, Halt, Meter};
use crate::text::{counted, grouped, printable};
use crate::tools::bison::{
    Action, Clash, KINDS, ProductionId, Ruling, Sampler, Showing, SymbolId, Table,
};

/// Tokens, or shifting items, shown of one entry.
const SHOWN: usize = 8;
/// Steps in looking for the sentences of one clash, and of all together.
const STEPS_FOR_ONE: u64 = 1_000_000;
const STEPS_FOR_ALL: u64 = 50_000_000;
/// Clashes for which sentences are looked for.
const MAX_SEARCHED: usize = 500;
/// Clashes, and settled productions, that are told where other things follow on the page.
const IN_SUMMARY: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fullness {
    /// The counts.
    Verdict,
    Summary,
    Full,
}

impl Fullness {
    fn most(self) -> usize {
        [0, IN_SUMMARY, usize::MAX][self as usize]
    }
}

pub fn write(
    page: &mut Page,
    loaded: &LoadedGrammar,
    fullness: Fullness,
    budget: &Budget,
) -> Result<(), Halt> {
    let table = &Table::of(loaded, budget)?;
    write_verdict(page, table);
    if fullness == Fullness::Verdict {
        return Ok(());
    }
    let clashes = table.clashes();
    let shown = &clashes[..clashes.len().min(fullness.most())];
    if !clashes.is_empty() {
        page.heading("Conflicts that remain");
    }
    let entries = shown.iter().zip(showings(table, shown, budget)?);
    page.entries("conflict", entries, |page, (clash, showing)| {
        write_clash(page, table, clash, &showing, fullness);
        budget.check()
    })?;
    write_rest(page, clashes.len() - shown.len());
    write_settled(page, table, fullness)?;
    let idle = table.idle_precedence();
    if !idle.is_empty() {
        page.heading("Precedence that settles nothing");
    }
    for (level, terminals) in idle {
        let label = format!("{}: ", table.spec.show_level(level));
        page.list(Tone::Plain, &label, terminals.into_iter().map(printable));
    }
    if fullness == Fullness::Full && !refusals(table).is_empty() {
        page.status = PageStatus::Finding;
    }
    Ok(())
}

/// Why Bison would build no parser, each a clause.
pub fn refusals(table: &Table) -> Vec<String> {
    let (spec, grammar) = (&table.spec, &table.spec.loaded.grammar);
    let surprises = table.surprises().into_iter().map(|it| {
        let found = counted(it.found, &format!("{} conflict", it.kind));
        let (line, expected) = (spec.line(it.place), grouped(it.expected));
        format!("it finds {found}, and line {line} expects {expected}")
    });
    let is_empty = spec.productions_of[spec.productions.values()[0].rhs[0]].is_empty();
    let empty = is_empty.then(|| format!("{} derives no sentence", grammar.show(grammar.start())));
    surprises.chain(undefined_in_words(grammar).or(empty)).collect()
}

fn write_verdict(page: &mut Page, table: &Table) {
    let (counts, refusals) = (table.conflict_counts(), refusals(table));
    let is_expected = refusals.is_empty() && table.expected() != [None; 2];
    let (tone, mark, mut detail) = match counts {
        [0, 0] => (Tone::Good, "✓", "no conflict".to_owned()),
        _ if is_expected => (Tone::Plain, "✗", conflicts_by_kind(counts)),
        _ => (Tone::Bad, "✗", conflicts_by_kind(counts)),
    };
    detail += &format!(" in {}", counted(table.state_count(), "state"));
    if is_expected && counts != [0, 0] {
        detail += ", as %expect declares";
    }
    if table.settled_count() > 0 {
        detail += &format!("; precedence settles {}", grouped(table.settled_count()));
    }
    let label = format!("Bison's {} {mark}  ", table.spec.settings.lr_type.title());
    page.list(tone, &label, detail.split(' '));
    for refusal in refusals {
        page.prose(Tone::Bad, &format!("Bison refuses the file: {refusal}."));
    }
    if let Some(doubt) = table.doubt() {
        page.prose(Tone::Bad, &format!("Its own counts may differ: {doubt}."));
    }
    if table.forks() {
        let note = "This is a GLR parser, which tries each side of a conflict. Its choice between \
                    two trees by %dprec, %merge or a predicate is not modelled.";
        page.prose(Tone::Faint, note);
    }
}

fn showings(table: &Table, clashes: &[Clash<'_>], budget: &Budget) -> Result<Vec<Showing>, Halt> {
    let (mut showings, meter) = (Vec::new(), &mut Meter::unlimited(budget));
    let searched = &clashes[..clashes.len().min(MAX_SEARCHED)];
    if !searched.is_empty() {
        let (sampler, steps) = (Sampler::of(table, meter)?, STEPS_FOR_ALL / searched.len() as u64);
        for clash in searched {
            showings.push(sampler.show(clash, steps.min(STEPS_FOR_ONE), meter)?);
        }
    }
    showings.resize_with(clashes.len(), Showing::default);
    Ok(showings)
}

/// Each side of a clash: its verb, its production and how that is shown.
fn sides(table: &Table, clash: &Clash<'_>) -> Vec<(&'static str, ProductionId, String)> {
    let (spec, first) = (&table.spec, clash.contests[0]);
    let shifted = clash.contests.iter().filter(|it| it.shifts());
    let shifts = shifted.flat_map(|it| table.shifting(clash.state, it.token)).take(SHOWN / 2);
    let shifts = shifts.map(|(id, dot)| ("shift", id, spec.show_item(id, Some(dot))));
    shifts.chain(first.reductions().map(|id| ("reduce", id, spec.show_production(id)))).collect()
}

fn line_of(table: &Table, production: ProductionId) -> usize {
    table.spec.line(table.spec.productions[production].place)
}

fn write_clash(
    page: &mut Page,
    table: &Table,
    clash: &Clash<'_>,
    showing: &Showing,
    fullness: Fullness,
) {
    let (spec, first) = (&table.spec, clash.contests[0]);
    let kinds = first.counts().into_iter().zip(KINDS).filter(|it| it.0 > 0).map(|it| it.1);
    let number = table.rows[clash.state].number.unwrap_or_default();
    let label = format!("state {number}, {} on ", Vec::from_iter(kinds).join(" and "));
    let tokens = clash.contests.iter().map(|it| spec.show(it.token));
    page.list(Tone::Bad, &label, capped(tokens, SHOWN));
    let sides = sides(table, clash).into_iter().map(|(verb, production, text)| {
        let line = format!("line {} ", line_of(table, production));
        format!("{verb:8}{line:10}{text}")
    });
    capped(sides, 2 * SHOWN).iter().for_each(|line| page.line(Tone::Plain, format!("  {line}")));
    let deed = match first.chosen {
        Action::Error => "reports a syntax error, because of %nonassoc".to_owned(),
        _ if spec.settings.is_glr => "tries each".to_owned(),
        Action::Shift(_) => "shifts".to_owned(),
        Action::Reduce(production) => {
            format!("reduces the first, on line {}", line_of(table, production))
        }
    };
    page.line(Tone::Faint, format!("  Bison {deed}."));
    let shown = |tokens: &[SymbolId]| Vec::from_iter(tokens.iter().map(|&it| spec.show(it)));
    if let Some(found) = &showing.two_runs {
        let sentence =
            if found.sentence.is_empty() { vec!["ε".into()] } else { shown(&found.sentence) };
        page.list(Tone::Plain, "  two trees for ", sentence);
        let (groupings, trees) = (table.groupings(found), table.trees(found));
        if groupings[0] != groupings[1] {
            for (title, grouping) in ["    taken  ", "    other  "].into_iter().zip(groupings) {
                page.list(Tone::Plain, title, grouping.split(' '));
            }
        } else if trees[0] == trees[1] {
            let note = "    They differ only in which alternative or action is reduced.";
            page.line(Tone::Faint, note);
        } else if fullness == Fullness::Full {
            for (title, tree) in ["taken", "other"].into_iter().zip(trees) {
                page.line(Tone::Faint, format!("    {title}"));
                let lines = tree.draw(&spec.loaded.grammar, page.width.saturating_sub(6), 40);
                lines.iter().for_each(|line| page.line(Tone::Plain, format!("      {line}")));
            }
        }
    } else if let Some(mut input) = showing.input.as_deref().map(shown) {
        input.insert(input.len() - 1, "•".into());
        page.list(Tone::Plain, "  input   ", input);
    }
    page.gap();
}

fn verb(ruling: Ruling) -> &'static str {
    ["shift", "reduce", "error"][ruling as usize]
}

fn write_settled(page: &mut Page, table: &Table, fullness: Fullness) -> Result<(), Halt> {
    let (spec, settled) = (&table.spec, table.settled());
    let by_production: Vec<_> = settled.chunk_by(|a, b| a.0 == b.0).collect();
    if !settled.is_empty() {
        page.heading("Settled by precedence");
    }
    page.entries("alternative", by_production.iter().take(fullness.most()), |page, rulings| {
        let production = rulings[0].0;
        let label = format!("line {}  ", line_of(table, production));
        page.line(Tone::Plain, label + &spec.show_production(production));
        for (_, ruling, tokens) in *rulings {
            let label = format!("  {:10}", format!("{} on", verb(*ruling)));
            let tokens = tokens.iter().map(|&it| spec.show(it));
            page.list(Tone::Faint, &label, capped(tokens, 2 * SHOWN));
        }
        Ok::<(), Halt>(())
    })?;
    write_rest(page, by_production.len().saturating_sub(fullness.most()));
    Ok(())
}

fn write_rest(page: &mut Page, count: usize) {
    if count > 0 {
        let count = grouped(count);
        page.line(Tone::Faint, format!("… and {count} more; gramlab analyze --conflicts has them"));
    }
}
