//! Where an answer's rules depart from a model's. It guides a student, and never judges.

use rustc_hash::FxHashMap;

use crate::compare::diff::{Change, Diff};
use crate::compare::renaming;
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::text::{counted, listed, shortened};

/// Nonterminals or rules named in a tally.
const MOST_TOLD: usize = 3;
/// Rules to remove, and rules to add, in one hint.
const MOST_EDITS: usize = 8;

/// How one nonterminal of an answer stands against the model.
struct RuleDeparture {
    name: String,
    /// Whether only the model has it.
    is_new: bool,
    /// Whether it is the model's start symbol, and the answer has none like it.
    is_new_start: bool,
    missing: Vec<String>,
    extra: Vec<String>,
}

/// For the first departure: the nonterminal, then the rule, then the edit.
pub fn hints(answer: &Grammar, model: &Grammar) -> Vec<String> {
    let departures = departures(answer, model);
    let Some(RuleDeparture { name, is_new_start, missing, extra, .. }) = departures.first() else {
        return Vec::new();
    };
    if *is_new_start {
        let rules = listed(missing.iter().map(|rule| format!("`{rule}`")), MOST_TOLD);
        return vec![
            "Begin with a new start symbol.".to_owned(),
            format!("It needs {}, above all others.", counted(missing.len(), "rule")),
            format!("Put {rules} at the top."),
        ];
    }
    let mut closer = Vec::from_iter(extra.first().map(|rule| format!("Look at `{rule}`.")));
    if !missing.is_empty() {
        closer.push(format!("{name} needs {}.", counted(missing.len(), "more rule")));
    }
    // A rule to add would derive nothing without the rules of the new nonterminals in it.
    let mut added: Vec<_> = missing.iter().collect();
    for helper in departures[1..].iter().filter(|it| it.is_new) {
        let uses_it = |rule: &&String| rule.split(' ').any(|symbol| symbol == helper.name);
        if added.iter().take(MOST_EDITS).any(uses_it) {
            added.extend(&helper.missing);
        }
    }
    let mut edits = Vec::new();
    for (verb, rules) in [("Remove", extra.iter().collect()), ("Add", added)] {
        if !rules.is_empty() {
            let rules = listed(rules.iter().map(|rule| format!("`{rule}`")), MOST_EDITS);
            edits.push(format!("{verb} {rules}."));
        }
    }
    vec![format!("Look at the rules of {name}."), closer.join(" "), edits.join(" ")]
}

/// How many rules `answer` lacks of the model's, and which it has beyond them.
pub fn tally(answer: &Grammar, model: &Grammar) -> Option<String> {
    let departures = departures(answer, model);
    let lacking = departures.iter().filter(|it| !it.missing.is_empty());
    let lacking: Vec<_> = lacking
        .map(|it| match it.is_new_start {
            true => "a new start symbol is missing".to_owned(),
            false => format!("{} lacks {}", it.name, counted(it.missing.len(), "rule")),
        })
        .collect();
    let extra: Vec<_> = departures.iter().flat_map(|it| &it.extra).collect();
    let mut parts = Vec::from_iter((!lacking.is_empty()).then(|| listed(lacking, MOST_TOLD)));
    parts.extend((!extra.is_empty()).then(|| format!("extra: {}", listed(extra, MOST_TOLD))));
    (!parts.is_empty()).then(|| format!("Beside the usual answer, {}.", parts.join("; ")))
}

/// In the answer's own names, as far as it has them.
fn departures(answer: &Grammar, model: &Grammar) -> Vec<RuleDeparture> {
    let renaming = renaming(answer, model);
    let diff = Diff::of(answer, model, &renaming);
    let own_ids: FxHashMap<Symbol, _> =
        renaming.iter().map(|&(own, id)| (id.into(), own)).collect();
    let own_name = |symbol: Symbol| match own_ids.get(&symbol) {
        Some(&own) => answer.show(own),
        None => model.show(symbol),
    };
    let missing_rule = |id: RuleId| {
        let rule = model.rule(id);
        let rhs: Vec<_> = rule.rhs.iter().map(|&symbol| own_name(symbol)).collect();
        let rhs = if rhs.is_empty() { "ε".to_owned() } else { rhs.join(" ") };
        shortened(&format!("{} -> {rhs}", own_name(rule.lhs.into())), 120).into_owned()
    };
    let extra_rule = |id| shortened(&answer.show_rule(answer.rule(id)), 120).into_owned();
    let changed = diff.groups.iter().filter(|group| !group.changed.is_empty());
    let departures = changed.filter_map(|group| {
        let name = group.old.map(|id| answer.show(id)).or(group.new.map(|id| model.show(id)))?;
        let (mut missing, mut extra) = (Vec::new(), Vec::new());
        for &change in &diff.changes[group.changed.clone()] {
            if let Change::Removed(old) | Change::Altered(old, _) = change {
                extra.push(extra_rule(old));
            }
            if let Change::Added(new) | Change::Altered(_, new) = change {
                missing.push(missing_rule(new));
            }
        }
        let is_new = group.old.is_none();
        let is_new_start = is_new && group.new == Some(model.start());
        Some(RuleDeparture { name: name.into_owned(), is_new, is_new_start, missing, extra })
    });
    departures.collect()
}
