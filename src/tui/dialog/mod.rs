//! The box that sits over the panes and takes every key while it is open.
//!
//! A dialog knows nothing of its `Host`: it only hands back the callback that was chosen.

mod base;
mod help;
mod picker;
mod prompt;
mod question;

use ratatui::Frame;
use ratatui::layout::{Position, Rect};

pub use base::{Callback, Reaction, callback, nothing};
pub use help::Help;
pub use picker::{Picker, PickerItem, Synonyms};
pub use prompt::Prompt;
pub use question::Question;

use super::key::{Key, PALETTE_KEY};
use super::message::Done;

pub enum Dialog<Host> {
    Prompt(Prompt<Host>),
    Picker(Picker<Host>),
    Question(Question<Host>),
    Help(Help),
}

impl<Host> From<Prompt<Host>> for Dialog<Host> {
    fn from(prompt: Prompt<Host>) -> Self {
        Self::Prompt(prompt)
    }
}

impl<Host> From<Picker<Host>> for Dialog<Host> {
    fn from(picker: Picker<Host>) -> Self {
        Self::Picker(picker)
    }
}

impl<Host> From<Question<Host>> for Dialog<Host> {
    fn from(question: Question<Host>) -> Self {
        Self::Question(question)
    }
}

impl<Host> From<Help> for Dialog<Host> {
    fn from(help: Help) -> Self {
        Self::Help(help)
    }
}

impl<Host: 'static> Dialog<Host> {
    /// Absent for a key that closes the dialog and then runs its command.
    pub fn press(&mut self, key: &Key) -> Option<Reaction<Host>> {
        Some(match (self, key.name.as_str()) {
            (_, "Esc" | "Ctrl+C") => Reaction::Close,
            (_, PALETTE_KEY) => return None,
            (Self::Question(question), _) => question.press(key),
            (_, "Ctrl+Q") | (Self::Help(_), "Ctrl+P") => return None,
            (Self::Prompt(prompt), _) => prompt.press(key),
            (Self::Picker(picker), _) => picker.press(key),
            (Self::Help(help), _) => help.press(key),
        })
    }

    pub fn click(&self, position: Position) -> Reaction<Host> {
        match self {
            Self::Picker(picker) => picker.click(position),
            Self::Question(question) => question.click(position),
            Self::Prompt(_) | Self::Help(_) => Reaction::Stay,
        }
    }

    /// Its callback failed. A prompt shows why, so that the answer can be corrected in place, and
    /// any other dialog hands the trouble back.
    pub fn take_trouble(&mut self, trouble: String) -> Done {
        let Self::Prompt(prompt) = self else { return Err(trouble) };
        prompt.trouble = Some(trouble);
        Ok(())
    }

    pub fn scroll(&mut self, rows: isize) {
        match self {
            Self::Picker(picker) => picker.scroll(rows),
            Self::Help(help) => help.scroll(rows),
            Self::Prompt(_) | Self::Question(_) => {}
        }
    }

    pub fn paste(&mut self, line: &str) {
        match self {
            Self::Prompt(prompt) => prompt.paste(line),
            Self::Picker(picker) => picker.paste(line),
            Self::Question(_) | Self::Help(_) => {}
        }
    }

    pub fn draw(&mut self, frame: &mut Frame<'_>, room: Rect) {
        match self {
            Self::Prompt(prompt) => prompt.draw(frame, room),
            Self::Picker(picker) => picker.draw(frame, room),
            Self::Question(question) => question.draw(frame, room),
            Self::Help(help) => help.draw(frame, frame.area()),
        }
    }
}
