//! `--to`, `--output` and `--with-tokens`, and writing a grammar by them.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Error, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::cli::{say, say_note};
use crate::formats::LoadedGrammar;
use crate::limits::Budget;
use crate::passes::Run;
use crate::workbench::conversion::Conversion;
use crate::workbench::writeup::Target;
use crate::workbench::{destination, write_atomically};

#[derive(Debug, clap::Args)]
pub struct OutputOptions {
    /// The format to write; markdown, latex and working tell each step with its reasons [default: by the
    /// extension of OUT, or plain]
    #[arg(long, value_name = "FORMAT", value_parser = target_parser())]
    pub to: Option<Target>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Write the token rules and the skipped text too, and look for a text that the result judges
    /// otherwise
    #[arg(long)]
    pub with_tokens: bool,
}

fn target_parser() -> impl TypedValueParser<Value = Target> {
    PossibleValuesParser::new(Target::all().map(Target::name))
        .try_map(|name| Target::named(&name).ok_or("there is no such format"))
}

impl OutputOptions {
    /// Writes the result of `run`, into which an `other` grammar may have gone as well.
    pub fn write(
        &self,
        loaded: &LoadedGrammar,
        other: Option<&LoadedGrammar>,
        run: &Arc<Run>,
        out: &mut dyn Write,
    ) -> Result<()> {
        let path = self.output.as_deref().filter(|&path| path != "-");
        let target = match (self.to, path) {
            (None, Some(path)) => destination::target_for(path),
            (to, _) => to.unwrap_or(Target::PLAIN),
        };
        if let Some(path) = path {
            for read in [loaded].into_iter().chain(other) {
                destination::check(read, target, path).map_err(Error::msg)?;
            }
        }
        let conversion =
            Conversion { loaded, run, destination: path, with_tokens: self.with_tokens };
        let converted = target
            .write(&conversion, &Budget::unlimited())
            .with_context(|| format!("cannot write this grammar as {}", target.name()))?;
        deliver(path, &converted.text, out)?;
        out.flush()?;
        if let Some(mut loss) = converted.loss() {
            if converted.could_have_tokens {
                loss += "; --with-tokens writes the token rules";
            }
            say_note(loaded, &loss);
        }
        let name = &loaded.reading.name;
        for (severity, remark) in &converted.remarks {
            say(&format!("{name}: {}: {remark}", severity.name()));
        }
        Ok(())
    }
}

/// Writes `text` to the file, whole or not at all, or without one to `out`.
pub fn deliver(path: Option<&Path>, text: &str, out: &mut dyn Write) -> Result<()> {
    match path {
        Some(path) => write_atomically(path, text.as_bytes())
            .with_context(|| format!("cannot write {}", path.display())),
        None => Ok(out.write_all(text.as_bytes())?),
    }
}
