//! `gramlab compare`, and the time limit that it shares with the other searches.

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, anyhow};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};

use super::options::ReadOptions;
use super::{Exit, print_json, print_lines};
use crate::compare::{Operand, Progress, Verdict};
use crate::formats::LoadedGrammar;
use crate::limits::Budget;
use crate::workbench::comparing::{Finding, Regrouped, Witness, compare_loaded, compare_rules};
use crate::workbench::sentence_file;

const EXAMPLES: &str = "\
No program can always tell, so there are three verdicts: equal, with how that was proved;
different, with a sentence of one grammar only; and undecided, with how far it looked.
The exit status is 1 if they are different, and 3 if undecided under --require-proof.

Examples:
  gramlab compare mine.cfg key.cfg
  gramlab compare HEAD:parser.y parser.y --require-proof --time 60
  gramlab compare old.g4 new.g4 --start expression --json";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The first grammar: a file, REV:PATH for one in git, or - for standard input
    file: PathBuf,
    /// The second grammar
    other: PathBuf,
    #[command(flatten)]
    time: TimeOption,
    /// Exit with status 3 if the verdict is undecided
    #[arg(long)]
    require_proof: bool,
    /// Exit with status 1 also if the real parsers group a sentence differently
    #[arg(long, conflicts_with = "rules_only")]
    trees: bool,
    /// Compare the rules alone, even where precedence or token rules differ
    #[arg(long)]
    rules_only: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    read: ReadOptions,
}

#[derive(Debug, clap::Args)]
pub(super) struct TimeOption {
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    #[arg(allow_negative_numbers = true)]
    time: Duration,
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let seconds = seconds.ok_or("give a number of seconds above 0, such as 30 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl TimeOption {
    pub fn budget(&self) -> Budget {
        Budget::unlimited().at_most(self.time)
    }

    /// Runs `search` for the time allowed. Once it has taken a moment, a line on standard error
    /// shows its progress, if that is a terminal.
    pub fn watch<T>(&self, search: impl FnOnce(&Budget, &mut dyn FnMut(&Progress)) -> T) -> T {
        let template = "{spinner} {elapsed} of {prefix}s: looked at {wide_msg}";
        let style = ProgressStyle::with_template(template);
        let line = ProgressBar::new_spinner()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
            .with_prefix(self.time.as_secs_f64().to_string());
        let mut is_shown = false;
        let result = search(&self.budget(), &mut |progress| {
            if line.elapsed() > Duration::from_millis(200) {
                line.set_message(progress.to_string());
                if !std::mem::replace(&mut is_shown, true) {
                    line.enable_steady_tick(Duration::from_millis(100));
                }
            }
        });
        line.finish_and_clear();
        result
    }
}

pub(super) fn run(args: &Args, out: &mut dyn Write) -> Result<Exit> {
    let grammars = args.read.open_pair(&args.file, &args.other)?;
    let compare = if args.rules_only { compare_rules } else { compare_loaded };
    let finding =
        args.time.watch(|budget, progress| compare(grammars.each_ref(), budget, progress));
    let finding = finding
        .map_err(|cause| anyhow!("{cause}; `gramlab test --against` tries texts on both"))?;
    if args.json {
        print_json(out, as_json(&finding), &grammars)?;
    } else {
        print(&finding, &grammars, out)?;
    }
    Ok(match finding.comparison.verdict {
        Verdict::Different(_) => Exit::Finding,
        _ if args.trees && finding.regrouped.is_some() => Exit::Finding,
        Verdict::Undecided if args.require_proof => Exit::Undecided,
        Verdict::Equal(_) | Verdict::Undecided => Exit::Fine,
    })
}

fn print(finding: &Finding, grammars: &[LoadedGrammar; 2], out: &mut dyn Write) -> Result<()> {
    let Finding { comparison, description, text, only, regrouped, tokens_only, caveats } = finding;
    let file = |operand: Operand| &grammars[operand].reading.name;
    let mut lines = vec![format!("{}: {description}", comparison.verdict.name())];
    if let (Verdict::Different(found), Some(text)) = (&comparison.verdict, text) {
        lines.push(format!("  sentence:    {}", sentence_file::shown(text)));
        if *tokens_only && !found.sentence.is_empty() {
            lines.push(format!("  tokens:      {}", found.sentence.join(" ")));
        }
        lines.push(format!("  accepted by: {}", file(found.produced_by)));
        lines.push(format!("  rejected by: {}", file(found.produced_by.other())));
    }
    if only.iter().map(Vec::len).sum::<usize>() > 1 {
        for (operand, title) in Operand::BOTH.into_iter().zip(["lost", "gained"]) {
            if !only[operand].is_empty() {
                lines.push(format!("{title}, only in {}:", file(operand)));
            }
            for Witness { text, definition, .. } in &only[operand] {
                let by = definition.as_ref().map(|name| format!("    (by {name})"));
                lines.push(format!("  {}{}", sentence_file::shown(text), by.unwrap_or_default()));
            }
        }
    }
    if let Some(Regrouped { text, groupings, .. }) = regrouped {
        lines.push(format!("regrouped: {}", sentence_file::shown(text)));
        for operand in Operand::BOTH {
            lines.push(format!("  {}: {}", file(operand), groupings[operand]));
        }
    }
    lines.extend_from_slice(caveats);
    Ok(print_lines(out, &lines)?)
}

fn as_json(finding: &Finding) -> Value {
    let Finding { comparison, description, text, only, regrouped, tokens_only, caveats } = finding;
    let witnesses = |operand: Operand| -> Value {
        let entry = |Witness { sentence, text, is_shortest, definition }: &Witness| {
            json!({
                "sentence": sentence, "produced_by": operand.name(), "shortest": is_shortest,
                "text": text, "definition": definition,
            })
        };
        only[operand].iter().map(entry).collect()
    };
    let regrouped = regrouped.as_ref().map(|Regrouped { sentence, text, groupings: [first, second] }| {
        json!({"sentence": sentence, "text": text, "first": first, "second": second})
    });
    let mut report = json!({
        "verdict": comparison.verdict.name(),
        "checked_up_to": comparison.looked.checked_up_to,
        "sampled": comparison.looked.sampled,
        "description": description,
        "caveats": caveats,
        "tokens_only": tokens_only,
        "only_first": witnesses(Operand::First),
        "only_second": witnesses(Operand::Second),
        "regrouped": regrouped,
    });
    match &comparison.verdict {
        Verdict::Equal(proof) => report["method"] = json!(proof.method),
        Verdict::Different(found) => {
            report["counterexample"] = json!({
                "sentence": found.sentence,
                "produced_by": found.produced_by.name(),
                "shortest": found.is_shortest,
                "text": text,
            });
        }
        Verdict::Undecided => {}
    }
    report
}
