//! A list to choose from, narrowed by typing.

use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::base::{Callback, Reaction, callback, inner_width, open_box};
use crate::text::printable;
use crate::tui::editing::{TextBuffer, line};
use crate::tui::key::Key;
use crate::tui::list::ListCursor;
use crate::tui::message::Done;
use crate::tui::paint::{draw_lines, split_top, spread};
use crate::tui::theme;

const WIDTH: u16 = 80;
const MAX_ROWS: usize = 18;

/// Other words that users may type, with commas between, and a part of the label of each item that
/// they then mean, the likeliest first.
pub type Synonyms = &'static [(&'static str, &'static [&'static str])];

/// How what is typed fits an item, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    Whole,
    Synonym,
    Beginning,
    Part,
    Words,
    /// It begins a synonym, or has one among its words.
    NearSynonym,
}

/// The parts of labels that `typed` may mean.
fn meant_by(typed: &str, synonyms: Synonyms) -> Vec<(Match, &'static str)> {
    let is_near = |synonym: &str| {
        let is_it = |word: &str| word == synonym || word.strip_suffix('s') == Some(synonym);
        typed.len() >= 3 && synonym.starts_with(typed) || typed.split([' ', '-', '/']).any(is_it)
    };
    let mut meant = Vec::new();
    for (words, parts) in synonyms {
        if words.split(", ").any(|synonym| synonym == typed) {
            meant.extend(parts.iter().map(|&part| (Match::Synonym, part)));
        } else if words.split(", ").any(is_near) {
            meant.extend(parts.iter().map(|&part| (Match::NearSynonym, part)));
        }
    }
    meant
}

pub struct PickerItem<Host> {
    label: String,
    note: String,
    run: Callback<Host>,
}

impl<Host> PickerItem<Host> {
    pub fn new(label: &str, note: &str, run: impl Fn(&mut Host) -> Done + 'static) -> Self {
        Self {
            label: printable(label).into_owned(),
            note: printable(note).into_owned(),
            run: callback(run),
        }
    }

    /// Lower for a better match. Absent unless it has every word of `typed`, or is `meant` by it.
    fn rank(
        &self,
        typed: &str,
        heeds_note: bool,
        meant: &[(Match, &str)],
    ) -> Option<(Match, usize)> {
        let label = self.label.to_lowercase();
        let note = if heeds_note { self.note.to_lowercase() } else { String::new() };
        let has = |word| label.contains(word) || note.contains(word);
        let by_label = if label == typed {
            Some(Match::Whole)
        } else if label.starts_with(typed) {
            Some(Match::Beginning)
        } else if label.contains(typed) {
            Some(Match::Part)
        } else {
            typed.split_whitespace().all(has).then_some(Match::Words)
        };
        let meant = meant.iter().enumerate().filter(|(_, (_, part))| self.label.contains(part));
        meant.map(|(at, &(how, _))| (how, at)).chain(by_label.map(|how| (how, 0))).min()
    }

    fn line(&self, is_selected: bool, width: u16) -> Line<'static> {
        let note_style = if is_selected { theme::PLAIN } else { theme::FAINT };
        let line = spread(&self.label, vec![Span::styled(self.note.clone(), note_style)], width);
        if is_selected { line.style(theme::SELECTED) } else { line }
    }
}

pub struct Picker<Host> {
    title: String,
    filter: Box<TextBuffer>,
    items: Vec<PickerItem<Host>>,
    /// Places in `items`, the best match first.
    matches: Vec<usize>,
    cursor: ListCursor,
    list_area: Rect,
    heeds_notes: bool,
    synonyms: Synonyms,
    /// Whether more items are on their way.
    pub is_waiting: bool,
}

