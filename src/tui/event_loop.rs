//! Blocks on one channel of events, and draws after each burst of them.

use std::io::{self, BufWriter};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::app::{Event, Launch, Quitting};
use super::input::Input;
use super::ui::Ui;
use super::{background, terminal};
use crate::platform;
use crate::workbench::recovery;

/// A flood of events is still drawn this often.
const LONGEST_BURST: Duration = Duration::from_millis(30);

/// Runs the workbench. Returns the signal that ended it, if one did.
pub fn run(launch: Launch) -> Result<Option<i32>> {
    platform::use_small_pages();
    let (events, inbox) = channel();
    let mut ui = Ui::start(launch, events.clone(), recovery::state_folder())?;
    let chosen_palette = background::chosen_palette();
    ui.palette = chosen_palette.unwrap_or(ui.palette);
    let signals = events.clone();
    platform::on_ending_signal(move |signal| _ = signals.send(Event::Signal(signal)))?;
    let _takeover = terminal::Takeover::begin().context("cannot set up the terminal")?;
    if chosen_palette.is_none() {
        background::ask()?;
    }
    forward_terminal(events);
    // Dropping a `Terminal` prints if the terminal has gone, and printing then panics.
    let mut screen = std::mem::ManuallyDrop::new(Terminal::new(CrosstermBackend::new(
        BufWriter::with_capacity(1 << 16, io::stdout()),
    ))?);
    loop {
        ui.app.sync();
        match ui.app.quitting {
            Some(Quitting::ByChoice) => return Ok(None),
            Some(Quitting::BySignal(signal)) => return Ok(Some(signal)),
            None => {}
        }
        if std::mem::take(&mut ui.app.memory.is_clipboard_new) {
            terminal::copy(&ui.app.memory.clipboard)?;
        }
        if std::mem::take(&mut ui.needs_drawing) {
            screen.draw(|frame| ui.draw(frame)).context("cannot draw on the terminal")?;
            // A new size can change what is asked of the worker.
            ui.app.sync();
        }
        handle_burst(&mut ui, &inbox);
    }
}

fn handle_burst(ui: &mut Ui, inbox: &Receiver<Event>) {
    let first = match ui.app.reporter.wake_at() {
        Some(due) => inbox.recv_timeout(due.saturating_duration_since(Instant::now())),
        None => inbox.recv().map_err(RecvTimeoutError::from),
    };
    let began = Instant::now();
    ui.handle(first.unwrap_or(Event::Wake));
    while ui.app.quitting.is_none() && began.elapsed() < LONGEST_BURST {
        let Ok(next) = inbox.try_recv() else { break };
        ui.handle(next);
    }
}

fn forward_terminal(events: Sender<Event>) {
    let has_no_marks = std::env::var_os("GRAMLAB_PASTE").is_some_and(|value| value == "keys");
    let mut input = Input::new(platform::MARKS_PASTES && !has_no_marks);
    std::thread::spawn(move || {
        let mut next_event = |patience| match terminal::next_event(patience)? {
            Some(event) if background::begins_answer(&event) => {
                if background::read_answer(&mut terminal::next_event)? == Some(true) {
                    _ = events.send(Event::LightBackground);
                }
                Ok(None)
            }
            event => Ok(event),
        };
        while let Ok(burst) = input.read(&mut next_event) {
            burst.into_iter().for_each(|event| _ = events.send(Event::Terminal(event)));
        }
        // The terminal has gone, which is what SIGHUP means.
        _ = events.send(Event::Signal(1));
    });
}
