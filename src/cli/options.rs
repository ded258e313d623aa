//! The options that several commands share, and what they do.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, bail};
use clap::builder::{PossibleValue, PossibleValuesParser, RangedU64ValueParser, TypedValueParser};

use super::{Reported, diagnostics, say};
use crate::analysis::{Nullable, Useful};
use crate::formats::{self, Diagnostic, PLAIN_ALIASES, READERS, Reader, encoding};
use crate::limits::{DEFAULT_MAX_RULES, HIGHEST_MAX_RULES};
use crate::passes::{self, Allowance, PASSES, Pass, Run};
use crate::workbench::writeup::Target;
use crate::workbench::{Draft, Format, Input, write_atomically};

/// Diagnostics of each severity that commands other than `check` print.
const DIAGNOSTICS_SHOWN: usize = 10;

/// The bytes of a file, or of standard input for `-`.
pub fn load_bytes(path: &Path) -> Result<Vec<u8>> {
    static INPUT_IS_TAKEN: AtomicBool = AtomicBool::new(false);
    if path != "-" {
        return encoding::load_bytes(path).with_context(|| cannot_read(path));
    }
    if INPUT_IS_TAKEN.swap(true, Ordering::Relaxed) {
        bail!("standard input can be read only once; give a file in place of one -");
    }
    encoding::read_bytes(io::stdin().lock(), 0).with_context(|| cannot_read(path))
}

pub fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", name_of(path))
}

pub fn name_of(path: &Path) -> String {
    if path == "-" { "<stdin>".to_owned() } else { path.display().to_string() }
}

#[derive(Debug, clap::Args)]
pub struct ReadOptions {
    /// Read the grammar as this format, whatever it looks like
    #[arg(long, value_name = "FORMAT", value_parser = reader_parser())]
    pub from: Option<&'static Reader>,
    /// Use this start symbol
    #[arg(long, value_name = "NAME")]
    pub start: Option<String>,
}

fn reader_parser() -> impl TypedValueParser<Value = &'static Reader> {
    PossibleValuesParser::new(READERS.map(|reader| reader.name).into_iter().chain(PLAIN_ALIASES))
        .try_map(|name| formats::reader_named(&name).ok_or("there is no such format"))
}

impl ReadOptions {
    /// Reads a grammar and prints its diagnostics. Any error among them ends the command.
    pub fn open(&self, path: &Path) -> Result<Input> {
        self.open_showing(path, DIAGNOSTICS_SHOWN)
    }

    pub fn open_showing(&self, path: &Path, diagnostics_shown: usize) -> Result<Input> {
        self.read(path, diagnostics_shown, false)
    }

    /// As [`open`](Self::open) for a second grammar, which keeps its own start symbol if it does
    /// not have the one chosen.
    pub fn open_other(&self, path: &Path) -> Result<Input> {
        self.read(path, DIAGNOSTICS_SHOWN, true)
    }

    fn read(&self, path: &Path, diagnostics_shown: usize, may_lack_start: bool) -> Result<Input> {
        let (text, encoding) =
            encoding::decode(&load_bytes(path)?).with_context(|| cannot_read(path))?;
        let format = self.from.map_or(Format::Detected, Format::Chosen);
        let read = |text, start| {
            Draft::read(name_of(path), (path != "-").then(|| path.to_owned()), text, format, start)
        };
        let (mut draft, mut input) = read(text, self.start.as_deref());
        if let Some(name) = self.start.as_ref().filter(|_| may_lack_start && input.is_none()) {
            (draft, input) = read(draft.text.clone(), None);
            if let Some(Input { grammar, .. }) = &input {
                let own = grammar.name(grammar.start());
                say(&format!(
                    "{}: note: it has no {name}, so its start symbol stays {own}",
                    draft.name
                ));
            }
        }
        diagnostics::print_all(&draft, diagnostics_shown);
        draft.code_page_warning(encoding).inspect(|warning| diagnostics::print(&draft, warning));
        let is_about_text =
            |found: &Diagnostic| found.is_error() && found.span != Default::default();
        if self.from.is_none() && draft.diagnostics.iter().any(is_about_text) {
            say(&format!(
                "{}: it was read as {}; --from FORMAT reads it as another",
                draft.name, draft.reader.name
            ));
        }
        Ok(input.ok_or(Reported)?)
    }
}

