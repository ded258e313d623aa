//! `gramlab check`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, bail};
use serde_json::{Value, json};

use super::compare::TimeOption;
use super::options::{FormOption, ReadOptions};
use super::{Exit, Reported, print_json, print_lines, say_error};
use crate::analysis::{Accessible, Nullable, Useful};
use crate::course::forms::{Form, Judgement};
use crate::formats::LoadedGrammar;
use crate::grammar::{Grammar, NonterminalId, RuleId};
use crate::source::Severity;
use crate::text::counted;

const EXAMPLES: &str = "\
The exit status is 1 if a symbol is useless or inaccessible or, with --form, if a form fails.
--time is for each form, and one that is undecided by then does not fail.

Examples:
  gramlab check parser.y
  gramlab check homework.cfg --form cnf,fresh-start
  gramlab check grammars/*.g4 --strict --quiet
  gramlab check expr.cfg --json";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The grammars, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    form: FormOption,
    /// Exit with status 1 on a warning too
    #[arg(long)]
    strict: bool,
    /// Print only what is wrong or undecided
    #[arg(long, conflicts_with = "json")]
    quiet: bool,
    #[command(flatten)]
    time: TimeOption,
    /// Print JSON, a line for each file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    read: ReadOptions,
}

pub(super) fn run(args: &Args, out: &mut dyn Write) -> Result<Exit> {
    let (mut has_finding, mut has_error) = (false, false);
    for path in &args.files {
        match args.read.open_linted(path) {
            Ok(loaded) => has_finding |= check(args, &loaded, out)?,
            Err(error) => {
                say_error(&error);
                has_error = true;
            }
        }
        // This keeps each file's lines beside its diagnostics.
        out.flush()?;
    }
    if has_error {
        bail!(Reported);
    }
    Ok(Exit::finding_if(has_finding))
}

/// Prints the report on one file, and returns whether it has a finding.
fn check(args: &Args, loaded: &LoadedGrammar, out: &mut dyn Write) -> io::Result<bool> {
    let judge = |&form: &&'static Form| {
        (form, form.judge(&loaded.grammar, &loaded.lexicon, u64::MAX, &args.time.budget()))
    };
    let report = FileReport {
        loaded,
        symbols: SymbolLists::of(&loaded.grammar),
        judgements: args.form.forms.iter().map(judge).collect(),
    };
    if args.json {
        print_json(out, report.as_json(), [loaded])?;
    } else {
        let lines = if args.quiet { report.quiet_lines() } else { report.lines() };
        print_lines(out, &lines)?;
    }
    let has_warning = loaded.reading.of_severity(Severity::Warning).next().is_some();
    Ok(report.has_finding() || (args.strict && has_warning))
}

/// Sorted names.
struct SymbolLists<'g> {
    all: Vec<&'g str>,
    nullable: Vec<&'g str>,
    useless: Vec<&'g str>,
    inaccessible: Vec<&'g str>,
    undefined: Vec<&'g str>,
    is_language_empty: bool,
}

impl<'g> SymbolLists<'g> {
    fn of(grammar: &'g Grammar) -> Self {
        let (nullable, useful, accessible) =
            (Nullable::of(grammar), Useful::of(grammar), Accessible::of(grammar));
        let mentioned = grammar.mentioned();
        let names = |wanted: &dyn Fn(NonterminalId) -> bool| {
            let mut names: Vec<_> =
                mentioned.iter().filter(|&id| wanted(id)).map(|id| grammar.name(id)).collect();
            names.sort_unstable();
            names
        };
        Self {
            all: names(&|_| true),
            nullable: names(&|id| nullable.contains(id)),
            useless: names(&|id| !useful.contains(id)),
            inaccessible: names(&|id| !accessible.contains(id)),
            undefined: names(&|id| !grammar.has_rules(id)),
            is_language_empty: !useful.contains(grammar.start()),
        }
    }

    fn faults(&self) -> [(&'static str, &[&'g str]); 2] {
        [("useless", &self.useless), ("inaccessible", &self.inaccessible)]
    }
}

struct FileReport<'a> {
    loaded: &'a LoadedGrammar,
    symbols: SymbolLists<'a>,
    judgements: Vec<(&'static Form, Judgement)>,
}

impl FileReport<'_> {
    /// Forms, where any are asked for, are all that is asked for.
    fn has_finding(&self) -> bool {
        if self.judgements.is_empty() {
            return self.symbols.faults().iter().any(|(_, names)| !names.is_empty());
        }
        self.judgements.iter().any(|(_, judgement)| matches!(judgement, Judgement::Fails { .. }))
    }

    fn lines(&self) -> Vec<String> {
        let (grammar, reading) = (&self.loaded.grammar, &self.loaded.reading);
        let sizes = [
            counted(grammar.rule_count(), "rule"),
            counted(self.symbols.all.len(), "nonterminal"),
            counted(grammar.used_terminals().len(), "terminal"),
        ];
        let (sizes, start) = (sizes.join(", "), grammar.name(grammar.start()));
        let mut lines = vec![
            format!("{} ({}): {sizes}, start {start}", reading.name, reading.dialect),
            list_line("nullable", &self.symbols.nullable),
        ];
        lines.extend(self.symbols.faults().map(|(label, names)| list_line(label, names)));
        if self.symbols.is_language_empty {
            lines.push("The language is empty: the start symbol derives no sentence.".to_owned());
        }
        for (form, judgement) in &self.judgements {
            lines.push(self.form_line(form, judgement));
        }
        lines
    }

    fn quiet_lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (label, names) in self.symbols.faults() {
            if self.judgements.is_empty() && !names.is_empty() {
                lines.push(format!("{}: {}", self.loaded.reading.name, list_line(label, names)));
            }
        }
        for (form, judgement) in &self.judgements {
            if *judgement != Judgement::Holds {
                lines.push(self.form_line(form, judgement));
            }
        }
        lines
    }

    fn form_line(&self, form: &Form, judgement: &Judgement) -> String {
        let (name, title) = (&self.loaded.reading.name, form.title);
        match judgement {
            Judgement::Holds => format!("{name}: {title}"),
            Judgement::Undecided { why } => format!("{name}: may or may not be {title}. {why}"),
            Judgement::Fails { rule, why } => {
                let (line, column) = self.place_of(*rule);
                format!("{name}:{line}:{column}: not {title}: {why}")
            }
        }
    }

    /// Both from 1.
    fn place_of(&self, rule: RuleId) -> (usize, usize) {
        let (row, column) = self.loaded.reading.place_of(self.loaded.span_of(rule));
        (row + 1, column + 1)
    }

    fn as_json(&self) -> Value {
        let (grammar, reading, symbols) =
            (&self.loaded.grammar, &self.loaded.reading, &self.symbols);
        let (mut forms, mut faults) = (json!({}), Vec::new());
        for (form, judgement) in &self.judgements {
            forms[form.name] = judgement.holds().into();
            if let Judgement::Fails { rule, why } = judgement {
                let (line, column) = self.place_of(*rule);
                faults.push(json!({
                    "form": form.name, "rule": grammar.show_rule(grammar.rule(*rule)),
                    "line": line, "column": column, "message": why,
                }));
            }
        }
        json!({
            "rules": grammar.rule_count(),
            "nullable": symbols.nullable,
            "useless": symbols.useless,
            "inaccessible": symbols.inaccessible,
            "undefined": symbols.undefined,
            "start": grammar.name(grammar.start()),
            "nonterminals": symbols.all.len(),
            "terminals": grammar.used_terminals().len(),
            "empty_language": symbols.is_language_empty,
            "format": reading.reader.name,
            "file": reading.name,
            "forms": forms,
            "form_faults": faults,
        })
    }
}

fn list_line(label: &str, names: &[&str]) -> String {
    if names.is_empty() {
        format!("{label}: none")
    } else {
        format!("{label}: {}", names.join(", "))
    }
}
