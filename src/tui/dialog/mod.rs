//! The box that sits over the panes and takes every key while it is open.

mod help;
mod picker;
mod prompt;
mod question;

use std::rc::Rc;

use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Block, BorderType, Clear, Padding};

pub use help::Help;
pub use picker::{Choice, Picker};
pub use prompt::Prompt;
pub use question::Question;

use super::app::{App, Done};
use super::keyboard::Key;
use super::theme;
use crate::text::printable;

/// What to do when something is chosen, or once a save has gone through.
pub type Action = Rc<dyn Fn(&mut App) -> Done>;

pub fn action(run: impl Fn(&mut App) -> Done + 'static) -> Action {
    Rc::new(run)
}

pub enum Dialog {
    Prompt(Prompt),
    Picker(Picker),
    Question(Question),
    Help(Help),
}

impl App {
    pub fn show(&mut self, dialog: Dialog) -> Done {
        self.sentences.finish_editing();
        self.dialog = Some(dialog);
        Ok(())
    }
}

impl Dialog {
    /// The dialog has been taken out of `app`. It puts itself back unless the key closes it.
    pub fn press(self, app: &mut App, key: &Key) -> Done {
        match (self, key.name.as_str()) {
            (_, "Esc" | "Ctrl+C") => Ok(()),
            (Self::Question(question), _) => question.press(app, key),
            (_, "Ctrl+Q") => app.quit(),
            (Self::Prompt(prompt), _) => prompt.press(app, key),
            (Self::Picker(picker), _) => picker.press(app, key),
            (Self::Help(help), _) => help.press(app, key),
        }
    }

    pub fn click(self, app: &mut App, position: Position) -> Done {
        match self {
            Self::Picker(picker) => picker.click(app, position),
            Self::Question(question) => question.click(app, position),
            other => app.show(other),
        }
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

    pub fn draw(&mut self, frame: &mut Frame<'_>) {
        match self {
            Self::Prompt(prompt) => prompt.draw(frame),
            Self::Picker(picker) => picker.draw(frame),
            Self::Question(question) => question.draw(frame),
            Self::Help(help) => help.draw(frame),
        }
    }
}

/// The width inside a dialog that would like to be `wanted` wide.
fn inner_width(frame: &Frame<'_>, wanted: u16) -> u16 {
    wanted.min(frame.area().width.saturating_sub(4))
}

/// Draws the box for content of this size, and returns the area inside it.
fn open_box(frame: &mut Frame<'_>, title: &str, keys: &str, width: u16, height: usize) -> Rect {
    let screen = frame.area();
    let (width, height) =
        ((width + 4).min(screen.width), (height + 2).min(usize::from(screen.height)) as u16);
    // The top stays put as a list shrinks under the typing.
    let area = Rect::new(
        (screen.width - width) / 2,
        (screen.height / 8).min(screen.height - height),
        width,
        height,
    );
    let block = Block::bordered()
        .border_type(BorderType::Double)
        .border_style(theme::ACCENT)
        .padding(Padding::horizontal(1))
        .title(Line::styled(format!(" {} ", printable(title)), theme::KEY))
        .title_bottom(Line::styled(format!(" {keys} "), theme::FAINT).right_aligned());
    let inner = block.inner(area);
    frame.render_widget(Clear, area);
    frame.render_widget(block, area);
    inner.intersection(area)
}
