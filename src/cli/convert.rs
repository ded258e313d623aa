//! `gramlab convert`.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;

use super::Outcome;
use super::options::{OutputOptions, ReadOptions};
use crate::passes::{Allowance, Run};

const EXAMPLES: &str = "\
Examples:
  gramlab convert uri.abnf --to gbnf -o uri.gbnf
  gramlab convert homework.jff --to plain";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The grammar, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    read: ReadOptions,
}

pub(super) fn run(args: &Args, out: &mut dyn Write) -> Result<Outcome> {
    let input = args.read.open(&args.file)?;
    args.output.write(
        &input,
        &Arc::new(Run::of(&input.grammar, &[], &Allowance::default())?),
        out,
    )?;
    Ok(Outcome::Fine)
}
