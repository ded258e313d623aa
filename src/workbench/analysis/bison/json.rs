//! The field `bison` of the JSON.

use serde_json::{Value, json};

use super::{line_of, refusals, showings, sides, verb};
use crate::limits::{Budget, Halt};
use crate::tools::bison::{Clash, Showing, SymbolId, Table};

pub fn counts(table: &Table) -> Value {
    let ([shift_reduce, reduce_reduce], settings) = (table.conflict_counts(), &table.spec.settings);
    json!({
        "shift_reduce": shift_reduce,
        "reduce_reduce": reduce_reduce,
        "settled": table.settled_count(),
        "states": table.state_count(),
        "lr_type": settings.lr_type.name(),
        "glr": settings.is_glr,
        "refusals": refusals(table),
        "doubt": table.doubt(),
    })
}

/// The counts, each conflict, and what precedence does.
pub fn in_full(table: &Table, budget: &Budget) -> Result<Value, Halt> {
    let (spec, clashes) = (&table.spec, table.clashes());
    let conflicts = clashes.iter().zip(showings(table, &clashes, budget)?);
    let rulings = table.settled().into_iter().map(|(production, ruling, tokens)| {
        let (rule, line) = (spec.show_production(production), line_of(table, production));
        json!({"rule": rule, "line": line, "on": terminals(table, &tokens), "as": verb(ruling)})
    });
    let idle = table.idle_precedence().into_iter().map(|(level, terminals)| {
        json!({"line": spec.line(spec.levels[level].place), "terminals": terminals})
    });
    let mut report = counts(table);
    report["conflicts"] = conflicts.map(|(clash, shown)| conflict(table, clash, shown)).collect();
    report["rulings"] = rulings.collect();
    report["idle_precedence"] = idle.collect();
    Ok(report)
}

fn conflict(table: &Table, clash: &Clash<'_>, showing: Showing) -> Value {
    let side = |(verb, production, text): (&str, _, String)| json!({verb: text, "line": line_of(table, production)});
    let example = showing.two_runs.map(|found| {
        json!({"sentence": terminals(table, &found.sentence), "groupings": table.groupings(&found)})
    });
    let tokens: Vec<_> = clash.contests.iter().map(|it| it.token).collect();
    json!({
        "state": table.rows[clash.state].number,
        "on": terminals(table, &tokens),
        "do": Value::from_iter(sides(table, clash).into_iter().map(side)),
        "input": showing.input.map(|input| terminals(table, &input)),
        "example": example,
    })
}

/// The end of the input is `null`.
fn terminals(table: &Table, tokens: &[SymbolId]) -> Value {
    tokens.iter().map(|&it| (it != SymbolId::END).then(|| table.spec.word(it))).collect()
}
