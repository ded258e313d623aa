//! Applying the result, and drawing sentences from the grammar.

use std::path::PathBuf;
use std::time::Duration;

use super::refactoring::{self, Proposal};
use super::{opening, paths, saving};
use crate::analysis::undefined_in_words;
use crate::compare::{self, Ambiguity};
use crate::formats::{LoadedGrammar, plain};
use crate::limits::Budget;
use crate::refactor::Refactoring;
use crate::sentence::generate;
use crate::source::Choices;
use crate::text::{counted, listed};
use crate::tui::app::{App, Applied};
use crate::tui::dialog::callback;
use crate::tui::message::Done;
use crate::tui::panes::PaneId;
use crate::tui::panes::grammar::TextId;
use crate::workbench::report::{PassWork, Subject};
use crate::workbench::{Document, apply, sentence_file};

const SHORTEST_SENTENCES: usize = 8;
const COVERING_SENTENCES: usize = 100;
const SEARCH_TIME: Duration = Duration::from_secs(5);

pub fn apply_result(app: &mut App) -> Done {
    if app.close_review() {
        return app.tell("This is what the passes would do. Press F5 again to apply it.");
    }
    app.with_result(|app, pass_work| {
        let steps = pass_work.run.steps.iter().zip(&pass_work.counts);
        let at_work: Vec<_> = steps.filter(|it| *it.1 != (0, 0)).map(|it| it.0.pass).collect();
        if at_work.is_empty() {
            return Err("There is nothing to apply: the ticked passes change no rule.".into());
        }
        let loaded = pass_work.loaded.clone();
        let is_plain = loaded.reading.reader == &plain::READER;
        let Some(refactoring) = Refactoring::for_passes(&at_work).filter(|_| !is_plain) else {
            let in_place: Vec<_> =
                at_work.iter().filter(|&&it| Refactoring::for_passes(&[it]).is_some()).collect();
            let cause = match in_place.is_empty() {
                true => String::new(),
                false => format!(
                    ", as only {} can be applied to it",
                    listed(in_place.iter().map(|it| it.name), 4)
                ),
            };
            return apply_as_plain(app, pass_work, cause);
        };
        let proposal = Proposal { refactoring, loaded, subject: app.subject.clone() };
        proposal.make(app, |app, _, made| match made {
            Ok(preview) if preview.offer.files.is_empty() => {
                Err("There is nothing to apply: the rules that go are not written here.".into())
            }
            // The diff of the passes has been its preview.
            Ok(preview) if preview.offer.is_proved && preview.other_files().is_none() => {
                let news = refactoring::apply(app, &preview)?;
                app.tell(format!("{news} {}", preview.offer.remarks.join(" ")))
            }
            Ok(preview) => refactoring::show(app, preview),
            Err(refusal) => apply_as_plain(app, pass_work, format!(", as {refusal}")),
        })
    })
}

/// `cause` is a clause on why a file in another format was not changed in place.
fn apply_as_plain(app: &mut App, PassWork { loaded, run, .. }: PassWork, cause: String) -> Done {
    let edit_count = app.subject.edit_count;
    let choices = Choices { start: None, ..app.subject.choices.clone() };
    let path = unused_result_path(&app.subject);
    app.errands.start(move |_| {
        let is_plain = loaded.reading.reader == &plain::READER;
        let text = if is_plain {
            apply::into_text(&loaded, run.output(), &choices)
        } else {
            plain::write(run.output(), loaded.lexer_file(Some(&path)).as_deref())
        };
        Box::new(move |app| {
            app.sync();
            if app.subject.edit_count != edit_count {
                return Err("The text changed meanwhile, so nothing was applied.".into());
            }
            if is_plain {
                return put_in_editor(app, &text);
            }
            let open = callback(move |app| open_as_plain(app, &text, path.clone(), &cause));
            saving::after_saving(app, open)
        })
    })
}

fn unused_result_path(subject: &Subject) -> PathBuf {
    let mut path = PathBuf::from(paths::suggested(subject, "-result.cfg"));
    let mut number = 2;
    while path.exists() {
        path = paths::suggested(subject, &format!("-result{number}.cfg")).into();
        number += 1;
    }
    path
}

