//! A question with a few answers, each chosen by its first letter.

use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::base::{Callback, Reaction, inner_width, open_box};
use crate::tui::key::Key;
use crate::tui::paint::{draw_lines, split_top, wrapped};
use crate::tui::theme;

const WIDTH: u16 = 60;

pub struct Question<Host> {
    title: &'static str,
    text: String,
    /// The first must lose nothing, as Enter chooses it.
    answers: Vec<(&'static str, Callback<Host>)>,
    selected: usize,
    answers_area: Rect,
}

impl<Host> Question<Host> {
    pub fn of(
        title: &'static str,
        text: String,
        answers: Vec<(&'static str, Callback<Host>)>,
    ) -> Self {
        Self { title, text, answers, selected: 0, answers_area: Rect::default() }
    }

    pub fn press(&mut self, key: &Key) -> Reaction<Host> {
        let count = self.answers.len();
        let by_letter =
            self.answers.iter().position(|(label, _)| label[..1].eq_ignore_ascii_case(&key.name));
        match (by_letter, key.name.as_str()) {
            (Some(at), _) => return self.choose(at),
            (_, "Enter") => return self.choose(self.selected),
            (_, "Down" | "Right" | "Tab") => self.selected = (self.selected + 1) % count,
            (_, "Up" | "Left" | "Shift+Tab") => self.selected = (self.selected + count - 1) % count,
            _ => {}
        }
        Reaction::Stay
    }

    pub fn click(&self, position: Position) -> Reaction<Host> {
        if !self.answers_area.contains(position) {
            return Reaction::Stay;
        }
        self.choose(usize::from(position.y - self.answers_area.y))
    }

    fn choose(&self, row: usize) -> Reaction<Host> {
        match self.answers.get(row) {
            Some((_, run)) => Reaction::Run(run.clone()),
            None => Reaction::Stay,
        }
    }

    pub fn draw(&mut self, frame: &mut Frame<'_>, room: Rect) {
        let width = inner_width(frame, WIDTH);
        let lines = wrapped(&self.text, width, theme::PLAIN);
        let height = lines.len() + 1 + self.answers.len();
        let inner = open_box(frame, room, self.title, "Esc cancel", width, height);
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
