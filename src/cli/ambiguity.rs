//! `gramlab ambiguity`.

use std::io::Write;

use anyhow::Result;

use super::Outcome;

#[derive(Debug, clap::Args)]
pub struct Args {}

pub(super) fn run(_args: &Args, _out: &mut dyn Write) -> Result<Outcome> {
    anyhow::bail!("this command is not built yet")
}
