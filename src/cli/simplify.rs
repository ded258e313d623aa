//! `gramlab simplify`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;

use super::Exit;
use super::options::{OutputOptions, PassOptions, ReadOptions};
use crate::passes::SIMPLIFY;

const EXAMPLES: &str = "\
Without --passes or --preset it runs empty,unit,useless,inaccessible.

Examples:
  gramlab simplify expr.cfg
  gramlab simplify parser.y --passes useless,inaccessible --to bison -o tidy.y
  gramlab simplify homework.cfg --preset chomsky-sipser --to latex -o steps.tex";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The grammar, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    passes: PassOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    read: ReadOptions,
}

pub(super) fn run(args: &Args, out: &mut dyn Write) -> Result<Exit> {
    let loaded = args.read.open(&args.file)?;
    args.output.write(&loaded, None, &args.passes.run(&loaded, SIMPLIFY)?, out)?;
    Ok(Exit::Fine)
}
