//! `--passes`, `--preset` and `--max-rules`, and running the passes by them.

use std::sync::Arc;

use anyhow::{Result, bail};
use clap::builder::{PossibleValue, PossibleValuesParser, RangedU64ValueParser, TypedValueParser};

use crate::analysis::{Nullable, Useful};
use crate::cli::{EMPTY_LANGUAGE, Reported, diagnostics, say_note};
use crate::formats::LoadedGrammar;
use crate::limits::{DEFAULT_MAX_RULES, HIGHEST_MAX_RULES};
use crate::passes::{self, PASSES, PRESETS, Pass, Preset, RuleLimit, Run, Step};
use crate::source::Diagnostic;

#[derive(Debug, clap::Args)]
pub struct PassOptions {
    /// The passes to run, in order
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', value_parser = pass_parser())]
    passes: Option<Vec<&'static Pass>>,
    /// A named list of passes
    #[arg(long, value_name = "NAME", conflicts_with = "passes", value_parser = preset_parser())]
    #[arg(ignore_case = true)]
    preset: Option<&'static Preset>,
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

fn preset_parser() -> impl TypedValueParser<Value = &'static Preset> {
    let value = |preset: &Preset| {
        let names: Vec<_> = preset.passes.iter().map(|pass| pass.name).collect();
        PossibleValue::new(preset.key).alias(preset.name).help(names.join(","))
    };
    PossibleValuesParser::new(PRESETS.iter().map(value))
        .try_map(|name| passes::preset_named(&name).ok_or("there is no such preset"))
}

impl PassOptions {
    /// The passes asked for by either option.
    pub fn chosen(&self) -> Option<&[&'static Pass]> {
        self.passes.as_deref().or(self.preset.map(|preset| preset.passes))
    }

    /// Runs the passes asked for, or else `default`. A refusal ends the command.
    pub fn run(&self, loaded: &LoadedGrammar, default: &[&'static Pass]) -> Result<Arc<Run>> {
        let rule_limit = RuleLimit { max_rules: self.max_rules, ..RuleLimit::default() };
        let run = Run::of(&loaded.grammar, self.chosen().unwrap_or(default), &rule_limit)?;
        if let Some(refused) = &run.refused {
            let span =
                run.source_of(run.steps.len(), refused.cause.rule).map(|rule| loaded.span_of(rule));
            let message = format!("`{}` is refused, as {}", refused.pass.name, refused.cause);
            let error = Diagnostic::error(span.unwrap_or_default(), message);
            diagnostics::print(&loaded.reading, &error.mend(refused.cause.remedy));
            bail!(Reported);
        }
        let loses_empty_sentence = |step: &Step| {
            step.pass == passes::EMPTY_STRICT
                && Nullable::of(&step.before).contains(step.before.start())
        };
        if run.steps.iter().any(loses_empty_sentence) {
            say_note(loaded, "`empty-strict` took ε out of the language");
        }
        if !run.steps.is_empty() && !Useful::of(&run.input).contains(run.input.start()) {
            say_note(loaded, EMPTY_LANGUAGE);
        }
        Ok(Arc::new(run))
    }
}
