//! Replacing text, one match at a time or all at once.

use crate::source::TextEdit;
use crate::text::{Span, counted, grouped, quoted, shortened};
use crate::tui::app::App;
use crate::tui::dialog::{Prompt, Question, callback};
use crate::tui::editing::{TextPlace, Version};
use crate::tui::message::Done;
use crate::tui::panes::PaneId;

#[derive(Clone)]
struct Replacing {
    wanted: String,
    replacement: String,
    /// The offsets of the matches still to be asked about, the next one last.
    left: Vec<usize>,
    total: usize,
    replaced: usize,
    /// Of the text that the offsets are in.
    version: Version,
}

fn in_quotes(text: &str) -> String {
    quoted(&shortened(text, 20))
}

/// Unlike a search it heeds case, as `expr` and `Expr` are two symbols.
pub fn ask_to_replace(app: &mut App) -> Done {
    app.panes.grammar.check_editable()?;
    let selection = app.panes.grammar.shown().selected_text().filter(|text| !text.contains('\n'));
    let initial = selection.unwrap_or_else(|| app.memory.search.clone());
    app.show(Prompt::text("Replace this exact text", &initial, |app: &mut App, wanted| {
        if wanted.is_empty() {
            return Err("Type the text to replace, or press Esc.".into());
        }
        let count = app.panes.grammar.shown().text().matches(wanted).count();
        if count == 0 {
            return Err(format!("There is no \"{wanted}\" here."));
        }
        app.memory.search = wanted.to_owned();
        let title = format!("Replace {} ({} found) with", in_quotes(wanted), grouped(count));
        let wanted = wanted.to_owned();
        app.show(Prompt::text(&title, "", move |app, typed| begin(app, &wanted, typed)))
    }))
}

/// From the cursor to the end, and then from the top.
fn begin(app: &mut App, wanted: &str, replacement: &str) -> Done {
    app.focus_on(PaneId::Grammar);
    let buffer = app.panes.grammar.shown();
    let here = buffer.offset_of(buffer.selection().map_or(buffer.cursor(), |(from, _)| from));
    let mut left: Vec<_> = buffer.text().match_indices(wanted).map(|(at, _)| at).collect();
    let earlier = left.partition_point(|&at| at + wanted.len() <= here);
    left.rotate_left(earlier);
    left.reverse();
    let (wanted, replacement) = (wanted.to_owned(), replacement.to_owned());
    let (total, version) = (left.len(), buffer.version());
    Replacing { wanted, replacement, left, total, replaced: 0, version }.ask(app)
}

impl Replacing {
    fn ask(self, app: &mut App) -> Done {
        let editor = &mut app.panes.grammar;
        let Some(&at) = self.left.last() else {
            editor.drop_selection();
            let (replaced, total) = (grouped(self.replaced), counted(self.total, "place"));
            return app
                .tell(format!("Replaced {replaced} of {total}. Ctrl+Z takes the last step back."));
        };
        let from = TextPlace::default().after(&editor.shown().text()[..at]);
        editor.reveal(from, from.after(&self.wanted));
        let text = format!(
            "{} of {}, on line {}: {} with {}?",
            grouped(self.total - self.left.len() + 1),
            grouped(self.total),
            grouped(from.row + 1),
            in_quotes(&self.wanted),
            in_quotes(&self.replacement),
        );
        let answer = |passed: usize, replaces: bool| {
            let replacing = self.clone();
            callback(move |app| replacing.clone().answer(app, passed, replaces))
        };
        let answers = vec![
            ("Replace this one", answer(1, true)),
            ("Skip it", answer(1, false)),
            ("All that are left, as one step", answer(self.left.len(), true)),
        ];
        app.show(Question::of("Replace", text, answers))
    }

    /// Moves past `passed` matches.
    fn answer(mut self, app: &mut App, passed: usize, replaces: bool) -> Done {
        let buffer = app.panes.grammar.shown_mut();
        if buffer.version() != self.version {
            return Err("The text changed meanwhile, so the replacing has stopped.".into());
        }
        let passed = self.left.split_off(self.left.len() - passed);
        if replaces {
            let span = |at: usize| Span::new(at, at + self.wanted.len());
            let edits = passed.iter().map(|&at| TextEdit::replace(span(at), &*self.replacement));
            buffer.rewrite(&TextEdit::apply(&Vec::from_iter(edits), &buffer.text()));
            // Any that are left mean that just one was replaced.
            for later in self.left.iter_mut().filter(|at| **at > passed[0]) {
                *later = *later + self.replacement.len() - self.wanted.len();
            }
            (self.replaced, self.version) = (self.replaced + passed.len(), buffer.version());
        }
        self.ask(app)
    }
}
