//! `gramlab grade`.

mod csv;
mod gathering;
mod json;
mod table;
mod wording;

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use indicatif::{ProgressBar, ProgressStyle};

use super::compare::seconds;
use super::options::{FormOption, ReadOptions};
use super::{Exit, print_json};
use crate::course::forms::{Form, asked_by};
use crate::course::marking::{Grade, Marker, Standing};
use crate::formats::{LoadedGrammar, ReadRequest};
use crate::workbench::write_atomically;

/// For each answer and each unit of effort, unless `--time` says otherwise.
const AMPLE_TIME: Duration = Duration::from_secs(60);

const EXAMPLES: &str = "\
An answer is correct if its language is proved to be the key's and it has every form. The forms are
those of the key's %form lines, unless --form names others. Answers are read with the key's terminals
and start symbol at hand, and each leniency is listed. The exit status is 1 unless all are correct.

The score is 1 for the right language. A wrong one gets 0.8 times the share of its rules that the
repair keeps, or 0 without a repair. Each form that fails halves the score, and the exercise handed
back unchanged gets 0. What is undecided costs nothing.

Examples:
  gramlab grade key.cfg answers/ --csv marks.csv
  gramlab grade key.cfg mine.cfg --form cnf,fresh-start
  gramlab grade key.cfg answers/ada.cfg --effort 20 --json";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The grammar of the right language
    key: PathBuf,
    /// The grammars to mark, or folders of them
    #[arg(required = true, value_name = "ANSWER")]
    answers: Vec<PathBuf>,
    #[command(flatten)]
    form: FormOption,
    /// Also write the marks to this file, or with - print only those
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Search this many times as long for each proof and repair
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    effort: u32,
    /// Give up on an answer after this long [default: 60 for each unit of effort]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time: Option<Duration>,
    #[command(flatten)]
    read: ReadOptions,
}

/// One answer's part of the output.
struct Marked {
    file: String,
    grade: Grade,
}

pub(super) fn run(args: &Args, out: &mut dyn Write) -> Result<Exit> {
    let csv_file = args.csv.as_deref().filter(|&path| path != "-");
    let prints_csv = args.csv.is_some() && csv_file.is_none();
    if prints_csv && args.json {
        bail!("--csv - and --json would both print; give --csv a file");
    }
    let key = args.read.open(&args.key)?;
    let submissions = gathering::gather(&args.answers, &key);
    if let Some(path) = csv_file {
        csv::check_destination(path, &key, &submissions)?;
    }
    let marker = Marker {
        forms: forms(&args.form, &key)?,
        effort: args.effort.into(),
        time: args.time.unwrap_or(AMPLE_TIME * args.effort),
        key,
    };
    let answers: Vec<_> = submissions.iter().map(|it| it.load(&args.read, &marker.key)).collect();
    let marks = submissions.iter().zip(watched(&marker, &answers));
    let marks: Vec<_> = marks.map(|(it, grade)| Marked { file: it.name(), grade }).collect();

    // Each is done even if the other fails, so that the marks are somewhere.
    let saved = csv_file.map_or(Ok(()), |path| {
        write_atomically(path, csv::text(&marks, &marker.forms).as_bytes())
            .with_context(|| format!("cannot write {}", path.display()))
    });
    if prints_csv {
        out.write_all(csv::text(&marks, &marker.forms).as_bytes())?;
    } else if args.json {
        print_json(out, json::report(&marks, &marker.forms), [&marker.key])?;
    } else {
        table::print(out, &marks, &marker)?;
    }
    out.flush()?;
    saved?;
    Ok(Exit::finding_if(marks.iter().any(|it| it.grade.standing != Standing::Correct)))
}

/// Those of `--form`, or else the key's own, each once.
fn forms(option: &FormOption, key: &LoadedGrammar) -> Result<Vec<&'static Form>> {
    let mut asked = match option.forms.is_empty() {
        true => asked_by(key).map_err(anyhow::Error::msg)?,
        false => option.forms.clone(),
    };
    let mut seen = rustc_hash::FxHashSet::default();
    asked.retain(|form| seen.insert(form.name));
    Ok(asked)
}

/// Marks `answers`, with a bar on standard error if that is a terminal.
fn watched(marker: &Marker, answers: &[Result<ReadRequest, String>]) -> Vec<Grade> {
    let style = ProgressStyle::with_template("marked {pos} of {len} {wide_bar} {elapsed}");
    let bar = ProgressBar::new(answers.len() as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    bar.enable_steady_tick(Duration::from_millis(250));
    let grades = marker.grade_all(answers, &|count| bar.inc(count as u64));
    bar.finish_and_clear();
    grades
}
