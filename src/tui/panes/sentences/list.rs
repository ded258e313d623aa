//! The tester's sentences, and editing them. One is tested as it is typed.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::tui::editing::TextBuffer;
use crate::tui::key::Key;
use crate::tui::list::ListCursor;
use crate::tui::message::Done;
use crate::workbench::sentence_file::shown;

const UNDO_STEPS: usize = 100;

/// After the sentences comes one more row, in which to start a new one.
#[derive(Debug, Default)]
pub struct SentenceList {
    list: Arc<Vec<String>>,
    saved: Arc<Vec<String>>,
    pub(super) cursor: ListCursor,
    /// The selected sentence, while it is being edited.
    pub(super) field: Option<TextBuffer>,
    /// Whether the last key was the Enter that ended a sentence. Another then starts the next.
    pub(super) is_just_done: bool,
    earlier: Vec<Arc<Vec<String>>>,
    later: Vec<Arc<Vec<String>>>,
}

impl SentenceList {
    pub fn of(sentences: Vec<String>) -> Self {
        let list = Arc::new(sentences);
        Self { saved: Arc::clone(&list), list, ..Self::default() }
    }

    pub fn all(&self) -> &Arc<Vec<String>> {
        &self.list
    }

    pub fn selected(&self) -> Option<&String> {
        self.list.get(self.cursor.selected)
    }

    pub fn is_editing(&self) -> bool {
        self.field.is_some()
    }

    pub fn is_modified(&self) -> bool {
        self.list != self.saved
    }

    pub fn set_saved(&mut self) {
        self.saved = Arc::clone(&self.list);
    }

    /// Changes the list as one step that can be undone.
    pub fn change(&mut self, change: impl FnOnce(&mut Vec<String>)) {
        self.finish_editing();
        self.earlier.drain(..self.earlier.len().saturating_sub(UNDO_STEPS));
        self.earlier.push(Arc::clone(&self.list));
        self.later.clear();
        change(Arc::make_mut(&mut self.list));
        self.cursor.move_by(0, self.list.len() + 1);
    }

    /// Adds those of `sentences` that are new, selects the first of them, and returns how many.
    pub fn add(&mut self, sentences: Vec<String>) -> usize {
        let mut known: FxHashSet<_> = self.list.iter().cloned().collect();
        let mut new = sentences.clone();
        new.retain(|sentence| known.insert(sentence.clone()));
        let count = new.len();
        let first = new.first().or(sentences.first()).cloned();
        self.change(|list| list.extend(new));
        let row = self.list.iter().position(|sentence| Some(sentence) == first.as_ref());
        self.cursor.jump_to(row.unwrap_or(0));
        count
    }

    pub fn undo(&mut self) -> bool {
        self.finish_editing();
        let Some(earlier) = self.earlier.pop() else { return false };
        self.later.push(std::mem::replace(&mut self.list, earlier));
        true
    }

    pub fn redo(&mut self) -> bool {
        self.finish_editing();
        let Some(later) = self.later.pop() else { return false };
        self.earlier.push(std::mem::replace(&mut self.list, later));
        true
    }

    pub fn delete(&mut self) -> Done {
        let at = self.cursor.selected;
        self.selected().ok_or("No sentence is selected.")?;
        self.change(|list| _ = list.remove(at));
        self.cursor.move_by(0, self.list.len());
        Ok(())
    }

    pub fn begin_editing(&mut self) {
        let text = self.selected().filter(|&sentence| sentence != "ε").cloned().unwrap_or_default();
        let at = self.cursor.selected.min(self.list.len());
        self.change(|list| list.extend((at == list.len()).then(|| shown(""))));
        self.cursor.selected = at;
        self.field = Some(TextBuffer::field(&text));
    }

    fn begin_another(&mut self) {
        self.cursor.selected = self.list.len();
        self.begin_editing();
    }

    pub fn finish_editing(&mut self) {
        (self.field, self.is_just_done) = (None, false);
    }

    fn edit(&mut self, edit: impl FnOnce(&mut TextBuffer) -> bool) -> bool {
        let Some(field) = &mut self.field else { return false };
        let is_handled = edit(field);
        if !field.take_edits().is_empty() {
            Arc::make_mut(&mut self.list)[self.cursor.selected] = shown(&field.text());
        }
        is_handled
    }

    /// Returns whether the key was meant for a sentence that is being edited, or just was.
    pub fn press_while_editing(&mut self, key: &Key) -> bool {
        if std::mem::take(&mut self.is_just_done) && key.name == "Enter" {
            self.begin_another();
            return true;
        }
        if !self.is_editing() {
            return false;
        }
        match key.name.as_str() {
            "Enter" => (self.field, self.is_just_done) = (None, true),
            "Esc" => _ = self.undo(),
            "Alt+Enter" => self.paste("\n"),
            _ => return self.edit(|field| field.press(key)),
        }
        true
    }

    pub fn press(&mut self, key: &Key) {
        if key.character.is_some() || key.name == "Alt+E" {
            self.begin_another();
            self.edit(|field| field.press(key));
        } else if ["Left", "Right"].contains(&key.name.as_str()) && self.selected().is_some() {
            self.begin_editing();
        } else if let Some(distance) = self.cursor.distance(&key.name) {
            self.finish_editing();
            self.cursor.move_by(distance, self.list.len() + 1);
        }
    }

    /// Into the sentence being edited, or else as a sentence for each line.
    pub fn paste(&mut self, text: &str) {
        let pasted_in = self.edit(|field| {
            field.insert(&text.replace('\n', "␊"));
            true
        });
        if !pasted_in {
            self.add(crate::workbench::sentence_file::parse(text));
        }
    }

    pub fn scroll(&mut self, rows: isize) {
        self.finish_editing();
        self.cursor.scroll_by(rows, self.list.len() + 1);
    }

    pub fn click(&mut self, line: usize, is_double: bool) {
        self.cursor.selected = (self.cursor.top + line).min(self.list.len());
        if is_double {
            self.begin_editing();
        }
    }
}
