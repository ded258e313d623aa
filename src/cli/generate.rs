//! `gramlab generate`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::builder::RangedU64ValueParser;
use serde_json::json;

use super::compare::TimeOption;
use super::options::ReadOptions;
use super::{EMPTY_LANGUAGE, Exit, print_json, printable_with_tabs, say_note};
use crate::analysis::Shortest;
use crate::sentence::generate::{Batch, MAX_LENGTH, Shortfall};
use crate::text::{counted, grouped};
use crate::workbench::sentence_file;

/// Sentences that one run may be asked for.
const MAX_COUNT: u64 = 1_000_000;

const EXAMPLES: &str = "\
It prints the shortest sentences unless given --length or --cover: one on each line, with ε for the
empty one, as --sentences reads them. A set of characters stands as one of its members.

Examples:
  gramlab generate expr.cfg --count 50
  gramlab generate expr.cfg --length 15 --seed 7
  gramlab generate parser.y --cover > parser.sentences";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The grammar, or - for standard input
    file: PathBuf,
    /// Print at most this many sentences
    #[arg(short = 'n', long, value_name = "N", default_value_t = 20)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_COUNT))]
    count: usize,
    /// Print random sentences of exactly this many terminals
    #[arg(long, value_name = "N")]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(..=MAX_LENGTH as u64))]
    length: Option<usize>,
    /// The same seed gives the same random sentences
    #[arg(long, value_name = "N", default_value_t = 0, requires = "length")]
    seed: u64,
    /// Print a few sentences that between them use every rule
    #[arg(long, conflicts_with_all = ["count", "length", "seed"])]
    cover: bool,
    #[command(flatten)]
    time: TimeOption,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    read: ReadOptions,
}

pub(super) fn run(args: &Args, out: &mut dyn Write) -> Result<Exit> {
    let loaded = args.read.open(&args.file)?;
    let (grammar, budget) = (&loaded.grammar, args.time.budget());
    let Batch { sentences, shortfall } = match args.length {
        Some(length) => Batch::random(grammar, length, args.count, args.seed, &budget),
        None if args.cover => Batch::covering(grammar, &budget),
        None => Batch::shortest(grammar, args.count, &budget),
    };
    let cutter = loaded.cutter();
    if args.json {
        let entry = |words: &Vec<String>| json!({"text": cutter.spell(words), "sentence": words});
        let entries: Vec<_> = sentences.iter().map(entry).collect();
        print_json(out, json!({"sentences": entries}), [&loaded])?;
    } else {
        let mut is_exact = true;
        for words in &sentences {
            let line = sentence_file::shown(&cutter.spell(words));
            let safe = printable_with_tabs(&line);
            is_exact &= safe == line;
            writeln!(out, "{safe}")?;
        }
        if !is_exact {
            out.flush()?;
            let note = "control characters are shown as escapes; --json has the exact text";
            say_note(&loaded, note);
        }
    }
    out.flush()?;
    let made = counted(sentences.len(), "sentence");
    let note = match (shortfall, Shortest::of(grammar).length(grammar.start()), args.length) {
        (Some(Shortfall::Stopped), ..) => {
            bail!("the time ran out after {made}; --time allows more")
        }
        (Some(shortfall), ..) => bail!("stopped after {made}, as {shortfall}"),
        (None, None, _) => EMPTY_LANGUAGE.to_owned(),
        _ if args.cover || sentences.len() == args.count => return Ok(Exit::Fine),
        (None, Some(least), Some(length)) if sentences.is_empty() => {
            format!("no sentence has length {length}; the shortest has {}", grouped(least))
        }
        (None, _, Some(_)) => format!("after {made}, further draws were all repeats"),
        (None, _, None) => return Ok(Exit::Fine),
    };
    say_note(&loaded, &note);
    Ok(Exit::Fine)
}
