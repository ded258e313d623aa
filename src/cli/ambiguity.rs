//! `gramlab ambiguity`.

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail};
use serde_json::{Value, json};

use super::compare::TimeOption;
use super::options::ReadOptions;
use super::test::no_real_parser;
use super::{Exit, print_json, print_lines};
use crate::analysis::undefined_in_words;
use crate::compare::{Ambiguity, Progress, find_ambiguity};
use crate::formats::LoadedGrammar;
use crate::limits::Budget;
use crate::sentence::{Lexicon, Tree};
use crate::tools::{RealAmbiguity, RealParser, real_parser};
use crate::workbench::sentence_file;

const EXAMPLES: &str = "\
No program can always tell, so there are three verdicts: ambiguous, with a sentence and two of its
trees; unambiguous, with how that was proved; and undecided, with how far it looked. Only the rules
count: precedence declarations and the order of alternatives are ignored. With --parser, two trees
count only if the file's precedence declarations do not choose between them.
The exit status is 1 if it is ambiguous, and 3 if undecided under --require-proof.

Examples:
  gramlab ambiguity expr.cfg
  gramlab ambiguity parser.y --parser
  gramlab ambiguity parser.y --start statement --time 60 --json";

/// A drawn tree wider than this becomes an outline.
const TREE_WIDTH: usize = 100;
/// For the line on the real parser, where that was not asked for.
const ASIDE_TIME: Duration = Duration::from_secs(2);

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The grammar, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    time: TimeOption,
    /// Answer for the parser that the file's own tool builds, and not for the rules alone
    #[arg(long)]
    parser: bool,
    /// Exit with status 3 if the verdict is undecided
    #[arg(long)]
    require_proof: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    read: ReadOptions,
}

/// A verdict, whether on the rules or on the real parser.
struct Outcome {
    /// Absent if that is undecided.
    is_ambiguous: Option<bool>,
    description: String,
    looked: Progress,
    example: Option<TwoTrees>,
}

impl Outcome {
    fn verdict(&self) -> &'static str {
        match self.is_ambiguous {
            Some(true) => "ambiguous",
            Some(false) => "unambiguous",
            None => "undecided",
        }
    }
}

struct TwoTrees {
    sentence: Vec<String>,
    text: String,
    trees: Vec<Tree>,
    is_shortest: bool,
}

fn of_rules(
    loaded: &LoadedGrammar,
    budget: &Budget,
    progress: &mut dyn FnMut(&Progress),
) -> Outcome {
    let report = find_ambiguity(&loaded.grammar, &loaded.lexicon, u64::MAX, budget, progress);
    let (description, looked) = (report.describe(), report.looked);
    let (is_ambiguous, example) = match report.finding {
        Ambiguity::Ambiguous { sentence, parse, is_shortest } => {
            let trees = [parse.tree].into_iter().chain(parse.other).collect();
            let text = report.text.unwrap_or_else(|| loaded.cutter().spell(&sentence));
            (Some(true), Some(TwoTrees { sentence, text, trees, is_shortest }))
        }
        Ambiguity::Unambiguous(_) => (Some(false), None),
        Ambiguity::Undecided => (None, None),
    };
    Outcome { is_ambiguous, description, looked, example }
}

/// `by_rules` is asked if the rules can decide what the parser's model could not.
fn of_parser(
    parser: &dyn RealParser,
    loaded: &LoadedGrammar,
    budget: &Budget,
    by_rules: impl FnOnce() -> Option<Outcome>,
) -> Outcome {
    let (is_ambiguous, description, example) = match parser.ambiguity(budget) {
        Ok(RealAmbiguity::Unambiguous(why)) => (Some(false), why, None),
        Ok(RealAmbiguity::Ambiguous { sentence, trees, cause }) => {
            let cause = cause.map(|cause| format!(": {}", cause.message)).unwrap_or_default();
            let description = format!("the file leaves {} two trees{cause}", parser.name());
            let (text, trees) = (loaded.cutter().spell(&sentence), trees.to_vec());
            (Some(true), description, Some(TwoTrees { sentence, text, trees, is_shortest: false }))
        }
        Ok(RealAmbiguity::Undecided { why, follows_rules }) => {
            match follows_rules.then(by_rules).flatten() {
                Some(outcome) if outcome.is_ambiguous == Some(false) => return outcome,
                _ => (None, why, None),
            }
        }
        Err(_) => (None, "stopped before a sentence with two trees was found".to_owned(), None),
    };
    Outcome { is_ambiguous, description, looked: Progress::default(), example }
}

