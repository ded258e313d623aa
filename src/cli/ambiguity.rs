//! `gramlab ambiguity`.

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail};
use serde_json::json;

use super::compare::TimeOption;
use super::options::ReadOptions;
use super::test::no_real_parser;
use super::{Exit, print_json};
use crate::analysis::undefined_in_words;
use crate::compare::{Ambiguity, Progress, find_ambiguity};
use crate::formats::LoadedGrammar;
use crate::limits::Budget;
use crate::sentence::Tree;
use crate::text::printable;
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
struct Finding {
    /// Absent if that is undecided.
    is_ambiguous: Option<bool>,
    description: String,
    looked: Progress,
    example: Option<Example>,
}

struct Example {
    sentence: Vec<String>,
    /// Where the trees cut one text in two ways.
    text: Option<String>,
    trees: Vec<Tree>,
    is_shortest: bool,
}

fn of_rules(
    loaded: &LoadedGrammar,
    budget: &Budget,
    progress: &mut dyn FnMut(&Progress),
) -> Finding {
    let report = find_ambiguity(&loaded.grammar, &loaded.lexicon, u64::MAX, budget, progress);
    let (description, looked) = (report.describe(), report.looked);
    let (is_ambiguous, example) = match report.finding {
        Ambiguity::Ambiguous { sentence, parse, is_shortest } => {
            let trees = [parse.tree].into_iter().chain(parse.other).collect();
            (Some(true), Some(Example { sentence, text: report.text, trees, is_shortest }))
        }
        Ambiguity::Unambiguous(_) => (Some(false), None),
        Ambiguity::Undecided => (None, None),
    };
    Finding { is_ambiguous, description, looked, example }
}

/// `by_rules` is asked if the rules can decide what the parser's model could not.
fn of_parser(
    parser: &dyn RealParser,
    budget: &Budget,
    by_rules: impl FnOnce() -> Option<Finding>,
) -> Finding {
    let (is_ambiguous, description, example) = match parser.ambiguity(budget) {
        Ok(RealAmbiguity::Unambiguous(why)) => (Some(false), why, None),
        Ok(RealAmbiguity::Ambiguous { sentence, trees, cause }) => {
            let cause = cause.map(|cause| format!(": {}", cause.message)).unwrap_or_default();
            let example =
                Example { sentence, text: None, trees: trees.to_vec(), is_shortest: false };
            (
                Some(true),
                format!("the file leaves {} two trees{cause}", parser.name()),
                Some(example),
            )
        }
        Ok(RealAmbiguity::Undecided { why, follows_rules }) => {
            match follows_rules.then(by_rules).flatten() {
                Some(finding) if finding.is_ambiguous == Some(false) => return finding,
                _ => (None, why, None),
            }
        }
        Err(_) => (None, "stopped before a sentence with two trees was found".to_owned(), None),
    };
    Finding { is_ambiguous, description, looked: Progress::default(), example }
}

pub(super) fn run(args: &Args, out: &mut dyn Write) -> Result<Exit> {
    let loaded = args.read.open(&args.file)?;
    let (grammar, parser) = (&loaded.grammar, real_parser(&loaded));
    if args.parser && parser.is_none() {
        bail!(no_real_parser(&loaded));
    }
    let finding =
        args.time.watch(|budget, progress| match parser.as_deref().filter(|_| args.parser) {
            Some(parser) => of_parser(parser, budget, || Some(of_rules(&loaded, budget, progress))),
            None => of_rules(&loaded, budget, progress),
        });
    let (verdict, exit) = match finding.is_ambiguous {
        Some(true) => ("ambiguous", Exit::Finding),
        Some(false) => ("unambiguous", Exit::Fine),
        None if args.require_proof => ("undecided", Exit::Undecided),
        None => ("undecided", Exit::Fine),
    };
    let tokens_only = matches!(loaded.lexicon, crate::sentence::Lexicon::Lexer(_));
    let description = match undefined_in_words(grammar) {
        Some(undefined) if exit != Exit::Finding => {
            format!("{}; but {undefined}", finding.description)
        }
        _ => finding.description,
    };
    let mut value = json!({
        "verdict": verdict,
        "checked_up_to": finding.looked.checked_up_to,
        "sampled": finding.looked.sampled,
        "description": description,
        "tokens_only": tokens_only,
    });
    let mut lines = vec![format!("{verdict}: {description}")];
    if let Some(Example { sentence, text, trees, is_shortest }) = &finding.example {
        let text = text.clone().unwrap_or_else(|| loaded.cutter().spell(sentence));
        if args.json {
            let rules = |tree: &Tree| -> Vec<_> {
                tree.leftmost_rules().map(|id| grammar.show_rule(grammar.rule(id))).collect()
            };
            value["example"] = json!({
                "sentence": sentence,
                "shortest": is_shortest,
                "text": text,
                "derivations": Vec::from_iter(trees.iter().map(rules)),
            });
        } else {
            lines.push(format!("  {}", sentence_file::shown(&text)));
            for (tree, title) in trees.iter().zip(["one tree:", "another:"]) {
                let drawn = tree.draw(grammar, TREE_WIDTH, usize::MAX);
                lines.extend([String::new(), title.to_owned()]);
                lines.extend(drawn.iter().map(|line| format!("  {line}")));
            }
        }
    }
    if let Some(parser) = parser.filter(|_| !args.parser && !args.json) {
        let real = of_parser(&*parser, &args.time.budget().at_most(ASIDE_TIME), || None);
        if let Some(is_ambiguous) = real.is_ambiguous.filter(|&it| Some(it) != finding.is_ambiguous)
        {
            let verdict = if is_ambiguous { "ambiguous" } else { "unambiguous" };
            lines.insert(
                1 + usize::from(finding.example.is_some()),
                format!("With --parser it is {verdict}: {}.", real.description),
            );
        }
    }
    if tokens_only {
        lines.push("Only sequences of tokens were looked at, and not the lexer rules.".to_owned());
    }
    if args.json {
        print_json(out, value, [&loaded])?;
    } else {
        lines.iter().try_for_each(|line| writeln!(out, "{}", printable(line)))?;
    }
    Ok(exit)
}
