//! A question with a few answers, each chosen by its first letter.

use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::{Action, Dialog, inner_width, open_box};
use crate::tui::app::{App, Done};
use crate::tui::keyboard::Key;
use crate::tui::panes::{draw_lines, split_top, wrapped};
use crate::tui::theme;

const WIDTH: u16 = 60;

pub struct Question {
    title: &'static str,
    text: String,
    /// The first must lose nothing, as Enter chooses it.
    answers: Vec<(&'static str, Action)>,
    selected: usize,
    answers_area: Rect,
}

impl Question {
    pub fn of(title: &'static str, text: String, answers: Vec<(&'static str, Action)>) -> Dialog {
        Dialog::Question(Self { title, text, answers, selected: 0, answers_area: Rect::default() })
    }

    pub fn press(mut self, app: &mut App, key: &Key) -> Done {
        let count = self.answers.len();
        let by_letter =
            self.answers.iter().position(|(label, _)| label[..1].eq_ignore_ascii_case(&key.name));
        match (by_letter, key.name.as_str()) {
            (Some(at), _) => return (self.answers[at].1)(app),
            (_, "Enter") => return (self.answers[self.selected].1)(app),
            (_, "Down" | "Right" | "Tab") => self.selected = (self.selected + 1) % count,
            (_, "Up" | "Left" | "Shift+Tab") => self.selected = (self.selected + count - 1) % count,
            _ => {}
        }
        app.show(Dialog::Question(self))
    }

    pub fn click(self, app: &mut App, position: Position) -> Done {
        let row = self
            .answers_area
            .contains(position)
            .then(|| usize::from(position.y - self.answers_area.y));
        match row.and_then(|row| self.answers.get(row)) {
            Some((_, action)) => action(app),
            None => app.show(Dialog::Question(self)),
        }
    }

    pub fn draw(&mut self, frame: &mut Frame<'_>) {
        let width = inner_width(frame, WIDTH);
        let lines = wrapped(&self.text, width, theme::PLAIN);
        let inner =
            open_box(frame, self.title, "Esc cancel", width, lines.len() + 1 + self.answers.len());
        let (text, answers) =
            split_top(inner, inner.height.saturating_sub(self.answers.len() as u16));
        draw_lines(frame, text, lines);
        self.answers_area = answers;
        let rows = self.answers.iter().enumerate().map(|(at, (label, _))| {
            let style = if at == self.selected { theme::SELECTED } else { theme::PLAIN };
            Line::from(vec![
                Span::styled(format!("{}  ", &label[..1]), theme::KEY),
                Span::styled(format!(" {label} "), style),
            ])
        });
        draw_lines(frame, answers, rows);
    }
}
