//! Asks for a line of text, or for a file's path with completion.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::base::{Reaction, callback, inner_width, open_box};
use crate::text::printable;
use crate::tui::editing::{TextBuffer, line};
use crate::tui::key::Key;
use crate::tui::list::ListCursor;
use crate::tui::message::Done;
use crate::tui::paint::{draw_lines, split_top, wrapped};
use crate::tui::theme;

const WIDTH: u16 = 64;
const LISTED_FILES: usize = 10;

type Accept<Host> = Rc<dyn Fn(&mut Host, &str) -> Done>;

pub struct Prompt<Host> {
    title: String,
    field: Box<TextBuffer>,
    accept: Accept<Host>,
    /// Why the last answer was not taken.
    pub(super) trouble: Option<String>,
    /// For a path, the entries of its folder that it could be completed to.
    files: Option<Vec<String>>,
    /// Present once Up or Down has been used on `files`.
    cursor: Option<ListCursor>,
}

/// A typed path, with `~` as the home folder.
fn expanded(typed: &str) -> PathBuf {
    match (Path::new(typed).strip_prefix("~"), dirs::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(typed),
    }
}

/// The entries of `folder` whose names begin with `start`. Hidden ones need their dot typed.
fn completions(folder: &str, start: &str) -> Vec<String> {
    let folder = expanded(if folder.is_empty() { "." } else { folder });
    let Ok(entries) = std::fs::read_dir(folder) else { return Vec::new() };
    let matching = entries.flatten().filter_map(|entry| {
        let name = entry.file_name().into_string().ok()?;
        let is_hidden = name.starts_with('.') && start.is_empty();
        if is_hidden || !name.starts_with(start) || printable(&name) != name {
            return None;
        }
        Some(if entry.path().is_dir() { name + "/" } else { name })
    });
    let mut names: Vec<_> = matching.take(2000).collect();
    names.sort_unstable();
    names
}

impl<Host: 'static> Prompt<Host> {
    /// `initial` is selected, so that typing replaces it.
    pub fn text(
        title: &str,
        initial: &str,
        accept: impl Fn(&mut Host, &str) -> Done + 'static,
    ) -> Self {
        Self::new(title, initial, Rc::new(accept))
    }

    pub fn path(
        title: &str,
        initial: &str,
        accept: impl Fn(&mut Host, PathBuf) -> Done + 'static,
    ) -> Self {
        let accept = move |host: &mut Host, typed: &str| match typed.trim() {
            "" => Err("Type a file's name, or press Esc.".to_owned()),
            typed => accept(host, expanded(typed)),
        };
        let mut prompt =
            Self { files: Some(Vec::new()), ..Self::new(title, initial, Rc::new(accept)) };
        prompt.list_files();
        prompt
    }

    fn new(title: &str, initial: &str, accept: Accept<Host>) -> Self {
        let mut field = Box::new(TextBuffer::of(&printable(initial)));
        field.select_all();
        Self { title: title.to_owned(), field, accept, trouble: None, files: None, cursor: None }
    }

    pub fn is_for_path(&self) -> bool {
        self.files.is_some()
    }

    /// The typed path up to its last separator, and the rest.
    fn parts(&self) -> (&str, &str) {
        let typed = &self.field.lines()[0];
        typed.split_at(typed.rfind(std::path::is_separator).map_or(0, |at| at + 1))
    }

    fn list_files(&mut self) {
        if !self.is_for_path() {
            return;
        }
        let (folder, start) = self.parts();
        self.files = Some(completions(folder, start));
        self.cursor = None;
    }

    /// Completes to the chosen entry, or else as far as all entries agree.
    fn complete(&mut self) {
        let files = self.files.as_deref().unwrap_or_default();
        let candidates = self
            .cursor
            .and_then(|cursor| files.get(cursor.selected..=cursor.selected))
            .unwrap_or(files);
        if let (Some(first), Some(last)) = (candidates.first(), candidates.last()) {
            let shared: String = first
                .chars()
                .zip(last.chars())
                .take_while(|(a, b)| a == b)
                .map(|(c, _)| c)
                .collect();
            *self.field = TextBuffer::field(&format!("{}{shared}", self.parts().0));
            self.list_files();
        }
    }

    pub fn paste(&mut self, line: &str) {
        self.field.insert(line);
        self.list_files();
    }

    pub fn press(&mut self, key: &Key) -> Reaction<Host> {
        self.trouble = None;
        let count = self.files.as_ref().map_or(0, Vec::len);
        match (key.name.as_str(), &mut self.cursor) {
            ("Enter", _) => return self.enter(),
            ("Tab", _) => self.complete(),
            ("Up" | "Down", Some(cursor)) => {
                cursor.move_by(if key.name == "Up" { -1 } else { 1 }, count)
            }
            ("Up" | "Down", None) if count > 0 => self.cursor = Some(ListCursor::default()),
            _ if self.field.press(key) => self.list_files(),
            _ => {}
        }
        Reaction::Stay
    }

    fn enter(&mut self) -> Reaction<Host> {
        if self.cursor.is_some() {
            self.complete();
        }
        let typed = self.field.text();
        if self.is_for_path() && expanded(&typed).is_dir() {
            *self.field = TextBuffer::field(&format!("{}/", typed.trim_end_matches('/')));
            self.list_files();
            return Reaction::Stay;
        }
        let accept = Rc::clone(&self.accept);
        Reaction::Run(callback(move |host| accept(host, &typed)))
    }

    pub fn draw(&mut self, frame: &mut Frame<'_>, room: Rect) {
        let width = inner_width(frame, WIDTH);
        let mut lines = self
            .trouble
            .as_ref()
            .map(|trouble| wrapped(&format!("✗ {trouble}"), width, theme::BAD))
            .unwrap_or_default();
        let files = self.files.as_deref().unwrap_or_default();
        let rows = self.cursor.as_mut().map_or(0..files.len().min(LISTED_FILES), |cursor| {
            cursor.visible(files.len(), LISTED_FILES as u16)
        });
        let selected = self.cursor.map(|cursor| cursor.selected);
        lines.extend(rows.map(|row| {
            Line::styled(
                format!("  {}", files[row]),
                if selected == Some(row) { theme::SELECTED } else { theme::FAINT },
            )
        }));
        let keys = if self.is_for_path() {
            "Tab complete · ↑↓ choose · Enter accept · Esc cancel"
        } else {
            "Enter accept · Esc cancel"
        };
        let (field, below) =
            split_top(open_box(frame, room, &self.title, keys, width, 1 + lines.len()), 1);
        line::draw_field(&self.field, frame, field, true);
        draw_lines(frame, below, lines);
    }
}
