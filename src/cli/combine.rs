//! `gramlab combine`.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, bail};

use super::options::{OutputOptions, ReadOptions, name_of};
use super::{Exit, say};
use crate::formats::LoadedGrammar;
use crate::passes::{Run, combine};
use crate::sentence::Lexicon;

const EXAMPLES: &str = "\
A name that both grammars have gets _1 in the first and _2 in the second.

Examples:
  gramlab combine union first.cfg second.cfg
  gramlab combine concat header.abnf body.abnf --to gbnf -o message.gbnf
  gramlab combine star item.cfg";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    operation: Operation,
    /// The grammar, or - for standard input
    file: PathBuf,
    /// The second grammar, for union and concat
    other: Option<PathBuf>,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    read: ReadOptions,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Operation {
    /// The sentences of either grammar
    Union,
    /// A sentence of the first grammar and then one of the second
    Concat,
    /// Any number of the grammar's sentences in a row, or none
    Star,
}

pub(super) fn run(args: &Args, out: &mut dyn Write) -> Result<Exit> {
    let (grammar, mut first, second) = match (args.operation, &args.other) {
        (Operation::Star, Some(_)) => bail!("star takes one grammar; leave out the second file"),
        (Operation::Star, None) => {
            let loaded = args.read.open(&args.file)?;
            (combine::star(&loaded.grammar), loaded, None)
        }
        (_, None) => bail!("union and concat take two grammars; give a second file"),
        (operation, Some(other)) => {
            let (first, second) = (args.read.open(&args.file)?, args.read.open_other(other)?);
            let join = match operation {
                Operation::Union => combine::union,
                _ => combine::concat,
            };
            let grammar = join(&first.grammar, &second.grammar).with_context(|| {
                format!("cannot combine {} with {}", first.reading.name, second.reading.name)
            })?;
            (grammar, with_shared_lexer(first, &second), Some(second))
        }
    };
    // A write-up takes its title from here.
    let name = &mut Arc::make_mut(&mut first.reading).name;
    let other = String::from_iter(args.other.iter().map(|it| format!(" and {}", name_of(it))));
    *name = format!("{:?} of {name}{other}", args.operation);
    let run = Arc::new(Run::without_passes(&grammar));
    args.output.write(&first.with_grammar(grammar), second.as_ref(), &run, out)?;
    Ok(Exit::Fine)
}

/// A grammar has one lexer, so the result keeps none unless both have the same.
fn with_shared_lexer(mut first: LoadedGrammar, second: &LoadedGrammar) -> LoadedGrammar {
    if first.lexer_file(None) == second.lexer_file(None) {
        return first;
    }
    say("note: the two grammars share no lexer, so sentences of the result are token names");
    first.lexicon = Lexicon::Spelled;
    first
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use crate::cli::Cli;

    /// What `gramlab combine` prints or complains of, with `FILE` for a grammar of its own.
    fn combine(arguments: &str) -> Result<String, String> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "S -> a S b | ε").unwrap();
        let path = file.path().to_str().unwrap();
        let words = arguments.split(' ').map(|word| if word == "FILE" { path } else { word });
        let cli = Cli::parse_from(["gramlab", "combine"].into_iter().chain(words));
        let mut out = Vec::new();
        crate::cli::run(cli, &mut out).map_err(|error| error.to_string())?;
        Ok(String::from_utf8(out).unwrap())
    }

    #[test]
    fn each_operation_prints_its_grammar_and_counts_its_files() {
        let parts = "S_1 -> a S_1 b | ε\nS_2 -> a S_2 b | ε\n";
        assert_eq!(combine("union FILE FILE"), Ok(format!("S -> S_1 | S_2\n{parts}")));
        assert_eq!(combine("concat FILE FILE"), Ok(format!("S -> S_1 S_2\n{parts}")));
        assert_eq!(combine("star FILE").unwrap(), "S' -> S S' | ε\nS -> a S b | ε\n");
        assert!(combine("star FILE --to markdown").unwrap().starts_with("# `Star of "));
        assert!(combine("union FILE").unwrap_err().contains("second file"));
        assert!(combine("star FILE FILE").unwrap_err().contains("one grammar"));
    }
}