/// The passes are switched off, or the diff would show them at work on their own result.
fn put_in_editor(app: &mut App, text: &str) -> Done {
    app.panes.grammar.jump_into(TextId::Own);
    app.panes.grammar.buffer.replace_all(text);
    app.memory.applied.push(Applied {
        version: app.panes.grammar.buffer.version(),
        passes: Some(app.panes.passes.list.chosen()),
        starts: [app.subject.choices.start.take(), None],
    });
    app.panes.passes.list.switch_all_off();
    app.tell("Applied, and the passes are switched off. Ctrl+Z takes both back.")
}

/// Other formats have actions and comments that plain rules would destroy.
fn open_as_plain(app: &mut App, text: &str, path: PathBuf, cause: &str) -> Done {
    let original = app.subject.name.clone();
    let document = Document::new(path, Default::default());
    opening::open_text(app, document.name(), Some(document), text);
    app.panes.grammar.buffer.set_saved(false);
    app.panes.passes.list.switch_all_off();
    app.tell(format!(
        "The result is a new plain grammar, with the passes switched off. {original} is untouched{cause}."
    ))
}

/// Sentences as the tester would have them typed.
fn spelled(loaded: &LoadedGrammar, sentences: &[Vec<String>]) -> Vec<String> {
    let cutter = loaded.cutter();
    sentences.iter().map(|words| sentence_file::shown(&cutter.spell(words))).collect()
}

fn generated(loaded: &LoadedGrammar, budget: &Budget) -> Vec<String> {
    let grammar = &loaded.grammar;
    let mut sentences =
        generate::shortest_first(grammar, SHORTEST_SENTENCES, &budget.at_most(SEARCH_TIME));
    let covering = generate::covering(grammar, &budget.at_most(SEARCH_TIME));
    let stride = covering.len().div_ceil(COVERING_SENTENCES).max(1);
    sentences.extend(covering.into_iter().step_by(stride));
    spelled(loaded, &sentences)
}

pub fn generate_sentences(app: &mut App) -> Done {
    app.with_pass_work(|app, PassWork { loaded, .. }| {
        app.errands.start(move |budget| {
            let sentences = generated(&loaded, budget);
            Box::new(move |app| add_generated(app, sentences))
        })
    })
}

fn add_generated(app: &mut App, sentences: Vec<String>) -> Done {
    if sentences.is_empty() {
        let trouble =
            "No sentence was found: the language is empty, or its sentences are very long.";
        return Err(trouble.into());
    }
    let added = counted(app.panes.sentences.list.add(sentences), "sentence");
    app.focus_on(PaneId::Sentences);
    app.tell(format!(
        "Added {added}: the shortest, then some for the other rules. Ctrl+Z takes them back."
    ))
}

pub fn find_ambiguity(app: &mut App) -> Done {
    app.with_pass_work(|app, PassWork { loaded, .. }| {
        app.tell("Looking for a sentence with two trees. Esc stops.")?;
        app.errands.start(move |budget| {
            let budget = budget.at_most(SEARCH_TIME);
            let report = compare::find_ambiguity(
                &loaded.grammar,
                &loaded.lexicon,
                u64::MAX,
                &budget,
                &mut |_| {},
            );
            let (verdict, found) = match &report.finding {
                Ambiguity::Ambiguous { .. } if let Some(text) = &report.text => {
                    ("Ambiguous", vec![text.clone()])
                }
                Ambiguity::Ambiguous { sentence, .. } => {
                    ("Ambiguous", spelled(&loaded, std::slice::from_ref(sentence)))
                }
                Ambiguity::Unambiguous(_) => ("Unambiguous", Vec::new()),
                Ambiguity::Undecided => ("Undecided", Vec::new()),
            };
            let undefined = undefined_in_words(&loaded.grammar).filter(|_| found.is_empty());
            let but = undefined.map(|told| format!("; but {told}")).unwrap_or_default();
            let news = format!("{verdict}: {}{but}.", report.describe());
            Box::new(move |app| {
                if !found.is_empty() {
                    app.panes.sentences.list.add(found);
                    app.focus_on(PaneId::Derivation);
                    app.tiling.unsettle();
                }
                app.tell(news)
            })
        })
    })
}
