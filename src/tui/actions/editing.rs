//! Undo and the clipboard, for whichever pane has the focus.

use crate::tui::app::{App, Done};
use crate::tui::editing::Place;
use crate::tui::layout::Pane;

impl App {
    pub fn undo(&mut self) -> Done {
        if self.focus.is_tester() {
            return if self.sentences.undo() {
                Ok(())
            } else {
                Err("There is nothing to undo in the sentences.".into())
            };
        }
        let version = self.grammar.buffer.version();
        if let Some((_, passes, start)) =
            self.passes_before_apply.clone().filter(|(applied, ..)| *applied == version)
        {
            self.passes.choose(&passes);
            self.subject.start = start;
        }
        if self.grammar.buffer.undo() { Ok(()) } else { Err("There is nothing to undo.".into()) }
    }

    pub fn redo(&mut self) -> Done {
        let is_redone =
            if self.focus.is_tester() { self.sentences.redo() } else { self.grammar.buffer.redo() };
        let version = self.grammar.buffer.version();
        if is_redone
            && !self.focus.is_tester()
            && self.passes_before_apply.as_ref().is_some_and(|(applied, ..)| *applied == version)
        {
            self.passes.switch_all_off();
            self.subject.start = None;
        }
        if is_redone { Ok(()) } else { Err("There is nothing to redo.".into()) }
    }

    pub fn copy(&mut self) -> Done {
        let buffer = &self.grammar.buffer;
        let text = match self.focus {
            Pane::Grammar => buffer.selection().map(|(from, to)| buffer.between(from, to)),
            Pane::Sentences | Pane::Derivation => self.sentences.selected().cloned(),
            Pane::Diff if self.analysis.is_none() => {
                self.diff.changes.clone().and_then(|(_, changes)| {
                    let &(side, rule, _) = self.diff.reasons()?.1.last()?;
                    Some(changes.grammar(side).show_rule(changes.grammar(side).rule(rule)))
                })
            }
            Pane::Diff | Pane::Passes => None,
        };
        self.clipboard = text.ok_or("Nothing is selected to copy. To quit, press Ctrl+Q.")?;
        self.copied = Some(self.clipboard.clone());
        self.tell("Copied.")
    }

    pub fn cut(&mut self) -> Done {
        let buffer = &mut self.grammar.buffer;
        if buffer.selection().is_none() {
            let row = buffer.cursor().row;
            buffer.select(Place::new(row, 0), Place::new(row + 1, 0));
        }
        self.copy()?;
        self.grammar.buffer.insert("");
        self.tell("Cut. Ctrl+V pastes it.")
    }

    pub fn paste_copied(&mut self) -> Done {
        match self.clipboard.clone() {
            text if text.is_empty() => Err(
                "Nothing was copied here. For the system's clipboard, use the terminal's paste."
                    .into(),
            ),
            text => self.paste(&text),
        }
    }
}