pub(super) fn run(args: &Args, out: &mut dyn Write) -> Result<Exit> {
    let loaded = args.read.open(&args.file)?;
    let parser = real_parser(&loaded);
    if args.parser && parser.is_none() {
        bail!(no_real_parser(&loaded));
    }
    let mut outcome =
        args.time.watch(|budget, progress| match parser.as_deref().filter(|_| args.parser) {
            Some(parser) => {
                of_parser(parser, &loaded, budget, || Some(of_rules(&loaded, budget, progress)))
            }
            None => of_rules(&loaded, budget, progress),
        });
    if let Some(undefined) = undefined_in_words(&loaded.grammar)
        && outcome.is_ambiguous != Some(true)
    {
        outcome.description += &format!("; but {undefined}");
    }
    if args.json {
        print_json(out, as_json(&outcome, &loaded), [&loaded])?;
    } else {
        let real = parser.filter(|_| !args.parser).map(|parser| {
            of_parser(&*parser, &loaded, &args.time.budget().at_most(ASIDE_TIME), || None)
        });
        print_lines(out, &lines(&outcome, real.as_ref(), &loaded))?;
    }
    Ok(match outcome.is_ambiguous {
        Some(true) => Exit::Finding,
        None if args.require_proof => Exit::Undecided,
        _ => Exit::Fine,
    })
}

fn is_tokens_only(loaded: &LoadedGrammar) -> bool {
    matches!(loaded.lexicon, Lexicon::Lexer(_))
}

/// `real` is the verdict on the real parser, where that was not asked for.
fn lines(outcome: &Outcome, real: Option<&Outcome>, loaded: &LoadedGrammar) -> Vec<String> {
    let mut lines = vec![format!("{}: {}", outcome.verdict(), outcome.description)];
    lines.extend(outcome.example.iter().map(|it| format!("  {}", sentence_file::shown(&it.text))));
    if let Some(real) = real
        && real.is_ambiguous.is_some()
        && real.is_ambiguous != outcome.is_ambiguous
    {
        lines.push(format!("With --parser it is {}: {}.", real.verdict(), real.description));
    }
    let trees = outcome.example.iter().flat_map(|example| &example.trees);
    for (tree, title) in trees.zip(["one tree:", "another:"]) {
        let drawn = tree.draw(&loaded.grammar, TREE_WIDTH, usize::MAX);
        lines.extend([String::new(), title.to_owned()]);
        lines.extend(drawn.iter().map(|line| format!("  {line}")));
    }
    if is_tokens_only(loaded) {
        lines.push("Only sequences of tokens were looked at, and not the lexer rules.".to_owned());
    }
    lines
}

fn as_json(outcome: &Outcome, loaded: &LoadedGrammar) -> Value {
    let mut value = json!({
        "verdict": outcome.verdict(),
        "checked_up_to": outcome.looked.checked_up_to,
        "sampled": outcome.looked.sampled,
        "description": outcome.description,
        "tokens_only": is_tokens_only(loaded),
    });
    if let Some(TwoTrees { sentence, text, trees, is_shortest }) = &outcome.example {
        let grammar = &loaded.grammar;
        let rules = |tree: &Tree| -> Value {
            tree.leftmost_rules().map(|id| grammar.show_rule(grammar.rule(id))).collect()
        };
        value["example"] = json!({
            "sentence": sentence,
            "shortest": is_shortest,
            "text": text,
            "derivations": Value::from_iter(trees.iter().map(rules)),
        });
    }
    value
}
