//! Reads the edited texts, as the old ones were read.

use crate::compare::diff::Diff;
use crate::formats::{LoadedGrammar, ReadRequest};
use crate::refactor::patch::Patch;
use crate::refactor::{FileEdits, Refusal};
use crate::source::{Choices, FileId, Severity, UnsavedTexts};

/// The new texts, in the format and from the start symbol that the old ones had.
pub fn read_back(
    patch: &Patch<'_>,
    files: &[FileEdits],
    choices: &Choices,
    remarks: &mut Vec<String>,
) -> Result<LoadedGrammar, Refusal> {
    let (old, opened) = (&patch.loaded.reading, patch.source.opened());
    let (own, others): (Vec<_>, Vec<_>) = files.iter().partition(|it| it.file.id == FileId::OPENED);
    let drafts = others.iter().filter_map(|it| Some((it.file.path.clone()?, it.new_text())));
    // An editor may have unsaved edits in the imports that stay as they are.
    let drafts = drafts.chain(opened.drafts.iter().cloned());
    let mut request = ReadRequest {
        name: old.name.clone(),
        path: opened.path.clone(),
        revision: opened.revision.clone(),
        text: own.first().map_or_else(|| opened.text.clone(), |it| it.new_text()),
        choices: choices.clone(),
        lately: Some(old.reader),
        ..ReadRequest::default()
    };
    let start = match &patch.renamed {
        Some([old, new]) if patch.start() == old => new,
        _ => patch.start(),
    };
    request.choices.start = choices.start.as_ref().map(|_| start.to_owned());
    let drafts: UnsavedTexts = drafts.collect();
    let (mut reading, mut loaded) = request.clone().read_among(drafts.clone());
    if reading.reader != old.reader {
        let (format, guessed) = (old.reader.name, loaded);
        request.choices.format = Some(format.to_owned());
        (reading, loaded) = request.clone().read_among(drafts.clone());
        let both = guessed.zip(loaded.as_ref());
        if !both.is_some_and(|(a, b)| Diff::of(&a.grammar, &b.grammar, &[]).is_empty()) {
            remarks.push(format!(
                "The new text looks less like {format}; read it with --from {format}."
            ));
        }
    }
    let guessed = loaded.as_ref().map(|it| it.grammar.name(it.grammar.start()));
    if let Some(guessed) = guessed.filter(|&it| it != start && !patch.notation.starts_at_first_rule)
    {
        remarks.push(format!(
            "The start symbol would now be guessed to be {guessed}; give --start {start}."
        ));
        request.choices.start = Some(start.to_owned());
        (reading, loaded) = request.read_among(drafts);
    }
    loaded.ok_or_else(|| {
        let error = reading.of_severity(Severity::Error).next();
        let told = error
            .map(|it| format!(" on its line {}: {}", reading.file().line_of(it.span), it.message));
        Refusal::new(format!("the new text would have an error{}", told.unwrap_or_default()))
    })
}
