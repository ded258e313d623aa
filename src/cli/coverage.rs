//! What `gramlab test --coverage` adds.

use std::io::Write;

use anyhow::Result;
use serde_json::{Value, json};

use crate::formats::LoadedGrammar;
use crate::source::FileId;
use crate::text::{counted, grouped, printable};
use crate::workbench::coverage::{Coverage, CoverageSummary, Unused};

/// The file, the line and the text of what was not used.
fn told(unused: &Unused<'_>, loaded: &LoadedGrammar) -> (String, usize, String) {
    let (source, place) = (loaded.source(), unused.place);
    let file = &source.files[place.file];
    let name = if place.file == FileId::OPENED { loaded.reading.name.clone() } else { file.name() };
    (name, file.line_of(place.span), source.shown(place, Some(unused.definition)))
}

pub fn print(coverage: &Coverage, loaded: &LoadedGrammar, out: &mut dyn Write) -> Result<()> {
    let CoverageSummary { alternatives, used, unused } = coverage.summary(loaded);
    let sign = loaded.source().defining_sign.unwrap_or("->");
    for it in &unused {
        let ((file, line, text), name) = (told(it, loaded), &it.definition.name);
        let what =
            if it.is_whole { format!("{name} {sign} {text}") } else { format!("{text} in {name}") };
        writeln!(out, "{}", printable(&format!("{file}:{line}: never used: {what}")))?;
    }
    writeln!(out, "{} of {} used", grouped(used), counted(alternatives, "alternative"))?;
    if coverage.ambiguous_sentences > 0 {
        let sentences = counted(coverage.ambiguous_sentences, "ambiguous sentence");
        writeln!(out, "Only one tree was counted for {sentences}.")?;
    }
    Ok(())
}

pub fn as_json(coverage: &Coverage, loaded: &LoadedGrammar) -> Value {
    let CoverageSummary { alternatives, unused, .. } = coverage.summary(loaded);
    let entry = |it: &Unused<'_>| {
        let (file, line, text) = told(it, loaded);
        let name = &it.definition.name;
        json!({"file": file, "line": line, "name": name, "text": text, "whole": it.is_whole})
    };
    json!({"alternatives": alternatives, "unused": Value::from_iter(unused.iter().map(entry))})
}
