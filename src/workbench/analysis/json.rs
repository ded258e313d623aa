//! The analyses as JSON. Long lists are turned into text an entry at a time, to bound memory.

use anyhow::Result;
use serde_json::{Value, json};

use super::bison::{self, Fullness};
use super::classes::GROUPS_WITH_TABLE;
use super::cyk::filled_spans;
use super::pumping::Attempt;
use super::symbols::Facts;
use super::wording::{Wording, listed_nonterminals};
use super::{PageStatus, Topic};
use crate::analysis::parsers::{Action, Class, ClassVerdict, Label, Parsers, Subject};
use crate::analysis::{Column, Columns, LanguageSize};
use crate::formats::LoadedGrammar;
use crate::grammar::{Grammar, Id, RuleId, Terminal};
use crate::limits::{Budget, Halt, limit_apart};
use crate::sentence::{Cutter, Piece, Sentence, Tester};

const MAX_LIST_BYTES: usize = 128 << 20;

/// The fields of one JSON object, gathered from several topics.
#[derive(Debug, Default)]
pub struct Report {
    fields: Vec<String>,
    pub status: PageStatus,
}

impl Report {
    pub fn of(
        topics: &[Topic],
        grammar: &Grammar,
        cutter: &Cutter,
        sentence: &str,
        budget: &Budget,
    ) -> Result<Self> {
        let mut report = Self::default();
        let cut = || cutter.cut(sentence, budget);
        for &topic in topics {
            match (topic, topic.class()) {
                (Topic::Symbols, _) => report.symbols(grammar, budget)?,
                (Topic::Classes, _) => report.classes(grammar, budget)?,
                (_, Some(class)) => report.table(grammar, class, budget)?,
                (Topic::Cyk, _) => report.cyk(grammar, &cut()?, budget)?,
                _ => report.pumping(grammar, &cut()?, budget)?,
            }
        }
        Ok(report)
    }

    /// All the conflicts that Bison reports for a Bison file.
    pub fn of_conflicts(loaded: &LoadedGrammar, budget: &Budget) -> Result<Self> {
        let (conflicts, is_refused) = bison::as_json(loaded, Fullness::Full, budget)?;
        let status = if is_refused { PageStatus::Finding } else { PageStatus::Fine };
        let mut report = Self { status, ..Self::default() };
        report.put("bison", conflicts)?;
        Ok(report)
    }

    /// Adds Bison's counts for a Bison file, or `null` if its table passes a limit.
    pub fn put_bison(&mut self, loaded: &LoadedGrammar, budget: &Budget) -> Result<()> {
        let counts = limit_apart(bison::as_json(loaded, Fullness::Verdict, budget))?;
        self.put("bison", counts.ok().map(|it| it.0))
    }

    pub fn text(&self) -> String {
        format!("{{{}}}", self.fields.join(","))
    }

    pub fn put(&mut self, name: &str, value: impl serde::Serialize) -> Result<()> {
        self.fields.push(format!("\"{name}\":{}", serde_json::to_string(&value)?));
        Ok(())
    }

    fn put_list(&mut self, name: &str, values: impl Iterator<Item = Value>) -> Result<()> {
        let mut list = String::new();
        for value in values {
            list.extend([if list.is_empty() { "" } else { "," }, &value.to_string()]);
            if list.len() > MAX_LIST_BYTES {
                return Err(Halt::past(MAX_LIST_BYTES >> 20, "MB of JSON").into());
            }
        }
        self.fields.push(format!("\"{name}\":[{list}]"));
        Ok(())
    }

    fn symbols(&mut self, grammar: &Grammar, budget: &Budget) -> Result<()> {
        let facts = Facts::of(grammar, budget)?;
        let columns = &facts.sets.columns;
        let entries = listed_nonterminals(grammar).into_iter().map(|id| {
            let shortest = facts.shortest_sentence(id).map(|sentence| -> Value {
                sentence.iter().map(|&it| terminal(grammar.terminal(it))).collect()
            });
            json!({
                "name": grammar.name(id),
                "nullable": facts.nullable.contains(id),
                "useful": facts.useful.contains(id),
                "accessible": facts.accessible.contains(id),
                "recursive": facts.recursion.contains(id),
                "left_recursive": facts.recursion.is_left(id),
                "first": lookaheads(columns, facts.sets.first(id)),
                "follow": lookaheads(columns, facts.sets.follow(id)),
                "shortest": shortest,
                "shortest_length": facts.shortest.length(id),
            })
        });
        self.put("language", LanguageSize::of(grammar).name())?;
        self.put_list("nonterminals", entries)
    }

    fn classes(&mut self, grammar: &Grammar, budget: &Budget) -> Result<()> {
        let mut parsers = Parsers::of(grammar, budget)?;
        let findings = parsers.findings(GROUPS_WITH_TABLE / 5)?;
        let entry = |it: &ClassVerdict| (it.table.class.name(), finding(&parsers, it));
        self.put("classes", findings.iter().map(entry).collect::<Value>())
    }

