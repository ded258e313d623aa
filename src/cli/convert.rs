//! `gramlab convert`.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;

use super::Exit;
use super::options::{OutputOptions, ReadOptions};
use crate::passes::Run;

const EXAMPLES: &str = "\
Examples:
  gramlab convert uri.abnf --to gbnf -o uri.gbnf
  gramlab convert Json.g4 --to lark --with-tokens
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

pub(super) fn run(args: &Args, out: &mut dyn Write) -> Result<Exit> {
    let loaded = args.read.open(&args.file)?;
    let run = Arc::new(Run::without_passes(&loaded.grammar));
    args.output.write(&loaded, None, &run, out)?;
    Ok(Exit::Fine)
}
