//! `gramlab` without a command.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::Exit;
use super::options::{PassOptions, ReadOptions};
use crate::course::exercise::{BUILT_IN, Exercise};
use crate::formats::ReadRequest;
use crate::passes::SIMPLIFY;
use crate::revision::PastFile;
use crate::text::listed;
use crate::tui::{self, Launch};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The grammar to open or to start, REV:PATH for one in git, or - for standard input
    file: Option<PathBuf>,
    /// A second grammar, as the baseline to compare with
    #[arg(long, value_name = "OTHER")]
    against: Option<PathBuf>,
    /// Answer an exercise: a grammar with %task and %form lines, or a built-in one such as anbn
    #[arg(long, value_name = "KEY", conflicts_with = "against")]
    exercise: Option<PathBuf>,
    /// The file of test sentences [default: FILE with the extension .sentences]
    #[arg(long, value_name = "FILE")]
    sentences: Option<PathBuf>,
    #[command(flatten)]
    passes: PassOptions,
    #[command(flatten)]
    read: ReadOptions,
}

/// A file comes before a built-in exercise of the same name.
fn open_exercise(key: &Path, answer: Option<&Path>) -> Result<Exercise> {
    if !key.is_file() {
        let Some(built_in) = key.to_str().and_then(Exercise::built_in) else {
            let names = listed(BUILT_IN.iter().map(|it| it.name), usize::MAX);
            bail!("{} is neither a file nor a built-in exercise. Those are {names}", key.display());
        };
        return built_in.map_err(anyhow::Error::msg);
    }
    if answer.and_then(|file| file.canonicalize().ok()) == Some(key.canonicalize()?) {
        bail!("the answer would overwrite the exercise; name another file for it, or none");
    }
    // `--from` and `--start` are about the answer.
    let (_, Some(loaded)) = ReadOptions::default().request(key)?.read() else {
        // A diagnostic would show a line of the key.
        bail!("{0} has an error, which `gramlab check {0}` shows", key.display());
    };
    let name = key.file_stem().unwrap_or_default().to_string_lossy();
    Exercise::of(&name, loaded).map_err(anyhow::Error::msg)
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let is_piped = args.file.as_deref().is_some_and(|path| path == "-");
    let has_keyboard = std::io::stdin().is_terminal() || is_piped;
    if !has_keyboard
        || !std::io::stdout().is_terminal()
        || std::env::var_os("TERM").is_some_and(|name| name == "dumb")
    {
        bail!(
            "the workbench needs a terminal. In a script or a pipe, use a command such as\n\
             `gramlab simplify FILE` or `gramlab test FILE SENTENCE`; `gramlab --help` lists them."
        );
    }
    let unfiled = match args.file.as_deref() {
        Some(path) if is_piped => {
            Some(ReadRequest { name: "standard input".to_owned(), ..args.read.request(path)? })
        }
        // A name that git does not know may be that of a new file.
        Some(path) => match PastFile::named(path) {
            Some(Ok(past)) => Some(args.read.request_past(path, past)?),
            _ => None,
        },
        None => None,
    };
    let exercise = args.exercise.as_deref().map(|key| open_exercise(key, args.file.as_deref()));
    let launch = Launch {
        baseline: args.against.as_deref().map(|path| args.read.open_baseline(path)).transpose()?,
        exercise: exercise.transpose()?,
        unfiled,
        file: args.file,
        sentences: args.sentences,
        passes: args.passes.chosen().unwrap_or(SIMPLIFY).to_vec(),
        are_passes_named: args.passes.chosen().is_some(),
        choices: args.read.choices(),
        max_rules: args.passes.max_rules,
    };
    match tui::run(launch)? {
        // As a shell reports a process that a signal ended.
        Some(signal) => std::process::exit(128 + signal),
        None => Ok(Exit::Fine),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_broken_exercise_is_refused_without_showing_its_rules() {
        let key = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&key, "Hush -> 'a").unwrap();
        let error = super::open_exercise(key.path(), None).unwrap_err().to_string();
        assert!(error.contains("has an error") && !error.contains("Hush"), "{error}");
    }
}
