//! The analyses as JSON. Long lists are turned into text an entry at a time, to bound memory.

use anyhow::Result;
use serde_json::{Value, json};

use super::bison;
use super::classes::GROUPS_WITH_TABLE;
use super::cyk::filled_spans;
use super::pumping::PumpingResult;
use super::symbols::SymbolFacts;
use super::wording::{Wording, listed_nonterminals};
use super::{PageStatus, Topic};
use crate::analysis::parsers::{Action, Class, ClassVerdict, Label, Parsers, RowSubject};
use crate::analysis::{Column, Columns, LanguageSize};
use crate::formats::LoadedGrammar;
use crate::grammar::{Grammar, Id, RuleId, Terminal};
use crate::limits::{Budget, Halt, limit_apart};
use crate::sentence::{Piece, Sentence, Tester};
use crate::tools::bison::{Table, is_bison};

const MAX_LIST_BYTES: usize = 128 << 20;
/// Groups of conflicts where all the classes are told.
const GROUPS_FOR_EACH_CLASS: usize = 20;

/// The fields of one JSON object, gathered from several topics.
#[derive(Debug, Default)]
pub struct JsonAnswer {
    fields: Vec<String>,
    pub status: PageStatus,
}

impl JsonAnswer {
    pub fn of(
        topics: &[Topic],
        loaded: &LoadedGrammar,
        sentence: &str,
        budget: &Budget,
    ) -> Result<Self> {
        let (mut report, grammar) = (Self::default(), &loaded.grammar);
        let cut = || loaded.cutter().cut(sentence, budget);
        for &topic in topics {
            match topic {
                Topic::Symbols => report.symbols(grammar, budget)?,
                Topic::Classes => report.classes(grammar, budget)?,
                Topic::Table(class) => report.table(grammar, class, budget)?,
                Topic::Cyk => report.cyk(grammar, &cut()?, budget)?,
                Topic::Pumping => report.pumping(grammar, &cut()?, budget)?,
            }
        }
        if is_bison(loaded) && !topics.iter().all(|it| it.needs_sentence()) {
            // It is `null` if the table passes a limit.
            let table = limit_apart(Table::of(loaded, budget))?;
            report.put("bison", table.ok().as_ref().map(bison::json::counts));
        }
        Ok(report)
    }

    /// All the conflicts that Bison reports for a Bison file.
    pub fn of_conflicts(loaded: &LoadedGrammar, budget: &Budget) -> Result<Self> {
        let (mut report, table) = (Self::default(), Table::of(loaded, budget)?);
        if !bison::refusals(&table).is_empty() {
            report.status = PageStatus::Finding;
        }
        report.put("bison", bison::json::in_full(&table, budget)?);
        Ok(report)
    }

    pub fn text(&self) -> String {
        format!("{{{}}}", self.fields.join(","))
    }

    pub fn put(&mut self, name: &str, value: impl Into<Value>) {
        self.fields.push(format!("\"{name}\":{}", value.into()));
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
        let facts = SymbolFacts::of(grammar, budget)?;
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
        self.put("language", LanguageSize::of(grammar).name());
        self.put_list("nonterminals", entries)
    }

    fn classes(&mut self, grammar: &Grammar, budget: &Budget) -> Result<()> {
        let mut parsers = Parsers::of(grammar, budget)?;
        let findings = parsers.findings(GROUPS_FOR_EACH_CLASS)?;
        let entry = |it: &ClassVerdict| (it.table.class.name(), finding(&parsers, it));
        self.put("classes", findings.iter().map(entry).collect::<Value>());
        Ok(())
    }

    fn table(&mut self, grammar: &Grammar, class: Class, budget: &Budget) -> Result<()> {
        let mut parsers = Parsers::of(grammar, budget)?;
        let found = parsers.finding(class, GROUPS_WITH_TABLE)?;
        let (table, wording, grammar) = (&found.table, Wording::of(&parsers), &parsers.grammar);
        let rows = (0..table.row_count()).map(|row| row_of(&parsers, &wording, &found, row));
        self.put("classes", json!({class.name(): finding(&parsers, &found)}));
        self.put_list("rules", grammar.rules().map(|rule| grammar.show_rule(rule).into()))?;
        self.put_list("table", rows)
    }

    fn cyk(&mut self, grammar: &Grammar, sentence: &Sentence, budget: &Budget) -> Result<()> {
        let table = Tester::new(grammar).cyk(sentence, budget)?;
        let accepted = table.as_ref().is_ok_and(|table| table.accepted);
        self.status = if accepted { PageStatus::Fine } else { PageStatus::Finding };
        self.put("accepted", accepted);
        let table = match table {
            Ok(table) => table,
            Err(rejection) => {
                self.put("reason", rejection.describe(grammar));
                return Ok(());
            }
        };
        let cells = filled_spans(&table).into_iter().map(|span| {
            let names: Value =
                table.cell(span.clone()).iter().map(|&id| grammar.name(id)).collect();
            json!({"start": span.start, "length": span.len(), "nonterminals": names})
        });
        self.put("sentence", table.words.clone());
        self.put_list("cyk", cells)
    }

    fn pumping(&mut self, grammar: &Grammar, sentence: &Sentence, budget: &Budget) -> Result<()> {
        let attempt = PumpingResult::of(grammar, sentence, budget)?;
        self.status = attempt.status();
        self.put("accepted", !matches!(attempt, PumpingResult::Rejected(_)));
        let (pumping, verdicts) = match attempt {
            PumpingResult::Split(pumping, verdicts) => (pumping, verdicts),
            PumpingResult::Rejected(rejection) => {
                self.put("reason", rejection.describe(grammar));
                return Ok(());
            }
            PumpingResult::NoSplit(why) => {
                self.put("reason", why);
                return Ok(());
            }
        };
        let text = |piece: &Piece| Value::from(piece.text.as_str());
        self.put("nonterminal", grammar.name(pumping.repeated));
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

fn row_of(parsers: &Parsers, wording: &Wording, found: &ClassVerdict, row: usize) -> Value {
    let (table, grammar) = (&found.table, &parsers.grammar);
    let mut entry = match *table.subject(row) {
        RowSubject::Nonterminal(id) => json!({"nonterminal": grammar.name(id)}),
        RowSubject::State { .. } => {
            let items = parsers.kernel(table, row).into_iter().map(|it| wording.item(it.0));
            json!({"state": row, "items": items.collect::<Value>()})
        }
    };
    let mut alike = indexmap::IndexMap::<_, Vec<_>>::new();
    for (label, actions) in parsers.cells(table, row) {
        match (label, actions[0]) {
            (Label::Nonterminal(id), Action::Goto(to)) => {
                entry["goto"][grammar.name(id)] = to.index().into();
            }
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
            RowSubject::Nonterminal(id) => json!({"nonterminal": grammar.name(id)}),
            RowSubject::State { .. } => json!({"state": group[0].row}),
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