impl<Host> Picker<Host> {
    pub fn of(title: impl Into<String>, items: impl IntoIterator<Item = PickerItem<Host>>) -> Self {
        let items: Vec<_> = items.into_iter().collect();
        Self {
            title: title.into(),
            filter: Box::default(),
            matches: (0..items.len()).collect(),
            items,
            cursor: ListCursor::default(),
            list_area: Rect::default(),
            heeds_notes: true,
            synonyms: &[],
            is_waiting: false,
        }
    }

    /// For a list of names, where `term` must not find every "nonterminal".
    pub fn by_label_alone(self) -> Self {
        Self { heeds_notes: false, ..self }
    }

    pub fn knowing(self, synonyms: Synonyms) -> Self {
        Self { synonyms, ..self }
    }

    /// The items at these places come first, until something is typed.
    pub fn led_by(mut self, places: Vec<usize>) -> Self {
        self.matches.retain(|at| !places.contains(at));
        Self { matches: [places, self.matches].concat(), ..self }
    }

    /// Takes the items that it was waiting for. A selection that the user has moved stays.
    pub fn complete(&mut self, items: Vec<PickerItem<Host>>) {
        let first_new = self.items.len();
        self.items.extend(items);
        self.is_waiting = false;
        if self.filter.text().is_empty() {
            return self.matches.extend(first_new..self.items.len());
        }
        let selected =
            self.matches.get(self.cursor.selected).filter(|_| self.cursor.selected > 0).copied();
        self.narrow();
        self.cursor.selected =
            self.matches.iter().position(|&at| Some(at) == selected).unwrap_or(0);
    }

    fn narrow(&mut self) {
        let typed = self.filter.text().to_lowercase();
        let meant = meant_by(typed.trim(), self.synonyms);
        let items = self.items.iter().enumerate();
        let mut ranked: Vec<_> = items
            .filter_map(|(at, item)| Some((item.rank(&typed, self.heeds_notes, &meant)?, at)))
            .collect();
        ranked.sort_unstable();
        self.matches = ranked.into_iter().map(|(_, at)| at).collect();
        self.cursor = ListCursor::default();
    }

    pub fn paste(&mut self, line: &str) {
        self.filter.insert(line);
        self.narrow();
    }

    pub fn scroll(&mut self, rows: isize) {
        self.cursor.scroll_by(rows, self.matches.len());
    }

    pub fn press(&mut self, key: &Key) -> Reaction<Host> {
        if key.name == "Enter" {
            return self.choose(self.cursor.selected);
        }
        match self.cursor.distance(&key.name).filter(|_| key.character.is_none()) {
            Some(distance) => self.cursor.move_by(distance, self.matches.len()),
            None if self.filter.press(key) => self.narrow(),
            None => {}
        }
        Reaction::Stay
    }

    pub fn click(&self, position: Position) -> Reaction<Host> {
        if !self.list_area.contains(position) {
            return Reaction::Close;
        }
        self.choose(self.cursor.top + usize::from(position.y - self.list_area.y))
    }

    fn choose(&self, row: usize) -> Reaction<Host> {
        match self.matches.get(row) {
            Some(&at) => Reaction::Run(self.items[at].run.clone()),
            None => Reaction::Stay,
        }
    }

    pub fn draw(&mut self, frame: &mut Frame<'_>, room: Rect) {
        let width = inner_width(frame, WIDTH);
        let (count, total) = (self.matches.len(), self.items.len());
        let keys = format!("{count} of {total} · type to narrow · Enter choose · Esc cancel");
        let inner = open_box(frame, room, &self.title, &keys, width, 1 + count.clamp(1, MAX_ROWS));
        let (field, list) = split_top(inner, 1);
        line::draw_field(&self.filter, frame, field, true);
        self.list_area = list;
        let lines = self
            .cursor
            .visible(count, list.height)
            .map(|row| self.items[self.matches[row]].line(row == self.cursor.selected, list.width));
        draw_lines(frame, list, lines);
        if count == 0 {
            let notice = if self.is_waiting { "…" } else { "Nothing matches." };
            draw_lines(frame, list, [Line::styled(notice, theme::FAINT)]);
        }
    }
}