    fn table(&mut self, grammar: &Grammar, class: Class, budget: &Budget) -> Result<()> {
        let mut parsers = Parsers::of(grammar, budget)?;
        let found = parsers.finding(class, GROUPS_WITH_TABLE)?;
        let (table, wording, grammar) = (&found.table, Wording::of(&parsers), &parsers.grammar);
        let rows = (0..table.row_count()).map(|row| {
            let mut entry = match *table.subject(row) {
                Subject::Nonterminal(id) => json!({"nonterminal": grammar.name(id)}),
                Subject::State { .. } => {
                    let items = parsers.kernel(table, row).into_iter().map(|it| wording.item(it.0));
                    json!({"state": row, "items": items.collect::<Value>()})
                }
            };
            let mut alike = indexmap::IndexMap::<_, Vec<_>>::new();
            for (label, actions) in parsers.cells(table, row) {
                match (label, actions[0]) {
                    (Label::Nonterminal(id), Action::Goto(to)) => entry["goto"][grammar.name(id)] = to.index().into(),
                    (Label::Column(column), _) => alike.entry(actions).or_default().push(column),
                    _ => {}
                }
            }
            let cells = alike.iter().map(|(actions, columns)| {
                let actions = actions.iter().map(|&it| action(it, |rule| (rule.index() + 1).into()));
                json!({"on": lookaheads(parsers.columns(), columns), "do": actions.collect::<Value>()})
            });
            entry["cells"] = cells.collect();
            entry
        });
        self.put("classes", json!({class.name(): finding(&parsers, &found)}))?;
        self.put_list("rules", grammar.rules().map(|rule| grammar.show_rule(rule).into()))?;
        self.put_list("table", rows)
    }

    fn cyk(&mut self, grammar: &Grammar, sentence: &Sentence, budget: &Budget) -> Result<()> {
        let table = Tester::new(grammar).cyk(sentence, budget)?;
        let accepted = table.as_ref().is_ok_and(|table| table.accepted);
        self.status = if accepted { PageStatus::Fine } else { PageStatus::Finding };
        self.put("accepted", accepted)?;
        let table = match table {
            Ok(table) => table,
            Err(rejection) => return self.put("reason", rejection.describe(grammar)),
        };
        let cells = filled_spans(&table).into_iter().map(|span| {
            let names: Value =
                table.cell(span.clone()).iter().map(|&id| grammar.name(id)).collect();
            json!({"start": span.start, "length": span.len(), "nonterminals": names})
        });
        self.put("sentence", &table.words)?;
        self.put_list("cyk", cells)
    }

    fn pumping(&mut self, grammar: &Grammar, sentence: &Sentence, budget: &Budget) -> Result<()> {
        let attempt = Attempt::of(grammar, sentence, budget)?;
        self.status = attempt.status();
        self.put("accepted", !matches!(attempt, Attempt::Rejected(_)))?;
        let (pumping, verdicts) = match attempt {
            Attempt::Split(pumping, verdicts) => (pumping, verdicts),
            Attempt::Rejected(rejection) => return self.put("reason", rejection.describe(grammar)),
            Attempt::NoSplit(why) => return self.put("reason", why),
        };
        let text = |piece: &Piece| Value::from(piece.text.as_str());
        self.put("nonterminal", grammar.name(pumping.repeated))?;
        for (name, part) in ["u", "v", "w", "x", "y"].into_iter().zip(pumping.parts()) {
            self.put_list(name, part.iter().map(text))?;
        }
        let pumped = verdicts.iter().enumerate().map(|(times, accepted)| {
            let sentence: Value = pumping.pumped(times).map(text).collect();
            json!({"times": times, "sentence": sentence, "accepted": accepted})
        });
        self.put_list("pumped", pumped)
    }
}

fn terminal(terminal: &Terminal) -> Value {
    match terminal {
        Terminal::Word(word) => json!(word),
        Terminal::Chars(set) => json!({"chars": set.ranges()}),
    }
}

/// The end of the input is `null`.
fn lookaheads<'c>(columns: &Columns, members: impl IntoIterator<Item = &'c Column>) -> Value {
    members.into_iter().map(|&column| columns.content(column).map(terminal)).collect()
}

fn action(action: Action, rule: impl Fn(RuleId) -> Value) -> Value {
    match action {
        Action::Shift(state) | Action::Goto(state) => json!({"shift": state.index()}),
        Action::Accept => json!({"accept": true}),
        Action::Reduce(id) => json!({"reduce": rule(id)}),
        Action::Expand(id) => json!({"expand": rule(id)}),
    }
}

fn finding(parsers: &Parsers, finding: &ClassVerdict) -> Value {
    let ClassVerdict { membership, inferred, table, conflicts, examples } = finding;
    let (grammar, columns) = (&parsers.grammar, parsers.columns());
    let examples = conflicts.groups.iter().zip(examples).map(|(group, example)| {
        let mut entry = match *table.subject(group[0].row) {
            Subject::Nonterminal(id) => json!({"nonterminal": grammar.name(id)}),
            Subject::State { .. } => json!({"state": group[0].row}),
        };
        let rule = |id| grammar.show_rule(grammar.rule(id)).into();
        entry["on"] = lookaheads(columns, group.iter().map(|it| &it.column));
        entry["do"] = group[0].actions.iter().map(|&it| action(it, rule)).collect();
        entry["input"] = example.as_ref().map(|it| lookaheads(columns, &it.input)).into();
        entry
    });
    let mut entry = json!({
        "verdict": membership.name(),
        "complete": table.cut_short.is_none(),
        "conflicts": conflicts.cells,
    });
    if table.class != Class::Ll1 {
        entry["states"] = table.row_count().into();
        entry["shift_reduce"] = conflicts.shift_reduce.into();
        entry["reduce_reduce"] = conflicts.reduce_reduce.into();
    }
    if let Some(reason) = inferred.as_ref().or(table.cut_short.as_ref()) {
        entry["reason"] = reason.as_str().into();
    }
    entry["examples"] = examples.collect();
    entry
}
