//! `gramlab` without a command.

use anyhow::Result;

use super::Outcome;

#[derive(Debug, clap::Args)]
pub struct Args {}

pub(super) fn run(_args: Args) -> Result<Outcome> {
    anyhow::bail!("the workbench is not built yet")
}
