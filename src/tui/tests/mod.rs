//! The whole screen, driven by keys and read back from a test terminal.

mod arranging;
mod colours;
mod drawing;
mod files;
mod learning;
mod monkey;
mod navigating;
mod picture;
mod reaching;
mod reading;
mod refactoring;
mod results;
mod reviewing;
mod screens;
mod tutorial;

use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use crossterm::event::{
    Event as TerminalEvent, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent,
    MouseEventKind,
};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use unicode_width::UnicodeWidthStr;

use super::app::{Event, Launch};
use super::ui::Ui;
use crate::formats::ReadRequest;
use crate::limits::DEFAULT_MAX_RULES;
use crate::passes::SIMPLIFY;

struct User {
    ui: Ui,
    inbox: Receiver<Event>,
    terminal: Terminal<TestBackend>,
}

/// Every file opens on the passes.
fn launch() -> Launch {
    Launch {
        passes: SIMPLIFY.to_vec(),
        are_passes_named: true,
        max_rules: DEFAULT_MAX_RULES,
        ..Launch::default()
    }
}

fn piped(text: &str) -> Option<ReadRequest> {
    let (name, text) = ("standard input".to_owned(), text.to_owned());
    Some(ReadRequest { name, text, ..ReadRequest::default() })
}

fn key_event(name: &str) -> KeyEvent {
    let (prefix, base) =
        name.rsplit_once('+').filter(|(_, base)| !base.is_empty()).unwrap_or(("", name));
    let held = [
        ("Ctrl", KeyModifiers::CONTROL),
        ("Alt", KeyModifiers::ALT),
        ("Shift", KeyModifiers::SHIFT),
    ];
    let modifiers = held
        .into_iter()
        .filter(|(word, _)| prefix.contains(word))
        .fold(KeyModifiers::NONE, |all, (_, one)| all | one);
    use KeyCode::*;
    let named =
        [Enter, Esc, Tab, Backspace, Delete, Up, Down, Left, Right, Home, End, PageUp, PageDown];
    let code = match (base, base.parse(), base.strip_prefix('F').map(str::parse)) {
        ("Space", ..) => Char(' '),
        (_, Ok(c), _) => Char(c),
        (.., Some(Ok(number))) => F(number),
        _ => named.into_iter().find(|code| format!("{code:?}") == base).unwrap(),
    };
    KeyEvent::new(code, modifiers)
}

impl User {
    fn start(launch: Launch, state_folder: Option<&Path>) -> Self {
        let (events, inbox) = channel();
        let ui = Ui::start(launch, events, state_folder.map(Path::to_owned)).unwrap();
        let mut user =
            Self { ui, inbox, terminal: Terminal::new(TestBackend::new(80, 24)).unwrap() };
        user.settle();
        user
    }

    fn with_text(text: &str) -> Self {
        Self::start(Launch { unfiled: piped(text), ..launch() }, None)
    }

    fn with_file(path: &Path) -> Self {
        Self::start(Launch { file: Some(path.to_owned()), ..launch() }, None)
    }

    /// Waits for all background work, then draws.
    fn settle(&mut self) -> &mut Self {
        self.ui.app.sync();
        while !self.ui.app.reporter.is_finished()
            || self.ui.app.errands.are_running()
            || self.ui.app.describer.is_busy
        {
            self.ui.handle(
                self.inbox.recv_timeout(Duration::from_secs(120)).expect("the worker answers"),
            );
            self.ui.app.sync();
        }
        self.draw();
        self
    }

    fn draw(&mut self) {
        self.terminal.draw(|frame| self.ui.draw(frame)).unwrap();
    }

    fn send(&mut self, event: TerminalEvent) -> &mut Self {
        self.ui.handle(Event::Terminal(event));
        self
    }

    /// Presses keys, named as in the help with spaces between.
    fn press(&mut self, names: &str) -> &mut Self {
        names
            .split(' ')
            .for_each(|name| _ = self.send(TerminalEvent::Key(key_event(name))).settle());
        self
    }

    fn type_in(&mut self, text: &str) -> &mut Self {
        text.chars().for_each(|c| _ = self.send(TerminalEvent::Key(KeyCode::Char(c).into())));
        self.settle()
    }

    fn point(&mut self, kind: MouseEventKind, column: u16, row: u16) -> &mut Self {
        self.send(TerminalEvent::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }))
    }

    fn click(&mut self, column: u16, row: u16) -> &mut Self {
        self.point(MouseEventKind::Down(MouseButton::Left), column, row).settle()
    }

    fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.terminal.backend_mut().resize(width, height);
        self.draw();
        self
    }

    fn screen(&self) -> String {
        let buffer = self.terminal.backend().buffer();
        let line = |cells: &[ratatui::buffer::Cell]| {
            let mut line = String::new();
            for (x, cell) in cells.iter().enumerate() {
                line += if line.width() <= x { cell.symbol() } else { "" };
            }
            line.trim_end().to_owned() + "\n"
        };
        buffer.content.chunks(usize::from(buffer.area.width).max(1)).map(line).collect()
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        assert!(self.screen().contains(text), "no {text:?} in\n{}", self.screen());
        self
    }

    fn text(&self) -> String {
        self.ui.app.panes.grammar.buffer.text()
    }
}
