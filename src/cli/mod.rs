//! The command line: a file for each command.

mod ambiguity;
mod analyze;
mod check;
mod combine;
mod compare;
mod convert;
mod coverage;
mod diagnostics;
mod diagram;
mod diff;
mod generate;
mod grade;
mod options;
mod pump;
mod refactor;
mod simplify;
mod test;
mod workbench;
mod written_diff;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use crate::formats::LoadedGrammar;
use crate::text::printable;

/// A workbench for context-free grammars: edit one, simplify it, see which rules went and came and
/// why, and test sentences before and after. Without a command, it opens the workbench.
#[derive(Debug, Parser)]
#[command(name = "gramlab", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct Cli {
    #[command(flatten)]
    workbench: workbench::Args,
    #[command(subcommand)]
    command: Option<Command>,
}

const EXAMPLES: &str = "\
Examples:
  gramlab                                open the workbench on an example
  gramlab expr.cfg                       open a file, or start it
  gramlab mine.cfg --against key.cfg     check your answer against another grammar
  gramlab help simplify                  a command's options and examples

Exit status: 0 fine, 1 a finding, 2 an error or a refusal, 3 undecided under --require-proof.";

#[derive(Debug, Subcommand)]
enum Command {
    /// Run passes and print the resulting grammar
    Simplify(simplify::Args),
    /// Show the rules that passes remove and add, or that differ between two files
    Diff(diff::Args),
    /// Test sentences against a grammar, or against two
    Test(test::Args),
    /// Report errors, and nullable, useless and inaccessible symbols
    Check(check::Args),
    /// Write a grammar in another format
    Convert(convert::Args),
    /// Draw railroad diagrams, as text, SVG or an HTML page
    Diagram(diagram::Args),
    /// Prove that two grammars have the same language, or find a sentence that tells them apart
    Compare(compare::Args),
    /// Edit a grammar's own text, and prove that its language stays
    Refactor(refactor::Args),
    /// Mark answers against a key, with what each misses or has in excess, and a repair
    Grade(grade::Args),
    /// Print sentences of a grammar
    Generate(generate::Args),
    /// Look for a sentence with two trees
    Ambiguity(ambiguity::Args),
    /// Print FIRST and FOLLOW sets, LL and LR verdicts, conflicts and tables
    Analyze(analyze::Args),
    /// Split a sentence as the pumping lemma does, and pump it
    Pump(pump::Args),
    /// Build the union, concatenation or star of grammars
    Combine(combine::Args),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  gramlab completions bash > ~/.local/share/bash-completion/completions/gramlab"
    )]
    Completions { shell: clap_complete::Shell },
}

const EMPTY_LANGUAGE: &str = "the language is empty: the start symbol derives no sentence";

/// How a command ended, short of an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Fine = 0,
    Finding = 1,
    Undecided = 3,
}

impl Exit {
    fn finding_if(found: bool) -> Self {
        if found { Self::Finding } else { Self::Fine }
    }
}

/// An error whose details are on standard error already.
#[derive(Debug, thiserror::Error)]
#[error("already reported")]
struct Reported;

/// Does what the `gramlab` program does, with the arguments of this process.
pub fn run_command_line() -> ExitCode {
    let cli = Cli::parse();
    let mut out = io::BufWriter::with_capacity(1 << 16, Stdout::default());
    let exit = run(cli, &mut out).and_then(|exit| Ok(out.flush().map(|()| exit)?));
    match exit {
        Ok(exit) => ExitCode::from(exit as u8),
        Err(error) => {
            say_error(&error);
            ExitCode::from(2)
        }
    }
}

fn run(cli: Cli, out: &mut dyn Write) -> Result<Exit> {
    let Some(command) = cli.command else { return workbench::run(cli.workbench) };
    match command {
        Command::Simplify(args) => simplify::run(&args, out),
        Command::Diff(args) => diff::run(&args, out),
        Command::Test(args) => test::run(&args, out),
        Command::Check(args) => check::run(&args, out),
        Command::Convert(args) => convert::run(&args, out),
        Command::Diagram(args) => diagram::run(&args, out),
        Command::Compare(args) => compare::run(&args, out),
        Command::Refactor(args) => refactor::run(&args, out),
        Command::Grade(args) => grade::run(&args, out),
        Command::Generate(args) => generate::run(&args, out),
        Command::Ambiguity(args) => ambiguity::run(&args, out),
        Command::Analyze(args) => analyze::run(&args, out),
        Command::Pump(args) => pump::run(&args, out),
        Command::Combine(args) => combine::run(&args, out),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "gramlab", &mut script);
            out.write_all(&script)?;
            Ok(Exit::Fine)
        }
    }
}

/// Says what went wrong, unless that is on standard error already.
fn say_error(error: &anyhow::Error) {
    if !error.is::<Reported>() {
        say(&format!("gramlab: {error:#}"));
    }
}

/// Writes to standard error, safely for a terminal. Unlike `eprintln!`, it never panics.
fn say(message: &str) {
    let lines: Vec<_> = message.split('\n').map(printable).collect();
    _ = writeln!(io::stderr(), "{}", lines.join("\n"));
}

fn say_note(about: &LoadedGrammar, note: &str) {
    say(&format!("{}: note: {note}", about.reading.name));
}

/// Writes `lines`, safely for a terminal.
fn print_lines(out: &mut dyn Write, lines: &[String]) -> io::Result<()> {
    lines.iter().try_for_each(|line| writeln!(out, "{}", printable(line)))
}

/// A tab does a terminal no harm, and only as itself does it read back.
fn printable_with_tabs(line: &str) -> String {
    Vec::from_iter(line.split('\t').map(printable)).join("\t")
}

/// Writes `answer` on one line, its warnings after those of the grammars that it is about.
fn print_json<'a>(
    out: &mut dyn Write,
    mut answer: serde_json::Value,
    about: impl IntoIterator<Item = &'a LoadedGrammar>,
) -> io::Result<()> {
    let mut warnings = diagnostics::as_json(about);
    warnings.extend(answer["warnings"].as_array().into_iter().flatten().cloned());
    answer["warnings"] = warnings.into();
    writeln!(out, "{}", crate::formats::json::safe_for_terminals(answer.to_string()))
}

/// Standard output, which swallows what is written after its reader has gone. The command then
/// ends with the status that it would have had.
#[derive(Default)]
struct Stdout {
    is_closed: bool,
}

impl Stdout {
    fn unless_closed(&mut self, act: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        if !self.is_closed {
            match act() {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
                result => return result,
            }
        }
        Ok(())
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unless_closed(|| io::stdout().write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_closed(|| io::stdout().flush())
    }
}
