//! Blocks on one channel of events, and draws after each burst of them.

use std::io::{self, BufWriter};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::app::{App, Event, Launch};
use super::{draw, terminal};
use crate::workbench::recovery;

/// A flood of events, as from a paste that arrives as keys, is still drawn this often.
const LONGEST_BURST: Duration = Duration::from_millis(30);

/// Runs the workbench. Returns the signal that ended it, if one did.
pub fn run(launch: Launch) -> Result<Option<i32>> {
    let (events, inbox) = channel();
    let mut app = App::start(launch, events.clone(), recovery::folder())?;
    app.use_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    #[cfg(unix)]
    forward_signals(events.clone())?;
    let _takeover = terminal::Takeover::begin().context("cannot set up the terminal")?;
    forward_input(events);
    // Dropping a `Terminal` prints if the terminal has gone, and printing then panics.
    let mut screen = std::mem::ManuallyDrop::new(Terminal::new(CrosstermBackend::new(
        BufWriter::with_capacity(1 << 16, io::stdout()),
    ))?);
    loop {
        app.sync();
        if app.is_quitting {
            return Ok(app.signal);
        }
        if std::mem::take(&mut app.needs_drawing) {
            app.copied.take().map_or(Ok(()), |text| terminal::copy(&text))?;
            screen
                .draw(|frame| draw::draw(&mut app, frame))
                .context("cannot draw on the terminal")?;
            // A new size can change what is asked of the worker.
            app.sync();
        }
        handle_burst(&mut app, &inbox);
    }
}

fn handle_burst(app: &mut App, inbox: &Receiver<Event>) {
    let first = match app.wake_at() {
        Some(due) => inbox.recv_timeout(due.saturating_duration_since(Instant::now())),
        None => inbox.recv().map_err(RecvTimeoutError::from),
    };
    let began = Instant::now();
    app.handle(first.unwrap_or(Event::Wake));
    while !app.is_quitting && began.elapsed() < LONGEST_BURST {
        let Ok(next) = inbox.try_recv() else { break };
        app.handle(next);
    }
}

fn forward_input(events: Sender<Event>) {
    std::thread::spawn(move || {
        while let Ok(input) = crossterm::event::read() {
            if events.send(Event::Input(input)).is_err() {
                return;
            }
        }
        // The terminal has gone, which is what SIGHUP means.
        _ = events.send(Event::Signal(1));
    });
}

#[cfg(unix)]
fn forward_signals(events: Sender<Event>) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    let mut signals =
        signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGXFSZ])?;
    // Caught, SIGXFSZ leaves a save that passes the file size limit to fail like any other.
    std::thread::spawn(move || {
        signals
            .forever()
            .filter(|&signal| signal != SIGXFSZ)
            .try_for_each(|signal| events.send(Event::Signal(signal)).ok())
    });
    Ok(())
}
