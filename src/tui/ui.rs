//! The top of the screen's code: hands each event to its handler, and draws a frame.

use std::path::PathBuf;
use std::sync::mpsc::Sender;

use anyhow::Result;
use crossterm::event::Event as TerminalEvent;
use ratatui::Frame;
use ratatui::layout::Rect;

use super::actions::{effects, opening, recovering, resizing, reviewing};
use super::app::{App, Event, Launch, Quitting};
use super::key::Key;
use super::layout::Slot;
use super::message::{Done, Message};
use super::mouse::Mouse;
use super::paint::split_top;
use super::theme::Palette;
use super::{bars, keyboard};
use crate::text::is_unprintable;

const LEAST_DIALOG_HEIGHT: u16 = 10;
const AMPLE_DIALOG_HEIGHT: u16 = 20;

pub struct Ui {
    pub app: App,
    mouse: Mouse,
    pub palette: Palette,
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
        Ok(Self { app, mouse: Mouse::default(), palette: Palette::Dark, needs_drawing: true })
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
            Event::Terminal(TerminalEvent::Key(key)) => {
                let key = Key::from(key);
                let resized =
                    if app.tiling.is_resizing { resizing::press(app, &key.name) } else { None };
                resized.unwrap_or_else(|| keyboard::press(app, &key))
            }
            Event::Terminal(TerminalEvent::Paste(text)) => effects::paste(app, &text),
            Event::Terminal(TerminalEvent::Mouse(event)) => self.mouse.handle(app, event)?,
            Event::Terminal(TerminalEvent::Resize(..)) => Ok(()),
            Event::Terminal(TerminalEvent::FocusGained) => {
                opening::follow_disk(app).and(reviewing::follow_git(app))
            }
            Event::FileTouched => opening::follow_disk(app),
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
            Event::LightBackground => {
                self.palette = Palette::Light;
                Ok(())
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
        app.lay_out(frame.area());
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
        let room = room_for_dialog(app, frame.area());
        if let Some(dialog) = &mut app.dialog {
            dialog.draw(frame, room);
        }
        app.memory.screen.clear();
        // The last defence: whatever a pane let through, no cell holds something a terminal would obey.
        for cell in &mut frame.buffer_mut().content {
            if cell.symbol().contains(is_unprintable) {
                cell.set_symbol("\u{fffd}");
            }
            app.memory.screen += cell.symbol();
            cell.fg = self.palette.adapt(cell.fg);
        }
    }
}

/// A dialog is often about what is at the editor's cursor, and so stays above or below that line.
fn room_for_dialog(app: &App, screen: Rect) -> Rect {
    let row = app.panes.grammar.cursor_screen_row().filter(|_| app.tiling.focus == Slot::Editor);
    let Some(row) = row else { return screen };
    let (above, below) = (split_top(screen, row).0, split_top(screen, row + 1).1);
    let below = split_top(below, below.height.saturating_sub(1)).0;
    let room = if above.height >= below.height.min(AMPLE_DIALOG_HEIGHT) { above } else { below };
    if room.height < LEAST_DIALOG_HEIGHT { screen } else { room }
}

fn take_up_report(app: &mut App) -> Done {
    app.hand_report_to_panes();
    if let Some(fault) = &app.report().fault {
        return Err(fault.clone());
    }
    reviewing::follow_text(app);
    opening::announce_notes(app)?;
    match app.errands.waiting.take() {
        Some(command) => command(app),
        None => Ok(()),
    }
}
