//! Sends clicks, drags and the wheel to a dialog, the key bar or the pane under the mouse.

use std::time::{Duration, Instant};

use crossterm::event::{KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::actions::effects;
use super::app::App;
use super::borders::Seam;
use super::commands::ScreenCommand;
use super::message::Done;
use super::pane::Click;
use super::panes::PaneId;

const DOUBLE_CLICK: Duration = Duration::from_millis(400);
const WHEEL_ROWS: isize = 3;

#[derive(Default)]
pub struct Mouse {
    last_click: Option<(Instant, Position)>,
    /// The pane in which the button went down, which gets the drags.
    held_in: Option<PaneId>,
    /// The border on which the button went down, and where.
    grip: Option<(Seam, Position)>,
    /// The entries of the key bar, as last drawn.
    pub buttons: Vec<(Rect, ScreenCommand)>,
}

impl Mouse {
    /// Absent if `event` does nothing, so that merely moving the mouse draws nothing.
    pub fn handle(&mut self, app: &mut App, event: MouseEvent) -> Option<Done> {
        let position = Position::new(event.column, event.row);
        match event.kind {
            MouseEventKind::Down(MouseButton::Left) => {
                let has_shift = event.modifiers.contains(KeyModifiers::SHIFT);
                return Some(self.click(app, position, has_shift));
            }
            MouseEventKind::Drag(MouseButton::Left) if app.dialog.is_none() => match self.grip {
                Some((seam, from)) => {
                    let distance = i32::from(seam.across(position)) - i32::from(seam.across(from));
                    self.last_click.take_if(|_| distance != 0);
                    if self.last_click.is_none() {
                        app.tiling.moved.shift(seam, distance);
                    }
                }
                None => app.panes.get_mut(self.held_in?).drag(position),
            },
            // A border that was not dragged was clicked. The focus has waited, as it moves borders too.
            MouseEventKind::Up(MouseButton::Left) => {
                self.grip.take()?;
                let (_, place) = self.last_click.filter(|_| app.dialog.is_none())?;
                app.focus_on(app.tiling.pane_in(app.tiling.areas.slot_at(place)?));
            }
            MouseEventKind::ScrollUp => wheel(app, position, -WHEEL_ROWS),
            MouseEventKind::ScrollDown => wheel(app, position, WHEEL_ROWS),
            _ => return None,
        }
        Some(Ok(()))
    }

    fn click(&mut self, app: &mut App, position: Position, has_shift: bool) -> Done {
        (app.message, app.tiling.is_resizing) = (None, false);
        (self.held_in, self.grip) = (None, None);
        let dialog = app.dialog.take();
        if let Some((_, command)) = self.buttons.iter().find(|(area, _)| area.contains(position)) {
            return command.run(app);
        }
        if let Some(dialog) = dialog {
            let reaction = dialog.click(position);
            return effects::react(app, dialog, reaction);
        }
        let earlier = self.last_click.replace((Instant::now(), position));
        let is_double =
            earlier.is_some_and(|(when, place)| place == position && when.elapsed() < DOUBLE_CLICK);
        if let Some(seam) = app.tiling.areas.seam_at(position) {
            match is_double {
                true => app.tiling.moved.release(seam.border),
                false => self.grip = Some((seam, position)),
            }
            return Ok(());
        }
        let Some(slot) = app.tiling.areas.slot_at(position) else { return Ok(()) };
        let id = app.tiling.pane_in(slot);
        app.focus_on(id);
        let area = app.tiling.areas.area(slot);
        // A click on the border only moves the focus.
        if position.y == area.y || position.y + 1 == area.bottom() {
            return Ok(());
        }
        self.held_in = Some(id);
        let row = usize::from(position.y - area.y - 1);
        let click = Click { position, row, column: position.x - area.x, is_double, has_shift };
        let effect = app.panes.get_mut(id).click(click)?;
        effects::perform(app, id, effect)
    }
}

fn wheel(app: &mut App, position: Position, rows: isize) {
    if let Some(dialog) = &mut app.dialog {
        dialog.scroll(rows);
    } else if let Some(slot) = app.tiling.areas.slot_at(position) {
        let (pane, context) = app.pane(app.tiling.pane_in(slot));
        pane.scroll(rows, context);
    }
}
