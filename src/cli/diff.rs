//! `gramlab diff`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use serde_json::{Value, json};

use super::options::{PassOptions, ReadOptions};
use super::{Exit, print_json, written_diff};
use crate::formats::LoadedGrammar;
use crate::passes::{Run, SIMPLIFY};
use crate::text::{counted, grouped, printable};
use crate::workbench::{Changes, Side};

const EXAMPLES: &str = "\
With one file it shows what the passes do: empty,unit,useless,inaccessible unless --passes is given.
With two it shows how they differ as written, token rules and precedence included; for two formats,
or after --passes on both, how their rules differ. Layout, comments and the order of rules are no
difference. The exit status is 1 if there is one.

Examples:
  gramlab diff expr.cfg --why
  gramlab diff expr.cfg --passes unit --json
  gramlab diff HEAD:parser.y parser.y";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The grammar, or - for standard input
    file: PathBuf,
    /// A second grammar to compare it with
    other: Option<PathBuf>,
    /// Give each rule's reason and source line
    #[arg(long)]
    why: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    passes: PassOptions,
    #[command(flatten)]
    read: ReadOptions,
}

pub(super) fn run(args: &Args, out: &mut dyn Write) -> Result<Exit> {
    let (loaded, changes, run) = match &args.other {
        Some(other) => {
            let [loaded, other] = args.read.open_pair(&args.file, other)?;
            let rewritten = |loaded: &LoadedGrammar| {
                anyhow::Ok(loaded.rewritten(&*args.passes.run(loaded, &[])?))
            };
            let changes = Changes::between(&rewritten(&loaded)?, &rewritten(&other)?);
            (loaded, changes, None)
        }
        None => {
            let loaded = args.read.open(&args.file)?;
            let run = args.passes.run(&loaded, SIMPLIFY)?;
            let changes = Changes::by_passes(&loaded, &run, 0..run.steps.len());
            (loaded, changes, Some(run))
        }
    };
    if args.json {
        let about = changes.edited().map_or(vec![&loaded], Vec::from);
        print_json(out, as_json(&changes, run.as_deref(), args.why), about)?;
    } else {
        print(&changes, run.as_deref(), args.why, out)?;
    }
    Ok(Exit::finding_if(changes.is_finding()))
}

fn print(changes: &Changes, run: Option<&Run>, why: bool, out: &mut dyn Write) -> Result<()> {
    let diff = &changes.diff;
    let (before, after) = (&diff.before, &diff.after);
    if diff.start_changed() {
        let [old, new] = [before, after].map(|grammar| grammar.show(grammar.start()));
        writeln!(out, "~ the start symbol {old} becomes {new}")?;
    }
    if let Some((written, texts)) = changes.written.as_ref().zip(changes.edited()) {
        return written_diff::print(written, texts.map(LoadedGrammar::source), why, out);
    }
    let mut reason = changes.reasons();
    for group in &diff.groups {
        if let Some((old, new)) = diff.renamed(group) {
            writeln!(out, "~ {} is renamed {}", before.show(old), after.show(new))?;
        }
        for (side, id) in changes.changed_rules(group.changed.clone()) {
            let grammar = changes.grammar(side);
            let sign = if side == Side::Before { '-' } else { '+' };
            writeln!(out, "{sign} {}", grammar.show_rule(grammar.rule(id)))?;
            if why {
                writeln!(out, "    {}", printable(&reason(side, id).text()))?;
                for helper in changes.helpers_in(side, id) {
                    writeln!(out, "    {}", printable(&helper))?;
                }
            }
        }
    }
    for step in run.iter().flat_map(|run| &run.steps) {
        let (removed, added) =
            (grouped(step.rewrite.removed_count()), grouped(step.rewrite.added_count()));
        let size = counted(step.after().rule_count(), "rule");
        writeln!(out, "# {}: {removed} removed, {added} added, {size}", step.pass.name)?;
    }
    let sizes = [before.rule_count(), after.rule_count()];
    written_diff::print_totals((diff.removed, diff.added), sizes, out)
}

fn as_json(changes: &Changes, run: Option<&Run>, why: bool) -> Value {
    let diff = &changes.diff;
    let (before, after) = (&diff.before, &diff.after);
    let (mut removed, mut added, mut reason) = (Vec::new(), Vec::new(), changes.reasons());
    for (side, id) in changes.changed_rules(0..diff.changes.len()) {
        let grammar = changes.grammar(side);
        let rule = grammar.rule(id);
        let rhs: Vec<_> =
            rule.rhs.iter().map(|&symbol| crate::formats::json::symbol(grammar, symbol)).collect();
        let mut entry =
            json!({"lhs": grammar.name(rule.lhs), "rhs": rhs, "text": grammar.show_rule(rule)});
        if why {
            let reason = reason(side, id);
            entry["why"] = reason.text().into();
            entry["line"] = reason.source.map(|source| source.line()).into();
        }
        match side {
            Side::Before => removed.push(entry),
            Side::After => added.push(entry),
        }
    }
    let renamed = diff.groups.iter().filter_map(|group| diff.renamed(group));
    let renamed =
        renamed.map(|(old, new)| json!({"from": before.name(old), "to": after.name(new)}));
    let steps = run.iter().flat_map(|run| &run.steps).map(|step| {
        let (removed, added) = (step.rewrite.removed_count(), step.rewrite.added_count());
        let rules = step.after().rule_count();
        json!({"pass": step.pass.name, "removed": removed, "added": added, "rules": rules})
    });
    let mut report = json!({
        "before": {"rules": before.rule_count(), "start": before.name(before.start())},
        "after": {"rules": after.rule_count(), "start": after.name(after.start())},
        "steps": Value::from_iter(steps),
        "renamed": Value::from_iter(renamed),
    });
    (report["removed"], report["added"]) = (removed.into(), added.into());
    report["definitions"] = match changes.written.as_ref().zip(changes.edited()) {
        Some((written, texts)) => written_diff::as_json(written, texts.map(LoadedGrammar::source)),
        None => definitions_by_rules(changes),
    };
    report
}

/// `definitions`, where the rules are all that the two sides have in common.
fn definitions_by_rules(changes: &Changes) -> Value {
    let changed = changes.diff.groups.iter().filter(|group| !group.changed.is_empty());
    let entries = changed.map(|group| {
        let texts = |wanted: Side| {
            let grammar = changes.grammar(wanted);
            let rules = changes.changed_rules(group.changed.clone()).filter(|it| it.0 == wanted);
            Value::from_iter(rules.map(|(_, id)| grammar.show_symbols(grammar.rule(id).rhs)))
        };
        let old_name = || group.old.map(|id| changes.diff.before.name(id));
        let name = group.new.map(|id| changes.diff.after.name(id)).or_else(old_name);
        let (removed, added) = (texts(Side::Before), texts(Side::After));
        json!({"name": name, "removed": removed, "added": added, "kind": "rule"})
    });
    entries.collect()
}
