//! Gives keys their names, and sends each to a dialog, a command or the pane with the focus.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::app::{App, Done};
use super::commands;
use super::layout::Pane;
use crate::formats::encoding::with_newlines;

/// A key by the name that the help gives it: `Ctrl+S`, `Shift+F3`, `n`.
#[derive(Clone, Debug)]
pub struct Key {
    pub name: String,
    /// The text that it types, if any.
    pub character: Option<char>,
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        let held = |modifier| event.modifiers.contains(modifier);
        let (control, alt) = (held(KeyModifiers::CONTROL), held(KeyModifiers::ALT));
        let base = match event.code {
            // Windows reports AltGr as Ctrl and Alt together.
            KeyCode::Char(c) if control == alt => {
                return Self {
                    name: if c == ' ' { "Space".to_owned() } else { c.to_string() },
                    character: Some(c),
                };
            }
            // What some terminals send for Enter in a paste, and for Backspace.
            KeyCode::Char('j') if control => {
                return Self { name: "Enter".to_owned(), character: None };
            }
            KeyCode::Char('h') if control => {
                return Self { name: "Backspace".to_owned(), character: None };
            }
            KeyCode::BackTab => return Self { name: "Shift+Tab".to_owned(), character: None },
            KeyCode::Char(c) => c.to_uppercase().to_string(),
            KeyCode::F(number) => format!("F{number}"),
            other => format!("{other:?}"),
        };
        let prefixes = [(control, "Ctrl+"), (alt, "Alt+"), (held(KeyModifiers::SHIFT), "Shift+")];
        let prefix: String = prefixes
            .into_iter()
            .filter(|&(is_held, _)| is_held)
            .map(|(_, prefix)| prefix)
            .collect();
        Self { name: prefix + &base, character: None }
    }
}

impl App {
    pub fn press(&mut self, event: KeyEvent) -> Done {
        let key = Key::from(event);
        self.message = None;
        if let Some(dialog) = self.dialog.take() {
            return dialog.press(self, &key);
        }
        if self.focus == Pane::Sentences && self.sentences.press_while_editing(&key) {
            return Ok(());
        }
        if let Some(command) = commands::for_key(self, &key.name) {
            return (command.run)(self);
        }
        match self.focus {
            Pane::Grammar => self.grammar.press(&key),
            Pane::Diff => match &mut self.analysis {
                Some(analysis) => analysis.press(&key),
                None => self.diff.press(&key),
            },
            Pane::Sentences => self.sentences.press(&key),
            Pane::Derivation => self.derivation.press(&key),
            Pane::Passes => self.passes.press(&key, &self.report, self.baseline.is_some()),
        }
        Ok(())
    }

    pub fn paste(&mut self, text: &str) -> Done {
        // A zero would make the saved file binary, and so impossible to open again.
        let text = with_newlines(text).replace('\0', "");
        self.message = None;
        match (&mut self.dialog, self.focus) {
            (Some(dialog), _) => dialog.paste(text.lines().next().unwrap_or_default()),
            (None, Pane::Grammar) => self.grammar.buffer.insert(&text),
            (None, Pane::Sentences)
                if self.sentences.is_editing() || text.trim().lines().count() < 2 =>
            {
                self.sentences.paste(&text)
            }
            (None, Pane::Sentences) => {
                self.sentences.paste(&text);
                return self.tell("Each line became a sentence. For one of several lines: Ctrl+Z, End, Enter, then paste.");
            }
            (None, _) => {
                return Err(
                    "Text can be pasted into the grammar or the sentences. Tab moves there.".into(),
                );
            }
        }
        Ok(())
    }
}
