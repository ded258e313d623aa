//! The top of the screen's code: hands each event to its handler, and draws a frame.

use std::path::PathBuf;
use std::sync::mpsc::Sender;

use anyhow::Result;
use crossterm::event::Event as TerminalEvent;
use ratatui::Frame;
use ratatui::style::Color;

use super::actions::{effects, opening, recovering};
use super::app::{App, Event, Launch, Quitting};
use super::layout::{Areas, Slot};
use super::message::{Done, Message};
use super::mouse::Mouse;
use super::{bars, keyboard};
use crate::text::is_unprintable;

pub struct Ui {
    pub app: App,
    mouse: Mouse,
    pub use_colour: bool,
    pub needs_drawing: bool,
}

impl Ui {
    pub fn start(
        launch: Launch,
        events: Sender<Event>,
        state_folder: Option<PathBuf>,
    ) -> Result<Self> {
        let mut app = App::new(launch.max_rules, events, state_folder)?;
        opening::open_at_launch(&mut app, launch).map_err(anyhow::Error::msg)?;
        recovering::offer_orphan(&mut app).map_err(anyhow::Error::msg)?;
        Ok(Self { app, mouse: Mouse::default(), use_colour: true, needs_drawing: true })
    }

    pub fn handle(&mut self, event: Event) {
        let Some(done) = self.dispatch(event) else { return };
        if let Err(trouble) = done {
            self.app.message = Some(Message::Trouble(trouble));
        }
        self.needs_drawing = true;
    }

    /// Absent for an event that changes nothing on the screen.
    fn dispatch(&mut self, event: Event) -> Option<Done> {
        let app = &mut self.app;
        Some(match event {
            Event::Terminal(TerminalEvent::Key(key)) => keyboard::press(app, &key.into()),
            Event::Terminal(TerminalEvent::Paste(text)) => effects::paste(app, &text),
            Event::Terminal(TerminalEvent::Mouse(event)) => self.mouse.handle(app, event)?,
            Event::Terminal(TerminalEvent::Resize(..)) => Ok(()),
            Event::Terminal(TerminalEvent::FocusGained) | Event::FileTouched => {
                opening::follow_disk(app)
            }
            Event::Terminal(_) => return None,
            Event::Report(report) => {
                if !app.reporter.receive(*report) {
                    return None;
                }
                take_up_report(app)
            }
            Event::Described((serial, facts)) => {
                if !app.describer.receive(serial) || app.panes.grammar.facts == facts {
                    return None;
                }
                app.panes.grammar.facts = facts;
                Ok(())
            }
            Event::Wake => {
                let has_news = app.reporter.wake();
                if has_news { take_up_report(app) } else { Ok(()) }
            }
            Event::ErrandDone(then) => {
                app.errands.count_done();
                then(app)
            }
            Event::Warning(warning) => Err(warning),
            Event::Signal(signal) => {
                app.quitting = Some(Quitting::BySignal(signal));
                Ok(())
            }
        })
    }

    pub fn draw(&mut self, frame: &mut Frame<'_>) {
        let app = &mut self.app;
        let rooms = app.tiling.shown().map(|id| app.panes.get(id).room(app.context()));
        app.tiling.areas = Areas::of(frame.area(), app.tiling.focus, app.tiling.is_zoomed, rooms);
        for slot in Slot::ALL {
            let area = app.tiling.areas.area(slot);
            if area.is_empty() {
                continue;
            }
            if slot == Slot::Why {
                let text = app.why_text(area.height > 5);
                app.panes.why.show(text);
            }
            let (pane, context) = app.pane(app.tiling.pane_in(slot));
            pane.draw(frame, area, context);
        }
        self.mouse.buttons = bars::draw(app, frame);
        if let Some(dialog) = &mut app.dialog {
            dialog.draw(frame);
        }
        app.memory.screen.clear();
        // The last defence: whatever a pane let through, no cell holds something a terminal would obey.
        for cell in &mut frame.buffer_mut().content {
            if cell.symbol().contains(is_unprintable) {
                cell.set_symbol("\u{fffd}");
            }
            app.memory.screen += cell.symbol();
            if !self.use_colour {
                cell.set_fg(Color::Reset);
            }
        }
    }
}

fn take_up_report(app: &mut App) -> Done {
    app.hand_report_to_panes();
    if let Some(fault) = &app.report().fault {
        return Err(fault.clone());
    }
    opening::announce_notes(app)?;
    match app.errands.waiting.take() {
        Some(command) => command(app),
        None => Ok(()),
    }
}
