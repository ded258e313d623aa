//! `gramlab analyze`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::options::{PassOptions, ReadOptions};
use super::{Exit, diagnostics};
use crate::analysis::parsers::Class;
use crate::formats::LoadedGrammar;
use crate::formats::json::safe_for_terminals;
use crate::limits::Budget;
use crate::tools::bison::is_bison;
use crate::workbench::analysis::json::JsonAnswer;
use crate::workbench::analysis::{Page, PageStatus, Topic, WRAP_WIDTH, conflicts_page};

const EXAMPLES: &str = "\
Conflicts do not change the exit status. It is 1 if the sentence of --cyk is rejected, and under
--conflicts if Bison would refuse the file, as it does when %expect does not hold.

Examples:
  gramlab analyze expr.cfg
  gramlab analyze expr.cfg --table slr1
  gramlab analyze parser.y --conflicts
  gramlab analyze expr.cfg --passes left-recursion,left-factor --table ll1
  gramlab analyze expr.cfg --passes cnf --cyk 'id + id'";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The grammar, or - for standard input
    file: PathBuf,
    /// Print this parsing table, with its conflicts
    #[arg(long, value_name = "CLASS", value_parser = table_parser())]
    table: Option<Topic>,
    /// Print only the conflicts that the file's own tool would report
    #[arg(long, conflicts_with_all = ["table", "cyk", "passes", "preset"])]
    conflicts: bool,
    /// Print the CYK table of this sentence
    #[arg(long, value_name = "SENTENCE", allow_hyphen_values = true)]
    cyk: Option<String>,
    #[command(flatten)]
    shared: Shared,
}

fn table_parser() -> impl TypedValueParser<Value = Topic> {
    PossibleValuesParser::new(Class::ALL.map(Class::name)).try_map(|name| {
        let class = Class::ALL.into_iter().find(|class| class.name() == name);
        class.map(Topic::Table).ok_or("there is no such table")
    })
}

pub(super) fn run(args: &Args, out: &mut dyn Write) -> Result<Exit> {
    if args.conflicts {
        return args.shared.print_conflicts(&args.file, out);
    }
    let mut topics: Vec<_> =
        args.table.into_iter().chain(args.cyk.as_ref().map(|_| Topic::Cyk)).collect();
    if topics.is_empty() {
        topics = vec![Topic::Symbols, Topic::Classes];
    }
    args.shared.print(&args.file, &topics, args.cyk.as_deref().unwrap_or_default(), out)
}

/// The options of every command that prints analyses.
#[derive(Debug, clap::Args)]
pub(super) struct Shared {
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    passes: PassOptions,
    #[command(flatten)]
    read: ReadOptions,
}

impl Shared {
    pub fn print(
        &self,
        file: &Path,
        topics: &[Topic],
        sentence: &str,
        out: &mut dyn Write,
    ) -> Result<Exit> {
        let (loaded, budget) = (self.read.open(file)?, Budget::unlimited());
        let run = self.passes.run(&loaded, &[])?;
        let loaded = &loaded.rewritten(&run);
        if self.json {
            return print_report(JsonAnswer::of(topics, loaded, sentence, &budget)?, loaded, out);
        }
        let (mut topics, mut found) = (topics.to_vec(), false);
        // Bison's conflicts come first.
        topics.sort_by_key(|&topic| !(is_bison(loaded) && topic == Topic::Classes));
        for (at, topic) in topics.iter().enumerate() {
            let page = topic.page_of(loaded, Some(sentence), WRAP_WIDTH, &budget)?;
            if at > 0 {
                writeln!(out)?;
            }
            found |= print_page(&page, &topic.title(), out)?;
        }
        Ok(Exit::finding_if(found))
    }

    fn print_conflicts(&self, file: &Path, out: &mut dyn Write) -> Result<Exit> {
        let (loaded, budget) = (&self.read.open(file)?, &Budget::unlimited());
        if !is_bison(loaded) {
            bail!(
                "--conflicts is for Bison files, and {} is read as {}; --table lalr1 shows the \
                 conflicts of its rules",
                loaded.reading.name,
                loaded.reading.dialect
            );
        }
        match self.json {
            true => print_report(JsonAnswer::of_conflicts(loaded, budget)?, loaded, out),
            false => print_page(&conflicts_page(loaded, budget)?, "Bison's table", out)
                .map(Exit::finding_if),
        }
    }
}

fn print_report(
    mut report: JsonAnswer,
    loaded: &LoadedGrammar,
    out: &mut dyn Write,
) -> Result<Exit> {
    report.put("warnings", diagnostics::as_json([loaded]));
    writeln!(out, "{}", safe_for_terminals(report.text()))?;
    Ok(Exit::finding_if(report.status == PageStatus::Finding))
}

/// Returns whether the page has a finding.
fn print_page(page: &Page, title: &str, out: &mut dyn Write) -> Result<bool> {
    if let PageStatus::Refused(limit) = &page.status {
        bail!("{title}: {limit}");
    }
    page.lines.iter().try_for_each(|line| writeln!(out, "{}", line.text))?;
    Ok(page.status == PageStatus::Finding)
}
