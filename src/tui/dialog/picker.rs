//! A list to choose from, narrowed by typing.

use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::{Action, Dialog, inner_width, open_box};
use crate::text::printable;
use crate::tui::app::{App, Done};
use crate::tui::editing::{Buffer, line};
use crate::tui::keyboard::Key;
use crate::tui::list::ListCursor;
use crate::tui::panes::{draw_lines, split_top, spread};
use crate::tui::theme;

const WIDTH: u16 = 80;
const MAX_ROWS: usize = 18;

pub struct Choice {
    label: String,
    note: String,
    action: Action,
}

impl Choice {
    pub fn new(label: &str, note: &str, action: impl Fn(&mut App) -> Done + 'static) -> Self {
        Self {
            label: printable(label).into_owned(),
            note: printable(note).into_owned(),
            action: super::action(action),
        }
    }
}

pub struct Picker {
    title: &'static str,
    filter: Box<Buffer>,
    choices: Vec<Choice>,
    /// Places in `choices`, the best match first.
    matches: Vec<usize>,
    cursor: ListCursor,
    list_area: Rect,
}

impl Picker {
    pub fn of(title: &'static str, choices: impl IntoIterator<Item = Choice>) -> Dialog {
        let choices: Vec<_> = choices.into_iter().collect();
        let matches = (0..choices.len()).collect();
        Dialog::Picker(Self {
            title,
            filter: Box::default(),
            choices,
            matches,
            cursor: ListCursor::default(),
            list_area: Rect::default(),
        })
    }

    /// Keeps the choices that have every typed word.
    fn narrow(&mut self) {
        let typed = self.filter.text().to_lowercase();
        let scored = self.choices.iter().enumerate().filter_map(|(at, choice)| {
            let (label, note) = (choice.label.to_lowercase(), choice.note.to_lowercase());
            let has_all =
                typed.split_whitespace().all(|word| label.contains(word) || note.contains(word));
            has_all
                .then(|| (label != typed, !label.starts_with(&typed), !label.contains(&typed), at))
        });
        let mut scored: Vec<_> = scored.collect();
        scored.sort_unstable();
        (self.matches, self.cursor) =
            (scored.into_iter().map(|(.., at)| at).collect(), ListCursor::default());
    }

    pub fn paste(&mut self, line: &str) {
        self.filter.insert(line);
        self.narrow();
    }

    pub fn scroll(&mut self, rows: isize) {
        self.cursor.scroll_by(rows, self.matches.len());
    }

    pub fn press(mut self, app: &mut App, key: &Key) -> Done {
        match self.cursor.distance(&key.name).filter(|_| key.character.is_none()) {
            _ if key.name == "Enter" => return self.choose(app, None),
            Some(distance) => self.cursor.move_by(distance, self.matches.len()),
            None if self.filter.press(key) => self.narrow(),
            None => {}
        }
        app.show(Dialog::Picker(self))
    }

    pub fn click(self, app: &mut App, position: Position) -> Done {
        let row = self
            .list_area
            .contains(position)
            .then(|| self.cursor.top + usize::from(position.y - self.list_area.y));
        if row.is_some() { self.choose(app, row) } else { Ok(()) }
    }

    fn choose(self, app: &mut App, row: Option<usize>) -> Done {
        match self.matches.get(row.unwrap_or(self.cursor.selected)) {
            Some(&at) => (self.choices[at].action)(app),
            None => app.show(Dialog::Picker(self)),
        }
    }

    pub fn draw(&mut self, frame: &mut Frame<'_>) {
        let (width, count) = (inner_width(frame, WIDTH), self.matches.len());
        let keys = format!(
            "{count} of {} · type to narrow · Enter choose · Esc cancel",
            self.choices.len()
        );
        let (field, list) =
            split_top(open_box(frame, self.title, &keys, width, 1 + count.clamp(1, MAX_ROWS)), 1);
        line::draw_field(&self.filter, frame, field, true);
        self.list_area = list;
        let rows = self.cursor.visible(count, list.height).map(|row| {
            let Choice { label, note, .. } = &self.choices[self.matches[row]];
            let is_selected = row == self.cursor.selected;
            let line = spread(
                label,
                vec![Span::styled(
                    note.clone(),
                    if is_selected { theme::PLAIN } else { theme::FAINT },
                )],
                list.width,
            );
            if is_selected { line.style(theme::SELECTED) } else { line }
        });
        draw_lines(
            frame,
            list,
            rows.chain((count == 0).then(|| Line::styled("Nothing matches.", theme::FAINT))),
        );
    }
}