#[derive(Debug, clap::Args)]
pub struct PassOptions {
    /// The passes to run, in order
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', value_parser = pass_parser())]
    pub passes: Option<Vec<&'static Pass>>,
    /// Refuse a pass that would make more rules than this
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_RULES)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=HIGHEST_MAX_RULES as u64))]
    pub max_rules: usize,
}

fn pass_parser() -> impl TypedValueParser<Value = &'static Pass> {
    PossibleValuesParser::new(
        PASSES.iter().map(|pass| PossibleValue::new(pass.name).help(pass.summary)),
    )
    .try_map(|name| passes::pass_named(&name).ok_or("there is no such pass"))
}

impl PassOptions {
    /// Runs the passes asked for, or else `default`. A refusal ends the command.
    pub fn run(&self, input: &Input, default: &[&'static Pass]) -> Result<Arc<Run>> {
        let allowance = Allowance { max_rules: self.max_rules, ..Allowance::default() };
        let run = Run::of(&input.grammar, self.passes.as_deref().unwrap_or(default), &allowance)?;
        if let Some(refused) = &run.refused {
            let span = run
                .source_of(run.steps.len(), refused.cause.rule)
                .and_then(|rule| input.spans.get(rule).copied());
            let message = format!("`{}` is refused, as {}", refused.pass.name, refused.cause);
            diagnostics::print(
                &input.draft,
                &Diagnostic::error(span.unwrap_or_default(), message).mend(refused.cause.remedy),
            );
            bail!(Reported);
        }
        let has_empty_sentence =
            |grammar: &crate::grammar::Grammar| Nullable::of(grammar).contains(grammar.start());
        if run
            .steps
            .iter()
            .any(|step| step.pass == passes::EMPTY_STRICT && has_empty_sentence(&step.before))
        {
            say(&format!("{}: note: `empty-strict` took ε out of the language", input.draft.name));
        }
        if !run.steps.is_empty() && !Useful::of(&run.input).contains(run.input.start()) {
            say(&format!(
                "{}: note: the language is empty: the start symbol derives no sentence",
                input.draft.name
            ));
        }
        Ok(Arc::new(run))
    }
}

#[derive(Debug, clap::Args)]
pub struct OutputOptions {
    /// The format to write; markdown and latex tell each step with its reasons [default: by the
    /// extension of OUT, or plain]
    #[arg(long, value_name = "FORMAT", value_parser = target_parser())]
    pub to: Option<Target>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
}

fn target_parser() -> impl TypedValueParser<Value = Target> {
    PossibleValuesParser::new(Target::all().map(Target::name))
        .try_map(|name| Target::named(&name).ok_or("there is no such format"))
}

impl OutputOptions {
    /// Writes the result of `run`. For a grammar made some other way, pass a run of no passes on it.
    pub fn write(&self, input: &Input, run: &Arc<Run>, out: &mut dyn Write) -> Result<()> {
        let path = self.output.as_deref().filter(|&path| path != "-");
        let extension = path.and_then(Path::extension).unwrap_or_default();
        let by_extension = || Target::all().find(|target| extension == target.extension());
        let target = self.to.or_else(by_extension).unwrap_or(Target::PLAIN);
        let text = target
            .write(input, run, path)
            .with_context(|| format!("cannot write this grammar as {}", target.name()))?;
        match path {
            Some(path) => write_atomically(path, text.as_bytes())
                .with_context(|| format!("cannot write {}", path.display())),
            None => Ok(out.write_all(text.as_bytes())?),
        }
    }
}
