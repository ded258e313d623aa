//! `gramlab refactor`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use serde_json::{Value, json};

use super::compare::TimeOption;
use super::options::ReadOptions;
use super::{Exit, print_json, printable_with_tabs, say, written_diff};
use crate::formats::LoadedGrammar;
use crate::limits::Budget;
use crate::platform;
use crate::refactor::{Dead, FileEdits, Offer, Refactoring, edited_bytes, write_files};
use crate::source::FileId;

const EXAMPLES: &str = "\
The new text goes to standard output, and the verdict to standard error. An edit is refused, with
status 2, unless its rules are proved equal to the old ones.

Examples:
  gramlab refactor parser.y rename expr expression --write
  gramlab refactor Expr.g4 left-recursion --diff
  gramlab refactor json.lark extract object 'pair (\",\" pair)*' members
  gramlab refactor grammar.abnf remove-dead > trimmed.abnf";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, subcommand_value_name = "REFACTORING")]
#[command(subcommand_help_heading = "Refactorings", disable_help_subcommand = true)]
#[command(mut_args = |arg| { let is_option = !arg.is_positional(); arg.global(is_option) })]
pub struct Args {
    /// The grammar: a file, REV:PATH for one in git, or - for standard input
    file: PathBuf,
    #[command(subcommand)]
    action: Action,
    /// Change the file, and those that it imports, instead of printing the new text
    #[arg(long)]
    write: bool,
    /// Print the alternatives that go and come, instead of the new text
    #[arg(long, conflicts_with = "json")]
    diff: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Exit with status 3, and write nothing, if the proof covers only the rules
    #[arg(long)]
    require_proof: bool,
    #[command(flatten)]
    time: TimeOption,
    #[command(flatten)]
    read: ReadOptions,
}

#[derive(Debug, clap::Subcommand)]
enum Action {
    /// Give a rule or a token another name, in declarations, imports and actions too
    Rename { old: String, new: String },
    /// Remove the alternatives that derive nothing, and the rules that no sentence uses
    RemoveDead,
    /// Put a rule's alternatives in the place of each use
    Inline { name: String },
    /// Make a rule NEW of the first TEXT in the rule NAME
    Extract {
        name: String,
        #[arg(allow_hyphen_values = true)]
        text: String,
        new: String,
    },
    /// Write once what several alternatives of a rule begin with
    LeftFactor { name: String },
    /// Remove left recursion, or for ANTLR the kinds that it refuses
    LeftRecursion {
        /// Only that of this rule, and of those that it recurs through
        name: Option<String>,
    },
    /// Write a recursive list with * or +
    ToOperator { name: String },
    /// Write each outermost * and + of a rule as a recursive list
    ToRecursion { name: String },
}

impl Action {
    fn on(&self, loaded: &LoadedGrammar) -> Result<Refactoring> {
        Ok(match self {
            Self::Rename { old, new } => Refactoring::Rename { old: old.clone(), new: new.clone() },
            Self::RemoveDead => Refactoring::RemoveDead(Dead::All),
            Self::Inline { name } => Refactoring::Inline(name.clone()),
            Self::Extract { name, text, new } => {
                Refactoring::extracting(loaded, name, text, new)
                    .with_context(|| format!("cannot extract {new}"))?
            }
            Self::LeftFactor { name } => Refactoring::LeftFactor(name.clone()),
            Self::LeftRecursion { name } => Refactoring::LeftRecursion(name.clone()),
            Self::ToOperator { name } => Refactoring::ToOperator(name.clone()),
            Self::ToRecursion { name } => Refactoring::ToRecursion { name: name.clone(), at: None },
        })
    }
}

pub(super) fn run(args: &Args, out: &mut dyn Write) -> Result<Exit> {
    let (loaded, bytes) = args.read.open_with_bytes(&args.file)?;
    let refactoring = args.action.on(&loaded)?;
    let made = args.time.watch(|budget, _| refactoring.make(&loaded, &args.read.choices(), budget));
    let offer = match made {
        Ok(offer) => offer,
        Err(refusal) => bail!("cannot {}: {refusal}", refactoring.title()),
    };
    let is_withheld = args.require_proof && !offer.is_proved;
    let is_written = args.write && !is_withheld;
    if is_written {
        // A signal must not end the program between two files.
        let budget = Budget::unlimited();
        platform::cancel_on_ending_signal(&budget);
        write_files(&offer.files, &budget)?;
    }
    if args.json {
        print_json(out, as_json(&offer, &loaded, is_written), [&loaded])?;
    } else {
        if args.diff {
            written_diff::print(&offer.diff, [loaded.source(), offer.after.source()], false, out)?;
        } else if !args.write && !is_withheld {
            print_text(&offer, bytes, out)?;
        }
        out.flush()?;
        tell(&offer, is_written);
    }
    Ok(if is_withheld { Exit::Undecided } else { Exit::Fine })
}

/// The bytes that `--write` would store, unless a terminal is reading.
fn print_text(offer: &Offer, bytes: Vec<u8>, out: &mut dyn Write) -> Result<()> {
    if io::stdout().is_terminal() {
        for line in offer.after.reading.file().text.lines() {
            writeln!(out, "{}", printable_with_tabs(line))?;
        }
        return Ok(());
    }
    let own = offer.files.first().filter(|it| it.file.id == FileId::OPENED);
    let edited = own.map(|edits| edited_bytes(edits, &bytes)).transpose();
    Ok(out.write_all(&edited.context("cannot encode the new text")?.unwrap_or(bytes))?)
}

fn verdict(offer: &Offer) -> &'static str {
    if offer.is_proved { "equal" } else { "rules-only" }
}

fn tell(offer: &Offer, is_written: bool) {
    say(&format!("{}: {}", verdict(offer), offer.verdict));
    offer.remarks.iter().for_each(|remark| say(remark));
    for FileEdits { file, .. } in &offer.files {
        if is_written {
            say(&format!("{} is written.", file.name()));
        } else if file.id != FileId::OPENED {
            say(&format!("{} must change too, which --write does.", file.name()));
        }
    }
}

fn as_json(offer: &Offer, before: &LoadedGrammar, is_written: bool) -> Value {
    let file = |edits: &FileEdits| {
        let path = edits.file.path.as_ref().map(|path| path.to_string_lossy());
        json!({"file": path, "text": edits.new_text()})
    };
    json!({
        "verdict": verdict(offer),
        "description": offer.verdict,
        "remarks": offer.remarks,
        "files": Value::from_iter(offer.files.iter().map(file)),
        "written": is_written,
        "definitions": written_diff::as_json(&offer.diff, [before.source(), offer.after.source()]),
    })
}
